// Standard output, standard error and files. A failed write throws kcore::Error; a closed pipe ends the process
// quietly, as it does other Unix tools.
#pragma once

#include <string>
#include <string_view>

#include "kcore/model/diagnostic.hpp"

namespace krun {

// Buffered, by line on a terminal. Use this and not stdio, so that all output stays in order.
void write_stdout(std::string_view text);
void flush_stdout();
// Flushes standard output first.
void write_stderr(std::string_view text);

// With its parents; it may exist already.
void create_folder(const std::string& path);
// The same, but it gives 0 or the error number.
int try_to_create_folder(const std::string& path);

// Writes the whole file or leaves the old one. "-" is standard output.
void write_file(const std::string& path, std::string_view text);

// The same in two steps, of which the second is safe in a signal handler.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  // Gives 0, or the error number.
  int write(std::string_view text) const noexcept;
  const std::string& path() const { return path_; }

 private:
  std::string path_;
  std::string draft_;  // written first and then renamed; empty for a device
  [[maybe_unused]] unsigned mode_ = 0666;
};

[[noreturn]] void fail_to_write(std::string_view target, int error);

bool is_terminal(int descriptor);
// Whether colour suits the stream: a terminal, and no NO_COLOR.
bool stdout_wants_color();
bool stderr_wants_color();

struct MessageStyle {
  bool color = false;
  bool json = false;  // --diagnostics json: one object a line
};

// How standard error is written. main() sets it from the command line.
MessageStyle& message_style();
std::string diagnostic_text(const kcore::Diagnostic& diagnostic);
void print_diagnostic(const kcore::Diagnostic& diagnostic);
void print_diagnostics(const kcore::Diagnostics& diagnostics);

// For a signal handler that is about to end the process: these allocate nothing and throw nothing.
bool write_all(int descriptor, std::string_view text) noexcept;
void abandon_stdout() noexcept;

}  // namespace krun
