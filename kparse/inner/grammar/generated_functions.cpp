#include "kparse/inner/grammar/generated_functions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "kparse/inner/grammar/grammar_builder.hpp"

namespace kparse {

using namespace kcore;

namespace {

struct UnaryFunction {
  std::string name;
  std::string label;
  SortId argument;
  SortId result;
  Attribute meaning;
  ModuleId module;
  Span span;
  bool is_private = false;
};

SymbolId find_or_add(Definition& definition, const UnaryFunction& function) {
  if (const auto known = definition.signature.find_symbol(function.label)) return *known;
  const ProductionId production = definition.productions.add({
      .sort = function.result,
      .items = {{.text = function.name},
                {.text = "("},
                {.kind = ProductionItem::Kind::Nonterminal, .sort = function.argument},
                {.text = ")"}},
      .call_syntax = true,
      .attributes = {{{.name = "function"}, {.name = function.is_private ? "private" : "public"}, function.meaning}},
      .module = function.module,
      .span = function.span,
  });
  const SymbolId symbol = definition.signature.add_symbol({.label = function.label,
                                                           .sort = definition.signature.stored_sort(function.result),
                                                           .arguments = {function.argument},
                                                           .kind = SymbolKind::Function,
                                                           .production = production});
  definition.productions[production].symbol = symbol;
  return symbol;
}

bool is_terminal(const ProductionItem& item, std::string_view text) {
  return item.kind == ProductionItem::Kind::Terminal && item.text == text;
}

}  // namespace

bool is_prefix(const Production& production) {
  const std::vector<ProductionItem>& items = production.items;
  if (production.kind != Production::Kind::Plain) return false;
  const auto open = std::find_if(items.begin(), items.end(), [](const ProductionItem& item) {
    return item.kind != ProductionItem::Kind::Terminal || item.text == "(";
  });
  if (open == items.begin() || open == items.end() || !is_terminal(*open, "(") || !is_terminal(items.back(), ")")) {
    return false;
  }
  for (auto item = open + 1; item + 1 < items.end(); ++item) {
    const bool wants_argument = (item - open) % 2 == 1;
    if (wants_argument ? item->kind != ProductionItem::Kind::Nonterminal : !is_terminal(*item, ",")) return false;
  }
  return true;
}

void add_projections(Definition& definition) {
  const Signature& signature = definition.signature;
  std::vector<UnaryFunction> projections;
  std::set<std::pair<SortId, std::string>> fields;
  for (const Production& record : definition.productions) {
    if (!is_prefix(record) || !record.parameters.empty()) continue;
    if (signature[record.symbol].kind != SymbolKind::Constructor) continue;
    for (const ProductionItem& item : record.items) {
      if (item.kind != ProductionItem::Kind::Nonterminal || item.text.empty()) continue;
      if (!fields.emplace(record.sort, item.text).second) continue;  // one projection serves all its constructors
      projections.push_back({.name = item.text,
                             .label = fmt::format("project:{}:{}", signature[record.symbol].label, item.text),
                             .argument = record.sort,
                             .result = item.sort,
                             .meaning = {.name = "projection", .value = item.text},
                             .module = record.module,
                             .span = record.span,
                             .is_private = is_private(definition, record)});
    }
  }
  for (const UnaryFunction& projection : projections) find_or_add(definition, projection);
}

SymbolId sort_predicate(Definition& definition, SortId sort) {
  const std::string name = definition.signature.name(sort);
  return find_or_add(definition, {.name = "is" + name,
                                  .label = "is" + name,
                                  .argument = SortId::K,
                                  .result = SortId::Bool,
                                  .meaning = {.name = "predicate", .value = name},
                                  .module = definition.main_module});
}

}  // namespace kparse
