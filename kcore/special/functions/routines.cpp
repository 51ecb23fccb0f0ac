#include "kcore/special/functions/routines.hpp"

#include "kcore/machine/operations.hpp"
#include "kcore/special/functions/compiler.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore::special::routines {
namespace {

template <class Work>
Word failing(Runtime* runtime, Work work) {
  try {
    return work();
  } catch (...) {
    runtime->failure = std::current_exception();
    return 0;
  }
}

template <class Thing>
const Thing* at(Word address) {
  return reinterpret_cast<const Thing*>(address);
}

// From then on, a hook must look at its operands first; see UndefinedCalls.
bool may_meet_undefined_call(const Runtime* runtime) { return runtime->interpreter->undefined_calls().has_left_any(); }

}  // namespace

Word grow(Runtime* runtime, const WaitingFrame& frame, LazyExit& exit) {
  return allocating(runtime, [&] {
    const void* code = runtime->functions->grow(frame, exit);
    runtime->stack.make_room();
    return reinterpret_cast<Word>(code);
  });
}

Word poll(Runtime* runtime, Word caller, Word depth) {
  return failing(runtime, [&] {
    runtime->interpreter->check_limits(at<Clause>(caller), depth, runtime->calls += kCallsBetweenPolls);
    runtime->stack.make_room();
    return kTrue;
  });
}

Word fail(Runtime* runtime, Word exception, Word) {
  runtime->failure = *at<std::exception_ptr>(exception);
  return 0;
}

Word item(Runtime* runtime, Word list, Word instruction) {
  return allocating(runtime, [&] { return item_of(view(list), *at<Instruction>(instruction)); });
}

Word next_key(Runtime* runtime, Word map, Word previous) {
  return allocating(runtime, [&] { return map_next_key(view(map), view(previous)).word(); });
}

Word shortcut(Runtime* runtime, Word first, Word second) {
  if (may_meet_undefined_call(runtime)) return 0;
  return allocating(runtime, [&] { return reinterpret_cast<Shortcut>(runtime->third)(first, second); });
}

Word equal(Runtime* runtime, Word left, Word right) {
  if (may_meet_undefined_call(runtime)) return 0;
  return allocating(runtime, [&] { return view(left) == view(right) ? kTrue : kFalse; });
}

Word push_all(Runtime* runtime, Word computation, Word stack) {
  return allocating(runtime, [&] { return push_computation(Term::adopt(computation), Term::adopt(stack)).detach(); });
}

Word put_in_map(Runtime* runtime, Word map, Word key) {
  return allocating(runtime,
                    [&] { return map_put(Term::adopt(map), Term::adopt(key), Term::adopt(runtime->third)).detach(); });
}

Word remove_from_map(Runtime* runtime, Word map, Word key) {
  return allocating(runtime, [&] { return map_remove(Term::adopt(map), Term::adopt(key)).detach(); });
}

Word push_front(Runtime* runtime, Word item, Word list) {
  return allocating(runtime, [&] { return list_push_front(Term::adopt(item), Term::adopt(list)).detach(); });
}

Word drop_first(Runtime* runtime, Word list, Word) {
  return allocating(runtime, [&] { return list_drop(Term::adopt(list), 1, 0).detach(); });
}

// A hook may call functions, which use the operands again.
Word operate(Runtime* runtime, Word instruction, Word) {
  return failing(runtime, [&] {
    const Instruction& operation = *at<Instruction>(instruction);
    boost::container::small_vector<Word, 8> operands(runtime->operands, runtime->operands + operation.count);
    return runtime->interpreter->run_operation(operation, operands.data());
  });
}

Word unmatched_call(Runtime* runtime, Word function, Word caller) {
  return failing(runtime, [&] {
    return runtime->interpreter->unmatched_call(*at<Function>(function), runtime->operands, at<Clause>(caller));
  });
}

Word read_slot(Runtime* runtime, Word slot, Word caller) {
  return failing(runtime,
                 [&] { return runtime->interpreter->read_slot(view(slot).small_value(), at<Clause>(caller)); });
}

Word fresh(Runtime* runtime, Word, Word) {
  return failing(runtime, [&] { return runtime->interpreter->take_fresh_value(); });
}

}  // namespace kcore::special::routines
