#include "krun/tools/debug/prompt.hpp"

namespace krun {

std::optional<std::string> read_command(Host& host, kcore::Console& console) {
  const std::string prompt = "(krun) ";
  const bool is_typed = host.input_is_terminal();
  while (!host.timed_out()) {
    host.clear_interrupt();
    host.flush_output();
    const std::string line = is_typed ? host.edit_line(prompt) : console.read();
    if (!is_typed && !line.empty()) host.write_message(prompt + line + (line.ends_with('\n') ? "" : "\n"));
    if (!line.empty()) return line;
    if (!is_typed) break;
    host.write_message("\n");
    if (!host.is_interrupted()) break;
  }
  return std::nullopt;
}

}  // namespace krun
