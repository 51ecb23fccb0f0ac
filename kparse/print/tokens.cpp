#include "kparse/print/tokens.hpp"

#include <algorithm>
#include <cctype>

namespace kparse {

using namespace kcore;

namespace {

bool is_identifier(std::string_view text) {
  const auto is_part = [](unsigned char character) { return std::isalnum(character) || character == '_'; };
  return std::all_of(text.begin(), text.end(), is_part) && !std::isdigit(static_cast<unsigned char>(text[0]));
}

// The modules whose syntax programs use.
std::set<ModuleId> program_modules(const Definition& definition) {
  std::set<ModuleId> reached{definition.syntax_module};
  for (std::vector pending{definition.syntax_module}; !pending.empty();) {
    const ModuleId module = pending.back();
    pending.pop_back();
    for (const Import& import : definition.modules[module].imports) {
      const bool is_seen = import.is_public || module == definition.syntax_module;
      if (is_seen && reached.insert(import.module).second) pending.push_back(import.module);
    }
  }
  return reached;
}

}  // namespace

bool TokenSpelling::reads_back(const Term& token) {
  const auto [entry, is_new] = known_.try_emplace(token.word());
  if (is_new && !token.token_text().empty()) {
    std::set<SortId> tried;
    entry->second = is_token_of(definition_.signature.sort_of(token), token.token_text(), tried);
  }
  return entry->second;
}

bool TokenSpelling::is_token_of(SortId sort, std::string_view text, std::set<SortId>& tried) {
  if (!tried.insert(sort).second) return false;
  for (const Production& production : definition_.productions) {
    if (production.kind != Production::Kind::Token || production.sort != sort) continue;
    if (production.items.size() != 1) return true;
    const ProductionItem& item = production.items[0];
    if (item.kind == ProductionItem::Kind::Terminal && item.text == text) return true;
    if (item.kind == ProductionItem::Kind::Nonterminal && is_token_of(item.sort, text, tried)) return true;
    if (item.kind == ProductionItem::Kind::Regex && !is_keyword(text) && matches(production, text)) return true;
  }
  return false;
}

bool TokenSpelling::matches(const Production& production, std::string_view text) {
  // The prelude's tokens are all identifiers, and most runs need not compile an expression to see that.
  if (definition_.modules[production.module].in_prelude) return is_identifier(text);
  std::vector<const Lexical*> lexicals;
  for (const Module& module : definition_.modules) {
    for (const Lexical& lexical : module.lexicals) lexicals.push_back(&lexical);
  }
  const std::string translated = translate_regex(production.items[0].text, lexicals, production.span);
  return regexes_.get(translated, production.span).match(text, 0) == text.size();
}

bool TokenSpelling::is_keyword(std::string_view text) {
  if (keywords_.empty()) {
    keywords_.insert("");
    for (const ModuleId module : program_modules(definition_)) {
      if (definition_.modules[module].in_prelude) continue;
      for (const ProductionId id : definition_.modules[module].productions) {
        if (definition_.productions[id].kind == Production::Kind::Token) continue;
        for (const ProductionItem& item : definition_.productions[id].items) {
          if (item.kind == ProductionItem::Kind::Terminal) keywords_.insert(item.text);
        }
      }
    }
  }
  return keywords_.contains(text);
}

}  // namespace kparse
