#include "kcore/symbolic/terms/readable.hpp"

#include "kcore/term/list.hpp"
#include "kcore/term/transform.hpp"

namespace kcore::symbolic {
namespace {

Operator opposite_of(Operator comparison) {
  switch (comparison) {
    case Operator::Less: return Operator::AtLeast;
    case Operator::AtMost: return Operator::Greater;
    case Operator::Greater: return Operator::AtMost;
    case Operator::AtLeast: return Operator::Less;
    case Operator::Equal: return Operator::Unequal;
    default: return Operator::None;
  }
}

Term any_with_head(Symbols& symbols, SymbolId head) {
  std::vector<Term> arguments;
  for (const SortId sort : std::vector(symbols.signature()[head].arguments))
    arguments.push_back(symbols.variable("_", sort));
  return Term::apply(head, arguments);
}

Term readable_node(Symbols& symbols, const Term& old, std::span<Term> children) {
  const auto number = [&](size_t index) { return static_cast<uint32_t>(old[index].small_value()); };
  switch (symbols.operator_of(old)) {
    case Operator::Not: {
      const Term& denied = children[0];
      const Operator opposite = opposite_of(symbols.operator_of(denied));
      if (opposite == Operator::None) break;
      const bool has_integers = symbols.sort_of(denied[0]) == SortId::Int && symbols.sort_of(denied[1]) == SortId::Int;
      const SymbolId symbol = symbols.symbol_for(opposite, has_integers ? SortId::Int : SortId::K);
      if (symbols.signature()[symbol].production == ProductionId::None) break;
      return Term::apply(symbol, {denied[0], denied[1]});
    }
    case Operator::IsHead:
      return symbols.make(Operator::Equal, {children[0], any_with_head(symbols, SymbolId{number(1)})});
    case Operator::HasSort:
      return Term::apply(symbols.printed_test("is" + symbols.signature().name(SortId{number(1)})), {children[0]});
    case Operator::Defined: {
      std::vector<Term> arguments = list_items(children[1]);
      return Term::apply(symbols.printed_test("#Ceil"), {Term::apply(SymbolId{number(0)}, arguments)});
    }
    case Operator::Some: {
      Term body = children[1];
      for (const Term& variable : list_items(children[0])) body = symbols.make(Operator::Exists, {variable, body});
      return body;
    }
    default: break;
  }
  return children.empty() ? old : with_children(old, children);
}

}  // namespace

Term readable(Symbols& symbols, const Term& term) {
  return transform(term,
                   [&](const Term& old, std::span<Term> children) { return readable_node(symbols, old, children); });
}

}  // namespace kcore::symbolic
