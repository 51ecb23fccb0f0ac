#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "kcore/builtins/literals.hpp"
#include "kparse/load/attributes.hpp"
#include "kparse/load/labels.hpp"
#include "kparse/load/open_sorts.hpp"
#include "kparse/load/sorts.hpp"
#include "kparse/load/steps.hpp"
#include "kparse/text/text.hpp"

namespace kparse::load {
namespace {

using kcore::Production;
using kcore::ProductionItem;
using kcore::Symbol;
using outer::ProductionSyntax;
using outer::Side;
using outer::SyntaxSentence;

bool is_nonterminal(const ProductionItem& item) { return item.kind == ProductionItem::Kind::Nonterminal; }

Production::Kind kind_of(const Production& production) {
  const kcore::Attributes& attributes = production.attributes;
  if (attributes.has("token")) return Production::Kind::Token;
  if (attributes.has("bracket")) return Production::Kind::Bracket;
  const bool is_named = attributes.has("symbol") || attributes.has("klabel");
  const bool is_one_sort = production.items.size() == 1 && is_nonterminal(production.items[0]);
  return is_one_sort && !is_named ? Production::Kind::Subsort : Production::Kind::Plain;
}

std::optional<Side> side_of(const kcore::Attributes& attributes) {
  if (attributes.has("non-assoc") || (attributes.has("left") && attributes.has("right"))) return Side::Neither;
  if (attributes.has("left")) return Side::Left;
  if (attributes.has("right")) return Side::Right;
  return std::nullopt;
}

class ProductionAdder {
 public:
  explicit ProductionAdder(Loading& loading)
      : loading_(loading),
        definition_(loading.definition),
        signature_(definition_.signature),
        sorts_(loading),
        open_sorts_(loading) {}

  void add_sentence(ModuleId id, const SyntaxSentence& sentence) {
    kcore::Module& module = definition_.modules[id];
    kcore::Priority priority;
    for (const outer::BlockSyntax& block : sentence.blocks) {
      std::vector<ProductionId>& group = priority.groups.emplace_back();
      for (const ProductionSyntax& written : block.productions) {
        check_attributes(loading_, *loading_.written[id], written.attributes, Place::Production);
        const size_t known_before = loading_.words_of_broken_syntax.size();
        Production production = resolve(id, sentence, written);
        if (loading_.words_of_broken_syntax.size() > known_before) note_broken_syntax(production);
        const bool is_list = written.form == ProductionSyntax::Form::List || production.non_empty;
        group.push_back(is_list ? add_list(std::move(production)) : add_single(std::move(production)));
        if (const auto side = side_of(written.attributes)) module.associativities.push_back({*side, {group.back()}});
      }
      if (block.side) module.associativities.push_back({*block.side, group});
    }
    if (priority.groups.size() > 1) module.priorities.push_back(std::move(priority));
  }

  void finish() {
    for (Production& subsort : open_sorts_.subsorts()) add_single(std::move(subsort));
  }

 private:
  // It names a sort that does not exist.
  void note_broken_syntax(const Production& production) {
    if (std::all_of(production.items.begin(), production.items.end(), is_nonterminal))
      loading_.grammar_is_sound = false;
    for (const ProductionItem& item : production.items) {
      if (!is_nonterminal(item)) loading_.words_of_broken_syntax.push_back(item.text);
    }
  }

  // In 2016 `syntax Id ::= "main"` named an identifier without saying [token].
  bool is_old_identifier(const Production& production) const {
    return loading_.dialect().plain_identifiers && signature_.name(production.sort) == "Id" &&
           production.items.size() == 1 && production.items[0].kind == ProductionItem::Kind::Terminal &&
           production.attributes.all.empty();
  }

  // `syntax Bool ::= "yes" [token]` is no value of the sort, so only a macro can give it a meaning.
  bool is_extra_literal(const Production& production) const {
    return kcore::is_built_in(production.sort) && production.sort < SortId::Map && production.attributes.has("token") &&
           production.items.size() == 1 && production.items[0].kind == ProductionItem::Kind::Terminal &&
           !kcore::parse_literal(signature_, production.sort, production.items[0].text);
  }

  Production resolve(ModuleId module, const SyntaxSentence& sentence, const ProductionSyntax& written) {
    const auto placeholder = [&](const outer::Name& name) { return signature_.declare_sort("#" + name.text); };
    const auto sort_named = [&](const outer::Name& name) {
      return is_parameter(sentence, name) ? placeholder(name) : sorts_.find(module, name);
    };
    Production production{.sort = sort_named(sentence.sort),
                          .non_empty = written.form == ProductionSyntax::Form::NonEmptyList,
                          .call_syntax = written.form == ProductionSyntax::Form::Call,
                          .attributes = written.attributes,
                          .module = module,
                          .span = written.span};
    for (const outer::Name& name : sentence.parameters) production.parameters.push_back(placeholder(name));
    production.items.reserve(written.items.size());
    for (const outer::ItemSyntax& item : written.items) {
      production.items.push_back({.kind = item.kind, .text = item.text, .ignores_case = item.ignores_case});
      // Layout separates tokens anyway, so K 5 trimmed a list's separator.
      const bool is_separator = written.form == ProductionSyntax::Form::List || production.non_empty;
      if (item.kind == ProductionItem::Kind::Terminal && is_separator)
        production.items.back().text = trimmed(item.text);
      if (is_nonterminal(production.items.back())) production.items.back().sort = sort_named(item.sort);
    }
    open_sorts_.widen(production);
    return production;
  }

