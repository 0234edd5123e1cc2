#include "server/verify/promela/outside.hpp"

#include <fmt/core.h>

#include "server/verify/finite/domains.hpp"
#include "server/verify/promela/effects.hpp"
#include "server/verify/promela/machines.hpp"

namespace modebench::verify::promela {
namespace {

/// One of the options, or none of them.
void offer(std::vector<Script> options, Script& cycle) {
  if (options.empty()) return;
  options.emplace_back().add("skip");
  cycle.choose(options);
}

void write_input(Draft& draft, const model::InputScope& input, Script& cycle) {
  const model::Sensor& sensor = draft.model.sensors[input.sensor];
  const Variable* const variable = draft.variables.find(sensor.slot);
  if (variable == nullptr) return;  // it has been refused
  const auto values = values_of(draft.model, input, most_options);
  const Wide count = values ? values->size() : most_options + 1;
  if (!has_room(draft, count, {draft.model.file.path}, "the input '" + sensor.name + "'") || !values) return;

  const Limit limit(draft, "changes." + sensor.name, input.changes);
  const Phrase index = number(sensor.slot - variable->slot);
  std::vector<Script> options;
  for (const Value value : *values) {
    const Form form = draft.translator.constant(value, &sensor.type);
    Script change;
    change.add(draft.variables.store(*variable, index, form));
    limit.count(change);
    const Phrase differs = infix(variable->at(index), "!=", form.stored(variable->bias));
    options.push_back(change.step(both(limit.allows(), differs)));
  }
  cycle.remark("the input " + sensor.name + " may change");
  offer(std::move(options), cycle);
}

}  // namespace

Limit::Limit(Draft& draft, const std::string& dotted, std::int64_t most) : most_(most) {
  if (most != model::any_number_of) used_ = draft.variables.add_counter(dotted, most).name;
}

Phrase Limit::allows() const { return used_.empty() ? truth(true) : infix({used_}, "<", number(most_)); }

void Limit::count(Script& script) const {
  if (!used_.empty()) script.add(used_ + "++");
}

void Limit::reset(Script& script) const {
  if (!used_.empty()) script.add(used_ + " = 0");
}

void write_faults(Draft& draft, const model::CheckScope& scope, Script& cycle) {
  if (scope.most_faults == 0 || scope.faults.empty()) return;
  const Limit limit(draft, "faults.begun", scope.most_faults);
  cycle.remark(scope.faults_pass ? "faults may begin and end" : "faults may begin");
  for (const model::FaultId id : scope.faults) {
    const Phrase flag = draft.variables.find(draft.model.faults[id].active)->at(number(0));
    Script begin;
    begin.add(flag.text + " = true");
    limit.count(begin);
    Script end;
    end.add(flag.text + " = false");
    std::vector options{begin.step(both(negation(flag), limit.allows()))};
    if (scope.faults_pass) options.push_back(end.step(flag));
    offer(std::move(options), cycle);
  }
}

void write_inputs(Draft& draft, const model::CheckScope& scope, Script& cycle) {
  for (const model::InputScope& input : scope.inputs) write_input(draft, input, cycle);
}

void write_commands(Draft& draft, const model::CheckScope& scope, const model::Component& machine,
                    const Limit& in_cycle, Script& cycle) {
  Script hazards;
  std::vector<Script> options;
  for (const model::Allowance& allowance : scope.allowances) {
    if (allowance.kind != model::Allowance::Kind::command || allowance.component != machine.id) continue;
    const model::Event& command = machine.get<model::Machine>().commands[allowance.command];
    const Limit limit(draft, "uses." + allowance.name, allowance.uses);
    const Phrase may_come = both(in_cycle.allows(), limit.allows());
    for_each_binding(draft, machine, command, [&](const std::string& name) {
      const Form guard = draft.translator.translate(command.guard);
      Form asked;
      asked.inherit(guard, may_come);
      hazards.forbid_hazards(asked, command.guard.where);
      if (guard.yes.is_false()) return;
      Script effects = write_effects(draft, command.effects);
      in_cycle.count(effects);
      limit.count(effects);
      options.push_back(effects.step(both(may_come, guard.yes), name));
    });
  }
  if (options.empty() && hazards.empty()) return;
  if (!has_room(draft, Wide{scope.per_cycle - 1} * options.size(), machine.where, "the commands of " + machine.name))
    return;
  for (std::int64_t round = 0; round < scope.per_cycle; ++round) {
    cycle.remark(machine.name + " may get a command");
    cycle.add(hazards.step());
    offer(options, cycle);
  }
}

}  // namespace modebench::verify::promela
