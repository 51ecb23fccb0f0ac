// What a definition says, but no run does.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "kcore/lower/read_rule.hpp"
#include "kcore/model/pattern_tools.hpp"
#include "kparse/inner/inner_parser.hpp"
#include "krun/tools/check/warnings.hpp"

namespace krun {

using kcore::MessageCode;
using kcore::Pattern;
using kcore::PatternKind;

std::vector<LeftOutRule> rules_left_out(kcore::Definition& definition) {
  std::vector<LeftOutRule> found;
  std::optional<kparse::InnerParser> parser;
  for (const kcore::UnreadRule& unread : definition.unread_rules) {
    const kcore::Attributes& attributes = unread.rule.attributes;
    const kcore::Attribute* reason =
        attributes.has("simplification") ? attributes.find("simplification") : attributes.find("non-executable");
    if (reason == nullptr || unread.reason != kcore::UnreadRule::Reason::ForProofs) continue;
    if (!parser) parser.emplace(definition);
    kcore::Rule rule = unread.rule;
    if (!parser->try_rule(rule)) continue;
    const Pattern& head = kcore::head_of(rule.body);
    if (!head.is(PatternKind::Apply) || definition.signature[head.symbol].kind != kcore::SymbolKind::Constructor)
      continue;
    const kcore::ProductionId production = definition.signature[head.symbol].production;
    if (production == kcore::ProductionId::None || definition.productions[production].attributes.has("anywhere") ||
        is_macro(definition, head.symbol))
      continue;
    found.push_back({head.symbol, reason});
  }
  return found;
}

void warn_of_rules_left_out(kcore::Definition& definition, kcore::Diagnostics& warnings) {
  for (const LeftOutRule& rule : rules_left_out(definition)) {
    warnings.emplace_back(
        kcore::Severity::Warning, MessageCode::RefusedByK, rule.reason->span,
        fmt::format("no run uses this rule, as [{}] is for what a prover knows of a function; K refuses this",
                    rule.reason->name));
  }
}

void warn_of_algebraic_attributes(const kcore::Definition& definition, kcore::Diagnostics& warnings) {
  if (definition.dialect.declared_variables) return;
  for (const kcore::Production& production : definition.productions) {
    if (production.module == kcore::ModuleId::None || definition.modules[production.module].in_prelude ||
        production.attributes.has("function"))
      continue;
    for (const char* name : {"assoc", "comm", "idem"}) {
      const kcore::Attribute* attribute = production.attributes.find(name);
      if (attribute == nullptr || production.attributes.has("hook")) continue;
      warnings.emplace_back(kcore::Severity::Warning, MessageCode::Attribute, attribute->span,
                            fmt::format("[{}] has no effect: a rule matches this construct only as it is grouped and "
                                        "ordered; for that, use a List, Set or Map",
                                        name));
    }
  }
}

bool is_macro(const kcore::Definition& definition, kcore::SymbolId symbol) {
  const kcore::ProductionId production = definition.signature[symbol].production;
  return production != kcore::ProductionId::None && kcore::marks_macro(definition.productions[production].attributes);
}

void warn_of_unexpanded_macros(const kcore::Definition& definition, const kcore::RuleSet& rules,
                               kcore::Diagnostics& warnings) {
  std::set<std::pair<const kcore::SourceFile*, uint32_t>> seen;
  const auto check = [&](const kcore::Origin& origin, const Pattern& part) {
    if (origin.kind != kcore::Origin::Kind::Written || is_in_prelude(definition, definition.rules[origin.rule])) return;
    for_each_node(part, [&](const Pattern& node) {
      if (!node.is(PatternKind::Apply) || !is_macro(definition, node.symbol) ||
          !seen.emplace(node.span.file, node.span.begin).second)
        return;
      warnings.emplace_back(kcore::Severity::Warning, MessageCode::Macro, node.span ? node.span : origin.span,
                            "no rule of this macro fits it as it is written, and a macro is not expanded during a run; "
                            "make it a [function]; K refuses this");
    });
  };
  for (const kcore::Rewrite& rule : rules.rewrites) {
    for (const kcore::SlotRewrite& slot : rule.slots) {
      check(rule.origin, slot.left);
      if (slot.right) check(rule.origin, *slot.right);
    }
    if (rule.condition) check(rule.origin, *rule.condition);
  }
  for (const kcore::Equation& rule : rules.equations) {
    if (rule.kind == kcore::Equation::Kind::Macro) continue;
    for (const Pattern& argument : rule.arguments) check(rule.origin, argument);
    check(rule.origin, rule.right);
    if (rule.condition) check(rule.origin, *rule.condition);
  }
}

}  // namespace krun
