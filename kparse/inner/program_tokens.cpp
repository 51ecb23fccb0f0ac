#include "kparse/inner/program_tokens.hpp"

#include <map>

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/chart/language.hpp"
#include "kparse/text/text.hpp"

namespace kparse {

using namespace kcore;

std::vector<ProgramToken> scan_tokens(Language& language, Span text) {
  std::map<TerminalId, ProductionId> owners;
  for (const Slot& slot : language.grammar.slots) {
    if (slot.is_terminal() && slot.phrase != PhraseId::Start)
      owners.emplace(slot.terminal, language.grammar.phrases[slot.phrase].source);
  }
  std::vector<ProgramToken> tokens;
  for (uint32_t at = text.begin; at < text.end;) {
    uint32_t start = text.end;
    try {
      start = language.scanner.skip_layout(text, at);
    } catch (const Error&) {
      // A comment that is never closed goes to the end.
    }
    if (const std::string_view comment = trimmed(Span{text.file, at, start}.text()); !comment.empty())
      tokens.push_back({span_in(*text.file, comment)});
    if (start == text.end) break;
    const std::span<const Lexeme> lexemes = language.scanner.scan(text, start);
    at = lexemes.empty() ? start + 1 : lexemes[0].end;
    if (!lexemes.empty() && owners.contains(lexemes[0].terminals[0]))
      tokens.push_back({{text.file, start, at}, owners[lexemes[0].terminals[0]]});
  }
  return tokens;
}

}  // namespace kparse
