#include "kcore/lower/extended_sorts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "kcore/lower/read_rule.hpp"

namespace kcore {
namespace {

class SortExtension {
 public:
  explicit SortExtension(Vocabulary& vocabulary) : vocabulary_(vocabulary), signature_(vocabulary.signature()) {}

  // The predicate of `sort` now accepts some terms of the sort `newcomers`.
  void extend(SortId sort, SortId newcomers) {
    for (uint32_t index = index_of(SortId::KResult); index < signature_.sort_count(); ++index) {
      const SortId holder{index};
      if (is_built_in(holder) || !signature_.is_subsort(sort, holder) || signature_.is_subsort(newcomers, holder))
        continue;
      extended_.insert(holder);
      if (holder == sort || !inclusions_.emplace(sort, holder).second) continue;
      const Pattern term = Pattern::variable("Term", SortId::KItem);
      accept(holder, term, test(sort, term));
    }
  }

  // A constructor over an extended sort has a greater overload, which holds the newcomers.
  void extend_overloads() {
    for (size_t known = SIZE_MAX; known != general_.size();) {
      known = general_.size();
      for (const SymbolId greater : signature_.symbols().ids()) {
        const std::vector<SymbolId> overloads = signature_[greater].lesser_overloads;
        for (const SymbolId lesser : overloads) {
          if (!general_.contains(lesser) && holds_newcomers(greater, lesser)) extend_overload(lesser, greater);
        }
      }
    }
  }

  void test_sorts_in_condition(CompletedRule& rule) {
    std::map<std::string, SortId> widened;
    const Pattern& head = head_of(rule.body);
    const bool tests_itself = head.is(PatternKind::Apply) && vocabulary_.sort_tested_by(head.symbol) &&
                              head.children[0].is(PatternKind::Variable);
    if (!tests_itself) find_matched(rule.body, Side::Both, rule.namer, widened);
    rule.for_each_part([&](Pattern& part, Side) {
      for_each_node(part, [&](Pattern& node) {
        if (node.is(PatternKind::Variable) && widened.contains(node.name)) node.sort = widest_for(node.sort);
        if (const auto found = general_.find(node.symbol); found != general_.end()) node.symbol = found->second;
      });
    });
    std::optional<Pattern> condition;
    for (const auto& [name, sort] : widened) {
      vocabulary_.conjoin(condition, test(sort, Pattern::variable(name, widest_for(sort), rule.origin.span)));
    }
    if (rule.condition) vocabulary_.conjoin(condition, std::move(*rule.condition));
    rule.condition = std::move(condition);
  }

  bool is_empty() const { return extended_.empty(); }
  std::vector<CompletedRule> added;

 private:
  Pattern test(SortId sort, Pattern term) {
    return Pattern::apply(vocabulary_.predicate_of(sort), SortId::Bool, patterns(std::move(term)));
  }

  void accept(SortId sort, Pattern term, std::optional<Pattern> condition) {
    added.push_back({.kind = CompletedRule::Kind::Function,
                     .body = rewrite(test(sort, std::move(term)), truth(true)),
                     .condition = std::move(condition),
                     .origin = {.kind = Origin::Kind::Generated}});
  }

  bool holds_newcomers(SymbolId greater, SymbolId lesser) const {
    const auto is_wider = [&](SortId narrow, SortId wide) { return extended_.contains(narrow) && narrow != wide; };
    return signature_[lesser].kind == SymbolKind::Constructor &&
           !std::ranges::equal(signature_[lesser].arguments, signature_[greater].arguments, std::not_fn(is_wider));
  }

  void extend_overload(SymbolId lesser, SymbolId greater) {
    general_[lesser] = greater;
    const Symbol narrow = signature_[lesser];
    Pattern term = Pattern::apply(greater, signature_[greater].sort, {});
    std::optional<Pattern> condition;
    for (const SortId sort : narrow.arguments) {
      term.children.push_back(Pattern::variable(fmt::format("K{}", term.children.size()), SortId::K));
      vocabulary_.conjoin(condition, test(sort, term.children.back()));
    }
    const SortId newcomers = term.sort;
    accept(narrow.sort, std::move(term), std::move(condition));
    extend(narrow.sort, newcomers);
  }

  // A Nat stays an Int, which hooks rely on.
  SortId widest_for(SortId sort) const {
    for (SortId built_in = SortId::Int; is_built_in(built_in); built_in = SortId{index_of(built_in) + 1}) {
      if (signature_.is_subsort(sort, built_in)) return built_in;
    }
    return SortId::KItem;
  }

  void find_matched(Pattern& pattern, Side side, Namer& namer, std::map<std::string, SortId>& widened) const {
    if (side == Side::Right) return;
    if (pattern.is(PatternKind::Variable) && extended_.contains(pattern.sort) && pattern.name != "HOLE") {
      namer.name_anonymous_variables(pattern);
      widened.emplace(pattern.name, pattern.sort);
    }
    for (size_t index = 0; index < pattern.children.size(); ++index) {
      find_matched(pattern.children[index], side_of_child(pattern, index, side), namer, widened);
    }
  }

  Vocabulary& vocabulary_;
  Signature& signature_;
  std::set<SortId> extended_;
  std::set<std::pair<SortId, SortId>> inclusions_;
  std::map<SymbolId, SymbolId> general_;
};

}  // namespace

void extend_sorts_by_predicates(Vocabulary& vocabulary, std::vector<CompletedRule>& rules) {
  SortExtension extension(vocabulary);
  for (const CompletedRule& rule : rules) {
    if (rule.kind != CompletedRule::Kind::Function || rule.origin.kind != Origin::Kind::Written) continue;
    const Pattern& call = head_of(rule.body);
    if (const std::optional<SortId> sort = vocabulary.sort_tested_by(call.symbol))
      extension.extend(*sort, call.children[0].sort);
  }
  if (extension.is_empty()) return;
  extension.extend_overloads();
  for (CompletedRule& rule : rules) {
    if (rule.kind != CompletedRule::Kind::Macro) extension.test_sorts_in_condition(rule);
  }
  std::ranges::move(extension.added, std::back_inserter(rules));
}

}  // namespace kcore
