#pragma once

#include <map>

#include "kcore/machine/machine.hpp"
#include "kcore/machine/slots.hpp"
#include "kcore/special/program.hpp"
#include "kcore/special/recorder.hpp"

namespace kcore::special {

// Watches the plain machine, turns the places that it keeps coming to into blocks, and runs those in its stead.
class Specialiser {
 public:
  Specialiser(Runtime& runtime, Slots& slots, const MachineOptions& options);

  // Before the steps of a turn, and whenever one of these may have changed.
  void set_rules(const Function& rewrites, int safe_priority);
  // Takes the steps that blocks can take from here, which may be none, but at most `max_steps`.
  uint64_t run(uint64_t max_steps);
  // How many steps from here on it does not want to see, up to `most`.
  uint64_t skip_cold_stretch(uint64_t most);

 private:
  struct Counter {
    size_t outline_hash = 0;
    uint32_t visits = 0;
  };

  Anchor* hot_anchor();
  Counter& counter_for(size_t hash) { return counters_[(hash ^ hash >> 17) % counters_.size()]; }
  Exit& run_blocks(Exit& start);
  bool becomes_hot(Exit& exit) const;
  Exit& run_and_grow(Exit& start);
  void forget_blocks();
  void print(const Block& block, const Exit& from);

  Interpreter& interpreter_;
  Slots& slots_;
  MachineOptions options_;
  Runtime& runtime_;
  ProgramFinder program_;
  std::unique_ptr<Backend> backend_;
  std::map<std::pair<const Function*, int>, Recorder> recorders_;
  std::pair<const Function*, int> rules_;
  Recorder* recorder_ = nullptr;
  SlotId k_ = SlotId::None;
  std::vector<Counter> counters_;
  size_t steps_outside_program_ = 0;
  uint64_t debt_ = 0;  // what looking has cost beyond what blocks have saved, counted in looks
  uint64_t cold_steps_ = 0;
  bool is_out_of_steps_ = false;
};

}  // namespace kcore::special
