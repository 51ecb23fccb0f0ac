#include "kcore/special/stepper.hpp"

#include <algorithm>

#include "kcore/machine/operations.hpp"
#include "kcore/special/builtins.hpp"
#include "kcore/special/calls.hpp"
#include "kcore/special/guards.hpp"
#include "kcore/special/maps.hpp"
#include "kcore/special/sequences.hpp"

namespace kcore::special {
namespace {

constexpr unsigned kMaxInlinedCalls = 300;
// How often a function is followed into itself over data that the block knows nothing about.
constexpr ptrdiff_t kMaxBlindRecursion = 3;
constexpr unsigned kMaxKeysTried = 8;

class Stepper {
 public:
  Stepper(Trace& trace, Code& code, int safe_priority)
      : trace_(trace), values_(trace.values), code_(code), safe_priority_(safe_priority) {}

  // The result of a function; no value for a step.
  ValueId run(const Function& function, std::vector<ValueId> r) {
    const Instruction* next = function.entry->code;
    while (true) {
      const Instruction& in = *next++;
      if (r.size() <= in.to) r.resize(in.to + 1);
      const std::span<const ValueId> operands =
          is_operation(in.op) || in.op == Op::TailCall
              ? std::span<const ValueId>(r).subspan(in.count > 0 ? in.from : 0, in.count)
              : std::span<const ValueId>();
      if (in.op == Op::Done && !in.clause->needs_machine) return ValueId::None;
      if (in.op == Op::Return) return r[in.from];
      if (in.op == Op::TailCall) return call(in, operands);
      if (is_operation(in.op)) {
        r[in.to] = operate(in, operands);
      } else if (const Label* label = perform(in, r)) {
        next = label->code;
      }
    }
  }

 private:
  // An instruction that is no operation. Gives the place to go on at, if that is not the next instruction.
  const Label* perform(const Instruction& in, std::vector<ValueId>& r) {
    const auto give_or_fail = [&](ValueId value) -> const Label* {
      if (value == ValueId::None) return in.otherwise;
      r[in.to] = value;
      return nullptr;
    };
    switch (in.op) {
      case Op::LoadSlot:
        if (!values_.example(trace_.slots[in.index])) throw AbortTrace();
        return give_or_fail(trace_.slots[in.index]);
      case Op::Borrow:
      case Op::Constant: return give_or_fail(values_.constant(Term::share(in.word)));
      case Op::Field:
      case Op::CopyField: return give_or_fail(values_.field(r[in.from], in.index));
      case Op::Copy: return give_or_fail(r[in.from]);
      case Op::AsTerm: return give_or_fail(record_from_stack(trace_, r[in.from]));
      case Op::Find:
      case Op::FindOnce: return give_or_fail(record_find(trace_, r[in.from], r[in.index]));
      case Op::Item:
      case Op::LastItem: return give_or_fail(record_item(trace_, r[in.from], in.index, in.op == Op::LastItem));
      case Op::NextKey:
        if (++keys_tried_ > kMaxKeysTried) throw AbortTrace();
        return give_or_fail(record_next_key(trace_, r[in.from], r[in.to]));
      case Op::Fresh: return give_or_fail(fresh());
      case Op::SwitchSymbol: return &code_.case_for(*in.table, guard_symbol(trace_, r[in.from]));
      case Op::RequireSymbol: return guard_symbol(trace_, r[in.from]) == in.symbol ? nullptr : in.otherwise;
      case Op::SwitchWord: return switch_on_word(in, r[in.from]);
      case Op::RequireSort:
        return code_.signature().is_subsort(guard_sort(trace_, r[in.from]), in.members->sort()) ? nullptr
                                                                                                : in.otherwise;
      case Op::Require: return guard_is(trace_, r[in.from], kTrue) ? nullptr : in.otherwise;
      case Op::Consider:
        if (in.clause->priority > safe_priority_) throw AbortTrace();
        return nullptr;
      case Op::Expand: code_.expand(*in.otherwise); return in.otherwise;
      case Op::Jump: return in.otherwise;
      case Op::SetSlot: trace_.slots[in.index] = r[in.from]; return nullptr;
      case Op::Keep:
      case Op::Forget:
      case Op::Release:
      case Op::ReleaseSlot: return nullptr;
      default: throw AbortTrace();
    }
  }

