#include "server/model/diagnostics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

std::string describe(const std::vector<Diagnostic>& diagnostics) {
  std::vector<std::string> lines;
  lines.reserve(diagnostics.size());
  for (const Diagnostic& each : diagnostics) {
    lines.push_back(fmt::format("{}: error: {}", each.where.text(), printable(each.message)));
  }
  return join(lines, "\n");
}

/// With `to` wherever `from` stands as a word.
std::string renamed(std::string message, const std::string& from, const std::string& to) {
  const auto is_word = [&](std::size_t at) {
    return at < message.size() && (std::isalnum(static_cast<unsigned char>(message[at])) != 0 || message[at] == '_');
  };
  for (std::size_t at = 0; !from.empty() && (at = message.find(from, at)) != std::string::npos; ++at) {
    if (is_word(at - 1) || is_word(at + from.size())) continue;
    message.replace(at, from.size(), to);
    at += to.size();
  }
  return message;
}

}  // namespace

std::string Location::text() const { return line == 0 ? file : fmt::format("{}:{}:{}", file, line, column); }

LoadError::LoadError(std::vector<Diagnostic> diagnostics)
    : Error(Failure::invalid, "BAD_FILE", describe(diagnostics)), diagnostics_(std::move(diagnostics)) {}

void Diagnostics::error(const Location& where, std::string message) {
  ++count_;
  const Location place{where.file, where.line, where.column};
  for (auto [each, end] = found_.equal_range(place); each != end; ++each) {
    auto& [earlier, instances] = each->second;
    if (earlier != message && earlier != renamed(message, where.instance, instances.front())) continue;
    if (std::ranges::find(instances, where.instance) == instances.end()) instances.push_back(where.instance);
    return;
  }
  found_.insert({place, {std::move(message), {where.instance}}});
  if (found_.size() >= limits::diagnostics) {
    std::vector<Diagnostic> diagnostics = all();
    diagnostics.push_back({{where.file}, "too many errors; the rest of the file was not read"});
    throw LoadError(std::move(diagnostics));
  }
}

std::vector<Diagnostic> Diagnostics::all() const {
  std::vector<Diagnostic> diagnostics;
  for (const auto& [where, found] : found_) {
    const auto& [message, instances] = found;
    const std::string others = instances.size() > 1 ? fmt::format(" and {} more", instances.size() - 1) : "";
    diagnostics.push_back({where, instances.front().empty()
                                      ? message
                                      : fmt::format("{} (in the instance {}{})", message, instances.front(), others)});
  }
  std::ranges::sort(diagnostics);
  return diagnostics;
}

void Diagnostics::throw_if_any() const {
  if (!found_.empty()) throw LoadError(all());
}

}  // namespace modebench::model
