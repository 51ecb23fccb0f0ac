#include "krun/explain/causes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/patterns.hpp"
#include "kcore/lower/vocabulary.hpp"
#include "kcore/term/map.hpp"
#include "kparse/outer/spelling.hpp"

namespace krun {
namespace {

using kcore::Pattern;
using kcore::PatternKind;
using kcore::Production;
using kcore::SlotId;
using kcore::SortId;
using kcore::Span;
using kcore::Term;
using Kind = Miss::Kind;
using Note = Causes::Note;

constexpr size_t kNamesCompared = 2000;

template <class... Values>
Note cause(Span span, fmt::format_string<Values...> format, Values&&... values) {
  return kcore::Diagnostic(kcore::Severity::Note, span,
                           "likely cause: " + fmt::format(format, std::forward<Values>(values)...));
}

bool is_mismatch(const Miss& miss) { return miss.is(Kind::Sort) || miss.is(Kind::Shape); }

// "strict(1, 3)"
std::string strict_attribute(const std::vector<size_t>& arguments, size_t arity, const Production& production) {
  std::string text = production.attributes.has("seqstrict") ? "seqstrict" : "strict";
  if (arguments.size() == arity) return text;
  for (const size_t index : arguments) text += fmt::format("{}{}", index == arguments[0] ? "(" : ", ", index + 1);
  return text + ")";
}

bool is_in_parentheses(const Production& production) {
  return production.items.size() == 3 && production.items[0].text == "(" && production.items[2].text == ")" &&
         production.items[1].sort == production.sort;
}

}  // namespace

Causes::Causes(Session& session)
    : machine_(session.machine),
      definition_(*session.language.definition),
      signature_(definition_.signature),
      rules_(session.language.rules),
      facts_(definition_, rules_),
      say_(session.language) {}

Note Causes::of_stuck(const Impasse& impasse) const {
  if (Note note = forgotten_function(impasse.top); note && !facts_.has_rule(impasse.top)) return note;
  if (lacks_only_result_sort(impasse.top)) return not_a_result(impasse.top);
  for (const auto diagnose : {&Causes::no_more_input, &Causes::unevaluated_argument, &Causes::forgotten_dots}) {
    for (const Attempt& attempt : impasse.near) {
      // A rule that is off in other ways too would not apply after the mend.
      if (diagnose == &Causes::forgotten_dots && attempt.misses > 1) continue;
      if (Note note = attempt.miss ? (this->*diagnose)(*attempt.miss) : Note()) return note;
    }
  }
  if (impasse.top_is_result) return of_result(impasse);
  if (impasse.near.empty()) return of_term_without_rule(impasse);
  return of_call(impasse);
}

Note Causes::of_call(const Impasse& impasse) const {
  if (impasse.near.empty() || !impasse.near[0].miss) return {};
  const Miss& nearest = *impasse.near[0].miss;
  if (Note note = forgotten_function(nearest.term)) return note;
  if (Note note = unknown_name(nearest)) return note;
  return uncovered_case(impasse);
}

bool Causes::is_waiting(const Impasse& impasse) const {
  const kcore::Layout& layout = rules_.layout;
  const auto is_repeated = [&](kcore::CellId cell) {
    return kcore::is_repeated(definition_.configuration.cells[cell]);
  };
  if (std::none_of(layout.levels.begin(), layout.levels.end(), is_repeated)) return false;
  return std::any_of(impasse.near.begin(), impasse.near.end(), [&](const Attempt& attempt) {
    if (!attempt.miss || attempt.misses > 1) return false;
    const Miss& miss = *attempt.miss;
    if (miss.site.slot == SlotId::None) return miss.is(Kind::Condition) && attempt.reads_shared_cell;
    const kcore::Slot& slot = layout.slots[miss.site.slot];
    // What is wrong in a map that all threads share is more often a store's cell than a signal.
    const bool is_in_map = !slot.holds_instances && slot.sort == SortId::Map;
    return slot.level < layout.levels.size() && !is_in_map && !is_input(miss.site.slot);
  });
}

bool Causes::lacks_only_result_sort(const Term& term) const {
  if (machine_.is_result(term)) return false;
  if (is_literal(term)) return !facts_.has_rule(term) || facts_.sort_expected_as_value(term) != SortId::None;
  const Production* production = facts_.production_of(term.symbol());
  const bool is_list = production != nullptr && production->kind == Production::Kind::ListCons;
  if (facts_.has_rule(term) || (facts_.has_heating(term) && !is_list)) return false;
  return facts_.sort_expected_as_value(term) != SortId::None;
}

Note Causes::not_a_result(const Term& term) const {
  const SortId own = signature_.sort_of(term);
  const SortId expected = facts_.sort_expected_as_value(term);
  const SortId sort = expected == SortId::None ? own : expected;
  const std::vector<SortId> results = facts_.result_sorts();
  // Rules that ask for a `V:Val` need the term in that sort, not just in KResult.
  const bool has_sort_of_values = results.size() == 1 && results[0] >= SortId::FirstDeclared;
  const std::string home = has_sort_of_values && sort == own ? signature_.name(results[0]) : "KResult";
  const bool holds_expressions = term.is_application() || (!is_literal(term) && !term.is_token());
  const auto has_rules = [&](const auto& freezer) { return signature_.is_subsort(freezer.second.context.sort, sort); };
  const Production* production = facts_.production_of(term.symbol());
  if (holds_expressions && production != nullptr && production->list_partner == kcore::ProductionId::None &&
      std::any_of(rules_.freezers.begin(), rules_.freezers.end(), has_rules)) {
    return cause(production->span, "{} is used as a value, but it is {} and no KResult; declare it in the sort {}",
                 say_.construct(term.symbol()), say_.a_sort(own), home);
  }
  return cause(declaration_of_results(), "{} looks like a value, but {} is not a KResult; add `syntax {} ::= {}`",
               say_.term(term), signature_.name(sort), home, signature_.name(sort));
}

Note Causes::of_result(const Impasse& impasse) const {
  const auto freezer = impasse.next ? rules_.freezers.find(impasse.next.symbol()) : rules_.freezers.end();
  if (freezer == rules_.freezers.end()) {
    if (!impasse.near.empty() || !impasse.next) return of_call(impasse);
    const kcore::Origin* maker = impasse.provenance.maker;
    if (maker == nullptr)
      return cause({}, "no rule uses or discards the result {}, so what follows never runs", say_.term(impasse.top));
    return cause(maker->span,
                 "{} leaves the result {} in <k>, and no rule uses or discards it; a statement should rewrite to .K",
                 rule_name(*maker), say_.term(impasse.top));
  }
  const Pattern& context = freezer->second.context;
  SortId hole = SortId::K;
  kcore::for_each_variable(context, [&](const Pattern& variable) {
    if (variable.name == "HOLE") hole = variable.sort;
  });
  if (signature_.has_sort(impasse.top, hole) || !context.is(PatternKind::Apply)) return {};
  const size_t index = hole_argument(context);
  const std::string which = index < context.children.size() ? fmt::format("argument {}", index + 1) : "the HOLE";
  const std::string problem =
      fmt::format("{} of {} has the sort {}, so the result {}, cannot go back into it", which,
                  say_.construct(context.symbol), signature_.name(hole), say_.term_with_sort(impasse.top));
  const Production* production = facts_.production_of(context.symbol);
  if (signature_.find_token_symbol(hole) && !facts_.can_hold_result(hole) && production != nullptr) {
    std::vector<size_t> others = facts_.evaluated_arguments(context.symbol);
    std::erase(others, index);
    const std::string mend =
        others.empty() ? "drop `strict`"
                       : fmt::format("write `{}`", strict_attribute(others, context.children.size(), *production));
    return cause(production->span, "{}; to leave it unevaluated, {}", problem, mend);
  }
  return cause(declaration(context.symbol), "{}; if the program is right, add `syntax {} ::= {}`", problem,
               signature_.name(hole), signature_.name(signature_.sort_of(impasse.top)));
}

Note Causes::of_term_without_rule(const Impasse& impasse) const {
  const Term& term = impasse.top;
  if (facts_.has_rule(term)) return {};
  const Production* production = facts_.production_of(term.symbol());
  if (production == nullptr || term.is_token()) {
    return cause({}, "no rule rewrites {}, and it is not a KResult", say_.a_sort(signature_.sort_of(term)));
  }
  const std::string construct = say_.construct(term.symbol());
  const bool is_argument = impasse.next && rules_.freezers.contains(impasse.next.symbol());
  if (is_in_parentheses(*production)) {
    return cause(production->span, "no rule rewrites {}; mark it [bracket], and the parser drops it", construct);
  }
  if (production->kind == Production::Kind::ListCons && is_argument && !facts_.has_heating(term)) {
    return cause(production->span, "no rule rewrites {}; mark the list [strict] to have its elements evaluated",
                 construct);
  }
  if (production->kind == Production::Kind::ListNil && !is_argument) {
    return cause(production->span, "no rule rewrites the empty list; add `rule {} => .K`",
                 construct.substr(1, construct.size() - 2));
  }
  return cause(production->span, "no rule rewrites {}", construct);
}

Note Causes::no_more_input(const Miss& miss) const {
  if (!is_input(miss.site.slot)) return {};
  if (miss.is(Kind::TooFew)) return cause({}, "the input ran out: the program reads more than standard input holds");
  if (!is_mismatch(miss)) return {};
  return cause({}, "the next input, {}, is not what the program reads", say_.term(miss.term));
}

Note Causes::forgotten_function(const Term& term) const {
  const Production* production = facts_.production_of(term.symbol());
  if (production == nullptr || term.is_token() || signature_[term.symbol()].kind != kcore::SymbolKind::Constructor)
    return {};
  if (production->sort < SortId::Int || production->sort > SortId::List) return {};
  return cause(production->span, "{} is not marked [function], so it stays as it is where {} is needed",
               say_.construct(term.symbol()), say_.a_sort(production->sort));
}

Note Causes::unevaluated_argument(const Miss& miss) const {
  const Site& site = miss.site;
  const bool is_on_top = site.slot == SlotId::None || (site.slot == rules_.layout.k && site.item == 0);
  if (!is_mismatch(miss) || !is_on_top || !site.parent) return {};
  const Production* production = facts_.production_of(site.parent.symbol());
  if (production == nullptr || is_literal(miss.term) || !(facts_.has_rule(miss.term) || facts_.has_heating(miss.term)))
    return {};
  const SortId wanted = miss.pattern->sort;
  const bool wants_value =
      signature_.is_subsort(wanted, SortId::KResult) || (wanted >= SortId::Int && wanted <= SortId::Float);
  if (!wants_value) return {};

  std::vector<size_t> strict = facts_.evaluated_arguments(site.parent.symbol());
  const bool is_strict = std::binary_search(strict.begin(), strict.end(), site.argument);
  if (machine_.is_result(miss.term)) {
    if (!is_strict || !signature_.has_sort(miss.term, SortId::KResult)) return {};
    if (miss.term.is_application() && !facts_.has_heating(miss.term)) return {};
    return cause(declaration_of_results(), "{} is never evaluated, because {} counts as a KResult; only values should",
                 say_.term(miss.term), say_.a_sort(signature_.sort_of(miss.term)));
  }
  const std::string problem = fmt::format("nothing evaluates {}, argument {} of {}", say_.term(miss.term),
                                          site.argument + 1, say_.construct(site.parent.symbol()));
  if (site.depth > 1)
    return cause(production->span, "{}; `strict` reaches only the term at the top, so add a `context`", problem);
  if (is_strict) return {};
  const bool had_any = !strict.empty();
  // The rule's other arguments may want values too.
  strict.insert(std::upper_bound(strict.begin(), strict.end(), site.argument), site.argument);
  return cause(production->span, "{}, as it is not strict; {} `{}`", problem, had_any ? "write" : "add the attribute",
               strict_attribute(strict, site.parent.arguments().size(), *production));
}

Note Causes::forgotten_dots(const Miss& miss) const {
  if (!miss.is(Kind::TooMany) || miss.site.depth > 0 || rules_.layout.slots[miss.site.slot].holds_instances) return {};
  // A rule for an empty cell or for the program's last value means what it says.
  const Pattern& pattern = *miss.pattern;
  const bool is_collection =
      !pattern.is(PatternKind::Apply) && !pattern.is(PatternKind::Variable) && !pattern.is(PatternKind::Literal);
  if (is_collection ? pattern.children.empty() : signature_.is_subsort(pattern.sort, SortId::KResult)) return {};
  const std::string cell = say_.cell(miss.site.slot);
  return cause({}, "without `...` a rule must match all of {}; write `...</{}`", cell, cell.substr(1));
}

Note Causes::unknown_name(const Miss& miss) const {
  if (!miss.is(Kind::NoKey) || !miss.other.is_token()) return {};
  std::vector<std::string> names;
  for (Term key = kcore::map_next_key(miss.term, {}); key && names.size() < kNamesCompared;
       key = kcore::map_next_key(miss.term, key)) {
    if (key.is_token()) names.emplace_back(key.token_text());
  }
  std::sort(names.begin(), names.end());
  const std::string nearest = kparse::nearest_name(miss.other.token_text(), names);
  if (!nearest.empty()) return cause({}, "{} is misspelt; did you mean `{}`?", say_.term(miss.other), nearest);
  return cause({}, "{} is used where it has not been declared or given a value", say_.term(miss.other));
}

Note Causes::uncovered_case(const Impasse& impasse) const {
  if (!impasse.top.is_application()) return {};
  const auto is_about_arguments = [&](const Attempt& attempt) {
    if (!attempt.miss) return false;
    const Site& site = attempt.miss->site;
    return site.slot == SlotId::None || (site.slot == rules_.layout.k && site.item == 0);
  };
  if (!std::all_of(impasse.near.begin(), impasse.near.end(), is_about_arguments)) return {};
  const Miss& nearest = impasse.near[0].miss.value_or(Miss{});
  const std::string construct = say_.construct(impasse.top.symbol());
  const bool is_of_other_sort =
      is_mismatch(nearest) && nearest.site.depth == 1 && !signature_.has_sort(nearest.term, nearest.pattern->sort);
  if (is_of_other_sort) {
    return cause({}, "no rule for {} takes {} here: the program has a type error, or a rule is missing", construct,
                 say_.a_sort(signature_.sort_of(nearest.term)));
  }
  return cause({}, "no rule for {} covers these arguments: the program is wrong to use them, or a case is missing",
               construct);
}

Span Causes::declaration(kcore::SymbolId symbol) const {
  const Production* production = facts_.production_of(symbol);
  return production == nullptr ? Span{} : production->span;
}

Span Causes::declaration_of_results() const {
  for (const Production& production : definition_.productions) {
    if (production.sort == SortId::KResult && !definition_.modules[production.module].in_prelude)
      return production.span;
  }
  return {};
}

bool Causes::is_input(SlotId slot) const {
  const kcore::CellId cell = slot == SlotId::None ? kcore::CellId::None : rules_.layout.slots[slot].cell;
  return cell != kcore::CellId::None && definition_.configuration.cells[cell].stream == kcore::Stream::Input;
}

}  // namespace krun
