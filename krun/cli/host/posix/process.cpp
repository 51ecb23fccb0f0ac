#include "krun/cli/host/process.hpp"

#include <sys/resource.h>
#include <unistd.h>
#include <algorithm>
#include <csignal>

#include "krun/cli/host/posix/executable.hpp"

namespace krun {
namespace {

constexpr double kLongestAlarm = 1e6;

volatile std::sig_atomic_t has_ending_signal = 0;

void handle_ending_signals(void (*handler)(int)) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, handler);
}

void forbid(int resource) {
  const rlimit none{};
  setrlimit(resource, &none);
}

}  // namespace

void set_up_process(const char* name) {
  remember_command_name(name);
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
}

void catch_ending_signals() {
  handle_ending_signals([](int) { has_ending_signal = 1; });
}

void forget_ending_signals() { handle_ending_signals(SIG_DFL); }

bool end_was_requested() { return has_ending_signal != 0; }

void isolate_process() {
  setpgid(0, 0);
  forbid(RLIMIT_CORE);
}

void forbid_files_and_processes() {
#ifndef KRUN_SANITIZE  // the sanitizers probe memory through a pipe
  forbid(RLIMIT_NOFILE);
#endif
  forbid(RLIMIT_FSIZE);
#ifdef RLIMIT_NPROC
  forbid(RLIMIT_NPROC);
#endif
}

void end_process_after(double seconds) {
  std::signal(SIGALRM, SIG_DFL);
  alarm(static_cast<unsigned>(std::min(seconds, kLongestAlarm)));
}

}  // namespace krun
