#include "kcore/match/code.hpp"

#include <algorithm>

#include "kcore/lower/layout.hpp"
#include "kcore/match/right_side.hpp"
#include "kcore/match/superinstructions.hpp"
#include "kcore/match/tree.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {
namespace {

// The hooks whose common case is an instruction.
Op op_for_hook(std::string_view name) {
  static constexpr std::pair<std::string_view, Op> kInline[] = {
      {"INT.add", Op::Add},        {"INT.sub", Op::Subtract},   {"INT.mul", Op::Multiply},
      {"INT.tdiv", Op::Divide},    {"INT.tmod", Op::Remainder}, {"INT.lt", Op::Less},
      {"INT.le", Op::LessOrEqual}, {"INT.gt", Op::Greater},     {"INT.ge", Op::GreaterOrEqual},
      {"INT.eq", Op::Equal},       {"KEQUAL.eq", Op::Equal},    {"BOOL.eq", Op::Equal},
      {"STRING.eq", Op::Equal},    {"BOOL.not", Op::Not},       {"MAP.lookup", Op::Lookup},
      {"MAP.update", Op::Put},     {"MAP.remove", Op::Remove},  {"MAP.in_keys", Op::Has},
      {"SET.in", Op::Has},         {"INT.ediv", Op::Quotient},  {"INT.emod", Op::Modulo},
      {"INT.and", Op::BitAnd},     {"INT.or", Op::BitOr},       {"INT.xor", Op::BitXor},
      {"INT.shl", Op::ShiftLeft},  {"INT.shr", Op::ShiftRight}};
  for (const auto& [hook, op] : kInline) {
    if (hook == name) return op;
  }
  return Op::Hook;
}

void sort_by_priority(std::vector<const Clause*>& clauses) {
  std::stable_sort(clauses.begin(), clauses.end(),
                   [](const Clause* left, const Clause* right) { return left->priority < right->priority; });
}

std::vector<const Pattern*> named_variables_of(const Rewrite& rewrite) {
  std::vector<const Pattern*> variables;
  for (const SlotRewrite& used : rewrite.slots) {
    collect_variables(used.left, variables);
    if (used.right) collect_variables(*used.right, variables);
  }
  std::erase_if(variables,
                [](const Pattern* variable) { return is_anonymous(*variable) || is_generated_name(variable->name); });
  return variables;
}

}  // namespace

Code::Code(const Definition& definition, const RuleSet& rules, Options options)
    : definition_(definition),
      rules_(rules),
      options_(options),
      effects_(definition.signature, rules, equations_),
      read_by_functions_(rules.layout.slots.size()),
      applications_(definition.signature.symbols().size()) {
  for (size_t number = 0; number < rules.equations.size(); ++number) {
    const Equation& equation = rules.equations[number];
    if (equation.kind == Equation::Kind::Macro && !options.macros) continue;
    has_anywhere_rules_ |= equation.kind != Equation::Kind::Function;
    equations_[equation.symbol].push_back(number);
    // A rule for one overload holds for the lesser ones.
    for (const SymbolId lesser : signature()[equation.symbol].lesser_overloads) equations_[lesser].push_back(number);
    for (const SlotRewrite& read : equation.reads) read_by_functions_[index_of(read.slot)] = true;
  }
  for (const Rewrite& rewrite : rules.rewrites) {
    best_priority_ = std::min(best_priority_, rewrite.priority);
    if (!runs_at(rules.layout, rewrite, rules.layout.levels.size())) {
      best_unfocused_priority_ = std::min(best_unfocused_priority_, rewrite.priority);
    }
  }
}

