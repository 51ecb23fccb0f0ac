#include "kcore/lower/read_rule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "kcore/lower/cell_groups.hpp"
#include "kcore/lower/labels.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {
namespace {

using Kind = CompletedRule::Kind;

// `rule K |-> V => ...` rewrites a Map at the top of <k>; it does not define how maps are built.
bool builds_collection(const Symbol& symbol) {
  const std::string_view hook = symbol.hook;
  return (hook.starts_with("MAP.") || hook.starts_with("SET.") || hook.starts_with("LIST.")) &&
         (hook.ends_with(".concat") || hook.ends_with(".element") || hook.ends_with(".unit"));
}

Kind kind_of(const Vocabulary& vocabulary, const Rule& rule, const Pattern& body) {
  if (rule.kind == Rule::Kind::Context) return Kind::Context;
  if (rule.kind == Rule::Kind::ContextAlias) return Kind::ContextAlias;
  if (marks_macro(rule.attributes)) return Kind::Macro;
  const Pattern& head = head_of(body);
  if (head.is(PatternKind::Apply)) {
    const Symbol& symbol = vocabulary.signature()[head.symbol];
    const Production* production = vocabulary.production_of(head.symbol);
    if (production != nullptr && marks_macro(production->attributes)) return Kind::Macro;
    if (symbol.kind == SymbolKind::Function && !builds_collection(symbol)) return Kind::Function;
    if (vocabulary.has_attribute(head.symbol, "anywhere") || applies_function_label(vocabulary, head))
      return Kind::Anywhere;
  }
  if (head.is(PatternKind::Sequence) || is_made_of_cells(vocabulary, body)) return Kind::Rewrite;
  // The `function` on a rule is 2016's way to say `anywhere`.
  return rule.attributes.has("anywhere") || rule.attributes.has("function") ? Kind::Anywhere : Kind::Rewrite;
}

void check_rewrites(const Pattern& pattern, Side side, const char* place) {
  switch (pattern.kind) {
    case PatternKind::Rewrite:
      if (side != Side::Both) throw Error(pattern.span, fmt::format("a rewrite cannot stand {}", place));
      place = "inside another rewrite";
      break;
    case PatternKind::Or:
      if (side == Side::Both) side = Side::Left, place = "inside an #Or";
      break;
    case PatternKind::WithContext: throw Error(pattern.span, "[[ ]] must stand around the whole of a function's rule");
    default: break;
  }
  for (size_t i = 0; i < pattern.children.size(); ++i) {
    check_rewrites(pattern.children[i], side_of_child(pattern, i, side), place);
  }
}

void check_shape(const CompletedRule& rule, const Rule& written) {
  check_rewrites(rule.body, Side::Both, "in a pattern");
  if (rule.reads) check_rewrites(*rule.reads, Side::Left, "in the cells that a function reads");
  if (rule.condition) check_rewrites(*rule.condition, Side::Right, "in a condition");
  if (rule.kind == Kind::Context || rule.kind == Kind::ContextAlias || written.kind == Rule::Kind::Claim) return;
  if (!contains(rule.body, PatternKind::Rewrite)) {
    const bool is_one_token = rule.body.is(PatternKind::Literal) && rule.body.value.is_token() &&
                              rule.body.span.text().find("=>") != std::string_view::npos;
    throw Error(rule.body.span, is_one_token ? "all of this rule is read as one token; declare such a wide token in a "
                                               "syntax module that the rules do not import"
                                             : "this rule changes nothing: it has no `=>`");
  }
  if (rule.reads && rule.kind != Kind::Function && rule.kind != Kind::Anywhere) {
    throw Error(rule.body.span, "only the rule of a [function] can read cells with [[ ]]");
  }
  const Pattern& head = head_of(rule.body);
  const bool token_macro = rule.kind == Kind::Macro && head.is(PatternKind::Literal);
  if (rule.kind != Kind::Rewrite && !head.is(PatternKind::Apply) && !token_macro) {
    throw Error(head.span, fmt::format("the left side of {} must start with a construct that a `syntax` declares",
                                       rule.kind == Kind::Macro ? "a macro" : "an [anywhere] rule"));
  }
}

}  // namespace

CompletedRule read_rule(const Vocabulary& vocabulary, RuleId id) {
  CompletedRule rule = read_rule(vocabulary, vocabulary.definition().rules[id]);
  rule.origin.rule = id;
  return rule;
}

CompletedRule read_rule(const Vocabulary& vocabulary, const Rule& written) {
  CompletedRule rule{.body = written.body,
                     .condition = written.condition,
                     .priority = priority_of(written.attributes),
                     .origin = {.label = written.label, .span = written.span}};
  resolve_known_labels(vocabulary, rule.body, rule.condition);
  if (rule.body.is(PatternKind::WithContext)) {
    rule.reads = std::move(rule.body.children[1]);
    replace_by_child(rule.body, 0);
  }
  rule.kind = kind_of(vocabulary, written, rule.body);
  check_shape(rule, written);
  name_fresh_values(rule.body, rule.namer);
  return rule;
}

bool marks_macro(const Attributes& attributes) {
  constexpr std::array<std::string_view, 4> kNames = {"macro", "macro-rec", "alias", "alias-rec"};
  return std::any_of(kNames.begin(), kNames.end(), [&](std::string_view name) { return attributes.has(name); });
}

int priority_of(const Attributes& attributes) {
  const Attribute* given = attributes.find("priority");
  if (given == nullptr) return attributes.has("owise") ? kOwisePriority : kDefaultPriority;
  int priority = 0;
  const char* end = given->value.data() + given->value.size();
  const auto [stop, fault] = std::from_chars(given->value.data(), end, priority);
  if (fault != std::errc() || stop != end) throw Error(given->span, "a priority is a whole number, as in priority(40)");
  return priority;
}

const Pattern& head_of(const Pattern& body) { return body.is(PatternKind::Rewrite) ? body.children[0] : body; }

void name_fresh_values(Pattern& pattern, Namer& namer) {
  for_each_variable(pattern, [&](Pattern& variable) {
    if (variable.name == "!_") variable.name = "!" + namer.next();
  });
}

}  // namespace kcore
