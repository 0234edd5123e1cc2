// The verbs that look at a server's benches.

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "client/cli/messages.hpp"
#include "client/cli/process.hpp"
#include "client/cli/remote.hpp"
#include "client/cli/verbs.hpp"
#include "support/text.hpp"

namespace modebench::cli {
namespace {

std::string listed(const google::protobuf::RepeatedPtrField<std::string>& names) {
  return join(std::vector<std::string>(names.begin(), names.end()));
}

void describe_component(Table& table, const v1::ComponentDescription& component) {
  const auto add = [&](const char* label, const std::string& text) {
    if (!text.empty()) table.add({"", label, text});
  };
  table.add({component.name(), component.kind(), component.placement()});
  add("parent", component.parent());
  add("link", component.link());
  add("modes", listed(component.modes()));
  for (const v1::CommandDescription& command : component.commands()) {
    std::string text = command.name();
    for (const v1::ArgumentDescription& each : command.arguments()) {
      const std::string argument =
          fmt::format("{}=<{}>", each.name(), each.values().empty() ? each.type() : listed(each.values()));
      text += each.has_default_value() ? " [" + argument + "]" : " " + argument;
    }
    const std::string handling = words({command.significance(), command.has_armed_for_ns() ? "hazardous" : "",
                                        command.when().empty() ? "" : "when " + command.when(),
                                        command.confirm().empty() ? "" : "confirmed by " + command.confirm()},
                                       "; ");
    add("command", handling.empty() ? text : fmt::format("{} ({})", text, handling));
  }
  add("faults", listed(component.faults()));
  add("errors", listed(component.errors()));
}

v1::GetStateResponse get_state(Remote& remote, const Options& options) {
  v1::GetStateRequest request;
  request.set_bench(options.bench);
  request.mutable_signals()->Add(options.signals.begin(), options.signals.end());
  return remote.call<v1::GetStateResponse>(request);
}

/// Draws over the last picture, line by line, so that nothing flickers. What does not fit is cut, never scrolled.
void redraw(const std::string& text) {
  winsize window{};
  const bool is_known = ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_row > 2;
  std::vector<std::string> lines = split(text.substr(0, text.size() - 1), '\n');
  if (const std::size_t room = window.ws_row - 2U; is_known && lines.size() > room + 1) {
    lines[room] = fmt::format("... and {} more lines", lines.size() - room);
    lines.resize(room + 1);
  }
  fmt::print("\x1b[H\x1b[?7l{}\x1b[K\n\x1b[?7h\x1b[J", join(lines, "\x1b[K\n"));
}

}  // namespace

Exit list_benches(const Options& options) {
  Remote remote(options.server);
  JsonList json;
  v1::ListBenchesRequest request;
  for (bool more = true; more; more = !request.page_token().empty()) {
    const auto page = remote.call<v1::ListBenchesResponse>(request);
    for (const v1::BenchStatus& each : page.benches())
      options.json ? json.add(to_json(each)) : fmt::print("{}\n", status_line(each));
    request.set_page_token(page.next_page_token());
  }
  if (options.json) json.close();
  return Exit::good;
}

Exit describe(const Options& options) {
  v1::DescribeBenchRequest request;
  request.set_bench(options.bench);
  const auto bench = Remote(options.server).call<v1::DescribeBenchResponse>(request);
  if (options.json) {
    fmt::print("{}\n", to_json(bench));
    return Exit::good;
  }
  Table components;
  for (const v1::ComponentDescription& each : bench.components()) describe_component(components, each);
  for (const v1::LinkDescription& each : bench.links()) {
    components.add({each.name(), "link", fmt::format("{}, {}, framing {}", each.kind(), each.place(), each.framing())});
    components.add({"", "faults", listed(each.faults())});
  }
  fmt::print("{}, at a cycle of {}. {}\n\n", bench.bench(), format_duration(Duration(bench.cycle_ns())),
             printable(bench.description()));
  components.print();
  fmt::print("\n");
  Table signals({"signal", "role", "unit", "type"});
  for (const v1::SignalDescription& each : bench.signals()) {
    const char* const role = each.faults().empty() ? "" : "sensor";
    signals.add({each.name(), each.input() ? "input" : role, each.unit(), each.type()});
  }
  signals.print();
  return Exit::good;
}

Exit state(const Options& options) {
  Remote remote(options.server);
  const v1::GetStateResponse state = get_state(remote, options);
  fmt::print("{}", options.json ? to_json(state) + "\n" : state_text(state));
  return Exit::good;
}

Exit watch(const Options& options) {
  constexpr std::chrono::milliseconds usual_interval{200};
  StopSignal stop;
  Remote remote(options.server);
  const bool draws = ::isatty(STDOUT_FILENO) != 0 && !options.json;
  std::string shown;
  for (bool going = true; going;
       going = stop.sleep_until(std::chrono::steady_clock::now() + options.period.value_or(usual_interval))) {
    const v1::GetStateResponse state = get_state(remote, options);
    const std::string text = options.json ? to_json(state) : state_text(state);
    if (text != shown) draws ? redraw(text) : fmt::print("{}\n", text);
    shown = text;
    (void)std::fflush(stdout);
  }
  return Exit::good;
}

Exit stream(const Options& options) {
  v1::StreamRecordsRequest request;
  request.set_bench(options.bench);
  request.set_run(options.run);
  request.set_after_seq(options.seq);
  *request.mutable_filter() = record_filter(options);
  Table table = record_table();
  v1::StreamRecordsResponse response;
  Remote(options.server).stream(request, response, [&] {
    for (const v1::Record& record : response.records())
      options.json ? fmt::print("{}\n", to_json(record)) : add_record(table, record);
    if (!options.json) table.print();
    (void)std::fflush(stdout);
  });
  return Exit::good;
}

}  // namespace modebench::cli
