// The top level of a campaign file, and its cases.

#include "server/campaign/file/campaign.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "server/campaign/file/step_reader.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::campaign {
namespace {

namespace yaml = model::yaml;

/// A case of the file with one combination of its matrix.
struct Instance {
  const yaml::Node& key;
  const yaml::Fields& fields;
  Substitution& substitution;
};

/// A campaign file, as far as it can be read without its bench.
class Outline {
 public:
  explicit Outline(const TextFile& file) : document(file, diagnostics), top(read_top()) { read.format_version(top); }

  void for_each_case(const std::function<void(const Instance&)>& visit) const {
    const yaml::Node* const cases = top.require("cases");
    if (cases != nullptr && cases->entries.empty())
      read.error(*cases, "expected at least one case, as 'NAME: {steps}'");
    std::size_t count = 0;
    std::size_t values = 0;
    for (const auto& [key, value] : cases == nullptr ? std::span<const yaml::Entry>() : cases->entries) {
      const yaml::Fields fields = read.fields(
          *value, "a case",
          {"description", "matrix", "exclude", "seed", "skip", "allow_link_breaks", "setup", "steps", "teardown"});
      for (Bindings& bindings : combinations(read, fields["matrix"], fields["exclude"])) {
        for (const yaml::Node* part : parts_of(fields)) values += part == nullptr ? 0 : part->weight;
        if (++count > limits::campaign_cases || values > limits::yaml_values)
          throw model::LoadError({{key->where(), "the campaign is too large; see docs/limits.md"}});
        Substitution substitution(read, std::move(bindings));
        visit({*key, fields, substitution});
      }
    }
  }

  /// In the order in which they run.
  [[nodiscard]] std::array<const yaml::Node*, 5> parts_of(const yaml::Fields& fields) const {
    return {top["setup"], fields["setup"], fields.require("steps"), fields["teardown"], top["teardown"]};
  }

  [[nodiscard]] std::map<std::string, std::string> constants() const {
    std::map<std::string, std::string> values;
    for (const auto& [key, value] : read.named_entries(top["constants"]))
      values[key->text] = read.text(value).value_or("");
    return values;
  }

  model::Diagnostics diagnostics;
  yaml::Reader read{diagnostics};
  yaml::Document document;
  yaml::Fields top;

 private:
  [[nodiscard]] yaml::Fields read_top() const {
    const yaml::Node& root = document.root();
    if (root.find("cases") == nullptr && (root.find("components") != nullptr || root.find("links") != nullptr))
      throw model::LoadError({{root.where(), "this is no campaign, but a bench or a wiring file"}});
    return read.fields(root, "a campaign",
                       {"modebench", "name", "description", "bench", "constants", "seed", "plot", "templates", "setup",
                        "cases", "teardown"});
  }
};

bool fits_pattern(std::string_view name, const std::string& pattern) {
  const std::vector<std::string> pieces = split(pattern, '*');
  if (pieces.size() < 2) return name == pattern;
  if (!name.starts_with(pieces.front())) return false;
  name.remove_prefix(pieces.front().size());
  for (const std::string& piece : std::span(pieces).subspan(1, pieces.size() - 2)) {
    const std::size_t at = name.find(piece);
    if (at == std::string_view::npos) return false;
    name.remove_prefix(at + piece.size());
  }
  return name.ends_with(pieces.back());
}

void pick_cases(Campaign& campaign, const std::vector<std::string>& wanted) {
  const auto fits = [](const Case& each, const std::string& pattern) {
    return fits_pattern(each.name, pattern) || each.name.starts_with(pattern + "[");
  };
  for (const std::string& pattern : wanted) {
    if (std::ranges::none_of(campaign.cases, [&](const Case& each) { return fits(each, pattern); }))
      throw unknown_name(pattern, model::names_of(campaign.cases), "case of " + campaign.name);
  }
  const std::size_t all = campaign.cases.size();
  std::erase_if(campaign.cases, [&](const Case& each) {
    return !wanted.empty() && std::ranges::none_of(wanted, [&](const auto& pattern) { return fits(each, pattern); });
  });
  // Whoever signs the report must see it.
  if (campaign.cases.size() < all) {
    campaign.description =
        words({fmt::format("Only {} of its {} cases were picked: {}.", campaign.cases.size(), all, join(wanted)),
               campaign.description});
  }
}

Case describe_case(const Outline& outline, const Instance& instance) {
  const yaml::Reader& read = outline.read;
  Substitution& substitute = instance.substitution;
  Case result{.name = instance.key.text,
              .description = std::string(trim(read.text(substitute(instance.fields["description"])).value_or(""))),
              .skip = read.text(substitute(instance.fields["skip"])).value_or("")};
  if (result.skip == "false") result.skip.clear();
  result.allows_link_breaks = read.boolean(substitute(instance.fields["allow_link_breaks"])).value_or(false);
  const yaml::Node* seed = substitute(instance.fields["seed"]);
  std::optional<std::string> seed_text = read.text(seed);
  std::vector<std::string> shown;
  bench::Arguments parameters;
  for (const auto& [name, value] : substitute.bindings()) {
    shown.push_back(fmt::format("{}={}", name, value));
    parameters[name] = value;
    if (name != "seed" || seed != nullptr) continue;
    seed = instance.fields["matrix"];
    seed_text = value;
  }
  if (!shown.empty()) result.name += "[" + join(shown, ",") + "]";
  result.parameters = bench::to_json(parameters);
  if (seed == nullptr) seed_text = read.text(seed = outline.top["seed"]);
  const Wide number = seed_text ? parse_integer(*seed_text).value_or(-1) : 0;
  if (number < 0) read.error(*seed, "a seed is a whole number from 0");
  result.seed = static_cast<std::uint64_t>(number);
  return result;
}

std::vector<std::string> plotted_signals(const Outline& outline, const bench::Setup& setup) {
  const std::vector<std::string> known = model::names_of(bench::describe_signals(setup));
  std::vector<std::string> names;
  for (const yaml::Node* item : yaml::Reader::items(outline.top["plot"])) {
    if (outline.read.one_of(item, "signal", known)) names.push_back(item->text);
  }
  return names;
}

}  // namespace

