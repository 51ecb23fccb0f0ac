// A rule's parses with the sorts that they ask of its variables.
//
// Each use of a variable allows it a set of sorts. A reading needs all that its arguments need, and a text needs what
// any one of its readings does, so each has a few alternative Bounds. Bounds that allow less than others for every
// variable are dropped at once, since they cannot give a variable a greater sort.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kparse/inner/chart/forest.hpp"

namespace kparse {

// For each variable, the sorts that it may have; SetId::None for any.
using Bounds = std::vector<SetId>;

struct RuleVariable {
  std::string_view name;
  std::optional<kcore::SortId> declared;  // by `X:Sort`
  uint32_t declared_at = 0;               // a token
};

struct Choice;

// A reading where a certain sort is wanted.
struct Option {
  Reading reading;
  kcore::SortId sort = kAnySort;  // its own, unless that is whatever is wanted
  bool fits = true;               // its arguments aside
  std::vector<const Choice*> arguments;
  std::vector<Bounds> bounds;  // none if it cannot be well sorted
};

// A text where a certain sort is wanted.
struct Choice {
  kcore::SortId wanted;
  std::vector<Option> options;
  std::vector<Bounds> bounds;
};

class SortedForest {
 public:
  struct Mode {
    bool keeps_sort = false;  // the right side of the rule's rewrite must fit the sort of its left, as for a function
    bool cell_collections = false;  // a variable for the instances of a repeated cell is their Map, Set or List
  };
  SortedForest(kcore::Definition& definition, const Chart& chart, Mode mode);

  const Chart& chart() const { return chart_; }
  const Choice& root() const { return *root_; }
  const std::vector<RuleVariable>& variables() const { return variables_; }
  uint32_t variable_at(uint32_t token) const { return variable_of_token_[token]; }
  kcore::SymbolId symbol_of_label(const Reading& reading);
  SetId sorts_fitting(kcore::SortId wanted) const;

 private:
  // Two kinds of rewrite are sorted in their own way, and so are cells where their collection is wanted.
  enum class Role : uint8_t { Plain, RuleBody, LambdaBody, Instances };

  void find_variables();
  const Choice& choice(const Argument& argument, kcore::SortId wanted, Role role, unsigned depth);
  Option option(Reading reading, kcore::SortId wanted, Role role, unsigned depth);
  kcore::SortId own_sort(const Reading& reading);
  kcore::SortId argument_sort(const Option& option, size_t index, kcore::SortId wanted, Role role);
  kcore::SortId result_sort_of_rule(const Choice& left) const;
  Role argument_role(const Reading& reading, size_t index, Role role) const;
  std::optional<kcore::SortId> collection_within(const Reading& cell) const;
  std::vector<Bounds> combine(const std::vector<Bounds>& left, const std::vector<Bounds>& right, const Reading& at);
  void add_alternative(std::vector<Bounds>& alternatives, Bounds bounds, const Reading& at);

  kcore::Definition& definition_;
  const Chart& chart_;
  const Grammar& grammar_;
  BitsetPool& sets_;
  Mode mode_;
  std::vector<RuleVariable> variables_;
  std::vector<uint32_t> variable_of_token_;
  std::unordered_map<ArgumentKey, Choice, ArgumentKey::Hash> choices_;
  const Choice* root_ = nullptr;
};

}  // namespace kparse
