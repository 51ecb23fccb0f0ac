// Rewrites, equations and queries in the one form that the tree compiler takes.
#pragma once

#include <string>
#include <vector>

#include "kcore/lower/rule_set.hpp"
#include "kcore/match/instruction.hpp"

namespace kcore {

// The content of a cell of sort K is kept as a stack; see sequence.hpp.
inline bool holds_stack(const Slot& slot) { return slot.sort == SortId::K && !slot.holds_instances; }

struct Clause {
  static constexpr size_t kUnnumbered = SIZE_MAX;

  struct SlotPattern {
    SlotId slot;
    const Pattern* pattern;
  };

  std::vector<const Pattern*> arguments;  // null matches anything
  std::vector<SlotPattern> reads;
  const Pattern* condition = nullptr;

  // What it gives is one of these three.
  const Pattern* result = nullptr;
  SymbolId builds = SymbolId::None;  // this symbol over the arguments
  std::vector<SlotPattern> writes;
  // Variables whose values are written too, after all the slots of the layout. One that is not bound is left out.
  std::vector<const Pattern*> reported;

  int priority = kDefaultPriority;
  size_t number = kUnnumbered;    // in RuleSet::rewrites or RuleSet::equations
  bool may_be_outranked = false;  // by a rule of another thread
  bool needs_machine = false;     // it writes to a stream, or adds or removes a thread
  Span span;
};

// docs/limits.md states it.
constexpr size_t kMaxArity = 4000;

// A set of clauses with its decision tree.
struct Function {
  enum class Kind : uint8_t {
    Value,      // returns the first clause's result
    Step,       // applies the first clause to the slots
    Enumerate,  // yields every match of every clause
  };
  Kind kind = Kind::Value;
  std::vector<SortId> argument_sorts;
  std::vector<const Clause*> clauses;  // by priority
  SymbolId symbol = SymbolId::None;    // none for one that the compiler made
  std::string failure;                 // of one that the compiler made: what it means that its first argument fails
  Label* entry = nullptr;
  uint32_t number = 0;
  mutable uint32_t calls = 0;  // by the interpreter, until it is hot
};

}  // namespace kcore
