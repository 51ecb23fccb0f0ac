#include "kparse/load/loading.hpp"
#include "kcore/term/utf8.hpp"

#include <algorithm>
#include <cctype>
#include <sstream>

namespace kparse::load {
namespace {

constexpr size_t kMaxWarnings = 100;
constexpr size_t kMaxMessages = 300;

bool is_quote(char c) { return c == '"' || c == '\'' || !kcore::is_ascii(c); }

// The terminal that a word of a broken production was meant to be, whatever quotes it has.
std::string likely_terminal(std::string word) {
  std::erase_if(word, is_quote);
  return word.substr(0, word.find('(', 1));
}

}  // namespace

bool Loading::is_terminal(std::string_view word) const {
  return std::any_of(
      definition.productions.begin(), definition.productions.end(), [&](const kcore::Production& production) {
        return std::any_of(production.items.begin(), production.items.end(), [&](const kcore::ProductionItem& item) {
          return item.kind == kcore::ProductionItem::Kind::Terminal && item.text == word;
        });
      });
}

bool Loading::uses_broken_syntax(Span text) const {
  return std::any_of(words_of_broken_syntax.begin(), words_of_broken_syntax.end(),
                     [&](const std::string& word) { return text.text().find(word) != std::string_view::npos; });
}

void Loading::note_broken_syntax(Span broken) {
  if (broken.begin == broken.end) return;
  const std::string text(broken.text());
  const size_t known = words_of_broken_syntax.size();
  size_t words = 0;
  std::istringstream stream(text);
  for (std::string word; stream >> word && !word.starts_with('[') && !word.starts_with("//"); ++words) {
    if (std::isupper(static_cast<unsigned char>(word.front())) == 0)
      words_of_broken_syntax.push_back(likely_terminal(word));
  }
  // A lost subsort, token or import leaves no word by which to know the rules that need it.
  const bool is_construct =
      words_of_broken_syntax.size() > known && (words > 2 || std::any_of(text.begin(), text.end(), is_quote));
  const bool is_more = text.starts_with("syntax") || text.starts_with("import") ||
                       text.find("::=") != std::string::npos || text.find("token") != std::string::npos;
  if (!is_construct || is_more) grammar_is_sound = false;
}

kcore::Diagnostic& Loading::error(Span span, std::string message) {
  if (diagnostics.size() >= kMaxMessages) throw kcore::Error(span, std::move(message));
  return diagnostics.emplace_back(kcore::Severity::Error, span, std::move(message));
}

void Loading::warn(Span span, std::string message) {
  if (diagnostics.size() < kMaxWarnings) diagnostics.emplace_back(kcore::Severity::Warning, span, std::move(message));
}

void Loading::keep(const kcore::Error& fault) {
  if (fault.kind() == kcore::Error::Kind::Limit) throw fault;
  for (const kcore::Diagnostic& added : fault.diagnostics()) {
    const auto same = [&](const kcore::Diagnostic& known) {
      return known.begin.line == added.begin.line && known.message == added.message && known.path == added.path;
    };
    if (diagnostics.size() <= kMaxMessages && std::none_of(diagnostics.begin(), diagnostics.end(), same))
      diagnostics.push_back(added);
  }
}

}  // namespace kparse::load
