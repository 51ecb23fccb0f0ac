// Tries one rule by walking its patterns. Unlike the machine's decision trees, this can tell what failed.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "kcore/machine/machine.hpp"

namespace krun {

using Bindings = std::map<std::string, kcore::Term>;

// Where in the configuration or in a call a term stands.
struct Site {
  kcore::SlotId slot = kcore::SlotId::None;  // none in the arguments of a call
  size_t item = 0;                           // of the slot's computation
  unsigned depth = 0;                        // below that item
  kcore::Term parent;                        // the application whose argument it is, if any
  size_t argument = 0;
  kcore::Term key;  // of the map entry that it is in, if any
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
  const kcore::Pattern* pattern = nullptr;
  kcore::Term term;
  kcore::Term other;
  Site site;

  bool is(Kind wanted) const { return kind == wanted; }
  bool is_mismatch() const { return is(Kind::Sort) || is(Kind::Shape); }
};

struct Attempt {
  const kcore::Origin* origin = nullptr;
  std::optional<Miss> miss;  // the first; none if the rule matches
  Bindings bindings;
  // Matching goes on after a miss, to tell how near the rule is.
  unsigned misses = 0;
  unsigned hits = 0;
  bool reads_shared_cell = false;  // one that other threads see too
  bool changes_missed_cell = false;

  bool is_nearer_than(const Attempt& other) const;
};

// The view must have at least the rule's level.
Attempt attempt(const kcore::Definition& definition, const kcore::Layout& layout, kcore::Machine& machine,
                const kcore::Rewrite& rule, const kcore::Machine::View& view);
// Without a view, the cells that the equation reads are taken to match.
Attempt attempt(const kcore::Definition& definition, kcore::Machine& machine, const kcore::Equation& equation,
                const kcore::Term& call, const kcore::Machine::View* view);

}  // namespace krun
