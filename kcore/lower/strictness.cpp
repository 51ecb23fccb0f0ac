#include "kcore/lower/strictness.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "kcore/lower/faults.hpp"

namespace kcore {
namespace {

const Attribute* strictness_of(const Production& production) {
  const Attribute* in_order = production.attributes.find("seqstrict");
  return in_order != nullptr ? in_order : production.attributes.find("strict");
}

bool is_number(const std::string& word) { return word.find_first_not_of("0123456789") == std::string::npos; }

size_t argument_index(const std::string& word, size_t arity, const Attribute& attribute) {
  size_t position = 0;
  const auto [stop, fault] = std::from_chars(word.data(), word.data() + word.size(), position);
  if (fault != std::errc() || stop != word.data() + word.size() || position < 1 || position > arity) {
    throw Error(MessageCode::Strictness, attribute.span,
                fmt::format("`{}` names the argument {}, but this production has {} argument{}; they "
                            "count from 1, and terminals do not count",
                            attribute.name, word, arity, arity == 1 ? "" : "s"));
  }
  return position - 1;
}

// The X of `name(X)` within a text; empty if there is none.
std::string inner_value(const std::string& text, const std::string& name) {
  const size_t open = text.find(name + "(");
  if (open == std::string::npos) return "";
  const size_t begin = text.find_first_not_of("' ", open + name.size() + 1);
  return begin == std::string::npos ? "" : text.substr(begin, text.find(')', begin) - begin);
}

// K 3.6 writes a wrapper after each position: `strict(1(context(f)), 2)`, where `all` or `other` stands for the rest.
std::vector<StrictArgument> wrapped_arguments(const Attribute& attribute, size_t arity) {
  std::vector<StrictArgument> arguments;
  for (const std::string& item : split_attribute(attribute.value, ',')) {
    const std::string position = item.substr(0, item.find_first_of("( "));
    const std::string wrapper = inner_value(item, "context");
    if (position != "all" && position != "other") {
      arguments.push_back({argument_index(position, arity, attribute), {}, wrapper});
      continue;
    }
    for (size_t index = 0; index < arity; ++index) {
      if (std::ranges::count(arguments, index, &StrictArgument::index) == 0) arguments.push_back({index, {}, wrapper});
    }
  }
  return arguments;
}

std::string argument_name(size_t index) { return fmt::format("K{}", index); }

class StrictContexts {
 public:
  StrictContexts(const Vocabulary& vocabulary, const std::vector<CompletedRule>& rules)
      : vocabulary_(vocabulary), signature_(vocabulary.signature()) {
    for (const CompletedRule& rule : rules) {
      if (rule.kind == CompletedRule::Kind::ContextAlias) aliases_[rule.origin.label].push_back(&rule);
    }
  }

  void add(ProductionId id, const Attribute& strictness) {
    const Production& production = vocabulary_.definition().productions[id];
    EvaluationContext plain{
        .rule = {.kind = CompletedRule::Kind::Context, .origin = {.production = id, .span = production.span}},
        .result = result_sort(signature_, production.attributes)};
    for (const StrictArgument& argument : strict_arguments(signature_, production)) {
      plain.rule.body = with_hole(production, argument.index);
      plain.rule.origin.label = fmt::format("{}{}", signature_[production.symbol].label, argument.index + 1);
      if (argument.aliases.empty()) contexts.push_back(plain);
      if (!argument.wrapper.empty())
        wrap_hole(contexts.back(), argument.index, {"context", argument.wrapper, strictness.span});
      for (const std::string& name : argument.aliases) {
        for (const CompletedRule* alias : aliases_named(name, strictness)) add_aliased(plain, argument.index, *alias);
      }
      if (strictness.name == "seqstrict") plain.evaluated_before.push_back(argument_name(argument.index));
    }
  }

  std::vector<EvaluationContext> contexts;

 private:
  Pattern with_hole(const Production& production, size_t hole) const {
    const Symbol& symbol = signature_[production.symbol];
    Pattern term = Pattern::apply(vocabulary_.common_overload(production.symbol), symbol.sort, {}, production.span);
    for (size_t i = 0; i < symbol.arguments.size(); ++i) {
      const bool is_untyped = vocabulary_.dialect().untyped_holes && symbol.arguments[i] != SortId::K;
      term.children.push_back(Pattern::variable(i == hole ? "HOLE" : argument_name(i),
                                                is_untyped ? SortId::KItem : symbol.arguments[i], production.span));
    }
    return term;
  }

  const std::vector<const CompletedRule*>& aliases_named(const std::string& name, const Attribute& use) const {
    const auto found = aliases_.find(name);
    if (found == aliases_.end()) {
      throw Error(MessageCode::Strictness, use.span,
                  fmt::format("`{}` is neither an argument's number nor a `context alias`", name));
    }
    return found->second;
  }

  void add_aliased(EvaluationContext context, size_t hole, const CompletedRule& alias) {
    if (occurrences(alias.body, "HERE") != 1) {
      throw Error(MessageCode::Strictness, alias.origin.span, "a context alias must hold HERE exactly once");
    }
    const Attributes& attributes = vocabulary_.definition().rules[alias.origin.rule].attributes;
    Pattern term = std::move(context.rule.body);
    const Pattern hole_variable = term.children[hole];
    context.rule.condition = alias.condition;
    if (context.rule.condition) substitute(*context.rule.condition, {{"HERE", term}, {"HOLE", hole_variable}});
    if (const Attribute* wrapper = attributes.find("context")) wrap(term.children[hole], *wrapper);
    context.rule.body = alias.body;
    substitute(context.rule.body, {{"HERE", term}});
    context.rule.priority = alias.priority;
    context.rule.namer = alias.namer;
    context.result = result_sort(signature_, attributes, context.result);
    contexts.push_back(std::move(context));
  }

