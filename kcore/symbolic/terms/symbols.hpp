// A symbolic term is an ordinary Term that may also hold variables, and calls that could not be evaluated. Both are
// *opaque*: nothing is known of their heads but their sort. A condition is such a term of sort Bool.
#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "kcore/model/definition.hpp"

namespace kcore::symbolic {

// The builtins that are understood with unknown arguments.
// clang-format off
enum class Operator : uint8_t {
  None,
  Top, Bottom, Not, And, Or, Implies, Xor, Equal, Unequal, Ceil, Forall, Exists,
  Less, AtMost, Greater, AtLeast, Add, Subtract, Multiply, Divide, Remainder, Quotient, Modulo, Power,
  Absolute, Minimum, Maximum, BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight, Logarithm,
  MapJoin, MapUpdate, MapRemove, MapLookup, MapLookupOr, MapHas, MapKeys, MapSize,
  SetJoin, SetUnion, SetIntersection, SetDifference, SetHas, SetSize, ListJoin, ListSize,
  // No definition declares these.
  BagJoin,
  If,       // a condition and two values
  Cast,     // an opaque term that is known to have this symbol's sort
  IsHead,   // a term, and the number of a symbol
  HasSort,  // a term, and the number of a sort
  Defined,  // the number of a partial function, and a List of arguments for which it has a value
  Some,     // a List of variables, and a condition that holds for some values of them
};
// clang-format on

// The normal form of these may have the operands in either order.
constexpr bool is_commutative(Operator top) {
  using enum Operator;
  return top == And || top == Or || top == Equal || top == Add || top == Multiply ||
         (top >= Minimum && top <= BitXor) || top == SetUnion || top == SetIntersection;
}

class Symbols {
 public:
  // It adds symbols to the signature as they are needed.
  explicit Symbols(Definition& definition);

  const Definition& definition() const { return definition_; }
  const Signature& signature() const { return definition_.signature; }
  SortId sort_of(const Term& term) const { return signature().sort_of(term); }
  bool has_attribute(SymbolId symbol, std::string_view name) const;
  std::string_view attribute(SymbolId symbol, std::string_view name) const;

  Operator operator_of(SymbolId symbol) const {
    return index_of(symbol) < operators_.size() ? operators_[index_of(symbol)] : Operator::None;
  }
  Operator operator_of(const Term& term) const { return operator_of(term.symbol()); }
  // The sort matters to If and Cast, and to Equal, which is ==Int for two Ints.
  SymbolId symbol_for(Operator wanted, SortId sort = SortId::None);
  // For a builtin that is no Operator.
  SymbolId with_hook(std::string_view hook, SortId sort, size_t arity);
  // Just as written.
  Term make(Operator wanted, std::initializer_list<Term> arguments) {
    return Term::apply(symbol_for(wanted), arguments);
  }

  // Its name is `stem`, with a number if that is taken.
  Term new_variable(std::string_view stem, SortId sort);
  // Just with this name.
  Term variable(std::string_view name, SortId sort);
  size_t variable_count() const { return ages_.size(); }
  // Names are then free for use again.
  void forget_variables() { ages_.clear(); }
  bool is_variable(const Term& term) const { return signature()[term.symbol()].kind == SymbolKind::Variable; }
  SymbolId token_symbol(std::string_view sort) {
    return definition_.signature.token_symbol(definition_.signature.declare_sort(sort));
  }
  bool is_older(const Term& variable, const Term& other) const { return age_of(variable) < age_of(other); }
  bool is_opaque(const Term& term) const {
    return signature()[term.symbol()].kind == SymbolKind::Function || is_variable(term);
  }
  // Whether nothing in it is opaque.
  bool is_value(const Term& term) const;
  // Adds those that it lacks, in the order in which they stand.
  void collect_variables(const Term& term, std::vector<Term>& variables) const;

  // A test of one argument that is only for printing.
  SymbolId printed_test(const std::string& label);

  // The symbols that can head a value of this sort.
  const std::vector<SymbolId>& heads_of(SortId sort);
  // The least sort that has both, or one that is nearly so.
  SortId common_sort(SortId one, SortId other) const;

 private:
  SymbolId add(Symbol symbol, Operator meaning);
  size_t age_of(const Term& variable) const;

  Definition& definition_;
  std::vector<Operator> operators_;  // by symbol
  std::map<std::pair<Operator, SortId>, SymbolId> symbols_;
  std::map<SortId, SymbolId> variable_symbols_;
  std::map<std::string, size_t, std::less<>> ages_;  // by name
  std::map<SortId, std::vector<SymbolId>> heads_;
};

// For a variable: `_Mem` for <mem>.
std::string name_for_content(const CellDeclaration& cell);

bool occurs_in(const Term& part, const Term& whole);

}  // namespace kcore::symbolic
