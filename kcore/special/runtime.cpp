#include "kcore/special/runtime.hpp"

#include <algorithm>

#include "kcore/machine/machine.hpp"
#include "kcore/machine/operations.hpp"
#include "kcore/term/heap.hpp"
#include "kcore/term/map.hpp"

namespace kcore::special {
namespace {

// A block holds on to every operand, so a builtin that would have updated one of these in place would copy it.
bool is_large(Word operand) {
  constexpr uint32_t kEntries = 32;
  constexpr uint32_t kBytes = 256;
  const SymbolId symbol = symbol_of(operand);
  if (symbol == SymbolId::MapTable || symbol == SymbolId::SetTable) return node_of(operand)->size > kEntries;
  return is_blob(symbol) && node_of(operand)->size > kBytes;
}

void keep_until_slots_are_written(Runtime* runtime, const Term* term) {
  if (term) routines::defer(runtime, Term(*term).detach(), 0);
}

Term& map_at(Runtime* runtime, Word location) { return reinterpret_cast<Term&>(runtime->at(location)); }

}  // namespace

void Deferred::add(Word term) {
  if (end == limit) {
    const size_t room = 2 * (end - begin) + 1;
    Word* larger = new Word[room];
    end = std::copy(begin, end, larger);
    delete[] std::exchange(begin, larger);
    limit = larger + room;
  }
  *end++ = term;
}

Term call_purely(Interpreter& interpreter, const Instruction& instruction, std::span<const Word> operands) {
  if (interpreter.context().host.is_interrupted()) return {};
  if (instruction.op == Op::Hook && (instruction.hook->flags & Hook::kInPlace) &&
      std::ranges::any_of(operands, is_large)) {
    return {};
  }
  const bool is_simple = instruction.op == Op::Hook
                             ? (instruction.hook->flags & (Hook::kImpure | Hook::kReevaluate)) == 0
                             : instruction.op != Op::Call && instruction.op != Op::TailCall;
  try {
    if (is_simple) {
      std::array<Word, kMaxOperands> owned;
      for (size_t index = 0; index < operands.size(); ++index) retain(owned[index] = operands[index]);
      return Term::adopt(operate(instruction, owned.data(), interpreter.context()));
    }
    const Interpreter::Purely purely(interpreter);
    boost::container::small_vector<Term, 8> arguments;
    for (const Word operand : operands) arguments.push_back(Term::share(operand));
    const std::span<Term> moved(arguments.data(), arguments.size());
    return instruction.op == Op::TailCall ? interpreter.call(*instruction.function, moved)
                                          : interpreter.apply(instruction, moved);
  } catch (const std::exception&) {
    return {};
  }
}

namespace routines {

Word find(Runtime*, Word table, Word key) {
  const Term* found = map_find(view(table), view(key));
  return found ? found->word() : 0;
}

Word call(Runtime* runtime, Word instruction, Word) {
  const auto& called = *reinterpret_cast<const Instruction*>(instruction);
  return defer(runtime, call_purely(*runtime->interpreter, called, {runtime->operands, called.count}).detach(), 0);
}

Word allocate(Runtime* runtime, Word fields, Word) {
  return allocating(runtime, [&] { return reinterpret_cast<Word>(allocate_node(SymbolId::None, 0, fields)); });
}

Word destroy(Runtime*, Word node, Word) {
  kcore::destroy(node_of(node));
  return 0;
}

Word open(Runtime*, Word node, Word fields) {
  if (--node_of(node)->references == 0) {
    free_words(node_of(node), kHeaderWords + fields);
  } else {
    for (const Word field : std::span(words_of(node_of(node)), fields)) retain(field);
  }
  return 0;
}

Word own(Runtime* runtime, Word node, Word fields) {
  Node* old = node_of(node);
  if (old->references == 1) {
    old->hash = 0;
    return node;
  }
  Node* copy = node_of(allocate(runtime, fields, 0));
  copy->symbol = old->symbol;
  copy->size = old->size;
  std::copy_n(words_of(old), fields, words_of(copy));
  open(runtime, node, fields);
  return reinterpret_cast<Word>(copy);
}

Word defer(Runtime* runtime, Word term, Word) {
  if (!is_node(term)) return term;
  return allocating(runtime, [&] {
    runtime->deferred.add(term);
    return term;
  });
}

Word release_deferred(Runtime* runtime, Word, Word) {
  release_all({runtime->deferred.begin, std::exchange(runtime->deferred.end, runtime->deferred.begin)});
  return 0;
}

Word put(Runtime* runtime, Word key, Word value) {
  Term& map = map_at(runtime, runtime->third);
  keep_until_slots_are_written(runtime, map_find(map, view(key)));
  return allocating(runtime, [&] { return (map = map_put(std::move(map), view(key), Term::adopt(value))).word(); });
}

Word remove(Runtime* runtime, Word key, Word location) {
  Term& map = map_at(runtime, location);
  keep_until_slots_are_written(runtime, map_find(map, view(key)));
  return allocating(runtime, [&] { return (map = map_remove(std::move(map), view(key))).word(); });
}

}  // namespace routines
}  // namespace kcore::special
