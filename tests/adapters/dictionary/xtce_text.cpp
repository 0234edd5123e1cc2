#include "tests/adapters/dictionary/xtce_text.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace modebench::test::xtce {
namespace {

template <typename Shape>
std::uint32_t position_of(const std::vector<Shape>& shapes, const std::string& name) {
  const auto found = std::ranges::find(shapes, name, &Shape::name);
  if (found == shapes.end()) throw std::logic_error("there is no " + name);
  return static_cast<std::uint32_t>(found - shapes.begin());
}

std::string shown(const ValueShape& shape, Value value) {
  if (!value.known()) return "none";
  if (shape.kind == ValueShape::Kind::enumeration) return shape.labels.at(value.as_integer());
  if (shape.kind == ValueShape::Kind::bytes) return to_hex(value.as_text());
  if (shape.kind == ValueShape::Kind::string) return "'" + std::string(value.as_text()) + "'";
  return value.is_real() ? format_real(value.as_real()) : format_integer(value.as_wide());
}

std::string named(const std::string& name, const std::string& attributes) {
  return "name='" + name + "' " + attributes;
}

}  // namespace

std::string tag(const std::string& name, const std::string& attributes, const std::string& inside) {
  return "<" + name + " " + attributes + ">" + inside + "</" + name + ">";
}

std::string integer(int bits, const std::string& attributes, const std::string& inside) {
  return tag("IntegerDataEncoding", "sizeInBits='" + std::to_string(bits) + "' " + attributes, inside);
}

std::string fixed(const std::string& name, int value, const std::string& attributes) {
  return tag(name, attributes, tag("FixedValue", "", std::to_string(value)));
}

std::string dynamic(const std::string& name, const std::string& parameter, const std::string& adjustment) {
  return tag(
      name, "",
      tag("DynamicValue", "",
          tag("ParameterInstanceRef", "parameterRef='" + parameter + "'") + tag("LinearAdjustment", adjustment)));
}

std::string polynomial(const std::vector<double>& coefficients) {
  std::string terms;
  for (std::size_t at = 0; at < coefficients.size(); ++at) {
    terms += tag("Term", "exponent='" + std::to_string(at) + "' coefficient='" + format_real(coefficients[at]) + "'");
  }
  return tag("PolynomialCalibrator", "", terms);
}

std::string labels(const Lines& names) {
  std::string list;
  for (std::size_t at = 0; at < names.size(); ++at)
    list += tag("Enumeration", "value='" + std::to_string(at) + "' label='" + names[at] + "'");
  return tag("EnumerationList", "", list);
}

std::string is(const std::string& parameter, const std::string& value, const std::string& attributes) {
  return tag("Comparison", "parameterRef='" + parameter + "' value='" + value + "' " + attributes);
}

std::string entry(const std::string& parameter, const std::string& inside) {
  return tag("ParameterRefEntry", "parameterRef='" + parameter + "'", inside);
}

std::string entries(const Lines& parameters) {
  std::string listed;
  for (const std::string& each : parameters) listed += entry(each);
  return listed;
}

std::string base(const std::string& container, const std::string& criteria) {
  return tag("BaseContainer", "containerRef='" + container + "'",
             criteria.empty() ? "" : tag("RestrictionCriteria", "", criteria));
}

File::File() {
  type("Integer", "u8", integer(8));
  argument_type("Integer", "u8", integer(8));
}

File& File::type(const std::string& kind, const std::string& name, const std::string& inside,
                 const std::string& attributes) {
  types_ += tag(kind + "ParameterType", named(name, attributes), inside) + "\n";
  return *this;
}

File& File::parameter(const std::string& kind, const std::string& name, const std::string& inside,
                      const std::string& attributes) {
  return type(kind, name, inside, attributes).of_type(name, name);
}

File& File::of_type(const std::string& name, const std::string& type, const std::string& inside,
                    const std::string& attributes) {
  parameters_ += tag("Parameter", named(name, "parameterTypeRef='" + type + "' " + attributes), inside) + "\n";
  names_.push_back(name);
  return *this;
}

File& File::octets(const Lines& names) {
  for (const std::string& name : names) of_type(name, "u8");
  return *this;
}

File& File::container(const std::string& name, const std::string& listed, const std::string& more,
                      const std::string& attributes) {
  containers_ += tag("SequenceContainer", named(name, attributes), tag("EntryList", "", listed) + more) + "\n";
  return *this;
}

File& File::header() {
  const Lines names{"version", "flags", "apid", "segment", "count", "length"};
  const std::array bits{3, 2, 11, 2, 14, 16};
  for (std::size_t at = 0; at < names.size(); ++at) parameter("Integer", names[at], integer(bits.at(at)));
  return container("header", entries(names), "", "abstract='true'");
}

