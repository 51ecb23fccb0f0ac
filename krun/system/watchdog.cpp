#include "krun/system/watchdog.hpp"

#include <fmt/core.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <exception>
#include <new>

#include "krun/system/memory.hpp"

namespace krun {
namespace {

constexpr suseconds_t kGraceMicroseconds = 500'000;
constexpr double kLongestTimer = 1e8;

volatile std::sig_atomic_t time_is_up = 0;
LastWords on_timeout;
LastWords on_memory;
std::terminate_handler usual_terminate = nullptr;

[[noreturn]] void exit_with(const LastWords& words) noexcept {
  abandon_stdout();
  write_all(words.descriptor, words.message);
  if (words.file) words.file->write(words.file_text);
  _exit(kLimit);
}

// Without SA_RESTART, so that a signal also ends a wait for input.
void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

void on_tick(int) {
  if (time_is_up) exit_with(on_timeout);
  time_is_up = 1;
  kcore::interrupt_requested = 1;
}

void on_interrupt(int) {
  if (kcore::interrupt_requested) {
    handle(SIGINT, SIG_DFL);
    raise(SIGINT);
  }
  kcore::interrupt_requested = 1;
}

void on_terminate() {
  try {
    if (std::current_exception()) throw;
  } catch (const std::bad_alloc&) {
    exit_with(on_memory);
  } catch (...) {
    usual_terminate();
  }
  if (memory_limit_was_reached()) exit_with(on_memory);
  usual_terminate();
}

}  // namespace

void start_timer(double seconds, Clock clock, LastWords last_words) {
  on_timeout = std::move(last_words);
  time_is_up = 0;
  kcore::interrupt_requested = 0;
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

void exit_when_memory_is_stuck(LastWords last_words) {
  on_memory = std::move(last_words);
  if (usual_terminate == nullptr) usual_terminate = std::set_terminate(on_terminate);
}

void catch_interrupts() { handle(SIGINT, on_interrupt); }

kcore::Diagnostic time_limit_message(const Limits& limits) {
  return {kcore::Severity::Error, {}, fmt::format("the time limit of {} s was reached", limits.seconds.value_or(0))};
}

kcore::Diagnostic memory_limit_message(const Limits& limits) {
  if (!limits.memory_mib) return {kcore::Severity::Error, {}, "out of memory"};
  return {kcore::Severity::Error, {}, fmt::format("the memory limit of {} MiB was reached", *limits.memory_mib)};
}

}  // namespace krun
