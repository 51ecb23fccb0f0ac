// Bound and free variables, by the attribute `binder`. Nothing here recurses on the depth of a term.
#pragma once

#include <functional>
#include <unordered_set>
#include <vector>

#include "kcore/model/definition.hpp"

namespace kcore {

using TermSet = std::unordered_set<Term, TermHash>;

class Binders {
 public:
  explicit Binders(const Definition& definition);

  // Replaces the keys of a Map by their values, all at once, wherever they are free. A bound variable that would
  // capture is renamed: y becomes y0. Subterms that do not change are shared.
  Term substitute(const Term& term, const Term& replacements) const;
  // Gives each binder of a KVar a name of its own, as K does before it prints. Doing so again changes nothing.
  // A term with more than `most_subterms` is left as it is: one that shares its parts may have 2^60.
  Term rename_apart(const Term& term, size_t most_subterms = SIZE_MAX) const;
  TermSet free_variables(const Term& term) const;

 private:
  // Sets of arguments, one bit each.
  struct Shape {
    uint64_t binding = 0;  // hold the variables that are bound
    uint64_t scope = 0;    // see them; these include the former
  };
  // From the replacements that hold at a binder, those that hold in its scope.
  using EnterBinder = std::function<Term(const Term& binder, Term replacements)>;

  static Shape read_shape(std::string_view attribute, size_t arity);
  Shape shape_of(const Term& term) const;
  bool is_variable(const Term& term) const;
  std::vector<Term> bound_by(const Term& binder) const;
  bool replaces_in_scope(const Term& binder, const Term& replacements) const;
  Term replace(const Term& root, const Term& replacements, bool visit_all, const EnterBinder& enter) const;

  const Signature& signature_;
  std::vector<Shape> shapes_;           // by symbol
  std::vector<SortId> variable_sorts_;  // empty when every token is a variable
  SortId kvar_ = SortId::None;
  bool binds_kvar_ = false;
};

}  // namespace kcore
