#pragma once

#include <memory>
#include <string>
#include <vector>

#include "adapters/dictionary/dictionary.hpp"
#include "tests/helpers/testing.hpp"

/// Small XTCE texts, and a way to try them.
namespace modebench::test::xtce {

/// <name attributes>inside</name>
std::string tag(const std::string& name, const std::string& attributes = "", const std::string& inside = "");
std::string integer(int bits, const std::string& attributes = "", const std::string& inside = "");
std::string fixed(const std::string& name, int value, const std::string& attributes = "");
std::string dynamic(const std::string& name, const std::string& parameter, const std::string& adjustment = "");
std::string polynomial(const std::vector<double>& coefficients);
/// Labels for 0, 1 and so on.
std::string labels(const Lines& names);
std::string is(const std::string& parameter, const std::string& value, const std::string& attributes = "");
std::string entry(const std::string& parameter, const std::string& inside = "");
std::string entries(const Lines& parameters);
std::string base(const std::string& container, const std::string& criteria = "");

/// A file with each definition on a line of its own. The type u8 is always there.
class File {
 public:
  File();

  File& type(const std::string& kind, const std::string& name, const std::string& inside,
             const std::string& attributes = "");
  /// With a type of its own, of the same name.
  File& parameter(const std::string& kind, const std::string& name, const std::string& inside,
                  const std::string& attributes = "");
  File& of_type(const std::string& name, const std::string& type, const std::string& inside = "",
                const std::string& attributes = "");
  File& octets(const Lines& names);
  File& container(const std::string& name, const std::string& listed, const std::string& more = "",
                  const std::string& attributes = "");
  /// The abstract container "header", with version, flags, apid, segment, count and length.
  File& header();
  File& argument_type(const std::string& kind, const std::string& name, const std::string& inside,
                      const std::string& attributes = "");
  File& command(const std::string& name, const std::string& inside, const std::string& attributes = "");

  /// Without a container, it gets one of all its parameters.
  [[nodiscard]] std::string text() const;

 private:
  std::string types_;
  std::string parameters_;
  Lines names_;
  std::string containers_;
  std::string argument_types_;
  std::string commands_;
};

class Loaded {
 public:
  explicit Loaded(std::shared_ptr<const adapters::Dictionary> loaded);
  explicit Loaded(const std::string& text, const std::string& root = "");
  explicit Loaded(const File& file, const std::string& root = "") : Loaded(file.text(), root) {}

  /// "a=1 b=ON c=2.5!warning", or the problem, or "no match".
  std::string read(const std::string& hex);
  std::string container_of(const std::string& hex);
  /// Decodes, and encodes the engineering values again. Gives hex, or the problem.
  std::string again(const std::string& hex);
  /// Gives hex, or the problem.
  std::string write(const std::string& packet, const std::vector<std::pair<std::string, Value>>& values);
  std::string send(const std::string& command, const std::vector<Value>& arguments = {});
  /// "name 1 2", or "none".
  std::string receive(const std::string& hex);

  [[nodiscard]] const FieldShape& field(const std::string& name) const;
  [[nodiscard]] std::string warnings() const;

  std::shared_ptr<const adapters::Dictionary> dictionary;
  adapters::Decoder decoder;
  adapters::Encoder encoder;
};

/// What a file with one parameter, v, of this type makes of the bytes.
std::string read_one(const std::string& kind, const std::string& inside, const std::string& hex,
                     const std::string& attributes = "");

}  // namespace modebench::test::xtce
