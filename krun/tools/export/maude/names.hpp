// What a definition's sorts and symbols are called in Maude. As in K-Maude, a construct is a prefix label with `~` for
// each argument, so that no grammar of the user's has to suit Maude's parser: `a + b` is `~+~(a, b)`.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "kcore/lower/rule_set.hpp"

namespace krun::maude {

// Refuses the export. Throws kcore::Error.
[[noreturn]] void cannot_express(kcore::Span place, const std::string& what);

std::string string_literal(std::string_view bytes);
// Text as one token.
std::string token(std::string_view text);
// The tokens before and after a cell's content.
std::pair<std::string, std::string> tags_of(const kcore::CellDeclaration& cell);

// A sort or symbol is declared only if it has been asked for.
class Names {
 public:
  Names(const kcore::Definition& definition, const kcore::RuleSet& rules);

  const std::string& sort(kcore::SortId id);
  // Overloads share a name, so that Maude too picks the least of them.
  const std::string& op(kcore::SymbolId id, kcore::Span first_use = {});
  // A name of our own making that nothing else has.
  std::string unique_op(std::string wanted);

  const std::map<kcore::SortId, std::string>& sorts() const { return sorts_; }
  struct Use {
    kcore::SymbolId symbol;
    kcore::Span place;
  };
  // In the order in which they were first asked for.
  const std::vector<Use>& symbols() const { return uses_; }

 private:
  std::string spelling(kcore::SymbolId id, size_t hole = SIZE_MAX, const std::string& in_hole = "") const;
  std::string freezer_spelling(const kcore::Pattern& context) const;

  const kcore::Definition& definition_;
  const kcore::RuleSet& rules_;
  std::map<kcore::SortId, std::string> sorts_;
  std::map<kcore::SymbolId, std::string> ops_;
  std::vector<Use> uses_;
  std::set<std::string> taken_sorts_;
  std::set<std::string> taken_ops_;
};

}  // namespace krun::maude
