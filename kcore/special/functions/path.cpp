#include "kcore/special/functions/path.hpp"

#include <boost/functional/hash.hpp>
#include <cassert>

#include "kcore/special/functions/compiler.hpp"
#include "kcore/special/functions/ownership.hpp"
#include "kcore/term/heap.hpp"

namespace kcore::special::functions {
namespace {

using Kind = Local::Kind;

constexpr uint32_t kForksAtAnInstruction = 24;

std::vector<Register> live_registers(const State& state) {
  std::vector<Register> live;
  for (const Local& local : state.locals) {
    if (!local.is_needed()) continue;
    const Local* source = &local;
    while (source->kind == Kind::Field && !source->is_constant) source = &state.locals[source->parent];
    if (source->kind == Kind::Computed && !source->is_constant) live.push_back(source->reg);
  }
  for (const Activation& activation : state.activations) {
    for (const LoopHead& loop : activation.loops)
      live.insert(live.end(), loop.exit->live.begin(), loop.exit->live.end());
  }
  std::ranges::sort(live);
  live.erase(std::unique(live.begin(), live.end()), live.end());
  return live;
}

}  // namespace

Path::Path(Runtime& runtime, const WaitingFrame& frame, const State& start)
    : runtime(runtime), state(start), frame_(frame) {
  block.first_register = state.next_register;
  for (Local& local : state.locals) {
    if (local.can_be_loaded_again() && local.reg != Register::None && !frame.read(local.reg))
      local.reg = Register::None;
  }
}

LocalId Path::constant(Word word) {
  for (const LocalId id : state.locals.ids()) {
    if (state.locals[id].kind == Kind::Constant && state.locals[id].word == word) return id;
  }
  return state.locals.add({.kind = Kind::Constant,
                           .form = is_node(word) ? Local::Form::Node : Local::Form::Immediate,
                           .is_constant = true,
                           .symbol = word == 0 ? SymbolId::None : symbol_of(word),
                           .word = word});
}

LocalId Path::address(const void* pointer) {
  return state.locals.add({.kind = Kind::Constant,
                           .form = Local::Form::Immediate,
                           .is_constant = true,
                           .word = reinterpret_cast<Word>(pointer)});
}

LocalId Path::computed(Register reg, Local::Hold hold, LocalId lender) {
  return state.locals.add({.hold = hold, .uses = 1, .parent = lender, .reg = reg});
}

LocalId Path::field(LocalId parent, uint32_t position) {
  const Local& whole = state.locals[parent];
  if (whole.kind == Kind::Virtual) return state.fields[whole.position + position];
  if (whole.is_constant) return constant(view(whole.word)[position].word());
  for (const LocalId id : state.locals.ids()) {
    const Local& known = state.locals[id];
    if (known.kind == Kind::Field && known.parent == parent && known.position == position) return id;
  }
  return state.locals.add({.kind = Kind::Field, .parent = parent, .position = position});
}

LocalId Path::use(LocalId id) {
  ++state.locals[id].uses;
  return id;
}

void Path::drop(LocalId id) {
  Local& local = state.locals[id];
  assert(local.uses > 0);
  if (--local.uses > 0 || local.kind != Kind::Virtual) return;
  for (uint32_t index = 0; index < local.size; ++index) drop(state.fields[local.position + index]);
}

// The block has not run yet, so memory is still as the waiting call left it.
std::optional<Word> Path::example(LocalId id) {
  const Local& local = state.locals[id];
  if (local.is_constant) return local.word;
  if (const auto known = examples_.find(id); known != examples_.end()) return known->second;
  if (index_of(local.reg) < block.first_register) return frame_.read(local.reg);
  if (local.kind == Kind::Slot) return runtime.slots[local.position];
  if (local.kind != Kind::Field) return std::nullopt;
  const std::optional<Word> whole = example(local.parent);
  if (!whole || !is_node(*whole) || local.position >= held_terms(node_of(*whole)).size()) return std::nullopt;
  return view(*whole)[local.position].word();
}

Register Path::emit_result(Operation operation) {
  operation.to = Register{state.next_register++};
  emit(operation);
  return operation.to;
}

Register Path::emit_constant(Word word, bool is_address) {
  const auto found = constants_.find(word);
  if (found != constants_.end()) return found->second;
  return constants_[word] = emit_result({.action = Action::Constant, .is_address = is_address, .constant = word});
}

void Path::emit_operands(std::span<const Register> operands) {
  uint32_t position = 0;
  for (const Register reg : operands) emit({.action = Action::SetOperand, .a = reg, .position = position++});
}

void Path::end_with(const Operation& operation) {
  emit(operation);
  has_ended_ = true;
}

Register Path::load(LocalId id) {
  if (state.locals[id].kind == Kind::Virtual) build(*this, id);
  const Local local = state.locals[id];
  if (local.is_constant) return emit_constant(local.word, local.symbol == SymbolId::None);
  if (local.reg != Register::None) return local.reg;
  const Register reg =
      local.kind == Kind::Slot
          ? emit_result({.action = Action::LoadStored, .location = local.position})
          : emit_result({.action = Action::LoadField, .a = load(local.parent), .position = local.position});
  return state.locals[id].reg = reg;
}

void Path::pin(LocalId id) {
  if (const std::optional<Word> word = example(id)) set_example(id, *word);
  if (!state.locals[id].is_constant) load(id);
  state.locals[id].kind = Kind::Computed;
  state.locals[id].parent = LocalId::None;
}

LazyExit* Path::exit_to(State next, size_t buckets) {
  std::vector<Register> live = live_registers(next);
  LazyExit& exit = runtime.functions->add_exit(std::move(next), buckets);
  exit.live = std::move(live);
  return &exit;
}

LazyExit* Path::exit_for_failure() {
  State failed{.version = state.version, .locals = state.locals, .next_register = state.next_register};
  for (Local& local : failed.locals) local.uses = 0;
  return exit_to(std::move(failed));
}

void Path::wait_until_reached() { end_with({.action = Action::Leave, .exit = exit_to(state)}); }

bool Path::may_fork(uint32_t cost) {
  size_t place = 0;
  for (const Activation& activation : state.activations) boost::hash_combine(place, activation.next);
  uint32_t& forks = state.version->forks[place];
  if (forks >= kForksAtAnInstruction || runtime.functions->is_large()) return false;
  forks += cost;
  return true;
}

}  // namespace kcore::special::functions
