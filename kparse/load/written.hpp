// Walks over modules as they are written, for what must be known before there is a grammar.
#pragma once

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

// The names, numbers and `,,` of a sentence, outside its comments and strings.
std::vector<kcore::Span> words_of(kcore::Span text);

}  // namespace kparse::load
