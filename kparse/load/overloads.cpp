#include <algorithm>
#include <map>

#include "kparse/load/labels.hpp"
#include "kparse/load/steps.hpp"

namespace kparse::load {
namespace {

using kcore::Production;
using kcore::Signature;
using kcore::Symbol;
using Family = std::vector<SymbolId>;

// Productions with the same key overload one another where their sorts are in order. Empty for none.
std::string overload_key(const kcore::Definition& definition, const Production& production) {
  if (production.kind == Production::Kind::ListNil) {
    const std::string key = overload_key(definition, definition.productions[production.list_partner]);
    return key.empty() ? key : ". " + key;
  }
  if (production.attributes.has("overload")) return std::string(production.attributes.value("overload"));
  if (definition.modules[production.module].in_prelude) return "";
  const bool goes_by_label =
      definition.dialect.labels_by_shape || production.call_syntax || production.attributes.has("klabel");
  return goes_by_label ? short_label(definition, production) : "";
}

bool is_lesser(const Signature& signature, const Symbol& one, const Symbol& other) {
  const auto is_subsort = [&](SortId lower, SortId upper) { return signature.is_subsort(lower, upper); };
  return (one.sort != other.sort || one.arguments != other.arguments) && one.kind == other.kind &&
         is_subsort(one.sort, other.sort) &&
         std::equal(one.arguments.begin(), one.arguments.end(), other.arguments.begin(), other.arguments.end(),
                    is_subsort);
}

void order_family(Signature& signature, const Family& family) {
  for (SymbolId greater : family) {
    for (SymbolId lesser : family) {
      if (is_lesser(signature, signature[lesser], signature[greater]))
        signature[greater].lesser_overloads.push_back(lesser);
    }
  }
  // The order is transitive, so a lesser symbol has fewer below it.
  const auto has_fewer = [&](SymbolId one, SymbolId other) {
    return signature[one].lesser_overloads.size() < signature[other].lesser_overloads.size();
  };
  for (SymbolId symbol : family) {
    std::stable_sort(signature[symbol].lesser_overloads.begin(), signature[symbol].lesser_overloads.end(), has_fewer);
  }
}

const Production& production_of(const kcore::Definition& definition, SymbolId symbol) {
  return definition.productions[definition.signature[symbol].production];
}

// In 2016 a list of values was a list of expressions without saying so.
bool order_lists_by_elements(kcore::Definition& definition, const Family& family) {
  Signature& signature = definition.signature;
  bool changed = false;
  for (SymbolId one : family) {
    for (SymbolId other : family) {
      const Production& lower = production_of(definition, one);
      const Production& upper = production_of(definition, other);
      if (lower.kind != Production::Kind::ListCons || upper.kind != Production::Kind::ListCons) continue;
      if (signature.is_subsort(lower.sort, upper.sort) || lower.items[0].sort == upper.items[0].sort) continue;
      if (signature.is_subsort(lower.items[0].sort, upper.items[0].sort))
        changed |= signature.add_subsort(lower.sort, upper.sort);
    }
  }
  return changed;
}

// In 2016 all lists with one separator ended in the same term, which therefore needs a sort below them all.
void add_common_empty_list(kcore::Definition& definition, Family& family) {
  Signature& signature = definition.signature;
  if (production_of(definition, family[0]).kind != Production::Kind::ListNil) return;
  const auto is_least = [&](SymbolId one) {
    return std::all_of(family.begin(), family.end(), [&](SymbolId other) {
      return signature.is_subsort(signature[one].sort, signature[other].sort);
    });
  };
  if (std::any_of(family.begin(), family.end(), is_least)) return;
  Symbol empty = signature[family[0]];
  empty.sort = signature.declare_sort("#Empty" + signature.name(empty.sort));
  for (SymbolId symbol : family) signature.add_subsort(empty.sort, signature[symbol].sort);
  family.push_back(signature.add_symbol(std::move(empty)));
}

bool share_a_subsort(const Signature& signature, SortId one, SortId other) {
  for (uint32_t sort = 0; sort < signature.sort_count(); ++sort) {
    if (signature.is_subsort(SortId{sort}, one) && signature.is_subsort(SortId{sort}, other)) return true;
  }
  return false;
}

// In 2016 `Num "+" Num` and `Text "+" Text` were one label, so `x + y` is one term whichever way it is read. Where two
// such constructors can hold the same arguments, they get a common overload that rules match and build.
void add_common_overloads(kcore::Definition& definition, Family& family) {
  Signature& signature = definition.signature;
  const auto are_confusable = [&](SymbolId first, SymbolId second) {
    const Symbol& one = signature[first];
    const Symbol& other = signature[second];
    const auto is_above_both = [&](SymbolId top) {
      return (top == first || is_lesser(signature, one, signature[top])) &&
             (top == second || is_lesser(signature, other, signature[top]));
    };
    return one.kind == kcore::SymbolKind::Constructor && other.kind == one.kind && !one.arguments.empty() &&
           production_of(definition, first).kind == Production::Kind::Plain &&
           std::ranges::equal(one.arguments, other.arguments,
                              [&](SortId a, SortId b) { return share_a_subsort(signature, a, b); }) &&
           std::ranges::none_of(family, is_above_both);
  };
  for (size_t one = 0; one < family.size(); ++one) {
    for (size_t other = 0; other < one; ++other) {
      if (!are_confusable(family[one], family[other])) continue;
      Symbol common = signature[family[other]];
      common.sort = SortId::KItem;
      std::ranges::fill(common.arguments, SortId::K);
      family.push_back(signature.add_symbol(std::move(common)));
    }
  }
}

}  // namespace

void add_overloads(Loading& loading) {
  kcore::Definition& definition = loading.definition;
  std::map<std::string, Family> families;
  for (const Production& production : definition.productions) {
    if (production.symbol == SymbolId::None || production.kind == Production::Kind::Token) continue;
    const std::string key = overload_key(definition, production);
    if (key.empty()) continue;
    Family& family = families[key];
    if (std::find(family.begin(), family.end(), production.symbol) == family.end()) family.push_back(production.symbol);
  }
  if (definition.dialect.ordered_lists) {
    for (bool changed = true; changed;) {  // once more for each level of lists of lists
      changed = false;
      for (const auto& entry : families) changed |= order_lists_by_elements(definition, entry.second);
    }
    for (auto& entry : families) add_common_empty_list(definition, entry.second);
  }
  if (definition.dialect.untyped_holes) {
    for (auto& entry : families) add_common_overloads(definition, entry.second);
  }
  for (const auto& entry : families) order_family(definition.signature, entry.second);
}

}  // namespace kparse::load
