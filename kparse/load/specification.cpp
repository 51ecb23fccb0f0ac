// As in K, a specification adds claims, lemmas and tokens. Here it may also define functions and macros of its own.
#include "kcore/lower/read_rule.hpp"
#include "kcore/model/pattern_tools.hpp"
#include "kparse/load/steps.hpp"

namespace kparse::load {
namespace {

using kcore::Production;

bool is_definable(const Production& production) {
  return production.attributes.has("function") || kcore::marks_macro(production.attributes);
}

// Null unless the left side applies a production.
const Production* production_at_head(const kcore::Definition& definition, const kcore::Rule& rule) {
  const bool reads_cells = rule.body.is(kcore::PatternKind::WithContext);
  const kcore::Pattern& head = kcore::head_of(reads_cells ? rule.body.children[0] : rule.body);
  if (!head.is(kcore::PatternKind::Apply)) return nullptr;
  const ProductionId id = definition.signature[head.symbol].production;
  return id == ProductionId::None ? nullptr : &definition.productions[id];
}

}  // namespace

void check_specification(Loading& loading) {
  const kcore::Definition& definition = loading.definition;
  const auto is_new = [&](ModuleId id) { return id != ModuleId::None && definition.modules[id].in_specification; };
  for (const Production& production : definition.productions) {
    if (!is_new(production.module) || !production.span || production.kind == Production::Kind::Token) continue;
    if (is_definable(production) || production.kind == Production::Kind::Broken) continue;
    if (production.symbol != SymbolId::None &&
        definition.signature[production.symbol].kind == kcore::SymbolKind::Function)
      continue;
    loading.error(
        kcore::MessageCode::Specification, production.span,
        "a specification can add only tokens, functions and macros to the syntax; move this to the definition");
  }
  for (const kcore::Rule& rule : definition.rules) {
    const Production* head = is_new(rule.module) ? production_at_head(definition, rule) : nullptr;
    if (!is_new(rule.module) || (head != nullptr && is_new(head->module) && is_definable(*head))) continue;
    loading.error(
        kcore::MessageCode::Specification, rule.span,
        "this rule would change the language; write `claim` to prove it, or mark it [simplification] to trust it");
  }
  for (const kcore::Rule& rule : definition.proof_rules) {
    if (!is_new(rule.module) || rule.kind == kcore::Rule::Kind::Claim) continue;
    const Production* head = production_at_head(definition, rule);
    if (head == nullptr || is_definable(*head) || head->attributes.has("total") || head->attributes.has("functional"))
      continue;
    loading.error(kcore::MessageCode::Specification, rule.span,
                  "the left side of a [simplification] rule must be the call of a function");
  }
  for (const ModuleId id : definition.modules.ids()) {
    for (const outer::Bubble& bubble : loading.written[id]->bubbles) {
      if (is_new(id) && bubble.kind == outer::Bubble::Kind::Configuration)
        loading.error(kcore::MessageCode::Specification, bubble.span,
                      "a specification cannot add cells; move this to the definition");
    }
  }
}

}  // namespace kparse::load
