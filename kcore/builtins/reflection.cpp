// K-REFLECTION: taking any term apart, and putting one together.
#include <fmt/core.h>

#include <algorithm>

#include "kcore/builtins/domains.hpp"
#include "kcore/builtins/literals.hpp"
#include "kcore/builtins/overloads.hpp"
#include "kcore/term/list.hpp"

namespace kcore {
namespace {

bool has_label(const Signature& signature, SymbolId symbol) {
  return signature[symbol].kind != SymbolKind::Builtin && signature[symbol].kind != SymbolKind::Token;
}

Term sort_name(HookContext& context, Term* in) {
  const Signature& signature = context.definition.signature;
  return Term::string(signature.name(signature.sort_of(in[0])));
}

Term label(HookContext& context, Term* in) {
  const Signature& signature = context.definition.signature;
  return Term::string(has_label(signature, in[0].symbol()) ? signature[in[0].symbol()].label : "");
}

// A list of values and a list of patterns do, although the symbol of one is a lesser overload.
Term have_one_constructor(HookContext& context, Term* in) {
  const Symbol& left = context.definition.signature[in[0].symbol()];
  const Symbol& right = context.definition.signature[in[1].symbol()];
  const bool are_related =
      left.label == right.label || context.definition.signature.overlap(in[0].symbol(), in[1].symbol());
  return Term::boolean(left.kind == SymbolKind::Constructor && right.kind == SymbolKind::Constructor && are_related &&
                       left.arguments.size() == right.arguments.size());
}

// The sorts are checked because compiled rules trust them.
Term applied(const Signature& signature, SymbolId symbol, const Term& list) {
  require(signature[symbol].cell == CellId::None, "a cell cannot be built by reflection");
  std::vector<Term> arguments = list_items(list);
  if (Term term = apply_any_overload(signature, symbol, arguments)) return term;
  std::string sorts;
  for (SortId sort : signature[symbol].arguments) sorts += (sorts.empty() ? "" : ", ") + signature.name(sort);
  throw OutsideDomain{fmt::format("{} takes arguments of the sorts ({})", signature[symbol].label, sorts)};
}

Term apply_label(HookContext& context, Term* in) {
  const Signature& signature = context.definition.signature;
  const std::optional<SymbolId> symbol = signature.find_symbol(in[0].bytes());
  if (!symbol || !has_label(signature, *symbol)) throw OutsideDomain{"no production has this label"};
  return applied(signature, *symbol, in[1]);
}

Term with_arguments(HookContext& context, Term* in) {
  if (in[0].is_application()) return applied(context.definition.signature, in[0].symbol(), in[1]);
  require(list_size(in[1]) == 0, "the term takes no arguments");
  return std::move(in[0]);
}

constexpr Hook kHooks[] = {
    {"KREFLECTION.sort", 1, sort_name},
    {"KREFLECTION.isConcrete", 1, [](HookContext&, Term*) { return Term::boolean(true); }},
    {"KREFLECTION.isVariable", 1, [](HookContext&, Term*) { return Term::boolean(false); }},
    {"KREFLECTION.isToken", 1, [](HookContext&, Term* in) { return Term::boolean(is_literal(in[0])); }},
    {"KREFLECTION.haveOneConstructor", 2, have_one_constructor},
    {"KREFLECTION.label", 1, label},
    {"KREFLECTION.arguments", 1, [](HookContext&, Term* in) { return make_list(in[0].arguments()); }},
    {"KREFLECTION.apply", 2, apply_label, Hook::kReevaluate | Hook::kOnlyTop},
    {"KREFLECTION.withArguments", 2, with_arguments, Hook::kReevaluate | Hook::kOnlyTop},
};

}  // namespace

std::span<const Hook> reflection_hooks() { return kHooks; }

}  // namespace kcore
