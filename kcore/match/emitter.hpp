#pragma once

#include "kcore/match/row.hpp"

namespace kcore {

// Writes the straight-line parts of a tree: loads, expressions, and what a clause does once it has matched.
class Emitter {
 public:
  Emitter(Code& code, const Function& function, Facts facts)
      : code_(code), function_(function), facts_(std::move(facts)) {}

  Facts& facts() { return facts_; }
  void emit(const Instruction& instruction) { instructions_.push_back(instruction); }
  std::vector<Instruction> finish() { return std::move(instructions_); }

  uint32_t allocate(uint32_t count = 1);
  // The register of a place that is known to exist, loading it if need be.
  uint32_t load(PlaceId place);
  // A register that owns the value. The subject stays as it is.
  uint32_t compute(const Expression& expression, const Clause& clause);
  // Computes a shared call, and adds it to the facts.
  void keep(const Pattern& call, Expression value, const Clause& clause);
  // Lets go of the shared calls but for the first `outer`.
  void forget_kept(size_t outer = 0);
  // Builds what the row's clause gives: one pattern for its result, or one for each slot that it writes. All that may
  // follow is a Yield.
  void apply(const Row& row, std::span<const Pattern* const> right_sides);

 private:
  void plan(const Expression& expression, uint32_t to, const Clause& clause);
  void emit_planned_operations();
  void bind_fresh_variables(const Clause& clause, Bindings& bindings);
  void give_result(const Clause& clause, const Bindings& bindings, const Pattern* right_side);
  void write_slots(const Clause& clause, const Bindings& bindings, std::span<const Pattern* const> right_sides);

  Code& code_;
  const Function& function_;
  Facts facts_;
  std::vector<Instruction> instructions_;
  std::vector<Instruction> planned_;  // operations whose copied operands are already in place
};

}  // namespace kcore
