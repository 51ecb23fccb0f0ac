#include "krun/tools/explain/near_rules.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "krun/tools/explain/computations.hpp"

namespace krun {
namespace {

using kcore::Origin;
using kcore::Term;

void sort_by_nearness(std::vector<Attempt>& attempts) {
  std::erase_if(attempts, [](const Attempt& attempt) { return !attempt.miss || !attempt.origin->span; });
  std::stable_sort(attempts.begin(), attempts.end(),
                   [](const Attempt& a, const Attempt& b) { return a.is_nearer_than(b); });
}

bool is_meant_for(const RuleFacts& facts, const kcore::Rewrite& rule, const StuckTerm& stuck, bool top_is_value) {
  const Aim at_top = facts.aim(rule, 0, stuck.top);
  if (at_top == Aim::ItsSymbol) return true;
  const Aim at_next =
      stuck.next ? facts.aim(rule, 1, stuck.next) : facts.aim(rule, 1, Term::constant(kcore::SymbolId::Hole));
  // Such as `V:Val ~> restore(Env)`, which waits for whatever is above to finish.
  if (at_next == Aim::ItsSymbol) return top_is_value;
  return at_top == Aim::ItsSort && at_next != Aim::Elsewhere;
}

// Heating that finds only results has done its work, and one for another shape was never meant.
bool is_news(Session& session, const Attempt& attempt) {
  if (attempt.origin->kind != Origin::Kind::Heating) return true;
  const auto hole = attempt.bindings.find("HOLE");
  if (!attempt.miss || attempt.origin->rule == kcore::RuleId::None || hole == attempt.bindings.end()) return false;
  return !session.machine.is_result(hole->second) && attempt.miss->site.slot != session.language.rules.layout.k;
}

}  // namespace

StuckTerm examine(Session& session, const Term& computation, const std::vector<kcore::Machine::View>& views) {
  const kcore::Definition& definition = *session.language.definition;
  const kcore::RuleSet& rules = session.language.rules;
  const std::vector<Term> items = top_items(computation, 2);
  StuckTerm stuck{computation, items[0], items.size() > 1 ? items[1] : Term(), session.machine.is_result(items[0])};
  const auto view = std::find_if(views.begin(), views.end(), [&](const kcore::Machine::View& candidate) {
    return candidate.slots[rules.layout.k] && candidate.slots[rules.layout.k] == computation;
  });
  if (view == views.end()) return stuck;

  const RuleFacts facts(definition, rules);
  const bool top_is_value = stuck.top_is_result || Causes(session).lacks_only_result_sort(stuck.top);
  stuck.near = near_equations(session, stuck.top, &*view);
  for (const kcore::Rewrite& rule : rules.rewrites) {
    // Why a result does not cool is told as a cause, in terms of the production.
    if (rule.origin.kind == Origin::Kind::Cooling || rule.level > view->level) continue;
    if (!is_meant_for(facts, rule, stuck, top_is_value)) continue;
    Attempt tried = attempt(definition, rules.layout, session.machine, rule, *view);
    if (is_news(session, tried)) stuck.near.push_back(std::move(tried));
  }
  sort_by_nearness(stuck.near);
  return stuck;
}

std::vector<Attempt> near_equations(Session& session, const Term& call, const kcore::Machine::View* view) {
  const kcore::Definition& definition = *session.language.definition;
  std::vector<Attempt> near;
  for (const kcore::Equation& equation : session.language.rules.equations) {
    if (!definition.signature.covers(equation.symbol, call.symbol())) continue;
    near.push_back(attempt(definition, session.machine, equation, call, view));
  }
  sort_by_nearness(near);
  return near;
}

void add_failures(kcore::Diagnostic& message, const Language& language, const std::vector<Attempt>& near, size_t most) {
  const Phrases say(language);
  const auto is_for_other_terms = [&](const Attempt& attempt) {
    if (!attempt.miss || attempt.origin->kind == Origin::Kind::Heating) return true;
    const kcore::SlotId slot = attempt.miss->site.slot;
    return attempt.miss->is_mismatch() && (slot == language.rules.layout.k || slot == kcore::SlotId::None);
  };
  // Once one rule takes the term, those for other kinds of argument are beside the point.
  const bool is_taken = !std::all_of(near.begin(), near.end(), is_for_other_terms);
  size_t shown = 0;
  for (const Attempt& attempt : near) {
    const bool is_near_value = attempt.miss && attempt.miss->pattern->is(kcore::PatternKind::Literal);
    if (is_for_other_terms(attempt) && ((is_taken && !is_near_value) || attempt.misses > near[0].misses)) continue;
    if (++shown <= most) message.notes.push_back(say.failure(attempt));
  }
}

}  // namespace krun
