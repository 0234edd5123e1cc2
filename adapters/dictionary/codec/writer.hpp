#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "adapters/dictionary/codec/lists.hpp"
#include "adapters/dictionary/codec/readings.hpp"

namespace modebench::adapters::dictionary {

/// Follows a program's steps to make a packet. writer.cpp has the steps, filling.cpp the choice of each value, and
/// rounds.cpp the lists that are given for a command's repeats.
class Writer {
 public:
  explicit Writer(const Program& program) : program_(&program), readings_(program), given_(program.variables.size()) {}

  std::string command(std::string& out, std::uint32_t index, std::span<const Value> arguments, bool unchecked);
  std::string packet(std::string& out, std::uint32_t index, std::span<const Encoder::Given> values);
  void seal(std::string& out, std::uint16_t count, std::size_t trailer_bytes) const;

 private:
  struct Choice {
    Value value;
    bool raw = false;
  };
  struct CheckField {
    const Layout* layout = nullptr;
    std::size_t at = 0;
  };

  void forget_given();
  void give(std::uint32_t variable, std::size_t element, Choice choice);
  [[nodiscard]] Choice given(std::uint32_t variable, std::size_t element) const;
  [[nodiscard]] Choice choice_of(const Variable& argument, Value value) const;
  /// What each list holds for the round at hand.
  using Round = std::map<std::uint32_t, const ListItem*>;
  bool give_lists(const CommandPlan& plan, std::span<const Value> arguments);
  bool give_round(std::span<const Step> steps, const Round& round);
  bool give_item(std::uint32_t variable, const ListItem* item);
  bool give_repeat(const Step& step, std::span<const Step> body, const Round& round);
  std::optional<std::size_t> count_rounds(const Amount& amount, const Round& lists);
  [[nodiscard]] std::size_t rounds_given(std::span<const Step> body) const;
  void fill_in_sizes(std::span<const Step> steps, bool in_repeat);
  void fill_in_count(const Step& step, std::span<const Step> body);
  void fill_in_size(const Step& step);
  void solve(std::uint32_t amount, std::size_t element, std::size_t wanted);
  void gather_demands(std::uint32_t condition, bool with_alternatives);
  Value choose_raw(std::uint32_t variable, std::uint32_t element);
  Value meet_demands(std::uint32_t variable, Value raw);
  std::string write(std::string& out, std::size_t least_bits);

  bool write_once(std::size_t least_bits);
  bool run(std::span<const Step> steps, std::size_t origin);
  bool run_step(const Step& step, std::span<const Step> body, std::size_t origin);
  bool run_repeat(const Step& step, std::span<const Step> body, std::size_t origin);
  bool run_tails(std::size_t least_bits);
  bool write_field(const Step& step);
  bool write_deduced(const Step& step, std::uint32_t element);
  bool write_text(const Variable& variable, Value raw);
  bool move_to(std::size_t from, std::uint32_t amount);
  /// Makes room for so many bits, and moves past them.
  bool advance(std::size_t bits);
  void write_checks(std::string& out) const;
  bool fail(std::string problem);

  const Program* program_;
  Readings readings_;
  std::vector<std::vector<Choice>> given_;  ///< by variable and element
  std::vector<std::uint32_t> touched_;
  std::vector<std::uint32_t> solved_;
  std::vector<std::span<const Step>> parts_;
  std::vector<std::uint32_t> restrictions_;
  std::vector<const Condition*> demands_;
  std::vector<const Step*> tails_;
  std::vector<CheckField> checks_;
  std::vector<Key> keys_;
  bool has_crc_ = false;
  bool unchecked_ = false;
  std::deque<std::string> item_texts_;
  std::string bytes_;
  std::size_t at_ = 0;
  std::size_t reached_ = 0;
  std::size_t work_ = 0;
  std::string problem_;
};

}  // namespace modebench::adapters::dictionary
