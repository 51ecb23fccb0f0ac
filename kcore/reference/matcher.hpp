// The one matcher that walks a lowered pattern over a term. It is slow and plain, and it can tell what failed.
// The machine's decision trees must agree with it, which `krun --verify-steps` checks.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kcore/model/pattern.hpp"
#include "kcore/term/signature.hpp"

namespace kcore::reference {

using Bindings = std::map<std::string, Term>;

// Where in the configuration or in a call a term stands.
struct Site {
  SlotId slot = SlotId::None;  // none in the arguments of a call
  size_t item = 0;             // of the slot's computation
  unsigned depth = 0;          // below that item
  Term parent;                 // the application whose argument it is, if any
  size_t argument = 0;
  Term key;  // of the map entry that it is in, if any
};

struct Miss {
  enum class Kind : uint8_t {
    Sort,
    Shape,
    IsResult,   // heating found nothing to do
    Unequal,    // a variable occurs twice; `other` is its first value
    NoKey,      // `term` is a Map or Set without `other`
    NoElement,  // nothing in the collection `term` matches
    TooFew,     // a List or computation ends before `pattern`
    TooMany,    // `term` is what the collection or computation holds beyond the pattern
    Condition,  // `pattern` is the first conjunct that is not true, and `term` its value
    Undefined,  // that conjunct has no value; `term` is the call that failed
  };
  Kind kind = Kind::Shape;
  const Pattern* pattern = nullptr;
  Term term;
  Term other;
  Site site;

  bool is(Kind wanted) const { return kind == wanted; }
  bool is_mismatch() const { return is(Kind::Sort) || is(Kind::Shape); }
};

struct Match {
  std::optional<Miss> miss;  // the first; none if all matches
  Bindings bindings;
  // Matching goes on after a miss, to tell how near it came.
  unsigned misses = 0;
  unsigned hits = 0;

  bool is_nearer_than(const Match& other) const;
};

// The value of a pattern with calls in it, or else the call that has none.
struct Evaluation {
  Term value;
  Term failed_call;
};

struct Problem {
  struct Subject {
    const Pattern* pattern;
    Term term;
    Site site;
  };
  std::vector<Subject> subjects;  // a variable has one value in all of them
  const Pattern* condition = nullptr;
  Bindings given;
  // For the condition, for the keys of maps and sets, and for calls. A problem that has none of these needs none.
  std::function<Evaluation(const Pattern&, const Bindings&)> evaluate;
  // After this many entries of collections or alternatives of #Or, the nearest so far is the answer.
  size_t max_choices = SIZE_MAX;
};

// The first way to match, or else the way that comes nearest.
Match match(const Signature& signature, const Problem& problem);

}  // namespace kcore::reference
