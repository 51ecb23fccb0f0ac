#include "kcore/machine/interpreter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kcore/machine/machine.hpp"
#include "kcore/machine/operations.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/term/heap.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"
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

Word build(SymbolId symbol, const Word* operands, uint32_t count) {
  if (count == 0) return immediate(symbol);
  Node* node = allocate_node(symbol, count, count);
  for (uint32_t index = 0; index < count; ++index) words_of(node)[index] = operands[index];
  return reinterpret_cast<Word>(node);
}

bool is_application_of(const Term& term, SymbolId symbol, std::span<const Term> arguments) {
  const auto is_same = [](const Term& left, const Term& right) { return left.word() == right.word(); };
  return term.is(symbol) && std::ranges::equal(term.arguments(), arguments, is_same);
}

}  // namespace

// Filled in place: a copy from the stack stalls on the stores that have just made it.
[[gnu::flatten]] inline void Interpreter::push_frame(const Function* function, const Instruction* call, size_t base) {
  frames_.emplace_back() = {function, call, call ? call->clause : nullptr, base};
}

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

Word* Interpreter::registers_at(size_t base) {
  const size_t needed = base + code_.registers_needed() + 1;
  if (registers_.size() < needed) registers_.resize(needed + needed / 2);
  return registers_.data() + base;
}

void Interpreter::set_subject(const Term& subject) { registers_at(0)[0] = subject.word(); }

const Instruction& Interpreter::run(const Instruction* next, Term* written, int worst_priority) {
  const Entry entry(*this, nullptr);
  Word unused = 0;
  return execute(next, written, worst_priority, unused);
}

Term Interpreter::call(const Function& function, std::span<Term> arguments) {
  const Entry entry(*this, &function);
  Word* registers = registers_at(free_register_);
  for (Term& argument : arguments) *registers++ = argument.detach();
  Word result = 0;
  execute(function.entry->code, nullptr, 0, result);
  return Term::adopt(result);
}

// Specialised code has no checks for undefined calls, so it leaves a step that makes one to the plain machine.
inline Word Interpreter::perform(const Instruction& instruction, Word* operands) {
  if (undefined_.may_stay() && !is_pure_) return undefined_.operate(instruction, operands, context_);
  return operate(instruction, operands, context_);
}

Term Interpreter::apply(const Instruction& operation, std::span<Term> arguments) {
  if (operation.op == Op::Call) return call(*operation.function, arguments);
  boost::container::small_vector<Word, 8> operands;
  for (Term& argument : arguments) operands.push_back(argument.detach());
  if (operation.op == Op::Hook) return Term::adopt(run_hook(operation, operands.data()));
  return Term::adopt(perform(operation, operands.data()));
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
    std::for_each_n(operands, instruction.count, release);
    throw Impure();
  }
  const Word result = perform(instruction, operands);
  return flags & Hook::kReevaluate ? reevaluate(Term::adopt(result), flags & Hook::kOnlyTop).detach() : result;
}

void Interpreter::count_call(const Instruction& call) {
  if (context_.host.is_interrupted()) throw Interrupted();
  if (code_.options().macros && calls_ > kMaxMacroExpansions) {
    refuse(call.clause, fmt::format("macros were expanded {} times without an end", kMaxMacroExpansions));
  }
  if (calls_ > max_calls_) {
    refuse(call.clause, fmt::format("one step has made {} function calls without an end", max_calls_));
  }
  if (frames_.size() > kMaxCallDepth) {
    refuse(call.clause, fmt::format("function calls nest more than {} deep", kMaxCallDepth));
  }
}

// Throws UndefinedCall, unless the call may stay in the term.
Word Interpreter::unmatched_call() {
  const Frame& frame = frames_.back();
  const Function& function = *frame.function;
  std::vector<Term> arguments;
  for (size_t index = 0; index < function.argument_sorts.size(); ++index) {
    arguments.push_back(Term::share(registers_[frame.base + index]));
  }
  UndefinedCall fault;
  fault.call = function.symbol == SymbolId::None ? arguments[0] : Term::apply(function.symbol, arguments);
  fault.reason = function.failure;
  if (frame.caller) fault.caller = frame.caller->span;
  if (is_pure_) throw UndefinedCall(std::move(fault));
  Term call = undefined_.leave(std::move(fault));
  std::for_each_n(registers_.data() + frame.base, function.argument_sorts.size(), release);
  return call.detach();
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
  if (owns_arguments && frame.function) std::for_each_n(registers, frame.function->argument_sorts.size(), release);
}

