#include "kcore/match/expression.hpp"

#include <algorithm>

namespace kcore {

Expression value_at(PlaceId place) {
  return std::make_shared<ExpressionNode>(ExpressionNode{.instruction = {.op = Op::Copy}, .place = place});
}

Expression constant(Term value) {
  return std::make_shared<ExpressionNode>(
      ExpressionNode{.instruction = {.op = Op::Constant}, .constant = std::move(value)});
}

Expression operation(Instruction instruction, std::vector<Expression> operands) {
  return std::make_shared<ExpressionNode>(ExpressionNode{.instruction = instruction, .operands = std::move(operands)});
}

Expression hook_call(const Hook& hook, std::vector<Expression> operands) {
  Instruction instruction{.op = Op::Hook};
  instruction.symbol = SymbolId::None;
  instruction.hook = &hook;
  return operation(instruction, std::move(operands));
}

bool same_expression(const Expression& left, const Expression& right) {
  const Instruction& one = left->instruction;
  const Instruction& other = right->instruction;
  return one.op == other.op && one.index == other.index && one.word == other.word && left->place == right->place &&
         left->constant == right->constant &&
         std::equal(left->operands.begin(), left->operands.end(), right->operands.begin(), right->operands.end(),
                    same_expression);
}

Expression find_binding(const Bindings& bindings, std::string_view name) {
  for (const Binding& binding : bindings) {
    if (binding.name == name) return binding.value;
  }
  return nullptr;
}

}  // namespace kcore
