#include "kcore/lower/theory.hpp"

#include <algorithm>
#include <charconv>
#include <set>

#include "kcore/builtins/hook.hpp"
#include "kcore/lower/cell_shapes.hpp"
#include "kcore/lower/close_cells.hpp"
#include "kcore/lower/faults.hpp"
#include "kcore/lower/passes.hpp"
#include "kcore/lower/read_rule.hpp"

namespace kcore {
namespace {

constexpr size_t kMostOutcomes = 256;

using Names = std::vector<std::string>;

void visit_free_variables(const Signature& signature, const Pattern& pattern, Names hidden,
                          const std::function<void(const Pattern&)>& visit) {
  if (pattern.is(PatternKind::Variable) && std::ranges::count(hidden, pattern.name) == 0) visit(pattern);
  const std::string_view hook = hook_of(signature, pattern);
  const bool has_value = pattern.is(PatternKind::Let) || pattern.is(PatternKind::Matches);
  if (has_value) visit_free_variables(signature, pattern.children[1], hidden, visit);
  if (has_value || hook == "ML.forall" || hook == "ML.exists")
    for_each_variable(pattern.children[0], [&](const Pattern& own) { hidden.push_back(own.name); });
  for (size_t index = has_value ? 2 : 0; index < pattern.children.size(); ++index)
    visit_free_variables(signature, pattern.children[index], hidden, visit);
}

// An #Or among the arguments of a call is left there, as a condition.
std::vector<Pattern> choices_of(const Signature& signature, const Pattern& pattern) {
  const bool is_call = pattern.is(PatternKind::Apply) && signature[pattern.symbol].kind == SymbolKind::Function;
  const bool is_computed =
      is_call || pattern.is(PatternKind::If) || pattern.is(PatternKind::Let) || pattern.is(PatternKind::Matches);
  if (is_computed || !contains(pattern, PatternKind::Or)) return {pattern};
  std::vector<Pattern> choices;
  if (pattern.is(PatternKind::Or)) {
    for (const Pattern& child : pattern.children)
      std::ranges::move(choices_of(signature, child), std::back_inserter(choices));
    return choices;
  }
  choices.emplace_back(pattern).children.clear();
  for (const Pattern& child : pattern.children) {
    std::vector<Pattern> longer;
    for (const Pattern& choice : choices_of(signature, child)) {
      const bool is_spliced =
          choice.kind == pattern.kind && (choice.is(PatternKind::Sequence) || is_collection(choice));
      for (const Pattern& start : choices) {
        std::vector<Pattern>& children = longer.emplace_back(start).children;
        std::ranges::copy(is_spliced ? std::span(choice.children) : std::span(&choice, 1),
                          std::back_inserter(children));
      }
    }
    if (longer.size() > kMostOutcomes) throw Error(pattern.span, "the #Or of this right side give too many choices");
    choices = std::move(longer);
  }
  return choices;
}

class TheoryLowering {
 public:
  TheoryLowering(Definition& definition, const RuleSet& rules)
      : definition_(definition),
        vocabulary_(definition),
        later_(vocabulary_, rules),
        theory_{.fresh_generators = rules.fresh_generators} {}

  void add_completed(CompletedRule rule) {
    if (rule.kind == CompletedRule::Kind::Macro) return;
    const bool is_written = rule.origin.kind == Origin::Kind::Written && rule.origin.rule != RuleId::None;
    static const Rule kGenerated;
    const Rule& written = is_written ? definition_.rules[rule.origin.rule] : kGenerated;
    add(std::move(rule), written);
  }

  void add_proof_rule(const Rule& written) {
    CompletedRule rule = read_rule(vocabulary_, written);
    if (written.kind == Rule::Kind::Claim) return add_claim(std::move(rule), written);
    // A lemma about a constructor, a collection or cells is sound to leave out.
    if (rule.kind == CompletedRule::Kind::Rewrite || rule.reads) return;
    later_.complete(rule);
    add_lemma(whole_rule(std::move(rule), written, true));
  }

  void add_start() {
    CompletedRule rule{.kind = CompletedRule::Kind::Function};
    rule.body = rewrite(empty_computation(), declared_cell(vocabulary_, definition_.configuration.top, rule.namer));
    for (const Pattern& condition : definition_.configuration.ensured) vocabulary_.conjoin(rule.condition, condition);
    later_.complete(rule);
    theory_.start = whole_rule(std::move(rule), {.ensures = Rule::Ensures::All}, true);
  }

  Theory finish() {
    theory_.commits_to_unifiers = definition_.dialect.old_notation;
    const auto by_priority = [](const WholeRule& one, const WholeRule& other) { return one.priority < other.priority; };
    std::stable_sort(theory_.rewrites.begin(), theory_.rewrites.end(), by_priority);
    std::stable_sort(theory_.lemmas.begin(), theory_.lemmas.end(), by_priority);
    for (auto& [symbol, rules] : theory_.equations) std::stable_sort(rules.begin(), rules.end(), by_priority);
    return std::move(theory_);
  }

