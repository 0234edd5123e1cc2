#include "server/model/load/fms_tests.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace modebench::model {
namespace {

using Kind = FmsTest::Kind;

std::optional<Kind> kind_of(Loader& loader, const yaml::Entry& entry) {
  static const std::vector<std::string> kinds{"magnitude", "rate", "stuck", "stale", "median"};
  if (entry.value->find("passes") != nullptr) return Kind::expression;
  const yaml::Node* const named = entry.value->find("kind");
  if (named == nullptr && std::ranges::find(kinds, entry.key->text) == kinds.end()) {
    loader.read.error(*entry.key,
                      fmt::format("unknown test '{}'{} (a test with a name of its own needs 'kind' or 'passes')",
                                  entry.key->text, suggestion(entry.key->text, kinds)));
    return std::nullopt;
  }
  const auto index = loader.read.one_of(named != nullptr ? named : entry.key, "kind of test", kinds);
  return index ? std::optional(static_cast<Kind>(*index)) : std::nullopt;
}

double margin(Loader& loader, const yaml::Node* node) {
  const double value = loader.real(node).value_or(0);
  if (value < 0) loader.read.error(*node, "this cannot be negative");
  return value;
}

void read_magnitude(Loader& loader, FmsTest& test, const yaml::Node& node) {
  const yaml::Fields fields = loader.read.fields(node, "a magnitude test", {"kind", "range", "tolerance"});
  const double tolerance = margin(loader, fields["tolerance"]);
  const yaml::Node* const range = fields.require("range");
  if (range == nullptr) return;
  if (range->items.size() != 2) {
    loader.read.error(*range, "expected [low, high]");
    return;
  }
  const auto low = loader.real(range->items[0]);
  const auto high = loader.real(range->items[1]);
  if (low && high && *low > *high) loader.read.error(*range, "the low end is above the high end");
  test.low = low.value_or(0) - tolerance;
  test.high = high.value_or(0) + tolerance;
}

void read_settings(Loader& loader, FmsTest& test, const yaml::Node& node, const Scope& scope,
                   const yaml::Node& reading) {
  if (test.kind == Kind::magnitude) {
    read_magnitude(loader, test, node);
  } else if (test.kind == Kind::rate) {
    const yaml::Fields fields = loader.read.fields(node, "a rate test", {"kind", "max_step", "against"});
    test.limit = margin(loader, fields.require("max_step"));
    test.against_last_good = loader.read.one_of(fields["against"], "reference", {"previous", "last_good"}) == 1;
    if (test.against_last_good) test.reference = loader.model.initial.add({});
  } else if (test.kind == Kind::stuck) {
    const yaml::Fields fields = loader.read.fields(node, "a stuck test", {"kind", "for", "tolerance"});
    test.cycles = loader.cycles(fields.require("for")).value_or(1);
    test.limit = margin(loader, fields["tolerance"]);
    test.reference = loader.model.initial.add({});
    test.counter = loader.model.initial.add(Value::integer(0));
  } else if (test.kind == Kind::stale) {
    const auto limit =
        loader.duration(loader.read.fields(node, "a stale test", {"kind", "max_age"}).require("max_age"));
    const Source source{fmt::format("age({}) <= {}ns", reading.text, limit.value_or(Duration{}).count()),
                        [&node](std::size_t) { return node.where(); }, reading.instance};
    const Type boolean = Type::boolean();
    test.passes = loader.compiler.compile(source, {.emulation = scope.emulation}, &boolean);
  } else if (test.kind == Kind::median) {
    test.limit =
        margin(loader, loader.read.fields(node, "a median test", {"kind", "max_distance"}).require("max_distance"));
    test.level = 1;
  } else {
    test.passes = loader.condition(loader.read.fields(node, "a test", {"passes"})["passes"], scope);
  }
}

/// A test is one level above those whose results it uses. Within a sensor, only the tests that no other uses count.
void assign_levels(Loader& loader, Fms& fms) {
  const auto uses = [](const FmsTest& user, const FmsTest& used) {
    return std::ranges::binary_search(user.passes.reads, used.passed);
  };
  std::vector<std::pair<FmsTest*, FmsTest*>> edges;
  for (FmsTest& user : fms.tests) {
    for (FmsTest& used : fms.tests) {
      if (user.kind != Kind::expression || !uses(user, used)) continue;
      edges.emplace_back(&user, &used);
      if (user.channel == used.channel) used.top_level = false;
    }
  }
  for (bool rose = true; rose;) {
    rose = false;
    for (const auto& [user, used] : edges) {
      if (user->level > used->level) continue;
      user->level = used->level + 1;
      rose = true;
      if (user->level <= fms.tests.size() + 1) continue;
      loader.diagnostics.error(user->passes.where, "these tests use each other's results in a circle");
      return;
    }
  }
  std::ranges::stable_sort(fms.tests, {}, &FmsTest::level);
}

}  // namespace

