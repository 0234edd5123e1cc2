#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/dictionary/dictionary.hpp"
#include "adapters/dictionary/program.hpp"

/// The values of an argument that lies in repeats, as one text: `1,2,3`, or in nested repeats `[1,2],[],[3]`. Brackets
/// may go around the whole. An item that would be misread goes in double quotes, in which a quote is doubled.
namespace modebench::adapters::dictionary {

struct ListItem {
  std::string text;
  std::vector<ListItem> items;
};

/// Nothing unless each value lies in exactly `depth` lists.
std::optional<ListItem> parse_list(std::string_view text, std::size_t depth);

/// The lists of a command, by variable, from the values that were read from it. One with a bad value is left out.
std::map<std::uint32_t, std::string> print_lists(const Program& program, const CommandPlan& command,
                                                 std::span<const DecodedValue> values);

}  // namespace modebench::adapters::dictionary
