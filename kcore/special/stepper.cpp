#include "kcore/special/stepper.hpp"

#include <algorithm>

#include "kcore/machine/operations.hpp"

namespace kcore::special {
namespace {

constexpr unsigned kMaxInlinedCalls = 300;
// How often a function is followed into itself over data that the block knows nothing about.
constexpr ptrdiff_t kMaxBlindRecursion = 3;
constexpr unsigned kMaxKeysTried = 8;

class Stepper {
 public:
  Stepper(Trace& trace, Code& code, int safe_priority) : trace_(trace), code_(code), safe_priority_(safe_priority) {}

  // The result of a function; no value for a step.
  ValueId run(const Function& function, std::vector<ValueId> r) {
    const Instruction* next = function.entry->code;
    while (true) {
      const Instruction& in = *next++;
      r.resize(std::max<size_t>(r.size(), code_.registers_needed() + 1));
      const std::span<const ValueId> operands(r.data() + in.from,
                                              is_operation(in.op) || in.op == Op::TailCall ? in.count : 0);
      if (in.op == Op::Done && !in.clause->needs_machine) return ValueId::None;
      if (in.op == Op::Return) return r[in.from];
      if (in.op == Op::TailCall) return call(in, operands);
      if (is_operation(in.op)) {
        r[in.to] = operate(in, operands);
      } else if (const Label* label = in.op <= Op::Fresh ? look(in, r) : act(in, r)) {
        next = label->code;
      }
    }
  }

 private:
  // These two give the place to go on at, if it is not the next instruction.
  const Label* look(const Instruction& in, std::vector<ValueId>& r) {
    ValueId value = ValueId::None;
    switch (in.op) {
      case Op::LoadSlot:
        value = trace_.slots()[in.index];
        if (!trace_.example(value)) throw Opaque();
        break;
      case Op::Borrow: value = trace_.constant(Term::share(in.word)); break;
      case Op::Field: value = trace_.field(r[in.from], in.index); break;
      case Op::AsTerm: value = trace_.from_stack(r[in.from]); break;
      case Op::Find:
      case Op::FindOnce: value = trace_.find(r[in.from], r[in.index]); break;
      case Op::NextKey:
        if (++keys_tried_ > kMaxKeysTried) throw Opaque();
        value = trace_.next_key(r[in.from], r[in.to]);
        break;
      case Op::Fresh: value = fresh(); break;
      default: value = trace_.item(r[in.from], in.index, in.op == Op::LastItem);
    }
    if (value == ValueId::None) return in.otherwise;
    r[in.to] = value;
    return nullptr;
  }

  const Label* act(const Instruction& in, std::vector<ValueId>& r) {
    switch (in.op) {
      case Op::SwitchSymbol: {
        const SymbolId symbol = trace_.symbol(r[in.from]);
        const Label* label = in.table->find(index_of(symbol));
        return label ? label : code_.add_case(*in.table, symbol);
      }
      case Op::SwitchWord: return switch_on_word(in, r[in.from]);
      case Op::RequireSort:
        return code_.signature().is_subsort(trace_.sort(r[in.from]), SortId{in.index}) ? nullptr : in.otherwise;
      case Op::Require: return trace_.is(r[in.from], kTrue) ? nullptr : in.otherwise;
      case Op::Consider:
        if (in.clause->priority > safe_priority_) throw Opaque();
        return nullptr;
      case Op::Expand: code_.expand(*in.otherwise); return in.otherwise;
      case Op::Jump: return in.otherwise;
      case Op::Constant: r[in.to] = trace_.constant(Term::share(in.word)); return nullptr;
      case Op::Copy: r[in.to] = r[in.from]; return nullptr;
      case Op::CopyField: r[in.to] = trace_.field(r[in.from], in.index); return nullptr;
      case Op::SetSlot: trace_.slots()[in.index] = r[in.from]; return nullptr;
      case Op::Release:
      case Op::ReleaseSlot: return nullptr;
      default: throw Opaque();
    }
  }

  const Label* switch_on_word(const Instruction& in, ValueId value) {
    if (trace_[value].kind == Value::Kind::Update) trace_.symbol(value);
    const Term& example = trace_.example(value);
    if (in.table->find(example.word()) || example.is(SymbolId::Bool)) {
      const Label* label = in.table->find(trace_.word(value));
      return label ? label : in.otherwise;
    }
    for (const Word key : in.table->keys()) trace_.is(value, key);
    return in.otherwise;
  }

  ValueId fresh() {
    static constexpr Instruction kAdd{.op = Op::Add, .count = 2};
    const size_t counter = index_of(code_.rules().layout.fresh_counter);
    const ValueId value = trace_.slots()[counter];
    trace_.slots()[counter] = trace_.arithmetic(kAdd, value, trace_.constant(Term::small(1)));
    return value;
  }

  ValueId truth(bool value) { return trace_.constant(Term::boolean(value)); }

  ValueId operate(const Instruction& in, std::span<const ValueId> operands) {
    switch (in.op) {
      case Op::Build: return trace_.node(in.symbol, in.count, {operands.begin(), operands.end()});
      case Op::Call: return call(in, operands);
      case Op::Hook: return trace_.builtin(in, operands);
      case Op::Equal: return truth(trace_.equal(operands[0], operands[1]));
      case Op::Not: return truth(trace_.word(operands[0]) != kTrue);
      case Op::PushAll: return trace_.push_all(operands[0], operands[1]);
      case Op::FromStack: return trace_.from_stack(operands[0]);
      case Op::Has: return truth(trace_.find(operands[1], operands[0]) != ValueId::None);
      case Op::Lookup: {
        const ValueId value = trace_.find(operands[0], operands[1]);
        if (value == ValueId::None) throw Opaque();
        return value;
      }
      case Op::Insert:
        if (trace_.find(operands[0], operands[1]) != ValueId::None) throw Opaque();
        [[fallthrough]];
      case Op::Put: return trace_.update(operands[0], operands[1], operands[2]);
      case Op::Remove: return trace_.update(operands[0], operands[1], ValueId::None);
      case Op::PushFront: return trace_.node(SymbolId::ListLink, 0, {operands[0], operands[1]});
      case Op::DropFirst: return trace_.drop_first(operands[0]);
      default: return trace_.arithmetic(in, operands[0], operands[1]);
    }
  }

  // Recursion over the program, or over what this block has built, ends where it will end next time too.
  ValueId call(const Instruction& in, std::span<const ValueId> operands) {
    const auto is_known = [&](ValueId id) {
      return trace_[id].kind == Value::Kind::Node || (trace_.is_constant(id) && trace_.example(id).is_application());
    };
    const bool is_blind = std::ranges::none_of(operands, is_known);
    if (++inlined_calls_ > kMaxInlinedCalls ||
        (is_blind && std::ranges::count(blind_calls_, in.function) >= kMaxBlindRecursion)) {
      return trace_.call(in, operands);
    }
    blind_calls_.push_back(is_blind ? in.function : nullptr);
    const ValueId result = run(*in.function, {operands.begin(), operands.end()});
    blind_calls_.pop_back();
    return result;
  }

  Trace& trace_;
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
