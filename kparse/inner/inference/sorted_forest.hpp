// A rule's parses with the sorts that they ask of its variables.
//
// It is a graph of Choices and Options, whose parts are shared. A parse takes one option of each choice that it
// reaches, and is well sorted if each of its variables has a sort that all its uses allow.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "kparse/inner/chart/forest.hpp"

namespace kparse {

struct RuleVariable {
  std::string_view name;
  std::optional<kcore::SortId> declared;  // by `X:Sort`
  uint32_t declared_at = 0;               // a token
};

struct Choice;

// A reading where a certain sort is wanted.
struct Option {
  Reading reading;
  uint32_t index = 0;             // among all the options of the forest
  kcore::SortId sort = kAnySort;  // its own, unless that is whatever is wanted
  bool fits = true;               // its arguments aside
  bool is_loose = false;          // it fits only because the dialect lets a K stand anywhere
  bool is_possible = false;       // it fits, and each argument has such an option
  SetId allowed = SetId::None;    // for a variable without a declared sort: those that it may have here
  boost::container::small_vector<const Choice*, 3> arguments;
};

// A text where a certain sort is wanted.
struct Choice {
  kcore::SortId wanted;
  uint32_t index = 0;
  bool is_possible = false;
  std::vector<Option> options;
};

class SortedForest {
 public:
  struct Mode {
    bool is_anywhere = false;       // the rule says that it is a macro or applies anywhere
    bool keeps_sort = true;         // such a rule, like that of a function, gives the sort that it takes
    bool checks_functions = true;   // false lets a function give any sort
    bool is_lenient = false;        // `X:Sort` is only an upper bound, and `.` may be of any sort
    bool cell_collections = false;  // a variable for the instances of a repeated cell is their Map, Set or List
  };
  SortedForest(kcore::Definition& definition, const Chart& chart, Mode mode);

  const Chart& chart() const { return chart_; }
  const Choice& root() const { return choices_.back(); }
  // Each comes after those that its options use.
  const std::deque<Choice>& choices() const { return choices_; }
  uint32_t option_count() const { return option_count_; }
  Form form_of(const Option& option) const { return grammar_.phrases[option.reading.phrase].form; }

  const std::vector<RuleVariable>& variables() const { return variables_; }
  uint32_t variable_at(uint32_t token) const { return variable_of_token_[token]; }
  // False for a token that is no variable, or that some parse takes as a word.
  bool is_always_variable(uint32_t token) const { return is_always_variable_[token]; }
  kcore::SymbolId symbol_of_label(const Reading& reading);

 private:
  // Two kinds of rewrite are sorted in their own way, and so are cells where their collection is wanted.
  enum class Role : uint8_t { Plain, RuleBody, RuleLeft, LambdaBody, Instances };

  void find_variables();
  const Choice& choice(const Argument& argument, kcore::SortId wanted, Role role, unsigned depth);
  const Choice& add_choice(kcore::SortId wanted, std::vector<Option> options);
  Option option(Reading reading, kcore::SortId wanted, Role role, unsigned depth);
  void add_rule_rewrites(const Reading& reading, kcore::SortId wanted, unsigned depth, std::vector<Option>& options);
  void note_words(const Reading& reading);
  bool fits(const Option& option, kcore::SortId wanted, Role role) const;
  SetId sorts_fitting(kcore::SortId wanted) const;
  kcore::SortId own_sort(const Reading& reading);
  kcore::SortId argument_sort(const Option& option, size_t index, kcore::SortId wanted, Role role);
  kcore::SortId result_sort_of_rule(const Option& left) const;
  Role argument_role(const Reading& reading, size_t index, Role role) const;
  std::optional<kcore::SortId> collection_within(const Reading& cell) const;

  kcore::Definition& definition_;
  const Chart& chart_;
  const Grammar& grammar_;
  Mode mode_;
  std::optional<kcore::SortId> argument_lists_;  // KList, where it is in use
  std::vector<RuleVariable> variables_;
  std::vector<uint32_t> variable_of_token_;
  std::vector<bool> is_always_variable_;
  std::deque<Choice> choices_;
  std::unordered_map<ArgumentKey, const Choice*, ArgumentKey::Hash> known_choices_;
  uint32_t option_count_ = 0;
};

}  // namespace kparse
