// Walks over modules as they are written, for what must be known before there is a grammar.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "kparse/outer/syntax_tree.hpp"

namespace kparse::load {

template <class Visit>
void for_each_production(const outer::ModuleSyntax& module, Visit visit) {
  for (const outer::SyntaxSentence& sentence : module.syntax) {
    for (const outer::BlockSyntax& block : sentence.blocks) {
      for (const outer::ProductionSyntax& production : block.productions) visit(sentence, production);
    }
  }
}

// Of a production's items, as written or as resolved. Empty if there is none.
template <class Item>
std::string_view first_terminal(const std::vector<Item>& items) {
  const auto found = std::ranges::find(items, kcore::ProductionItem::Kind::Terminal, &Item::kind);
  return found == items.end() ? std::string_view() : std::string_view(found->text);
}

// The names, numbers and `,,` of a sentence, outside its comments and strings.
std::vector<kcore::Span> words_of(kcore::Span text);

}  // namespace kparse::load
