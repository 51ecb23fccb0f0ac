// What lowering produces: plain rules over the machine's slots.
//
// A slot is a register. A leaf cell that occurs once has a slot for its content, and a cell with a multiplicity has
// one for its instances (see Multiplicity). The cells with a multiplicity on the way down to <k> are the *levels*: the
// machine takes one instance of each out of its collection and spreads it over slots of its own. That instance is the
// *focus*, and the collection's slot then holds only the others. So a step of one thread never rebuilds the thread.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "kcore/model/definition.hpp"

namespace kcore {

struct Hook;

struct Slot {
  CellId cell = CellId::None;  // none for the counter of fresh values
  bool holds_instances = false;
  SortId sort = SortId::K;  // of what it holds: Map for a bag, K for an optional cell
  unsigned level = 0;       // how many levels must be in focus for it to exist
};

struct CellSlots {
  SlotId content = SlotId::None;    // of a leaf, unless it is inside a repeated cell that is no level
  SlotId instances = SlotId::None;  // of a cell with a multiplicity, likewise
};

struct Layout {
  Table<SlotId, Slot> slots;
  Table<CellId, CellSlots> cells;
  std::vector<CellId> levels;  // outermost first
  SlotId k = SlotId::None;     // the first <k> cell, if there is one
  SlotId fresh_counter = SlotId::None;
};

// Lowered patterns use no kind that PatternKind lists as "only before lowering". Further:
// - Cells are applications of their symbols, and collections are Map, Set, List and Bag patterns, never hooked symbols.
// - A side that is matched calls no function, except on constants, or in a Map key or a Set element whose variables
//   are bound elsewhere. A Sequence there has a variable of sort K only as its last child.
// - Variables with one name are equal; "_" is always a new one. Each "!N" of a rule is one fresh value: the counter for
//   an Int, else RuleSet::fresh_generators of its sort applied to the counter.
// - A sort predicate without rules of its own is a Matches of a variable "_" at that sort.
struct SlotRewrite {
  SlotId slot = SlotId::None;
  Pattern left;
  std::optional<Pattern> right;  // none if the rule only reads the slot
};

// Null if the rule does not mention the slot.
inline const SlotRewrite* find_slot(const std::vector<SlotRewrite>& slots, SlotId slot) {
  const auto found = std::ranges::find(slots, slot, &SlotRewrite::slot);
  return found == slots.end() ? nullptr : &*found;
}

// Where a lowered rule comes from.
struct Origin {
  enum class Kind : uint8_t { Written, Heating, Cooling, Generated };
  Kind kind = Kind::Written;
  RuleId rule = RuleId::None;                    // the rule or context, if any
  ProductionId production = ProductionId::None;  // else the production with the attribute
  std::string label;
  Span span;
};

constexpr int kDefaultPriority = 50;
constexpr int kOwisePriority = 200;

struct Rewrite {
  std::vector<SlotRewrite> slots;  // each slot at most once
  std::optional<Pattern> condition;
  int priority = kDefaultPriority;
  // The rule runs with this many levels in focus. If it does not mention the next level's instances, it also runs
  // with more. Other instances of a level in focus are matched, added and removed in that level's `instances` slot.
  unsigned level = 0;
  bool removes_focus = false;  // the instance in focus at `level` ceases to exist
  Origin origin;
};

// A rule of a function, or one that applies wherever its symbol is built.
struct Equation {
  enum class Kind : uint8_t { Function, Anywhere, Macro };  // a Macro applies to programs; rules are already expanded
  Kind kind = Kind::Function;
  SymbolId symbol = SymbolId::None;
  std::vector<Pattern> arguments;
  std::vector<SlotRewrite> reads;  // of [[ ... ]] <cell> ... </cell>
  std::optional<Pattern> condition;
  Pattern right;
  int priority = kDefaultPriority;
  bool is_recursive = true;  // whether it applies to its own right side
  Origin origin;
};

// The two sides of a rule of an [alias].
struct Alias {
  Pattern name;
  Pattern meaning;
};

// A frozen context is its symbol over the context's other variables.
struct Freezer {
  Pattern context;                     // holds the variable HOLE
  std::vector<std::string> variables;  // in the order of the symbol's arguments
};

struct RuleSet {
  Layout layout;
  Pattern initial;                // the top cell, over variables such as "$PGM" and "!N"
  std::vector<Rewrite> rewrites;  // strict arguments from the left, then in source order, then all cooling
  std::vector<Equation> equations;
  std::vector<Alias> aliases;
  std::unordered_map<SymbolId, Freezer> freezers;
  std::unordered_map<SortId, SymbolId> fresh_generators;
  SymbolId result_predicate = SymbolId::None;  // isKResult, if it has rules; otherwise the sort decides
  int first_fresh_value = 0;
  bool takes_any_program = false;  // one may be named although the configuration has no $PGM
  // If there is such a symbol, a call without a value stays in the term under it, as a KItem that is no result.
  // Where the call should give a collection it is an error all the same.
  SymbolId undefined = SymbolId::None;
  // Hooks from outside the engine, by the function that each stands for. Lowering leaves this empty.
  std::unordered_map<SymbolId, const Hook*> foreign_hooks;
};

// A --pattern, lowered: it is matched against the whole top cell, as Machine::configuration gives it.
struct Query {
  Pattern pattern;
  std::optional<Pattern> condition;
  std::vector<Pattern> variables;  // the named ones

  // A variable as the user wrote it, over `variables`. The two differ for one that stands for cells.
  struct Answer {
    Pattern variable;
    Pattern value;
  };
  std::vector<Answer> answers;  // by name

  // The same as a rule that writes nothing. It applies where the query matches, unless it reads a stream's cell, to
  // which the configuration adds buffers.
  Rewrite as_rule;
};

}  // namespace kcore
