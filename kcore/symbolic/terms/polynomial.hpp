// The normal form of +Int, -Int and *Int. Any other Int term is an *atom* in it.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "kcore/symbolic/terms/symbols.hpp"

namespace kcore::symbolic {

class Polynomial {
 public:
  using Atoms = std::vector<Term>;  // in order
  struct Before {
    bool operator()(const Atoms& one, const Atoms& other) const;
  };
  using Parts = std::map<Atoms, Term, Before>;  // with factors that are not 0; the constant comes last

  Polynomial() = default;
  Polynomial(const Symbols& symbols, const Term& term) { add_term(symbols, term, 1); }

  const Parts& parts() const { return parts_; }
  // Nothing if it has atoms.
  std::optional<Term> constant() const;
  Term term(Symbols& symbols) const;

  Polynomial plus(const Polynomial& other, int64_t sign = 1) const;
  // Nothing if it would be too long.
  std::optional<Polynomial> times(const Polynomial& other) const;
  // Nothing unless the number divides each factor.
  std::optional<Polynomial> divided_by(const Term& number) const;
  // Whether the number divides its value for all integers, as 2 does N * N + N. If unsure, no.
  bool is_always_divided_by(int64_t number) const;
  // The value of an atom for which this is 0, if the atom stands just once, with the factor 1 or -1.
  std::optional<Polynomial> solved_for(const Term& atom) const;

 private:
  void add_part(const Atoms& atoms, const Term& factor);
  void add_term(const Symbols& symbols, Term term, int64_t sign);

  Parts parts_;
};

int sign_of(const Term& integer);

}  // namespace kcore::symbolic
