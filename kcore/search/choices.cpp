#include "kcore/search/choices.hpp"

#include <algorithm>

#include "kcore/lower/strictness.hpp"
#include "kcore/model/pattern_tools.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {
namespace {

// A heating rule has the tags of its production or context.
bool is_tagged(const Definition& definition, const Origin& origin, const ChoiceTags& given, const std::string& option) {
  if (origin.rule == RuleId::None && origin.production == ProductionId::None) return false;
  const Attributes& attributes = origin.rule != RuleId::None ? definition.rules[origin.rule].attributes
                                                             : definition.productions[origin.production].attributes;
  const std::vector<std::string> groups = split_attribute(attributes.value("group"), ',');
  const auto has_tag = [&](const std::string& tag) {
    return attributes.has(tag) || origin.label == tag || std::ranges::count(groups, tag) > 0;
  };
  const auto tags = given.find(option);
  return tags == given.end() ? has_tag(option) : std::ranges::any_of(tags->second, has_tag);
}

}  // namespace

Choices::Choices(const Definition& definition, const RuleSet& rules, const ChoiceTags& tags)
    : signature_(definition.signature), rules_(rules) {
  for (const Rewrite& rule : rules.rewrites) {
    const auto is = [&](const std::string& option) { return is_tagged(definition, rule.origin, tags, option); };
    const Origin::Kind kind = rule.origin.kind;
    is_choice_.push_back((kind != Origin::Kind::Cooling && is("transition")) ||
                         (kind == Origin::Kind::Heating && is("superheat")));
    supercools_.push_back(kind == Origin::Kind::Written && is("supercool"));
    if (kind != Origin::Kind::Cooling || rule.origin.rule != RuleId::None) continue;
    for (const SlotRewrite& used : rule.slots) {
      for_each_node(used.left, [&](const Pattern& node) {
        if (rules.freezers.contains(node.symbol)) strict_freezers_.insert(node.symbol);
      });
    }
  }
}

// No term if it does not fit.
Term Choices::plugged(const Term& top, const Term& frozen) const {
  const Pattern& construct = rules_.freezers.at(frozen.symbol()).context;
  std::vector<Term> arguments;
  size_t next = 0;
  for (const Pattern& argument : construct.children) {
    if (!argument.is(PatternKind::Variable)) return {};
    arguments.push_back(argument.name == "HOLE" ? top : frozen[next++]);
    if (argument.name == "HOLE" &&
        !signature_.has_sort(top, signature_[construct.symbol].arguments[arguments.size() - 1]))
      return {};
  }
  return signature_.make(construct.symbol, arguments);
}

Term Choices::supercooled(Term stack) const {
  while (stack.is_node() && stack[1].is_node() && strict_freezers_.contains(stack[1][0].symbol())) {
    Term construct = plugged(stack[0], stack[1][0]);
    if (!construct) break;
    stack = push_computation(std::move(construct), stack[1][1]);
  }
  return stack;
}

}  // namespace kcore
