// Runs blocks on any host, and says what each action means.
#include "kcore/machine/operations.hpp"
#include "kcore/special/runtime.hpp"
#include "kcore/term/heap.hpp"
#include "kcore/term/list.hpp"

namespace kcore::special {
namespace {

static_assert(index_of(Action::Remainder) - index_of(Action::Add) == index_of(Op::Remainder) - index_of(Op::Add));

// False if the block is left here.
bool perform(Runtime& runtime, const Operation& operation) {
  const auto read = [&](Register reg) { return reg == Register::None ? 0 : runtime.registers[index_of(reg)]; };
  const auto give = [&](Word value) { return (runtime.registers[index_of(operation.to)] = value) != 0; };
  const Word a = read(operation.a);
  const Word b = read(operation.b);
  const Word word = operation.word;
  switch (operation.action) {
    case Action::Constant: give(word); break;
    case Action::LoadStored: give(runtime.at(word)); break;
    case Action::LoadField: give(words_of(node_of(a))[word]); break;
    case Action::Find: give(routines::find(&runtime, a, b)); break;

    case Action::RequireEqual: return a == b;
    case Action::RequireUnequal: return a != b;
    case Action::RequireLess: return static_cast<int64_t>(a) < static_cast<int64_t>(b);
    case Action::RequireAtMost: return static_cast<int64_t>(a) <= static_cast<int64_t>(b);
    case Action::RequireSmall: return a & 1;
    case Action::RequireImmediate: return static_cast<uint32_t>(a) == immediate(static_cast<SymbolId>(word));
    case Action::RequireNode: return is_node(a) && index_of(node_of(a)->symbol) == word;
    case Action::RequireShape: return node_of(a)->size == word;
    case Action::RequireSteps: return runtime.steps_left >= word;
    case Action::Add:
    case Action::Subtract:
    case Action::Multiply:
    case Action::Divide:
    case Action::Remainder:
      return give(small_arithmetic(
          static_cast<Op>(index_of(Op::Add) + index_of(operation.action) - index_of(Action::Add)), a, b));
    case Action::Call: return give(routines::call(&runtime, word, 0));

    case Action::SetOperand: runtime.operands[word] = a; break;
    case Action::Allocate: {
      Node* node = node_of(routines::allocate(&runtime, operation.count, 0));
      node->symbol = static_cast<SymbolId>(word);
      node->size = word >> 32;
      give(reinterpret_cast<Word>(node));
      break;
    }
    case Action::SetField: words_of(node_of(a))[word] = b; break;
    case Action::SetLength: node_of(a)->size = list_size(view(b)) + 1; break;
    case Action::Retain: retain(a); break;
    case Action::Release: release(a); break;
    case Action::Open: routines::open(&runtime, a, word); break;
    case Action::Defer: routines::defer(&runtime, a, 0); break;
    case Action::ReleaseDeferred: routines::release_deferred(&runtime, 0, 0); break;
    case Action::Put:
      runtime.operands[0] = word;
      routines::put(&runtime, a, b);
      break;
    case Action::Remove: routines::remove(&runtime, a, word); break;
    case Action::Store: runtime.at(word) = a; break;
    case Action::Jump: runtime.steps_left -= word; return false;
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

}  // namespace kcore::special