 private:
  void add(CompletedRule rule, const Rule& written) {
    const bool is_rewrite = rule.kind == CompletedRule::Kind::Rewrite;
    const SymbolId head = head_of(rule.body).symbol;
    const bool is_built_in =
        !is_rewrite && head != SymbolId::None && find_hook(definition_.signature[head].hook) != nullptr;
    WholeRule whole = whole_rule(std::move(rule), written, is_built_in);
    if (is_rewrite) {
      divide_outcomes(whole);
      return theory_.rewrites.push_back(std::move(whole));
    }
    if (is_built_in) return add_lemma(std::move(whole));
    if (!whole.left.is(PatternKind::Apply)) return;
    for (const SymbolId lesser : definition_.signature[whole.left.symbol].lesser_overloads)
      theory_.equations[lesser].push_back(whole);
    theory_.equations[whole.left.symbol].push_back(std::move(whole));
  }

  void add_lemma(WholeRule lemma) {
    const std::string_view priority = lemma.attributes.value("simplification");
    std::from_chars(priority.data(), priority.data() + priority.size(), lemma.priority);
    const bool is_call =
        lemma.left.is(PatternKind::Apply) && definition_.signature[lemma.left.symbol].kind == SymbolKind::Function;
    if (is_call) theory_.lemmas.push_back(std::move(lemma));
  }

  void add_claim(CompletedRule rule, const Rule& written) {
    Claim claim;
    const Pattern& head = head_of(rule.body);
    claim.is_about_function = rule.kind == CompletedRule::Kind::Function || head.is(PatternKind::If);
    rule.kind = claim.is_about_function ? CompletedRule::Kind::Function : CompletedRule::Kind::Rewrite;
    bool names_counter = false;
    for_each_node(rule.body, [&](const Pattern& node) { names_counter |= is_counter(node.cell); });
    later_.complete(rule);
    static_cast<WholeRule&>(claim) = whole_rule(std::move(rule), written, true);
    claim.module = written.module;
    check_variables(claim);
    divide_outcomes(claim);
    for (Outcome& outcome : claim.outcomes) {
      if (!names_counter && !claim.is_about_function) let_counter_change(outcome.right);
    }
    theory_.claims.push_back(std::move(claim));
  }

  bool is_counter(CellId cell) const {
    return cell != CellId::None && definition_.configuration.cells[cell].name == kCounterCell;
  }

  void let_counter_change(Pattern& top) const {
    const std::vector<CellId>& cells = definition_.configuration.cells[definition_.configuration.top].children;
    if (!top.is(PatternKind::Apply) || top.children.size() != cells.size() || !is_counter(cells.back())) return;
    const CellDeclaration& cell = definition_.configuration.cells[cells.back()];
    top.children.back() = Pattern::apply(cell.symbol, cell.sort, patterns(Pattern::variable("?_counter", SortId::Int)));
  }

  void check_variables(const Claim& claim) const {
    std::set<std::string> bound;
    const auto bind = [&](const Pattern& variable) {
      if (is_unknown(variable) || is_fresh(variable))
        throw Error(variable.span,
                    "the variable " + variable.name + " can stand only on the right of `=>`, or after `ensures`");
      if (!is_anonymous(variable)) bound.insert(variable.name);
    };
    const auto check = [&](const Pattern& variable) {
      if (is_unknown(variable) || bound.contains(variable.name)) return;
      const std::string name =
          is_generated_name(variable.name) ? "_" : variable.name.substr(is_fresh(variable) ? 1 : 0);
      throw Error(MessageCode::UnboundVariable, variable.span,
                  "nothing on the left side gives " + name + " a value; for \"some value\", write ?" + name);
    };
    for_each_free_variable(definition_.signature, claim.left, bind);
    if (claim.required) for_each_free_variable(definition_.signature, *claim.required, bind);
    const Outcome& outcome = claim.outcomes[0];
    for_each_free_variable(definition_.signature, outcome.right, check);
    if (outcome.ensured) for_each_free_variable(definition_.signature, *outcome.ensured, check);
  }

  void divide_outcomes(WholeRule& rule) const {
    const Outcome whole = std::move(rule.outcomes[0]);
    rule.outcomes.clear();
    for (Pattern& right : choices_of(definition_.signature, whole.right))
      rule.outcomes.push_back({std::move(right), whole.ensured});
  }

