#include "krun/cli/sandbox.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/memory.hpp"
#include "krun/cli/host/process.hpp"
#include "krun/cli/host/watchdog.hpp"
#include "krun/tools/grade/judge.hpp"
#include "krun/tools/grade/submission.hpp"
#include "krun/tools/run/profile.hpp"

namespace krun {
namespace {

namespace fs = std::filesystem;

// The first field of a message.
constexpr const char* kNextCase = "case";
constexpr const char* kAllCases = "all";
constexpr const char* kCoverage = "coverage";

Message to_message(const char* kind, const CaseResult& result) {
  return {kind,
          std::string(1, static_cast<char>(result.verdict)),
          result.message,
          result.details,
          result.configuration.wanted,
          result.configuration.actual,
          result.output.wanted,
          result.output.actual,
          result.fired};
}

CaseResult to_result(const Message& fields) {
  return {static_cast<Verdict>(fields[1][0]),
          fields[2],
          fields[3],
          {fields[4], fields[5]},
          {fields[6], fields[7]},
          fields[8]};
}

CaseResult sudden_end(const Ending& ending) {
  const bool waited = ending.waited_too_long();
  const std::string how = ending.signal != 0 ? ending.signal_name() : fmt::format("status {}", ending.exit_status);
  const std::string message = waited ? "the time limit was reached while waiting" : "the process ended early: " + how;
  return failure(waited || ending.was_killed() ? Verdict::Limit : Verdict::Error,
                 {{kcore::Severity::Error, {}, message}});
}

// Time is the processor's, so that marks do not depend on what else the machine is doing. The alarm is only for a
// process that waits for ever.
void start_limits(const Limits& limits, const char* kind, int pipe) {
  const auto exit_message = [&](const kcore::Diagnostic& message) {
    return ExitMessage{encode(to_message(kind, failure(Verdict::Limit, {message}))), pipe};
  };
  const double seconds = limits.seconds.value_or(0);
  exit_when_memory_is_stuck(exit_message(memory_limit_message(limits)));
  start_timer(seconds, Clock::Processor, exit_message(time_limit_message(limits)));
  end_process_after(100 * seconds + 60);
}

class Grader {
 public:
  Grader(const Suite& suite, const GradeOptions& grade, int pipe) : suite_(suite), grade_(grade), pipe_(pipe) {}

  void load(const std::string& submission) {
    Options options{.definition = suite_.definition, .load = suite_.load};
    const bool is_definition = !submission.empty() && !suite_.grades_programs();
    if (is_definition) {
      options.definition = submitted_file(cli_host(), suite_, submission);
      options.load.confine_to = fs::path(options.definition).parent_path();
    } else if (!submission.empty()) {
      program_ = kparse::read_source(cli_host(), submitted_file(cli_host(), suite_, submission));
    }
    // A file here that has the name of the shipped language must not be taken for it.
    if (!is_definition && suite_.definition_is_shipped && !suite_.folder.empty()) enter_folder(suite_.folder);
    const size_t before = memory_in_use();
    language_ = std::make_unique<Language>(cli_host(), options);
    loaded_mib_ = static_cast<double>(memory_in_use() - std::min(before, memory_in_use())) / (1 << 20);
  }

  void run_all_cases() {
    std::string fired;
    for (size_t next = 0; next < suite_.cases.size();) {
      Ending ending = Child([&](int pipe) {
                        run_cases_from(next, pipe);
                        return kSuccess;
                      }).finish();
      const bool said_why = ending.signal == 0 && (ending.exit_status == 0 || ending.exit_status == kLimit);
      if (!said_why || ending.messages.empty()) ending.messages.push_back(to_message(kNextCase, sudden_end(ending)));
      for (const Message& message : ending.messages) {
        const std::string& now = message.back();
        fired.resize(std::max(fired.size(), now.size()), '0');
        for (size_t rule = 0; rule < now.size(); ++rule) fired[rule] = std::max(fired[rule], now[rule]);
        if (next++ < suite_.cases.size()) send(pipe_, message);
      }
    }
    if (grade_.coverage) send(pipe_, coverage(fired));
  }

 private:
  void run_cases_from(size_t first, int pipe) {
    close_pipe(pipe_);
    // Hooks already refuse files and commands. This holds even if one of them is at fault.
    forbid_files_and_processes();
    for (size_t index = first; index < suite_.cases.size(); ++index) {
      const Case& item = suite_.cases[index];
      start_limits(item.limits, kNextCase, pipe);
      limit_memory(std::max(item.limits.memory_mib.value_or(0) - loaded_mib_, 0.0));
      const size_t before = memory_in_use();
      const CaseResult result = judge(*language_, suite_, item, program_, grade_);
      stop_timer();
      limit_memory(std::nullopt);
      send(pipe, to_message(kNextCase, result));
      // Memory that one case left behind must not be free for the next.
      if (result.verdict == Verdict::Limit || memory_in_use() > before + kMaxLeftOver) return;
    }
  }

  // The number of rules that the author wrote, then those that never fired.
  Message coverage(const std::string& fired) const {
    const std::vector<RuleUse> uses = rule_uses(language_->rules, nullptr);
    Message message = {kCoverage, ""};
    size_t count = 0;
    for (size_t index = 0; index < uses.size(); ++index) {
      const kcore::Origin& origin = uses[index].origin;
      if (origin.kind != kcore::Origin::Kind::Written || origin.rule == kcore::RuleId::None) continue;
      const kcore::Definition& definition = *language_->definition;
      if (uses[index].is_macro || definition.modules[definition.rules[origin.rule].module].in_prelude) continue;
      ++count;
      if (index >= fired.size() || fired[index] == '0') {
        message.push_back(printable_name(origin.span.place() + ": " + describe(origin)));
      }
    }
    message[1] = std::to_string(count);
    return message;
  }

  static constexpr size_t kMaxLeftOver = size_t{4} << 20;

  const Suite& suite_;
  const GradeOptions& grade_;
  int pipe_;
  Source program_;
  std::unique_ptr<Language> language_;
  double loaded_mib_ = 0;
};

}  // namespace

void grade_submission(const Suite& suite, const std::string& submission, const GradeOptions& grade, int pipe) {
  isolate_process();
  Grader grader(suite, grade, pipe);
  try {
    start_limits(suite.limits, kAllCases, pipe);
    limit_memory(suite.limits.memory_mib);
    grader.load(submission);
    stop_timer();
    if (timed_out()) throw kcore::Interrupted();
    limit_memory(std::nullopt);
    grader.run_all_cases();
  } catch (...) {
    stop_timer();
    send(pipe, to_message(kAllCases, current_failure(cli_host(), suite.limits)));
  }
}

SubmissionResult submission_result(const Suite& suite, const Ending& ending) {
  SubmissionResult result;
  for (const Message& message : ending.messages) {
    if (message[0] == kNextCase) result.cases.push_back(to_result(message));
    if (message[0] == kAllCases) result.cases.resize(suite.cases.size(), to_result(message));
    if (message[0] != kCoverage) continue;
    result.rule_count = std::stoul(message[1]);
    result.unfired_rules.assign(message.begin() + 2, message.end());
  }
  if (result.cases.size() != suite.cases.size()) result.cases.resize(suite.cases.size(), sudden_end(ending));
  return result;
}

}  // namespace krun
