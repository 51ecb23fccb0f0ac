// The order in which a definition's rules are made and go through the passes.
#include "kcore/lower/lower.hpp"

#include <algorithm>

#include "kcore/lower/aliases.hpp"
#include "kcore/lower/built_in_sorts.hpp"
#include "kcore/lower/cell_shapes.hpp"
#include "kcore/lower/close_cells.hpp"
#include "kcore/lower/collections.hpp"
#include "kcore/lower/extended_sorts.hpp"
#include "kcore/lower/faults.hpp"
#include "kcore/lower/heating.hpp"
#include "kcore/lower/hybrid.hpp"
#include "kcore/lower/layout.hpp"
#include "kcore/lower/macros.hpp"
#include "kcore/lower/passes.hpp"
#include "kcore/lower/projections.hpp"
#include "kcore/lower/read_rule.hpp"
#include "kcore/lower/slots.hpp"

namespace kcore {
namespace {

using Kind = CompletedRule::Kind;

class Lowering {
 public:
  Lowering(Definition& definition, Diagnostics& diagnostics, std::vector<CompletedRule>* completed)
      : vocabulary_(definition), diagnostics_(diagnostics), completed_(completed), last_(vocabulary_, result_) {}

  RuleSet run() {
    result_.layout = lay_out_slots(vocabulary_);
    note_what_runs_need_of_dialect();
    find_fresh_generators();
    declare_result_sorts(vocabulary_);
    std::vector<CompletedRule> rules = read_rules(vocabulary_, diagnostics_);
    add_hybrid_rules(vocabulary_, rules, diagnostics_);
    add_projection_rules(vocabulary_, rules);
    if (vocabulary_.dialect().predicates_extend_sorts) extend_sorts_by_predicates(vocabulary_, rules);
    add_rules_of_predicates(rules);
    const Macros macros(vocabulary_, rules);
    expand_macros(macros, rules);
    collecting_faults(diagnostics_, [&] { add_initial_configuration(macros); });

    for (EvaluationContext& context : contexts_of_strict_productions(vocabulary_, rules, diagnostics_)) {
      collecting_faults(diagnostics_, [&] { add_context(std::move(context)); });
    }
    for (CompletedRule& rule : rules) collecting_faults(diagnostics_, [&] { add_sentence(std::move(rule)); });
    if (vocabulary_.dialect().written_rules_first) put_written_rules_first();
    for (CompletedRule& rule : cooling_) collecting_faults(diagnostics_, [&] { add_rule(std::move(rule)); });
    refuse_foreign_terms_of_built_in_sorts(vocabulary_, result_, diagnostics_);
    return std::move(result_);
  }

 private:
  void note_what_runs_need_of_dialect() {
    const Dialect& dialect = vocabulary_.definition().dialect;
    result_.first_fresh_value = dialect.fresh_from_one ? 1 : 0;
    result_.takes_any_program = dialect.optional_program;
    if (!dialect.undefined_calls_stay) return;
    result_.undefined =
        vocabulary_.signature().add_symbol({.label = "#undefined", .sort = SortId::KItem, .arguments = {SortId::K}});
  }

  // K 3.6 takes a [transition] only when no other rule applies, so such a rule sees its arguments evaluated.
  void put_written_rules_first() {
    std::stable_partition(result_.rewrites.begin(), result_.rewrites.end(), [&](const Rewrite& rule) {
      if (rule.origin.kind != Origin::Kind::Written) return rule.origin.kind != Origin::Kind::Heating;
      return !vocabulary_.definition().rules[rule.origin.rule].attributes.has("transition");
    });
  }

  void find_fresh_generators() {
    for (const Production& production : vocabulary_.definition().productions) {
      if (production.symbol != SymbolId::None && production.attributes.has("freshGenerator")) {
        result_.fresh_generators.emplace(production.sort, production.symbol);
      }
    }
  }

  void add_rules_of_predicates(std::vector<CompletedRule>& rules) {
    for (const CompletedRule& rule : rules) {
      if (rule.kind == Kind::Function) last_.note_rule_of(head_of(rule.body).symbol);
    }
    last_.predicates.add_default_rules(rules);
    if (last_.predicates.has_rules(SortId::KResult))
      result_.result_predicate = vocabulary_.predicate_of(SortId::KResult);
  }

  void expand_macros(const Macros& macros, std::vector<CompletedRule>& rules) {
    std::erase_if(rules, [&](CompletedRule& rule) {
      if (rule.kind == Kind::Macro) return false;
      bool expanded = false;
      collecting_faults(diagnostics_, [&] {
        rule.for_each_part([&](Pattern& part, Side side) { macros.expand(part, side, rule.namer); });
        expanded = true;
      });
      return !expanded;
    });
  }

  void add_initial_configuration(const Macros& macros) {
    PlainRule initial;
    initial.result = declared_cell(vocabulary_, vocabulary_.configuration().top, initial.namer);
    macros.expand(*initial.result, Side::Right, initial.namer);
    last_.run(initial, true);
    result_.initial = std::move(*initial.result);
  }

  void add_sentence(CompletedRule rule) {
    if (rule.kind == Kind::ContextAlias) return;
    if (rule.kind == Kind::Context) {
      const Attributes& attributes = vocabulary_.definition().rules[rule.origin.rule].attributes;
      add_context({.rule = std::move(rule), .result = result_sort(vocabulary_.signature(), attributes)});
      return;
    }
    resolve_written_holes(vocabulary_, result_, rule);
    test_hole_of_written_rule(vocabulary_, last_.predicates, rule);
    add_rule(std::move(rule));
  }

