#pragma once

// Only command_line.cpp includes the headers of this folder, since CLI11 is slow to compile.

#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "client/cli/options.hpp"
#include "support/error.hpp"

namespace modebench::cli {

[[noreturn]] inline void reject_flag(const std::string& flag, const std::string& text, const std::string& expected) {
  throw Error(Failure::invalid, "USAGE", fmt::format("{}: '{}' is not {}", flag, text, expected));
}

/// One verb's flags. Numbers go through our own parsers, since CLI11's wrap around and read 010 as eight.
class Verb {
 public:
  Verb(CLI::App& app, Options& options) : app_(&app), options_(&options) {}

  [[nodiscard]] Verb group(const char* heading) const { return {*app_->group(heading), *options_}; }

  CLI::Option* parsed(const std::string& name, const char* type, const char* help,
                      const std::function<void(const std::string&)>& take) const {
    return app_->add_option_function<std::string>(name, take, help)->type_name(type);
  }
  template <typename Target>
  CLI::Option* text(const std::string& name, Target& target, const char* type, const char* help) const {
    return parsed(name, type, help, [&target](const std::string& word) { target = word; });
  }
  CLI::Option* texts(const std::string& name, std::vector<std::string>& target, const char* type,
                     const char* help) const {
    return app_->add_option(name, target, help)->type_name(type)->allow_extra_args(!name.starts_with('-'));
  }
  CLI::Option* list(const std::string& name, std::vector<std::string>& target, const char* help) const {
    return texts(name, target, "A,B", help)->delimiter(',');
  }
  CLI::Option* flag(const std::string& name, bool& target, const char* help) const {
    return app_->add_flag(name, target, help);
  }

  template <typename Target>
  CLI::Option* number(const std::string& name, Target& target, Wide low, const char* help,
                      std::optional<Wide> high = std::nullopt) const {
    using Number = std::conditional_t<std::is_integral_v<Target>, Target, std::int64_t>;
    return parsed(name, "N", help, [name, &target, low, high](const std::string& word) {
      const auto value = parse_integer(word);
      if (!value || *value < low || *value > high.value_or(std::numeric_limits<Number>::max()))
        reject_flag(name, word,
                    "a whole number from " + format_integer(low) + (high ? " to " + format_integer(*high) : ""));
      target = static_cast<Number>(*value);
    });
  }
  CLI::Option* duration(const std::string& name, std::optional<Duration>& target, const char* help,
                        bool may_be_zero = false) const {
    return parsed(name, "TIME", help, [name, &target, may_be_zero](const std::string& word) {
      target = parse_duration(word);
      if (!target || target->count() < (may_be_zero ? 0 : 1))
        reject_flag(name, word, "a positive duration such as 200ms or 7s");
    });
  }

  // Flags that several verbs share.
  void json() const { flag("--json", options_->json, "Print JSON"); }
  void seed() const { number("--seed", options_->seed, 0, "Seeds every choice; 0 unless given"); }
  void run() const { number("--run", options_->run, 1, "The run; the latest unless given"); }
  CLI::Option* signals(const char* help) const { return list("--signals", options_->signals, help); }
  void log_to() const { text("--db", options_->log, "FILE", "The log: created, or added to")->required(); }

  void format(const std::vector<std::string>& formats, const char* help) const {
    text("--format", options_->format, "", help)->check(CLI::IsMember(formats));
  }
  CLI::Option* direction(const char* help) const {
    return text("--direction", options_->direction, "", help)->check(CLI::IsMember({"in", "out", "both"}));
  }
  void probability(const std::string& name, const char* help) const {
    parsed(name, "P", help, [name, options = options_](const std::string& word) {
      options->fault_probability = parse_real(word).value_or(-1);
      if (!(options->fault_probability >= 0 && options->fault_probability <= 1))
        reject_flag(name, word, "a probability from 0 to 1");
    });
  }

  void bench_files(bool several, bool needs_wiring = false) const {
    Options& options = *options_;
    if (several) {
      texts("BENCH", options.bench_files, "", "Bench files")->required();
    } else {
      parsed("BENCH", "", "The bench file", [&options](const std::string& path) {
        options.bench_files = {path};
      })->required();
    }
    texts("--wiring", options.wiring_files, "FILE",
          needs_wiring ? "Where the units are" : "Where the units are; without it, all are emulated inside")
        ->required(needs_wiring);
    texts("--set", options.constants, "NAME=VALUE", "Overrides a constant");
    duration("--cycle", options.cycle, "Overrides the file's cycle");
  }

  void log_from(const char* operands, const char* help) const {
    texts(operands, options_->words, "", help);
    text("--server", options_->server, "HOST:PORT", "Read this server's log, in place of a file");
  }

  void filter() const {
    run();
    list("--kind", options_->kinds,
         "transition, error, fault (these three unless given), command, outcome, stage, verdict, packet, samples");
    list("--component", options_->components, "Only those of these components, links or fault targets");
    signals("Also the samples of these signals; a * at the end matches the rest");
    number("--after-seq", options_->seq, 0, "Only those after this record");
    duration("--since", options_->since, "Only from this bench time", true);
    duration("--until", options_->until, "Only up to this bench time", true);
  }

  void server(bool one_bench = true) const {
    text("--server", options_->server, "HOST:PORT", "MODEBENCH_SERVER or 127.0.0.1:7350 unless given");
    if (one_bench) text("--bench", options_->bench, "NAME", "Needed if the server has several");
    json();
  }
  void lease() const {
    text("--lease", options_->lease, "TOKEN", "Needed while a lease is held; MODEBENCH_LEASE unless given");
  }
  void change() const {
    server();
    text("--request-id", options_->request_id, "ID", "With the same id, a repeat does not act again");
    lease();
  }
  void action() const {
    change();
    flag("--no-wait", options_->no_wait, "Return once it is logged, without its outcome");
  }

 private:
  CLI::App* app_;
  Options* options_;
};

/// The verbs of the program, and the one that was chosen.
class Verbs {
 public:
  using Action = std::function<Exit(const Options&)>;

  explicit Verbs(CLI::App& app) : app_(&app) {}

  /// The heading in the help for the verbs that follow.
  void group(const char* heading) { group_ = heading; }
  Verb add(const char* name, const Action& action, const char* help) {
    names.emplace_back(name);
    return add(*app_, name, action, help).group(group_);
  }
  /// A verb that only has verbs of its own.
  CLI::App& family(const char* name, const char* help) {
    names.emplace_back(name);
    return *app_->add_subcommand(name, help)->group(group_)->require_subcommand(1);
  }
  Verb add(CLI::App& parent, const char* name, const Action& action, const char* help) {
    return {*parent.add_subcommand(name, help)->callback([this, action] { chosen = action; }), options};
  }
  /// Options that only some verbs have. They live as long as this does.
  template <typename Own>
  Own& own() {
    const auto made = std::make_shared<Own>();
    owned_.push_back(made);
    return *made;
  }

  Options options;
  Action chosen;
  std::vector<std::string> names;

 private:
  CLI::App* app_;
  const char* group_ = "";
  std::vector<std::shared_ptr<void>> owned_;
};

}  // namespace modebench::cli
