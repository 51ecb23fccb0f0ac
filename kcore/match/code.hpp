#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <unordered_map>

#include "kcore/match/clause.hpp"
#include "kcore/match/effects.hpp"
#include "kcore/match/expression.hpp"
#include "kcore/match/tables.hpp"

namespace kcore {

// The compiled form of a rule set, which grows as it is run.
class Code {
 public:
  struct Options {
    bool macros = false;  // apply macros wherever their symbols are built, as for a program
    bool profile = false;
  };

  Code(const Definition& definition, const RuleSet& rules, Options options);
  Code(const Code&) = delete;
  Code& operator=(const Code&) = delete;

  const Definition& definition() const { return definition_; }
  const Signature& signature() const { return definition_.signature; }
  const RuleSet& rules() const { return rules_; }
  const Options& options() const { return options_; }

  // The rewrites that can run with `depth` levels in focus. To enumerate, each belongs to one depth only.
  // With `reports`, their clauses also give the values of the variables that their authors named.
  Function& rewrites(unsigned depth, Function::Kind kind, bool reports = false);
  // For a function of some of the rewrites; see add_function. The rewrite must outlive this.
  const Clause* clause_of(const Rewrite& rewrite, size_t number, bool reports = false);
  // Yields the query's variables in the slots from 0 on.
  Function& query(const Query& query);
  Function& expression(const Pattern& pattern, const std::vector<std::string>& parameters);
  // What applying `symbol` takes: a Build, a Call, or an operation with a hook.
  const Instruction& application(SymbolId symbol);
  // The same on the right side of a clause, where a macro that is not recursive leaves out its own rule.
  Instruction application(SymbolId symbol, const Clause& within);
  // Whether an equation of this symbol has a right side of a sort that holds computations.
  bool may_become_computation(SymbolId symbol) const;
  Effects& effects() { return effects_; }
  bool has_anywhere_rules() const { return has_anywhere_rules_; }
  bool is_read_by_functions(SlotId slot) const { return read_by_functions_[index_of(slot)]; }
  // The best priority among the rewrites that cannot run with every level in focus.
  int best_unfocused_priority() const { return best_unfocused_priority_; }

  // The code at a label, which is compiled now if it has not been.
  const Instruction* expand(const Label& label);
  // Likewise, it is added if need be.
  const Label& case_for(SwitchTable& table, SymbolId symbol);
  size_t branches_compiled() const { return branches_compiled_; }
  // No function needs more registers, of those compiled so far.
  uint32_t registers_needed() const { return registers_needed_; }

  // For the compiler.
  using Compile = std::function<std::vector<Instruction>()>;
  Label* add_label(Compile compile);
  SwitchTable* add_table(std::function<Label*(SymbolId)> compile_case);
  const SortMembers& members_of(SortId sort) { return members_.try_emplace(sort, signature(), sort).first->second; }
  Function& add_function(Function function);
  const Clause* keep(Clause clause) { return &clauses_.emplace_back(std::move(clause)); }
  const Pattern* keep(Pattern pattern) { return &patterns_.emplace_back(std::move(pattern)); }
  const Rewrite& keep(Rewrite rewrite) { return own_rewrites_.emplace_back(std::move(rewrite)); }
  Word keep(Term term) { return constants_.emplace_back(std::move(term)).word(); }
  void need_registers(uint32_t count) { registers_needed_ = std::max(registers_needed_, count); }
  Places& places() { return places_; }
  // The function made for an #if, #let or cast, by the variables that it captures.
  Function*& lifted(const Pattern& pattern, std::vector<std::string_view> captured) {
    return lifted_[{&pattern, std::move(captured)}];
  }

 private:
  struct PendingLabel : Label {
    Compile compile;
    Instruction expand;
    std::vector<Instruction> instructions;
  };
  struct PendingTable : SwitchTable {
    std::function<Label*(SymbolId)> compile_case;
  };

  const Clause* clause_of(const Equation& equation, size_t number);
  std::vector<const Clause*> equations_for(SymbolId symbol);
  Instruction choose_application(SymbolId symbol, size_t left_out = Clause::kUnnumbered);

  const Definition& definition_;
  const RuleSet& rules_;
  Options options_;
  Effects::Equations equations_;
  Effects effects_;
  std::vector<bool> read_by_functions_;
  bool has_anywhere_rules_ = false;
  int best_priority_ = INT32_MAX;
  int best_unfocused_priority_ = INT32_MAX;

  std::map<std::tuple<unsigned, Function::Kind, bool>, Function*> rewrites_;
  std::map<const Query*, Function*> queries_;
  std::deque<std::optional<Instruction>> applications_;
  std::map<std::pair<const Pattern*, std::vector<std::string_view>>, Function*> lifted_;

  std::deque<Function> functions_;
  std::deque<Clause> clauses_;
  std::deque<Pattern> patterns_;
  std::deque<Rewrite> own_rewrites_;
  std::deque<PendingLabel> labels_;
  std::deque<PendingTable> tables_;
  std::map<SortId, SortMembers> members_;
  std::vector<Term> constants_;
  Places places_;
  uint32_t registers_needed_ = 0;
  size_t branches_compiled_ = 0;
};

}  // namespace kcore
