#include "server/bench/commanding/stage.hpp"

#include <fmt/core.h>

#include "server/bench/replay/arguments.hpp"
#include "support/text.hpp"

namespace modebench::bench {

std::string StageParticulars::json() const {
  Arguments all;
  // Steps and codes have at most four bytes.
  if (step) all["step"] = static_cast<std::int64_t>(*step);
  if (code) all["code"] = static_cast<std::int64_t>(*code);
  if (!code_name.empty()) all["code_name"] = code_name;
  if (!details.empty()) all["details"] = to_hex(details);
  if (!remark.empty()) all["remark"] = remark;
  if (packet != no_seq) all["packet_seq"] = packet;
  return to_json(all);
}

std::string StageParticulars::text() const {
  if (!step && !code) return remark;
  const std::string name = code_name.empty() ? "" : "(" + code_name + ")";
  return words({step ? fmt::format("step {}", *step) : "", code ? words({fmt::format("code {}", *code), name}) : "",
                details.empty() ? "" : "details " + to_hex(details), remark},
               ", ");
}

StageParticulars StageParticulars::parse(std::string_view json) {
  const Arguments all = parse_arguments(json);
  const auto text = [&](const char* name) { return argument<std::string>(all, name).value_or(""); };
  return {.step = argument<std::int64_t>(all, "step"),
          .code = argument<std::int64_t>(all, "code"),
          .code_name = text("code_name"),
          .details = from_hex(text("details")).value_or(""),
          .remark = text("remark"),
          .packet = argument<Seq>(all, "packet_seq").value_or(no_seq)};
}

}  // namespace modebench::bench
