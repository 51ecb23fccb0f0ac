#include "kcore/special/functions/compiler.hpp"

#include "kcore/model/diagnostic.hpp"
#include "kcore/special/block_text.hpp"
#include "kcore/special/functions/calls.hpp"
#include "kcore/special/functions/instructions.hpp"
#include "kcore/special/functions/routines.hpp"

namespace kcore::special {
namespace {

using functions::Continuation;
using functions::Convention;
using functions::Passing;
using functions::State;
using functions::Version;

constexpr size_t kMostVersions = 12;
constexpr size_t kLargeBytes = size_t{48} << 20;
// Between two stretches of steps, the machine looks for an interrupt.
constexpr uint64_t kStepsInAStretch = 1 << 12;

bool serves(const Convention& offered, const Convention& wanted, const std::vector<bool>& is_immediate) {
  for (size_t index = 0; index < wanted.arguments.size(); ++index) {
    const bool is_either = !is_immediate.empty() && is_immediate[index] && wanted.arguments[index] != Passing::Small &&
                           offered.arguments[index] != Passing::Small;
    if (!is_either && offered.arguments[index] != wanted.arguments[index]) return false;
  }
  return offered.fills_hole == wanted.fills_hole && offered.worst_priority == wanted.worst_priority;
}

Convention passing_all(const Function& function, Passing passing) {
  return {std::vector(function.argument_sorts.size(), passing)};
}

size_t bytes_of(const State& state) {
  size_t bytes = sizeof(Continuation) + state.locals.size() * sizeof(functions::Local) +
                 state.outcomes.size() * sizeof(state.outcomes[0]);
  for (const functions::Activation& activation : state.activations)
    bytes +=
        sizeof(activation) + sizeof(functions::LocalId) * (activation.registers.size() + activation.borrowed.size());
  return bytes;
}

}  // namespace

FunctionCompiler::FunctionCompiler(Interpreter& interpreter, Slots& slots, const MachineOptions& options)
    : interpreter_(interpreter), slots_(slots), options_(options) {}

Runtime& FunctionCompiler::runtime() {
  if (runtime_) return *runtime_;
  runtime_.reset(new Runtime);  // NOLINT(modernize-make-unique): that would clear all its registers
  runtime_->slots = reinterpret_cast<Word*>(slots_.data());
  runtime_->slot_count = slots_.size();
  runtime_->interpreter = &interpreter_;
  runtime_->functions = this;
  return *runtime_;
}

bool FunctionCompiler::has_backend() {
  if (!backend_) backend_ = options_.compiles_functions() ? make_native_backend(runtime().slot_count) : nullptr;
  return *backend_ != nullptr;
}

bool FunctionCompiler::is_large() const { return bytes_ > kLargeBytes; }

FunctionCompiler::Known& FunctionCompiler::known(const Function& function) {
  if (functions_.size() <= function.number) functions_.resize(function.number + 1);
  std::unique_ptr<Known>& found = functions_[function.number];
  if (found) return *found;
  Effects& effects = interpreter_.code().effects();
  const bool is_step = function.kind == Function::Kind::Step;
  found = std::make_unique<Known>();
  found->facts = {is_step || effects.may_have(function, Effect::Builds), !is_step && effects.calls_itself(function)};
  return *found;
}

Version& FunctionCompiler::version_for(const Function& function, Convention wanted,
                                       const std::vector<bool>& is_immediate) {
  std::deque<Version>& versions = known(function).versions;
  const auto find = [&] {
    return std::ranges::find_if(
        versions, [&](const Version& version) { return serves(version.convention, wanted, is_immediate); });
  };
  if (find() == versions.end() && versions.size() >= kMostVersions && !is_immediate.empty())
    std::ranges::fill(wanted.arguments, Passing::Owned);
  if (const auto found = find(); found != versions.end()) return *found;

  Version& version = versions.emplace_back(Version{&function, std::move(wanted)});
  version.entry = &add_exit(functions::state_at_entry(version), 0);
  for (uint32_t index = 0; index < std::min<size_t>(index_of(version.entry->first_free), kArgumentsInRegisters);
       ++index)
    version.entry->holders.push_back(Register{index});
  return version;
}

LazyExit* FunctionCompiler::borrowing_entry(const Function& function) {
  return has_backend() ? version_for(function, passing_all(function, Passing::Borrowed)).entry : nullptr;
}

LazyExit& FunctionCompiler::add_exit(State state, size_t buckets) {
  bytes_ += bytes_of(state) + buckets * sizeof(void*);
  Continuation& exit = *exits_.emplace_back(std::make_unique<Continuation>());
  exit.kind = Exit::Kind::Lazy;
  exit.snapshot = exits_.size();
  exit.first_free = Register{state.next_register};
  exit.buckets.resize(buckets);
  exit.state = std::move(state);
  (*backend_)->prepare(exit);
  return exit;
}

Block FunctionCompiler::compile(const WaitingFrame& frame, const Continuation& exit) {
  functions::Path path(*runtime_, frame, exit.state);
  if (path.state.activations.empty()) {
    leave_with(path, nullptr);
    return std::move(path.block);
  }
  if (!exit.buckets.empty()) {
    path.state.attempt.dispatch = &exit;
    path.state.attempt.bucket = exit.bucket_of(frame.read(exit.subject).value_or(0));
  }
  if (&exit == exit.state.version->entry) compile_prologue(path);
  try {
    compile_instructions(path);
  } catch (const Error&) {
    const auto* error = errors_.emplace_back(std::make_unique<std::exception_ptr>(std::current_exception())).get();
    path.emit_result({.action = Action::Run, .a = path.emit_address(error), .routine = routines::fail});
    leave_with(path, nullptr);
  }
  return std::move(path.block);
}

const void* FunctionCompiler::grow(const WaitingFrame& frame, LazyExit& exit) {
  auto& continuation = static_cast<Continuation&>(exit);
  const Block block = compile(frame, continuation);
  if (options_.print_blocks) {
    options_.print_blocks(function_block_text(interpreter_.code(), runtime_->slot_count, options_.term_text, block,
                                              *continuation.state.version->function, exit));
  }
  const void* code = (*backend_)->attach_lazy(*runtime_, frame, exit, block);
  if (exit.buckets.empty()) {
    bytes_ -= std::min(bytes_, bytes_of(continuation.state) - sizeof(Continuation));
    continuation.state = {};
  }
  return code;
}

Word FunctionCompiler::run(LazyExit& entry, size_t depth) {
  Runtime& runtime = *runtime_;
  runtime.stack.make_room();
  const uint64_t outer_calls = std::exchange(runtime.calls, 0);
  const Word result = catching_out_of_memory(runtime, [&] { return (*backend_)->call(runtime, entry, depth); });
  runtime.calls = runtime.stack.used() > 0 ? runtime.calls + outer_calls : 0;
  if (result == 0) std::rethrow_exception(std::exchange(runtime.failure, nullptr));
  return result;
}

Word FunctionCompiler::call(const Function& function, const Word* arguments, const Clause* caller, size_t depth) {
  if (!has_backend()) return 0;
  Known& callee = known(function);
  if (callee.for_the_interpreter == nullptr) {
    const Passing passing = callee.facts.builds ? Passing::Owned : Passing::Borrowed;
    callee.for_the_interpreter = version_for(function, passing_all(function, passing)).entry;
  }
  const size_t count = function.argument_sorts.size();
  std::copy_n(arguments, count, runtime_->operands);
  runtime_->operands[count] = reinterpret_cast<Word>(caller);
  boost::container::small_vector<Term, 8> lent;
  for (size_t index = 0; !callee.facts.builds && index < count; ++index) lent.push_back(Term::adopt(arguments[index]));
  return run(*callee.for_the_interpreter, depth);
}

// The interpreter goes over a step again that needs input, so no condition on the way there may have an effect.
bool FunctionCompiler::can_take_steps() {
  if (!can_take_steps_) {
    Code& code = interpreter_.code();
    const auto acts = [&](const Rewrite& rewrite) {
      return rewrite.condition && code.effects().may_have(*rewrite.condition, Effect::Outside);
    };
    can_take_steps_ = has_backend() && std::ranges::none_of(code.rules().rewrites, acts);
  }
  return *can_take_steps_;
}

const Instruction* FunctionCompiler::take_steps(const Function& rewrites, int worst_priority, Batch& batch) {
  if (!can_take_steps()) return nullptr;
  if (last_steps_ == nullptr || last_steps_->function != &rewrites ||
      last_steps_->convention.worst_priority != worst_priority)
    last_steps_ = &version_for(rewrites, {.worst_priority = worst_priority});
  // Also when a step throws.
  struct Stretch {
    Batch& batch;
    const uint64_t& left;
    uint64_t allowed;
    ~Stretch() { batch.further -= allowed - left; }
  };
  const Stretch stretch{batch, runtime_->further_steps,
                        runtime_->further_steps = std::min(batch.further, kStepsInAStretch)};
  const auto* reached = reinterpret_cast<const Instruction*>(run(*last_steps_->entry, 0));
  return reached->op == Op::Refill ? nullptr : reached;
}

}  // namespace kcore::special
