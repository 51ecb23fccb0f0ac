#include "krun/tools/check/rule_text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace krun {
namespace {

using kcore::CompletedRule;
using kcore::Origin;
using kcore::Pattern;
using kcore::PatternKind;

constexpr size_t kWidestLine = 100;

// Lowering folds the tests for a result into the pattern, where K has no way to write them.
void spell_out_result_tests(kcore::Vocabulary& vocabulary, CompletedRule& rule) {
  const auto test = [&](kcore::SortId sort, const Pattern& variable) {
    return Pattern::apply(vocabulary.predicate_of(sort), kcore::SortId::Bool, {variable});
  };
  for_each_node(rule.body, [&](Pattern& node) {
    if (node.is(PatternKind::As) && is_anonymous(node.children[0])) {
      vocabulary.conjoin(rule.condition, test(node.children[0].sort, node.children[1]));
      replace_by_child(node, 1);
    }
    if (node.excluded == kcore::SortId::None) return;
    const kcore::SortId result = std::exchange(node.excluded, kcore::SortId::None);
    vocabulary.conjoin(rule.condition, vocabulary.negate(test(result, node)));
  });
}

// The names that lowering makes up are not K's, and a freezer prints with a HOLE of its own.
void respell_variables(CompletedRule& rule) {
  std::string hot = "Hot";
  while (occurrences(rule.body, hot) > 0) hot += '\'';
  rule.for_each_part([&](Pattern& part, kcore::Side) {
    for_each_variable(part, [&](Pattern& variable) {
      if (kcore::is_generated_name(variable.name)) variable.name.insert(1, "V");
      if (variable.name == "HOLE" && rule.origin.kind != Origin::Kind::Written) variable.name = hot;
    });
  });
}

void drop_generated_top(const kcore::Vocabulary& vocabulary, Pattern& cells) {
  if (!cells.is(PatternKind::Cell) || cells.cell != vocabulary.configuration().top) return;
  replace_by_child(cells, 0);
  if (cells.children.size() == 1) replace_by_child(cells, 0);
}

std::string heading_of(const Origin& origin) {
  const std::string place = "// " + origin.span.place();
  if (origin.kind == Origin::Kind::Heating) return place + " heating";
  if (origin.kind == Origin::Kind::Cooling) return place + " cooling";
  return origin.label.empty() ? place : fmt::format("{} [{}]", place, origin.label);
}

}  // namespace

std::string rule_text(kcore::Vocabulary& vocabulary, const kparse::Printer& printer, CompletedRule rule) {
  spell_out_result_tests(vocabulary, rule);
  respell_variables(rule);
  drop_generated_top(vocabulary, rule.reads ? *rule.reads : rule.body);
  kcore::Rule shown{.body = rule.body, .condition = rule.condition};
  if (rule.reads) shown.body = Pattern::make(PatternKind::WithContext, rule.body.sort, {rule.body, *rule.reads});
  std::string text = printer.print(shown, {.sorts = true});
  if (std::min(text.find(" requires "), text.size()) > kWidestLine)
    text = printer.print(shown, {.sorts = true, .multiline = true});
  if (rule.priority != kcore::kDefaultPriority) text += fmt::format(" [priority({})]", rule.priority);
  return fmt::format("{}\n{}\n\n", heading_of(rule.origin), text);
}

}  // namespace krun