  void add_context(EvaluationContext context) {
    HeatingAndCooling pair = heat_and_cool(vocabulary_, last_.predicates, std::move(context));
    result_.freezers.emplace(pair.symbol, std::move(pair.freezer));
    add_rule(std::move(pair.heating));
    cooling_.push_back(std::move(pair.cooling));
  }

  void add_rule(CompletedRule rule) {
    complete_cells(vocabulary_, rule);
    if (completed_ != nullptr) completed_->push_back(rule);
    if (rule.kind == Kind::Macro) note_alias(rule);
    if (rule.kind == Kind::Macro && abbreviates_pattern(rule)) return;
    close_cells(vocabulary_, rule);
    if (rule.kind == Kind::Rewrite) {
      result_.rewrites.push_back(last_.rewrite_of(std::move(rule)));
    } else {
      add_equation(std::move(rule));
    }
  }

  void note_alias(const CompletedRule& macro) {
    const SymbolId head = head_of(macro.body).symbol;
    if (head == SymbolId::None || macro.condition) return;
    if (!vocabulary_.has_attribute(head, "alias") && !vocabulary_.has_attribute(head, "alias-rec")) return;
    Alias alias{left_side(macro.body), right_side(macro.body)};
    if (is_reversible(vocabulary_.signature(), alias)) result_.aliases.push_back(std::move(alias));
  }

  void add_equation(CompletedRule rule) {
    PlainRule plain{.condition = std::move(rule.condition), .namer = rule.namer};
    plain.namer.name_what_is_kept(rule.body);
    Pattern left = left_side(rule.body);
    if (left.is(PatternKind::Literal)) return;  // a macro for a token abbreviates it only in rules
    if (!left.is(PatternKind::Apply))
      throw Error(left.span, "a macro has replaced the construct that this rule defines");
    plain.arguments = std::move(left.children);
    plain.result = right_side(std::move(rule.body));
    const SortId sort = vocabulary_.signature()[left.symbol].sort;
    if (rule.kind == Kind::Function && is_built_in(sort) && plain.result->sort != sort &&
        vocabulary_.dialect().loose_sorts) {
      plain.result = Pattern::make(PatternKind::Project, sort, patterns(std::move(*plain.result)), rule.origin.span);
    }
    if (rule.reads) {
      plain.slots = spread_over_slots(vocabulary_, result_.layout, std::move(*rule.reads), plain.namer).slots;
    }
    last_.finish(plain);
    result_.equations.push_back(
        {.kind = rule.kind == Kind::Function   ? Equation::Kind::Function
                 : rule.kind == Kind::Anywhere ? Equation::Kind::Anywhere
                                               : Equation::Kind::Macro,
         .symbol = left.symbol,
         .arguments = std::move(plain.arguments),
         .reads = std::move(plain.slots),
         .condition = std::move(plain.condition),
         .right = std::move(*plain.result),
         .priority = rule.priority,
         .is_recursive = rule.kind != Kind::Macro || is_recursive_macro(vocabulary_, left.symbol),
         .origin = std::move(rule.origin)});
  }

  Vocabulary vocabulary_;
  Diagnostics& diagnostics_;
  std::vector<CompletedRule>* completed_;
  RuleSet result_;
  LastPasses last_;
  std::vector<CompletedRule> cooling_;
};

std::vector<Pattern> named_variables(const Pattern& pattern) {
  std::map<std::string, Pattern> by_name;
  for_each_variable(pattern, [&](const Pattern& variable) {
    if (!is_anonymous(variable)) by_name.emplace(variable.name, variable);
  });
  std::vector<Pattern> variables;
  variables.reserve(by_name.size());
  for (auto& entry : by_name) variables.push_back(std::move(entry.second));
  return variables;
}

}  // namespace

RuleSet lower(Definition& definition, Diagnostics& diagnostics, std::vector<CompletedRule>* completed) {
  const size_t known = diagnostics.size();
  RuleSet rules = Lowering(definition, diagnostics, completed).run();
  classify(std::span(diagnostics).subspan(known), MessageCode::RuleShape);
  return rules;
}

Query lower_query(Definition& definition, const RuleSet& rules, const Rule& pattern) {
  Vocabulary vocabulary(definition);
  const LaterLowering later(vocabulary, rules);
  const LastPasses& last = later.last;
  CompletedRule rule{.body = pattern.body, .condition = pattern.condition};
  later.complete(rule);
  if (contains(rule.body, PatternKind::Rewrite)) throw Error(pattern.body.span, "a pattern cannot have a rewrite");
  const std::vector<Pattern> written = named_variables(rule.body);
  const Substitution for_cells = close_cells(vocabulary, rule);

  PlainRule plain{.arguments = {rule.body}, .condition = rule.condition, .namer = rule.namer};
  last.run(plain);
  Query query{.pattern = std::move(plain.arguments[0]),
              .condition = std::move(plain.condition),
              .as_rule = last.rewrite_of(std::move(rule))};
  query.variables = named_variables(query.pattern);
  for (const Pattern& variable : written) {
    if (variable.name.starts_with('_')) continue;
    PlainRule answer{.result = variable};
    substitute(*answer.result, for_cells);
    flatten_collections(vocabulary, answer);
    query.answers.push_back({variable, std::move(*answer.result)});
  }
  return query;
}

}  // namespace kcore