  const Label* switch_on_word(const Instruction& in, ValueId value) {
    if (values_.is_update(value)) guard_symbol(trace_, value);
    const Term& example = values_.example(value);
    if (in.table->find(example.word()) || example.is(SymbolId::Bool)) {
      const Label* label = in.table->find(guard_word(trace_, value));
      return label ? label : in.otherwise;
    }
    for (const Word key : in.table->keys()) guard_is(trace_, value, key);
    return in.otherwise;
  }

  ValueId fresh() {
    static constexpr Instruction kAdd{.op = Op::Add, .count = 2};
    const size_t counter = index_of(code_.rules().layout.fresh_counter);
    const ValueId value = trace_.slots[counter];
    trace_.slots[counter] = record_arithmetic(trace_, kAdd, value, values_.constant(Term::small(1)));
    return value;
  }

  ValueId truth(bool value) { return values_.constant(Term::boolean(value)); }

  ValueId operate(const Instruction& in, std::span<const ValueId> operands) {
    switch (in.op) {
      case Op::Build: return record_node(trace_, in.symbol, in.count, {operands.begin(), operands.end()});
      case Op::Call: return call(in, operands);
      case Op::Hook: return record_builtin(trace_, in, operands);
      case Op::Equal: return truth(guard_equal(trace_, operands[0], operands[1]));
      case Op::Not: return truth(guard_word(trace_, operands[0]) != kTrue);
      case Op::PushAll: return record_push_all(trace_, operands[0], operands[1]);
      case Op::FromStack: return record_from_stack(trace_, operands[0]);
      case Op::Has: return truth(record_find(trace_, operands[1], operands[0]) != ValueId::None);
      case Op::Lookup: {
        const ValueId value = record_find(trace_, operands[0], operands[1]);
        if (value == ValueId::None) throw AbortTrace();
        return value;
      }
      case Op::Insert:
        if (record_find(trace_, operands[0], operands[1]) != ValueId::None) throw AbortTrace();
        [[fallthrough]];
      case Op::Put: return record_update(trace_, operands[0], operands[1], operands[2]);
      case Op::Remove: return record_update(trace_, operands[0], operands[1], ValueId::None);
      case Op::PushFront: return record_node(trace_, SymbolId::ListLink, 0, {operands[0], operands[1]});
      case Op::DropFirst: return record_drop_first(trace_, operands[0]);
      default: return record_arithmetic(trace_, in, operands[0], operands[1]);
    }
  }

  // Recursion over the program, or over what this block has built, ends where it will end next time too.
  ValueId call(const Instruction& in, std::span<const ValueId> operands) {
    const auto is_known = [&](ValueId id) {
      return values_.is_virtual(id) || (values_.is_constant(id) && values_.example(id).is_application());
    };
    const bool is_blind = std::ranges::none_of(operands, is_known);
    if (++inlined_calls_ > kMaxInlinedCalls ||
        (is_blind && std::ranges::count(blind_calls_, in.function) >= kMaxBlindRecursion)) {
      return record_call(trace_, in, operands);
    }
    blind_calls_.push_back(is_blind ? in.function : nullptr);
    const ValueId result = run(*in.function, {operands.begin(), operands.end()});
    blind_calls_.pop_back();
    return result;
  }

  Trace& trace_;
  ValueGraph& values_;
  Code& code_;
  int safe_priority_;
  std::vector<const Function*> blind_calls_;
  unsigned inlined_calls_ = 0;
  unsigned keys_tried_ = 0;
};

}  // namespace

void take_step(Trace& trace, Code& code, const Function& rewrites, int safe_priority) {
  Stepper(trace, code, safe_priority).run(rewrites, {});
  trace.end_step();
}

}  // namespace kcore::special
