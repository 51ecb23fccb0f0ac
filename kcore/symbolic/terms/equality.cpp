// Equality, sorts and heads. Constructors are free: they differ from one another, and no term contains itself.
#include <algorithm>

#include "kcore/symbolic/terms/builtins.hpp"
#include "kcore/symbolic/terms/collections.hpp"
#include "kcore/symbolic/terms/polynomial.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/sequence.hpp"
#include "kcore/term/transform.hpp"

namespace kcore::symbolic {
namespace {

bool is_under_constructors(const Symbols& symbols, const Term& part, const Term& whole) {
  bool is_found = false;
  for_each_subterm(whole, [&](const Term& some) {
    is_found |= some == part;
    return !is_found && some.is_application() && !symbols.is_opaque(some);
  });
  return is_found;
}

// Terms with different ones differ.
SortId family_of(const Symbols& symbols, const Term& term) {
  const SortId sort = symbols.sort_of(term);
  return is_built_in(sort) ? sort : SortId::None;
}

}  // namespace

Term Simplifier::equal(const Term& left, const Term& right) {
  if (left == right) return Term::boolean(true);
  const Deeper deeper(*this);
  const SortId family = family_of(symbols, left);
  if (family != SortId::None && family == family_of(symbols, right)) {
    if (is_collection(family)) {
      if (Term known = equal_collections(*this, left, right)) return known;
      return equal_opaque(left, right);
    }
    if (family == SortId::Int) {
      const auto difference = Polynomial(symbols, left).plus(Polynomial(symbols, right), -1).constant();
      if (difference) return Term::boolean(sign_of(*difference) == 0);
    }
    if (left.is(SymbolId::Bool)) return left.is_true() ? right : negation(right);
    if (right.is(SymbolId::Bool)) return equal(right, left);
  }
  if (is_sequence(left) || is_sequence(right)) {
    bool is_known = true;
    Term items = equal_items(sequence_items(left), sequence_items(right), is_known);
    return is_known ? items : equal_opaque(left, right);
  }
  if (symbols.is_opaque(left) || symbols.is_opaque(right)) return equal_opaque(left, right);
  if (!left.is_application() || !right.is_application() || !symbols.signature().overlap(left.symbol(), right.symbol()))
    return Term::boolean(false);
  Term all = Term::boolean(true);
  for (size_t index = 0; index < left.arguments().size() && all.word() != kFalse; ++index)
    all = both(all, equal(left[index], right[index]));
  return all;
}

// An opaque item of sort K stands for any number of items.
Term Simplifier::equal_items(const Terms& left, const Terms& right, bool& is_known) {
  std::span<const Term> one = left;
  std::span<const Term> other = right;
  const auto is_rest = [this](const Term& item) { return symbols.sort_of(item) == SortId::K; };
  const auto can_pair = [&](const Term& a, const Term& b) { return a == b || (!is_rest(a) && !is_rest(b)); };
  Term all = Term::boolean(true);
  for (; !one.empty() && !other.empty() && can_pair(one.front(), other.front());
       one = one.subspan(1), other = other.subspan(1))
    all = both(all, equal(one.front(), other.front()));
  for (; !one.empty() && !other.empty() && can_pair(one.back(), other.back());
       one = one.first(one.size() - 1), other = other.first(other.size() - 1)) {
    all = both(all, equal(one.back(), other.back()));
  }
  if (one.empty() && other.empty()) return all;
  const auto is_item = [&](const Term& item) { return !is_rest(item); };
  if ((one.empty() && std::ranges::any_of(other, is_item)) || (other.empty() && std::ranges::any_of(one, is_item)))
    return Term::boolean(false);
  is_known = one.size() < left.size();
  return is_known ? both(all, equal_opaque(make_sequence(one), make_sequence(other))) : Term();
}

Term Simplifier::equal_opaque(Term left, Term right) {
  if (!symbols.is_opaque(left) || (symbols.is_opaque(right) && compare(right, left) < 0)) std::swap(left, right);
  if (symbols.is_opaque(left) && !is_sequence(right)) {
    const Signature& signature = symbols.signature();
    const std::vector<SymbolId> heads = possible_heads(left);
    const auto may_head_right = [&](SymbolId head) {
      if (family_of(symbols, right) != SortId::None) return signature[head].sort == symbols.sort_of(right);
      if (!symbols.is_opaque(right)) return signature.overlap(head, right.symbol());
      return symbols.sort_of(right) == SortId::K || signature.is_subsort(signature[head].sort, symbols.sort_of(right));
    };
    // A sort without any constructor is one that the definition leaves open.
    if (!heads.empty() && std::ranges::none_of(heads, may_head_right)) return Term::boolean(false);
    if (!symbols.is_opaque(right) && is_under_constructors(symbols, left, right)) return Term::boolean(false);
  }
  for (const auto& [one, other] : {std::pair(&left, &right), std::pair(&right, &left)}) {
    if (symbols.operator_of(*one) == Operator::If && !symbols.is_opaque(*other))
      return choice((*one)[0], equal((*one)[1], *other), equal((*one)[2], *other));
  }
  if (left.symbol() == right.symbol() && left.is_application() &&
      (symbols.has_attribute(left.symbol(), "injective") || is_injective_builtin(symbols, left.symbol()))) {
    Term all = Term::boolean(true);
    for (size_t index = 0; index < left.arguments().size(); ++index) all = both(all, equal(left[index], right[index]));
    return all;
  }
  const SortId sort = symbols.sort_of(left) == symbols.sort_of(right) ? symbols.sort_of(left) : SortId::K;
  return opaque(symbols.symbol_for(Operator::Equal, sort), {left, right});
}

std::vector<SymbolId> Simplifier::possible_heads(const Term& term) {
  std::vector<SymbolId> heads = symbols.heads_of(symbols.sort_of(term));
  const Signature& signature = symbols.signature();
  for (const Term& fact : facts) {
    const bool is_denied = symbols.operator_of(fact) == Operator::Not;
    const Term& test = is_denied ? fact[0] : fact;
    const Operator top = symbols.operator_of(test);
    if ((top != Operator::IsHead && top != Operator::HasSort && top != Operator::Equal) || test[0] != term) continue;
    if (top == Operator::Equal) {
      const bool is_constant = !test[1].is_node() && signature[test[1].symbol()].kind == SymbolKind::Constructor;
      if (is_denied && is_constant) std::erase(heads, test[1].symbol());
      continue;
    }
    const auto number = static_cast<uint32_t>(test[1].small_value());
    std::erase_if(heads, [&](SymbolId head) {
      return is_denied == (top == Operator::IsHead ? signature.covers(SymbolId{number}, head)
                                                   : signature.is_subsort(signature[head].sort, SortId{number}));
    });
  }
  return heads;
}

Term Simplifier::has_sort(const Term& term, SortId sort) {
  const Signature& signature = symbols.signature();
  if (sort == SortId::K || sort == SortId::Bag || signature.has_sort(term, sort)) return Term::boolean(true);
  const Deeper deeper(*this);
  const auto fits = [&](SymbolId head) { return signature.is_subsort(signature[head].sort, sort); };
  if (symbols.operator_of(term) == Operator::If)
    return choice(term[0], has_sort(term[1], sort), has_sort(term[2], sort));
  if (symbols.is_opaque(term)) {
    const std::vector<SymbolId> heads = possible_heads(term);
    const auto fitting = std::count_if(heads.begin(), heads.end(), fits);
    if (fitting == 0 && !(heads.empty() && signature.is_subsort(sort, symbols.sort_of(term))))
      return Term::boolean(false);
    if (fitting > 0 && fitting == std::ssize(heads)) return Term::boolean(true);
  } else if (!is_sequence(term)) {
    // Its arguments may yet prove to have the sorts of a lesser overload.
    Term some = Term::boolean(false);
    for (const SymbolId lesser : signature[term.symbol()].lesser_overloads) {
      Term all = Term::boolean(fits(lesser));
      for (size_t index = 0; index < term.arguments().size() && all.word() != kFalse; ++index)
        all = both(all, has_sort(term[index], signature[lesser].arguments[index]));
      some = either(some, all);
    }
    return some;
  } else {
    const Terms items = sequence_items(term);
    const auto is_item = [this](const Term& item) { return symbols.sort_of(item) != SortId::K; };
    if (items.empty() || std::ranges::count_if(items, is_item) > 1) return Term::boolean(false);
  }
  return by_facts(symbols.make(Operator::HasSort, {term, Term::small(index_of(sort))}));
}

Term Simplifier::is_head(const Term& term, SymbolId head) {
  const Signature& signature = symbols.signature();
  if (!symbols.is_opaque(term) && !is_sequence(term)) {
    if (signature.covers(head, term.symbol())) return Term::boolean(true);
    return signature.overlap(head, term.symbol()) ? has_sort(term, signature[head].sort) : Term::boolean(false);
  }
  if (has_sort(term, signature[head].sort).word() == kFalse) return Term::boolean(false);
  if (symbols.is_opaque(term)) {
    const std::vector<SymbolId> heads = possible_heads(term);
    const auto covered = std::ranges::count_if(heads, [&](SymbolId one) { return signature.covers(head, one); });
    if (covered == 0 || covered == std::ssize(heads)) return Term::boolean(covered > 0);
  }
  return by_facts(symbols.make(Operator::IsHead, {term, Term::small(index_of(head))}));
}

}  // namespace kcore::symbolic
