#include "krun/tools/export/maude/traversals.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "krun/tools/export/maude/layout.hpp"

namespace krun::maude {
namespace {

using kcore::SymbolId;
using kcore::SymbolKind;
using Texts = std::vector<std::string>;

std::vector<SymbolId> symbols_of_kind(const kcore::Signature& signature, const Names& names, SymbolKind kind) {
  std::vector<SymbolId> symbols;
  for (const Names::Use& use : names.symbols()) {
    if (signature[use.symbol].kind == kind) symbols.push_back(use.symbol);
  }
  return symbols;
}

std::string applied(const std::string& name, const Texts& arguments) {
  return arguments.empty() ? name : fmt::format("{}({})", name, fmt::join(arguments, ", "));
}

// A constructor over variables, and those variables as a List.
struct Shape {
  Shape(const kcore::Symbol& symbol, const std::string& name, Names& names, char stem) {
    Texts variables;
    for (const kcore::SortId sort : symbol.arguments) {
      variables.push_back(fmt::format("{}{}:{}", stem, variables.size() + 1, names.sort(sort)));
    }
    term = applied(name, variables);
    if (!variables.empty()) list = fmt::format("ListItem({})", fmt::join(variables, ") ++ ListItem("));
  }

  std::string term;
  std::string list = ".List";
};

constexpr std::string_view kSubstitutionOperators = R"(  *** Substitution
  ops #replace #within : K Map ~> K .
  op #free : K ~> Set .
  op #has : Set K ~> Bool .
  op #without : Set Set ~> Set .
  *** From what a binder binds and what is free in its scope, the replacements that hold there
  ops #enter #apart : Set Set Map ~> Map .
  op #renamed : K Int Set ~> K .
)";

constexpr std::string_view kSubstitutionEquations =
    "#replace(X, .Map) = X; #replace(X, X |-> Y & M) = Y; #replace(X, M) = #within(X, M) [owise]; "
    "#has(SetItem(X) | S, X) = true; #has(S, X) = false [owise]; "
    "#enter(S, S', X |-> Y & M) = #enter(S, S', M) if #has(S, X) or #has(#free(X), X) and not #has(S', X); "
    "#enter(S, S', M) = #apart(S, S | S' | #free(M), M) [owise]; "
    "#apart(SetItem(X) | S, S', M) = #apart(S, S' | SetItem(Y), X |-> Y & M) "
    "if #has(#free(M), X) /\\ Y := #renamed(X, 0, S'); "
    "#apart(S, S', M) = M [owise]; "
    "#within(X1:KItem ~> X2:KItem ~> X, M) = #replace(X1:KItem, M) ~> #replace(X2:KItem ~> X, M); "
    "#within(X |-> Y & M', M) = #replace(X, M) |-> #replace(Y, M) & #within(M', M); "
    "#within(SetItem(X) | S, M) = SetItem(#replace(X, M)) | #within(S, M); "
    "#within(ListItem(X) ++ L, M) = ListItem(#replace(X, M)) ++ #within(L, M); "
    "#within(C:Cells C':Cells, M) = #within(C:Cells, M) #within(C':Cells, M) "
    "if C:Cells =/= .Cells and C':Cells =/= .Cells; "
    "#within(X, M) = X [owise]; "
    "#free(X1:KItem ~> X2:KItem ~> X) = #free(X1:KItem) | #free(X2:KItem ~> X); "
    "#free(X |-> Y & M) = #free(X) | #free(Y) | #free(M); "
    "#free(SetItem(X) | S) = #free(X) | #free(S); "
    "#free(ListItem(X) ++ L) = #free(X) | #free(L); "
    "#free(C:Cells C':Cells) = #free(C:Cells) | #free(C':Cells) if C:Cells =/= .Cells and C':Cells =/= .Cells; "
    "#free(X) = .Set [owise]; "
    "#without(SetItem(X) | S, SetItem(X) | S') = #without(S, S'); #without(S, S') = S [owise]";

const kcore::Attribute* binder_attribute(const kcore::Definition& definition, SymbolId id) {
  const kcore::ProductionId production = definition.signature[id].production;
  return production == kcore::ProductionId::None ? nullptr
                                                 : definition.productions[production].attributes.find("binder");
}

// Any token is a variable, unless the definition says which are: by KVariable, or by what its binders take.
bool is_variable_sort(const kcore::Definition& definition, kcore::SortId sort) {
  const kcore::Signature& signature = definition.signature;
  const std::optional<kcore::SortId> variable = signature.find_sort("KVariable");
  if (!variable || signature.is_subsort(sort, *variable) || signature.name(sort) == "KVar") return true;
  bool is_declared = false;
  for (const SymbolId id : signature.symbols().ids()) {
    const kcore::Symbol& symbol = signature[id];
    if (binder_attribute(definition, id) != nullptr && !symbol.arguments.empty() && symbol.arguments[0] == sort)
      return true;
    is_declared = is_declared || (symbol.kind == SymbolKind::Token && signature.is_subsort(symbol.sort, *variable));
  }
  return !is_declared;
}

// A binder binds the variables of its first argument in its last.
std::string substitution_under(const std::string& name, size_t arity, bool is_binder) {
  Texts variables;
  Texts replaced;
  Texts free;
  for (size_t index = 0; index < arity; ++index) {
    const bool is_in_scope = is_binder && (index == 0 || index + 1 == arity);
    variables.push_back(fmt::format("X{}:K", index + 1));
    replaced.push_back(fmt::format("#replace({}, {})", variables.back(), is_in_scope ? "M'" : "M"));
    if (!is_in_scope) free.push_back(fmt::format("#free({})", variables.back()));
  }
  const std::string scope = fmt::format("#free({})", variables.back());
  if (is_binder) free.push_back(fmt::format("#without({}, #free(X1:K))", scope));
  return fmt::format("  {0} #within({1}, M) = {2}{3} .\n  eq #free({1}) = {4} .\n", is_binder ? "ceq" : "eq",
                     applied(name, variables), applied(name, replaced),
                     is_binder ? fmt::format(" if M' := #enter(#free(X1:K), {}, M)", scope) : "",
                     fmt::join(free, " | "));
}

}  // namespace

