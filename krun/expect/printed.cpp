#include "krun/expect/printed.hpp"

namespace krun {

std::string single_spaced(std::string_view text) {
  std::string result;
  bool in_string = false;
  bool escaped = false;
  for (const char byte : text) {
    const bool is_space = !in_string && (byte == ' ' || byte == '\n' || byte == '\t');
    if (!is_space || (!result.empty() && result.back() != ' ')) result += is_space ? ' ' : byte;
    in_string ^= byte == '"' && !escaped;
    escaped = byte == '\\' && !escaped;
  }
  if (result.ends_with(' ')) result.pop_back();
  return result;
}

std::vector<std::string> printed_forms(const Language& language, const kcore::Term& term,
                                       const std::vector<kcore::CellId>& hidden) {
  return {single_spaced(language.printer.print(term, {.style = kparse::PrintStyle::Pretty, .hidden = hidden})),
          single_spaced(language.printer.print(term, {.style = kparse::PrintStyle::Line, .hidden = hidden}))};
}

}  // namespace krun
