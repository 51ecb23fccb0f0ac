#include "kparse/blame/blame.hpp"

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/blame/findings.hpp"
#include "kparse/inner/grammar/generated_functions.hpp"

namespace kparse {

using namespace kcore;

bool has_error(const Rule& rule, const Diagnostics& diagnostics) {
  return std::ranges::any_of(diagnostics,
                             [&](const Diagnostic& one) { return one.is_error() && one.is_within(rule.span); });
}

void trace_errors_to_their_cause(const Definition& definition, Diagnostics& diagnostics) {
  if (!has_errors(diagnostics)) return;
  const std::vector<const Production*> unused = unused_productions(definition, diagnostics);
  blame::Findings findings(definition, diagnostics);
  blame_lost_syntax(findings);
  blame_cell_names(findings);
  for (const CellId id : definition.configuration.cells.ids()) blame_content(findings, id);
  join_repeats(findings);
  for (const Production* production : unused) blame_production(findings, *production);
  findings.conclude();
}

std::vector<const Production*> unused_productions(const Definition& definition, const Diagnostics& diagnostics) {
  std::set<SymbolId> used;
  const auto note_use = [&](const Pattern& node) { used.insert(node.symbol); };
  for (const Rule* rule : blame::rules_without_error(definition, diagnostics)) {
    for_each_node(rule->body, note_use);
    if (rule->condition) for_each_node(*rule->condition, note_use);
  }
  std::vector<const Production*> unused;
  for (const Production& production : definition.productions) {
    const bool is_construct =
        production.kind == Production::Kind::Plain || production.kind == Production::Kind::ListCons;
    if (!is_construct || production.module == ModuleId::None || definition.modules[production.module].in_prelude)
      continue;
    if (production.span && !is_projection(production) && !used.contains(production.symbol))
      unused.push_back(&production);
  }
  return unused;
}

}  // namespace kparse
