#include "kparse/kmaude/operators.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kparse/kmaude/mixfix.hpp"
#include "kparse/text/text.hpp"

namespace kparse::kmaude {
namespace {

using kcore::Pattern;
using kcore::PatternKind;
using kcore::Production;
using kcore::ProductionItem;
using Meaning = Operator::Meaning;

Meaning meaning_of_hook(std::string_view hook) {
  const std::map<std::string_view, Meaning> notation = {
      {"itself", Meaning::Itself},    {"rewrite", Meaning::Rewrite},   {"guard", Meaning::Guard},
      {"choice", Meaning::Choice},    {"sequence", Meaning::Sequence}, {"application", Meaning::Application},
      {"list", Meaning::List},        {"soup", Meaning::Soup},         {"successor", Meaning::Successor},
      {"negation", Meaning::Negation}};
  const auto found = notation.find(hook);
  return found == notation.end() ? Meaning::Symbol : found->second;
}

// What follows `key` in latex(renameTo X) or latex(color: X).
std::string_view latex_option(const kcore::Attributes& attributes, std::string_view key) {
  const std::string_view options = attributes.value("latex");
  const size_t at = options.find(key);
  return at == std::string_view::npos ? "" : trimmed(options.substr(at + key.size()));
}

// The declaration's attributes as K spells them.
kcore::Attributes model_attributes(const kcore::Attributes& written) {
  kcore::Attributes attributes;
  for (kcore::Attribute attribute : written.all) {
    if (attribute.name == "strict" || attribute.name == "seqstrict") {
      std::replace(attribute.value.begin(), attribute.value.end(), ' ', ',');
    } else if (const std::string_view name = latex_option(written, "renameTo");
               attribute.name == "latex" && !name.empty()) {
      attribute.value.clear();
      int argument = 0;
      for (const char c : name) attribute.value += c == '_' ? fmt::format("{{#{}}}", ++argument) : std::string(1, c);
    } else {
      continue;
    }
    attributes.all.push_back(std::move(attribute));
  }
  return attributes;
}

// These have no constructors of the user's, so an operator that gives one is a function.
bool is_builtin_data(SortId sort) { return sort >= SortId::Int && sort <= SortId::List; }

class Declarer {
 public:
  explicit Declarer(Language& language)
      : language_(language),
        sorts_(language.sorts),
        definition_(language.loading.definition),
        signature_(definition_.signature),
        construct_(signature_.declare_sort("KProper")) {}

  void add_sort(const Module& module, const SortDeclaration& declaration) {
    sorts_.declare(declaration);
    if (module.in_prelude) return;
    const SortId sort = sorts_.model_sort(declaration.name.text);
    const kcore::ModuleId home = declaration.is_syntax ? definition_.syntax_module : definition_.main_module;
    definition_.modules[home].sorts.push_back({.sort = sort, .span = declaration.name.span});
    if (!declaration.is_syntax) return;
    signature_.add_subsort(construct_, sort);
    store({.kind = Production::Kind::Bracket,
           .sort = sort,
           .items = {{.text = "("}, argument(sort), {.text = ")"}},
           .attributes = {{{.name = "bracket"}}},
           .module = home,
           .span = declaration.name.span});
  }

  void add_subsort(const Module& module, const Name& lower, const Name& upper) {
    sorts_.add_subsort(lower, upper);
    const Sort upper_sort = sorts_.resolve(upper);
    const SortId below = sorts_.model_sort(sorts_.resolve(lower));
    const SortId above = sorts_.model_sort(upper_sort);
    if (module.in_prelude || below == above || !signature_.is_subsort(below, above)) return;
    store({.kind = Production::Kind::Subsort,
           .sort = above,
           .items = {argument(below)},
           .module = sorts_.is_syntax(upper_sort) ? definition_.syntax_module : definition_.main_module,
           .span = lower.span});
  }

