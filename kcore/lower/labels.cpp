#include "kcore/lower/labels.hpp"

#include <algorithm>

#include "kcore/builtins/labels.hpp"

namespace kcore {
namespace {

class KnownLabels {
 public:
  KnownLabels(const Vocabulary& vocabulary, SymbolId application)
      : signature_(vocabulary.signature()), application_(application) {}

  // A variable without a cast is parsed as one argument. One that ends a list of unknown length, and stands nowhere
  // else, is the rest of that list.
  void note_variables(const Pattern& pattern) {
    if (may_be_list(pattern)) return;
    if (pattern.is(PatternKind::Variable)) single_terms_.push_back(pattern.name);
    for (const Pattern& child : pattern.children) note_variables(child);
  }

  void resolve(Pattern& pattern) {
    for (Pattern& child : pattern.children) resolve(child);
    if (pattern.symbol != application_ || apply_directly(pattern)) return;
    Pattern* last = &pattern.children[1];
    while (hook_of(signature_, *last) == "LIST.concat") last = &last->children[1];
    if (!may_be_list(*last)) return;
    const bool is_whole_list = last == &pattern.children[1];
    if (is_anonymous(last->children[0]) ? !is_whole_list
                                        : std::ranges::count(single_terms_, last->children[0].name) > 0)
      return;
    if (!is_anonymous(last->children[0])) lists_.push_back(last->children[0].name);
    replace_by_child(*last, 0);
    last->sort = SortId::List;
  }

  void splice_lists(Pattern& pattern) const {
    if (is_item(pattern) && std::ranges::count(lists_, pattern.children[0].name) > 0) {
      replace_by_child(pattern, 0);
      pattern.sort = SortId::List;
    }
    for (Pattern& child : pattern.children) splice_lists(child);
  }

 private:
  bool is_item(const Pattern& pattern) const {
    return pattern.is(PatternKind::Apply) && signature_[pattern.symbol].label == "#KListItem";
  }

  bool may_be_list(const Pattern& part) const {
    if (!is_item(part)) return false;
    const Pattern& item = part.children[0];
    return item.is(PatternKind::Variable) && !item.annotated && item.name != "HOLE";
  }

  // False if the length of the list is not known.
  bool add_items(const Pattern& list, std::vector<Pattern>& items) const {
    if (hook_of(signature_, list) == "LIST.concat")
      return add_items(list.children[0], items) && add_items(list.children[1], items);
    if (is_item(list)) items.push_back(list.children[0]);
    if (!list.is(PatternKind::Rewrite)) return is_item(list) || hook_of(signature_, list) == "LIST.unit";
    if (!is_item(list.children[0]) || !is_item(list.children[1])) return false;
    items.push_back(rewrite(list.children[0].children[0], list.children[1].children[0]));
    return true;
  }

  bool apply_directly(Pattern& application) const {
    const Pattern& label = application.children[0];
    std::vector<Pattern> arguments;
    if (!label.is(PatternKind::Literal) || !add_items(application.children[1], arguments)) return false;
    const std::vector<SymbolId> symbols = symbols_of_label(signature_, label.value, arguments.size());
    if (symbols.empty()) return false;
    const Symbol& symbol = signature_[symbols.front()];
    for (size_t index = 0; index < arguments.size(); ++index) {
      Pattern& argument = arguments[index];
      if (!is_built_in(symbol.arguments[index]) || argument.sort == symbol.arguments[index]) continue;
      argument = implied_projection(std::move(argument), symbol.arguments[index], label.span);
    }
    application = Pattern::apply(symbols.front(), symbol.sort, std::move(arguments), application.span);
    return true;
  }

  const Signature& signature_;
  SymbolId application_;
  std::vector<std::string> single_terms_;
  std::vector<std::string> lists_;
};

std::optional<SymbolId> application_symbol(const Vocabulary& vocabulary) {
  return vocabulary.dialect().old_notation ? vocabulary.signature().find_symbol(kApplicationLabel) : std::nullopt;
}

}  // namespace

void resolve_known_labels(const Vocabulary& vocabulary, Pattern& body, std::optional<Pattern>& condition) {
  if (!vocabulary.dialect().old_notation) return;
  const auto for_both = [&](const auto& visit) {
    visit(body);
    if (condition) visit(*condition);
  };
  if (const std::optional<SymbolId> application = application_symbol(vocabulary)) {
    KnownLabels labels(vocabulary, *application);
    for_both([&](const Pattern& part) { labels.note_variables(part); });
    for_both([&](Pattern& part) { labels.resolve(part); });
    for_both([&](Pattern& part) { labels.splice_lists(part); });
  }
  for_both([&](Pattern& part) {
    for_each_node(part, [&](Pattern& node) { node.symbol = vocabulary.common_overload(node.symbol); });
  });
}

void resolve_unknown_labels(Vocabulary& vocabulary, PlainRule& rule) {
  const std::optional<SymbolId> application = application_symbol(vocabulary);
  if (!application) return;
  const auto is_unknown = [&](const Pattern& node) {
    return node.symbol == *application &&
           !(node.children[0].is(PatternKind::Apply) &&
             vocabulary.signature()[node.children[0].symbol].kind != SymbolKind::Function);
  };
  rule.for_each_built([&](Pattern& part) {
    for_each_node(part, [&](Pattern& node) {
      if (is_unknown(node)) node = vocabulary.call_hook("LABELS.apply", SortId::KItem, std::move(node.children));
    });
  });

  std::vector<std::pair<Pattern, Pattern>> views;  // each pattern, and the variable that holds its term
  const auto take_out = [&](const auto& self, Pattern& node) -> void {
    if (!is_unknown(node)) {
      for (Pattern& child : node.children) self(self, child);
      return;
    }
    const Pattern whole = Pattern::variable(rule.namer.next(), SortId::KItem, node.span);
    Pattern view = std::exchange(node, whole);
    if (view.children[0].is(PatternKind::Variable))
      view.children[0].sort = SortId::KItem;  // a literal is its own label
    self(self, view.children[1]);
    views.emplace_back(std::move(view), whole);
  };
  rule.for_each_matched([&](Pattern& part) { take_out(take_out, part); });
  for (const auto& [view, whole] : views) {
    match_in_condition(rule, view, vocabulary.call_hook("LABELS.split", SortId::KItem, {whole}));
  }
}

bool applies_function_label(const Vocabulary& vocabulary, const Pattern& term) {
  return term.is(PatternKind::Apply) && term.symbol == application_symbol(vocabulary) &&
         term.children[0].is(PatternKind::Apply) && vocabulary.has_attribute(term.children[0].symbol, "function");
}

}  // namespace kcore