void declare_fms_tests(Loader& loader, Component& component, const std::vector<ChannelSpec>& specs) {
  auto& fms = std::get<Fms>(component.body);
  std::vector<std::string> labels{"missing", "not_finite", "dropped"};
  for (const ChannelSpec& spec : specs) {
    for (const auto& [key, value] : spec.tests) {
      const auto label = static_cast<std::uint32_t>(std::ranges::find(labels, key->text) - labels.begin());
      if (label == labels.size()) labels.push_back(key->text);
      if (label < static_cast<std::uint32_t>(FailedTest::first_test) || key->text == "x" || key->text == "previous") {
        loader.read.error(*key,
                          fmt::format("'{}' has a meaning of its own in an FMS, and cannot name a test", key->text));
      }
      const SlotId passed = loader.model.initial.add({});
      const NodeId node = loader.compiler.emitter().load(passed, Type::boolean());
      loader.add_symbol(*key, fmt::format("{}.{}.{}", component.name, spec.name, key->text),
                        {.type = Type::boolean(), .node = node});
      fms.tests.push_back(
          {.channel = static_cast<std::uint32_t>(fms.channels.size()), .label = label, .passed = passed});
    }
    fms.channels.push_back({.name = spec.name});
  }
  fms.failed_test_type = loader.symbols.enumeration("", labels);
  for (FmsChannel& channel : fms.channels) {
    channel.healthy = loader.add_signal(component, channel.name + ".healthy", Type::boolean());
    channel.failed_test = loader.add_signal(component, channel.name + ".failed_test", fms.failed_test_type);
    channel.dropped = loader.model.initial.add(Value::boolean(false));
    channel.previous = loader.model.initial.add({});
  }
}

void compile_fms_tests(Loader& loader, Component& component, const std::vector<ChannelSpec>& specs) {
  auto& fms = std::get<Fms>(component.body);
  Emitter& emitter = loader.compiler.emitter();
  std::size_t first = 0;
  for (std::size_t index = 0; index < specs.size(); first += specs[index++].tests.size()) {
    const FmsChannel& channel = fms.channels[index];
    if (channel.sensor == no_id) continue;
    const std::vector<yaml::Entry>& tests = specs[index].tests;
    const Type type = loader.model.sensors[channel.sensor].type;
    Scope scope = Loader::scope_of(component);
    scope.locals = {{"x", {emitter.load(loader.model.sensors[channel.sensor].slot, type), type}},
                    {"previous", {emitter.load(channel.previous, type), type}}};
    for (std::size_t each = 0; each < tests.size(); ++each) {
      const NodeId passed = emitter.load(fms.tests[first + each].passed, Type::boolean());
      scope.locals.emplace_back(tests[each].key->text, Term{passed, Type::boolean()});
    }
    for (std::size_t each = 0; each < tests.size(); ++each) {
      const auto kind = kind_of(loader, tests[each]);
      if (!kind) continue;
      if (fms.boolean && (kind == Kind::magnitude || kind == Kind::rate || kind == Kind::median)) {
        loader.read.error(*tests[each].key, "this test needs numbers; a bool can take stuck, stale or 'passes'");
      }
      fms.tests[first + each].kind = *kind;
      read_settings(loader, fms.tests[first + each], *tests[each].value, scope, *specs[index].signal);
    }
  }
  assign_levels(loader, fms);
}

}  // namespace modebench::model
