#include "kparse/kmaude/patterns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/builtins/literals.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kparse::kmaude {

using kcore::Pattern;
using kcore::PatternKind;

namespace {

Pattern number(int value, Span span) { return Pattern::literal(kcore::Term::small(value), SortId::Int, span); }

Pattern flattened(PatternKind kind, SortId sort, std::vector<Pattern> parts, Span span) {
  Pattern whole = Pattern::make(kind, sort, {}, span);
  for (Pattern& part : parts) {
    if (part.is(kind)) {
      std::move(part.children.begin(), part.children.end(), std::back_inserter(whole.children));
    } else {
      whole.children.push_back(std::move(part));
    }
  }
  return whole;
}

bool has_rewrite(const Node& node) {
  return node.means(Operator::Meaning::Rewrite) ||
         std::any_of(node.children.begin(), node.children.end(),
                     [](const NodePointer& child) { return has_rewrite(*child); });
}

std::map<std::string, Pattern> named_variables(const Pattern& pattern) {
  std::map<std::string, Pattern> variables;
  kcore::for_each_variable(pattern, [&](const Pattern& one) {
    if (one.name != "_") variables.emplace(one.name, one);
  });
  return variables;
}

}  // namespace

Pattern PatternMaker::call(std::string_view builtin, std::vector<Pattern> arguments, Span span) const {
  const SymbolId symbol = language_.builtin(builtin);
  return Pattern::apply(symbol, language_.loading.definition.signature[symbol].sort, std::move(arguments), span);
}

Pattern PatternMaker::new_variable(SortId sort, Span span) {
  return Pattern::variable(fmt::format("_Term{}", ++variable_count_), sort, span);
}

void PatternMaker::add_view(std::optional<Pattern> guard, const Node* node, Pattern value) {
  const size_t index = views_.size();
  views_.push_back({std::move(guard), {}, std::move(value)});
  Pattern pattern = node ? make(*node, Role::Matched) : call("LIST.unit", {}, views_[index].value.span);
  views_[index].pattern = std::move(pattern);
}

Pattern PatternMaker::make(const Node& node, Role role) {
  const SortId sort = language_.sorts.model_sort(node.sort);
  switch (node.kind) {
    case Node::Kind::Operation: return operation(node, role);
    case Node::Kind::Variable: return variable(node, role);
    case Node::Kind::Cell: return cell(node, role);
    case Node::Kind::Dot: return collection(node, role);
    case Node::Kind::Item:
      return call(sort == SortId::List ? "LIST.element" : "SET.element", {make(*node.children[0], role)}, node.span);
    default: {
      std::optional<kcore::Term> value =
          kcore::parse_literal(language_.loading.definition.signature, sort, node.span.text());
      if (!value) throw kcore::Error(node.span, fmt::format("this is not a valid {}", node.sort));
      return Pattern::literal(std::move(*value), sort, node.span);
    }
  }
}

Pattern PatternMaker::variable(const Node& node, Role role) {
  if (node.name == renamed_.variable) return Pattern::variable(renamed_.name, renamed_.sort, node.span);
  // The model gives these first characters a meaning.
  const std::string name = node.name.find_first_of("!$?") == 0 || node.name == "HOLE" ? "V" + node.name : node.name;
  const bool is_proper = node.sort == "KProper";
  Pattern one = Pattern::variable(name, is_proper ? SortId::K : language_.sorts.model_sort(node.sort), node.span);
  if (role == Role::Built || name == "_") return one;
  const auto differs_from = [&](Pattern other) { return call("KEQUAL.ne", {one, std::move(other)}, node.span); };
  if (node.written_sort == "Nat" || node.written_sort == "NzNat") {
    restrictions_[name] =
        call(node.written_sort == "Nat" ? "INT.ge" : "INT.gt", {one, number(0, node.span)}, node.span);
  } else if (is_proper) {
    restrictions_[name] = Pattern::make(PatternKind::Matches, SortId::Bool,
                                        {Pattern::variable("_", SortId::KResult, node.span), one}, node.span);
    restrictions_[name].negated = true;
  } else if (node.written_sort.starts_with("Ne") &&
             (node.sort == "K" || collection_of(node.sort) != Collection::None) && node.sort != "Bag") {
    restrictions_[name] = differs_from(collection({.sort = node.sort, .span = node.span}, role));
  }
  return one;
}

