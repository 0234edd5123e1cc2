#pragma once

#include "adapters/packets/space_packet.hpp"
#include "client/cli/flags/verb.hpp"
#include "client/cli/verbs.hpp"

namespace modebench::cli {

inline void add_observing(Verbs& verbs) {
  Options& options = verbs.options;
  verbs.group("Watching a server");
  verbs.add("benches", list_benches, "List the benches").server(false);
  verbs.add("describe", describe, "List a bench's components, modes, commands, faults and signals").server();

  Verb verb = verbs.add("state", state, "Show the tree of modes, with faults and links");
  verb.signals("Also these signals; a * at the end matches the rest");
  verb.server();

  verb = verbs.add("watch", watch, "Show the state live, until Ctrl-C");
  verb.signals("Also these signals; a * at the end matches the rest");
  verb.duration("--interval", options.period, "Between two looks; 200ms unless given");
  verb.server();

  verb = verbs.add("stream", stream, "Follow a run's records, from its start until it ends");
  verb.filter();
  verb.server();
}

inline void add_control(Verbs& verbs) {
  Options& options = verbs.options;
  verbs.group("Runs on a server");
  Verb verb = verbs.add("start", start, "Start a run");
  verb.flag("--virtual", options.virtual_time, "Virtual time, which starts paused");
  verb.flag("--paused", options.paused, "Wait before the first cycle");
  verb.number("--cycles", options.cycles, 1, "End after so many cycles");
  verb.seed();
  verb.change();

  verbs.add("pause", pause, "Stop the bench's clock").change();
  verbs.add("resume", resume, "Let the clock run").change();
  verb = verbs.add("step", step, "Let a paused run go on for a while");
  verb.text("LENGTH", options.value, "", "Cycles, or a duration such as 5s; one cycle unless given");
  verb.change();
  verbs.add("stop", stop, "End the run").change();
}

inline void add_commanding(Verbs& verbs) {
  Options& options = verbs.options;
  Verb verb = verbs.add("send", send, "Send a command");
  verb.text("COMPONENT", options.target, "", "A machine or a unit")->required();
  verb.text("COMMAND", options.name, "", "The command")->required();
  verb.texts("ARGUMENTS", options.words, "", "Each as NAME=VALUE");
  verb.duration("--at", options.at, "Send it at this bench time", true)
      ->excludes(verb.duration("--after", options.after, "Send it after this delay", true));
  verb.number("--acknowledge", options.acknowledge, 0, "The sum of 1 acceptance, 2 start, 4 progress and 8 completion",
              15);
  verb.flag("--wrong-checksum", options.wrong_checksum, "Override: spoil its checksum");
  verb.number("--wrong-length", options.wrong_length, -UINT16_MAX, "Override: add this to its length field",
              UINT16_MAX);
  verb.flag("--unchecked-arguments", options.unchecked_arguments, "Override: send any number that fits its field");
  verb.action();

  const auto add_arming = [&](const char* name, const Verbs::Action& action, const char* help) {
    const Verb arming = verbs.add(name, action, help);
    arming.text("UNIT", options.target, "", "The unit")->required();
    arming.text("COMMAND", options.name, "", "A hazardous command")->required();
    arming.action();
  };
  add_arming("arm", arm, "Let a hazardous command leave once, for a while");
  add_arming("disarm", disarm, "End an arming");

  verb = verbs.add("cancel", cancel, "Cancel time-tagged commands");
  verb.number("SEQ", options.seq, 1, "Only the one with this seq");
  verb.action();

  verb = verbs.add("verify", verify_command, "Wait for a command's end, and judge it");
  verb.number("SEQ", options.seq, 1, "The command's seq")->required();
  verb.text("--outcome", options.outcome, "WORD", "done, issued, refused, failed, timed_out or cancelled");
  verb.text("--stage", options.stage, "STAGE", "Where it fails or times out; alone, a stage that it reaches");
  verb.text("--code", options.code, "CODE", "The failure's, by name or number");
  verb.list("--stages", options.stages, "All that it reaches, in order");
  verb.flag("--observe-only", options.observe_only, "Log no verdict, and need no lease");
  verb.text("--name", options.name, "TEXT", "The verdict's name");
  verb.change();
}

inline void add_actions(Verbs& verbs) {
  Options& options = verbs.options;
  verbs.group("Acting on a run");
  Verb verb = verbs.add("mode", request_mode, "Set a root manager's goal");
  verb.text("COMPONENT", options.target, "", "A root manager, or a unit without a manager")->required();
  verb.text("MODE", options.name, "", "The mode")->required();
  verb.action();

  add_commanding(verbs);

  verb = verbs.add("rmap", rmap, "Read or write the memory of an RMAP unit");
  verb.text("ACCESS", options.name, "", "read ADDRESS LENGTH, write ADDRESS DATA, or modify ADDRESS DATA MASK")
      ->check(CLI::IsMember({"read", "write", "modify"}))
      ->required();
  verb.text("UNIT", options.target, "", "The unit")->required();
  verb.texts("OPERANDS", options.words, "", "Data and mask are in hexadecimal");
  verb.flag("--verify", options.verify, "The unit checks the data before it writes");
  verb.flag("--no-increment", options.no_increment, "Every byte is at the same address");
  verb.action();

  verb = verbs.add("set", set_inputs, "Set inputs");
  verb.texts("VALUES", options.words, "", "Each as NAME=VALUE; NAME= takes the value away")->required();
  verb.action();

  verb = verbs.add("inject", inject, "Inject a fault");
  verb.text("TARGET", options.target, "",
            "A component that declares faults, a sensor, a link, or a unit for its frames")
      ->required();
  verb.text("FAULT", options.name, "",
            "A declared fault; stuck, offset, drift, spike, noise or dropout; or drop, corrupt, duplicate, delay, "
            "reorder, truncate, babble, disconnect or eep")
      ->required();
  verb.text("--value", options.value, "VALUE",
            "The stuck reading, the size of the change (for drift, in each second), or a link fault's amount");
  verb.duration("--at", options.at, "Start at this bench time", true)
      ->excludes(verb.duration("--after", options.after, "Start after this delay", true));
  verb.duration("--for", options.duration, "How long it lasts; until it is cleared unless given");
  verb.duration("--every", options.period, "Between spikes");
  verb.probability("--probability", "A link fault hits each frame with this probability");
  verb.number("--count", options.count, 1, "A link fault ends after so many frames");
  verb.direction("The frames that a link fault hits; both unless given");
  verb.number("--apid", options.apid, 0, "Only the packets with this APID", adapters::idle_apid);
  verb.text("--match", options.match, "HEX", "Only the packets that start so; x is any digit");
  verb.action();

  verb = verbs.add("clear", clear, "Clear faults: all, or those that match");
  verb.text("TARGET", options.target, "", "Only those of this target");
  verb.text("FAULT", options.name, "", "Only this fault");
  verb.number("--seq", options.seq, 1, "Only the one with this seq");
  verb.action();

  verb = verbs.add("reset", reset, "Repair a unit or an FMS, or end a halt");
  verb.text("COMPONENT", options.target, "", "A unit, an FMS or a root manager; everything unless given");
  verb.action();
}

}  // namespace modebench::cli
