// Takes a session to its end and says how it ended, without printing: `krun` and `krun grade` both build on this.
#pragma once

#include <string>
#include <vector>

#include "krun/session/console.hpp"
#include "krun/session/session.hpp"
#include "krun/tools/expect/expected_file.hpp"

namespace krun {

enum class Status : uint8_t { Done, Stuck, Depth, Mismatch, Limit, Error };

// As a report has it.
const char* name_of(Status status);

struct Outcome {
  Status status = Status::Done;
  int exit_status = kSuccess;
  bool stuck = false;        // whatever the status
  bool is_symbolic = false;  // only `search_text` has all of the result
  uint64_t steps = 0;
  kcore::Term configuration;           // no term after a search, or if the run broke off inside a step
  std::vector<kcore::Term> solutions;  // of a search
  std::vector<Answer> answers;         // under --pattern
  std::string search_text;
  kcore::Diagnostics diagnostics;

  void end(Status new_status, int new_exit_status, kcore::Diagnostics messages);
};

// Starts the machine and runs or searches as the session's options say. Throws nothing that a run can cause.
Outcome run_to_end(Session& session, RunConsole& console);

// Records the exception that is being handled; one that no input can cause is thrown again.
void record_failure(Outcome& outcome, Host& host, const Limits& limits);

// If the run came to a configuration, or the search to its end, the expectation has the last word.
void apply_expectation(Outcome& outcome, const ExpectedFile& expected, const Session& session, std::string_view output);

}  // namespace krun
