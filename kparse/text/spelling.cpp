#include "kparse/text/spelling.hpp"
#include "kcore/term/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace kparse {
namespace {

struct PastedCharacter {
  std::string_view utf8;
  std::string_view name;
  std::string_view replacement;  // empty if it should be deleted
};

constexpr std::string_view kPlainSpace = "a plain space";

constexpr PastedCharacter kPastedCharacters[] = {
    {"\u201C", "a curly quote", "\""},
    {"\u201D", "a curly quote", "\""},
    {"\u201E", "a low quote", "\""},
    {"\u2033", "a double prime", "\""},
    {"\u2018", "a curly quote", "'"},
    {"\u2019", "a curly quote", "'"},
    {"\u2032", "a prime", "'"},
    {"\u2212", "a Unicode minus sign", "-"},
    {"\u2010", "a Unicode hyphen", "-"},
    {"\u2011", "a no-break hyphen", "-"},
    {"\u2013", "an en dash", "-"},
    {"\u2014", "an em dash", "-"},
    {"\u21D2", "a double arrow", "=>"},
    {"\u27F9", "a double arrow", "=>"},
    {"\u2192", "an arrow", "-> (or => for a rewrite)"},
    {"\u27F6", "an arrow", "-> (or => for a rewrite)"},
    {"\u2190", "an arrow", "<-"},
    {"\u21A6", "a maps-to arrow", "|->"},
    {"\u27FC", "a maps-to arrow", "|->"},
    {"\u21B7", "a curved arrow", "~>"},
    {"\u21DD", "a wavy arrow", "~>"},
    {"\u2933", "a wavy arrow", "~>"},
    {"\u2026", "an ellipsis", "..."},
    {"\u22EF", "an ellipsis", "..."},
    {"\u00B7", "a middle dot", "."},
    {"\u2022", "a bullet", "."},
    {"\u00D7", "a multiplication sign", "*"},
    {"\u2217", "a Unicode asterisk", "*"},
    {"\u00F7", "a division sign", "/"},
    {"\u2264", "a less-than-or-equal sign", "<="},
    {"\u2265", "a greater-than-or-equal sign", ">="},
    {"\u2260", "a not-equal sign", "=/= (or your language's own operator)"},
    {"\u2254", "a colon-equals sign", ":="},
    {"\u2A74", "a double-colon-equals sign", "::="},
    {"\u2223", "a Unicode bar", "|"},
    {"\u223C", "a Unicode tilde", "~"},
    {"\u02DC", "a small tilde", "~"},
    {"\u02C6", "a small circumflex", "^"},
    {"\u27E8", "an angle bracket", "<"},
    {"\u27E9", "an angle bracket", ">"},
    {"\uFB00", "a ligature", "ff"},
    {"\uFB01", "a ligature", "fi"},
    {"\uFB02", "a ligature", "fl"},
    {"\uFB03", "a ligature", "ffi"},
    {"\uFF08", "a full-width parenthesis", "("},
    {"\uFF09", "a full-width parenthesis", ")"},
    {"\uFF0C", "a full-width comma", ","},
    {"\uFF1A", "a full-width colon", ":"},
    {"\uFF1B", "a full-width semicolon", ";"},
    {"\u00A0", "a no-break space", kPlainSpace},
    {"\u2009", "a thin space", kPlainSpace},
    {"\u00AD", "an invisible soft hyphen", ""},
    {"\u200B", "an invisible zero-width space", ""},
    {"\uFEFF", "an invisible byte-order mark", ""},
};

const PastedCharacter* pasted_at_start(std::string_view text) {
  const auto* found =
      std::ranges::find_if(kPastedCharacters, [&](const PastedCharacter& one) { return text.starts_with(one.utf8); });
  return found == std::end(kPastedCharacters) ? nullptr : found;
}

// What is in double quotes or a comment is meant as it is.
kcore::Fix retyping(kcore::Span place) {
  std::string_view rest = std::string_view(place.file->text()).substr(place.begin);
  rest = rest.substr(0, rest.find('\n'));
  kcore::Fix fix("type plain characters", {});
  bool in_string = false;
  for (; !rest.empty() && (in_string || !rest.starts_with("//")); rest.remove_prefix(1)) {
    const PastedCharacter* pasted = pasted_at_start(rest);
    const bool is_quote = rest[0] == '"' || (pasted != nullptr && pasted->replacement == "\"");
    if (pasted != nullptr && (!in_string || is_quote)) {
      const std::string_view typed = pasted->replacement.substr(0, pasted->replacement.find(' '));
      fix.edits.emplace_back(span_in(*place.file, rest.substr(0, pasted->utf8.size())),
                             pasted->replacement == kPlainSpace ? " " : std::string(typed));
    }
    in_string ^= is_quote;
  }
  return fix;
}

// Of a character of two or three bytes.
unsigned code_point(std::string_view utf8) {
  return kcore::first_character(utf8).value_or(kcore::Character{}).code_point;
}

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

// Insertions, deletions, changes and swaps of neighbours. A change of case is free.
size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<size_t>> cost(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      const size_t change = same_letter(a[i - 1], b[j - 1]) ? 0 : 1;
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + change});
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::string explain_pasted_character(std::string_view text) {
  const PastedCharacter* pasted = pasted_at_start(text);
  if (pasted == nullptr) return "";
  const std::string advice =
      pasted->replacement.empty() ? "delete it" : fmt::format("type {} instead", pasted->replacement);
  return fmt::format("found {} (U+{:04X}); {}", pasted->name, code_point(pasted->utf8), advice);
}

std::optional<kcore::Diagnostic> find_pasted_character(kcore::Span place) {
  const std::string_view text = std::string_view(place.file->text()).substr(place.begin);
  const PastedCharacter* pasted = pasted_at_start(text);
  if (pasted == nullptr) return std::nullopt;
  place.end = place.begin + pasted->utf8.size();
  kcore::Diagnostic error(kcore::Severity::Error, kcore::MessageCode::PastedCharacter, place,
                          explain_pasted_character(text));
  return error.guess(retyping(place), kcore::Certainty::Certain);
}

std::string nearest_name(std::string_view word, const std::vector<std::string>& candidates) {
  constexpr size_t kLongestName = 80;
  if (word.size() > kLongestName) return "";
  size_t too_far = word.size() < 3 ? 1 : word.size() < 6 ? 2 : word.size() < 12 ? 3 : 4;
  std::string nearest;
  for (const std::string& candidate : candidates) {
    if (candidate == word || candidate.size() >= word.size() + too_far) continue;
    const size_t distance = edit_distance(word, candidate);
    if (distance >= too_far) continue;
    too_far = distance;
    nearest = candidate;
  }
  return nearest;
}

std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string nearest = nearest_name(word, candidates);
  return nearest.empty() ? "" : fmt::format("; did you mean '{}'?", nearest);
}

bool suggest_name(kcore::Diagnostic& diagnostic, kcore::Span written, const std::vector<std::string>& candidates) {
  const std::string nearest = nearest_name(written.text(), candidates);
  if (!nearest.empty())
    diagnostic.advise(fmt::format("did you mean '{}'?", nearest), {written, nearest}, kcore::Certainty::Certain);
  return !nearest.empty();
}

std::string with_article(std::string_view sort) {
  return fmt::format("{} {}", sort.find_first_of("AEIO") == 0 ? "an" : "a", sort);
}

}  // namespace kparse
