// The cases of a Split.
#include "kcore/symbolic/terms/collections.hpp"
#include "kcore/symbolic/terms/matcher.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore::symbolic {
namespace {

Term new_part(Simplifier& with, const Term& whole, SortId sort) {
  const std::string_view name = with.symbols.is_variable(whole) ? whole.token_text() : "_";
  return with.unknown(name.substr(0, name.find_last_not_of("0123456789") + 1), sort);
}

Terms cases_by_head(Simplifier& with, const Term& term, SymbolId wanted) {
  const Signature& signature = with.symbols.signature();
  // The term's own sort may allow only a lesser overload.
  SymbolId head = SymbolId::None;
  for (const SymbolId possible : with.possible_heads(term)) {
    if (signature.covers(wanted, possible) && (head == SymbolId::None || signature.covers(possible, head)))
      head = possible;
  }
  if (head == SymbolId::None) head = wanted;
  Terms arguments;
  for (const SortId sort : std::vector(signature[head].arguments)) arguments.push_back(new_part(with, term, sort));
  return {with.equal(term, with.symbols.signature().make(head, arguments)), with.negation(with.is_head(term, head))};
}

Terms cases_by_length(Simplifier& with, const Term& term, bool has_first_item) {
  const SortId sort = with.symbols.sort_of(term);
  const Term item = new_part(with, term, SortId::KItem);
  const Term rest = new_part(with, term, sort);
  if (sort != SortId::List)
    return {with.equal(term, empty_sequence()), with.equal(term, make_sequence(Terms{item, rest}))};
  std::vector<ListPart> parts{{item}, {rest, true}};
  if (!has_first_item) std::swap(parts[0], parts[1]);
  return {with.equal(term, list_of_parts(with.symbols, {})), with.equal(term, list_of_parts(with.symbols, parts))};
}

}  // namespace

Terms cases_of(Simplifier& simplifier, const Split& split) {
  switch (split.kind) {
    case Split::Kind::Condition: return {split.term, simplifier.negation(split.term)};
    case Split::Kind::Head: return cases_by_head(simplifier, split.term, SymbolId{split.number});
    case Split::Kind::Sort: {
      const SortId sort{split.number};
      return {simplifier.equal(split.term, new_part(simplifier, split.term, sort)),
              simplifier.negation(simplifier.has_sort(split.term, sort))};
    }
    default: return cases_by_length(simplifier, split.term, split.kind == Split::Kind::FirstItem);
  }
}

}  // namespace kcore::symbolic
