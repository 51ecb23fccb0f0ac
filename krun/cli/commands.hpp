// The commands. Each gives the exit status, and
// may throw kcore::Error, and whatever Machine throws.
#pragma once

#include <functional>
#include <string>

#include "krun/session/options.hpp"
#include "krun/tools/grade/options.hpp"

namespace krun {

// Does the work and flushes standard output. What it throws is printed and becomes the exit status.
int guarded(const std::function<int()>& work);

int run_command(const Options& options);
int check_command(const Options& options);
int kast_command(const Options& options);
int kompile_command(const Options& options);
int prove_command(const Options& options);
int grade_command(const GradeOptions& options);
int list_command();
int new_command(const std::string& path);

// --watch. `run_once` prints its own errors and throws nothing; it expects a process of its own.
int watch_command(const Options& options, const std::function<int()>& run_once);

}  // namespace krun
