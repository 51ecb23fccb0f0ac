#include "kparse/load/prelude_fit.hpp"

#include <algorithm>
#include <cctype>
#include <unordered_map>

#include "kparse/load/written.hpp"
#include "kparse/text/text.hpp"

namespace kparse::load {
namespace {

using kcore::Production;
using kcore::ProductionItem;

bool has_word(std::string_view text, std::string_view word) {
  const bool is_prefix = word.ends_with('*');
  word.remove_suffix(is_prefix ? 1 : 0);
  const auto is_letter = [](unsigned char c) { return std::isalnum(c) != 0 || c == '#'; };
  const auto is_operator = [](char c) { return std::string_view("=/<>:").find(c) != std::string_view::npos; };
  for (size_t at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1)) {
    const size_t end = at + word.size();
    const char before = at > 0 ? text[at - 1] : ' ';
    const bool runs_back = is_letter(word.front()) ? is_letter(before) : is_operator(before);
    if (!runs_back && (is_prefix || end == text.size() || !is_letter(text[end]))) return true;
  }
  return false;
}

template <class Predicate>
bool has_item(const outer::SyntaxSentence& sentence, Predicate predicate) {
  for (const outer::BlockSyntax& block : sentence.blocks) {
    for (const outer::ProductionSyntax& production : block.productions) {
      if (std::ranges::any_of(production.items, predicate)) return true;
    }
  }
  return false;
}

bool uses_word(const outer::ModuleSyntax& module, std::string_view word) {
  if (!has_word(module.span.text(), word)) return false;
  const auto in_bubble = [&](const outer::Bubble& bubble) { return has_word(bubble.whole_text.text(), word); };
  const auto in_syntax = [&](const outer::SyntaxSentence& sentence) {
    return has_item(sentence, [&](const outer::ItemSyntax& item) { return item.sort.text == word; });
  };
  return std::ranges::any_of(module.bubbles, in_bubble) || std::ranges::any_of(module.syntax, in_syntax);
}

// Declaring a sort declares its predicate.
bool declares_word(const outer::ModuleSyntax& module, std::string_view word) {
  const auto is_the_terminal = [&](const outer::ItemSyntax& item) {
    return item.kind == ProductionItem::Kind::Terminal && item.text == word;
  };
  return std::ranges::any_of(module.syntax, [&](const outer::SyntaxSentence& sentence) {
    return sentence.sort.text == word || "is" + sentence.sort.text == word || has_item(sentence, is_the_terminal);
  });
}

// The terminals are the same, and so are the sorts, except where a function of the prelude takes any term.
bool redeclares(const Production& own, const Production& original) {
  const bool is_named = original.items[0].kind == ProductionItem::Kind::Terminal;
  const auto agree = [&](const ProductionItem& one, const ProductionItem& other) {
    if (one.kind != other.kind) return false;
    if (one.kind != ProductionItem::Kind::Nonterminal) return one.text == other.text;
    const auto is_any = [](SortId sort) { return sort == SortId::K || sort == SortId::KItem; };
    return one.sort == other.sort || (is_any(other.sort) && (is_named || is_any(one.sort)));
  };
  return own.symbol != original.symbol && std::ranges::equal(own.items, original.items, agree);
}

}  // namespace

bool is_called_for(const outer::Library& library, const outer::ModuleSyntax& module) {
  std::string_view words = module.attributes.value("when-used");
  if (words.empty()) return true;
  while (!words.empty()) {
    const std::string_view word = words.substr(0, words.find_first_of(" \n"));
    const auto uses = [&](const outer::ModuleSyntax& own) { return uses_word(own, word); };
    const auto declares = [&](const outer::ModuleSyntax& own) { return declares_word(own, word); };
    if (std::ranges::any_of(library.modules(), uses) && std::ranges::none_of(library.modules(), declares)) return true;
    words = trimmed(words.substr(word.size()));
  }
  return false;
}

void yield_to_redeclarations(Loading& loading) {
  kcore::Definition& definition = loading.definition;
  const auto is_in_prelude = [&](const Production& one) { return definition.modules[one.module].in_prelude; };
  std::unordered_multimap<std::string_view, const Production*> declared;
  for (const Production& own : definition.productions) {
    if (own.kind == Production::Kind::Plain && !is_in_prelude(own)) declared.emplace(first_terminal(own.items), &own);
  }
  for (Production& original : definition.productions) {
    if (original.kind != Production::Kind::Plain || !is_in_prelude(original)) continue;
    const auto [first, last] = declared.equal_range(first_terminal(original.items));
    if (std::any_of(first, last, [&](const auto& entry) { return redeclares(*entry.second, original); })) {
      original.attributes.all.push_back({"avoid", "", original.span});
    }
  }
}

}  // namespace kparse::load