std::string reflection_equations(const kcore::Signature& signature, Names& names, std::string_view operation,
                                 const std::string& function) {
  std::vector<SymbolId> constructors = symbols_of_kind(signature, names, SymbolKind::Constructor);
  std::ranges::stable_sort(constructors, {}, [&](SymbolId id) { return signature[id].lesser_overloads.size(); });
  std::string text;
  const auto add = [&](const Texts& arguments, const std::string& result) {
    text += fmt::format("  eq {} = {} .\n", applied(function, arguments), result);
  };
  for (const SymbolId id : constructors) {
    const Shape old(signature[id], names.op(id), names, 'X');
    const Shape replaced(signature[id], names.op(id), names, 'Y');
    const std::string label = "# " + string_literal(signature[id].label);
    if (operation == "label") add({old.term}, label);
    if (operation == "arguments") add({old.term}, old.list);
    if (operation == "apply") add({label, old.list}, old.term);
    if (operation == "withArguments") add({old.term, replaced.list}, replaced.term);
  }
  if (operation == "label") text += equations("$(X) = # \"\" [owise]", function);
  if (operation == "arguments") text += equations("$(X) = .List [owise]", function);
  if (operation == "withArguments") text += equations("$(X, .List) = X [owise]", function);
  return text;
}

std::string token_text_equations(const kcore::Signature& signature, Names& names, const std::string& function) {
  std::string text = equations(R"($(# I) = # string(I, 10); $(# true) = # "true"; $(# false) = # "false")", function);
  for (const SymbolId id : symbols_of_kind(signature, names, SymbolKind::Token)) {
    text += fmt::format("  eq {}({}(T)) = # T .\n", function, names.op(id));
  }
  return text;
}

std::string substitution_equations(const kcore::Definition& definition, Names& names) {
  const kcore::Signature& signature = definition.signature;
  std::string text = std::string(kSubstitutionOperators) + equations(kSubstitutionEquations);
  for (const SymbolId id : symbols_of_kind(signature, names, SymbolKind::Token)) {
    if (!is_variable_sort(definition, signature[id].sort)) continue;
    text += equations(
        "#free($(T)) = SetItem($(T)); "
        "#renamed($(T), N, S) = X if X := $(T + string(N, 10)) /\\ not #has(S, X)",
        names.op(id));
  }
  text += equations("#renamed(X, N, S) = #renamed(X, N + 1, S) [owise]");
  std::set<std::string> written;  // overloads share their equations
  using enum SymbolKind;
  for (const SymbolKind kind : {Constructor, Freezer, Fragment, Cell}) {
    for (const SymbolId id : symbols_of_kind(signature, names, kind)) {
      const kcore::Attribute* binder = binder_attribute(definition, id);
      if (binder != nullptr && !binder->value.empty()) {
        cannot_express(definition.productions[signature[id].production].span, "a binder that names its arguments");
      }
      if (signature[id].arguments.empty() || !written.insert(names.op(id)).second) continue;
      text += substitution_under(names.op(id), signature[id].arguments.size(), binder != nullptr);
    }
  }
  return text;
}

}  // namespace krun::maude
