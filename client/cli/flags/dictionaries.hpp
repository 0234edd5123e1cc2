#pragma once

#include "adapters/packets/space_packet.hpp"
#include "client/cli/decoding.hpp"
#include "client/cli/flags/verb.hpp"

namespace modebench::cli {

inline void add_dictionaries(Verbs& verbs) {
  auto& decoding = verbs.own<DecodeOptions>();
  auto& encoding = verbs.own<EncodeOptions>();
  verbs.group("Dictionaries");
  Verb verb = verbs.add("decode", [&](const Options&) { return decode(decoding); }, "Decode a file of space packets");
  verb.text("--dictionary", decoding.dictionary, "PATH", "An XTCE file, or the folder of a MIB")->required();
  verb.text("PACKETS", decoding.packets, "", "The file, or - for standard input")->required();
  verb.text("--format", decoding.format, "", "jsonl unless given; none prints only the totals")
      ->check(CLI::IsMember({"jsonl", "none"}));
  verb.text("--root", decoding.root, "NAME", "The container that every packet starts with; found unaided unless given");

  verb =
      verbs.add("encode", [&](const Options&) { return encode(encoding); }, "Print a command's bytes in hexadecimal");
  verb.text("--dictionary", encoding.dictionary, "PATH", "An XTCE file, or the folder of a MIB")->required();
  verb.text("COMMAND", encoding.command, "", "The command")->required();
  verb.texts("ARGUMENTS", encoding.arguments, "", "Each as NAME=VALUE");
  verb.number("--count", encoding.count, 0, "Its sequence count; 0 unless given", adapters::sequence_count_mask);
  verb.flag("--unsealed", encoding.unsealed, "Leave its length and count as the dictionary has them");
}

}  // namespace modebench::cli
