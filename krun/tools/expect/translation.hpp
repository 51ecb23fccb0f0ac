// Turns the terms of one definition, the source, into those of another, the target, so that the source has no say in
// how an expectation is read or compared.
//
// Built-in values and collections stay as they are. A construct becomes the target's construct with the same
// terminals, and a token becomes the target's token with the same text. So the names of modules, sorts and labels do
// not matter. Anything else becomes an opaque constant, which only `_` and `...` match. A term has just one
// translation, so it cannot stand for two different results.
#pragma once

#include <unordered_map>
#include <vector>

#include "kparse/print/tokens.hpp"
#include "krun/session/session.hpp"

namespace krun {

class Translator {
 public:
  // The target gains a symbol for each opaque constant.
  Translator(const Language& source, Language& target);

  kcore::Term translate(const kcore::Term& term);
  // A constant that prints as this text, and equals no other term.
  kcore::Term opaque(std::string text);
  // A construct that the target lacks may print just like what is wanted. If the message shows one, a note says so.
  void explain(kcore::Diagnostic& mismatch) const;

 private:
  struct Lacking {
    std::string text;
    kcore::Span declaration;
  };

  std::vector<kcore::Term> parts_of(const kcore::Term& term);
  kcore::Term rebuild(const kcore::Term& term, std::span<kcore::Term> parts);
  kcore::Term translate_leaf(const kcore::Term& leaf);
  kcore::Term translate_token(const kcore::Term& token);
  kcore::Term lacking(const kcore::Term& term);
  kcore::Term stand_in_for(const kcore::Term& term);
  const std::vector<kcore::SymbolId>& counterparts(kcore::SymbolId symbol);
  bool is_counterpart(const kcore::Symbol& own, const kcore::Symbol& other) const;

  const Language& source_;
  kcore::Definition& target_;
  kparse::TokenSpelling target_tokens_;
  std::unordered_map<kcore::SymbolId, std::vector<kcore::SymbolId>> counterparts_;
  std::unordered_map<kcore::Word, kcore::Term> leaves_;
  std::unordered_map<kcore::Term, kcore::Term, kcore::TermHash> thawed_;
  std::vector<Lacking> lacking_;
};

bool is_opaque(const kcore::Signature& signature, const kcore::Term& term);

// Whether the printed term could be mistaken for another: it has an opaque constant, or a token that no program could
// have written.
bool has_look_alike(const kcore::Definition& definition, const kcore::Term& term);

}  // namespace krun
