#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "kcore/model/pattern_tools.hpp"
#include "krun/tools/check/warnings.hpp"

namespace krun {
namespace {

using kcore::Pattern;
using kcore::PatternKind;

// The construct that has both the E and the X of `E[V / X]` as its arguments; null if there is none.
const Pattern* construct_behind(const Pattern& substitution, const Pattern& matched) {
  const Pattern* found = nullptr;
  for_each_node(matched, [&](const Pattern& node) {
    const auto has = [&](const Pattern& variable) {
      return variable.is(PatternKind::Variable) && std::ranges::count(node.children, variable.name, &Pattern::name) > 0;
    };
    if (node.is(PatternKind::Apply) && has(substitution.children[0]) && has(substitution.children[2])) found = &node;
  });
  return found;
}

}  // namespace

void warn_of_missing_binders(const kcore::Definition& definition, kcore::Diagnostics& warnings) {
  const kcore::Signature& signature = definition.signature;
  std::set<kcore::SymbolId> seen;
  for (const kcore::Rule& rule : definition.rules) {
    if (is_in_prelude(definition, rule)) continue;
    for_each_node(rule.body, [&](const Pattern& call) {
      if (hook_of(signature, call) != "SUBSTITUTION.substOne") return;
      const Pattern matched = left_side(rule.body);
      const Pattern* construct = construct_behind(call, matched);
      if (construct == nullptr || signature[construct->symbol].kind != kcore::SymbolKind::Constructor ||
          !seen.insert(construct->symbol).second)
        return;
      const kcore::Production& production = definition.productions[signature[construct->symbol].production];
      // What only the rules build, such as a closure, is no part of the terms that are substituted in.
      const bool is_in_programs =
          production.module != definition.main_module || definition.main_module == definition.syntax_module;
      if (production.attributes.has("binder") || !is_in_programs) return;
      warnings
          .emplace_back(kcore::Severity::Warning, kcore::MessageCode::Binder, production.span,
                        "this construct binds a variable, but lacks [binder], so a substitution also replaces the "
                        "variable that it binds")
          .note(call.span, "this substitutes for that variable");
    });
  }
}

}  // namespace krun
