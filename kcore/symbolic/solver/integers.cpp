// K's arithmetic in a Question. The solver's `div` and `mod` are Euclid's, and K's /Int and %Int round towards zero.
#include <fmt/core.h>

#include "kcore/symbolic/solver/question.hpp"
#include "kcore/symbolic/terms/polynomial.hpp"
#include "kcore/term/integer.hpp"

namespace kcore::symbolic {
namespace {

// {0} and {1} are the operands. Null for an operator that the solver lacks.
const char* formula_of(Operator top) {
  switch (top) {
    case Operator::Less: return "(< {0} {1})";
    case Operator::AtMost: return "(<= {0} {1})";
    case Operator::Greater: return "(> {0} {1})";
    case Operator::AtLeast: return "(>= {0} {1})";
    case Operator::Add: return "(+ {0} {1})";
    case Operator::Subtract: return "(- {0} {1})";
    case Operator::Multiply: return "(* {0} {1})";
    case Operator::Divide: return "(ite (>= {0} 0) (div {0} {1}) (- (div (- {0}) {1})))";
    case Operator::Remainder: return "(ite (>= {0} 0) (mod {0} {1}) (- (mod (- {0}) {1})))";
    case Operator::Quotient: return "(div {0} {1})";
    case Operator::Modulo: return "(mod {0} {1})";
    case Operator::Absolute: return "(ite (>= {0} 0) {0} (- {0}))";
    case Operator::Minimum: return "(ite (<= {0} {1}) {0} {1})";
    case Operator::Maximum: return "(ite (>= {0} {1}) {0} {1})";
    default: return nullptr;
  }
}

// What is known of the value {2} of such an operator. {3} is its function.
const char* axiom_of(Operator top) {
  switch (top) {
    case Operator::Power:
      return "(and (=> (= {1} 0) (= {2} 1)) (=> (> {1} 0) (= {2} (* {0} ({3} {0} (- {1} 1)))))"
             " (=> (and (> {0} 0) (>= {1} 0)) (> {2} 0)))";
    case Operator::BitAnd: return "(and (=> (>= {0} 0) (<= 0 {2} {0})) (=> (>= {1} 0) (<= 0 {2} {1})))";
    case Operator::BitOr: return "(=> (and (>= {0} 0) (>= {1} 0)) (and (<= {0} {2}) (<= {1} {2} (+ {0} {1}))))";
    case Operator::BitXor: return "(=> (and (>= {0} 0) (>= {1} 0)) (<= 0 {2} (+ {0} {1})))";
    case Operator::ShiftLeft: return "(=> (and (>= {0} 0) (>= {1} 0)) (<= {0} {2}))";
    case Operator::ShiftRight: return "(=> (and (>= {0} 0) (>= {1} 0)) (<= 0 {2} {0}))";
    case Operator::Logarithm: return "(=> (> {0} 0) (and (<= 0 {2}) (< {2} {0})))";
    default: return nullptr;
  }
}

// {0} and {1} are the operands of a division, and {2} is the + or - that takes the divisor out of the dividend.
constexpr const char* kNextQuotient =
    "(or (= {1} 0) (and (= (mod ({2} {0} {1}) {1}) (mod {0} {1})) (= (div ({2} {0} {1}) {1}) ({2} (div {0} {1}) 1))))";

bool is_division(Operator top) { return top >= Operator::Divide && top <= Operator::Modulo; }

// That operator, for a division such as (N - B) / B. The solver knows what follows only if the divisor is a number.
const char* step_to_simpler_dividend(const Symbols& symbols, const Term& term) {
  if (!is_division(symbols.operator_of(term)) || is_integer(term[1])) return nullptr;
  const Polynomial dividend(symbols, term[0]);
  for (const int64_t sign : {1, -1}) {
    if (dividend.plus(Polynomial(symbols, term[1]), sign).parts().size() < dividend.parts().size())
      return sign > 0 ? "+" : "-";
  }
  return nullptr;
}

// The solver would have to find by itself that 2 divides N * N + N, and it seldom does.
bool is_exact_division(const Symbols& symbols, const Term& term) {
  return is_division(symbols.operator_of(term)) && term[1].is_small() &&
         Polynomial(symbols, term[0]).is_always_divided_by(term[1].small_value());
}

bool is_low_bits(const Term& mask) {
  return mask.is_small() && mask.small_value() > 0 && (mask.small_value() & (mask.small_value() + 1)) == 0;
}

}  // namespace

std::string Question::translate_arithmetic(const Term& term) {
  const Operator top = symbols_.operator_of(term);
  const std::string first = as(Kind::Int, term[0]);
  const std::string second = as(Kind::Int, term.arguments().back());
  if (is_exact_division(symbols_, term)) {
    if (top == Operator::Remainder || top == Operator::Modulo) return "0";
    std::string quotient = call("k!exactly", {Kind::Int, Kind::Int}, {first, second}, Kind::Int);
    if (phrases_.at(term[0]).is_open) return fmt::format("(div {} {})", first, second);
    axiom(fmt::format("(= (* {} {}) {})", second, quotient, first));
    return quotient;
  }
  if (top == Operator::BitAnd && is_low_bits(term[0])) return fmt::format("(mod {} (+ {} 1))", second, first);
  const char* formula = formula_of(top);
  return formula != nullptr ? fmt::format(fmt::runtime(formula), first, second) : uninterpreted(term);
}

void Question::describe_number(const Term& term, const std::string& name) {
  const std::string& hook = symbols_.signature()[term.symbol()].hook;
  if (hook.ends_with(".size") || hook.ends_with(".length")) axiom(fmt::format("(>= {} 0)", name));
  if (hook == "INT.not") axiom(fmt::format("(= (+ {} {} 1) 0)", name, as(Kind::Int, term[0])));
  if (const char* step = step_to_simpler_dividend(symbols_, term))
    axiom(fmt::format(fmt::runtime(kNextQuotient), as(Kind::Int, term[0]), as(Kind::Int, term[1]), step));
  const Operator top = symbols_.operator_of(term);
  if (const char* known = axiom_of(top)) {
    axiom(fmt::format(fmt::runtime(known), as(Kind::Int, term[0]), as(Kind::Int, term.arguments().back()), name,
                      fmt::format("k!f{}", index_of(term.symbol()))));
  }
}

}  // namespace kcore::symbolic
