#include "krun/tools/explain/causes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/vocabulary.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kparse/text/spelling.hpp"
#include "krun/tools/check/warnings.hpp"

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

Note Causes::of_stuck(const StuckTerm& stuck) const {
  if (Note note = forgotten_function(stuck.top); note && !facts_.has_rule(stuck.top)) return note;
  if (is_macro(definition_, stuck.top.symbol()))
    return cause(declaration(stuck.top.symbol()),
                 "{} is a macro, which is expanded only before the run, and none of its rules fitted then",
                 say_.construct(stuck.top.symbol()));
  if (lacks_only_result_sort(stuck.top)) return not_a_result(stuck.top);
  if (rules_.freezers.contains(stuck.top.symbol()) && stuck.near.empty()) return of_empty_hole(stuck.top);
  for (const auto diagnose :
       {&Causes::no_more_input, &Causes::never_filled, &Causes::unevaluated_argument, &Causes::forgotten_dots}) {
    for (const Attempt& attempt : stuck.near) {
      // A rule that is off in other ways too would not apply after the mend.
      if (diagnose == &Causes::forgotten_dots && attempt.misses > 1) continue;
      if (Note note = attempt.miss ? (this->*diagnose)(*attempt.miss) : Note()) return note;
    }
  }
  if (stuck.top_is_result) return of_result(stuck);
  if (stuck.near.empty()) return of_term_without_rule(stuck);
  return of_call(stuck);
}

Note Causes::of_call(const StuckTerm& stuck) const {
  if (stuck.near.empty() || !stuck.near[0].miss) return {};
  const Miss& nearest = *stuck.near[0].miss;
  if (Note note = forgotten_function(nearest.term)) return note;
  if (Note note = unknown_name(nearest, !stuck.computation || stuck.provenance.span)) return note;
  if (stuck.top.is_token() && nearest.is(Kind::NoKey)) {
    return cause({}, "{} is read before it has been given a value", say_.term(stuck.top));
  }
  return uncovered_case(stuck);
}

bool Causes::is_waiting(const StuckTerm& stuck) const {
  const kcore::Layout& layout = rules_.layout;
  const auto is_repeated = [&](kcore::CellId cell) {
    return kcore::is_repeated(definition_.configuration.cells[cell]);
  };
  if (std::none_of(layout.levels.begin(), layout.levels.end(), is_repeated)) return false;
  return std::any_of(stuck.near.begin(), stuck.near.end(), [&](const Attempt& attempt) {
    if (!attempt.miss || attempt.misses > 1) return false;
    const Miss& miss = *attempt.miss;
    if (miss.site.slot == SlotId::None) return miss.is(Kind::Condition) && attempt.reads_shared_cell;
    const kcore::Slot& slot = layout.slots[miss.site.slot];
    if (std::find(layout.levels.begin(), layout.levels.end(), slot.cell) != layout.levels.end()) return true;
    // A shared map is more often a store than a signal, and instances that are only read are more often declarations.
    const bool is_signal = slot.holds_instances ? attempt.changes_missed_cell : slot.sort != SortId::Map;
    return slot.level < layout.levels.size() && is_signal && !is_input(miss.site.slot);
  });
}

Note Causes::of_term_without_rule(const StuckTerm& stuck) const {
  const Term& term = stuck.top;
  if (facts_.has_rule(term)) return {};
  const Production* production = facts_.production_of(term.symbol());
  if (production == nullptr || term.is_token()) {
    return cause({}, "no rule rewrites {}, and it is not a KResult", say_.a_sort(signature_.sort_of(term)));
  }
  const std::string construct = say_.construct(term.symbol());
  for (const LeftOutRule& rule : rules_left_out(definition_)) {
    if (rule.construct == term.symbol())
      return cause(rule.reason->span, "the rule for {} is marked [{}], so no run uses it", construct,
                   rule.reason->name);
  }
  const bool is_argument = stuck.next && rules_.freezers.contains(stuck.next.symbol());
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
  if (!miss.is_mismatch()) return {};
  return cause({}, "the next input, {}, is not what the program reads", say_.term(miss.term));
}