const Clause* Code::clause_of(const Rewrite& rewrite, size_t number, bool reports) {
  const Layout& layout = rules_.layout;
  Clause clause{.condition = rewrite.condition ? &*rewrite.condition : nullptr,
                .priority = rewrite.priority,
                .number = number,
                .may_be_outranked = !layout.levels.empty() && rewrite.priority > best_priority_,
                .needs_machine = rewrite.removes_focus,
                .span = rewrite.origin.span};
  for (const SlotRewrite& used : rewrite.slots) {
    // <k> comes first, since it tells the most rules apart.
    clause.reads.insert(used.slot == layout.k ? clause.reads.begin() : clause.reads.end(), {used.slot, &used.left});
    if (!used.right) continue;
    clause.writes.insert(used.slot == layout.k ? clause.writes.begin() : clause.writes.end(),
                         {used.slot, &*used.right});
    const Slot& slot = layout.slots[used.slot];
    if (slot.cell == CellId::None) continue;
    const Stream stream = definition_.configuration.cells[slot.cell].stream;
    const bool is_level = std::find(layout.levels.begin(), layout.levels.end(), slot.cell) != layout.levels.end();
    clause.needs_machine |=
        stream == Stream::Output || stream == Stream::ErrorOutput || (is_level && slot.holds_instances);
  }
  if (reports) clause.reported = named_variables_of(rewrite);
  return keep(std::move(clause));
}

const Clause* Code::clause_of(const Equation& equation, size_t number) {
  Clause clause{.condition = equation.condition ? &*equation.condition : nullptr,
                .result = &equation.right,
                .priority = equation.priority,
                .number = number,
                .span = equation.origin.span};
  for (const Pattern& argument : equation.arguments) clause.arguments.push_back(&argument);
  for (const SlotRewrite& read : equation.reads) clause.reads.push_back({read.slot, &read.left});
  return keep(std::move(clause));
}

Function& Code::rewrites(unsigned depth, Function::Kind kind, bool reports) {
  Function*& function = rewrites_[{depth, kind, reports}];
  if (function) return *function;
  std::vector<const Clause*> clauses;
  for (size_t number = 0; number < rules_.rewrites.size(); ++number) {
    const Rewrite& rewrite = rules_.rewrites[number];
    const bool belongs = kind == Function::Kind::Step ? runs_at(rules_.layout, rewrite, depth) : rewrite.level == depth;
    if (belongs) clauses.push_back(clause_of(rewrite, number, reports));
  }
  sort_by_priority(clauses);
  function = &add_function({.kind = kind, .clauses = std::move(clauses)});
  return *function;
}

Function& Code::query(const Query& query) {
  Function*& function = queries_[&query];
  if (function) return *function;
  Clause clause{.arguments = {&query.pattern}, .condition = query.condition ? &*query.condition : nullptr};
  for (const Pattern& variable : query.variables) {
    clause.writes.push_back({static_cast<SlotId>(clause.writes.size()), &variable});
  }
  function = &add_function(
      {.kind = Function::Kind::Enumerate, .argument_sorts = {SortId::K}, .clauses = {keep(std::move(clause))}});
  return *function;
}

Function& Code::expression(const Pattern& pattern, const std::vector<std::string>& parameters) {
  Clause clause{.result = keep(pattern), .span = pattern.span};
  for (const std::string& name : parameters) clause.arguments.push_back(keep(Pattern::variable(name, SortId::K)));
  return add_function(
      {.argument_sorts = std::vector(parameters.size(), SortId::K), .clauses = {keep(std::move(clause))}});
}

std::vector<const Clause*> Code::equations_for(SymbolId symbol) {
  std::vector<size_t> numbers;
  std::vector<SymbolId> family = signature()[symbol].lesser_overloads;
  family.push_back(symbol);
  for (const SymbolId member : family) {
    const auto found = equations_.find(member);
    if (found != equations_.end()) numbers.insert(numbers.end(), found->second.begin(), found->second.end());
  }
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  std::vector<const Clause*> clauses;
  clauses.reserve(numbers.size());
  for (const size_t number : numbers) clauses.push_back(clause_of(rules_.equations[number], number));
  sort_by_priority(clauses);
  return clauses;
}

