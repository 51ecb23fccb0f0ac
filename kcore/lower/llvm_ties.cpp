#include "kcore/lower/llvm_ties.hpp"

#include <algorithm>

#include "kcore/builtins/literals.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {
namespace {

// Where a rule stands among those of its priority.
class TieRank {
 public:
  TieRank(const Definition& definition, const Layout& layout, const Rewrite& rule) : signature_(&definition.signature) {
    // The sorts in a heating rule stand for K's side conditions, which come after all tests.
    counts_sorts_ = rule.origin.kind == Origin::Kind::Written;
    std::vector<const SlotRewrite*> slots;
    slots.reserve(rule.slots.size());
    for (const SlotRewrite& used : rule.slots) slots.push_back(&used);
    std::ranges::sort(slots, {}, &SlotRewrite::slot);
    for (const SlotRewrite* used : slots) {
      count_tests(used->left, layout.slots[used->slot].sort);
      spell_cell(*used, used->left);
    }
    words_.emplace_back(Part::End, "");
    for (const SlotRewrite* used : slots) spell_cell(*used, used->right ? *used->right : used->left);
    if (rule.condition) spell(*rule.condition);
  }

  TieRank(const Definition& definition, const Layout& layout, const Equation& rule)
      : signature_(&definition.signature) {
    for (size_t index = 0; index < rule.arguments.size(); ++index) {
      count_tests(rule.arguments[index], definition.signature[rule.symbol].arguments[index]);
      spell(rule.arguments[index]);
    }
    for (const SlotRewrite& read : rule.reads) count_tests(read.left, layout.slots[read.slot].sort);
    spell(rule.right);
    if (rule.condition) spell(*rule.condition);
  }

  bool operator<(const TieRank& other) const { return std::tie(tests_, words_) < std::tie(other.tests_, other.words_); }

 private:
  // K compares two terms in prefix order. Where they differ in kind, these are from the least to the greatest.
  enum class Part : uint8_t { End, Cell, Variable, Sequence, Application, Token };

  void count_tests(const Pattern& pattern, SortId place) {
    if (pattern.is(PatternKind::Variable)) {
      if (counts_sorts_ && !signature_->is_subsort(place, pattern.sort)) ++tests_;
      return;
    }
    if (pattern.is(PatternKind::As) || pattern.is(PatternKind::Or)) return count_tests(pattern.children[0], place);
    const bool is_row = pattern.is(PatternKind::Sequence) || is_collection(pattern);
    const auto is_rest = [&](const Pattern& child) {
      return is_row && child.is(PatternKind::Variable) &&
             (!pattern.is(PatternKind::Sequence) || child.sort == SortId::K);
    };
    // A row takes a test only if it must end where its items do.
    if (std::ranges::none_of(pattern.children, is_rest)) ++tests_;
    for (size_t index = 0; index < pattern.children.size(); ++index) {
      const bool is_argument = pattern.is(PatternKind::Apply);
      const Pattern& child = pattern.children[index];
      if (!is_rest(child))
        count_tests(child, is_argument ? (*signature_)[pattern.symbol].arguments[index] : SortId::KItem);
    }
  }

  // A cell that a rule leaves out is a variable, so of two rules the one that skips to a later cell is less.
  void spell_cell(const SlotRewrite& used, const Pattern& content) {
    words_.emplace_back(Part::Cell, std::to_string(UINT32_MAX - index_of(used.slot)));
    spell(content);
  }

  void spell(const Pattern& pattern) {
    switch (pattern.kind) {
      case PatternKind::Variable: words_.emplace_back(Part::Variable, pattern.name); return;
      case PatternKind::Literal: words_.emplace_back(Part::Token, literal_text(pattern.value)); return;
      case PatternKind::As: return spell(pattern.children[0]);
      case PatternKind::Sequence: words_.emplace_back(Part::Sequence, ""); break;
      case PatternKind::Apply: words_.emplace_back(Part::Application, (*signature_)[pattern.symbol].label); break;
      default: words_.emplace_back(Part::Application, "");
    }
    for (const Pattern& child : pattern.children) spell(child);
    words_.emplace_back(Part::End, "");
  }

  const Signature* signature_;
  bool counts_sorts_ = true;
  size_t tests_ = 0;
  std::vector<std::pair<Part, std::string>> words_;
};

bool is_from_prelude(const Definition& definition, const Origin& origin) {
  return origin.rule != RuleId::None && definition.modules[definition.rules[origin.rule].module].in_prelude;
}

bool is_ordered_by_llvm(const Rewrite&) { return true; }
bool is_ordered_by_llvm(const Equation& rule) {
  return rule.kind != Equation::Kind::Macro && rule.origin.kind == Origin::Kind::Written;
}

template <class Rule>
void reorder_by_rank(const Definition& definition, const Layout& layout, std::vector<Rule>& rules) {
  std::vector<size_t> places;
  std::vector<std::pair<TieRank, size_t>> ranked;
  for (size_t place = 0; place < rules.size(); ++place) {
    if (!is_ordered_by_llvm(rules[place]) || is_from_prelude(definition, rules[place].origin)) continue;
    places.push_back(place);
    ranked.emplace_back(TieRank(definition, layout, rules[place]), place);
  }
  std::stable_sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<Rule> sorted;
  sorted.reserve(ranked.size());
  for (const auto& entry : ranked) sorted.push_back(std::move(rules[entry.second]));
  for (size_t index = 0; index < places.size(); ++index) rules[places[index]] = std::move(sorted[index]);
}

}  // namespace

void break_ties_as_llvm(const Definition& definition, RuleSet& rules) {
  reorder_by_rank(definition, rules.layout, rules.rewrites);
  reorder_by_rank(definition, rules.layout, rules.equations);
}

}  // namespace kcore
