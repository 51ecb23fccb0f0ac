// A trace is a block in the making. It follows the run at hand: each value has an example, which decides every test,
// and a guard makes that decision hold in later runs. It changes nothing in the machine, so it can be dropped at any
// point.
//
// This class is the state. The work is in functions over it: those named guard_... emit guards and give what they have
// made certain, and those named record_... give a new value, and may emit guards and other code.
#pragma once

#include <memory>

#include "kcore/special/block_builder.hpp"
#include "kcore/special/runtime.hpp"

namespace kcore::special {

// What a trace knows of maps that are too large to be records.
struct TableFacts {
  // An entry that has been looked up or written. With no value, its absence.
  struct Entry {
    ValueId table;
    ValueId key;
    ValueId value;
  };
  // An update in the run at hand, kept beside the example. Making it there would turn the real table into a trie.
  struct Change {
    Term key;
    Term value;
    uint32_t previous;
  };

  std::vector<Entry> entries;
  std::vector<Change> changes{1};  // 0 is no change
};

class Trace {
 public:
  // Goes on from an exit that has just been taken.
  Trace(Runtime& runtime, const Exit& from);

  const Signature& signature() const { return runtime.interpreter->code().signature(); }
  uint32_t steps() const { return builder.time() - 1; }
  uint32_t steps_from_anchor() const { return inherited_steps_ + steps(); }
  size_t size() const { return std::max<size_t>(block->values.size(), block->end_register); }
  // Grows with the frames that wait in the slots.
  int control_depth() const;
  void end_step();

  Runtime& runtime;
  std::unique_ptr<Block> block;
  ValueGraph values;
  BlockBuilder builder;
  TableFacts tables;
  ValueIds slots;   // what each holds after the steps so far
  ValueIds stored;  // what each location really holds while the block runs

 private:
  uint32_t inherited_steps_;
};

}  // namespace kcore::special
