#include "kcore/builtins/labels.hpp"

#include <algorithm>

#include "kcore/builtins/domains.hpp"
#include "kcore/builtins/overloads.hpp"
#include "kcore/builtins/symbolic_run.hpp"
#include "kcore/term/list.hpp"

namespace kcore {
namespace {

// A literal, a token or a collection is its own label, over no arguments.
bool has_production(const Signature& signature, const Term& term) {
  return signature[term.symbol()].kind == SymbolKind::Constructor;
}

bool is_application(const HookContext& context, const Term& term) {
  return term.is(prelude_symbol(context, kApplicationLabel));
}

SortId label_sort(const HookContext& context) {
  return context.definition.signature[prelude_symbol(context, kApplicationLabel)].arguments[0];
}

Term label_of(HookContext& context, Term* in) {
  const Signature& signature = context.definition.signature;
  if (is_application(context, in[0])) return in[0].arguments()[0];
  if (!has_production(signature, in[0])) return in[0];
  const SymbolId token = signature.find_token_symbol(label_sort(context)).value_or(SymbolId::None);
  return Term::token(token, "'" + signature[in[0].symbol()].label);
}

Term arguments_of(HookContext& context, Term* in) {
  if (is_application(context, in[0])) return in[0].arguments()[1];
  const bool has_arguments = has_production(context.definition.signature, in[0]);
  return make_list(has_arguments ? in[0].arguments() : std::span<const Term>());
}

Term split(HookContext& context, Term* in) {
  Term parts[] = {label_of(context, in), arguments_of(context, in)};
  return Term::apply(prelude_symbol(context, kApplicationLabel), parts);
}

Term apply(HookContext& context, Term* in) {
  const Signature& signature = context.definition.signature;
  std::vector<Term> arguments = list_items(in[1]);
  if (!signature.has_sort(in[0], label_sort(context))) {
    require(arguments.empty(), "only a label can be given arguments");
    return std::move(in[0]);
  }
  const std::vector<SymbolId> symbols = symbols_of_label(signature, in[0], arguments.size());
  for (const SymbolId symbol : symbols) {
    if (Term term = apply_any_overload(signature, symbol, arguments)) return term;
  }
  // That K did not check sorts. Only hooks and functions rely on them.
  if (!symbols.empty() && signature[symbols[0]].kind == SymbolKind::Constructor)
    return signature.make(symbols[0], arguments);
  require(symbols.empty(), "the arguments do not have the sorts that this function takes");
  return Term::apply(prelude_symbol(context, kApplicationLabel), std::span(in, 2));
}

// Lowering puts a call of this in the place of `?X`, and of whatever else has no concrete value.
Term symbolic_value(HookContext& context, Term*) {
  throw NeedsSymbolicRun(context.definition.signature[context.symbol].label);
}

constexpr Hook kHooks[] = {
    {"LABELS.labelOf", 1, label_of},
    {"LABELS.argumentsOf", 1, arguments_of},
    {"LABELS.split", 1, split},
    {"LABELS.apply", 2, apply, Hook::kReevaluate | Hook::kOnlyTop},
    {"LABELS.symbolic", 0, symbolic_value, Hook::kImpure},
    {"UNIFICATION.unifiable", 2, symbolic_value, Hook::kImpure},
    {"UNIFICATION.variables", 1, symbolic_value, Hook::kImpure},
    {"UNIFICATION.metaVariables", 1, symbolic_value, Hook::kImpure},
    {"UNIFICATION.renameVariables", 1, symbolic_value, Hook::kImpure},
    {"UNIFICATION.rename", 2, symbolic_value, Hook::kImpure},
    {"UNIFICATION.freezeVariables", 2, symbolic_value, Hook::kImpure},
};

}  // namespace

std::vector<SymbolId> symbols_of_label(const Signature& signature, const Term& label, size_t arity) {
  std::vector<SymbolId> symbols;
  if (!label.is_token() || !label.token_text().starts_with('\'')) return symbols;
  for (const SymbolId id : signature.symbols().ids()) {
    const Symbol& symbol = signature[id];
    if (symbol.production == ProductionId::None || symbol.kind == SymbolKind::Token) continue;
    if (symbol.arguments.size() == arity && symbol.label == label.token_text().substr(1)) symbols.push_back(id);
  }
  std::ranges::stable_sort(symbols, std::greater(), [&](SymbolId id) { return signature[id].lesser_overloads.size(); });
  return symbols;
}

std::span<const Hook> label_hooks() { return kHooks; }

}  // namespace kcore