  ProductionId store(Production production) {
    std::vector<ProductionId>& listed = definition_.modules[production.module].productions;
    return listed.emplace_back(definition_.productions.add(std::move(production)));
  }

  ProductionId add_single(Production written) {
    if (is_old_identifier(written)) written.attributes.all.push_back({"token", "", written.span});
    if (is_extra_literal(written)) written.attributes.all = {{"macro", "", written.span}};
    written.kind = kind_of(written);
    const ProductionId id = store(std::move(written));
    Production& production = definition_.productions[id];
    switch (production.kind) {
      case Production::Kind::Subsort: add_subsort(production); break;
      case Production::Kind::Bracket: check_bracket(production); break;
      case Production::Kind::Token: production.symbol = signature_.token_symbol(production.sort); break;
      default: production.symbol = symbol_for(id);
    }
    return id;
  }

  ProductionId add_list(Production cons) {
    Production nil{.kind = Production::Kind::ListNil,
                   .sort = cons.sort,
                   .items = {{.text = "." + signature_.name(cons.sort)}},
                   .non_empty = cons.non_empty,
                   .module = cons.module,
                   .span = cons.span};
    cons.kind = Production::Kind::ListCons;
    cons.items.push_back({.kind = ProductionItem::Kind::Nonterminal, .sort = cons.sort});
    if (cons.items[0].sort == cons.sort) {
      loading_.grammar_error(cons.span, "a list cannot be its own element; give the list a sort of its own");
      cons.kind = Production::Kind::Broken;
      return store(std::move(cons));
    }
    const ProductionId cons_id = nil.list_partner = store(std::move(cons));
    const ProductionId nil_id = store(std::move(nil));
    definition_.productions[cons_id].list_partner = nil_id;
    for (ProductionId id : {cons_id, nil_id}) definition_.productions[id].symbol = symbol_for(id);
    return cons_id;
  }

  void add_subsort(Production& production) {
    const SortId lower = production.items[0].sort;
    if (!production.parameters.empty()) {
      loading_.grammar_error(production.span, "a subsort cannot have a sort parameter");
      production.kind = Production::Kind::Broken;
      return;
    }
    const SortId stored_lower = signature_.stored_sort(lower);
    const SortId stored_upper = signature_.stored_sort(production.sort);
    if (lower != production.sort && stored_lower == stored_upper) return;
    if (!signature_.add_subsort(stored_lower, stored_upper)) {
      const std::string& name = signature_.name(production.sort);
      production.kind = Production::Kind::Broken;
      loading_.grammar_error(
          production.span,
          lower == production.sort
              ? fmt::format("a cycle of subsorts: {} cannot be a subsort of itself", name)
              : fmt::format("a cycle of subsorts: {} is already a subsort of {}", name, signature_.name(lower)));
    }
  }

  void check_bracket(Production& production) {
    const std::vector<ProductionItem>& items = production.items;
    const auto inside = std::find_if(items.begin(), items.end(), is_nonterminal);
    if (items.size() > 1 && std::count_if(items.begin(), items.end(), is_nonterminal) == 1 &&
        (signature_.is_subsort(inside->sort, production.sort) || loading_.dialect().loose_sorts ||
         loading_.uses_broken_syntax(production.span))) {
      return;
    }
    production.kind = Production::Kind::Broken;
    loading_.grammar_error(production.span,
                           fmt::format("a [bracket] has terminals around one {0}, as in \"(\" {0} \")\"",
                                       signature_.name(production.sort)));
  }

  // Productions with the same label and sorts are two ways to write one symbol.
  SymbolId symbol_for(ProductionId id) {
    const Production& production = definition_.productions[id];
    const auto concrete = [&](SortId sort) {
      return production.has_parameter(sort) ? SortId::K : signature_.stored_sort(sort);
    };
    Symbol symbol{.label = label_of(definition_, production),
                  .sort = concrete(production.sort),
                  .production = id,
                  .hook = std::string(production.attributes.value("hook"))};
    // A [function] that is a label is no call: the terms that it heads are.
    const bool is_label = definition_.dialect.old_notation && signature_.name(symbol.sort) == "KLabel" &&
                          std::ranges::none_of(production.items, is_nonterminal);
    if ((production.attributes.has("function") && !is_label) || !symbol.hook.empty()) {
      symbol.kind = kcore::SymbolKind::Function;
    } else if (symbol.sort == SortId::K) {
      symbol.sort = SortId::KItem;
    }
    for (const ProductionItem& item : production.items) {
      if (is_nonterminal(item)) symbol.arguments.push_back(concrete(item.sort));
    }
    std::vector<SymbolId>& namesakes = by_label_[symbol.label];
    for (SymbolId known : namesakes) {
      if (signature_[known].sort != symbol.sort || signature_[known].arguments != symbol.arguments) continue;
      if (symbol.kind == kcore::SymbolKind::Function) signature_[known].kind = symbol.kind;
      return known;
    }
    return namesakes.emplace_back(signature_.add_symbol(std::move(symbol)));
  }

  Loading& loading_;
  kcore::Definition& definition_;
  kcore::Signature& signature_;
  SortFinder sorts_;
  OpenSorts open_sorts_;
  std::unordered_map<std::string, std::vector<SymbolId>> by_label_;
};

}  // namespace

void add_productions(Loading& loading) {
  ProductionAdder adder(loading);
  for (ModuleId id : loading.written.ids()) {
    for (const SyntaxSentence& sentence : loading.written[id]->syntax) adder.add_sentence(id, sentence);
  }
  adder.finish();
}

}  // namespace kparse::load
