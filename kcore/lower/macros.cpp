#include "kcore/lower/macros.hpp"

#include <algorithm>

#include "kcore/lower/read_rule.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/reference/subsumption.hpp"

namespace kcore {
namespace {

constexpr size_t kMaxExpandedNodes = 200'000;

SymbolId head_symbol(const Pattern& pattern) {
  if (pattern.is(PatternKind::Literal)) return pattern.value.symbol();
  return pattern.is(PatternKind::Apply) ? pattern.symbol : SymbolId::None;
}

}  // namespace

class Macros::Expansion {
 public:
  Expansion(const Macros& macros, Namer& namer) : macros_(macros), namer_(namer) {}

  void expand(Pattern& pattern, Side side, unsigned depth) {
    if (!active_.empty() && (depth > kMaxPatternDepth || ++nodes_ > kMaxExpandedNodes)) refuse_endless();
    for (size_t i = 0; i < pattern.children.size(); ++i) {
      expand(pattern.children[i], side_of_child(pattern, i, side), depth + 1);
    }
    const auto found = macros_.by_head_.find(head_symbol(pattern));
    if (found == macros_.by_head_.end()) return;
    if (side == Side::Both && contains(pattern, PatternKind::Rewrite)) {
      expand_each_side(pattern, found->second, depth);
    } else {
      apply_first(pattern, found->second, side, depth);
    }
  }

 private:
  // `m(A => B)` is `m(A) => m(B)`, whose sides may expand differently.
  void expand_each_side(Pattern& pattern, const std::vector<Macro>& candidates, unsigned depth) {
    namer_.name_what_is_kept(pattern);
    Pattern left = left_side(pattern);
    Pattern right = right_side(pattern);
    const bool left_changed = apply_first(left, candidates, Side::Left, depth);
    const bool right_changed = apply_first(right, candidates, Side::Right, depth);
    if (left_changed || right_changed) pattern = rewrite(std::move(left), std::move(right));
  }

  bool apply_first(Pattern& pattern, const std::vector<Macro>& candidates, Side side, unsigned depth) {
    // A macro may use an argument twice, and then both must be the same `_`.
    if (side != Side::Right) namer_.name_anonymous_variables(pattern);
    for (const Macro& macro : candidates) {
      if (!macro.recursive && std::find(active_.begin(), active_.end(), &macro) != active_.end()) continue;
      Subsumption match(macros_.vocabulary_.signature(), Subsumption::Choices::KeepWhole);
      if (!match.covers(macro.left, pattern)) continue;
      if (active_.empty()) use_ = pattern.span;
      const SortId wanted = pattern.sort;
      pattern = instantiate(macro, match.substitution());
      active_.push_back(&macro);
      expand(pattern, side, depth + 1);
      active_.pop_back();
      // A macro with a sort parameter may give anything, and hooks rely on the built-in sorts.
      if (side == Side::Right && is_built_in(wanted) &&
          !macros_.vocabulary_.signature().is_subsort(pattern.sort, wanted)) {
        pattern = Pattern::make(PatternKind::Project, wanted, patterns(std::move(pattern)), use_);
      }
      return true;
    }
    return false;
  }

  // The macro's own variables get new names, to keep them apart from the rule's.
  Pattern instantiate(const Macro& macro, Substitution values) {
    Pattern result = macro.right;
    for_each_node(result, [&](Pattern& node) {
      node.span = use_;
      if (node.is(PatternKind::Variable) && !is_anonymous(node) && !is_fresh(node) && !values.contains(node.name)) {
        values.emplace(node.name, Pattern::variable(namer_.next(), node.sort, use_));
      }
    });
    substitute(result, values);
    return result;
  }

  [[noreturn]] void refuse_endless() const {
    Diagnostic endless(Severity::Error, MessageCode::Macro, use_, "the expansion of this macro does not end");
    endless.note(active_.back()->span, "this rule keeps applying");
    throw Error(Diagnostics{std::move(endless)});
  }

  const Macros& macros_;
  Namer& namer_;
  std::vector<const Macro*> active_;
  Span use_;
  size_t nodes_ = 0;
};

Macros::Macros(const Vocabulary& vocabulary, const std::vector<CompletedRule>& rules) : vocabulary_(vocabulary) {
  for (const CompletedRule& rule : rules) {
    // A condition can be decided only on a program's terms.
    if (rule.kind != CompletedRule::Kind::Macro || rule.condition) continue;
    Pattern body = rule.body;
    Namer namer = rule.namer;
    namer.name_what_is_kept(body);
    for_each_variable(body, [](Pattern& variable) {
      if (variable.name == "?_") variable.name = "_";
    });
    const SymbolId head = head_symbol(head_of(body));
    const Macro macro{left_side(body), right_side(body), rule.priority, is_recursive_macro(vocabulary, head),
                      rule.origin.span};
    by_head_[head].push_back(macro);
    for (const SymbolId lesser : vocabulary.signature()[head].lesser_overloads) by_head_[lesser].push_back(macro);
  }
  for (auto& entry : by_head_) {
    std::stable_sort(entry.second.begin(), entry.second.end(),
                     [](const Macro& a, const Macro& b) { return a.priority < b.priority; });
  }
}

void Macros::expand(Pattern& pattern, Side side, Namer& namer) const {
  if (!by_head_.empty()) Expansion(*this, namer).expand(pattern, side, 0);
}

// In 2016 the attribute stood on the rule, and all macros were recursive.
bool is_recursive_macro(const Vocabulary& vocabulary, SymbolId head) {
  return !vocabulary.has_attribute(head, "macro") && !vocabulary.has_attribute(head, "alias");
}

bool abbreviates_pattern(const CompletedRule& macro) {
  if (!macro.body.is(PatternKind::Rewrite)) return false;
  const Pattern& left = macro.body.children[0];
  const auto only_matches = [&](const auto& self, const Pattern& part) -> bool {
    if (part.is(PatternKind::Let) || part.is(PatternKind::Matches)) return false;
    if (part.is(PatternKind::Or) || part.is(PatternKind::As)) return true;
    if (part.is(PatternKind::Variable))
      return !is_fresh(part) && (is_anonymous(part) || occurrences(left, part.name) == 0);
    return std::any_of(part.children.begin(), part.children.end(), [&](const Pattern& p) { return self(self, p); });
  };
  return only_matches(only_matches, macro.body.children[1]);
}

}  // namespace kcore
