#include "krun/cli/host/output.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstring>

#include "krun/cli/host/cli_host.hpp"
#include "krun/tools/run/report.hpp"

namespace krun {
namespace {

bool wants_color(int descriptor) {
  return cli_host().environment_variable("NO_COLOR").value_or("").empty() &&
         cli_host().environment_variable("TERM") != "dumb" && is_terminal(descriptor);
}

}  // namespace

void fail_to_write(std::string_view target, int error) {
  throw kcore::Error({}, fmt::format("cannot write {}: {}", target, std::strerror(error)));
}

void write_stderr(std::string_view text) {
  flush_stdout();
  write_all(STDERR_FILENO, text);
}

void create_folder(const std::string& path) {
  if (const int error = try_to_create_folder(path))
    throw kcore::Error({}, fmt::format("cannot create the folder {}: {}", path, std::strerror(error)));
}

void write_file(const std::string& path, std::string_view text) {
  if (path == "-" || path == "/dev/stdout") return write_stdout(text);
  if (const int error = OutputFile(path).write(text)) fail_to_write(path, error);
}

bool stdout_wants_color() { return wants_color(STDOUT_FILENO); }
bool stderr_wants_color() { return wants_color(STDERR_FILENO); }

MessageStyle& message_style() {
  static MessageStyle style;
  return style;
}

std::string diagnostic_text(const kcore::Diagnostic& diagnostic) {
  return message_style().json ? diagnostic_json(diagnostic) : kcore::render(diagnostic, message_style().color);
}

void print_diagnostic(const kcore::Diagnostic& diagnostic) { write_stderr(diagnostic_text(diagnostic)); }

void print_diagnostics(const kcore::Diagnostics& diagnostics) {
  for (const kcore::Diagnostic& diagnostic : diagnostics) print_diagnostic(diagnostic);
}

}  // namespace krun
