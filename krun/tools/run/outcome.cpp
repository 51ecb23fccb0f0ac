#include "krun/tools/run/outcome.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <new>
#include <stdexcept>

#include "kcore/builtins/symbolic_run.hpp"
#include "kcore/model/cells.hpp"
#include "krun/tools/debug/debugger.hpp"
#include "krun/tools/explain/computations.hpp"
#include "krun/tools/explain/explain.hpp"
#include "krun/tools/run/verify.hpp"
#include "krun/tools/search/search.hpp"
#include "krun/tools/symbolic/symbolic_run.hpp"
#include "krun/tools/temporal/check_formula.hpp"
#include "krun/tools/trace/trace.hpp"

namespace krun {
namespace {

using kcore::Diagnostic;
using kcore::Severity;
using kcore::Stop;
using kcore::Term;

void record_interrupt(Outcome& outcome, Host& host, const Limits& limits) {
  if (host.timed_out()) return outcome.end(Status::Limit, kLimit, {time_limit_message(limits)});
  const char* where = outcome.configuration ? "" : ", with no one configuration to show";
  outcome.end(Status::Limit, kInterrupted,
              {Diagnostic(Severity::Note, {}, fmt::format("interrupted after {} steps{}", outcome.steps, where))});
}

void record_step_limit(Outcome& outcome, const Limits& limits) {
  const std::string message = fmt::format("the limit of {} steps was reached", limits.steps.value_or(0));
  outcome.end(Status::Limit, kLimit, {Diagnostic(Severity::Error, kcore::MessageCode::Limit, {}, message)});
}

void take_exit_status(Outcome& outcome, const kcore::Definition& definition) {
  for (const kcore::CellDeclaration& declaration : definition.configuration.cells) {
    if (!declaration.is_leaf() || !declaration.attributes.has("exit")) continue;
    for (const Term& cell : find_cells(definition, outcome.configuration, declaration.name)) {
      if (cell[0].is_small()) outcome.exit_status = static_cast<int>(cell[0].small_value() & 0xFF);
    }
  }
}

void check_for_stuck(Outcome& outcome, Session& session) {
  const kcore::Definition& definition = *session.language.definition;
  std::vector<Term> computations;
  bool is_error = session.options.fail_stuck;
  for (const Term& cell : stuck_cells(session, outcome.configuration)) {
    computations.push_back(cell[0]);
    is_error |= declaration_of(definition, cell)->attributes.value("stuck") == "error";
  }
  if (computations.empty()) return;
  outcome.stuck = true;
  outcome.end(Status::Stuck, is_error ? kStuck : outcome.exit_status,
              {explain_stuck(session, computations, is_error ? Severity::Error : Severity::Warning)});
}

Stop drive(Session& session, uint64_t max_steps, uint64_t& steps) {
  const TraceOptions& tracing = session.options.steps;
  if (session.options.search.seed) return run_seeded(session, max_steps, steps);
  const bool traced = tracing.trace || !tracing.html_file.empty();
  const Stop stop = tracing.debug      ? run_debugger(session, max_steps)
                    : traced           ? run_traced(session, max_steps)
                    : tracing.verified ? run_verified(session, max_steps)
                                       : session.machine.run(max_steps);
  steps = session.machine.steps();
  return stop;
}

void run(Outcome& outcome, Session& session, RunConsole& console) {
  const Options& options = session.options;
  const uint64_t depth = options.depth.value_or(UINT64_MAX);
  const uint64_t limit = options.limits.steps.value_or(UINT64_MAX);
  Stop stop = drive(session, std::min(depth, limit), outcome.steps);
  outcome.configuration = session.machine.configuration();
  // A run that was waiting for input takes the signal for the end of it.
  if (stop == Stop::Interrupted || session.host.is_interrupted()) {
    record_interrupt(outcome, session.host, options.limits);
    return explain_endless_run(session, outcome.diagnostics.back());
  }
  if (stop == Stop::StepLimit && outcome.steps == limit && limit < depth) {
    // A run of exactly as many steps as are allowed is within the limit.
    console.mute();
    if (session.machine.run(1) == Stop::StepLimit) {
      record_step_limit(outcome, options.limits);
      return explain_endless_run(session, outcome.diagnostics.back());
    }
    stop = Stop::Finished;
  }
  if (stop == Stop::StepLimit) return outcome.end(Status::Depth, kSuccess, {});
  if (const auto fault = session.machine.undefined_call_in(outcome.configuration)) {
    outcome.stuck = true;
    return outcome.end(Status::Stuck, kStuck, {explain_undefined_call(session, *fault)});
  }
  take_exit_status(outcome, *session.language.definition);
  check_for_stuck(outcome, session);
}

void search(Outcome& outcome, Session& session) {
  SearchOutcome found = run_search(session);
  outcome.steps = found.steps;
  outcome.solutions = std::move(found.configurations);
  outcome.answers = std::move(found.answers);
  outcome.search_text = std::move(found.text);
  if (found.stop == Stop::Interrupted) record_interrupt(outcome, session.host, session.options.limits);
  if (found.stop == Stop::StepLimit) record_step_limit(outcome, session.options.limits);
}

void record_verdict(Outcome& outcome, kcore::ModelCheck::Verdict verdict, const Options& options) {
  using Verdict = kcore::ModelCheck::Verdict;
  if (verdict == Verdict::Fails) outcome.end(Status::Mismatch, kMismatch, {});
  if (verdict == Verdict::OutOfSteps) record_step_limit(outcome, options.limits);
  if (verdict != Verdict::DepthReached) return;
  const std::string message = fmt::format("some runs go on beyond the depth of {} steps", options.depth.value_or(0));
  outcome.end(Status::Limit, kLimit, {Diagnostic(Severity::Error, kcore::MessageCode::Limit, {}, message)});
}

void check_temporal_formula(Outcome& outcome, Session& session) {
  FormulaOutcome found;
  try {
    check_formula(session, found);
    if (found.verdict) record_verdict(outcome, *found.verdict, session.options);
  } catch (const kcore::UndefinedCall&) {
    throw;
  } catch (...) {
    outcome.steps = found.steps;
    record_failure(outcome, session.host, session.options.limits);
  }
  outcome.steps = found.steps;
  outcome.search_text = std::move(found.text);
  if (outcome.status == Status::Limit) {
    const bool fails = found.verdict == kcore::ModelCheck::Verdict::Fails;
    outcome.diagnostics.back().note(
        {}, fails ? "the formula fails, but its counterexample could not be shown"
                  : fmt::format("there is no verdict: the search had found {} states, and no counterexample yet",
                                found.states));
  }
  outcome.end(outcome.status, outcome.exit_status, std::move(found.remarks));
  if (session.options.statistics) session.host.write_message(fmt::format("[{} states]\n", found.states));
}

void go_on_symbolically(Outcome& outcome, Session& session) {
  const Stop stop = run_symbolically(session, outcome);
  if (stop == Stop::Interrupted) record_interrupt(outcome, session.host, session.options.limits);
  if (stop == Stop::StepLimit) record_step_limit(outcome, session.options.limits);
}

void run_or_search(Outcome& outcome, Session& session, RunConsole& console) {
  try {
    session.start();
    if (session.options.search.mode == SearchOptions::Mode::None) return run(outcome, session, console);
    if (session.options.search.mode == SearchOptions::Mode::Temporal) return check_temporal_formula(outcome, session);
    search(outcome, session);
  } catch (const kcore::UndefinedCall& fault) {
    outcome.steps = std::max(outcome.steps, session.machine.steps());
    outcome.configuration = {};
    outcome.stuck = true;
    outcome.end(Status::Stuck, kStuck, {explain_undefined_call(session, fault)});
  } catch (const kcore::NeedsSymbolicRun&) {
    if (!can_run_symbolically(session.options)) throw;
    go_on_symbolically(outcome, session);
  }
}

}  // namespace

const char* name_of(Status status) {
  static constexpr std::array kNames = {"done", "stuck", "depth", "mismatch", "limit", "error"};
  return kNames[static_cast<size_t>(status)];
}

void Outcome::end(Status new_status, int new_exit_status, kcore::Diagnostics messages) {
  status = new_status;
  exit_status = new_exit_status;
  for (Diagnostic& message : messages) diagnostics.push_back(std::move(message));
}

Outcome run_to_end(Session& session, RunConsole& console) {
  Outcome outcome;
  try {
    run_or_search(outcome, session, console);
  } catch (...) {
    outcome.steps = std::max(outcome.steps, session.machine.steps());
    record_failure(outcome, session.host, session.options.limits);
    if (outcome.status == Status::Limit && !outcome.diagnostics.empty())
      explain_broken_off_run(session, outcome.steps, outcome.diagnostics.back());
  }
  return outcome;
}

void record_failure(Outcome& outcome, Host& host, const Limits& limits) {
  try {
    throw;
  } catch (const kcore::Error& error) {
    // The timer's signal also makes a wait for a file fail.
    if (host.timed_out()) return record_interrupt(outcome, host, limits);
    const bool is_limit = error.kind() == kcore::Error::Kind::Limit;
    outcome.end(is_limit ? Status::Limit : Status::Error, is_limit ? kLimit : kBadInput, error.diagnostics());
  } catch (const kcore::Interrupted& interrupted) {
    record_interrupt(outcome, host, limits);
    if (interrupted.caller)
      outcome.diagnostics.back().note(interrupted.caller, "a function that this rule calls was at work");
  } catch (const std::bad_alloc&) {
    outcome.end(Status::Limit, kLimit, {memory_limit_message(host.memory_limit_was_reached() ? limits : Limits{})});
  } catch (const std::length_error&) {
    outcome.end(Status::Limit, kLimit, {memory_limit_message({})});
  }
}

void apply_expectation(Outcome& outcome, const ExpectedFile& expected, const Session& session,
                       std::string_view output) {
  if (outcome.is_symbolic && outcome.status != Status::Limit && outcome.status != Status::Error) {
    if (expected.is_text(outcome.search_text)) return void(outcome.exit_status = kSuccess);
    return outcome.end(Status::Mismatch, kMismatch,
                       {{Severity::Error,
                         kcore::MessageCode::Mismatch,
                         {},
                         "the result is symbolic, and its text is not that of the expectation"}});
  }
  const bool searched = session.options.search.mode != SearchOptions::Mode::None && outcome.status == Status::Done;
  if ((!searched && !outcome.configuration) || outcome.status == Status::Limit || outcome.status == Status::Error)
    return;
  kcore::Diagnostics differences;
  if (!expected.is_text(outcome.search_text)) {
    differences = expected.lists_solutions()
                      ? expected.search_differences(searched ? outcome.solutions : std::vector{outcome.configuration},
                                                    outcome.answers, output)
                      : expected.differences(outcome.configuration, output,
                                             session.language.print_options(session.options).hidden);
  }
  classify(differences, kcore::MessageCode::Mismatch);
  if (!differences.empty()) return outcome.end(Status::Mismatch, kMismatch, std::move(differences));
  outcome.exit_status = kSuccess;
  for (Diagnostic& message : outcome.diagnostics) message.severity = std::max(message.severity, Severity::Warning);
}

}  // namespace krun
