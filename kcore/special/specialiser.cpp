#include "kcore/special/specialiser.hpp"

#include "kcore/special/block_text.hpp"
#include "kcore/special/checks.hpp"
#include "kcore/special/snapshot.hpp"

namespace kcore::special {
namespace {

constexpr size_t kCounters = 4096;
// Past this, all blocks go, and places must be hotter to get new ones.
constexpr size_t kMaxBytes = size_t{48} << 20;
// Where nothing has been hot for this many steps, only one stretch of them in eight is watched.
constexpr uint64_t kColdAfter = 1 << 18;
constexpr uint64_t kStepsInAStretch = 1 << 12;

}  // namespace

Specialiser::Specialiser(Runtime& runtime, Slots& slots, const MachineOptions& options)
    : interpreter_(*runtime.interpreter), slots_(slots), options_(options), runtime_(runtime), counters_(kCounters) {}

void Specialiser::set_rules(const Function& rewrites, int safe_priority) {
  if (!backend_ && options_.engine == Engine::Specialised) backend_ = make_native_backend(slots_.size());
  if (!backend_) backend_ = make_portable_backend();
  const Layout& layout = interpreter_.code().rules().layout;
  k_ = layout.k != SlotId::None && slots_[layout.k] ? layout.k : SlotId::None;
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
  if (cold_steps_ <= kColdAfter || cold_steps_ / kStepsInAStretch % 8 == 0) return 0;
  const uint64_t skipped = std::min(most, kStepsInAStretch - cold_steps_ % kStepsInAStretch);
  cold_steps_ += skipped;
  return skipped;
}

Anchor* Specialiser::hot_anchor() {
  ++cold_steps_;
  const Outline outline = recorder_->outline_now();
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

Exit& Specialiser::run_and_grow(Exit& start) {
  for (Exit* exit = &run_blocks(start);; exit = &run_blocks(*exit)) {
    const bool is_hot =
        exit->kind == Exit::Kind::Anchor || (exit->kind == Exit::Kind::Side && ++exit->visits > options_.hot_after / 3);
    if (!is_hot || interpreter_.context().host.is_interrupted() || recorder_->bytes() > kMaxBytes) return *exit;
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
    cold_steps_ = 0;
  }
  return max_steps - runtime_.steps_left;
}

}  // namespace kcore::special
