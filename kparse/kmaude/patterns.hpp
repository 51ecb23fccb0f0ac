#pragma once

#include "kparse/kmaude/term_parser.hpp"

namespace kparse::kmaude {

// Turns the terms of one statement into patterns of the model.
//
// Maude matches some terms that the model can only compute: `s N`, a variable label, a list inside a constructor. Each
// becomes a new variable with a condition, and the variables inside it become expressions over the new one.
class PatternMaker {
 public:
  // Matched is left of a rewrite, Built is right of one or in a condition, and Kept is outside any.
  enum class Role : uint8_t { Kept, Matched, Built };

  explicit PatternMaker(const Language& language) : language_(language) {}

  // Gives this variable another name and sort: HOLE or $PGM.
  void rename(std::string variable, std::string name, SortId sort) {
    renamed_ = {std::move(variable), std::move(name), sort};
  }

  kcore::Pattern make(const Node& node, Role role);
  // Fills the rule's body and condition. Throws kcore::Error.
  void make_rule(const Node& body, const Node* condition, kcore::Rule& rule);

 private:
  using Pattern = kcore::Pattern;

  // `pattern` must match `value`, which has one only if `guard` holds.
  struct View {
    std::optional<Pattern> guard;
    Pattern pattern;
    Pattern value;
  };
  struct Renaming {
    std::string variable;
    std::string name;
    SortId sort = SortId::K;
  };

  Pattern call(std::string_view builtin, std::vector<Pattern> arguments, Span span) const;
  Pattern new_variable(SortId sort, Span span);
  Pattern variable(const Node& node, Role role);
  Pattern cell(const Node& node, Role role);
  Pattern operation(const Node& node, Role role);
  Pattern collection(const Node& node, Role role);
  Pattern successor(const Node& node, Role role);
  Pattern application(const Node& node, Role role);
  Pattern packed(const Node& list, Role role);
  void add_view(std::optional<Pattern> guard, const Node* node, Pattern value);
  std::vector<Pattern> conditions_of_views(const Pattern& body, std::map<std::string, Pattern>& derived);

  const Language& language_;
  Renaming renamed_;
  std::vector<View> views_;                      // each before those inside it
  std::map<std::string, Pattern> restrictions_;  // by variable: what its Maude sort says and the model's does not
  unsigned variable_count_ = 0;
};

}  // namespace kparse::kmaude
