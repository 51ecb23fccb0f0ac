// krun --def DEF PROGRAM
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "krun/cli/commands.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/memory.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/cli/host/watchdog.hpp"
#include "krun/tools/fix/fixes.hpp"
#include "krun/tools/run/outcome.hpp"
#include "krun/tools/run/profile.hpp"
#include "krun/tools/run/report.hpp"
#include "krun/tools/search/search.hpp"

namespace krun {
namespace {

double now() { return cli_host().seconds(); }

// After the time limit, showing the configuration that was reached may take this much longer.
constexpr double kSecondsToPrint = 2;
constexpr size_t kWarningsAfterARun = 5;

bool is_about_options(const kcore::Diagnostic& remark) { return remark.path.empty(); }

class Run {
 public:
  explicit Run(const Options& options)
      : options_(options), console_(cli_host(), options.limits.output_mib, !options.report_file.empty()) {}

  int perform() {
    try {
      start_limits();
      load_and_run();
      print_result();
      flush_stdout();
    } catch (...) {
      stop_timer();
      record_failure(outcome_, cli_host(), options_.limits);
    }
    print_diagnostics(outcome_.diagnostics);
    if (language_) print_warnings();
    if (session_ && options_.machine.profile) write_stderr(profile_text(*session_));
    if (session_ && options_.statistics) print_statistics();
    if (!options_.report_file.empty()) write_report();
    return outcome_.exit_status;
  }

 private:
  ExitMessage exit_message(const kcore::Diagnostic& message) const {
    ExitMessage words{.message = diagnostic_text(message)};
    if (options_.report_file.empty()) return words;
    Outcome outcome{.steps = outcome_.steps};
    outcome.end(Status::Limit, kLimit, {message});
    words.file.emplace(options_.report_file == "-" ? "/dev/stdout" : options_.report_file);
    words.file_text = report_json(outcome, console_.output(), nullptr, options_);
    return words;
  }

  void limit_time(double seconds) const {
    if (options_.limits.seconds) start_timer(seconds, Clock::Wall, exit_message(time_limit_message(options_.limits)));
  }

  // Terms share their parts, so a text can take far longer to make than the run took.
  void limit_time_to_print() const {
    limit_time(std::max(options_.limits.seconds.value_or(0) - (now() - started_), kSecondsToPrint));
  }

  void start_limits() const {
    const Limits& limits = options_.limits;
    exit_when_memory_is_stuck(exit_message(memory_limit_message(limits)));
    limit_time(limits.seconds.value_or(0));
    limit_memory(limits.memory_mib);
  }

  void load_and_run() {
    language_ = load_language(cli_host(), options_);
    for (const kcore::Diagnostic& remark : language_->remarks) {
      if (is_about_options(remark)) print_diagnostic(remark);
    }
    print_options_ = language_->print_options(options_);
    session_ = std::make_unique<Session>(*language_, options_, console_);
    print_diagnostics(language_->parser.take_warnings());
    std::optional<ExpectedFile> expected;
    if (!options_.expect_file.empty()) {
      expected.emplace(*language_, kparse::read_source(cli_host(), options_.expect_file), options_.search);
      if (expected->needs_output()) console_.keep_output();
    }
    loaded_ = now();
    catch_interrupts();
    outcome_ = run_to_end(*session_, console_);
    finished_ = now();
    limit_time_to_print();
    if (outcome_.configuration && options_.search.pattern && outcome_.search_text.empty() &&
        outcome_.status != Status::Limit) {
      SearchOutcome matched = match_pattern(*session_, outcome_.configuration);
      outcome_.search_text = std::move(matched.text);
      outcome_.answers = std::move(matched.answers);
    }
    if (expected) apply_expectation(outcome_, *expected, *session_, console_.output());
  }

  void add_warnings_if_possible(kcore::Diagnostics& warnings) const {
    try {
      add_warnings(cli_host(), *language_->definition, language_->rules, warnings);
    } catch (const std::bad_alloc&) {
      // The run has left no memory for them, and its own message matters more.
    }
  }

  // A run that goes well is quiet. One that does not may have its reason among these.
  void print_warnings() const {
    const bool has_verdict =
        options_.search.mode == SearchOptions::Mode::Temporal && outcome_.status == Status::Mismatch;
    if (outcome_.status == Status::Done || outcome_.status == Status::Depth || has_verdict ||
        outcome_.exit_status == kInterrupted)
      return;
    kcore::Diagnostics warnings = language_->remarks;
    if (outcome_.stuck || outcome_.status == Status::Limit) add_warnings_if_possible(warnings);
    std::erase_if(warnings, [](const kcore::Diagnostic& one) {
      return one.severity != kcore::Severity::Warning || is_about_options(one);
    });
    for (size_t index = 0; index < std::min(warnings.size(), kWarningsAfterARun); ++index)
      print_diagnostic(warnings[index]);
    if (warnings.size() <= kWarningsAfterARun) return;
    print_diagnostic({kcore::Severity::Note,
                      {},
                      fmt::format("`krun check` shows {} more warnings", warnings.size() - kWarningsAfterARun)});
  }

  void print_result() {
    if (!options_.output) return stop_timer();
    std::string text = outcome_.is_symbolic ? outcome_.search_text : std::move(outcome_.search_text);
    if (text.empty() && outcome_.configuration) {
      // What cannot be printed is left out of the report too.
      kcore::Term configuration = std::exchange(outcome_.configuration, {});
      text = language_->printer.print(configuration, print_options_);
      text += '\n';
      console_.charge(text.size());
      outcome_.configuration = std::move(configuration);
    } else {
      console_.charge(text.size());
    }
    stop_timer();
    if (!text.empty()) write_file(options_.output_file, text);
  }

  void write_report() {
    std::string text;
    try {
      limit_time_to_print();
      text = report_json(outcome_, console_.output(), language_.get(), options_);
    } catch (...) {
      Outcome failure{.steps = outcome_.steps};
      record_failure(failure, cli_host(), options_.limits);
      print_diagnostics(failure.diagnostics);
      outcome_.exit_status = failure.exit_status;
      text = report_json(failure, "", nullptr, options_);
    }
    stop_timer();
    write_file(options_.report_file, text);
  }

  void print_statistics() const {
    const auto compiled = static_cast<double>(session_->machine.compiled_steps());
    write_stderr(fmt::format("[{} steps]\n", outcome_.steps));
    write_stderr(fmt::format("[{:.1f}% of them in compiled code]\n",
                             100 * compiled / static_cast<double>(std::max<uint64_t>(outcome_.steps, 1))));
    write_stderr(fmt::format("[loading {:.1f} ms, running {:.1f} ms, at most {:.1f} MiB]\n",
                             1000 * (loaded_ - started_), 1000 * (finished_ - loaded_),
                             static_cast<double>(peak_memory()) / (1 << 20)));
  }

  const Options& options_;
  HostConsole console_;
  std::unique_ptr<Language> language_;
  std::unique_ptr<Session> session_;
  kparse::PrintOptions print_options_;
  Outcome outcome_;
  double started_ = now();
  double loaded_ = started_;
  double finished_ = started_;
};

}  // namespace

int run_command(const Options& options) {
#ifdef KRUN_SANITIZE
  return Run(options).perform();  // so that a wrong count of references shows as a leak
#else
  // The process is about to end, and freeing a large configuration would only delay that.
  return (new Run(options))->perform();
#endif
}

}  // namespace krun
