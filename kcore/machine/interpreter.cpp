#include "kcore/machine/interpreter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kcore/machine/machine.hpp"
#include "kcore/machine/operations.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/term/transform.hpp"

namespace kcore {
namespace {

// docs/limits.md states these.
constexpr size_t kMaxCallDepth = 4'000'000;
constexpr uint64_t kMaxMacroExpansions = 2'000'000;
constexpr unsigned kMaxEntries = 1000;

[[noreturn]] void refuse(const Clause* clause, const std::string& message) {
  throw Error(clause ? clause->span : Span{}, message, Error::Kind::Limit);
}

bool is_application_of(const Term& term, SymbolId symbol, std::span<const Term> arguments) {
  const auto is_same = [](const Term& left, const Term& right) { return left.word() == right.word(); };
  return term.is(symbol) && std::ranges::equal(term.arguments(), arguments, is_same);
}

}  // namespace

// One stay in the interpreter. A hook may begin another inside it.
class Interpreter::Entry {
 public:
  Entry(Interpreter& interpreter, const Function* function)
      : interpreter_(interpreter), frames_(interpreter.frames_.size()), free_register_(interpreter.free_register_) {
    if (interpreter.entries_ == kMaxEntries) {
      refuse(interpreter.frames_.back().caller, fmt::format("substitutions nest more than {} deep", kMaxEntries));
    }
    interpreter.push_frame(function, nullptr, free_register_);
    if (interpreter.entries_++ == 0) interpreter.calls_ = 0;
  }
  Entry(const Entry&) = delete;
  Entry& operator=(const Entry&) = delete;
  ~Entry() {
    --interpreter_.entries_;
    interpreter_.frames_.resize(frames_);
    interpreter_.free_register_ = free_register_;
  }

