#include "kcore/symbolic/proof/goal.hpp"

namespace kcore::symbolic {
namespace {

// What the claim leaves nameless is named after its cell, as in `_Mem`.
void name_rests(Simplifier& with, const Pattern& pattern, std::string stem, Bindings& names) {
  const Configuration& configuration = with.symbols.definition().configuration;
  for (const CellDeclaration& cell : configuration.cells) {
    if (cell.sort == pattern.sort) stem = name_for_content(cell);
  }
  if (pattern.is(PatternKind::Let) || pattern.is(PatternKind::Matches)) return;
  if (pattern.is(PatternKind::Variable) && is_generated_name(pattern.name) && !names.contains(pattern.name))
    names.emplace(pattern.name, with.unknown(stem, pattern.sort));
  for (const Pattern& child : pattern.children) name_rests(with, child, stem, names);
}

}  // namespace

Start start_of(Simplifier& simplifier, const Claim& claim, Bindings names) {
  enter(simplifier, {});
  simplifier.grants.clear();
  name_rests(simplifier, claim.left, "_", names);
  const auto name = [&](const Pattern& variable) {
    if (!names.contains(variable.name)) names.emplace(variable.name, simplifier.unknown(variable.name, variable.sort));
  };
  for_each_free_variable(simplifier.symbols.signature(), claim.left, name);
  if (claim.required) for_each_free_variable(simplifier.symbols.signature(), *claim.required, name);
  const auto requirement = [&] {
    return claim.required ? simplifier.condition(*claim.required, names) : Term::boolean(true);
  };
  // `requires` may settle which rule of a function applies on the left, or may call a function that reads those cells.
  Term required = Term::boolean(true);
  const bool reads_cells = claim.required && simplifier.reads_cells(*claim.required);
  if (!reads_cells) required = requirement();
  const Simplifier::Assuming assuming(simplifier, required);
  const auto [left, needs] = simplifier.apart([&] {
    const Simplifier::AsPattern as_pattern(simplifier, !claim.is_about_function);
    return simplifier.evaluate(claim.left, names);
  });
  simplifier.configuration = left;
  if (reads_cells) required = requirement();
  return {{.configuration = left, .names = std::move(names)},
          std::move(required),
          simplifier.both(Term::boolean(true), needs)};
}

Arrival arrival_of(Simplifier& simplifier, const Claim& claim, const State& state) {
  enter(simplifier, state);
  Arrival arrival{Term::boolean(false)};
  for (const Outcome& outcome : claim.outcomes) {
    if (cannot_match(simplifier.symbols, outcome.right, state.configuration)) continue;
    const Subject subject{&outcome.right, state.configuration};
    Matches matches = match(simplifier, {&subject, 1}, state.names);
    arrival.is_exact &= matches.is_complete();
    if (!arrival.split) arrival.split = std::move(matches.split);
    for (Match& found : matches.found) {
      add_condition(simplifier, outcome.ensured, found);
      arrival.condition = simplifier.either(arrival.condition, for_some_unknowns(simplifier, found));
    }
  }
  return arrival;
}

}  // namespace kcore::symbolic
