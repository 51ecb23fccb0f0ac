// What the compiler of functions knows at a point of a function's code.
//
// The rules' code counts a reference for every copy. Here those counts are only kept on paper, as `uses`, and a real
// reference is taken or given up only where a term leaves the function or dies. A term that has no reference of its
// own is lent by its `parent`, or by the caller.
#pragma once

#include <unordered_map>

#include "kcore/match/clause.hpp"
#include "kcore/special/operation.hpp"

namespace kcore::special::functions {

enum class LocalId : uint32_t { None = UINT32_MAX };
using LocalIds = std::vector<LocalId>;

struct Local {
  enum class Kind : uint8_t {
    Computed,  // in `reg`
    Constant,  // `word`
    Field,     // field `position` of `parent`. It is loaded when it is needed, and again after a call
    Slot,      // what slot `position` holds; likewise
    Virtual,   // a node that is not built yet, over `size` of State::fields from `position` on
  };
  enum class Form : uint8_t { Unknown, Immediate, Node };
  enum class Hold : uint8_t {
    Nothing,
    Reference,
    Memory,  // of a node that has died: it waits to be used again, and each of its fields holds a reference
  };

  Kind kind = Kind::Computed;
  Form form = Form::Unknown;
  Hold hold = Hold::Nothing;
  bool is_constant = false;  // of any kind, once a guard has shown that it is `word`
  bool is_reserved = false;  // its memory is promised to a node that is being built
  uint32_t uses = 0;
  LocalId parent = LocalId::None;
  uint32_t position = 0;
  uint32_t size = 0;
  Register reg = Register::None;
  SymbolId symbol = SymbolId::None;
  Word word = 0;

  bool is_needed() const { return uses > 0 || hold != Hold::Nothing; }
  bool can_be_loaded_again() const { return kind == Kind::Field || kind == Kind::Slot; }
  bool may_be_node() const { return form != Form::Immediate; }
  bool is_small() const { return symbol == SymbolId::Int; }
};

// A guard, on locals.
struct Test {
  Action action;
  LocalId a;
  LocalId b = LocalId::None;
  SymbolId symbol = SymbolId::None;
  const SortMembers* members = nullptr;
  Shape shape = Shape::Empty;

  bool operator==(const Test&) const = default;
};

// The search for a key of a map, which is the only loop within a function.
struct LoopHead {
  const Instruction* next_key;
  LazyExit* exit;
  size_t borrowed;  // how many of Activation::borrowed are from outside it
};

// A call whose code is being compiled: that of the function itself, or one that is inlined.
struct Activation {
  const Function* function;
  const Instruction* next;
  LocalId caller;  // the clause, for the message if no rule matches
  LocalIds registers;
  LocalIds borrowed;  // what matching has looked at. Each counts as a use until the subject is let go
  std::vector<LoopHead> loops;
};

// An exit in the middle of an instruction starts that instruction again. This is how far it had come.
struct Attempt {
  LocalId found = LocalId::None;
  const LazyExit* dispatch = nullptr;
  size_t bucket = 0;
  uint32_t symbols_tried = 0;
  bool has_tried_inline = false;
  bool has_tried_shortcut = false;
  bool is_at_loop_head = false;
};

enum class Passing : uint8_t { Borrowed, Owned, Small };

// How a function is called. It is compiled once for each way.
struct Convention {
  std::vector<Passing> arguments;
  bool fills_hole = false;  // it writes its result into a node that its caller has built
  int worst_priority = 0;   // of a Step function
};

struct Version {
  const Function* function;
  Convention convention;
  LazyExit* entry = nullptr;
  // How many ways the code has forked by choice, at each instruction with its inlined callers.
  std::unordered_map<size_t, uint32_t> forks;
};

struct State {
  Version* version;
  Table<LocalId, Local> locals;
  LocalIds fields;
  std::vector<Activation> activations;  // none after a failure
  std::vector<std::pair<Test, bool>> outcomes;
  Attempt attempt;
  LocalId hole = LocalId::None;
  std::vector<uint32_t> taken_slots;
  uint32_t inlined_calls = 0;
  uint32_t next_register = 0;
};

struct Continuation : LazyExit {
  State state;
};

}  // namespace kcore::special::functions
