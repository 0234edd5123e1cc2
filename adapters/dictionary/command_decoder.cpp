// Which command some bytes are, and its arguments as they would be given.

#include <algorithm>
#include <tuple>

#include "adapters/dictionary/codec/conversion.hpp"
#include "adapters/dictionary/codec/lists.hpp"
#include "adapters/dictionary/codec/reader.hpp"
#include "adapters/dictionary/dictionary.hpp"
#include "adapters/packets/checksum.hpp"
#include "adapters/packets/space_packet.hpp"

namespace modebench::adapters {
namespace {

/// Whether the length field agrees with the bytes, but for a trailer that the caller may have taken off.
bool looks_sealed(std::string_view bytes) {
  constexpr std::size_t longest_trailer = 4;
  if (bytes.size() < primary_header_bytes) return false;
  const PrimaryHeader header = read_header(bytes);
  const std::size_t size = primary_header_bytes + header.data_bytes;
  return header.version == 0 && size >= bytes.size() && size <= bytes.size() + longest_trailer;
}

bool are_valid(const dictionary::Program& program, std::span<const DecodedValue> values) {
  return std::ranges::all_of(values, [&](const DecodedValue& each) {
    return each.value.known() && dictionary::is_valid(program.variables[each.field], each.raw, each.value);
  });
}

}  // namespace

CommandDecoder::CommandDecoder(const Dictionary& dictionary)
    : program_(&dictionary.program()), reader_(std::make_unique<dictionary::Reader>(*program_)) {}
CommandDecoder::CommandDecoder(CommandDecoder&& other) noexcept = default;
CommandDecoder& CommandDecoder::operator=(CommandDecoder&& other) noexcept = default;
CommandDecoder::~CommandDecoder() = default;

const DecodedCommand* CommandDecoder::decode(std::string_view bytes) {
  const bool may_be_sealed = looks_sealed(bytes);
  const auto has_crc = [](const dictionary::CommandPlan& command) { return command.has_crc; };
  const bool may_end_in_crc =
      may_be_sealed && std::ranges::any_of(program_->commands, has_crc) && ends_in_checksum(bytes, Checksum::crc16);
  // A command whose header the dictionary does not spell out may have been sealed too, but that is the last guess.
  const bool found =
      (may_end_in_crc && choose(bytes.substr(0, bytes.size() - dictionary::crc_bytes), Guess::without_crc)) ||
      choose(bytes, Guess::as_described) || (may_be_sealed && choose(bytes, Guess::sealed));
  if (!found) return nullptr;
  const dictionary::CommandPlan& command = program_->commands[result_.command];
  const dictionary::Readings& readings = reader_->readings();
  lists_ = dictionary::print_lists(*program_, command, readings.all());
  result_.arguments.clear();
  for (const std::uint32_t variable : command.arguments) {
    if (program_->variables[variable].depth == 0) {
      result_.arguments.push_back(readings.get({.variable = variable, .reach = dictionary::Operand::Reach::packet}));
    } else {
      result_.arguments.push_back(lists_.contains(variable) ? Value::text(lists_[variable]) : Value{});
    }
  }
  return &result_;
}

/// The one that fixes most bits wins, then one whose arguments are valid, then one that has a significance.
bool CommandDecoder::choose(std::string_view bytes, Guess guess) {
  const auto match = [&](const dictionary::CommandPlan& command) {
    return reader_->match(command, bytes, guess == Guess::sealed || command.space_packet);
  };
  std::optional<std::tuple<std::size_t, bool, bool, std::size_t>> best;
  for (std::uint32_t index = 0; index < program_->commands.size(); ++index) {
    const dictionary::CommandPlan& command = program_->commands[index];
    // Where all have a CRC a link takes it off, and the data of an open-ended one may end like one by chance.
    if (guess == Guess::without_crc &&
        (!command.has_crc || (command.is_open_ended && program_->shape.commands_have_crc)))
      continue;
    const auto likeness = match(command);
    if (!likeness) continue;
    const std::tuple rank(likeness->fixed_bits, are_valid(*program_, reader_->readings().all()),
                          !program_->shape.commands[index].significance.empty(), likeness->usual_bits);
    if (best && rank <= *best) continue;
    best = rank;
    result_.command = index;
  }
  return best && match(program_->commands[result_.command]);
}

}  // namespace modebench::adapters