Pattern PatternMaker::cell(const Node& node, Role role) {
  const kcore::Configuration& configuration = language_.loading.definition.configuration;
  const std::optional<kcore::CellId> id = configuration.find(node.name);
  if (!id)
    throw kcore::Error(node.span,
                       fmt::format("<{}> has no place in the configuration; give it one with 'kconf'", node.name));
  if (node.is_repeated) throw kcore::Error(node.span, "only 'kconf' marks a cell with '*'");
  const kcore::CellDeclaration& declared = configuration.cells[*id];
  Pattern result = Pattern::make(PatternKind::Cell, declared.sort, {}, node.span);
  result.cell = *id;
  if (node.children.empty() && declared.is_leaf()) {
    result.children.push_back(Pattern::variable("_", declared.content_sort, node.span));
    return result;
  }
  result.open_left = node.open_left;
  result.open_right = node.open_right;
  result.children.push_back(node.children.empty() ? Pattern::make(PatternKind::Cells, SortId::Bag, {}, node.span)
                                                  : make(*node.children[0], role));
  return result;
}

// Its children side by side, or nothing.
Pattern PatternMaker::collection(const Node& node, Role role) {
  std::vector<Pattern> parts;
  parts.reserve(node.children.size());
  for (const NodePointer& child : node.children) parts.push_back(make(*child, role));
  const Collection kind = collection_of(node.sort);
  if (kind == Collection::None) return flattened(PatternKind::Sequence, SortId::K, std::move(parts), node.span);
  if (kind == Collection::Bag) return flattened(PatternKind::Cells, SortId::Bag, std::move(parts), node.span);
  const std::string hook = fmt::format("{}.{}",
                                       kind == Collection::List  ? "LIST"
                                       : kind == Collection::Set ? "SET"
                                                                 : "MAP",
                                       parts.empty() ? "unit" : "concat");
  return call(hook, std::move(parts), node.span);
}

Pattern PatternMaker::successor(const Node& node, Role role) {
  const Span span = node.span;
  if (role == Role::Built) return call("INT.add", {make(*node.children[0], role), number(1, span)}, span);
  Pattern whole = new_variable(SortId::Int, span);
  add_view(call("INT.gt", {whole, number(0, span)}, span), node.children[0].get(),
           call("INT.sub", {whole, number(1, span)}, span));
  return whole;
}

Pattern PatternMaker::packed(const Node& written, Role role) {
  const Node& list = bare(written);
  if (list.kind == Node::Kind::Item) return make(*list.children[0], role);
  if (list.kind == Node::Kind::Variable && (list.name == renamed_.variable || list.name == "_")) {
    return make({.kind = list.kind, .name = list.name, .sort = "K", .span = list.span}, role);
  }
  if (role == Role::Built) return call("#pack", {make(list, role)}, list.span);
  if (role == Role::Kept && has_rewrite(list)) {
    return Pattern::make(PatternKind::Rewrite, SortId::K, {packed(list, Role::Matched), packed(list, Role::Built)},
                         list.span);
  }
  Pattern whole = new_variable(SortId::K, list.span);
  add_view(std::nullopt, &list, call("#unpack", {whole}, list.span));
  return whole;
}

Pattern PatternMaker::application(const Node& node, Role role) {
  const Span span = node.span;
  const Node& label = bare(*node.children[0]);
  const Node* list = node.children.size() == 2 ? node.children[1].get() : nullptr;
  if (label.means(Operator::Meaning::Symbol)) {
    return call(label.sort == "KResultLabel" ? "#appliedResult" : "#applied",
                {make(label, role), list ? packed(*list, role) : call("LIST.unit", {}, span)}, span);
  }
  if (role == Role::Built)
    return call("#applyLabel", {make(label, role), list ? make(*list, role) : call("LIST.unit", {}, span)}, span);
  Pattern whole = new_variable(SortId::KItem, span);
  add_view(call("#hasLabel", {whole}, span), &label, call("#labelOf", {whole}, span));
  add_view(std::nullopt, list, call("#argumentsOf", {whole}, span));
  return whole;
}

