#pragma once

#include <unordered_map>

#include "kcore/special/anchor.hpp"
#include "kcore/special/backend.hpp"

namespace kcore::special {

// The anchors and blocks for one set of rules that can run: those at one focus, with or without other threads.
class Recorder {
 public:
  Recorder(Runtime& runtime, Backend& backend, const Function& rewrites, int safe_priority, SlotId k);

  Outline outline_now() const;
  // Null if there is none yet.
  Anchor* find(const Outline& outline) const;
  Anchor& anchor_for(const Outline& outline);
  // Grows a block at an exit that has just been taken. `passed` gets the hash of each outline on its way.
  // Null if none can be made; the exit then leads to the plain machine for good.
  const Block* grow(Exit& exit, std::vector<size_t>& passed);
  size_t bytes() const { return bytes_; }

 private:
  struct Visit {
    Outline outline;
    int depth;
    bool has_built_frames;  // below its outline
  };
  // Where a block ends: after how many steps, and at which anchor.
  struct Ending {
    size_t steps;
    Anchor* anchor;
  };

  Ending explore(const Exit& exit, std::vector<Visit>& visits);
  std::optional<Ending> ending_at_last(const Exit& exit, const std::vector<Visit>& visits);
  bool loops_outside_program(const std::vector<Visit>& visits) const;
  Ending end_at_header(const std::vector<Visit>& visits, size_t step);

  Runtime& runtime_;
  Backend& backend_;
  const Function& rewrites_;
  int safe_priority_;
  SlotId k_;
  struct OutlineHash {
    size_t operator()(const Outline& outline) const { return outline.hash(); }
  };
  std::unordered_map<Outline, std::unique_ptr<Anchor>, OutlineHash> anchors_;
  Anchor plain_;  // where a block hands back to the plain machine
  std::vector<std::unique_ptr<Block>> blocks_;
  size_t bytes_ = 0;
};

// After this many steps without a subterm of the program, other outlines serve as places too.
constexpr size_t kStepsOutsideProgram = 24;

}  // namespace kcore::special
