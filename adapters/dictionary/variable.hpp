#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "support/shape.hpp"
#include "support/value.hpp"

/// One scalar parameter or argument: how it lies in a packet, and what its bits mean.
namespace modebench::adapters::dictionary {

/// For an index that points at nothing.
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// A Value that owns its text.
class Constant {
 public:
  Constant() = default;
  explicit Constant(Value value) { set(value); }

  void set(Value value) {
    value_ = value;
    if (value.kind() == Value::Kind::text) text_ = value.as_text();
  }
  [[nodiscard]] Value get() const { return value_.kind() == Value::Kind::text ? Value::text(text_) : value_; }

 private:
  Value value_;
  std::string text_;
};

struct Operand {
  /// Where to look if this packet has not given the variable.
  enum class Reach : std::uint8_t { packet, received, initial };

  std::uint32_t variable = none;
  bool raw = false;
  Reach reach = Reach::initial;
};

struct Condition {
  enum class Test : std::uint8_t { equal, unequal, less, at_most, greater, at_least, all, any };

  Test test = Test::all;
  Operand left;
  Operand right;  ///< `constant` stands in if it has no variable
  Constant constant;
  std::vector<std::uint32_t> parts;  ///< of `all` and `any`
};

/// A size, count or place: slope * operand + intercept, or the first of `lookups` whose condition holds.
struct Amount {
  Operand operand;
  double slope = 1;
  double intercept = 0;
  std::vector<std::pair<std::uint32_t, std::int64_t>> lookups;

  [[nodiscard]] bool fixed() const { return operand.variable == none && lookups.empty(); }
};

/// The field holds a sum or CRC of the bytes that come before it.
struct Check {
  enum class Kind : std::uint8_t { crc, sum, exclusive_or };

  Kind kind = Kind::crc;
  std::size_t first_byte = 0;
  std::uint64_t polynomial = 0;
  std::uint64_t initial = 0;
  std::uint64_t final_xor = 0;
  bool reflect_data = false;
  bool reflect_remainder = false;
};

struct Layout {
  enum class Form : std::uint8_t {
    absent,
    unsigned_integer,
    twos_complement,
    sign_magnitude,
    ones_complement,
    bcd,
    packed_bcd,
    day_segmented,  ///< 16 bits of days, 32 of milliseconds and perhaps 16 of microseconds, as a count of the last
    timeval,        ///< 32 bits of seconds and 32 of microseconds, as a count of those
    ieee,
    mil_1750a,
    string,
    binary
  };
  enum class BitOrder : std::uint8_t { usual, bytes_reversed, all_reversed };
  enum class Characters : std::uint8_t { utf8, latin1, utf16, utf16_big, utf16_little };

  Form form = Form::absent;
  std::uint32_t bits = 0;  ///< of a number; for a text, the most that it may have
  BitOrder bit_order = BitOrder::usual;
  std::vector<std::uint8_t> significance;  ///< of each byte of a number, or of a text's size tag; empty for big-endian
  std::optional<Check> check;

  std::uint32_t size = none;  ///< a text's buffer, in amounts; without it, the tag or the terminator ends the field
  std::uint32_t tag_bits = 0;
  std::uint32_t leaves = none;  ///< the text takes all the bytes but so many bits at the end
  bool is_packet = false;       ///< the text is a space packet, and as long as its header says
  std::string terminator;
  Characters characters = Characters::utf8;

  [[nodiscard]] bool is_text() const { return form == Form::string || form == Form::binary; }
  [[nodiscard]] bool is_real() const { return form == Form::ieee || form == Form::mil_1750a; }
};

struct Calibrator {
  /// A logarithmic one is the reciprocal of its polynomial in the natural logarithm of the raw value.
  enum class Kind : std::uint8_t { polynomial, logarithmic, spline, formula };
  struct Point {
    double raw = 0;
    double value = 0;
    bool flat = false;  ///< up to the next point
  };
  /// In postfix order.
  struct Operation {
    enum class Kind : std::uint8_t { number, self, operand, unary, binary, swap, drop, duplicate, over };

    Kind kind = Kind::number;
    double number = 0;
    Operand operand;
    double (*function)(double, double) = nullptr;
  };
  static constexpr std::size_t most_stack = 64;

  Kind kind = Kind::polynomial;
  std::uint32_t context = none;
  std::vector<std::pair<double, double>> terms;  ///< coefficient and exponent
  std::vector<Point> points;
  bool extrapolate = false;
  std::vector<Operation> formula;
};

/// Either end may be missing. NaN is in no range.
struct Range {
  Value low;
  Value high;
  bool low_open = false;
  bool high_open = false;
};

struct AlarmRules {
  struct Band {
    Alarm level = Alarm::normal;
    Range range;
    bool inside = false;  ///< whether the alarm is inside the range
  };

  std::uint32_t context = none;
  std::uint8_t family = 1;  ///< one bit; of each family, the first rules whose context holds are used
  std::vector<Band> bands;
  std::vector<Alarm> by_label;
  std::map<Alarm, std::vector<Value>> expected;  ///< any other value raises the alarm
  std::vector<Range> changes;                    ///< a step from the last value of another size is a warning
  bool is_raw = false;
  std::vector<std::pair<Alarm, std::uint32_t>> conditions;
  std::uint32_t violations = 1;
  std::uint32_t conformances = 1;
};

struct State {
  Wide low = 0;
  Wide high = 0;
  std::uint32_t label = 0;
};

struct Variable {
  std::string name;
  std::string path;  ///< of its space system
  std::string unit;
  Layout layout;
  ValueShape shape;  ///< a boolean's labels are here too
  std::vector<State> states;
  std::vector<Calibrator> calibrators;  ///< the first whose context holds is used
  bool needs_calibrator = false;        ///< without one whose context holds, it has no value
  bool is_wide_integer = false;         ///< unsigned and of more than 64 bits, so its value is its bytes
  bool is_time = false;
  double scale = 1;  ///< a time is scale * calibrated + offset + `since`
  double offset = 0;
  Operand since;

  std::vector<Range> valid;
  bool valid_is_raw = false;
  std::uint32_t validity = none;
  bool needs_validity = false;  ///< it is not valid while that cannot be tested
  std::vector<AlarmRules> alarms;
  bool is_sampled = false;  ///< for its alarms, the elements of a repeat are one value after another

  /// The variable whose raw value says which of Program::identified this one is like. Its own layout has only the
  /// bits of its place, if they are fixed.
  std::uint32_t deduced_by = none;
  std::uint32_t padding = 0;  ///< the bits before it where another is deduced to be like it
  std::shared_ptr<const std::map<std::string, Wide, std::less<>>> aliases;  ///< words for an integer's values

  Constant initial;
  Constant initial_raw;
  bool own_initial = false;  ///< it is the parameter's, and not just its type's
  bool is_argument = false;
  std::uint32_t depth = 0;  ///< how many repeats are around an argument, which is then given as a list
  bool is_octets = false;   ///< that list is given as bytes
  bool carried = false;     ///< by some packet
  bool remembered = false;  ///< a condition may ask for it after its packet
  bool reviewed = false;    ///< it needs a second look once its packet is whole
};

}  // namespace modebench::adapters::dictionary
