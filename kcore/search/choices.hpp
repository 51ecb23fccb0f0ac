// In the K of 2016 a search branches only at the rules that its user names by their tags. Any other step that is
// possible comes first, and is no choice.
#pragma once

#include <map>
#include <string>
#include <unordered_set>
#include <vector>

#include "kcore/lower/rule_set.hpp"

namespace kcore {

// The tags given for "transition", "superheat" and "supercool". Each that is left out has its own name as its one tag.
using ChoiceTags = std::map<std::string, std::vector<std::string>>;

class Choices {
 public:
  // The definition and the rules must outlive it.
  Choices(const Definition& definition, const RuleSet& rules, const ChoiceTags& tags);

  // These take an index into RuleSet::rewrites.
  bool is_choice(size_t rewrite) const { return is_choice_[rewrite]; }
  bool supercools(size_t rewrite) const { return supercools_[rewrite]; }
  // Puts the top of <k> back into the strict constructs below it, result or not, so that each may choose again.
  Term supercooled(Term stack) const;

 private:
  Term plugged(const Term& top, const Term& frozen) const;

  const Signature& signature_;
  const RuleSet& rules_;
  std::vector<bool> is_choice_;
  std::vector<bool> supercools_;
  std::unordered_set<SymbolId> strict_freezers_;
};

}  // namespace kcore
