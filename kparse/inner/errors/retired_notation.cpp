#include "kparse/inner/errors/retired_notation.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

namespace kparse {
namespace {

struct Retired {
  const char* pattern;
  const char* unless_word;  // a grammar with this word has its own meaning for the text
  const char* today;        // \1 and \2 are the pattern's groups
};

constexpr Retired kRetired[] = {
    {R"(\bfresh\s*\(\s*([A-Z][\w']*(?::\w+)?)\s*\))", "fresh", R"(write `!\1` on the right side for a fresh value)"},
    {R"((==|=/=)(Map|Set|List)\b)", "==Map", R"(write `\1K`)"},
    {R"(==MInt\b)", "==MInt", "write `eqMInt(A, B)`"},
    {R"(=/=MInt\b)", "=/=MInt", "write `neMInt(A, B)`"},
    {R"(\bList\{K\})", "List", "write `KList`"},
    {R"(\bupdate\s*\()", "update", "write `updateMap(`"},
    {R"(\bkeys\s+([A-Z][\w']*))", "", R"(write `keys(\1)`)"},
    {R"(\[\s*undef\s*/\s*([^\[\]/]*[^\[\]/\s])\s*\])", "", R"(write `[\1 <- undef]`)"},
    {R"(\[\s*([^\[\]/]*[^\[\]/<\s])\s*/\s*([^\[\]/]*[^\[\]/\s])\s*\])", "",
     R"(write `[\2 <- \1]` to update a map, or import SUBSTITUTION to substitute in a term)"},
};

}  // namespace

std::optional<kcore::Diagnostic> find_retired_notation(const Chart& chart) {
  if (chart.outcome() != Chart::Outcome::Stuck) return std::nullopt;
  const kcore::Span rule = chart.text();
  const re2::StringPiece text(rule.text().data(), rule.text().size());
  const size_t stuck = chart.stuck_at() - rule.begin;
  for (const Retired& retired : kRetired) {
    if (*retired.unless_word != '\0' && chart.grammar().has_word(retired.unless_word)) continue;
    const RE2 pattern(retired.pattern);
    re2::StringPiece groups[3];
    for (size_t from = 0; pattern.Match(text, from, text.size(), RE2::UNANCHORED, groups, 3);) {
      const size_t begin = groups[0].data() - text.data();
      from = begin + groups[0].size();
      if (stuck < begin || stuck >= from) continue;
      std::string today;
      pattern.Rewrite(&today, retired.today, groups, 3);
      const size_t spelling = today.find('`') + 1;
      const kcore::Span place{rule.file, static_cast<uint32_t>(rule.begin + begin),
                              static_cast<uint32_t>(rule.begin + from)};
      return kcore::Diagnostic(kcore::Severity::Error, kcore::MessageCode::OldNotation, place,
                               fmt::format("`{}` is the notation of K before 3.6; {}", place.text(), today))
          .guess({place, today.substr(spelling, today.find('`', spelling) - spelling)});
    }
  }
  return std::nullopt;
}

}  // namespace kparse
