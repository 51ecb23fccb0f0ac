// What the Host of the command line does alike on every system.
#pragma once

#include <unistd.h>

#include "krun/cli/host/memory.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/cli/host/watchdog.hpp"

namespace krun {

template <class SystemHost>
class WithStandardStreams : public SystemHost {
 public:
  void write_file(const std::string& path, std::string_view text) override { krun::write_file(path, text); }
  void write_output(std::string_view text) override { write_stdout(text); }
  void flush_output() override { flush_stdout(); }
  void write_message(std::string_view text) override { write_stderr(text); }
  void report(const kcore::Diagnostic& diagnostic) override { print_diagnostic(diagnostic); }
  bool messages_have_color() override { return message_style().color; }

  void show_progress(std::string_view line) noexcept override {
    if (!is_terminal(STDERR_FILENO)) return;
    write_all(STDERR_FILENO, "\r\033[K");
    write_all(STDERR_FILENO, line);
  }

  bool input_is_terminal() override { return is_terminal(STDIN_FILENO); }
  bool timed_out() override { return krun::timed_out(); }
  bool memory_limit_was_reached() override { return krun::memory_limit_was_reached(); }
};

}  // namespace krun
