#include "krun/cli/host/watchdog.hpp"

#include <exception>
#include <new>

#include "krun/cli/host/memory.hpp"
#include "krun/session/options.hpp"

namespace krun {
namespace {

ExitMessage on_memory;
std::terminate_handler usual_terminate = nullptr;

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

void exit_with(const ExitMessage& words) noexcept {
  abandon_stdout();
  write_all(words.descriptor, words.message);
  if (words.file) words.file->write(words.file_text);
  exit_at_once(kLimit);
}

void exit_when_memory_is_stuck(ExitMessage exit_message) {
  on_memory = std::move(exit_message);
  if (usual_terminate == nullptr) usual_terminate = std::set_terminate(on_terminate);
}

}  // namespace krun