 private:
  Interpreter& interpreter_;
  size_t frames_;
  size_t free_register_;
};

void Interpreter::set_subject(const Term& subject) { registers_at(0)[0] = subject.word(); }

const Instruction& Interpreter::run(const Instruction* next, Term* written, int worst_priority, Batch& batch) {
  const Entry entry(*this, nullptr);
  Word unused = 0;
  return execute(next, written, worst_priority, batch, unused);
}

Term Interpreter::call(const Function& function, std::span<Term> arguments) {
  const Entry entry(*this, &function);
  Word* registers = registers_at(free_register_);
  for (size_t index = 0; index < arguments.size(); ++index) registers[index] = arguments[index].detach();
  Word result = is_hot(function) ? call_compiled(function, registers, nullptr, free_register_) : 0;
  Batch none;
  if (result == 0) execute(function.entry->code, nullptr, 0, none, result);
  return Term::adopt(result);
}

Word Interpreter::call_compiled(const Function& function, const Word* arguments, const Clause* caller,
                                size_t free_register) {
  free_register_ = free_register;
  function.calls = cold_calls_;
  const Word result = compiled_->call(function, arguments, caller, frames_.size());
  if (result == 0) cold_calls_ = UINT32_MAX;
  return result;
}

// Specialised code has no checks for undefined calls, so it leaves a step that makes one to the plain machine.
Word Interpreter::perform(const Instruction& instruction, Word* operands) {
  if (undefined_.may_stay() && !is_pure_) return undefined_.operate(instruction, operands, context_);
  return operate(instruction, operands, context_);
}

Term Interpreter::apply(const Instruction& operation, std::span<Term> arguments) {
  if (operation.op == Op::Call) return call(*operation.function, arguments);
  boost::container::small_vector<Word, 8> operands;
  for (Term& argument : arguments) operands.push_back(argument.detach());
  return Term::adopt(run_operation(operation, operands.data()));
}

Term Interpreter::evaluate(const Term& term) {
  return transform(term, [this](const Term& old, std::span<Term> children) {
    const SymbolId symbol = old.symbol();
    if (symbol < SymbolId::FirstDeclared || old.is_token())
      return children.empty() ? old : with_children(old, children);
    const Instruction& operation = code_.application(symbol);
    if (operation.op == Op::Build)
      return is_application_of(old, symbol, children) ? old : Term::apply(symbol, children);
    Term value = apply(operation, children);
    return is_application_of(value, symbol, old.arguments()) ? old : value;
  });
}

// Below its top, a term that a hook has built from values can only have changed for an `anywhere` rule.
Term Interpreter::reevaluate(const Term& term, bool only_top) {
  if (!only_top && code_.has_anywhere_rules()) return evaluate(term);
  if (term.symbol() < SymbolId::FirstDeclared || term.is_token()) return term;
  const Instruction& operation = code_.application(term.symbol());
  if (operation.op == Op::Build) return term;
  std::vector<Term> arguments = children_of(term);
  return apply(operation, arguments);
}

Word Interpreter::run_hook(const Instruction& instruction, Word* operands) {
  const unsigned flags = instruction.hook->flags;
  if (is_pure_ && (flags & Hook::kImpure)) {
    release_all({operands, instruction.count});
    throw Impure();
  }
  impure_calls_ += flags & Hook::kImpure;
  const Word result = perform(instruction, operands);
  return flags & Hook::kReevaluate ? reevaluate(Term::adopt(result), flags & Hook::kOnlyTop).detach() : result;
}

void Interpreter::check_limits(const Clause* caller, size_t depth, uint64_t calls) const {
  if (context_.host.is_interrupted()) throw Interrupted(caller ? caller->span : Span{});
  if (code_.options().macros && calls > kMaxMacroExpansions) {
    refuse(caller, fmt::format("macros were expanded {} times without an end", kMaxMacroExpansions));
  }
  if (calls > max_calls_) {
    refuse(caller, fmt::format("one step has made {} function calls without an end", max_calls_));
  }
  if (depth > kMaxCallDepth) {
    refuse(caller, fmt::format("function calls nest more than {} deep", kMaxCallDepth));
  }
}

void Interpreter::fill_or_refuse(size_t slot, const Clause* caller) const {
  if (is_pure_) throw Impure();
  if (source_ != nullptr) source_->fill(SlotId(slot));
  if (slots_[slot]) return;
  const CellDeclaration& cell = context_.definition.configuration.cells[code_.rules().layout.slots[SlotId(slot)].cell];
  if (caller && caller->span)
    throw Error(caller->span,
                fmt::format("a function that this rule calls reads <{}>, which does not exist here", cell.name));
  throw Error(MessageCode::Configuration, cell.span,
              fmt::format("a function reads <{}> while the first configuration is being built, so the cell does not "
                          "exist yet; call the function from a rule",
                          cell.name));
}

Word Interpreter::take_fresh_value() {
  const size_t counter = index_of(code_.rules().layout.fresh_counter);
  const Word value = read_slot(counter, nullptr);
  slots_[counter] = Term::small(view(value).small_value() + 1);
  return value;
}

Word Interpreter::unmatched_call(const Function& function, const Word* arguments, const Clause* caller) {
  std::vector<Term> copies;
  for (size_t index = 0; index < function.argument_sorts.size(); ++index) copies.push_back(view(arguments[index]));
  UndefinedCall fault;
  fault.call = function.symbol == SymbolId::None ? copies[0] : Term::apply(function.symbol, copies);
  fault.reason = function.failure;
  if (caller) fault.caller = caller->span;
  if (is_pure_) throw UndefinedCall(std::move(fault));
  return undefined_.leave(std::move(fault)).detach();
}

// Building is straight-line code, so what a frame still owns is what the rest of that line would have used up.
void Interpreter::release_live_registers(const Frame& frame, const Instruction* stopped) {
  const Word* registers = registers_.data() + frame.base;
  bool owns_arguments = stopped->op != Op::TailCall;
  if (is_operation(stopped->op)) {
    std::vector<uint32_t> unmade{stopped->to};
    const auto let_go = [&](uint32_t reg) {
      if (std::find(unmade.begin(), unmade.end(), reg) == unmade.end()) release(registers[reg]);
    };
    const Instruction* next = stopped + 1;
    for (; is_operation(next->op) || next->op == Op::SetSlot || next->op == Op::TailCall; ++next) {
      for (uint32_t index = 0; index < (next->op == Op::SetSlot ? 1 : next->count); ++index) let_go(next->from + index);
      if (next->op == Op::TailCall) break;
      if (next->op != Op::SetSlot) unmade.push_back(next->to);
    }
    owns_arguments = next->op != Op::Return && next->op != Op::TailCall;
  }
  if (owns_arguments && frame.function) release_all({registers, frame.function->argument_sorts.size()});
}

void Interpreter::abandon_entry(const Instruction* stopped) {
  size_t frame = frames_.size();
  for (; stopped; stopped = frames_[frame].call) release_live_registers(frames_[--frame], stopped);
  kept_.resize(std::min(kept_.size(), frames_[frame].base));
}

Term& Interpreter::kept_for(uint32_t reg) {
  const size_t index = frames_.back().base + reg;
  if (kept_.size() <= index) kept_.resize(index + index / 2 + 1);
  return kept_[index];
}

const Instruction* Interpreter::find_case(SwitchTable& table, SymbolId symbol) {
  const Instruction* code = code_.expand(code_.case_for(table, symbol));
  table.remember(symbol, code);
  return code;
}

}  // namespace kcore
