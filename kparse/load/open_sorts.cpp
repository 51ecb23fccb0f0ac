#include "kparse/load/open_sorts.hpp"

#include <algorithm>

#include "kcore/lower/read_rule.hpp"
#include "kparse/load/written.hpp"

namespace kparse::load {
namespace {

using kcore::ProductionItem;

template <class Items>
bool is_one_sort(const Items& items) {
  return items.size() == 1 && items[0].kind == ProductionItem::Kind::Nonterminal;
}

bool is_evaluated_at_once(const kcore::Attributes& attributes) {
  return attributes.has("function") || attributes.has("anywhere") || kcore::marks_macro(attributes);
}

}  // namespace

OpenSorts::OpenSorts(Loading& loading) : loading_(loading) {
  kcore::Signature& signature = loading.definition.signature;
  for (const ModuleId id : loading.written.ids()) {
    if (loading.written[id]->in_prelude) continue;
    for_each_production(*loading.written[id], [&](const auto& sentence, const outer::ProductionSyntax& production) {
      const SortId sort = signature.find_sort(sentence.sort.text).value_or(SortId::K);
      if (!kcore::is_built_in(sort) || wider_.contains(sort)) return;
      // In K 7 it is more likely that [function] was forgotten, unless the production is strict.
      const kcore::Attributes& attributes = production.attributes;
      if (!loading.dialect().open_built_in_sorts && !attributes.has("strict") && !attributes.has("seqstrict")) return;
      if (is_one_sort(production.items) ? has_constructors(production.items[0].sort.text)
                                        : stays_in_terms(attributes, first_terminal(production.items))) {
        wider_[sort] = {signature.declare_sort(sentence.sort.text + "-Term"), id};
      }
    });
  }
}

// A rule may also say that a construct is evaluated at once, and rules are not parsed yet.
bool OpenSorts::stays_in_terms(const kcore::Attributes& attributes, std::string_view terminal) const {
  if (is_evaluated_at_once(attributes) || attributes.has("token") || attributes.has("bracket") ||
      attributes.has("hook"))
    return false;
  return std::ranges::none_of(loading_.library.modules(), [&](const outer::ModuleSyntax& module) {
    return std::ranges::any_of(module.bubbles, [&](const outer::Bubble& rule) {
      const std::string_view left = rule.text.text().substr(0, rule.text.text().find("=>"));
      return is_evaluated_at_once(rule.attributes) && left.find(terminal) != std::string_view::npos;
    });
  });
}

bool OpenSorts::has_constructors(const std::string& sort) const {
  bool found = sort == "Id";
  for (const outer::ModuleSyntax& module : loading_.library.modules()) {
    for_each_production(module, [&](const auto& sentence, const outer::ProductionSyntax& production) {
      found |=
          sentence.sort.text == sort && !is_one_sort(production.items) && !is_evaluated_at_once(production.attributes);
    });
  }
  return found;
}

void OpenSorts::widen(kcore::Production& production) const {
  if (wider_.empty() || loading_.written[production.module]->in_prelude) return;
  const auto widen_sort = [&](SortId& sort) {
    if (const auto found = wider_.find(sort); found != wider_.end()) sort = found->second.sort;
  };
  if (is_one_sort(production.items)) {
    if (has_constructors(loading_.definition.signature.name(production.items[0].sort))) widen_sort(production.sort);
    return;
  }
  const bool keeps_its_sort = kcore::is_built_in(production.sort) && !production.attributes.has("bracket") &&
                              !stays_in_terms(production.attributes, first_terminal(production.items));
  if (keeps_its_sort || production.attributes.has("function") || production.attributes.has("hook")) return;
  widen_sort(production.sort);
  for (ProductionItem& item : production.items) widen_sort(item.sort);
}

std::vector<kcore::Production> OpenSorts::subsorts() const {
  const kcore::Definition& definition = loading_.definition;
  std::vector<kcore::Production> added;
  const auto add = [&](SortId lower, SortId upper, ModuleId module) {
    added.push_back(
        {.sort = upper, .items = {{.kind = ProductionItem::Kind::Nonterminal, .sort = lower}}, .module = module});
  };
  for (const auto& [built_in, wider] : wider_) {
    add(built_in, wider.sort, wider.module);
    for (const kcore::Production& production : definition.productions) {
      if (production.kind != kcore::Production::Kind::Subsort || definition.modules[production.module].in_prelude)
        continue;
      const auto holds_only_results = [&](SortId sort) {
        return definition.signature.is_subsort(sort, SortId::KResult);
      };
      if (definition.signature.is_subsort(built_in, production.items[0].sort) && !holds_only_results(production.sort) &&
          !definition.signature.is_subsort(production.sort, wider.sort)) {
        add(wider.sort, production.sort, production.module);
      }
    }
  }
  return added;
}

}  // namespace kparse::load