  void add_operator(const Module& module, const OperatorDeclaration& declaration) {
    if (declaration.result.text == "CellLabel") return add_cell_label(declaration);
    Operator written = mixfix_form(declaration.name, declaration.arguments.size(), declaration.attributes);
    written.declaration = &declaration;
    written.result = sorts_.resolve(declaration.result);
    for (const Name& sort : declaration.arguments) written.arguments.push_back(sorts_.resolve(sort));
    if (declaration.is_syntax || sorts_.is_syntax(written.result)) return add_construct(written);
    for (Sort& sort : written.arguments) sort = sorts_.collapsed(sort);
    if (const std::string_view hook = declaration.attributes.value("hook"); !hook.empty()) {
      written.meaning = meaning_of_hook(hook);
      written.symbol = language_.builtin(hook);
    } else if (declaration.name.text == "#_" && written.result == "KResult") {
      // The model has no wrappers: the value itself is the result.
      written.meaning = Meaning::Itself;
      signature_.add_subsort(sorts_.model_sort(written.arguments[0]), SortId::KResult);
    } else if (written.result == "Bag") {
      if (written.arguments.size() != 1 || !sorts_.is_syntax(sorts_.resolve(declaration.arguments[0]))) {
        throw kcore::Error(declaration.name.span,
                           "an operator that gives cells is supported only to start a program, with one "
                           "argument of an xsort; declare a cell as 'op NAME : -> CellLabel [wrapping SORT]'");
      }
      written.meaning = Meaning::Start;
    } else {
      return add_semantic(language_.home_of(module), written);
    }
    offer(written, declaration.name.text);
  }

  void finish() {
    kcore::Module& module = definition_.modules[definition_.syntax_module];
    add_priorities(module, notations_);
    group_sequences_rightwards(module, notations_);
  }

 private:
  static ProductionItem argument(SortId sort) { return {.kind = ProductionItem::Kind::Nonterminal, .sort = sort}; }

  kcore::ProductionId store(Production production) {
    std::vector<kcore::ProductionId>& listed = definition_.modules[production.module].productions;
    return listed.emplace_back(definition_.productions.add(std::move(production)));
  }

  void add_cell_label(const OperatorDeclaration& declaration) {
    const kcore::Attribute* wrapping = declaration.attributes.find("wrapping");
    const std::string& name = declaration.name.text;
    if (!wrapping || !declaration.arguments.empty() || tag_name("<" + name + ">") != name) {
      throw kcore::Error(declaration.name.span, "a cell is declared as 'op NAME : -> CellLabel [wrapping SORT]'");
    }
    language_.cells[name] = {sorts_.collapsed(sorts_.resolve({wrapping->value, wrapping->span})),
                             std::string(latex_option(declaration.attributes, "color:"))};
  }

  // Lets rules write it, unless they already can.
  void offer(const Operator& form, std::string_view name) {
    const auto same = [&](const Operator& known) {
      return known.pieces == form.pieces && known.arguments == form.arguments && known.result == form.result;
    };
    if (std::any_of(language_.operators.begin(), language_.operators.end(), same)) return;
    language_.operators.push_back(form);
    if (const std::optional<Operator> prefix = prefix_form(form, name)) language_.operators.push_back(*prefix);
  }

  void add_production(kcore::ModuleId module, const Operator& form, SortId sort, const std::vector<SortId>& arguments) {
    Production production{.sort = sort,
                          .symbol = form.symbol,
                          .attributes = model_attributes(form.declaration->attributes),
                          .module = module,
                          .span = form.declaration->span};
    auto next = arguments.begin();
    for (const std::string& piece : form.pieces)
      production.items.push_back(piece == "_" ? argument(*next++) : ProductionItem{.text = piece});
    production.call_syntax = form.pieces.size() == 2 * arguments.size() + 2 && form.pieces[1] == "(" &&
                             form.pieces[0] != "_" && form.pieces.back() == ")" && !arguments.empty();
    if (signature_[form.symbol].kind == kcore::SymbolKind::Function)
      production.attributes.all.push_back({.name = "function"});
    // No bracket can make `a * b` the product where it may also be `a (* b)`.
    if (form.pieces == std::vector<std::string>{"_", "_"}) production.attributes.all.push_back({.name = "avoid"});
    const kcore::ProductionId id = store(std::move(production));
    if (signature_[form.symbol].production == kcore::ProductionId::None) signature_[form.symbol].production = id;
    notations_.push_back({id, form});
  }

  void add_semantic(kcore::ModuleId module, Operator form) {
    const SortId result = sorts_.model_sort(form.result);
    kcore::Symbol symbol{.label = form.declaration->name.text, .sort = result == SortId::K ? SortId::KItem : result};
    if (is_builtin_data(result)) symbol.kind = kcore::SymbolKind::Function;
    for (const Sort& sort : form.arguments) {
      const bool is_packed = collection_of(sort) == Collection::List && symbol.kind == kcore::SymbolKind::Constructor;
      symbol.arguments.push_back(is_packed || sort == "KProper" ? SortId::K : sorts_.model_sort(sort));
    }
    form.symbol = signature_.add_symbol(symbol);
    add_production(module, form, symbol.sort, symbol.arguments);
    offer(form, symbol.label);
  }

