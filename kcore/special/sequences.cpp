#include "kcore/special/sequences.hpp"

#include "kcore/special/calls.hpp"
#include "kcore/special/guards.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore::special {
namespace {

// A negative index counts from the back.
Term item_if_any(HookContext&, Term* arguments) {
  const auto size = static_cast<int64_t>(list_size(arguments[0]));
  const int64_t index = arguments[1].small_value();
  return index < size && -index <= size ? list_at(arguments[0], index < 0 ? size + index : index)
                                        : Term::adopt(kNoAnswer);
}

// Each item of a constant is worth knowing, so that may be longer.
bool is_short_computation(const Term& computation, bool is_constant) {
  const size_t most = is_constant ? 200 : 8;
  size_t length = 0;
  for (const Term* rest = &computation; rest->is_node() && length <= most; rest = &(*rest)[1]) ++length;
  return length <= most;
}

}  // namespace

ValueId record_push_all(Trace& trace, ValueId computation, ValueId stack) {
  ValueGraph& values = trace.values;
  const SymbolId top = guard_symbol(trace, computation);
  if (top == SymbolId::EmptySequence) return stack;
  if (top != SymbolId::Sequence) return record_node(trace, SymbolId::Sequence, 2, {computation, stack});
  if (values.is_constant(stack) && values.example(stack).word() == kEmptySequence) return computation;
  // What has been built here is short, and is followed item by item; a captured continuation may be any length.
  if (values.is_virtual(computation) ||
      is_short_computation(values.example(computation), values.is_constant(computation))) {
    const ValueId rest = record_push_all(trace, values.field(computation, 1), stack);
    return record_node(trace, SymbolId::Sequence, 2, {values.field(computation, 0), rest});
  }
  static constexpr Instruction kPushAll{.op = Op::PushAll, .count = 2};
  return record_call(trace, kPushAll, std::array{computation, stack});
}

ValueId record_from_stack(Trace& trace, ValueId stack) {
  if (guard_symbol(trace, stack) != SymbolId::Sequence) return stack;
  const bool has_more = guard_symbol(trace, trace.values.field(stack, 1)) == SymbolId::Sequence;
  return has_more ? stack : trace.values.field(stack, 0);
}

ValueId record_item(Trace& trace, ValueId list, uint32_t index, bool from_back) {
  for (; !from_back && guard_symbol(trace, list) == SymbolId::ListLink; list = trace.values.field(list, 1), --index) {
    if (index == 0) return trace.values.field(list, 0);
  }
  if (guard_symbol(trace, list) == SymbolId::EmptyList) return ValueId::None;
  static constexpr Hook kHook{"item", 2, item_if_any};
  static const Instruction kItem = instruction_for(kHook);
  const ValueId position = trace.values.constant(Term::small(from_back ? -1 - int64_t{index} : index));
  return record_partial_call(trace, kItem, std::array{list, position});
}

ValueId record_drop_first(Trace& trace, ValueId list) {
  static constexpr Instruction kDropFirst{.op = Op::DropFirst, .count = 1};
  // A link that knows its tree must hand that on; see list.cpp.
  const bool is_plain_link = guard_symbol(trace, list) == SymbolId::ListLink &&
                             (trace.values.is_virtual(list) || !trace.values.example(list)[2]);
  return is_plain_link ? trace.values.field(list, 1) : record_call(trace, kDropFirst, std::array{list});
}

}  // namespace kcore::special
