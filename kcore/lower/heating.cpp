#include "kcore/lower/heating.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kcore {
namespace {

const std::string& hole_name() {
  static const std::string name = "HOLE";
  return name;
}

// The part of a context that is heated: the content of its <k>, or all of it if it names no cell.
Pattern& computation_of(const Vocabulary& vocabulary, Pattern& body) {
  if (!body.is(PatternKind::Cell) && !body.is(PatternKind::Cells)) return body;
  Pattern* content = nullptr;
  for_each_node(body, [&](Pattern& node) {
    const bool is_k = node.is(PatternKind::Cell) && node.cell == vocabulary.k_cell() && !node.children.empty();
    if (is_k && occurrences(node, hole_name()) > 0) content = &node.children[0];
  });
  if (content == nullptr)
    throw Error(MessageCode::Strictness, body.span, "a context with cells must have its HOLE in <k>");
  return *content;
}

// What goes to the top of <k>: HOLE, or the f(HOLE) of `HOLE => f(HOLE)`.
Pattern heated_term(const Pattern& body, const Pattern& computation) {
  const Pattern* heated = nullptr;
  for_each_node(body, [&](const Pattern& node) {
    if (!node.is(PatternKind::Rewrite)) return;
    if (heated != nullptr || node.children[0].name != hole_name() || occurrences(node.children[1], hole_name()) == 0) {
      throw Error(MessageCode::Strictness, node.span,
                  "a context can have only one rewrite, of the form `HOLE => f(HOLE)`");
    }
    heated = &node.children[1];
  });
  if (heated != nullptr) return *heated;
  for_each_variable(computation, [&](const Pattern& variable) {
    if (variable.name == hole_name()) heated = &variable;
  });
  return *heated;
}

Pattern frozen_term(Signature& signature, const Pattern& context, Span span) {
  Pattern frozen = Pattern::apply(SymbolId::None, SortId::KItem, {}, span);
  Symbol symbol{.sort = SortId::KItem, .kind = SymbolKind::Freezer};
  size_t hole_position = 0;
  for_each_variable(context, [&](const Pattern& variable) {
    if (variable.name == hole_name()) {
      hole_position = frozen.children.size();
    } else if (occurrences(frozen, variable.name) == 0) {
      frozen.children.push_back(variable);
      symbol.arguments.push_back(variable.sort);
    }
  });
  const std::string head = context.is(PatternKind::Apply) ? signature[context.symbol].label : "";
  const std::string stem = fmt::format("#freezer{}{}_", head, hole_position);
  symbol.label = stem;
  for (unsigned n = 2; signature.find_symbol(symbol.label); ++n) symbol.label = stem + std::to_string(n);
  frozen.symbol = signature.add_symbol(std::move(symbol));
  return frozen;
}

CompletedRule with_computation(const Vocabulary& vocabulary, CompletedRule rule, Origin::Kind kind, Pattern step) {
  computation_of(vocabulary, rule.body) = std::move(step);
  rule.kind = CompletedRule::Kind::Rewrite;
  rule.origin.kind = kind;
  if (!rule.origin.label.empty()) rule.origin.label += kind == Origin::Kind::Heating ? "-heat" : "-cool";
  return rule;
}

void freeze_if_heated(const Signature& signature, const RuleSet& rules, Pattern& term) {
  const auto has_same_hole = [](const Pattern& general, const Pattern& written) {
    return general.is(PatternKind::Variable) && (general.name == hole_name()) == (written.name == hole_name());
  };
  SymbolId first = SymbolId::None;
  for (const auto& [symbol, freezer] : rules.freezers) {
    const Pattern& context = freezer.context;
    if (context.is(PatternKind::Apply) && signature[context.symbol].label == signature[term.symbol].label &&
        std::ranges::equal(context.children, term.children, has_same_hole)) {
      first = std::min(first, symbol);
    }
  }
  if (first == SymbolId::None) return;
  std::erase_if(term.children, [](const Pattern& argument) { return argument.name == hole_name(); });
  term.symbol = first;
  term.sort = SortId::KItem;
}

}  // namespace

HeatingAndCooling heat_and_cool(const Vocabulary& vocabulary, const Predicates& predicates, EvaluationContext context) {
  CompletedRule& rule = context.rule;
  if (occurrences(left_side(rule.body), hole_name()) != 1) {
    throw Error(MessageCode::Strictness, rule.body.span,
                "a context must hold HOLE exactly once, to mark what is evaluated");
  }
  Pattern& computation = computation_of(vocabulary, rule.body);
  Pattern heated = heated_term(rule.body, computation);
  Pattern matched = left_side(computation);
  rule.namer.name_what_is_kept(matched);
  Pattern rebuilt = right_side(matched);
  Pattern frozen = frozen_term(vocabulary.signature(), rebuilt, rule.origin.span);

  HeatingAndCooling result{.symbol = frozen.symbol, .freezer = {.context = rebuilt}};
  for (const Pattern& variable : frozen.children) result.freezer.variables.push_back(variable.name);
  Pattern hot =
      Pattern::make(PatternKind::Sequence, SortId::K, patterns(std::move(heated), std::move(frozen)), rule.origin.span);

  result.heating = with_computation(vocabulary, rule, Origin::Kind::Heating, rewrite(std::move(matched), hot));
  for (const std::string& earlier : context.evaluated_before) {
    predicates.require_result(result.heating, earlier, context.result);
  }
  predicates.require_no_result(result.heating, hole_name(), context.result);

  rule.condition.reset();
  result.cooling =
      with_computation(vocabulary, std::move(rule), Origin::Kind::Cooling, rewrite(std::move(hot), std::move(rebuilt)));
  predicates.require_result(result.cooling, hole_name(), context.result);
  return result;
}

void resolve_written_holes(const Vocabulary& vocabulary, const RuleSet& rules, CompletedRule& rule) {
  if (!vocabulary.dialect().old_notation || occurrences(rule.body, hole_name()) == 0) return;
  size_t as_arguments = 0;
  for_each_node(rule.body, [&](const Pattern& node) {
    if (node.is(PatternKind::Apply)) as_arguments += std::ranges::count(node.children, hole_name(), &Pattern::name);
  });
  if (as_arguments < occurrences(rule.body, hole_name())) return;
  for_each_node(rule.body, [&](Pattern& node) {
    if (node.is(PatternKind::Apply)) freeze_if_heated(vocabulary.signature(), rules, node);
    if (node.name == hole_name()) node = Pattern::literal(Term::constant(SymbolId::Hole), SortId::KItem, node.span);
  });
}

void test_hole_of_written_rule(const Vocabulary& vocabulary, const Predicates& predicates, CompletedRule& rule) {
  if (rule.origin.kind != Origin::Kind::Written) return;
  const Attributes& attributes = vocabulary.definition().rules[rule.origin.rule].attributes;
  if (!attributes.has("heat") && !attributes.has("cool")) return;
  if (occurrences(rule.body, hole_name()) == 0) return;  // in 2016 these were free tags
  const SortId result = result_sort(vocabulary.signature(), attributes);
  if (attributes.has("heat")) {
    predicates.require_no_result(rule, hole_name(), result);
  } else {
    predicates.require_result(rule, hole_name(), result);
  }
}

}  // namespace kcore
