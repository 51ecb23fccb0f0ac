#include "krun/expect/outcomes.hpp"

#include <algorithm>

#include "krun/expect/printed.hpp"

namespace krun {
namespace {

constexpr size_t kOutcomesShown = 20;

std::vector<kcore::Span> alternatives(const kcore::SourceFile& file) {
  const std::string_view text = file.text();
  std::vector<kcore::Span> parts = {whole(file)};
  for (size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    if (kparse::trimmed(text.substr(begin, end - begin)) != kOutcomeSeparator) continue;
    parts.back().end = static_cast<uint32_t>(begin);
    parts.push_back({&file, static_cast<uint32_t>(end), static_cast<uint32_t>(text.size())});
  }
  return parts;
}

// A search prints `{ Result:Sort #Equals CONFIGURATION }`.
kcore::Span without_equality(kcore::Span part) {
  constexpr std::string_view kEquals = "#Equals";
  const std::string_view text = part.text();
  const size_t equals = text.find(kEquals);
  if (equals == text.npos || !kparse::trimmed(text).ends_with('}')) return part;
  return {part.file, static_cast<uint32_t>(part.begin + equals + kEquals.size()),
          static_cast<uint32_t>(part.begin + text.rfind('}'))};
}

}  // namespace

std::vector<kparse::Expectation> read_outcomes(Language& language, const kcore::SourceFile& file, Wrappers wrappers) {
  std::vector<kparse::Expectation> outcomes;
  for (const kcore::Span part : alternatives(file)) {
    const std::string_view text = kparse::trimmed(part.text());
    if (text.empty() || text == "#Bottom") continue;
    outcomes.push_back(read_expectation(language, without_equality(part), wrappers));
  }
  return outcomes;
}

kcore::Diagnostics outcome_differences(const Language& language, const std::vector<kparse::Expectation>& listed,
                                       const std::vector<kcore::Term>& reached) {
  std::vector<bool> is_listed(reached.size());
  kcore::Diagnostics faults;
  for (const kparse::Expectation& expectation : listed) {
    bool found = false;
    for (size_t index = 0; index < reached.size(); ++index) {
      if (found && is_listed[index]) continue;
      if (holds(language, expectation, reached[index])) found = is_listed[index] = true;
    }
    if (found) continue;
    const kcore::Span place = expectation.cells.empty() ? kcore::Span{} : expectation.cells[0].span;
    faults.emplace_back(kcore::Severity::Error, place, "no run ends in this outcome");
  }
  const kparse::Expectation nothing;
  for (size_t index = 0; index < reached.size() && faults.size() < kOutcomesShown; ++index) {
    if (is_listed[index]) continue;
    const std::string cells = expected_cell_lines(language, reached[index], listed.empty() ? nothing : listed.back());
    faults.emplace_back(kcore::Severity::Error, kcore::Span{},
                        "a run ends in an outcome that is not wanted: " + single_spaced(cells));
  }
  return faults;
}

}  // namespace krun
