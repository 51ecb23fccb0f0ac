#include "krun/cli/grade/sandbox.hpp"

#include <algorithm>
#include <filesystem>

#include "krun/cli/grade/result_message.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/memory.hpp"
#include "krun/cli/host/process.hpp"
#include "krun/cli/host/watchdog.hpp"
#include "krun/tools/grade/intake/main_file.hpp"
#include "krun/tools/run/profile.hpp"

namespace krun {
namespace {

// Time is the processor's, so that marks do not depend on what else the machine is doing. The alarm is only for a
// process that waits for ever.
void start_limits(const Limits& limits, const char* kind, int pipe) {
  const auto exit_message = [&](const kcore::Diagnostic& message, double seconds) {
    CaseResult result = failure(Verdict::Limit, {message});
    result.seconds = seconds;
    return ExitMessage{encode(to_message(kind, result)), pipe};
  };
  const double seconds = limits.seconds.value_or(0);
  exit_when_memory_is_stuck(exit_message(memory_limit_message(limits), 0));
  start_timer(seconds, Clock::Processor, exit_message(time_limit_message(limits), seconds));
  end_process_after(100 * seconds + 60);
}

// Translating a large result takes more than making it did, and that must not cost marks.
void start_limits_of_comparing(Limits limits, int pipe) {
  constexpr double kTimesTheRun = 5;
  limits.seconds = kTimesTheRun * limits.seconds.value_or(0);
  limits.memory_mib = kTimesTheRun * limits.memory_mib.value_or(0);
  start_limits(limits, kNextCase, pipe);
  limit_memory(limits.memory_mib);
}

class Grader {
 public:
  Grader(const Grading& grading, int pipe) : grading_(grading), suite_(grading.suite), pipe_(pipe) {}

  // `load` is one of the methods below.
  template <class Load>
  void run(const Load& load) {
    isolate_process();
    try {
      start_limits(suite_.limits, kNotLoaded, pipe_);
      limit_memory(suite_.limits.memory_mib);
      load();
      stop_timer();
      if (timed_out()) throw kcore::Interrupted();
      limit_memory(std::nullopt);
      run_all_cases();
    } catch (...) {
      stop_timer();
      send(pipe_, to_message(has_file_ ? kNotLoaded : kNoFile, current_failure(cli_host(), suite_.limits)));
    }
  }

  void load_reference() { load_language(reference_options(suite_), Author::Teacher); }

  void load_mutant(const Mutant& mutant) {
    Options options = reference_options(suite_);
    options.load.revise = [&mutant](const Source& file) { return mutated(mutant, file); };
    stops_at_first_loss_ = true;
    load_language(options, Author::Student);
  }

  void load_submission(const Submission& submission, const Surroundings& surroundings) {
    Work& work = work_.emplace(cli_host(), submission, surroundings);
    if (suite_.grades_programs()) {
      candidate_.program = choose_program(work);
      send_choices(candidate_.program->path());
      return load_reference();
    }
    const Options options = choose_definition(cli_host(), work, suite_.load, usual_names());
    try {
      load_language(options, Author::Student);
    } catch (const kcore::Error&) {
      send_choices(options.definition);
      throw;
    }
    send_choices(options.definition);
  }

 private:
  UsualNames usual_names() const {
    UsualNames usual{std::filesystem::path(suite_.definition).filename(), suite_.load.main_module};
    if (grading_.reference == nullptr) return usual;
    const kcore::Definition& definition = *grading_.reference->language.definition;
    usual.main_module = definition.modules[definition.main_module].name;
    return usual;
  }

  void send_choices(const std::string& file) {
    Message message = {kChoices, printable_name(file)};
    for (const std::string& note : work_->notes) message.push_back(printable_name(note));
    send(pipe_, message);
  }

  void load_language(const Options& options, Author author) {
    has_file_ = true;
    const size_t before = memory_in_use();
    candidate_.language = std::make_unique<Language>(cli_host(), options);
    candidate_.author = author;
    candidate_.options = options;
    loaded_mib_ = static_cast<double>(memory_in_use() - std::min(before, memory_in_use())) / (1 << 20);
  }

  bool ends_grading(const Case& item, const CaseResult& result) const {
    return stops_at_first_loss_ && result.verdict != Verdict::Passed && item.points > 0;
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
      ending.messages.resize(std::min(ending.messages.size(), suite_.cases.size() - next));
      for (const Message& message : ending.messages) {
        send(pipe_, message);
        const CaseResult result = to_result(message);
        if (ends_grading(suite_.cases[next++], result)) return;
        fired.resize(std::max(fired.size(), result.fired.size()), '0');
        for (size_t rule = 0; rule < result.fired.size(); ++rule)
          fired[rule] = std::max(fired[rule], result.fired[rule]);
      }
    }
    if (grading_.options.coverage) send(pipe_, coverage(fired));
  }

  void run_cases_from(size_t first, int pipe) {
    close_pipe(pipe_);
    // Hooks already refuse files and commands. This holds even if one of them is at fault. A proof must first load
    // its claims and start the solver, so it has a process to itself.
    if (!suite_.cases[first].claims) forbid_files_and_processes();
    for (size_t index = first; index < suite_.cases.size(); ++index) {
      const Case& item = suite_.cases[index];
      if (index > first && (item.claims || suite_.cases[first].claims)) return;
      start_limits(item.limits, kNextCase, pipe);
      limit_memory(std::max(item.limits.memory_mib.value_or(0) - loaded_mib_, 0.0));
      const size_t before = memory_in_use();
      const CaseResult result =
          item.claims ? judge_claims(candidate_, item, forbid_files_and_processes)
                      : judge(grading_, candidate_, item, [&] { start_limits_of_comparing(item.limits, pipe); });
      stop_timer();
      limit_memory(std::nullopt);
      send(pipe, to_message(kNextCase, result));
      if (ends_grading(item, result)) return;
      // Memory that one case left behind must not be free for the next.
      if (result.verdict == Verdict::Limit || memory_in_use() > before + kMaxLeftOver) return;
    }
  }

  // Only the rules that the author wrote count.
  Message coverage(const std::string& fired) const {
    const std::vector<RuleUse> uses = rule_uses(candidate_.language->rules, nullptr);
    Message message = {kCoverage, ""};
    size_t count = 0;
    for (size_t index = 0; index < uses.size(); ++index) {
      const kcore::Origin& origin = uses[index].origin;
      if (origin.kind != kcore::Origin::Kind::Written || origin.rule == kcore::RuleId::None) continue;
      const kcore::Definition& definition = *candidate_.language->definition;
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

  const Grading& grading_;
  const Suite& suite_;
  int pipe_;
  std::optional<Work> work_;
  Candidate candidate_;
  bool has_file_ = false;
  bool stops_at_first_loss_ = false;
  double loaded_mib_ = 0;
};

}  // namespace

void grade_submission(const Grading& grading, const Submission& submission, const Surroundings& surroundings,
                      int pipe) {
  Grader grader(grading, pipe);
  grader.run([&] { grader.load_submission(submission, surroundings); });
}

void grade_reference(const Grading& grading, int pipe) {
  Grader grader(grading, pipe);
  grader.run([&] { grader.load_reference(); });
}

void grade_mutant(const Grading& grading, const Mutant& mutant, int pipe) {
  Grader grader(grading, pipe);
  grader.run([&] { grader.load_mutant(mutant); });
}

}  // namespace krun
