#include "kcore/special/block_text.hpp"

#include <fmt/core.h>
#include <unordered_map>

#include "kcore/builtins/hook.hpp"
#include "kcore/special/anchor.hpp"

namespace kcore::special {
namespace {

// "2.5" is the fifth exit of the second block.
std::string exit_name(const Exit& exit) {
  if (exit.kind == Exit::Kind::Lazy) return std::to_string(exit.snapshot);
  size_t index = 0;
  while (&exit.block->exits[index] != &exit) ++index;
  return fmt::format("{}.{}", exit.block->number, index + 1);
}

std::string_view sign_of(Op arithmetic) {
  static constexpr std::string_view kSigns[] = {"+", "-", "*", "/", "%", "div", "mod", "&", "|", "xor", "<<", ">>"};
  return kSigns[static_cast<size_t>(arithmetic) - static_cast<size_t>(Op::Add)];
}

class BlockWriter {
 public:
  BlockWriter(const Code& code, size_t slot_count, const TermText& term_text)
      : code_(code), slot_count_(slot_count), term_text_(term_text) {}

  std::string line(const Operation& operation) {
    if (operation.action == Action::Constant) {
      constants_[operation.to] = operation.is_address ? 0 : operation.constant;
      return "";
    }
    std::string text = operation.to == Register::None ? what(operation) : name(operation.to) + " = " + what(operation);
    if (operation.exit != nullptr && operation.action != Action::Jump && operation.action < Action::Dispatch)
      text += ", or exit " + exit_name(*operation.exit);
    return "  " + text + "\n";
  }

 private:
  std::string what(const Operation& operation) const {
    const std::string a = name(operation.a);
    const std::string b = name(operation.b);
    const auto is = [&](const std::string& what) {
      return fmt::format("guard {} is {}{}", a, operation.is_negated ? "not " : "", what);
    };
    switch (operation.action) {
      case Action::Constant: return "";
      case Action::LoadStored: return "load " + location(operation.location);
      case Action::LoadField: return fmt::format("field {} of {}", operation.position, a);
      case Action::Find: return fmt::format("find {} in {}", b, a);
      case Action::LoadOperand: return fmt::format("operand {}", operation.position);
      case Action::GuardEqual: return fmt::format("guard {} {} {}", a, operation.is_negated ? "!=" : "==", b);
      case Action::GuardLess: return fmt::format("guard {} {} {}", a, operation.is_negated ? ">=" : "<", b);
      case Action::GuardSmall: return is("a small Int");
      case Action::GuardNoNode: return is("an immediate");
      case Action::GuardImmediate:
      case Action::GuardNode: return is("a " + label(operation.symbol));
      case Action::GuardSort: return is("of sort " + code_.signature().name(operation.members->sort()));
      case Action::GuardShape:
        return fmt::format("guard {} has {}the keys{}", a, operation.is_negated ? "not " : "", keys(operation.shape));
      case Action::GuardUnique: return is("unshared");
      case Action::GuardSteps: return fmt::format("guard {} steps are left", operation.steps);
      case Action::Arithmetic: return fmt::format("{} {} {}", a, sign_of(operation.op), b);
      case Action::Run: return "run a routine on" + sources(operation);
      case Action::SetHeader: return fmt::format("{} becomes a {}", a, label(operation.header.symbol));
      case Action::Free: return "free " + a;
      case Action::Overwrite: return fmt::format("put {} |-> {} in {}", b, name(operation.c), a);
      case Action::Invoke: return fmt::format("call entry {} on{}", exit_name(*operation.target), sources(operation));
      case Action::TailInvoke:
        return fmt::format("go to entry {} with{}", exit_name(*operation.target), sources(operation));
      case Action::Return: return "return " + a;
      case Action::Poll: return "count a call";
      case Action::CountStep: return "count a step";
      case Action::HoleIn: return fmt::format("the place of field {} of {}", operation.position, a);
      case Action::Dispatch: return fmt::format("choose by {} at exit {}", a, exit_name(*operation.exit));
      case Action::Loop: return fmt::format("go to exit {} with {}", exit_name(*operation.exit), a);
      case Action::Leave: return "go to exit " + exit_name(*operation.exit);
      case Action::SetOperand: return fmt::format("operand {} = {}", operation.position, a);
      case Action::Call: return "call " + callee(*operation.callee);
      case Action::Allocate: return "new " + label(operation.header.symbol);
      case Action::SetField: return fmt::format("field {} of {} = {}", operation.position, a, b);
      case Action::SetLength: return fmt::format("length of {} = 1 + length of {}", a, b);
      case Action::Retain: return "retain " + a;
      case Action::Release: return "release " + a;
      case Action::Open: return fmt::format("release {}, but keep its fields", a);
      case Action::Own: return fmt::format("{}, or a copy if it is shared", a);
      case Action::Defer: return fmt::format("release {} later", a);
      case Action::ReleaseDeferred: return "release what was put off";
      case Action::Put: return fmt::format("put {} |-> {} in {}", a, b, location(operation.location));
      case Action::Remove: return fmt::format("remove {} from {}", a, location(operation.location));
      case Action::Store: return fmt::format("store {} in {}", a, location(operation.location));
      case Action::Jump: return fmt::format("count {} steps, and go to {}", operation.steps, target(*operation.exit));
    }
    return "";
  }