  // HOLE becomes HOLE => f(HOLE).
  SymbolId wrap(Pattern& hole, const Attribute& wrapper) const {
    const SymbolId symbol = wrapper_named(wrapper);
    hole = rewrite(hole, Pattern::apply(symbol, signature_[symbol].sort, {hole}, wrapper.span));
    return symbol;
  }

  // In K 3.6 the wrapper's own `context(result(Sort))` says which sort ends the evaluation.
  void wrap_hole(EvaluationContext& context, size_t hole, const Attribute& wrapper) const {
    const Production* production = vocabulary_.production_of(wrap(context.rule.body.children[hole], wrapper));
    const Attribute* own = production != nullptr ? production->attributes.find("context") : nullptr;
    if (own == nullptr) return;
    const Attributes result{{{"result", inner_value(own->value, "result"), own->span}}};
    if (!result.all[0].value.empty()) context.result = result_sort(signature_, result);
  }

  SymbolId wrapper_named(const Attribute& attribute) const {
    for (const SymbolId id : signature_.symbols().ids()) {
      if (signature_[id].arguments.size() != 1) continue;
      if (signature_[id].label == attribute.value || vocabulary_.display_name(id) == attribute.value) return id;
    }
    throw Error(MessageCode::Strictness, attribute.span,
                fmt::format("no production with one argument is named `{}`", attribute.value));
  }

  const Vocabulary& vocabulary_;
  const Signature& signature_;
  std::map<std::string, std::vector<const CompletedRule*>> aliases_;
};

}  // namespace

std::vector<std::string> split_attribute(std::string_view text, char separator) {
  std::vector<std::string> items;
  for (size_t begin = 0; begin < text.size();) {
    const size_t end = std::min(text.find(separator, begin), text.size());
    const std::string_view item = text.substr(begin, end - begin);
    if (const size_t first = item.find_first_not_of(" \t\n"); first != std::string_view::npos) {
      items.emplace_back(item.substr(first, item.find_last_not_of(" \t\n") + 1 - first));
    }
    begin = end + 1;
  }
  return items;
}

// The attribute's value is groups between semicolons: aliases, then the positions that they are for.
std::vector<StrictArgument> strict_arguments(const Signature& signature, const Production& production) {
  std::vector<StrictArgument> arguments;
  const Attribute* attribute = strictness_of(production);
  if (attribute == nullptr || production.symbol == SymbolId::None || production.kind == Production::Kind::ListNil) {
    return arguments;
  }
  const size_t arity = signature[production.symbol].arguments.size();
  if (attribute->value.find('(') != std::string::npos) return wrapped_arguments(*attribute, arity);
  std::vector<std::string> aliases;
  for (const std::string& group : split_attribute(attribute->value, ';')) {
    std::vector<std::string> words = split_attribute(group, ',');
    if (words.empty() || words[0] == "all") continue;
    if (!is_number(words[0])) {
      aliases = std::move(words);
      continue;
    }
    for (const std::string& word : words) arguments.push_back({argument_index(word, arity, *attribute), aliases});
  }
  if (arguments.empty()) {
    for (size_t i = 0; i < arity; ++i) arguments.push_back({i, aliases});
  }
  return arguments;
}

void declare_result_sorts(const Vocabulary& vocabulary) {
  const auto declare = [&](const Attributes& attributes) {
    const std::string name(attributes.value("result"));
    if (!name.empty() && vocabulary.signature().find_symbol("is" + name)) vocabulary.signature().declare_sort(name);
  };
  for (const Production& production : vocabulary.definition().productions) declare(production.attributes);
  for (const Rule& rule : vocabulary.definition().rules) declare(rule.attributes);
}

SortId result_sort(const Signature& signature, const Attributes& attributes, SortId otherwise) {
  const Attribute* result = attributes.find("result");
  if (result == nullptr) return otherwise;
  if (const std::optional<SortId> sort = signature.find_sort(result->value)) return *sort;
  throw Error(MessageCode::Strictness, result->span,
              fmt::format("`result` names the sort `{}`, which is not declared", result->value));
}

std::vector<EvaluationContext> contexts_of_strict_productions(const Vocabulary& vocabulary,
                                                              const std::vector<CompletedRule>& rules,
                                                              Diagnostics& diagnostics) {
  StrictContexts strict(vocabulary, rules);
  std::set<std::pair<SymbolId, std::string>> done;
  for (const ProductionId id : vocabulary.definition().productions.ids()) {
    const Production& production = vocabulary.definition().productions[id];
    const Attribute* strictness = strictness_of(production);
    if (strictness == nullptr || production.symbol == SymbolId::None) continue;
    if (vocabulary.signature()[production.symbol].kind == SymbolKind::Function) {
      diagnostics.emplace_back(
          Severity::Warning, MessageCode::Strictness, strictness->span,
          fmt::format("`{}` has no effect on a function, which is evaluated as soon as it is built", strictness->name));
    } else if (done.emplace(vocabulary.common_overload(production.symbol), strictness->value).second) {
      collecting_faults(diagnostics, [&] { strict.add(id, *strictness); });
    }
  }
  return std::move(strict.contexts);
}

}  // namespace kcore
