#include "client/cli/decoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "adapters/dictionary/files.hpp"
#include "adapters/dictionary/stream/decode_stream.hpp"
#include "adapters/packets/space_packet.hpp"
#include "support/descriptor.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace modebench::cli {
namespace {

std::shared_ptr<const adapters::Dictionary> open_dictionary(const std::string& path, const std::string& root) {
  auto dictionary = adapters::load_dictionary(path, adapters::read_dictionary(path), root);
  for (const std::string& warning : dictionary->warnings()) fmt::print(stderr, "warning: {}\n", printable(warning));
  return dictionary;
}

void print_decoded(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw Error(Failure::broken, "WRITE_FAILED", "the output cannot be written: " + system_message());
  }
}

template <typename Shape>
std::size_t position_named(const std::vector<Shape>& shapes, std::string_view name, std::string_view what) {
  std::vector<std::string> names(shapes.size());
  std::ranges::transform(shapes, names.begin(), &Shape::name);
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw unknown_name(name, names, what);
  return static_cast<std::size_t>(found - names.begin());
}

std::string values_taken(const ValueShape& shape) {
  switch (shape.kind) {
    case ValueShape::Kind::boolean: return "true or false";
    case ValueShape::Kind::integer:
      return fmt::format("a valid integer from {} to {}", format_integer(shape.low), format_integer(shape.high));
    case ValueShape::Kind::enumeration: return "one of " + join(shape.labels);
    case ValueShape::Kind::string: return fmt::format("text of at most {} bytes", format_integer(shape.high));
    case ValueShape::Kind::bytes: return fmt::format("at most {} bytes in hex", format_integer(shape.high));
    default: return "a number in its valid range";
  }
}

}  // namespace

Exit decode(const DecodeOptions& options) {
  if (options.format != "jsonl" && options.format != "none")
    throw Error(Failure::invalid, "USAGE", "the format is jsonl or none");
  const auto dictionary = open_dictionary(options.dictionary, options.root);
  const auto format = options.format == "none" ? adapters::DecodeFormat::none : adapters::DecodeFormat::jsonl;
  const auto counts =
      adapters::decode_stream(*dictionary, adapters::open_packets(options.packets), format, print_decoded,
                              [](std::string_view note) { fmt::print(stderr, "{}", note); });
  fmt::print(stderr, "{}\n", adapters::summary(counts));
  return Exit::good;
}

Exit encode(const EncodeOptions& options) {
  if (options.count > adapters::sequence_count_mask)
    throw Error(Failure::invalid, "USAGE", "a sequence count is at most 16383");
  const auto dictionary = open_dictionary(options.dictionary, "");
  const auto command =
      static_cast<std::uint32_t>(position_named(dictionary->shape().commands, options.command, "command"));
  const std::vector<ArgumentShape>& shapes = dictionary->shape().commands[command].arguments;
  adapters::Encoder encoder(*dictionary);
  std::string bytes;
  // A command that the dictionary refuses has no arguments, and its cause says more than that.
  if (const std::string problem = shapes.empty() ? encoder.command(bytes, command, {}) : ""; !problem.empty())
    throw Error(Failure::invalid, "BAD_VALUE", problem);
  std::vector<Value> values(shapes.size());
  std::vector<std::string> storage(shapes.size());
  for (const std::string_view word : options.arguments) {
    const std::size_t equals = word.find('=');
    if (equals == std::string_view::npos)
      throw Error(Failure::invalid, "USAGE", fmt::format("expected NAME=VALUE, and not '{}'", word));
    const std::size_t at = position_named(shapes, word.substr(0, equals), "argument of " + options.command);
    if (values[at].known()) throw Error(Failure::invalid, "USAGE", shapes[at].name + " is given twice");
    values[at] = dictionary->parse_argument(command, at, word.substr(equals + 1), storage[at]);
    if (!values[at].known()) {
      throw Error(Failure::invalid, "BAD_VALUE",
                  fmt::format("{} takes {}, and not '{}'", shapes[at].name, values_taken(shapes[at].value),
                              word.substr(equals + 1)));
    }
  }

  if (const std::string problem = encoder.command(bytes, command, values); !problem.empty())
    throw Error(Failure::invalid, "BAD_VALUE", problem);
  if (dictionary->is_space_packet(command) && !options.unsealed) encoder.seal(bytes, options.count, 0);
  if (bytes.empty()) throw Error(Failure::invalid, "BAD_VALUE", "the command is empty, or too long for a space packet");
  print_decoded(to_hex(bytes) + "\n");
  return Exit::good;
}

}  // namespace modebench::cli
