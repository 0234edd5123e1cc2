#include "adapters/dictionary/shapes.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "adapters/dictionary/codec/bits.hpp"
#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/distinct_names.hpp"
#include "support/limits.hpp"

namespace modebench::adapters::dictionary {
namespace {

/// How often each variable comes in a packet: 0 if that varies, or if it is no list.
using Counts = std::map<std::uint32_t, std::size_t>;

void count_fields(const Program& program, std::span<const Step> steps, std::size_t times, Counts& counts,
                  std::set<std::uint32_t>& lists) {
  for (; !steps.empty(); steps = steps.subspan(1 + steps.front().body)) {
    const Step& step = steps.front();
    if (step.action == Step::Action::field) {
      const std::size_t more = step.listed ? times : 0;
      const auto [count, first] = counts.emplace(step.index, more);
      if (!first) count->second = count->second == 0 || more == 0 ? 0 : count->second + more;
      if (step.listed) lists.insert(step.index);
    }
    std::size_t inner = step.action == Step::Action::to_end ? 0 : times;
    if (step.action == Step::Action::repeat) {
      const Amount& amount = program.amounts[step.index];
      const double product = amount.fixed() ? amount.intercept * static_cast<double>(times) : 0;
      inner = product > 0 && product <= limits::array_size ? static_cast<std::size_t>(product) : 0;
    }
    count_fields(program, steps.subspan(1, step.body), inner, counts, lists);
  }
}

std::optional<std::uint16_t> demanded_apid(const Program& program, std::uint32_t index, std::uint32_t variable) {
  if (index == none) return std::nullopt;
  const Condition& condition = program.conditions[index];
  if (condition.test == Condition::Test::all) {
    for (const std::uint32_t part : condition.parts) {
      if (const auto apid = demanded_apid(program, part, variable)) return apid;
    }
  }
  if (condition.test != Condition::Test::equal || condition.left.variable != variable) return std::nullopt;
  const Variable& field = program.variables[variable];
  auto number = exact_integer(condition.constant.get());
  if (!condition.left.raw && !field.calibrators.empty()) return std::nullopt;
  if (!condition.left.raw && field.shape.kind == ValueShape::Kind::enumeration) {
    const auto named = [&](const State& state) { return number == Wide{state.label}; };
    const auto state = std::ranges::find_if(field.states, named);
    if (std::ranges::count_if(field.states, named) != 1 || state->low != state->high) return std::nullopt;
    number = state->low;
  }
  return number && *number >= 0 && *number < 2048 ? std::optional(static_cast<std::uint16_t>(*number)) : std::nullopt;
}

Step::Quick quick_way(const Variable& variable) {
  const Layout& layout = variable.layout;
  // A field of 57 bits lies within eight bytes wherever it starts.
  if (variable.reviewed || variable.needs_calibrator || variable.deduced_by != none || !variable.calibrators.empty() ||
      variable.is_time || layout.check || layout.bits > 57 || !layout.significance.empty() ||
      layout.bit_order != Layout::BitOrder::usual) {
    return Step::Quick::no;
  }
  const bool integer = variable.shape.kind == ValueShape::Kind::integer;
  const bool real = variable.shape.kind == ValueShape::Kind::real;
  if (layout.form == Layout::Form::unsigned_integer && integer) return Step::Quick::unsigned_integer;
  if (layout.form == Layout::Form::unsigned_integer && real) return Step::Quick::unsigned_as_real;
  if (layout.form == Layout::Form::twos_complement && integer) return Step::Quick::signed_integer;
  return layout.form == Layout::Form::ieee && layout.bits == 32 && real ? Step::Quick::single : Step::Quick::no;
}

FieldShape field_shape(const Variable& variable) {
  FieldShape field{.name = variable.name, .value = variable.shape, .unit = variable.unit};
  if (field.value.kind == ValueShape::Kind::boolean) field.value.labels.clear();
  field.has_alarm = !variable.alarms.empty() || !variable.valid.empty();
  if (variable.layout.form == Layout::Form::absent) return field;
  const ValueShape raw = raw_shape(variable.layout);
  if (raw.kind != field.value.kind || !variable.calibrators.empty() || variable.is_time || variable.needs_calibrator ||
      variable.deduced_by != none)
    field.raw = raw;
  return field;
}

bool needs_review(const Variable& variable) {
  const auto looks_elsewhere = [](const Calibrator& each) {
    return each.context != none || each.kind == Calibrator::Kind::formula;
  };
  return variable.remembered || variable.validity != none || !variable.alarms.empty() || !variable.valid.empty() ||
         variable.since.variable != none || std::ranges::any_of(variable.calibrators, looks_elsewhere);
}

void finish_packet(Program& program, std::uint32_t container, std::map<std::uint32_t, std::size_t>& sizes) {
  PacketPlan& plan = program.packets[program.containers[container].packet];
  PacketShape& shape = program.shape.packets[program.containers[container].packet];
  for (std::uint32_t each = container; each != 0; each = program.containers[each].parent)
    plan.containers.insert(plan.containers.begin(), each);
  Steps steps;
  for (const std::uint32_t each : plan.containers)
    steps.insert(steps.end(), program.containers[each].steps.begin(), program.containers[each].steps.end());

  Counts counts;
  std::set<std::uint32_t> lists;
  count_fields(program, steps, 1, counts, lists);
  plan.lists.assign(lists.begin(), lists.end());
  for (const auto& [variable, count] : counts) {
    shape.fields.push_back(variable);
    program.variables[variable].carried = true;
    const auto [size, first] = sizes.emplace(variable, count);
    if (size->second != count || count > limits::array_size) size->second = 0;
  }
  const std::uint32_t apid = apid_variable(program, steps);
  for (const std::uint32_t each : plan.containers) {
    if (apid != none && !shape.apid) shape.apid = demanded_apid(program, program.containers[each].restriction, apid);
  }
}

std::optional<std::size_t> constant_amount(const Program& program, std::uint32_t amount) {
  if (amount == none || !program.amounts[amount].fixed() || program.amounts[amount].intercept < 0) return std::nullopt;
  return static_cast<std::size_t>(std::min<double>(program.amounts[amount].intercept, most_bits));
}

/// A deduced field may have no bits of its own.
std::optional<std::size_t> field_bits(const Program& program, const Layout& layout) {
  if (layout.is_text()) return constant_amount(program, layout.size);
  return layout.bits > 0 ? std::optional<std::size_t>(layout.bits) : std::nullopt;
}

}  // namespace

ValueShape raw_shape(const Layout& layout) {
  if (layout.is_real()) return {.kind = ValueShape::Kind::real};
  if (layout.form == Layout::Form::absent) return {.low = lowest_integer, .high = highest_integer};
  if (!layout.is_text()) return {.low = raw_limits(layout).first, .high = raw_limits(layout).second};
  // In UTF-8 a character of another set may take twice its bytes.
  const std::size_t bytes =
      std::min(whole_bytes(layout.bits - std::min(layout.bits, layout.tag_bits)), limits::packet_bytes);
  return {.kind = layout.form == Layout::Form::string ? ValueShape::Kind::string : ValueShape::Kind::bytes,
          .high = layout.characters == Layout::Characters::utf8 ? bytes : 2 * bytes};
}

std::optional<std::size_t> fixed_bits(const Program& program, std::span<const Step> steps) {
  const auto fixed = [&](std::uint32_t amount) { return constant_amount(program, amount); };
  std::size_t total = 0;
  for (; !steps.empty(); steps = steps.subspan(1 + steps.front().body)) {
    const Step& step = steps.front();
    std::optional<std::size_t> bits;
    if (step.action == Step::Action::field) {
      bits = field_bits(program, program.variables[step.index].layout);
    } else if (step.action == Step::Action::fixed || step.action == Step::Action::usual) {
      bits = step.extra;
    } else if (step.action == Step::Action::skip) {
      bits = fixed(step.index);
    } else if (step.action == Step::Action::group) {
      bits = step.index == none ? fixed_bits(program, steps.subspan(1, step.body)) : fixed(step.index);
    } else if (step.action == Step::Action::repeat) {
      const auto count = fixed(step.index);
      const auto each = fixed_bits(program, steps.subspan(1, step.body));
      if (count && each) bits = *count == 0 ? 0 : *count * (*each + step.extra) - step.extra;
    }
    if (!bits || total + *bits > most_bits) return std::nullopt;
    total += *bits;
  }
  return total;
}

const Step* step_at(const Program& program, std::span<const Step> steps, std::size_t bit) {
  std::size_t at = 0;
  for (const Step& step : steps) {
    if (step.action == Step::Action::group) continue;
    if (step.action == Step::Action::seek && program.amounts[step.index].fixed()) {
      at = static_cast<std::size_t>(std::max(program.amounts[step.index].intercept, 0.0));
      continue;
    }
    const auto bits = step.body == 0 ? fixed_bits(program, {&step, 1}) : std::nullopt;
    if (!bits || at > bit) break;
    if (at == bit && step.action != Step::Action::skip) return &step;
    at += *bits;
  }
  return nullptr;
}

std::uint32_t apid_variable(const Program& program, std::span<const Step> steps) {
  const Step* step = step_at(program, steps, 5);
  return step != nullptr && step->action == Step::Action::field && fixed_bits(program, {step, 1}) == 11 ? step->index
                                                                                                        : none;
}

void finish_telemetry(Program& program) {
  program.packets.resize(program.shape.packets.size());
  std::map<std::uint32_t, std::size_t> sizes;
  for (std::uint32_t container = 0; container < program.containers.size(); ++container) {
    if (program.containers[container].packet != none) finish_packet(program, container, sizes);
  }

  // Those that are carried get first choice of names.
  std::vector<std::string> names;
  std::vector<std::string> paths;
  for (const Variable& variable : program.variables) {
    names.push_back(variable.carried ? variable.name : variable.path + "/" + variable.name);
    paths.push_back(variable.path);
  }
  names = distinct_names(names, paths);
  for (std::uint32_t index = 0; index < program.variables.size(); ++index) {
    Variable& variable = program.variables[index];
    variable.reviewed = needs_review(variable);
    FieldShape& field = program.shape.fields.emplace_back(field_shape(variable));
    field.name = names[index];
    field.size = static_cast<std::uint32_t>(sizes[index]);
  }
  for (Container& container : program.containers) {
    for (Step& step : container.steps) {
      if (step.action != Step::Action::field || step.listed) continue;
      step.quick = quick_way(program.variables[step.index]);
      step.extra = program.variables[step.index].layout.bits;
    }
  }
}

}  // namespace modebench::adapters::dictionary