bool Code::may_become_computation(SymbolId symbol) const {
  const auto found = equations_.find(symbol);
  return found != equations_.end() && std::ranges::any_of(found->second, [this](size_t number) {
           const Pattern& right = rules_.equations[number].right;
           return right.sort == SortId::K || right.sort == SortId::KItem;
         });
}

Instruction Code::choose_application(SymbolId symbol, size_t left_out) {
  const Symbol& declared = signature()[symbol];
  Instruction instruction{.op = Op::Build, .count = static_cast<uint32_t>(declared.arguments.size())};
  instruction.symbol = symbol;
  if (const Hook* hook = hook_of(signature(), rules_, symbol)) {
    instruction.op = op_for_hook(declared.hook);
    instruction.hook = hook;
    return instruction;
  }
  std::vector<const Clause*> clauses = equations_for(symbol);
  std::erase_if(clauses, [&](const Clause* clause) { return clause->number == left_out; });
  // A macro for an Int that no rule expands is no number, so it fails as a function would.
  if (declared.kind != SymbolKind::Function && !is_built_in(declared.sort)) {
    if (clauses.empty() && declared.lesser_overloads.empty()) return instruction;
    for (const SymbolId lesser : declared.lesser_overloads) {
      Clause clause{.builds = lesser};
      for (const SortId sort : signature()[lesser].arguments)
        clause.arguments.push_back(keep(Pattern::variable("_", sort)));
      clauses.push_back(keep(std::move(clause)));
    }
    clauses.push_back(keep(Clause{.builds = symbol}));
  }
  instruction.op = Op::Call;
  instruction.function =
      &add_function({.argument_sorts = declared.arguments, .clauses = std::move(clauses), .symbol = symbol});
  return instruction;
}

const Instruction& Code::application(SymbolId symbol) {
  // Parsing a program or a pattern may have added symbols since this code was made.
  while (applications_.size() <= index_of(symbol)) applications_.emplace_back();
  std::optional<Instruction>& known = applications_[index_of(symbol)];
  if (!known) known = choose_application(symbol);
  return *known;
}

Instruction Code::application(SymbolId symbol, const Clause& within) {
  if (!options_.macros || within.number == Clause::kUnnumbered) return application(symbol);
  const Equation& equation = rules_.equations[within.number];
  return equation.is_recursive || equation.symbol != symbol ? application(symbol)
                                                            : choose_application(symbol, within.number);
}

Function& Code::add_function(Function function) {
  if (function.argument_sorts.size() > kMaxArity) {
    const Span span = function.clauses.empty() ? Span{} : function.clauses[0]->span;
    throw Error(span, "a function has more than " + std::to_string(kMaxArity) + " arguments", Error::Kind::Limit);
  }
  function.number = functions_.size();
  Function& added = functions_.emplace_back(std::move(function));
  need_registers(added.argument_sorts.size());
  added.entry = add_label([this, &added] { return compile_tree(*this, added); });
  return added;
}

Label* Code::add_label(Compile compile) {
  PendingLabel& label = labels_.emplace_back();
  label.compile = std::move(compile);
  label.expand = {.op = Op::Expand, .otherwise = &label};
  choose_handlers({&label.expand, 1});
  label.code = &label.expand;
  return &label;
}

const Instruction* Code::expand(const Label& label) {
  if (label.code->op != Op::Expand) return label.code;
  auto& pending = static_cast<PendingLabel&>(*label.code->otherwise);
  pending.instructions = pending.compile();
  pending.compile = nullptr;
  ++branches_compiled_;
  choose_handlers(pending.instructions);
  return pending.code = pending.instructions.data();
}

SwitchTable* Code::add_table(std::function<Label*(SymbolId)> compile_case) {
  PendingTable& table = tables_.emplace_back();
  table.compile_case = std::move(compile_case);
  return &table;
}

const Label& Code::case_for(SwitchTable& table, SymbolId symbol) {
  if (const Label* known = table.find(index_of(symbol))) return *known;
  Label* label = static_cast<PendingTable&>(table).compile_case(symbol);
  table.add(index_of(symbol), label);
  return *label;
}

}  // namespace kcore
