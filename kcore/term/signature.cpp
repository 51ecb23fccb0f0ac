#include "kcore/term/signature.hpp"

namespace kcore {

Signature::Signature() {
  for (const char* name : {"K", "KItem", "KResult", "Int", "Bool", "String", "Bytes", "Float", "StringBuffer", "Map",
                           "Set", "List", "Bag"}) {
    declare_sort(name);
  }
  // In the order of SymbolId.
  for (const SortId sort :
       {SortId::Int, SortId::Int, SortId::String, SortId::Bytes, SortId::Float, SortId::StringBuffer, SortId::Map,
        SortId::Set, SortId::Map, SortId::Map, SortId::List, SortId::List, SortId::Map, SortId::Set, SortId::List,
        SortId::K, SortId::K, SortId::Bool, SortId::KItem}) {
    symbols_.add({.label = name(sort), .sort = sort, .kind = SymbolKind::Builtin});
  }
  symbols_[SymbolId::Hole].label = "HOLE";
}

SortId Signature::declare_sort(std::string_view name) {
  if (const auto known = find_sort(name)) return *known;
  const SortId sort = sorts_.add({std::string(name), {}});
  sort_by_name_.emplace(name, sort);
  std::vector<bool>& above = sorts_[sort].above;
  above.resize(index_of(sort) + 1);
  above[index_of(sort)] = true;
  if (sort != SortId::K && sort != SortId::Bag) above[index_of(SortId::K)] = above[index_of(SortId::KItem)] = true;
  return sort;
}

void Signature::add_sort_synonym(std::string_view name, SortId sort) { sort_by_name_[std::string(name)] = sort; }

std::optional<SortId> Signature::find_sort(std::string_view name) const {
  const auto found = sort_by_name_.find(std::string(name));
  if (found == sort_by_name_.end()) return std::nullopt;
  return found->second;
}

bool Signature::add_subsort(SortId lower, SortId upper) {
  if (is_subsort(upper, lower)) return false;
  if (is_subsort(lower, upper)) return true;
  const std::vector<bool>& added = sorts_[upper].above;
  for (const SortId sort : sorts_.ids()) {
    if (!is_subsort(sort, lower)) continue;
    std::vector<bool>& above = sorts_[sort].above;
    if (above.size() < added.size()) above.resize(added.size());
    for (size_t index = 0; index < added.size(); ++index) {
      if (added[index]) above[index] = true;
    }
  }
  return true;
}

SymbolId Signature::add_symbol(Symbol symbol) {
  const SymbolId id = symbols_.add(std::move(symbol));
  symbol_by_label_.emplace(symbols_[id].label, id);
  return id;
}

std::optional<SymbolId> Signature::find_symbol(std::string_view label) const {
  const auto found = symbol_by_label_.find(std::string(label));
  if (found == symbol_by_label_.end()) return std::nullopt;
  return found->second;
}

SymbolId Signature::token_symbol(SortId sort) {
  if (const auto known = find_token_symbol(sort)) return *known;
  return sorts_[sort].token = symbols_.add({.label = name(sort), .sort = sort, .kind = SymbolKind::Token});
}

std::optional<SymbolId> Signature::find_token_symbol(SortId sort) const {
  if (sorts_[sort].token == SymbolId::None) return std::nullopt;
  return sorts_[sort].token;
}

Term Signature::make(SymbolId symbol, std::span<Term> arguments) const {
  for (const SymbolId lesser : symbols_[symbol].lesser_overloads) {
    const std::vector<SortId>& sorts = symbols_[lesser].arguments;
    size_t fitting = 0;
    while (fitting < arguments.size() && has_sort(arguments[fitting], sorts[fitting])) ++fitting;
    if (fitting == arguments.size()) return Term::apply(lesser, arguments);
  }
  return Term::apply(symbol, arguments);
}

}  // namespace kcore
