#include "kcore/special/specialiser.hpp"

#include <bit>

#include "kcore/special/block_text.hpp"
#include "kcore/special/checks.hpp"
#include "kcore/special/snapshot.hpp"

namespace kcore::special {
namespace {

constexpr size_t kCounters = 4096;
// Past this, all blocks go, and places must be hotter to get new ones.
constexpr size_t kMaxBytes = size_t{48} << 20;
// A look at the run costs as much as a block saves on a few steps. Where looks do not pay, only one stretch of steps in
// many is watched.
constexpr uint64_t kStepsWorthALook = 4;
constexpr uint64_t kMostDebt = 1 << 17;
constexpr uint64_t kStretchesForOneWatched = 16;
constexpr uint64_t kStepsInAStretch = 1 << 12;

}  // namespace

Specialiser::Specialiser(Runtime& runtime, Slots& slots, const MachineOptions& options)
    : interpreter_(*runtime.interpreter),
      slots_(slots),
      options_(options),
      runtime_(runtime),
      program_(interpreter_.code()),
      counters_(kCounters) {}

void Specialiser::set_rules(const Function& rewrites, int safe_priority) {
  if (!backend_ && options_.engine == Engine::Specialised) backend_ = make_native_backend(slots_.size());
  if (!backend_) backend_ = make_portable_backend();
  const SlotId control = program_.control_slot();
  k_ = control != SlotId::None && slots_[control] ? control : SlotId::None;
  rules_ = {&rewrites, safe_priority};
  recorder_ = &recorders_.try_emplace(rules_, runtime_, *backend_, rewrites, safe_priority, k_).first->second;
  is_out_of_steps_ = false;
}

void Specialiser::forget_blocks() {
  recorders_.clear();
  backend_.reset();
  options_.hot_after = std::min(4 * options_.hot_after + 1, 1U << 30);
  set_rules(*rules_.first, rules_.second);
}

uint64_t Specialiser::skip_cold_stretch(uint64_t most) {
  if (debt_ < kMostDebt || cold_steps_ / kStepsInAStretch % kStretchesForOneWatched == 0) return 0;
  const uint64_t skipped = std::min(most, kStepsInAStretch - cold_steps_ % kStepsInAStretch);
  cold_steps_ += skipped;
  return skipped;
}

Anchor* Specialiser::hot_anchor() {
  ++cold_steps_;
  debt_ = std::min(debt_ + 1, kMostDebt + kStepsInAStretch);
  const Outline outline = recorder_->outline_now();
  if (!outline.is_in_program && k_ != SlotId::None) program_.look_at(slots_[k_]);
  steps_outside_program_ = outline.is_in_program ? 0 : steps_outside_program_ + 1;
  if (!outline.names_a_place && steps_outside_program_ < kStepsOutsideProgram) return nullptr;
  if (Anchor* anchor = recorder_->find(outline))
    return anchor->entry.kind == Exit::Kind::ToPlainMachine ? nullptr : anchor;
  const size_t hash = outline.hash();
  Counter& counter = counter_for(hash);
  if (counter.outline_hash != hash) counter = {hash, 0};
  return ++counter.visits >= options_.hot_after ? &recorder_->anchor_for(outline) : nullptr;
}

Exit& Specialiser::run_blocks(Exit& start) {
  const Interpreter::Purely purely(interpreter_);
  runtime_.stack.make_room();
  runtime_.calls = 0;
  Exit* exit = catching_out_of_memory(runtime_, [&] { return backend_->run(runtime_, start); });
  runtime_.failure = nullptr;  // the plain machine will come upon it again
  return *exit;
}

void Specialiser::print(const Block& block, const Exit& from) {
  ExitState state(runtime_, from);
  const Term stack = k_ == SlotId::None ? Term() : Term::share(state.word_of(state.snapshot().slots[index_of(k_)]));
  const Term top = stack && stack.is_node() ? stack[0] : Term();
  options_.print_blocks(block_text(interpreter_.code(), runtime_.slot_count, options_.term_text, block, from, top));
}

// What follows a block that was cut off may never run again. So a row of such blocks only doubles each time it is run.
bool Specialiser::becomes_hot(Exit& exit) const {
  ++exit.visits;
  if (exit.kind == Exit::Kind::Anchor) return exit.visits > 1 || !std::has_single_bit(exit.block->anchor->cuts);
  return exit.kind == Exit::Kind::Side && exit.visits > options_.hot_after / 3;
}

Exit& Specialiser::run_and_grow(Exit& start) {
  for (Exit* exit = &run_blocks(start);; exit = &run_blocks(*exit)) {
    if (!becomes_hot(*exit) || interpreter_.context().host.is_interrupted() || recorder_->bytes() > kMaxBytes)
      return *exit;
    std::vector<size_t> passed;
    const Block* grown = recorder_->grow(*exit, passed);
    if (grown != nullptr && options_.print_blocks) print(*grown, *exit);
    // The places on the way are about as hot, and no longer need blocks of their own.
    for (const size_t hash : passed) counter_for(hash).visits = 0;
  }
}

uint64_t Specialiser::run(uint64_t max_steps) {
  runtime_.steps_left = max_steps;
  while (!is_out_of_steps_ && !interpreter_.context().host.is_interrupted()) {
    Anchor* anchor = hot_anchor();
    if (!anchor) break;
    const uint64_t steps_before = runtime_.steps_left;
    anchor->enter(runtime_, k_);
    const Exit& exit = run_and_grow(anchor->entry);
    ExitState(runtime_, exit).write_slots();
    assert_reference_counts({runtime_.slots, runtime_.slot_count});
    is_out_of_steps_ = exit.kind == Exit::Kind::OutOfSteps;
    if (recorder_->bytes() > kMaxBytes) forget_blocks();
    if (runtime_.steps_left == steps_before) break;
    debt_ -= std::min(debt_, (steps_before - runtime_.steps_left) / kStepsWorthALook);
    if (exit.kind == Exit::Kind::Anchor) break;  // entering it now would count as a second visit
  }
  return max_steps - runtime_.steps_left;
}

}  // namespace kcore::special