  // The form that rules use. Constructs that differ only in their sorts are one.
  SymbolId add_collapsed(const Operator& written, const Name& name) {
    const size_t arity = written.arguments.size();
    const bool is_renamed = name.text != written.declaration->name.text;
    Operator form = is_renamed ? mixfix_form(name, arity, written.declaration->attributes) : written;
    form.declaration = written.declaration;
    form.arguments.assign(arity, "K");
    form.result = sorts_.is_subsort(written.result, "KResult") ? "KResult" : "KProper";
    const std::string label = label_name(name.text, arity);
    if (const auto known = constructs_.find(label); known != constructs_.end()) return known->second;
    const kcore::Symbol symbol{.label = label,
                               .sort = form.result == "KResult" ? SortId::KResult : construct_,
                               .arguments = std::vector(arity, SortId::K)};
    form.symbol = constructs_[label] = signature_.add_symbol(symbol);
    add_production(definition_.main_module, form, symbol.sort, symbol.arguments);
    offer(form, name.text);
    if (arity != 0)
      offer({.meaning = Meaning::Label, .pieces = {label}, .result = "KProperLabel", .symbol = form.symbol}, "");
    return form.symbol;
  }

  // For `renameTo _` and `renameTo _~>_`: a symbol that only the program's parser builds, and a macro that removes it.
  SymbolId add_vanishing(const Operator& written, const kcore::Attribute& rename) {
    const size_t arity = written.arguments.size();
    if (arity != (rename.value == "_" ? 1 : 2) || model_attributes(written.declaration->attributes).has("strict")) {
      throw kcore::Error(
          rename.span,
          fmt::format("an operator that is renamed to '{}' has an argument for each '_', and is not strict",
                      rename.value));
    }
    const Span span = written.declaration->span;
    const SymbolId symbol = signature_.add_symbol(
        {.label = written.declaration->name.text, .sort = construct_, .arguments = std::vector(arity, SortId::K)});
    std::vector<Pattern> parts;
    for (size_t index = 1; index <= arity; ++index)
      parts.push_back(Pattern::variable(fmt::format("K{}", index), SortId::K, span));
    Pattern result = arity == 1 ? parts[0] : Pattern::make(PatternKind::Sequence, SortId::K, parts, span);
    definition_.rules.add({.text = span,
                           .body = Pattern::make(PatternKind::Rewrite, SortId::K,
                                                 {Pattern::apply(symbol, construct_, parts, span), result}, span),
                           .attributes = {{{.name = "macro"}}},
                           .module = definition_.main_module,
                           .span = span});
    return symbol;
  }

  void add_construct(Operator written) {
    const OperatorDeclaration& declaration = *written.declaration;
    std::vector<SortId> arguments;
    for (size_t index = 0; index < written.arguments.size(); ++index) {
      if (collection_of(written.arguments[index]) != Collection::None) {
        throw kcore::Error(declaration.arguments[index].span,
                           "a collection in the syntax of programs is not supported; "
                           "declare an xsort for the list, with an operator such as _`,_");
      }
      arguments.push_back(sorts_.model_sort(written.arguments[index]));
    }
    const kcore::Attribute* rename = declaration.attributes.find("renameTo");
    if (rename && (rename->value == "_" || rename->value == "_~>_")) {
      written.symbol = add_vanishing(written, *rename);
    } else {
      written.symbol = add_collapsed(written, rename ? Name{rename->value, rename->span} : declaration.name);
    }
    add_production(definition_.syntax_module, written, sorts_.model_sort(written.result), arguments);
  }

  Language& language_;
  SortTable& sorts_;
  kcore::Definition& definition_;
  kcore::Signature& signature_;
  SortId construct_;                            // the sort of every construct that is no result
  std::map<std::string, SymbolId> constructs_;  // by label
  std::vector<Notation> notations_;
};

}  // namespace

void declare_signature(Language& language, const std::vector<const Module*>& modules) {
  load::Loading& loading = language.loading;
  Declarer declarer(language);
  for (const Module* module : modules) {
    for (const SortDeclaration& sort : module->sorts) loading.attempt([&] { declarer.add_sort(*module, sort); });
  }
  for (const Module* module : modules) {
    for (const auto& pair : module->subsorts)
      loading.attempt([&] { declarer.add_subsort(*module, pair.first, pair.second); });
  }
  for (const Module* module : modules) {
    for (const OperatorDeclaration& one : module->operators)
      loading.attempt([&] { declarer.add_operator(*module, one); });
  }
  declarer.finish();
}

}  // namespace kparse::kmaude
