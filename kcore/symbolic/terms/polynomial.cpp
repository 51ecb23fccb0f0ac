#include "kcore/symbolic/terms/polynomial.hpp"

#include <algorithm>

#include "kcore/term/integer.hpp"

namespace kcore::symbolic {
namespace {

constexpr size_t kMostPartsOfAProduct = 256;
constexpr size_t kMostAtomsOfAPart = 32;
constexpr int64_t kMostResiduesTried = 4096;

Term computed(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), const Term& left, const Term& right) {
  IntegerResult result;
  operation(result.get(), IntegerView(left).get(), IntegerView(right).get());
  return result.term();
}

Term times_sign(const Term& number, int64_t sign) { return computed(mpz_mul, number, Term::small(sign)); }
bool is_before(const Term& one, const Term& other) { return compare(one, other) < 0; }

}  // namespace

int sign_of(const Term& integer) { return compare(integer, Term::small(0)); }

bool Polynomial::Before::operator()(const Atoms& one, const Atoms& other) const {
  if (one.size() != other.size()) return one.size() > other.size();
  return std::lexicographical_compare(one.begin(), one.end(), other.begin(), other.end(), is_before);
}

void Polynomial::add_part(const Atoms& atoms, const Term& factor) {
  const auto entry = parts_.try_emplace(atoms, Term::small(0)).first;
  entry->second = computed(mpz_add, entry->second, factor);
  if (sign_of(entry->second) == 0) parts_.erase(entry);
}

// Sums lean to the left, so only their right operands are followed by recursion.
void Polynomial::add_term(const Symbols& symbols, Term term, int64_t sign) {
  for (Operator top{}; (top = symbols.operator_of(term)) == Operator::Add || top == Operator::Subtract;
       term = Term(term[0]))
    add_term(symbols, term[1], top == Operator::Add ? sign : -sign);
  if (is_integer(term)) return add_part({}, times_sign(term, sign));
  if (symbols.operator_of(term) == Operator::Multiply) {
    if (const auto product = Polynomial(symbols, term[0]).times(Polynomial(symbols, term[1]))) {
      for (const auto& [atoms, factor] : product->parts_) add_part(atoms, times_sign(factor, sign));
      return;
    }
  }
  add_part({term}, Term::small(sign));
}

std::optional<Term> Polynomial::constant() const {
  if (parts_.empty()) return Term::small(0);
  return parts_.begin()->first.empty() ? std::optional(parts_.begin()->second) : std::nullopt;
}

Term Polynomial::term(Symbols& symbols) const {
  if (const std::optional<Term> number = constant()) return *number;
  const auto product = [&](const Atoms& atoms, const Term& factor) {
    Term whole = factor == Term::small(1) && !atoms.empty() ? Term() : factor;
    for (const Term& atom : atoms) whole = whole ? symbols.make(Operator::Multiply, {whole, atom}) : atom;
    return whole;
  };
  Term sum;
  for (const auto& [atoms, factor] : parts_) {
    if (sign_of(factor) > 0)
      sum = sum ? symbols.make(Operator::Add, {sum, product(atoms, factor)}) : product(atoms, factor);
  }
  for (const auto& [atoms, factor] : parts_) {
    if (sign_of(factor) < 0)
      sum = symbols.make(Operator::Subtract, {sum ? sum : Term::small(0), product(atoms, times_sign(factor, -1))});
  }
  return sum;
}

Polynomial Polynomial::plus(const Polynomial& other, int64_t sign) const {
  Polynomial sum = *this;
  for (const auto& [atoms, factor] : other.parts_) sum.add_part(atoms, times_sign(factor, sign));
  return sum;
}

std::optional<Polynomial> Polynomial::times(const Polynomial& other) const {
  if (parts_.size() * other.parts_.size() > kMostPartsOfAProduct) return std::nullopt;
  Polynomial product;
  for (const auto& [atoms, factor] : parts_) {
    for (const auto& [other_atoms, other_factor] : other.parts_) {
      Atoms all(atoms.size() + other_atoms.size());
      if (all.size() > kMostAtomsOfAPart) return std::nullopt;
      std::merge(atoms.begin(), atoms.end(), other_atoms.begin(), other_atoms.end(), all.begin(), is_before);
      product.add_part(all, computed(mpz_mul, factor, other_factor));
    }
  }
  return product;
}

std::optional<Polynomial> Polynomial::divided_by(const Term& number) const {
  Polynomial quotient;
  for (const auto& [atoms, factor] : parts_) {
    if (sign_of(computed(mpz_tdiv_r, factor, number)) != 0) return std::nullopt;
    quotient.add_part(atoms, computed(mpz_tdiv_q, factor, number));
  }
  return quotient;
}

// Its remainder depends only on the remainders of its atoms, so all of those are tried.
bool Polynomial::is_always_divided_by(int64_t number) const {
  if (number < 1 || number > kMostResiduesTried) return false;
  std::map<Atoms, int64_t, Before> places;  // of each atom, in the digits of a trial
  int64_t trials = 1;
  for (const auto& part : parts_) {
    for (const Term& atom : part.first) {
      if (places.emplace(Atoms{atom}, trials).second && (trials *= number) > kMostResiduesTried) return false;
    }
  }
  for (int64_t trial = 0; trial < trials; ++trial) {
    int64_t sum = 0;
    for (const auto& [atoms, factor] : parts_) {
      int64_t product = computed(mpz_mod, factor, Term::small(number)).small_value();
      for (const Term& atom : atoms) product = product * (trial / places[{atom}] % number) % number;
      sum += product;
    }
    if (sum % number != 0) return false;
  }
  return true;
}

std::optional<Polynomial> Polynomial::solved_for(const Term& atom) const {
  Polynomial rest = *this;
  const auto own = rest.parts_.find({atom});
  if (own == rest.parts_.end() || (own->second != Term::small(1) && own->second != Term::small(-1)))
    return std::nullopt;
  const int64_t factor = own->second.small_value();
  rest.parts_.erase(own);
  for (const auto& part : rest.parts_) {
    if (std::ranges::any_of(part.first, [&](const Term& other) { return occurs_in(atom, other); })) return std::nullopt;
  }
  return Polynomial().plus(rest, -factor);
}

}  // namespace kcore::symbolic
