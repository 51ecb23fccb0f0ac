// The code that rules compile to. The plain machine runs it on terms, and the specialiser on symbolic values.
//
// Matching borrows: its registers point into the subject and count nothing. Building owns: a right side first copies
// every value that it needs into the operands of its operations, then lets go of the subject, and each operation uses
// its operands up. So a map that only the subject held is updated in place. Building never branches; #if, #let and the
// choice among overloads are calls to small functions of their own.
#pragma once

#include <cstdint>
#include <vector>

#include "kcore/builtins/hook.hpp"

namespace kcore {

struct Clause;
struct Function;
struct Label;
class SortMembers;
class SwitchTable;

enum class Op : uint8_t {
  // Borrowing. Those that can fail go to `otherwise`.
  LoadSlot,  // r[to] = slot `index`
  Borrow,    // r[to] = `word`
  Field,     // r[to] = argument `index` of r[from]
  AsTerm,    // r[to] = the stack r[from] as a term
  Find,      // r[to] = the map r[from] at the key r[index]
  FindOnce,  // the same, and uses up the key
  Item,      // r[to] = item `index` of the list r[from]
  LastItem,  // the same, from the back
  NextKey,   // r[to] = the key of the map r[from] after r[to]
  Fresh,     // r[to] = the next value of the counter

  // Control.
  SwitchSymbol,   // on r[from], by `table`
  SwitchWord,     // likewise, or `otherwise`
  RequireSymbol,  // r[from] has `symbol`
  RequireSort,    // r[from] is one of `members`
  Require,        // r[from] is true
  Consider,       // the clause matches; ask whether a better priority elsewhere forbids it
  Refill,         // the input cell in slot `index` should hold `count` items, the last of sort `from`
  Jump,
  Expand,   // compile `otherwise`, then go there
  NoMatch,  // no clause is left
  Count,    // for the profile

  // Owning.
  Constant,     // r[to] = `word`
  Copy,         // r[to] = r[from]
  CopyField,    // r[to] = argument `index` of r[from]
  Release,      // the function's `count` arguments
  ReleaseSlot,  // slot `index`
  Keep,         // r[from] is the value of a shared call, and only borrows from now on; see shared_calls.hpp
  Forget,       // lets go of what was kept for r[from]

  // Operations: r[to] = op(r[from], ... r[from + count - 1]). Those with a `hook` leave the hard cases to it.
  Build,  // `symbol`
  Call,   // `function`
  Hook,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Quotient,  // this and the next are Euclid's
  Modulo,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Equal,
  Not,
  PushAll,    // a computation, a stack
  FromStack,  // a stack
  Has,        // a key, a map or set
  Lookup,     // a map, a key
  Put,        // a map or set, a key, a value
  Insert,     // likewise, with a key that must be new
  Remove,     // a map or set, a key
  PushFront,  // an item, a list
  DropFirst,  // a list

  // Finishing.
  SetSlot,   // slot `index` = r[from]
  Done,      // a step has been taken
  Yield,     // one of several matches has been built; go on at `otherwise`
  Return,    // r[from]
  TailCall,  // as Call
};

// On two integers.
constexpr bool is_comparison(Op op) {
  return op == Op::Less || op == Op::LessOrEqual || op == Op::Greater || op == Op::GreaterOrEqual;
}
constexpr bool is_arithmetic(Op op) { return op >= Op::Add && op <= Op::GreaterOrEqual; }
constexpr bool updates_map(Op op) { return op == Op::Put || op == Op::Insert || op == Op::Remove; }

constexpr bool is_operation(Op op) {
  switch (op) {
    case Op::Build:
    case Op::Call:
    case Op::Hook:
    case Op::Equal:
    case Op::Not:
    case Op::PushAll:
    case Op::FromStack:
    case Op::Has:
    case Op::Lookup:
    case Op::PushFront:
    case Op::DropFirst: return true;
    default: return is_arithmetic(op) || updates_map(op);
  }
}

struct Instruction {
  Op op = Op::NoMatch;
  uint8_t handler = 0;  // for the plain machine; see superinstructions.hpp
  uint32_t to = 0;
  uint32_t from = 0;
  uint32_t count = 0;
  union {
    uint32_t index = 0;
    SymbolId symbol;
  };
  uint32_t frame = 0;  // of an operation: the registers from here on are free
  union {
    Word word = 0;
    Function* function;
    SwitchTable* table;
    const SortMembers* members;
    const Hook* hook;
  };
  Label* otherwise = nullptr;
  const Clause* clause = nullptr;
};

// A place in a decision tree. Until it is first reached its code is one Expand, so a run compiles only what it uses.
struct Label {
  const Instruction* code = nullptr;
};

}  // namespace kcore
