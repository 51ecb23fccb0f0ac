#include "kparse/kmaude/statements.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kparse/kmaude/configuration.hpp"
#include "kparse/kmaude/patterns.hpp"

namespace kparse::kmaude {
namespace {

struct ParsedStatement {
  const Module* module;
  const Statement* written;
  NodePointer body;
  NodePointer condition;

  bool is_equation() const { return written->keyword == "eq" || written->keyword == "ceq" || written->keyword == "cq"; }
  // Of an equation.
  const Node& head() const { return bare(*body->children[0]); }
  bool is_start() const { return is_equation() && head().means(Operator::Meaning::Start); }
};

ParsedStatement parse_statement(const Language& language, const Variables& variables, const Module& module,
                                const Statement& statement) {
  const std::string_view keyword = statement.keyword;
  std::vector<Sort> sorts{"?Top", "?Guarded"};
  if (keyword == "kconf") sorts = {"Bag"};
  if (!keyword.starts_with('k')) sorts = {keyword.ends_with('q') ? "?GuardedEquation" : "?GuardedRule"};
  const NodePointer term = parse_term(language, variables, statement.tokens, sorts);
  if (!term->means(Operator::Meaning::Guard)) return {&module, &statement, term};
  return {&module, &statement, term->children[0], term->children[1]};
}

Variables variables_of(Language& language, const Module& module) {
  Variables variables;
  for (const VariableDeclaration& variable : module.variables) {
    language.loading.attempt([&] {
      language.sorts.resolve(variable.sort);
      const auto [earlier, is_new] = variables.emplace(variable.name.text, variable.sort);
      if (is_new || earlier->second.text == variable.sort.text) return;
      throw kcore::Error(variable.name.span,
                         fmt::format("{} is already a variable of sort {}", variable.name.text, earlier->second.text));
    });
  }
  return variables;
}

bool mentions(const Node& node, std::string_view variable) {
  return (node.kind == Node::Kind::Variable && node.name == variable) ||
         std::any_of(node.children.begin(), node.children.end(),
                     [&](const NodePointer& child) { return mentions(*child, variable); });
}

kcore::Rule blank_rule(const Language& language, const ParsedStatement& statement) {
  const Statement& written = *statement.written;
  return {.label = written.label.empty() ? std::string(written.attributes.value("label")) : written.label,
          .text = span_of(written.tokens),
          .module = language.home_of(*statement.module),
          .span = written.span};
}

// One context for each variable that it is strict in.
void add_contexts(Language& language, const ParsedStatement& statement) {
  const kcore::Attribute* strict = statement.written->attributes.find("strict");
  std::string names = strict ? strict->value : "";
  std::replace(names.begin(), names.end(), ',', ' ');
  if (!strict || pieces_of(names).empty()) {
    throw kcore::Error(statement.written->span, "a 'kcxt' names the variable to evaluate, as in [strict(K)]");
  }
  for (const std::string& name : pieces_of(names)) {
    if (!mentions(*statement.body, name))
      throw kcore::Error(strict->span, fmt::format("this context has no variable {}", name));
    kcore::Rule rule = blank_rule(language, statement);
    rule.kind = kcore::Rule::Kind::Context;
    PatternMaker patterns(language);
    patterns.rename(name, "HOLE", SortId::K);
    patterns.make_rule(*statement.body, statement.condition.get(), rule);
    language.loading.definition.rules.add(std::move(rule));
  }
}

void add_rule(Language& language, const ParsedStatement& statement) {
  kcore::Definition& definition = language.loading.definition;
  kcore::Rule rule = blank_rule(language, statement);
  PatternMaker(language).make_rule(*statement.body, statement.condition.get(), rule);
  for (const kcore::Attribute& attribute : statement.written->attributes.all) {
    if (attribute.name == "owise" || attribute.name == "otherwise")
      rule.attributes.all.push_back({"owise", "", attribute.span});
    if (attribute.name.ends_with("strict"))
      throw kcore::Error(attribute.span, "only an operator or a 'kcxt' can be strict");
  }
  if (statement.written->keyword == "knd") rule.attributes.all.push_back({.name = "group", .value = "choice"});
  // An equation holds wherever its left side stands. A rule without cells applies at the top of <k>.
  if (statement.is_equation() && statement.head().operation && rule.body.children[0].is(kcore::PatternKind::Apply)) {
    const Operator& head = *statement.head().operation;
    if (head.meaning != Operator::Meaning::Application && head.declaration->attributes.has("hook")) {
      throw kcore::Error(statement.head().span, "an equation cannot redefine a builtin operator");
    }
    if (definition.signature[rule.body.children[0].symbol].kind == kcore::SymbolKind::Constructor)
      rule.attributes.all.push_back({.name = "anywhere"});
  }
  definition.rules.add(std::move(rule));
}

// False if no rule can be understood.
bool add_configuration(Language& language, const std::vector<ParsedStatement>& statements) {
  ConfigurationSources sources;
  for (const ParsedStatement& statement : statements) {
    if (statement.written->keyword != "kconf" && !statement.is_start()) {
      sources.rules.push_back(statement.body.get());
      continue;
    }
    const Node*& source = statement.is_start() ? sources.start : sources.structure;
    if (source || statement.condition) {
      language.loading.error(statement.written->span,
                             statement.is_start()
                                 ? "a definition has one equation to start a program, with no condition"
                                 : "a definition has one 'kconf'");
    }
    source = statement.body.get();
  }
  return language.loading.attempt([&] { declare_configuration(language, sources); }) &&
         language.loading.grammar_is_sound;
}

// The prelude's rules are left out of a definition that lacks their cells.
bool has_its_cells(const kcore::Configuration& configuration, const Node& node) {
  return (node.kind != Node::Kind::Cell || configuration.find(node.name)) &&
         std::all_of(node.children.begin(), node.children.end(),
                     [&](const NodePointer& child) { return has_its_cells(configuration, *child); });
}

}  // namespace

void add_statements(Language& language, const std::vector<const Module*>& modules) {
  load::Loading& loading = language.loading;
  std::vector<ParsedStatement> statements;
  for (const Module* module : modules) {
    const Variables variables = variables_of(language, *module);
    for (const Statement& statement : module->statements) {
      loading.attempt([&] { statements.push_back(parse_statement(language, variables, *module, statement)); });
    }
  }
  if (kcore::has_errors(loading.diagnostics) || !add_configuration(language, statements)) return;
  for (const ParsedStatement& statement : statements) {
    if (statement.written->keyword == "kconf" || statement.is_start()) continue;
    if (statement.module->in_prelude && !has_its_cells(loading.definition.configuration, *statement.body)) continue;
    loading.attempt([&] {
      statement.written->keyword == "kcxt" ? add_contexts(language, statement) : add_rule(language, statement);
    });
  }
}

}  // namespace kparse::kmaude
