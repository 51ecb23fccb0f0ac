// Runs the specialiser's blocks on any host, and says what each of their actions means.
#include "kcore/machine/operations.hpp"
#include "kcore/special/backend.hpp"
#include "kcore/term/heap.hpp"
#include "kcore/term/list.hpp"

namespace kcore::special {
namespace {

Word with_header(Word node, NodeHeader header) {
  node_of(node)->symbol = header.symbol;
  node_of(node)->size = header.size;
  return node;
}

// False if the block is left here.
bool perform(Runtime& runtime, const Operation& operation) {
  const auto read = [&](Register reg) { return reg == Register::None ? 0 : runtime.registers[index_of(reg)]; };
  const auto give = [&](Word value) { return (runtime.registers[index_of(operation.to)] = value) != 0; };
  const Word a = read(operation.a);
  const Word b = read(operation.b);
  switch (operation.action) {
    case Action::Constant: give(operation.constant); break;
    case Action::LoadStored: give(runtime.at(operation.location)); break;
    case Action::LoadField: give(words_of(node_of(a))[operation.position]); break;
    case Action::Find: give(routines::find(&runtime, a, b)); break;
    case Action::Arithmetic: return give(small_arithmetic(operation.op, a, b));
    case Action::Run:
      runtime.third = read(operation.c);
      return give(operation.routine(&runtime, a, b)) || operation.exit == nullptr;

    case Action::SetOperand: runtime.operands[operation.position] = a; break;
    case Action::Call: return give(routines::call(&runtime, reinterpret_cast<Word>(operation.callee), 0));

    case Action::Allocate:
      give(with_header(routines::allocate(&runtime, operation.field_count, 0), operation.header));
      break;
    case Action::SetHeader: with_header(a, operation.header); break;
    case Action::SetField: words_of(node_of(a))[operation.position] = b; break;
    case Action::SetLength: node_of(a)->size = list_size(view(b)) + 1; break;

    case Action::Retain: retain(a); break;
    case Action::Release: release(a); break;
    case Action::Open: routines::open(&runtime, a, operation.field_count); break;
    case Action::Own: give(routines::own(&runtime, a, operation.field_count)); break;
    case Action::Defer: routines::defer(&runtime, a, 0); break;
    case Action::ReleaseDeferred: routines::release_deferred(&runtime, 0, 0); break;

    case Action::Put:
      runtime.third = operation.location;
      routines::put(&runtime, a, b);
      break;
    case Action::Remove: routines::remove(&runtime, a, operation.location); break;
    case Action::Store: runtime.at(operation.location) = a; break;
    case Action::Jump: runtime.steps_left -= operation.steps; return false;
    case Action::GuardSteps: return runtime.steps_left >= operation.steps;
    default: return guard_holds(operation, a, b) != operation.is_negated;
  }
  return true;
}

class Portable : public Backend {
 public:
  void prepare(Exit&) override {}
  void attach(Exit& exit, const Block& block) override { exit.next = &block; }

  Exit* run(Runtime& runtime, Exit& start) override {
    Exit* exit = &start;
    while (exit->next) {
      const Operation* operation = exit->next->operations.data();
      while (perform(runtime, *operation)) ++operation;
      exit = operation->exit;
    }
    return exit;
  }
};

}  // namespace

std::unique_ptr<Backend> make_portable_backend() { return std::make_unique<Portable>(); }

#ifndef KRUN_ASMJIT
std::unique_ptr<NativeBackend> make_native_backend(size_t) { return nullptr; }
#endif

}  // namespace kcore::special
