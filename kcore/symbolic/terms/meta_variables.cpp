// A meta-variable is a token that names a variable, and that unification leaves alone.
#include "kcore/symbolic/terms/meta_variables.hpp"

#include <algorithm>

#include "kcore/term/map.hpp"
#include "kcore/term/transform.hpp"

namespace kcore::symbolic {
namespace {

std::vector<Term> variables_in(const Symbols& symbols, const Term& term) {
  std::vector<Term> variables;
  symbols.collect_variables(term, variables);
  return variables;
}

Term with_leaves(const Term& term, const std::function<Term(const Term&)>& replace) {
  return transform(term, [&](const Term& old, std::span<Term> children) {
    return children.empty() ? replace(old) : with_children(old, children);
  });
}

class MetaVariables {
 public:
  explicit MetaVariables(Symbols& symbols) : symbols_(symbols) {}

  Term naming(const Term& variable) const {
    const std::string& sort = symbols_.signature().name(symbols_.sort_of(variable));
    return Term::token(symbols_.token_symbol("MetaVariable"), std::string(variable.token_text()) + "@" + sort);
  }

  Term new_variable_for(const Term& meta) const {
    const std::string_view text = meta.token_text();
    const std::string_view name = text.substr(0, text.find_first_of("0123456789@"));
    return symbols_.new_variable(name,
                                 symbols_.signature().find_sort(text.substr(text.rfind('@') + 1)).value_or(SortId::K));
  }

 private:
  Symbols& symbols_;
};

}  // namespace

Term apply_to_meta_variables(Symbols& symbols, std::string_view hook, std::span<const Term> in) {
  const MetaVariables meta(symbols);
  if (hook == "UNIFICATION.variables" || hook == "UNIFICATION.metaVariables") {
    Term set = empty_set();
    for (const Term& variable : variables_in(symbols, in[0]))
      set = set_insert(std::move(set), hook == "UNIFICATION.variables" ? variable : meta.naming(variable));
    return set;
  }
  if (hook == "UNIFICATION.freezeVariables") {
    const std::vector<Term> kept = variables_in(symbols, in[1]);
    return with_leaves(in[0], [&](const Term& leaf) {
      return symbols.is_variable(leaf) && std::ranges::count(kept, leaf) == 0 ? meta.naming(leaf) : leaf;
    });
  }
  const bool renames_all = hook == "UNIFICATION.renameVariables";
  if (!renames_all && (hook != "UNIFICATION.rename" || !is_set(in[1]))) return {};
  std::unordered_map<Term, Term, TermHash> renamed;
  return with_leaves(in[0], [&](const Term& leaf) {
    const Term name = symbols.is_variable(leaf) ? meta.naming(leaf) : leaf;
    if (!name.is(symbols.token_symbol("MetaVariable")) || (renames_all ? name == leaf : !set_contains(in[1], name)))
      return leaf;
    Term& variable = renamed[name];
    return variable ? variable : variable = meta.new_variable_for(name);
  });
}

}  // namespace kcore::symbolic
