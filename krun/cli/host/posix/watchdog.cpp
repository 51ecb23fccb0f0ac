#include "krun/cli/host/watchdog.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "krun/cli/host/cli_host.hpp"

namespace krun {
namespace {

constexpr suseconds_t kGraceMicroseconds = 500'000;
constexpr double kLongestTimer = 1e8;

volatile std::sig_atomic_t time_is_up = 0;
ExitMessage on_timeout;

// Without SA_RESTART, so that a signal also ends a wait for input.
void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

void on_tick(int) {
  if (time_is_up) exit_with(on_timeout);
  time_is_up = 1;
  cli_host().request_interrupt();
}

void on_interrupt(int) {
  if (cli_host().is_interrupted()) {
    handle(SIGINT, SIG_DFL);
    raise(SIGINT);
  }
  cli_host().request_interrupt();
}

}  // namespace

void exit_at_once(int status) noexcept { _exit(status); }

void start_timer(double seconds, Clock clock, ExitMessage exit_message) {
  on_timeout = std::move(exit_message);
  time_is_up = 0;
  cli_host().clear_interrupt();
  const auto microseconds = static_cast<int64_t>(std::clamp(seconds, 1e-6, kLongestTimer) * 1e6);
  itimerval timer{};
  timer.it_interval.tv_usec = kGraceMicroseconds;
  timer.it_value.tv_sec = microseconds / 1'000'000;
  timer.it_value.tv_usec = static_cast<suseconds_t>(microseconds % 1'000'000);
  handle(clock == Clock::Wall ? SIGALRM : SIGPROF, on_tick);
  setitimer(clock == Clock::Wall ? ITIMER_REAL : ITIMER_PROF, &timer, nullptr);
}

void stop_timer() {
  const itimerval never{};
  setitimer(ITIMER_REAL, &never, nullptr);
  setitimer(ITIMER_PROF, &never, nullptr);
}

bool timed_out() { return time_is_up != 0; }

void catch_interrupts() { handle(SIGINT, on_interrupt); }

}  // namespace krun