  // A left side that `is_built` is flattened as a right side is, which lets it have calls and several rests.
  WholeRule whole_rule(CompletedRule rule, const Rule& written, bool is_built) {
    close_cells(vocabulary_, rule);
    name_nameless_parts(rule, is_built);
    WholeRule whole{.left = left_side(rule.body),
                    .outcomes = {{right_side(rule.body), take_ensured(rule.condition, written.ensures)}},
                    .reads = std::move(rule.reads),
                    .priority = rule.priority,
                    .origin = std::move(rule.origin),
                    .attributes = written.attributes};
    whole.required = std::move(rule.condition);
    std::vector<Pattern*> matched;
    std::vector<Pattern*> built{&whole.outcomes[0].right};
    if (std::optional<Pattern>& ensured = whole.outcomes[0].ensured) built.push_back(&*ensured);
    for (const Pattern* part : built) add_fresh_variables(*part, whole.fresh);
    if (whole.reads) matched.push_back(&*whole.reads);
    if (is_built || rule.kind == CompletedRule::Kind::Rewrite) {
      (is_built ? built : matched).push_back(&whole.left);
    } else {
      for (Pattern& argument : whole.left.children) matched.push_back(&argument);
    }
    simplify_forms(matched, built, whole.required, rule.namer);
    return whole;
  }

  // A PlainRule has room for several built parts only in its slots.
  void simplify_forms(const std::vector<Pattern*>& matched, const std::vector<Pattern*>& built,
                      std::optional<Pattern>& condition, const Namer& namer) const {
    PlainRule plain{.condition = std::move(condition), .namer = namer};
    for (Pattern* part : matched) plain.arguments.push_back(std::move(*part));
    for (Pattern* part : built) plain.slots.push_back({.right = std::move(*part)});
    later_.last.simplify_forms(plain);
    for (size_t index = 0; index < matched.size(); ++index) *matched[index] = std::move(plain.arguments[index]);
    for (size_t index = 0; index < built.size(); ++index)
      *built[index] = std::move(plain.slots[index].right).value_or(Pattern());
    condition = std::move(plain.condition);
  }

  static void name_nameless_parts(CompletedRule& rule, bool is_built) {
    rule.for_each_part([&](Pattern& part, Side) {
      for_each_variable(part, [&](Pattern& variable) {
        if (variable.name == "?_") variable.name += rule.namer.next();
      });
    });
    if (is_built) name_anonymous_variables_on_left(rule.body, rule.namer);
    rule.namer.name_what_is_kept(rule.body);
  }

  static void add_fresh_variables(const Pattern& part, std::vector<Pattern>& fresh) {
    for_each_variable(part, [&](const Pattern& variable) {
      if (is_fresh(variable) && std::ranges::count(fresh, variable.name, &Pattern::name) == 0)
        fresh.push_back(variable);
    });
  }

  static void name_anonymous_variables_on_left(Pattern& body, Namer& namer) {
    if (!body.is(PatternKind::Rewrite)) {
      for (Pattern& child : body.children) name_anonymous_variables_on_left(child, namer);
    } else {
      namer.name_anonymous_variables(body.children[0]);
    }
  }

  static std::optional<Pattern> take_ensured(std::optional<Pattern>& condition, Rule::Ensures ensures) {
    if (!condition || ensures == Rule::Ensures::Nothing) return std::nullopt;
    if (ensures == Rule::Ensures::All || !condition->is(PatternKind::If)) return std::exchange(condition, std::nullopt);
    Pattern ensured = std::move(condition->children[1]);
    replace_by_child(*condition, 0);
    return ensured;
  }

  Definition& definition_;
  Vocabulary vocabulary_;
  LaterLowering later_;
  Theory theory_;
};

}  // namespace

void for_each_free_variable(const Signature& signature, const Pattern& pattern,
                            const std::function<void(const Pattern&)>& visit) {
  visit_free_variables(signature, pattern, {}, visit);
}

bool may_need_symbolic_run(const Definition& definition) {
  bool is_found = false;
  const auto look_at = [&](const Pattern& node) {
    const std::string_view hook = hook_of(definition.signature, node);
    is_found |= is_unknown(node) || node.is(PatternKind::Or) || is_logic_hook(hook) || hook.starts_with("UNIFICATION.");
  };
  for (const Rule& rule : definition.rules) {
    for_each_node(rule.body, look_at);
    if (rule.condition) for_each_node(*rule.condition, look_at);
  }
  for (const CellDeclaration& cell : definition.configuration.cells) {
    if (cell.initial) for_each_node(*cell.initial, look_at);
  }
  return is_found;
}

Theory lower_theory(Definition& definition, const RuleSet& rules, std::vector<CompletedRule> completed,
                    Diagnostics& diagnostics) {
  const size_t known = diagnostics.size();
  TheoryLowering lowering(definition, rules);
  for (CompletedRule& rule : completed)
    collecting_faults(diagnostics, [&] { lowering.add_completed(std::move(rule)); });
  for (const Rule& rule : definition.proof_rules)
    collecting_faults(diagnostics, [&] { lowering.add_proof_rule(rule); });
  collecting_faults(diagnostics, [&] { lowering.add_start(); });
  classify(std::span(diagnostics).subspan(known), MessageCode::RuleShape);
  return lowering.finish();
}

}  // namespace kcore
