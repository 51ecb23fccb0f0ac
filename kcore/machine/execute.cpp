// The interpreter's loop. Each instruction jumps straight to the code of the next one, which gives the processor a
// separate branch to predict for each.
#include "kcore/machine/interpreter.hpp"
#include "kcore/machine/operations.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/term/heap.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {
namespace {

constexpr uint64_t kCallsBetweenChecks = 1024;

// Most nodes have one or two fields, for which a loop costs more than the copies.
[[gnu::always_inline]] inline void copy_words(const Word* from, uint32_t count, Word* to) {
  if (count > 0) to[0] = from[0];
  if (count > 1) to[1] = from[1];
  for (uint32_t index = 2; index < count; ++index) {
    to[index] = from[index];
    asm("");  // keeps the compiler from calling memmove
  }
}

[[gnu::always_inline]] inline Word build(SymbolId symbol, const Word* operands, uint32_t count) {
  if (count == 0) return immediate(symbol);
  Node* node = allocate_node(symbol, count, count);
  copy_words(operands, count, words_of(node));
  return reinterpret_cast<Word>(node);
}

Word word_or_nothing(const Term* found) { return found ? found->word() : 0; }

}  // namespace

const Instruction& Interpreter::execute(const Instruction* in, Term* written, int worst_priority, Batch& batch,
                                        Word& result) {
  // clang-format off
  static const void* const kHandlers[] = {
      &&load_slot, &&borrow, &&field, &&as_term, &&find, &&find_once, &&item, &&item, &&next_key, &&fresh,
      &&switch_symbol, &&switch_word, &&require_symbol, &&require_sort, &&require, &&consider, &&leave, &&jump,
      &&expand, &&no_match, &&count,
      &&constant, &&copy, &&copy_field, &&release_arguments, &&release_slot, &&keep, &&forget,
      &&build, &&call, &&hook,
      &&add, &&subtract, &&arithmetic, &&arithmetic, &&arithmetic, &&arithmetic, &&arithmetic, &&arithmetic,
      &&arithmetic, &&arithmetic, &&arithmetic, &&arithmetic, &&arithmetic, &&arithmetic, &&arithmetic, &&arithmetic,
      &&equal, &&negate, &&push_all, &&operation, &&operation, &&operation, &&operation, &&operation, &&operation,
      &&operation, &&operation,
      &&set_slot, &&done, &&leave, &&give_back, &&tail_call};
  // clang-format on
  static_assert(std::size(kHandlers) == static_cast<size_t>(Op::TailCall) + 1, "one for each Op, in its order");
#define KRUN_GO_TO(instruction) goto* kHandlers[static_cast<size_t>((in = (instruction))->op)]
#define KRUN_GO_ON KRUN_GO_TO(in + 1)

  Word* r = registers_at(frames_.back().base);
  Word found = 0;
  try {
    KRUN_GO_TO(in);

  load_slot:
    r[in->to] = read_slot(in->index, frames_.back().caller);
    KRUN_GO_ON;
  borrow:
    r[in->to] = in->word;
    KRUN_GO_ON;
  field:
    r[in->to] = view(r[in->from])[in->index].word();
    KRUN_GO_ON;
  as_term:
    r[in->to] = from_stack(view(r[in->from])).word();
    KRUN_GO_ON;
  find:
    found = word_or_nothing(map_find(view(r[in->from]), view(r[in->index])));
    goto borrow_if_found;
  find_once:
    found = word_or_nothing(map_find(view(r[in->from]), Term::adopt(r[in->index])));
    goto borrow_if_found;
  item:
    found = item_of(view(r[in->from]), *in);
    goto borrow_if_found;
  next_key:
    found = map_next_key(view(r[in->from]), view(r[in->to])).word();
  borrow_if_found:
    if (found == 0) goto jump;
    r[in->to] = found;
    KRUN_GO_ON;
  fresh:
    r[in->to] = take_fresh_value();
    KRUN_GO_ON;

  switch_symbol:
    if (const Instruction* known = in->table->recall(symbol_of(r[in->from]))) [[likely]]
      KRUN_GO_TO(known);
    in = find_case(*in->table, symbol_of(r[in->from]));
    r = registers_at(frames_.back().base);
    KRUN_GO_TO(in);
  switch_word:
    if (const Label* label = in->table->find(r[in->from])) KRUN_GO_TO(label->code);
    goto jump;
  require_symbol:
    if (symbol_of(r[in->from]) == in->symbol) KRUN_GO_ON;
    KRUN_GO_TO(in->otherwise->code);
  require_sort:
    if (in->members->has(symbol_of(r[in->from]))) KRUN_GO_ON;
    KRUN_GO_TO(in->otherwise->code);
  require:
    if (r[in->from] == kTrue) KRUN_GO_ON;
    release(r[in->from]);
    KRUN_GO_TO(in->otherwise->code);
  consider:
    if (in->clause->priority <= worst_priority) KRUN_GO_ON;
    if (!in->otherwise) return *in;
  jump:
    KRUN_GO_TO(in->otherwise->code);
  expand:
    in = code_.expand(*in->otherwise);
    r = registers_at(frames_.back().base);
    KRUN_GO_TO(in);
  count:
    ++equation_counts_[in->clause->number];
    KRUN_GO_ON;

  constant:
    retain(r[in->to] = in->word);
    KRUN_GO_ON;
  copy:
    retain(r[in->to] = r[in->from]);
    KRUN_GO_ON;
  copy_field:
    retain(r[in->to] = view(r[in->from])[in->index].word());
    KRUN_GO_ON;
  release_arguments:
    for (uint32_t index = 0; index < in->count; ++index) release(r[index]);
    KRUN_GO_ON;
  release_slot:
    release(slots_[in->index].detach());
    KRUN_GO_ON;
  keep:
    kept_for(in->from) = Term::adopt(r[in->from]);
    KRUN_GO_ON;
  forget:
    kept_for(in->from) = Term();
    KRUN_GO_ON;

  build:
    r[in->to] = kcore::build(in->symbol, r + in->from, in->count);
    KRUN_GO_ON;
  hook:
    free_register_ = frames_.back().base + in->frame;
    found = run_hook(*in, r + in->from);
    r = registers_at(frames_.back().base);
    r[in->to] = found;
    KRUN_GO_ON;
  add:
    found = r[in->from] & r[in->from + 1] & 1 ? small_arithmetic(Op::Add, r[in->from], r[in->from + 1]) : 0;
    goto give_or_operate;
  subtract:
    found = r[in->from] & r[in->from + 1] & 1 ? small_arithmetic(Op::Subtract, r[in->from], r[in->from + 1]) : 0;
    goto give_or_operate;
  arithmetic:
    found = r[in->from] & r[in->from + 1] & 1 ? small_arithmetic(in->op, r[in->from], r[in->from + 1]) : 0;
  give_or_operate:
    if (found == 0) goto operation;
    r[in->to] = found;
    KRUN_GO_ON;
  equal:
    if (is_node(r[in->from]) || is_node(r[in->from + 1])) goto operation;
    r[in->to] = r[in->from] == r[in->from + 1] ? kTrue : kFalse;
    KRUN_GO_ON;
  negate:
    if (is_node(r[in->from])) goto operation;
    r[in->to] = r[in->from] == kTrue ? kFalse : kTrue;
    KRUN_GO_ON;
  push_all:
    if (is_sequence(view(r[in->from]))) goto operation;
    r[in->to] = kcore::build(SymbolId::Sequence, r + in->from, 2);
    KRUN_GO_ON;
  operation:
    r[in->to] = perform(*in, r + in->from);
    KRUN_GO_ON;

  call:
    if (is_hot(*in->function) &&
        (found = call_compiled(*in->function, r + in->from, in->clause, frames_.back().base + in->frame)) != 0) {
      r = registers_at(frames_.back().base);
      r[in->to] = found;
      KRUN_GO_ON;
    }
    push_frame(in->function, in, frames_.back().base + in->frame);
    r = registers_at(frames_.back().base);
    copy_words(r - in->frame + in->from, in->count, r);
    goto enter;
  tail_call:
    if (is_hot(*in->function) &&
        (found = call_compiled(*in->function, r + in->from, in->clause, frames_.back().base + in->frame)) != 0) {
      r = registers_at(frames_.back().base);
      goto give_found;
    }
    frames_.back().function = in->function;
    frames_.back().caller = in->clause;
    copy_words(r + in->from, in->count, r);
  enter:
    if (++calls_ % kCallsBetweenChecks == 0) [[unlikely]] {
      static constexpr Instruction kEntered{};
      in = &kEntered;
      check_limits(frames_.back().caller, frames_.size(), calls_);
    }
    KRUN_GO_TO(frames_.back().function->entry->code);
  no_match:
    if (!frames_.back().function) return *in;
    found = unmatched_call(*frames_.back().function, r, frames_.back().caller);
    release_all({r, frames_.back().function->argument_sorts.size()});
    goto give_found;
  give_back:
    found = r[in->from];
  give_found:
    if (!frames_.back().call) {
      result = found;
      return *in;
    }
    in = frames_.back().call;
    frames_.pop_back();
    r -= in->frame;
    r[in->to] = found;
    KRUN_GO_ON;

  set_slot:
    release(std::exchange(reinterpret_cast<Word&>(written[in->index]), r[in->from]));
    KRUN_GO_ON;
  done:
    if (batch.further == 0 || in->clause->needs_machine || context_.host.is_interrupted()) return *in;
    --batch.further;
    calls_ = 0;
    KRUN_GO_TO(batch.rewrites->entry->code);
  leave:
    return *in;
  } catch (const std::bad_alloc&) {
    throw;  // it can come between any two words, so nothing is known about the registers
  } catch (...) {
    abandon_entry(in);
    throw;
  }
#undef KRUN_GO_ON
#undef KRUN_GO_TO
}

}  // namespace kcore
