#include "krun/tools/expect/printed_search.hpp"

#include <algorithm>

#include "kparse/inner/characters.hpp"
#include "kparse/text/text.hpp"

namespace krun {
namespace {

using Text = std::string_view;
using kparse::trimmed;

constexpr Text kSearchHeading = "Search results:\n";
constexpr Text kMapsTo = " -->";

struct Section {
  Text heading;  // empty for the first
  Text body;
};

template <class IsHeading>
std::vector<Section> sections_of(Text text, IsHeading is_heading) {
  std::vector<Section> sections = {{{}, text}};
  for (size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    const Text line = trimmed(text.substr(begin, end - begin));
    if (!is_heading(line)) continue;
    sections.back().body.remove_suffix(text.size() - begin);
    sections.push_back({line, text.substr(end)});
  }
  return sections;
}

bool starts_solution(Text line) {
  constexpr Text kWord = "Solution ";
  return line == kOutcomeSeparator || (line.starts_with(kWord) && line.ends_with(':') &&
                                       line.find_first_not_of("0123456789", kWord.size()) == line.size() - 1);
}

bool names_variable(Text line) { return line.ends_with(kMapsTo) && line.find(' ') == line.size() - kMapsTo.size(); }

// From `X:Int`.
std::string variable_in(Text text) { return std::string(trimmed(text.substr(0, text.find_first_of(": ")))); }

// The end of the equality that starts `text`: the last `}`, or one that `#And` follows.
size_t end_of_equality(Text text) {
  for (size_t at = 0; at < text.size(); at = std::max(at + 1, text[at] == '"' ? kparse::quotation_end(text, at) : at)) {
    if (text[at] == '}' && trimmed(text.substr(at + 1)).starts_with("#And")) return at;
  }
  return text.rfind('}');
}

void add_equalities(const kcore::SourceFile& file, Text text, PrintedSolution& solution) {
  constexpr Text kEquals = "#Equals";
  for (size_t open = text.find('{'); open != Text::npos; open = text.find('{')) {
    const size_t equals = text.find(kEquals, open);
    const size_t end = end_of_equality(text);
    if (equals == Text::npos || end == Text::npos || end < equals) return;
    const size_t value = equals + kEquals.size();
    solution.values.push_back({variable_in(trimmed(text.substr(open + 1, equals - open - 1))),
                               span_in(file, trimmed(text.substr(value, end - value)))});
    text.remove_prefix(end + 1);
  }
}

PrintedSolution solution_in(const kcore::SourceFile& file, Text text) {
  PrintedSolution solution{.text = span_in(file, text)};
  if (text == "#Top" || text == "Empty substitution") return solution;
  for (const auto& [heading, body] : sections_of(text, names_variable)) {
    if (!heading.empty()) solution.values.push_back({variable_in(heading), span_in(file, trimmed(body))});
  }
  if (solution.values.empty() && text.ends_with('}')) add_equalities(file, text, solution);
  // Without a pattern, K binds the whole configuration to this name.
  const auto is_whole = [](const PrintedSolution::Value& value) {
    return value.variable == "Result" && value.text.text().starts_with('<');
  };
  solution.is_configuration = std::ranges::all_of(solution.values, is_whole);
  return solution;
}

}  // namespace

PrintedSearch split_search(const kcore::SourceFile& file) {
  Text text = file.text();
  PrintedSearch search;
  if (const size_t heading = text.rfind(kSearchHeading); heading != Text::npos) {
    search = {.has_heading = true, .output = text.substr(0, heading)};
    text.remove_prefix(heading + kSearchHeading.size());
  }
  for (const Section& section : sections_of(text, starts_solution)) {
    const Text body = trimmed(section.body);
    const bool is_numbered = section.heading.ends_with(':');
    if (body == "#Bottom" || body == "No search results" || body == "No Search Results") continue;
    // K 4.0 prints nothing for a solution without variables.
    if (!body.empty() || is_numbered)
      search.solutions.push_back(body.empty() ? PrintedSolution{span_in(file, section.heading)}
                                              : solution_in(file, body));
  }
  return search;
}

}  // namespace krun
