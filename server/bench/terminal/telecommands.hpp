#pragma once

#include <span>
#include <string>
#include <vector>

#include "server/bench/speech/record.hpp"
#include "server/engine/inputs.hpp"
#include "server/model/terminal.hpp"

namespace modebench::bench {

/// The most zeros that the bench allows after the data of a report, which may be padded to a word.
inline constexpr std::size_t report_padding = 3;

/// Takes numbers and bytes from the front of a packet's data, and remembers if it ran out.
class Cursor {
 public:
  explicit Cursor(std::string_view data) : rest_(data) {}

  std::string_view bytes(std::uint64_t count);
  std::uint64_t number(std::size_t size);
  /// A mission that leaves the count out has one item.
  std::uint64_t count(std::size_t size) { return size == 0 ? 1 : number(size); }
  [[nodiscard]] bool is_short() const { return is_short_; }
  /// All has been taken, but for up to that many zeros.
  [[nodiscard]] bool is_at_end(std::size_t padding) const;

 private:
  std::string_view rest_;
  bool is_short_ = false;
};

/// The data of a telecommand or report of service 6.
struct MemoryAccess {
  struct Block {
    std::uint64_t address = 0;
    std::uint64_t length = 0;
    std::string_view data;
  };

  std::uint32_t memory = model::no_id;  ///< none if the bytes are malformed or name no memory
  std::vector<Block> blocks;
};

/// With `has_data`, each block has its bytes, and any checksum must be right. Otherwise it has `trailer` bytes.
MemoryAccess read_memory_access(const model::Terminal& terminal, std::string_view data, bool has_data,
                                std::size_t padding, std::size_t trailer = 0);

/// A terminal's telecommands, to bytes and back. Both are whole packets without their error control.
class Telecommands {
 public:
  explicit Telecommands(const model::Unit& unit);

  /// Replaces `out`. Gives what is wrong, or an empty string.
  std::string write(std::string& out, std::uint32_t index, std::span<const Value> arguments);
  /// Whatever is wrong with it is the request's flaw. Gives its application data.
  std::string_view read(std::string_view packet, engine::Request& request);

 private:
  std::string write_standard(std::string& out, model::Terminal::Service service,
                             std::span<const Value> arguments) const;
  std::optional<model::Flaw> identify(std::uint8_t service, std::uint8_t subtype, std::string_view data,
                                      engine::Request& request) const;
  bool read_data(std::string_view data, engine::Request& request);
  bool read_members(const std::vector<std::uint32_t>& reports, std::string_view data, engine::Request& request) const;
  [[nodiscard]] bool read_memory(model::Terminal::Service service, std::string_view data) const;

  const model::Unit* unit_;
  const model::Pus* pus_;
  const model::Terminal* terminal_;
  std::vector<Record> records_;  ///< for each command
};

}  // namespace modebench::bench