Pattern PatternMaker::operation(const Node& node, Role role) {
  using Meaning = Operator::Meaning;
  const kcore::Signature& signature = language_.loading.definition.signature;
  const Operator& one = *node.operation;
  const SortId sort = language_.sorts.model_sort(language_.sorts.kind_of(node.sort));
  const bool is_view = one.meaning == Meaning::Successor ||
                       (one.meaning == Meaning::Application && !bare(*node.children[0]).means(Meaning::Symbol));
  if (role == Role::Kept && (one.meaning == Meaning::Rewrite || (is_view && has_rewrite(node)))) {
    Pattern left = make(node, Role::Matched);
    const SortId both = left.sort == SortId::Bag || left.is(PatternKind::Cell) ? SortId::Bag : sort;
    return Pattern::make(PatternKind::Rewrite, both, {std::move(left), make(node, Role::Built)}, node.span);
  }
  const auto child = [&](size_t index) { return make(*node.children[index], role); };
  switch (one.meaning) {
    case Meaning::Itself: return child(0);
    case Meaning::Rewrite:
      if (has_rewrite(*node.children[0]) || has_rewrite(*node.children[1]))
        throw kcore::Error(node.span, "a rewrite cannot stand inside another");
      return child(role == Role::Matched ? 0 : 1);
    case Meaning::Choice: return Pattern::make(PatternKind::If, sort, {child(0), child(1), child(2)}, node.span);
    case Meaning::Application: return application(node, role);
    case Meaning::Sequence:
    case Meaning::List:
    case Meaning::Soup: return collection(node, role);
    case Meaning::Successor: return successor(node, role);
    case Meaning::Negation: return call("INT.sub", {number(0, node.span), child(0)}, node.span);
    case Meaning::Label:
      return Pattern::literal(kcore::Term::string(signature[one.symbol].label), SortId::String, node.span);
    case Meaning::Symbol: break;
    default: throw kcore::Error(node.span, "this operator only starts a program, in an equation of its own");
  }
  Pattern result = Pattern::apply(one.symbol, signature[one.symbol].sort, {}, node.span);
  for (size_t index = 0; index < node.children.size(); ++index) {
    const bool is_packed =
        collection_of(one.arguments[index]) == Collection::List && signature[one.symbol].arguments[index] == SortId::K;
    result.children.push_back(is_packed ? packed(*node.children[index], role) : child(index));
  }
  return result;
}

// Also finds the expression for each variable that occurs only inside views.
std::vector<Pattern> PatternMaker::conditions_of_views(const Pattern& body, std::map<std::string, Pattern>& derived) {
  const std::map<std::string, Pattern> bound = named_variables(kcore::left_side(body));
  std::vector<Pattern> conditions;
  for (View& view : views_) {
    const Span span = view.pattern.span;
    kcore::substitute(view.value, derived);
    if (view.guard) kcore::substitute(conditions.emplace_back(*view.guard), derived);
    const bool takes_anything = view.pattern.is(PatternKind::Variable) && !bound.contains(view.pattern.name) &&
                                view.pattern.sort == view.value.sort;
    if (!takes_anything)
      conditions.push_back(Pattern::make(PatternKind::Matches, SortId::Bool, {view.pattern, view.value}, span));
    for (const auto& [name, one] : named_variables(view.pattern)) {
      if (bound.contains(name)) continue;
      Pattern value = takes_anything ? view.value
                                     : Pattern::make(PatternKind::Let, one.sort, {view.pattern, view.value, one}, span);
      if (const auto [earlier, is_new] = derived.emplace(name, value); !is_new) {
        conditions.push_back(call("KEQUAL.eq", {earlier->second, std::move(value)}, span));
      }
    }
  }
  return conditions;
}

void PatternMaker::make_rule(const Node& body, const Node* condition, kcore::Rule& rule) {
  if (condition && has_rewrite(*condition))
    throw kcore::Error(condition->span, "a rewrite cannot stand in a condition");
  rule.body = make(body, Role::Kept);
  std::map<std::string, Pattern> derived;
  std::vector<Pattern> conditions = conditions_of_views(rule.body, derived);
  for (const auto& entry : restrictions_) kcore::substitute(conditions.emplace_back(entry.second), derived);
  if (condition) kcore::substitute(conditions.emplace_back(make(*condition, Role::Built)), derived);
  kcore::substitute(rule.body, derived);
  for (Pattern& next : conditions) {
    const Span span = next.span;
    rule.condition =
        rule.condition ? call("BOOL.andThen", {std::move(*rule.condition), std::move(next)}, span) : std::move(next);
  }
}

}  // namespace kparse::kmaude
