#include "kcore/symbolic/terms/arithmetic.hpp"

#include "kcore/symbolic/terms/polynomial.hpp"
#include "kcore/term/integer.hpp"

namespace kcore::symbolic {
namespace {

constexpr int64_t kGreatestExpandedPower = 8;
constexpr int64_t kLongestExpandedShift = 4096;

class Arithmetic {
 public:
  Arithmetic(Simplifier& simplifier, Operator top, SymbolId symbol, Terms& arguments)
      : simplifier_(simplifier), symbols_(simplifier.symbols), top_(top), symbol_(symbol), in_(arguments) {}

  Term value() {
    using enum Operator;
    switch (top_) {
      case Add:
      case Subtract:
      case Multiply: return normal(symbols_.make(top_, {in_[0], in_[1]}));
      case Less:
      case AtMost:
      case Greater:
      case AtLeast: return comparison();
      case Divide:
      case Remainder:
      case Quotient:
      case Modulo: return division();
      case Power: return power();
      case ShiftLeft:
      case ShiftRight: return shift();
      case BitAnd:
      case BitOr:
      case BitXor: return bits();
      case Logarithm: simplifier_.need(operate(Less, Term::small(0), in_[0])); return as_it_is();
      default: return as_it_is();
    }
  }

 private:
  Term as_it_is() { return simplifier_.opaque(symbol_, in_); }
  Term operate(Operator top, const Term& left, const Term& right) { return simplifier_.operate(top, {left, right}); }
  bool second_is_up_to(int64_t most) const {
    return in_[1].is_small() && in_[1].small_value() >= 0 && in_[1].small_value() <= most;
  }

  Term normal(const Term& term) {
    Term sum = Polynomial(symbols_, term).term(symbols_);
    return makes_polynomial(symbols_.operator_of(sum)) ? simplifier_.opaque(sum.symbol(), {sum[0], sum[1]}) : sum;
  }

  Term comparison() {
    const auto difference = Polynomial(symbols_, in_[0]).plus(Polynomial(symbols_, in_[1]), -1).constant();
    return difference ? operate(top_, *difference, Term::small(0)) : as_it_is();
  }

  Term division() {
    simplifier_.need(simplifier_.negation(simplifier_.equal(in_[1], Term::small(0))));
    if (!is_integer(in_[1]) || sign_of(in_[1]) == 0) return as_it_is();
    const std::optional<Polynomial> exact = Polynomial(symbols_, in_[0]).divided_by(in_[1]);
    if (!exact) return as_it_is();
    return top_ == Operator::Divide || top_ == Operator::Quotient ? exact->term(symbols_) : Term::small(0);
  }

  Term power() {
    simplifier_.need(operate(Operator::AtMost, Term::small(0), in_[1]));
    if (!second_is_up_to(kGreatestExpandedPower)) return as_it_is();
    Term product = Term::small(1);
    for (int64_t count = in_[1].small_value(); count > 0; --count)
      product = operate(Operator::Multiply, product, in_[0]);
    return product;
  }

  Term shift() {
    simplifier_.need(operate(Operator::AtMost, Term::small(0), in_[1]));
    if (in_[0] == Term::small(0)) return in_[0];
    Term shifted = as_it_is();
    // A lemma may know better.
    if (!shifted.is(symbol_) || !second_is_up_to(kLongestExpandedShift)) return shifted;
    const Term factor = operate(Operator::Power, Term::small(2), in_[1]);
    return operate(top_ == Operator::ShiftLeft ? Operator::Multiply : Operator::Quotient, in_[0], factor);
  }

  // Numbers go to the front, and are combined.
  Term bits() {
    if (is_integer(in_[1])) std::swap(in_[0], in_[1]);
    if (in_[0] == in_[1]) return top_ == Operator::BitXor ? Term::small(0) : in_[0];
    if (in_[0] == Term::small(0)) return in_[top_ == Operator::BitAnd ? 0 : 1];
    if (is_integer(in_[0]) && in_[1].is(symbol_) && is_integer(in_[1][0]))
      return operate(top_, operate(top_, in_[0], in_[1][0]), in_[1][1]);
    return as_it_is();
  }

  Simplifier& simplifier_;
  Symbols& symbols_;
  Operator top_;
  SymbolId symbol_;
  Terms& in_;
};

}  // namespace

Term apply_to_integers(Simplifier& simplifier, Operator top, SymbolId symbol, Terms& arguments) {
  return Arithmetic(simplifier, top, symbol, arguments).value();
}

}  // namespace kcore::symbolic
