#include "kcore/lower/aliases.hpp"

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "kcore/reference/matcher.hpp"
#include "kcore/term/transform.hpp"

namespace kcore {
namespace {

Term build_term(const Signature& signature, const Pattern& pattern, const reference::Bindings& values) {
  if (pattern.is(PatternKind::Literal)) return pattern.value;
  if (pattern.is(PatternKind::Variable)) return values.at(pattern.name);
  std::vector<Term> arguments;
  arguments.reserve(pattern.children.size());
  for (const Pattern& child : pattern.children) arguments.push_back(build_term(signature, child, values));
  return signature.make(pattern.symbol, arguments);
}

// No term if it is not what the alias stands for.
Term folded_by(const Signature& signature, const Alias& alias, const Term& term) {
  const bool has_other_top =
      alias.meaning.is(PatternKind::Apply) && !signature.covers(alias.meaning.symbol, term.symbol());
  if (has_other_top) return {};
  const reference::Match found = reference::match(signature, {.subjects = {{&alias.meaning, term}}});
  return found.miss ? Term() : build_term(signature, alias.name, found.bindings);
}

bool is_plain(const Signature& signature, const Pattern& pattern) {
  const bool is_constructor = pattern.is(PatternKind::Apply) && signature[pattern.symbol].hook.empty();
  return (is_constructor || pattern.is(PatternKind::Literal) || pattern.is(PatternKind::Variable)) &&
         std::ranges::all_of(pattern.children, [&](const Pattern& child) { return is_plain(signature, child); });
}

}  // namespace

Term fold_aliases(const Signature& signature, const RuleSet& rules, const Term& term) {
  if (rules.aliases.empty()) return term;
  return transform(term, [&](const Term& old, std::span<Term> children) {
    Term rebuilt = children.empty() ? old : with_children(old, children);
    for (const Alias& alias : rules.aliases) {
      if (Term folded = folded_by(signature, alias, rebuilt)) return folded;
    }
    return rebuilt;
  });
}

bool is_alias(const RuleSet& rules, SymbolId symbol) {
  return std::ranges::any_of(rules.aliases, [&](const Alias& alias) { return alias.name.symbol == symbol; });
}

Term as_alias(const Signature& signature, const RuleSet& rules, SymbolId symbol, const Term& term) {
  for (const Alias& alias : rules.aliases) {
    if (alias.name.symbol != symbol) continue;
    if (Term folded = folded_by(signature, alias, term)) return folded;
  }
  // Its meaning may be written with other aliases.
  Term folded = fold_aliases(signature, rules, term);
  return folded.is(symbol) ? folded : Term();
}

bool is_reversible(const Signature& signature, const Alias& alias) {
  bool all_bound = true;
  for_each_variable(alias.name, [&](const Pattern& variable) {
    all_bound = all_bound && !is_anonymous(variable) && occurrences(alias.meaning, variable.name) > 0;
  });
  return all_bound && !alias.meaning.is(PatternKind::Variable) && is_plain(signature, alias.name) &&
         is_plain(signature, alias.meaning);
}

}  // namespace kcore
