// Where the program is. Most definitions keep it in <k>, as it was parsed. Others run from another cell, or first
// translate it into terms of their own. The marks that this sets are only hints, since a block guards what it assumes.
#pragma once

#include <array>

#include "kcore/match/code.hpp"

namespace kcore::special {

// Marks a term and its subterms as constants; see Node::kStatic.
void mark_as_program(const Term& term);

class ProgramFinder {
 public:
  explicit ProgramFinder(const Code& code);

  // The cell of sort K whose top the most rules look at. None if there is no such cell.
  SlotId control_slot() const { return control_slot_; }
  // Watches the top of that cell, and marks the code that keeps coming back there as part of the program.
  void look_at(const Term& stack);

 private:
  struct Candidate {
    Word word = 0;
    uint32_t sightings = 0;
    Term held;  // once it looks like code, so that its address cannot pass to another term
  };

  void sight(const Term& term);
  bool looks_like_code(const Term& term) const;

  SlotId control_slot_ = SlotId::None;
  std::vector<bool> heads_a_rule_;  // by symbol
  std::array<Candidate, 64> candidates_;
};

}  // namespace kcore::special
