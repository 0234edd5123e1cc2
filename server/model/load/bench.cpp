// The top level of a bench file.

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <ranges>

#include "server/model/load.hpp"
#include "server/model/load/checking.hpp"
#include "server/model/load/components.hpp"
#include "server/model/load/imports.hpp"
#include "server/model/load/modules.hpp"
#include "server/model/load/operations.hpp"
#include "server/model/load/parts.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

void load_name(Loader& loader, const yaml::Node* node) {
  const auto name = loader.read.text(node);
  if (!name) return;
  const auto allowed = [](unsigned char each) {
    return std::isalnum(each) != 0 || each == '_' || each == '-' || each == '.';
  };
  if (name->empty() || !std::ranges::all_of(*name, allowed)) {
    loader.read.error(*node, "a bench's name has only letters, digits, '_', '-' and '.'");
  }
  loader.model.name = *name;
}

Definition& declare_constant(Loader& loader, const std::string& name, const yaml::Node* value) {
  Definition& definition = loader.define(name, value, {.constant = true});
  loader.model.constants[name] = definition.source.text;
  return definition;
}

void load_constants(Loader& loader, const std::vector<yaml::Fields>& files, const LoadOptions& options) {
  const yaml::Node* const cycle = files.back().require("cycle");
  Definition& period = declare_constant(loader, "cycle", cycle);
  if (options.cycle) {
    period.replacement = {fmt::format("{}ns", options.cycle->count()), [](std::size_t) { return Location{"--cycle"}; }};
  }
  loader.symbols.add("cycle", {.definition = &period, .constant = true});

  std::vector<Definition*> constants;
  std::vector<std::string> names;
  for (const yaml::Fields& file : files) {
    for (const auto& [key, value] : loader.read.named_entries(file["constants"])) {
      constants.push_back(&declare_constant(loader, key->text, value));
      names.push_back(key->text);
      loader.add_symbol(*key, key->text, {.definition = constants.back(), .constant = true});
    }
  }
  for (const auto& [name, value] : options.constants) {
    const Location where{fmt::format("--set {}={}", name, value)};
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) {
      loader.diagnostics.error(
          where, fmt::format("{} has no constant '{}'{}", loader.model.file.path, name, suggestion(name, names)));
    } else {
      constants[found - names.begin()]->replacement = {value, [where](std::size_t) { return Location(where); }};
    }
  }

  const auto written = loader.duration(cycle);
  loader.model.cycle = options.cycle.value_or(written.value_or(std::chrono::seconds(1)));
  loader.model.constants["cycle"] = fmt::format("{}ns", loader.model.cycle.count());
  for (Definition* constant : constants) loader.compiler.compile(*constant);
}

void load_inputs(Loader& loader, const yaml::Node* node) {
  for (const auto& [key, value] : loader.read.named_entries(node)) {
    const Declaration declared = loader.declaration(*value, {"type", "init", "size", "unit", "max_length"});
    const SignalId first = loader.add_variable(*key, key->text, nullptr, declared, false);
    for (std::uint32_t index = 0; index < std::max(declared.size, 1U); ++index)
      loader.add_sensor(first + index, Sensor::Source::input);
  }
}

/// A unit and its spare both get each command, whichever is in use.
void load_safing(Loader& loader, const yaml::Node* node) {
  for (Send& send : compile_sends(loader, node, {}, nullptr)) {
    send.purpose = Send::Purpose::safing;
    loader.model.safing.push_back(send);
    send.unit = loader.model.components[send.unit].get<Unit>().spare;
    if (send.unit != no_id) loader.model.safing.push_back(std::move(send));
  }
}

void put_in_order(Model& model, ComponentId id, std::vector<bool>& placed) {
  if (placed[id]) return;
  placed[id] = true;
  const Component& component = model.components[id];
  if (component.parent != no_id) put_in_order(model, component.parent, placed);
  model.order.push_back(id);
}

/// Those aboard a unit are declared together, right after it, and have no parent elsewhere. So they step together too.
void settle_order(Model& model) {
  std::vector<bool> placed(model.components.size());
  for (const Component& component : model.components) put_in_order(model, component.id, placed);
  ComponentId later = no_id;
  for (const ComponentId id : std::views::reverse(model.order)) {
    Component& component = model.components[id];
    component.reports = component.is_emulation() && component.aboard != later;
    later = component.aboard;
  }
}

/// Names the mistake of giving another of our files in place of a bench file.
void check_is_bench(const yaml::Node& root) {
  if (root.find("components") != nullptr) return;
  for (const auto& [key, message] :
       {std::pair{"links", "this is a wiring file; give it with --wiring, beside its bench file"},
        {"cases", "this is a campaign; run it with 'modebench test'"},
        {"modules", "this file has only modules; list it under the 'imports' of a bench file"}}) {
    if (root.find(key) != nullptr) throw LoadError({{root.where(), message}});
  }
}

}  // namespace

std::shared_ptr<const Model> load(TextFile file, const LoadOptions& options) {
  auto model = std::make_shared<Model>();
  model->file = std::move(file);
  model->overrides = options.constants;
  Diagnostics diagnostics;
  const yaml::Document document(model->file, diagnostics);
  check_is_bench(document.root());
  Loader loader(*model, diagnostics);
  loader.dictionaries = options.dictionaries;
  const yaml::Fields top =
      loader.read.fields(document.root(), "a bench file",
                         {"modebench", "name", "description", "cycle", "constants", "types", "imports", "modules",
                          "inputs", "templates", "components", "invariants", "safing", "check"});
  loader.read.format_version(top);
  load_name(loader, top.require("name"));
  model->description = trim(loader.read.text(top["description"]).value_or(""));
  try {
    const std::vector<yaml::Fields> files = load_imports(loader, top, options);
    // Where a literal could be of two types and nothing else decides, the bench file's own comes first.
    for (const yaml::Fields& each : std::views::reverse(files)) loader.declare_enumerations(each["types"]);
    load_constants(loader, files, options);
    for (const yaml::Fields& each : files) {
      loader.declare_other_types(each["types"]);
      declare_modules(loader, each["modules"]);
    }
    load_inputs(loader, top["inputs"]);
    load_components(loader, top.require("components"), "");
    load_invariants(loader, nullptr, "", top["invariants"]);
    loader.later(Loader::Stage::expressions, [&] { load_safing(loader, top["safing"]); });
    load_checking(loader, top["check"]);
    loader.run_stages();
    follow_calls(loader);
  } catch (const std::length_error&) {
    diagnostics.error({model->file.path}, "the bench is too large; see docs/limits.md");
  }
  diagnostics.throw_if_any();

  model->enumerations = loader.symbols.enumerations();
  settle_order(*model);
  return model;
}

std::shared_ptr<const Model> load_file(const std::string& path, const LoadOptions& options) {
  return load(read_text_file(path, limits::yaml_file_bytes), options);
}

}  // namespace modebench::model