const Instruction& Interpreter::execute(const Instruction* next, Term* written, int worst_priority, Word& result) {
  constexpr uint64_t kCallsBetweenChecks = 1024;
  const Signature& signature = code_.signature();
  Word* r = registers_at(frames_.back().base);
  const Instruction* now = next;
  const auto borrow = [&](const Term* found) {
    if (found) {
      r[now->to] = found->word();
    } else {
      next = now->otherwise->code;
    }
  };
  try {
    while (true) {
      now = next++;
      const Instruction& in = *now;
      switch (in.op) {
        case Op::LoadSlot:
          if (is_pure_) throw Impure();
          r[in.to] = slots_[in.index].word();
          if (r[in.to] == 0)
            throw Error(frames_.back().caller ? frames_.back().caller->span : Span{},
                        "a function that this rule calls reads a cell that does not exist here");
          break;
        case Op::Borrow: r[in.to] = in.word; break;
        case Op::Field: r[in.to] = view(r[in.from])[in.index].word(); break;
        case Op::AsTerm: r[in.to] = from_stack(view(r[in.from])).word(); break;
        case Op::Find: borrow(map_find(view(r[in.from]), view(r[in.index]))); break;
        case Op::FindOnce: borrow(map_find(view(r[in.from]), Term::adopt(r[in.index]))); break;
        case Op::Item:
        case Op::LastItem: {
          const Term& list = view(r[in.from]);
          const size_t size = list_size(list);
          borrow(in.index < size ? &list_at(list, in.op == Op::Item ? in.index : size - 1 - in.index) : nullptr);
          break;
        }
        case Op::NextKey: {
          const Term key = map_next_key(view(r[in.from]), view(r[in.to]));
          borrow(key ? &key : nullptr);
          break;
        }
        case Op::Fresh: {
          if (is_pure_) throw Impure();
          Term& counter = slots_[index_of(code_.rules().layout.fresh_counter)];
          r[in.to] = counter.word();
          counter = Term::small(counter.small_value() + 1);
          break;
        }

        case Op::SwitchSymbol: {
          const SymbolId symbol = symbol_of(r[in.from]);
          const Label* label = in.table->find(index_of(symbol));
          next = (label ? label : code_.add_case(*in.table, symbol))->code;
          break;
        }
        case Op::SwitchWord: {
          const Label* label = in.table->find(r[in.from]);
          next = (label ? label : in.otherwise)->code;
          break;
        }
        case Op::RequireSort:
          if (!signature.has_sort(view(r[in.from]), SortId{in.index})) next = in.otherwise->code;
          break;
        case Op::Require:
          if (r[in.from] == kTrue) break;
          release(r[in.from]);
          next = in.otherwise->code;
          break;
        case Op::Consider:
          if (in.clause->priority <= worst_priority) break;
          if (!in.otherwise) return in;
          next = in.otherwise->code;
          break;
        case Op::Jump: next = in.otherwise->code; break;
        case Op::Expand:
          next = code_.expand(*in.otherwise);
          r = registers_at(frames_.back().base);
          break;
        case Op::Count: ++equation_counts_[in.clause->number]; break;

        case Op::Constant: retain(r[in.to] = in.word); break;
        case Op::Copy: retain(r[in.to] = r[in.from]); break;
        case Op::CopyField: retain(r[in.to] = view(r[in.from])[in.index].word()); break;
        case Op::Release: std::for_each_n(r, in.count, release); break;
        case Op::ReleaseSlot: release(slots_[in.index].detach()); break;

        case Op::Build: r[in.to] = build(in.symbol, r + in.from, in.count); break;
        case Op::Hook: {
          free_register_ = frames_.back().base + in.frame;
          const Word value = run_hook(in, r + in.from);
          r = registers_at(frames_.back().base);
          r[in.to] = value;
          break;
        }
        case Op::Call:
        case Op::TailCall: {
          const size_t base = frames_.back().base;
          if (in.op == Op::Call) {
            push_frame(in.function, &in, base + in.frame);
          } else {
            frames_.back().function = in.function;
            frames_.back().caller = in.clause;
          }
          r = registers_at(frames_.back().base);
          const Word* arguments = registers_.data() + base + in.from;
          for (uint32_t index = 0; index < in.count; ++index) r[index] = arguments[index];
          next = in.function->entry->code;
          if (++calls_ % kCallsBetweenChecks == 0) {
            static constexpr Instruction kEntered{};
            now = &kEntered;
            count_call(in);
          }
          break;
        }
        case Op::NoMatch:
          if (!frames_.back().function) return in;
          [[fallthrough]];
        case Op::Return: {
          const Instruction* call = frames_.back().call;
          result = in.op == Op::Return ? r[in.from] : unmatched_call();
          if (!call) return in;
          frames_.pop_back();
          r = registers_.data() + frames_.back().base;
          r[call->to] = result;
          next = call + 1;
          break;
        }

        case Op::SetSlot: written[in.index] = Term::adopt(r[in.from]); break;
        case Op::Refill:
        case Op::Done:
        case Op::Yield: return in;
        default: {
          Word* operands = r + in.from;
          const Word small = is_arithmetic(in.op) && (operands[0] & operands[1] & 1)
                                 ? small_arithmetic(in.op, operands[0], operands[1])
                                 : 0;
          r[in.to] = small ? small : perform(in, operands);
        }
      }
    }
  } catch (const std::bad_alloc&) {
    throw;  // it can come between any two words, so nothing is known about the registers
  } catch (...) {
    for (size_t frame = frames_.size() - 1; now; now = frames_[frame--].call)
      release_live_registers(frames_[frame], now);
    throw;
  }
}

}  // namespace kcore
