#include "krun/tools/grade/mutant_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "krun/tools/grade/result.hpp"

namespace krun {
namespace {

// Without the indentation of the first line, and without blank lines.
std::string marked_lines(std::string_view text, size_t indentation, char mark, bool color) {
  std::string marked;
  for (std::string_view line : kparse::lines_of(text)) {
    if (kparse::trimmed(line).empty()) continue;
    line.remove_prefix(std::min(indentation, line.find_first_not_of(" \t")));
    const std::string shown = fmt::format("{} {}", mark, printable(line));
    marked += color ? fmt::format("  \033[{}m{}\033[0m\n", mark == '-' ? 31 : 32, shown) : "  " + shown + "\n";
  }
  return marked;
}

std::string as_edit(const Mutant& mutant, bool color) {
  const kcore::Span span = mutant.span;
  const std::string_view text = span.file->text();
  const size_t begin = span.begin == 0 ? 0 : text.rfind('\n', span.begin - 1) + 1;
  const size_t end = std::min(text.find('\n', span.end), text.size());
  const std::string_view before = text.substr(begin, end - begin);
  const std::string after = fmt::format("{}{}{}", text.substr(begin, span.begin - begin), mutant.replacement,
                                        text.substr(span.end, end - span.end));
  const size_t indentation = before.find_first_not_of(" \t");
  return printable_name(fmt::format("{}: {}: {}", span.place(), mutant.subject, mutant.change)) + "\n" +
         marked_lines(before, indentation, '-', color) + marked_lines(after, indentation, '+', color);
}

}  // namespace

std::string mutant_text(const MutantFindings& findings, bool color) {
  std::string text;
  for (const Mutant& mutant : findings.survivors) text += as_edit(mutant, color);
  return text + fmt::format("{} of {} mutants get full marks\n", findings.survivors.size(), findings.tried);
}

std::string mutant_json(const MutantFindings& findings) {
  using Json = nlohmann::ordered_json;
  Json json = {{"format", 1}, {"mutants", findings.tried}, {"survivors", Json::array()}};
  for (const Mutant& mutant : findings.survivors) {
    const kcore::Position place = mutant.span.position();
    json["survivors"].push_back({{"file", printable_name(mutant.span.file->path())},
                                 {"line", place.line},
                                 {"column", place.column},
                                 {"subject", mutant.subject},
                                 {"change", mutant.change},
                                 {"old", mutant.span.text()},
                                 {"new", mutant.replacement}});
  }
  if (findings.interrupted) json["interrupted"] = true;
  return json.dump(2) + "\n";
}

}  // namespace krun