  std::string name(Register reg) const {
    const auto constant = constants_.find(reg);
    if (constant == constants_.end()) return fmt::format("r{}", index_of(reg));
    const bool is_term = constant->second != 0 && symbol_of(constant->second) != SymbolId::Hole;
    return is_term ? "`" + term_text_(view(constant->second)) + "`" : "nothing";
  }

  std::string sources(const Operation& operation) const {
    std::string text;
    for_each_source(operation, [&](Register reg) { text += " " + name(reg); });
    return text;
  }

  std::string location(Location index) const {
    if (index >= slot_count_) return fmt::format("argument {}", index - slot_count_);
    const Layout& layout = code_.rules().layout;
    const CellId cell = index < layout.slots.size() ? layout.slots[SlotId{index}].cell : CellId::None;
    return cell == CellId::None ? fmt::format("slot {}", index)
                                : "<" + code_.definition().configuration.cells[cell].name + ">";
  }

  std::string label(SymbolId symbol) const {
    if (symbol == SymbolId::Sequence) return "computation";
    if (symbol == SymbolId::ListLink) return "list link";
    if (symbol == SymbolId::MapRecord) return "record";
    if (symbol == SymbolId::MapTable || symbol == SymbolId::SetTable) return "table";
    return code_.signature()[symbol].label;
  }

  std::string keys(Shape shape) const {
    std::string text;
    for (const Word key : shape_keys(shape)) text += " " + term_text_(view(key));
    return text;
  }

  std::string callee(const Instruction& instruction) const {
    const bool is_function = instruction.op == Op::Call || instruction.op == Op::TailCall;
    if (!is_function) return instruction.hook != nullptr ? std::string(instruction.hook->name) : "a built-in operation";
    return instruction.function->symbol == SymbolId::None ? "a part of a rule" : label(instruction.function->symbol);
  }

  static std::string target(const Exit& entry) {
    return entry.kind == Exit::Kind::ToPlainMachine ? "the plain machine"
                                                    : fmt::format("anchor {}", entry.block->anchor->number);
  }

  const Code& code_;
  size_t slot_count_;
  const TermText& term_text_;
  std::unordered_map<Register, Word> constants_;
};

}  // namespace

std::string block_text(const Code& code, size_t slot_count, const TermText& term_text, const Block& block,
                       const Exit& from, const Term& top) {
  const std::string start =
      from.kind == Exit::Kind::Anchor ? fmt::format("anchor {}", block.anchor->number) : "exit " + exit_name(from);
  std::string text =
      fmt::format("block {}, from {}{}\n", block.number, start, top ? ", at `" + term_text(top) + "`" : "");
  BlockWriter writer(code, slot_count, term_text);
  for (const Operation& operation : block.operations) text += writer.line(operation);
  return text;
}

std::string function_block_text(const Code& code, size_t slot_count, const TermText& term_text, const Block& block,
                                const Function& function, const Exit& from) {
  const std::string name = function.kind == Function::Kind::Step ? "the rules"
                           : function.symbol == SymbolId::None   ? "a part of a rule"
                                                                 : code.signature()[function.symbol].label;
  std::string text = fmt::format("in {}, from {}\n", name, exit_name(from));
  BlockWriter writer(code, slot_count, term_text);
  for (const Operation& operation : block.operations) text += writer.line(operation);
  return text;
}

}  // namespace kcore::special
