#pragma once

#include <set>
#include <string>
#include <vector>

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// The function isS that K declares for each sort S.
class Predicates {
 public:
  explicit Predicates(Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

  // If the function is a sort predicate, the sort alone no longer decides it.
  void note_rule_of(SymbolId function);
  bool has_rules(SortId sort) const { return with_rules_.contains(sort); }

  // Surrounds the rules of each predicate that has any: true for its sort, and false otherwise.
  void add_default_rules(std::vector<CompletedRule>& rules) const;

  // Makes the rule ask that a variable be a `result`, or not be one. Where it can, it does so without a condition.
  void require_result(CompletedRule& rule, const std::string& variable, SortId result) const;
  void require_no_result(CompletedRule& rule, const std::string& variable, SortId result) const;

  // isS(T) becomes `_:S :=K T`, unless isS has rules.
  void inline_calls(Pattern& pattern) const;

 private:
  Pattern test(const CompletedRule& rule, const std::string& variable, SortId sort) const;

  Vocabulary& vocabulary_;
  std::set<SortId> with_rules_;
};

}  // namespace kcore
