// How this process meets signals, and what it may do.
#pragma once

namespace krun {

// The first thing that main() does, with argv[0]. Whatever our parent chose, a closed pipe then ends the run, and a
// file that is too large is an error to report.
void set_up_process(const char* name);

// From now on Ctrl-C, a hang-up and SIGTERM only make end_was_requested true.
void catch_ending_signals();
void forget_ending_signals();
bool end_was_requested();

// In a group of its own, the process is spared the terminal's Ctrl-C, and can be ended together with its children.
// It also leaves no core file.
void isolate_process();
// It can then open no file, write to none, and start no process.
void forbid_files_and_processes();
// For a process that waits for ever, and so uses no processor time.
void end_process_after(double seconds);

}  // namespace krun
