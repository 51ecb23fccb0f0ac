// Makes terms from K's abstract syntax: tokens, and labels over arguments. It throws kcore::Error for what the
// definition does not have.
#pragma once

#include <map>
#include <span>
#include <string_view>

#include "kcore/model/definition.hpp"

namespace krun {

class LabelledTerms {
 public:
  explicit LabelledTerms(const kcore::Definition& definition);

  kcore::Term token(std::string_view text, std::string_view sort, kcore::Span place) const;
  kcore::Term apply(std::string_view label, std::span<kcore::Term> arguments, kcore::Span place) const;

 private:
  kcore::Term row_of_cells(std::span<const kcore::Term> parts) const;
  kcore::Term parent_cell(kcore::SymbolId symbol, std::span<const kcore::Term> parts, kcore::Span place) const;

  const kcore::Definition& definition_;
  const kcore::Signature& signature_;
  std::multimap<std::string, kcore::SymbolId, std::less<>> symbols_;
};

// What `-o kast` and `-o json` write.
kcore::Term read_kast(const kcore::Definition& definition, const kcore::SourceFile& file);
kcore::Term read_kast_json(const kcore::Definition& definition, const kcore::SourceFile& file);

}  // namespace krun
