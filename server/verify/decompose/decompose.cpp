#include "server/verify/decompose/decompose.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "server/verify/decompose/splitter.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

/// The machine that was named, or else the only one that has the variable, or the only one at all.
std::string choose_machine(const Outline& components, const std::string& named, const std::vector<PartRequest>& parts) {
  const std::string first = parts.empty() || parts[0].variables.empty() ? "" : parts[0].variables[0];
  std::vector<std::string> machines;
  std::vector<std::string> holders;
  for (const Outline& component : components.children) {
    const Outline* const kind = component.find("kind");
    const Outline* const variables = component.find("variables");
    if (kind == nullptr || kind->text != "machine" || variables == nullptr || component.find("module") != nullptr) {
      if (component.key != named) continue;
      throw Error(Failure::invalid, "BAD_PARTITION",
                  fmt::format("{} is not a machine whose variables are written in this file", named));
    }
    machines.push_back(component.key);
    if (variables->find(first) != nullptr || first.starts_with(component.key + ".")) holders.push_back(component.key);
  }
  if (!named.empty()) return machines[model::index_of(named, machines, "machine with variables")];
  if (holders.size() == 1 || machines.size() == 1) return holders.empty() ? machines.front() : holders.front();
  throw Error(Failure::invalid, "BAD_PARTITION",
              machines.empty() ? "the bench has no machine with variables"
                               : "say with --machine which to split: " + join(machines));
}

class Composer {
 public:
  Composer(const model::Model& model, const Outline& machine, const std::vector<PartRequest>& requests)
      : model_(&model), partition_(model, machine, requests), machine_(machine) {
    for (const PartRequest& request : requests)
      parts_.push_back({.key = request.name, .children = {Outline::scalar("kind", "machine")}, .above = {""}});
  }

  /// The parts, and then the machine that composes them.
  std::vector<Outline> compose() {
    const Outline original = machine_;
    machine_.children.clear();
    for (const Outline& section : original.children) {
      Outline kept = section;
      if (section.key == "events" || section.key == "commands") {
        kept = split_events(section);
      } else if (std::ranges::count(shared_sections, section.key) > 0) {
        kept = share_entries(section);
      }
      if (section.key == "variables") machine_.add(list_of_parts(original.find("parts")));
      if (section.key != "parts") machine_.add(kept);
    }
    if (std::ranges::count(machine_.above, "") == 0) parts_.front().above.clear();
    std::erase(machine_.above, "");
    machine_.above.insert(machine_.above.begin(), "");
    parts_.push_back(machine_);
    return parts_;
  }

  [[nodiscard]] const Partition& partition() const { return partition_; }

  std::vector<Straddle> straddles;

 private:
  static constexpr std::array shared_sections{"variables", "definitions", "invariants", "operations"};

  [[nodiscard]] Outline list_of_parts(const Outline* earlier) const {
    Outline list{.key = "parts", .kind = Outline::Kind::list, .is_flow = true};
    for (const Outline& part : parts_) list.add(Outline::scalar("", part.key));
    if (earlier == nullptr) return list;
    if (earlier->kind == Outline::Kind::scalar) list.add(Outline::scalar("", earlier->text));
    for (const Outline& each : earlier->children) list.add(each);
    return list;
  }

  /// Each entry goes to a part if it touches that part alone.
  Outline share_entries(const Outline& section) {
    Outline kept{.key = section.key, .above = section.above};
    for (Outline entry : section.children) {
      const bool is_variable = section.key == "variables";
      const Partition::Locals locals = is_variable ? Partition::Locals{} : Partition::locals_of(entry);
      const Partition::Touched touched =
          is_variable ? partition_.touched(entry.key) : partition_.touched(entry, locals);
      const Partition::Home home = Partition::home_for(touched);
      if (section.key == "operations" && touched.size() > 1) report_operation(entry, touched);
      if (!is_variable) partition_.move(entry, home, locals);
      (home == Partition::whole ? kept : parts_[home][section.key]).children.push_back(std::move(entry));
    }
    return kept;
  }

  void report_operation(const Outline& operation, const Partition::Touched& touched) {
    Straddle& straddle =
        straddles.emplace_back(Straddle{operation.source_key->where(), operation.key, "operation", operation.key});
    for (const auto& [home, variables] : touched) straddle.parts.push_back(partition_.name(home));
    straddle.cause = "straddles " + describe_touched(partition_, touched);
    straddle.hint = "let it call one operation for each part's variables, from a machine of its own";
  }

  Outline split_events(const Outline& section) {
    Outline kept{.key = section.key, .above = section.above};
    for (const Outline& event : section.children) {
      for (auto& [home, piece] : Splitter(*model_, partition_, event, section.key == "commands", straddles).split())
        (home == Partition::whole ? kept : parts_[home][section.key]).children.push_back(std::move(piece));
    }
    return kept;
  }

  const model::Model* model_;
  Partition partition_;
  Outline machine_;
  std::vector<Outline> parts_;
};

}  // namespace

Decomposition decompose(const model::Model& model, const std::string& machine, const std::vector<PartRequest>& parts) {
  model::Diagnostics unheard;
  const model::yaml::Document document(model.file, unheard);
  Outline bench = Outline::of(document.root());
  bench.take("templates");
  Outline& components = bench["components"];
  const std::string name = choose_machine(components, machine, parts);

  Composer composer(model, components[name], parts);
  const std::vector<Outline> composed = composer.compose();
  if (!composer.straddles.empty()) {
    std::ranges::stable_sort(composer.straddles, {}, &Straddle::where);
    return {.straddles = std::move(composer.straddles)};
  }
  // Modules and emulations have names of their own, and cannot see the machine.
  for (Outline& section : bench.children) {
    if (section.key == "invariants" || section.key == "safing" || section.key == "check")
      composer.partition().follow(section);
  }
  for (Outline& component : components.children) {
    for (Outline& section : component.children) {
      if (section.key != "emulation") composer.partition().follow(section);
    }
  }
  const auto place = components.children.erase(std::ranges::find(components.children, name, &Outline::key));
  components.children.insert(place, composed.begin(), composed.end());
  return {.bench = bench.write()};
}

}  // namespace modebench::verify
