// The interpreter's loop. Each instruction jumps straight to the code of the next one, which gives the processor a
// separate branch to predict for each.
#include "kcore/machine/inline_nodes.hpp"
#include "kcore/machine/interpreter.hpp"
#include "kcore/machine/operations.hpp"
#include "kcore/match/superinstructions.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {
namespace {

constexpr uint64_t kCallsBetweenChecks = 1024;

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
      &&set_slot, &&done, &&leave, &&give_back, &&tail_call,
      &&switch_on_top, &&switch_on_next, &&switch_on_field, &&require_field_sort,
      &&copy_and_field, &&two_fields, &&pop_stack,
      &&build_one, &&build_two, &&build_three, &&build_and_finish, &&set_and_finish};
  // clang-format on
  static_assert(std::size(kHandlers) == static_cast<size_t>(Superinstruction::SetAndFinish) + 1,
                "one for each Op and Superinstruction, in their order");
  // The empty statement differs at each use, which keeps the compiler from merging these jumps into one.
#define KRUN_GO_TO(instruction)            \
  do {                                     \
    in = (instruction);                    \
    asm volatile("" : : "i"(__COUNTER__)); \
    goto* kHandlers[in->handler];          \
  } while (false)
#define KRUN_GO_ON KRUN_GO_TO(in + 1)
#define KRUN_CASE(rank) \
  case rank: KRUN_GO_TO(in->table->ranked(rank));
  static_assert(SwitchTable::kRanks == 32, "the switch below has a case for each");
#define KRUN_FOUR_CASES(first) KRUN_CASE(first) KRUN_CASE((first) + 1) KRUN_CASE((first) + 2) KRUN_CASE((first) + 3)

  Word* r = registers_at(frames_.back().base);
  Word found = 0;
  const Host& host = context_.host;
  const Label* const start = batch.rewrites != nullptr ? batch.rewrites->entry : nullptr;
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

  switch_on_top:
    found = slots_[in->index].word();
    if (is_pure_ || found == 0) [[unlikely]]
      goto load_slot;
    goto switch_on_first_item;
  switch_on_next:
    found = view(r[in->from])[in->index].word();
  switch_on_first_item:
    r[in->to] = found;
    if ((found & 3) != 0 || node_of(found)->symbol != SymbolId::Sequence) [[unlikely]]
      KRUN_GO_ON;
    in += 3;
    r[in->from] = found = words_of(node_of(found))[0];
    goto switch_on_found;
  switch_on_field:
    r[in->to] = found = view(r[in->from])[in->index].word();
    ++in;
    goto switch_on_found;
  switch_symbol:
    found = r[in->from];
  switch_on_found:
    if (const SwitchTable::Recent& recent = in->table->recall(symbol_of(found)); recent.symbol == symbol_of(found))
        [[likely]] {
      // Both ways lead to the same code. A branch is predicted, so the processor goes on without waiting for the term.
      switch (recent.rank) {
        KRUN_FOUR_CASES(0)
        KRUN_FOUR_CASES(4)
        KRUN_FOUR_CASES(8)
        KRUN_FOUR_CASES(12)
        KRUN_FOUR_CASES(16)
        KRUN_FOUR_CASES(20)
        KRUN_FOUR_CASES(24)
        KRUN_FOUR_CASES(28)
        default: KRUN_GO_TO(recent.code);
      }
    }
    in = find_case(*in->table, symbol_of(found));
    r = registers_at(frames_.back().base);
    KRUN_GO_TO(in);
  switch_word:
    if (const Label* label = in->table->find(r[in->from])) KRUN_GO_TO(label->code);
    goto jump;
  require_symbol:
    if (symbol_of(r[in->from]) == in->symbol) KRUN_GO_ON;
    KRUN_GO_TO(in->otherwise->code);
  require_field_sort:
    r[in->to] = found = view(r[in->from])[in->index].word();
    ++in;
    goto require_sort_of_found;
  require_sort:
    found = r[in->from];
  require_sort_of_found:
    if (in->members->has(symbol_of(found))) KRUN_GO_ON;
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
    retain_term(r[in->to] = in->word);
    KRUN_GO_ON;
  copy:
    retain_term(r[in->to] = r[in->from]);
    KRUN_GO_ON;
  copy_and_field:
    retain_term(r[in->to] = r[in->from]);
    ++in;
    goto copy_field;
  two_fields:
    retain_term(r[in->to] = view(r[in->from])[in->index].word());
    ++in;
  copy_field:
    retain_term(r[in->to] = view(r[in->from])[in->index].word());
    KRUN_GO_ON;
  release_arguments:
    release_all({r, in->count});
    KRUN_GO_ON;
  pop_stack:
    found = r[in->from];
    r[in->to] = words_of(node_of(found))[1];
    ++in;
    if (slots_[in->index].word() == found && is_unique_link(node_of(found))) {
      slots_[in->index].detach();
      free_link(node_of(found));
      KRUN_GO_ON;
    }
    retain_term(words_of(node_of(found))[1]);
  release_slot:
    release_stack(slots_[in->index].detach());
    KRUN_GO_ON;
  keep:
    kept_for(in->from) = Term::adopt(r[in->from]);
    KRUN_GO_ON;
  forget:
    kept_for(in->from) = Term();
    KRUN_GO_ON;

  build:
    r[in->to] = build_node(in->symbol, r + in->from, in->count);
    KRUN_GO_ON;
  build_one:
    r[in->to] = build_node(in->symbol, r + in->from, 1);
    KRUN_GO_ON;
  build_two:
    r[in->to] = build_node(in->symbol, r + in->from, 2);
    KRUN_GO_ON;
  build_three:
    r[in->to] = build_node(in->symbol, r + in->from, 3);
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
    r[in->to] = build_node(SymbolId::Sequence, r + in->from, 2);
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
  build_and_finish:
    found = build_node(in->symbol, r + in->from, 2);
    ++in;
    goto set_found_and_finish;
  set_and_finish:
    found = r[in->from];
  set_found_and_finish:
    found = std::exchange(reinterpret_cast<Word&>(written[in->index]), found);
    if (found != 0) [[unlikely]]
      release(found);
    ++in;
    goto next_step;
  done:
    if (in->clause->needs_machine) return *in;
  next_step:
    if (batch.further == 0 || host.is_interrupted()) [[unlikely]]
      return *in;
    --batch.further;
    calls_ = 0;
    KRUN_GO_TO(start->code);
  leave:
    return *in;
  } catch (const std::bad_alloc&) {
    throw;  // it can come between any two words, so nothing is known about the registers
  } catch (...) {
    abandon_entry(in);
    throw;
  }
#undef KRUN_FOUR_CASES
#undef KRUN_CASE
#undef KRUN_GO_ON
#undef KRUN_GO_TO
}

}  // namespace kcore