Note Causes::never_filled(const Miss& miss) const {
  const bool lacks_entry = miss.is(Kind::TooFew) || miss.is(Kind::NoKey) || miss.is(Kind::NoElement);
  if (!lacks_entry || miss.site.depth > 0 || miss.term.is_node() || miss.site.slot == rules_.layout.k) return {};
  if (facts_.adds_to(miss.site.slot)) return {};
  const kcore::CellDeclaration& cell = definition_.configuration.cells[rules_.layout.slots[miss.site.slot].cell];
  if (cell.initial && !cell.initial->children.empty()) return {};
  return cause(cell.span, "no rule ever adds to <{}>{}", cell.name,
               kcore::is_list(miss.term) ? "; to fill it from standard input, give it `stream=\"stdin\"`" : "");
}

Note Causes::forgotten_function(const Term& term) const {
  const Production* production = facts_.production_of(term.symbol());
  if (production == nullptr || term.is_token() || signature_[term.symbol()].kind != kcore::SymbolKind::Constructor)
    return {};
  if (production->sort < SortId::Int || production->sort > SortId::List) return {};
  return cause(production->span, "{} is not marked [function], so it stays as it is where {} is needed",
               say_.construct(term.symbol()), say_.a_sort(production->sort));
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

Note Causes::unknown_name(const Miss& miss, bool is_from_program) const {
  if (!miss.is(Kind::NoKey) || !miss.other.is_token()) return {};
  std::vector<std::string> names;
  for (Term key = kcore::map_next_key(miss.term, {}); key && names.size() < kNamesCompared;
       key = kcore::map_next_key(miss.term, key)) {
    if (key.is_token()) names.emplace_back(key.token_text());
  }
  std::sort(names.begin(), names.end());
  const std::string nearest = kparse::nearest_name(miss.other.token_text(), names);
  if (!is_from_program) {
    return cause({}, "the program does not declare {}{}", say_.term(miss.other),
                 nearest.empty() ? "" : "; is `" + nearest + "` a misspelling?");
  }
  if (!nearest.empty()) return cause({}, "{} is misspelt; did you mean `{}`?", say_.term(miss.other), nearest);
  return cause({}, "{} is used where it has not been declared or given a value", say_.term(miss.other));
}

Note Causes::uncovered_case(const StuckTerm& stuck) const {
  if (!stuck.top.is_application() || stuck.top_is_result) return {};
  const auto is_about_arguments = [&](const Attempt& attempt) {
    if (!attempt.miss) return false;
    const Site& site = attempt.miss->site;
    return site.slot == SlotId::None || (site.slot == rules_.layout.k && site.item == 0);
  };
  if (!std::all_of(stuck.near.begin(), stuck.near.end(), is_about_arguments)) return {};
  const Miss& nearest = stuck.near[0].miss.value_or(Miss{});
  const std::string construct = say_.construct(stuck.top.symbol());
  if (nearest.is_mismatch() && nearest.site.depth == 1 && signature_.sort_of(nearest.term) != nearest.pattern->sort) {
    const std::string kind = nearest.term.is_application() ? say_.construct(nearest.term.symbol())
                                                           : say_.a_sort(signature_.sort_of(nearest.term));
    return cause({}, "no rule for {} takes {} here: the program has a type error, or a rule is missing", construct,
                 kind);
  }
  if (nearest.is(Kind::Unequal))
    return cause({}, "a variable that occurs twice matches only equal terms; give one of them another name");
  if (!stuck.computation)
    return cause({}, "{} lacks a rule for this case, or should not have been called so", construct);
  return cause(
      {}, "the rules for {} leave this case out: it is an error in the program, or a rule is missing or too narrow",
      construct);
}

Span Causes::declaration(kcore::SymbolId symbol) const {
  const Production* production = facts_.production_of(symbol);
  return production == nullptr ? Span{} : production->span;
}

bool Causes::is_input(SlotId slot) const {
  const kcore::CellId cell = slot == SlotId::None ? kcore::CellId::None : rules_.layout.slots[slot].cell;
  return cell != kcore::CellId::None && definition_.configuration.cells[cell].stream == kcore::Stream::Input;
}

}  // namespace krun
