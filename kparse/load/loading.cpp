#include "kparse/load/loading.hpp"
#include "kcore/term/utf8.hpp"

#include <algorithm>

#include "kparse/inner/characters.hpp"
#include "kparse/outer/rough_tokens.hpp"
#include "kparse/text/text.hpp"

namespace kparse::load {
namespace {

constexpr size_t kMaxWarnings = 100;
constexpr size_t kMaxMessages = 300;

bool is_quote(char c) { return c == '"' || c == '\'' || !kcore::is_ascii(c); }

// The terminal that a token of a broken production was meant to be, whatever quotes it has. Empty for a sort.
std::string likely_terminal(std::string_view token) {
  std::string word(is_upper(token[0]) ? "" : token);
  std::erase_if(word, is_quote);
  return word;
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
  const std::string_view source = broken.file->text();
  const bool is_last_bar = broken.text().empty() && trimmed(source.substr(0, broken.begin)).ends_with('|') &&
                           is_letter(peek(source, broken.end));
  if (is_last_bar) return;
  const std::vector<Span> tokens = outer::rough_tokens(broken);
  const auto attributes = std::ranges::find(tokens, "[", &Span::text);
  std::vector<std::string> terminals;
  for (const Span token : std::span(tokens.begin(), attributes)) {
    if (std::string word = likely_terminal(token.text()); !word.empty()) terminals.push_back(std::move(word));
  }
  // Its brackets and commas are in too many other rules.
  const auto is_common = [](const std::string& word) { return word == "(" || word == ")" || word == ","; };
  if (!std::ranges::all_of(terminals, is_common)) std::erase_if(terminals, is_common);
  words_of_broken_syntax.insert(words_of_broken_syntax.end(), terminals.begin(), terminals.end());
  // A lost subsort, list, token or import leaves no word by which to know the rules that need it.
  const std::string_view text = broken.text();
  const bool has_quotes = std::ranges::any_of(text, is_quote);
  const bool is_construct = !terminals.empty() && (attributes - tokens.begin() > 2 || has_quotes);
  const bool is_list = outer::has_token(tokens, "{") || (is_construct && text.find("List") < 3);
  const bool is_more = text.starts_with("syntax") || text.starts_with("import") || is_list ||
                       text.find("::=") != std::string::npos || text.find("token") != std::string::npos;
  if (!is_construct || is_more) grammar_is_sound = false;
}

kcore::Diagnostic& Loading::error(Span span, std::string message) {
  return error(kcore::MessageCode::General, span, std::move(message));
}

kcore::Diagnostic& Loading::error(kcore::MessageCode code, Span span, std::string message) {
  if (diagnostics.size() >= kMaxMessages) throw kcore::Error(code, span, std::move(message));
  return diagnostics.emplace_back(kcore::Severity::Error, code, span, std::move(message));
}

void Loading::warn(kcore::Diagnostic warning) {
  if (diagnostics.size() < kMaxWarnings) diagnostics.push_back(std::move(warning));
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
