// Where blocks end. A first pass looks ahead for a good place, and a second one records the steps up to it.
#include "kcore/special/recorder.hpp"

#include <algorithm>

#include "kcore/model/diagnostic.hpp"
#include "kcore/special/finish.hpp"
#include "kcore/special/stepper.hpp"
#include "kcore/special/trace.hpp"

namespace kcore::special {
namespace {

constexpr size_t kMaxSteps = 1000;
constexpr size_t kMaxValues = 8000;
// A step that has gone this many ways is left to the plain machine, which looks the next block up.
constexpr uint32_t kMaxFailures = 12;
// In a tree of more blocks, new ones end early, so that branches in a row do not multiply.
constexpr uint32_t kLargeTree = 16;
constexpr size_t kShortestUsefulBlock = 6;
// The run may stop before a step that is looked at, so a function that does not return soon is left to the run.
constexpr uint64_t kMaxCallsAhead = 1'000'000;

}  // namespace

Recorder::Recorder(Runtime& runtime, Backend& backend, const Function& rewrites, int safe_priority, SlotId k)
    : runtime_(runtime),
      backend_(backend),
      rewrites_(rewrites),
      safe_priority_(safe_priority),
      k_(k),
      plain_({}, runtime.slot_count, k) {
  plain_.entry.kind = Exit::Kind::ToPlainMachine;
  backend.prepare(plain_.entry);
}

Outline Recorder::outline_now() const {
  return k_ == SlotId::None ? Outline()
                            : outline_of(runtime_.interpreter->code().signature(), view(runtime_.slots[index_of(k_)]));
}

Anchor* Recorder::find(const Outline& outline) const {
  const auto found = anchors_.find(outline);
  return found == anchors_.end() ? nullptr : found->second.get();
}

Anchor& Recorder::anchor_for(const Outline& outline) {
  std::unique_ptr<Anchor>& anchor = anchors_[outline];
  if (!anchor) {
    anchor = std::make_unique<Anchor>(outline, runtime_.slot_count, k_);
    anchor->number = ++runtime_.anchors_made;
    backend_.prepare(anchor->entry);
    bytes_ += sizeof(Anchor) + anchor->start.bytes();
  }
  return *anchor;
}

Recorder::Ending Recorder::end_at_header(const std::vector<Visit>& visits, size_t step) {
  Anchor& anchor = anchor_for(visits[step].outline);
  anchor.is_loop_header = true;
  return {step, &anchor};
}

// An outline without a subterm of the program is common to many places. It heads a loop only if it recurs far from any
// of them, as when a recursion unwinds or the definition has no program to speak of.
bool Recorder::loops_outside_program(const std::vector<Visit>& visits) const {
  const size_t now = visits.size() - 1;
  const Visit& visit = visits[now];
  if (visit.has_built_frames || visit.outline.is_in_program) return false;
  size_t outside = 0;
  bool recurs = false;
  for (; outside < now && !visits[now - outside - 1].outline.is_in_program; ++outside) {
    recurs |= visits[now - outside - 1].outline == visit.outline;
  }
  const Anchor* known = find(visit.outline);
  const bool is_known_loop = outside == now && now > 0 && known != nullptr && known->is_loop_header;
  return is_known_loop || (recurs && outside >= kStepsOutsideProgram);
}

// Nothing if the block should go on.
std::optional<Recorder::Ending> Recorder::ending_at_last(const Exit& exit, const std::vector<Visit>& visits) {
  const size_t now = visits.size() - 1;
  const Visit& visit = visits[now];
  const bool is_root = exit.kind == Exit::Kind::Anchor;
  if (!visit.outline.names_a_place)
    return loops_outside_program(visits) ? std::optional(end_at_header(visits, now)) : std::nullopt;
  if (now == 0) return std::nullopt;
  if (const Anchor* known = find(visit.outline); known && known->is_loop_header) return end_at_header(visits, now);

  // A place that recurs heads a loop or a recursion unless control has been further out in between, as it has between
  // two calls of one function.
  int lowest = INT32_MAX;
  for (size_t earlier = now; earlier-- > 0;) {
    if (!visits[earlier].outline.names_a_place) continue;
    if (visits[earlier].outline == visit.outline && lowest >= std::min(visits[earlier].depth, visit.depth)) {
      return end_at_header(visits, earlier > 0 ? earlier : now);
    }
    lowest = std::min(lowest, visits[earlier].depth);
  }
  const bool must_be_short = !is_root && exit.block->anchor->blocks > kLargeTree;
  if (must_be_short && now >= kShortestUsefulBlock && visit.depth < visits[0].depth) return end_at_header(visits, now);
  return std::nullopt;
}

Recorder::Ending Recorder::explore(const Exit& exit, std::vector<Visit>& visits) {
  Code& code = runtime_.interpreter->code();
  Trace trace(runtime_, exit);
  while (true) {
    Visit& visit = visits.emplace_back(Visit{{}, trace.control_depth(), false});
    if (k_ != SlotId::None) {
      ValueId rest = trace.slots[index_of(k_)];
      visit.outline = outline_of(code.signature(), trace.values.example(rest));
      const auto items = std::ranges::count(visit.outline.parts, Outline::application(SymbolId::Sequence, 2));
      for (ptrdiff_t item = 0; item < items && trace.values.is_virtual(rest); ++item)
        rest = trace.values[rest].fields[1];
      visit.has_built_frames = trace.values.is_virtual(rest);
    }
    if (const std::optional<Ending> ending = ending_at_last(exit, visits)) return *ending;
    if (trace.steps_from_anchor() >= kMaxSteps || trace.size() >= kMaxValues) break;
    try {
      take_step(trace, code, rewrites_, safe_priority_);
    } catch (const AbortTrace&) {
      return {visits.size() - 1, &plain_};
    } catch (const Error&) {
      return {visits.size() - 1, &plain_};
    }
  }
  // No end is in sight: stop where the fewest frames have to be built.
  const auto is_better = [](const Visit& one, const Visit& other) {
    return std::pair(!one.outline.names_a_place, one.depth) < std::pair(!other.outline.names_a_place, other.depth);
  };
  const Ending ending = end_at_header(
      visits, std::min_element(visits.begin() + std::ssize(visits) / 2, visits.end(), is_better) - visits.begin());
  ending.anchor->cuts = exit.block->anchor->cuts + 1;
  return ending;
}

const Block* Recorder::grow(Exit& exit, std::vector<size_t>& passed) {
  const Interpreter::CallLimit limit(*runtime_.interpreter, kMaxCallsAhead);
  std::unique_ptr<Block> block;
  try {
    std::vector<Visit> visits;
    const Ending ending = exit.failures < kMaxFailures ? explore(exit, visits) : Ending{0, &plain_};
    for (const Visit& visit : visits) passed.push_back(visit.outline.hash());
    if (ending.steps == 0 && exit.kind == Exit::Kind::Anchor) throw AbortTrace();
    Trace trace(runtime_, exit);
    while (trace.steps() < ending.steps) take_step(trace, runtime_.interpreter->code(), rewrites_, safe_priority_);
    block = finish_block(trace, *ending.anchor, k_);
  } catch (const AbortTrace&) {
    exit.kind = Exit::Kind::ToPlainMachine;
    return nullptr;
  }
  for (Exit& added : block->exits) backend_.prepare(added);
  ++block->anchor->blocks;
  bytes_ += block->bytes();
  block->number = ++runtime_.blocks_made;
  backend_.attach(exit, *blocks_.emplace_back(std::move(block)));
  return blocks_.back().get();
}

}  // namespace kcore::special
