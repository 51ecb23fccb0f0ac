// The walks over patterns that the passes share.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "kcore/model/pattern.hpp"
#include "kcore/term/signature.hpp"

namespace kcore {

// What happens to a part of a rule: it is matched, built, or, outside every rewrite, matched and then built again.
enum class Side : uint8_t { Both, Left, Right };

Side side_of_child(const Pattern& parent, size_t index, Side side);

// Parents before children, left to right.
template <class P, class Visit>
void for_each_node(P& pattern, const Visit& visit) {
  visit(pattern);
  for (auto& child : pattern.children) for_each_node(child, visit);
}

template <class P, class Visit>
void for_each_variable(P& pattern, const Visit& visit) {
  for_each_node(pattern, [&](P& node) {
    if (node.is(PatternKind::Variable)) visit(node);
  });
}

// A vector of patterns that, unlike a braced list, moves them.
template <class... Patterns>
std::vector<Pattern> patterns(Patterns&&... each) {
  std::vector<Pattern> all;
  all.reserve(sizeof...(each));
  (all.push_back(std::forward<Patterns>(each)), ...);
  return all;
}

inline Pattern anonymous(SortId sort, Span span = {}) { return Pattern::variable("_", sort, span); }
inline Pattern truth(bool value) { return Pattern::literal(Term::boolean(value), SortId::Bool); }
inline Pattern empty_computation(Span span = {}) { return Pattern::make(PatternKind::Sequence, SortId::K, {}, span); }
Pattern rewrite(Pattern left, Pattern right);
// The term, under a check that the run makes of its sort. See Pattern::implied.
Pattern implied_projection(Pattern term, SortId sort, Span span);

inline bool is_anonymous(const Pattern& pattern) { return pattern.is(PatternKind::Variable) && pattern.name == "_"; }
inline bool is_fresh(const Pattern& pattern) {
  return pattern.is(PatternKind::Variable) && pattern.name.starts_with('!');
}
inline bool is_unknown(const Pattern& pattern) {
  return pattern.is(PatternKind::Variable) && pattern.name.starts_with('?');
}
inline bool is_collection(const Pattern& pattern) {
  return pattern.is(PatternKind::Map) || pattern.is(PatternKind::Set) || pattern.is(PatternKind::List) ||
         pattern.is(PatternKind::Bag);
}
// Empty unless it applies a symbol that names a hook.
inline std::string_view hook_of(const Signature& signature, const Pattern& pattern) {
  return pattern.is(PatternKind::Apply) ? std::string_view(signature[pattern.symbol].hook) : std::string_view();
}
// #And, #Equals, #Ceil and the other connectives of matching logic.
inline bool is_logic_hook(std::string_view hook) { return hook.starts_with("ML."); }
// Whether lowering made this name up. No author can write `_1`.
bool is_generated_name(const std::string& name);

// Whether two parts of a rule always stand for the same term.
bool are_one_term(const Pattern& a, const Pattern& b);
bool contains(const Pattern& pattern, PatternKind kind);
size_t occurrences(const Pattern& pattern, const std::string& variable);

// Replaces a node by one of its own children.
void replace_by_child(Pattern& pattern, size_t index);

using Substitution = std::map<std::string, Pattern>;
void substitute(Pattern& pattern, const Substitution& values);

// Makes up the names of one rule.
class Namer {
 public:
  std::string next() { return "_" + std::to_string(++count_); }
  // Keeps `next` from giving a name that another Namer made.
  void skip(const std::string& name);
  void name_anonymous_variables(Pattern& pattern);
  // Names each `_` and `#Or` that stands outside all rewrites, so that the right side can give back what it matched.
  void name_what_is_kept(Pattern& pattern);

 private:
  unsigned count_ = 0;
};

// The two sides of a pattern with rewrites in place. The right one needs Namer::name_what_is_kept first.
Pattern left_side(Pattern pattern);
Pattern right_side(Pattern pattern);

}  // namespace kcore
