#pragma once

#include <map>
#include <string>

#include "kcore/model/pattern.hpp"
#include "kcore/term/signature.hpp"

namespace kcore {

// Finds the terms that two lowered rules both match. The patterns must outlive it.
// It gives up on #Or, on function calls and on collections whose elements differ in order, so a success is certain and
// a failure is not.
class Unifier {
 public:
  enum class Owner : uint8_t { First, Second };

  explicit Unifier(const Signature& signature) : signature_(signature) {}

  // Adds to what the earlier calls have found.
  bool unify(const Pattern& first, const Pattern& second) {
    return unify({&first, Owner::First}, {&second, Owner::Second});
  }
  // A part of one of the rules with what has been found put in. The variables that are left get names of their own.
  Pattern instance(const Pattern& pattern, Owner owner) const { return instance({&pattern, owner}); }

 private:
  struct Part {
    const Pattern* pattern;
    Owner owner;
    size_t first_item = 0;  // of a Sequence

    Part child(size_t index) const { return {&pattern->children[first_item + index], owner}; }
    size_t size() const { return pattern->children.size() - first_item; }
    bool is(PatternKind kind) const { return pattern->is(kind); }
  };

  static std::string name_of(Part variable);
  Part resolve(Part part) const;
  bool unify(Part a, Part b);
  bool unify_computations(Part a, Part b);
  bool bind(Part variable, Part value);
  bool may_be_value_of(const std::string& variable, Part value);
  Pattern instance(Part part) const;

  const Signature& signature_;
  std::map<std::string, Part> values_;
};

}  // namespace kcore
