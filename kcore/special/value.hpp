// What the specialiser knows about a term while it runs the rules' code symbolically.
#pragma once

#include <vector>

#include "kcore/match/instruction.hpp"

namespace kcore::special {

enum class ValueId : uint32_t { None = UINT32_MAX };
// Holds one word while a block runs, and is assigned once. It never owns a reference.
enum class Register : uint32_t { None = UINT32_MAX };
// A slot of the machine, or after those an argument of an anchor.
using Location = uint32_t;
// Counts the steps of a block from 1. What a block inherits is from time 0.
using Time = uint32_t;
constexpr Time kNever = UINT32_MAX;

using ValueIds = std::vector<ValueId>;

struct Value {
  enum class Kind : uint8_t {
    Constant,
    Stored,    // what `location` holds
    Field,     // field `position` of `parent`; like Stored, it is loaded only when needed
    Computed,  // in `reg`
    Virtual,   // a node over `fields`; it is built only if it outlives the block or is handed to a builtin
    Update,    // the map `parent` with `key` set to `entry`, or removed if that is none; lasts for one step
  };
  Kind kind = Kind::Constant;
  bool seemed_unshared = false;
  Location location = 0;
  ValueId parent = ValueId::None;
  uint32_t position = 0;
  ValueId key = ValueId::None;
  ValueId entry = ValueId::None;
  Register reg = Register::None;

  // From when on it is certain that the term is `example`, has its symbol or its record shape, or has been built.
  Time constant_since = kNever;
  Time symbol_since = kNever;
  Time shape_since = kNever;
  Time built_since = kNever;

  SymbolId symbol = SymbolId::None;  // of the example
  uint32_t size = 0;                 // Node::size of the example
  // How many frames of control it holds, less those taken off it. Only differences mean anything.
  int depth = 0;
  uint32_t last_change = 0;  // to a large table, which `example` does not show; see TableFacts
  ValueIds fields;           // of other kinds than Virtual: those that have been looked at
  Term example;              // the term in the run that is being recorded; kept afterwards only for a constant
};

using Values = Table<ValueId, Value>;

// The machine between two steps, as a block sees it.
struct Snapshot {
  Time time = 1;
  uint32_t steps = 0;  // since the anchor
  bool may_have_deferred = false;
  std::vector<ValueId> slots;
  std::vector<ValueId> stored;  // what each location holds meanwhile
};

// A term with the top of a Virtual value, over these fields.
Term make_node(SymbolId symbol, uint32_t size, std::span<Term> fields);

}  // namespace kcore::special
