#pragma once

#include <fmt/core.h>

#include "client/cli/messages.hpp"
#include "client/cli/process.hpp"
#include "client/cli/remote.hpp"
#include "support/text.hpp"

/// What the verbs that act on a run share.
namespace modebench::cli {

template <typename Response, typename Request>
Exit act(const Options& options, Request request) {
  request.set_await_outcome(!options.no_wait);
  const v1::Receipt receipt = change<Response>(options, request).receipt();
  std::string rest = receipt.reply().empty() ? "" : ": " + printable(receipt.reply());
  if (receipt.outcome() == "received") rest = "; its outcome will be in the log";
  fmt::print("{}\n",
             options.json ? to_json(receipt) : fmt::format("seq {}: {}{}", receipt.seq(), receipt.outcome(), rest));
  return Exit::good;
}

/// The server knows the types, so values go as text. With `may_lack`, an empty one is no value.
inline void add_values(const Options& options, google::protobuf::Map<std::string, v1::Value>& values, bool may_lack) {
  for (const auto& [name, text] : parse_assignments(options.words)) {
    v1::Value& value = values[name];
    if (!text.empty() || !may_lack) value.set_text_value(text);
  }
}

}  // namespace modebench::cli