File& File::argument_type(const std::string& kind, const std::string& name, const std::string& inside,
                          const std::string& attributes) {
  argument_types_ += tag(kind + "ArgumentType", named(name, attributes), inside) + "\n";
  return *this;
}

File& File::command(const std::string& name, const std::string& inside, const std::string& attributes) {
  commands_ += tag("MetaCommand", named(name, attributes), inside) + "\n";
  return *this;
}

std::string File::text() const {
  const std::string containers =
      containers_.empty() ? tag("SequenceContainer", "name='all'", tag("EntryList", "", entries(names_))) : containers_;
  return tag("SpaceSystem", "name='Craft'",
             tag("TelemetryMetaData", "",
                 tag("ParameterTypeSet", "", types_) + tag("ParameterSet", "", parameters_) +
                     tag("ContainerSet", "", containers)) +
                 tag("CommandMetaData", "",
                     tag("ArgumentTypeSet", "", argument_types_) + tag("MetaCommandSet", "", commands_)));
}

Loaded::Loaded(std::shared_ptr<const adapters::Dictionary> loaded)
    : dictionary(std::move(loaded)), decoder(*dictionary), encoder(*dictionary) {}

Loaded::Loaded(const std::string& text, const std::string& root)
    : Loaded(adapters::load_xtce({"craft.xml", text}, root)) {}

std::string Loaded::read(const std::string& hex) {
  const std::string packet = bytes(hex);
  const adapters::Decoded& decoded = decoder.decode(packet);
  if (!decoded.packet) return decoded.problem.empty() ? "no match" : std::string(decoded.problem);
  const Lines levels{"", "!watch", "!warning", "!distress", "!critical", "!severe"};
  Lines words;
  for (const adapters::DecodedValue& each : decoded.values) {
    const FieldShape& shape = dictionary->shape().fields.at(each.field);
    words.push_back(shape.name + (each.element == 0 ? "" : "[" + std::to_string(each.element) + "]") + "=" +
                    shown(shape.value, each.value) +
                    (each.alarm || !shape.has_alarm
                         ? levels.at(static_cast<std::size_t>(each.alarm.value_or(Alarm::normal)))
                         : "!none"));
  }
  if (decoded.unused_bits > 0) words.push_back("+" + std::to_string(decoded.unused_bits));
  return join(words, " ");
}

std::string Loaded::container_of(const std::string& hex) {
  const auto packet = decoder.decode(bytes(hex)).packet;
  return packet ? dictionary->shape().packets.at(*packet).name : "none";
}

std::string Loaded::again(const std::string& hex) {
  const std::string packet = bytes(hex);
  const adapters::Decoded& decoded = decoder.decode(packet);
  if (!decoded.packet) return "not decoded: " + std::string(decoded.problem);
  std::vector<adapters::Encoder::Given> given;
  for (const adapters::DecodedValue& each : decoded.values) given.push_back({each.field, each.element, each.value});
  std::string out;
  const std::string problem = encoder.packet(out, *decoded.packet, given);
  return problem.empty() ? to_hex(out) : problem;
}

std::string Loaded::write(const std::string& packet, const std::vector<std::pair<std::string, Value>>& values) {
  std::vector<adapters::Encoder::Given> given;
  given.reserve(values.size());
  std::map<std::string, std::uint32_t> elements;
  for (const auto& [name, value] : values)
    given.push_back({position_of(dictionary->shape().fields, name), elements[name]++, value});
  std::string out;
  const std::string problem = encoder.packet(out, position_of(dictionary->shape().packets, packet), given);
  return problem.empty() ? to_hex(out) : problem;
}

std::string Loaded::send(const std::string& command, const std::vector<Value>& arguments) {
  std::string out;
  const std::string problem = encoder.command(out, position_of(dictionary->shape().commands, command), arguments);
  return problem.empty() ? to_hex(out) : problem;
}

std::string Loaded::receive(const std::string& hex) {
  adapters::CommandDecoder commands(*dictionary);
  const std::string packet = bytes(hex);
  const adapters::DecodedCommand* found = commands.decode(packet);
  if (found == nullptr) return "none";
  const CommandShape& shape = dictionary->shape().commands.at(found->command);
  Lines words{shape.name};
  for (std::size_t at = 0; at < shape.arguments.size(); ++at)
    words.push_back(shown(shape.arguments[at].value, found->arguments.at(at)));
  return join(words, " ");
}

const FieldShape& Loaded::field(const std::string& name) const {
  return dictionary->shape().fields[position_of(dictionary->shape().fields, name)];
}

std::string Loaded::warnings() const { return join(dictionary->warnings(), "\n"); }

std::string read_one(const std::string& kind, const std::string& inside, const std::string& hex,
                     const std::string& attributes) {
  return Loaded(File().parameter(kind, "v", inside, attributes)).read(hex);
}

}  // namespace modebench::test::xtce
