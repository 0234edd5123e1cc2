#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/encoding.hpp"
#include "support/shape.hpp"
#include "support/text_file.hpp"
#include "support/value.hpp"

/// Packets to values and back. A Dictionary is immutable and may be shared between threads. A decoder or encoder
/// belongs to one thread, and must not outlive its dictionary. None of them does any I/O.
namespace modebench::adapters {

namespace dictionary {
struct Program;
class Reader;
class Writer;
}  // namespace dictionary

class Dictionary {
 public:
  explicit Dictionary(std::shared_ptr<const dictionary::Program> program) : program_(std::move(program)) {}

  [[nodiscard]] const DictionaryShape& shape() const;
  /// Each reads "file:line: ...".
  [[nodiscard]] const std::vector<std::string>& warnings() const;
  /// The dictionary's words for false and true, if the field is a boolean; otherwise empty.
  [[nodiscard]] std::span<const std::string> truth_labels(std::uint32_t field) const;
  /// The fields that are arrays or repeats in this packet, in ascending order.
  [[nodiscard]] std::span<const std::uint32_t> lists(std::uint32_t packet) const;
  /// Whether the command starts with a space packet's header, and so is one to seal.
  [[nodiscard]] bool is_space_packet(std::uint32_t command) const;
  /// An argument from what a person typed: a number, a label, text, or hex for bytes. A text Value points into
  /// `storage`. No value if it is not one of those that the argument takes.
  [[nodiscard]] Value parse_argument(std::uint32_t command, std::size_t argument, std::string_view text,
                                     std::string& storage) const;

  [[nodiscard]] const dictionary::Program& program() const { return *program_; }

 private:
  std::shared_ptr<const dictionary::Program> program_;
};

/// For read_text_file.
inline constexpr std::size_t most_dictionary_bytes = std::size_t{256} << 20U;

/// XTCE 1.1 or 1.2. `root` names the container that every packet starts with; it is found unaided if empty.
/// Throws Error, with the reason BAD_FILE and "file:line: cause".
std::shared_ptr<const Dictionary> load_xtce(const TextFile& file, const std::string& root = "");

/// The ASCII tables of a SCOS-2000 MIB, each known by the name of its file. Throws as load_xtce does.
std::shared_ptr<const Dictionary> load_mib(std::span<const TextFile> tables);

/// One packet of uncalibrated scalars, packed bit after bit and padded to whole bytes. Field i is encodings[i].
std::shared_ptr<const Dictionary> make_record(std::span<const Encoding> encodings);

struct DecodedValue {
  std::uint32_t field = 0;
  std::uint32_t element = 0;  ///< the position in an array or repeat
  Value raw;
  /// As FieldShape::value says. No value if the raw one has no label, the calibrator has no answer, or the validity
  /// condition is false.
  Value value;
  /// None if the value is not valid, or if the level depends on a parameter that has no value.
  std::optional<Alarm> alarm = Alarm::normal;
};

struct Decoded {
  /// Indexes shape().packets. None, and no values, if no concrete container matches or there is a problem.
  std::optional<std::uint32_t> packet;
  std::span<const DecodedValue> values;
  std::size_t unused_bits = 0;
  std::string_view problem;  ///< too short, a bad checksum or an unsupported construct, with container and bit offset
};

/// Remembers the last values of earlier packets, for conditions that name them and for counting violations of alarms.
class Decoder {
 public:
  explicit Decoder(const Dictionary& dictionary);
  Decoder(Decoder&& other) noexcept;
  Decoder& operator=(Decoder&& other) noexcept;
  ~Decoder();

  /// The result, with its texts, lasts until the next call and as long as `bytes`. Allocates only while it warms up.
  const Decoded& decode(std::string_view bytes);
  /// For bytes that may be no packet: nothing is remembered, and no alarm or validity is judged.
  const Decoded& peek(std::string_view bytes);

 private:
  std::unique_ptr<dictionary::Reader> reader_;
};

/// `command` and `packet` replace `out`, and give what is wrong, or an empty string.
class Encoder {
 public:
  struct Given {
    std::uint32_t field = 0;
    std::uint32_t element = 0;
    Value value;
  };

  explicit Encoder(const Dictionary& dictionary);
  Encoder(Encoder&& other) noexcept;
  Encoder& operator=(Encoder&& other) noexcept;
  ~Encoder();

  /// One engineering value for each of CommandShape::arguments. No value stands for the usual one.
  /// With `unchecked`, any value is taken that fits its bits, and for an enumeration or a boolean a real is the raw
  /// one.
  std::string command(std::string& out, std::uint32_t command, std::span<const Value> arguments,
                      bool unchecked = false);

  /// For emulated units, from engineering values. What the restrictions demand wins over what is given, a field that
  /// is not given takes its initial value or zero, and dynamic sizes are filled in.
  std::string packet(std::string& out, std::uint32_t packet, std::span<const Given> values);

  /// Takes what was last encoded as a space packet, and fills in its length, its sequence count and then any checksum
  /// that the dictionary declares. The length counts `trailer_bytes`, which the caller will append. If
  /// there are none, a CRC that is to follow the dictionary's entries is appended here.
  /// One that is too long for a space packet leaves `out` empty.
  void seal(std::string& out, std::uint16_t count, std::size_t trailer_bytes);

 private:
  std::unique_ptr<dictionary::Writer> writer_;
};

struct DecodedCommand {
  std::uint32_t command = 0;
  std::vector<Value> arguments;
};

/// For emulated units.
class CommandDecoder {
 public:
  explicit CommandDecoder(const Dictionary& dictionary);
  CommandDecoder(CommandDecoder&& other) noexcept;
  CommandDecoder& operator=(CommandDecoder&& other) noexcept;
  ~CommandDecoder();

  /// The most specific command that these bytes are, whatever their length field and sequence count say, or null. A CRC
  /// that is to follow its entries may be there or not. The result lasts until the next call and as long as `bytes`.
  const DecodedCommand* decode(std::string_view bytes);

 private:
  enum class Guess : std::uint8_t { without_crc, as_described, sealed };

  bool choose(std::string_view bytes, Guess guess);

  const dictionary::Program* program_;
  std::unique_ptr<dictionary::Reader> reader_;
  std::map<std::uint32_t, std::string> lists_;
  DecodedCommand result_;
};

}  // namespace modebench::adapters
