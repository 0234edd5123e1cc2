#pragma once

#include "client/cli/options.hpp"

/// One function a verb. Results go to stdout and progress to stderr; a failure is thrown as Error.
namespace modebench::cli {

// hosting.cpp
Exit validate(const Options& options);
Exit run(const Options& options);
Exit serve(const Options& options);
Exit emulate(const Options& options);

// starter.cpp
Exit init(const Options& options);

// reading.cpp
Exit list_runs(const Options& options);
Exit list_records(const Options& options);
Exit why(const Options& options);
Exit query(const Options& options);
Exit export_log(const Options& options);

// packet_export.cpp
Exit export_packets(const Options& options);

// operating.cpp
Exit start(const Options& options);
Exit pause(const Options& options);
Exit resume(const Options& options);
Exit step(const Options& options);
Exit stop(const Options& options);
Exit request_mode(const Options& options);
Exit set_inputs(const Options& options);
Exit inject(const Options& options);
Exit clear(const Options& options);
Exit reset(const Options& options);
Exit note(const Options& options);
Exit take_lease(const Options& options);
Exit renew_lease(const Options& options);
Exit release_lease(const Options& options);
/// `kind` is expect, always, never or wait.
Exit wait(const Options& options, const std::string& kind);

// commanding.cpp
Exit send(const Options& options);
Exit rmap(const Options& options);
Exit arm(const Options& options);
Exit disarm(const Options& options);
Exit cancel(const Options& options);
Exit verify_command(const Options& options);

// campaigns/testing.cpp
Exit test(const Options& options);

// campaigns/steering.cpp
Exit submit_campaigns(const Options& options);
Exit list_campaigns(const Options& options);
Exit follow_campaign(const Options& options);
Exit pause_campaign(const Options& options);
Exit step_campaign(const Options& options);
Exit resume_campaign(const Options& options);
Exit abort_campaign(const Options& options);
Exit answer_prompt(const Options& options);

// observing.cpp
Exit list_benches(const Options& options);
Exit describe(const Options& options);
Exit state(const Options& options);
Exit watch(const Options& options);
Exit stream(const Options& options);

/// Parses the arguments, runs the verb and reports what it throws.
Exit run_command_line(int count, char** arguments);

}  // namespace modebench::cli
