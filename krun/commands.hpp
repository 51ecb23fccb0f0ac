// Where main() and a run hand over to the other parts. A function that gives an int gives the exit status. Any of them
// may throw kcore::Error, and whatever Machine throws.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "krun/session.hpp"

namespace krun {

// Does the work and flushes standard output. What it throws is printed and becomes the exit status.
int guarded(const std::function<int()>& work);

int run_command(const Options& options);
int check_command(const Options& options);
int kast_command(const Options& options);
int kompile_command(const Options& options);
int list_command();
int new_command(const std::string& path);

// Each gives the text of the file. They load what they need from `options`.
std::string export_latex(const Options& options);
std::string export_html(const Options& options);
std::string export_maude(const Options& options);

struct SearchOutcome {
  std::string text;                         // the solutions as Options::output asks, with a final newline
  std::vector<kcore::Term> configurations;  // of the solutions
  std::vector<Answer> answers;              // under --pattern
  uint64_t steps = 0;
  kcore::Stop stop = kcore::Stop::Finished;  // StepLimit is for Limits::steps, not for --depth or --bound
};

// Searches from a started machine, whose MachineOptions::io is off unless the user turned it on.
SearchOutcome run_search(Session& session);
// --pattern without a search.
SearchOutcome match_pattern(Session& session, const kcore::Term& configuration);

// These stand in for Machine::run on a started machine: under --seed, --trace or --trace-html, and --debug.
kcore::Stop run_seeded(Session& session, uint64_t max_steps, uint64_t& steps_taken);
kcore::Stop run_traced(Session& session, uint64_t max_steps);
kcore::Stop run_debugger(Session& session, uint64_t max_steps);

// --watch. `run_once` prints its own errors and throws nothing; it expects a process of its own.
int watch_command(const Options& options, const std::function<int()>& run_once);

// No rule applies, and `computations` are the contents of the k cells that hold neither nothing nor one result.
kcore::Diagnostic explain_stuck(Session& session, const std::vector<kcore::Term>& computations,
                                kcore::Severity severity);
kcore::Diagnostic explain_undefined_call(Session& session, const kcore::UndefinedCall& fault);

}  // namespace krun