std::int64_t Case::longest() const {
  std::int64_t total = 0;
  const auto add = [&](std::int64_t cycles) { total += std::min<std::int64_t>(cycles, INT32_MAX); };
  for (const auto* part : {&setup, &steps, &teardown}) {
    for (const Step& step : *part) {
      const auto* const wait = std::get_if<Wait>(&step.body);
      if (wait != nullptr && wait->expectation.cycles != Expectation::until_closed) add(wait->expectation.cycles);
      if (const auto* play = std::get_if<Play>(&step.body)) add(play->feed.last_cycle());
      if (step.trigger) add(step.trigger->cycles);
    }
  }
  return total;
}

std::shared_ptr<const Campaign> load_campaign(TextFile file, const Vocabulary& vocabulary, const FileSource& files,
                                              const std::vector<std::string>& wanted) {
  auto campaign = std::make_shared<Campaign>();
  campaign->file = std::move(file);
  Outline outline(campaign->file);
  const yaml::Reader& read = outline.read;
  campaign->name = read.text(outline.top["name"]).value_or(std::filesystem::path(campaign->file.path).stem());
  campaign->description = trim(read.text(outline.top["description"]).value_or(""));
  (void)read.text(outline.top.require("bench"));
  const auto& overrides = vocabulary.model().overrides;
  for (const auto& [name, value] : outline.constants()) {
    if (!overrides.contains(name) || overrides.at(name) != value)
      read.error(*outline.top["constants"], fmt::format("the bench was not loaded with --set {}={}", name, value));
  }

  const std::vector<std::string> plotted = plotted_signals(outline, vocabulary.setup());
  StepReader steps(vocabulary, *campaign, files, outline.diagnostics);
  std::set<std::string> names;
  outline.for_each_case([&](const Instance& instance) {
    Case& added = campaign->cases.emplace_back(describe_case(outline, instance));
    if (!names.insert(added.name).second) read.error(instance.key, fmt::format("there are two cases {}", added.name));
    added.signals = plotted;
    const auto parts = outline.parts_of(instance.fields);
    const std::array targets{&added.setup, &added.setup, &added.steps, &added.teardown, &added.teardown};
    for (std::size_t index = 0; index < parts.size(); ++index) {
      // What was under way is withdrawn before a teardown.
      if (targets.at(index)->empty() && targets.at(index) != &added.steps) steps.forget_labels();
      std::ranges::move(steps.read(parts.at(index), instance.substitution, added),
                        std::back_inserter(*targets.at(index)));
    }
  });
  outline.diagnostics.throw_if_any();
  pick_cases(*campaign, wanted);
  return campaign;
}

Needs read_needs(const TextFile& file) {
  Outline outline(file);
  Needs needs{outline.read.text(outline.top.require("bench")).value_or(""), outline.constants()};
  // The other errors are left for the pass that has the bench, so that they come together.
  if (needs.bench.empty()) outline.diagnostics.throw_if_any();
  const std::function<void(const yaml::Node*)> search = [&](const yaml::Node* node) {
    if (node == nullptr) return;
    const yaml::Node* const played = node->find("play");
    if (played != nullptr && std::ranges::count(needs.played, played->text) == 0) needs.played.push_back(played->text);
    std::ranges::for_each(node->items, search);
  };
  outline.for_each_case([&](const Instance& instance) {
    for (const yaml::Node* part : outline.parts_of(instance.fields)) search(instance.substitution(part));
  });
  return needs;
}

bool is_campaign(const TextFile& file) {
  model::Diagnostics ignored;
  return yaml::Document(file, ignored).root().find("cases") != nullptr;
}

}  // namespace modebench::campaign
