#include "krun/tools/debug/why.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "krun/tools/explain/computations.hpp"
#include "krun/tools/explain/near_rules.hpp"
#include "krun/tools/trace/step_text.hpp"

namespace krun {
namespace {

using kcore::Diagnostic;
using kcore::Rewrite;
using kcore::Severity;

constexpr size_t kMostThreads = 5;

Diagnostic applies(const Rewrite& rule) {
  return {Severity::Note, rule.origin.span, rule_name(rule.origin) + " applies now"};
}

Diagnostic verdict(Session& session, const Rewrite& rule, const std::vector<kcore::Successor>& choices) {
  const kcore::RuleSet& rules = session.language.rules;
  const auto uses_rule = [&](const kcore::Successor& choice) { return &rules.rewrites[choice.rewrite] == &rule; };
  if (std::any_of(choices.begin(), choices.end(), uses_rule)) return applies(rule);

  std::optional<Attempt> nearest;
  for (const kcore::Machine::View& view : session.machine.views()) {
    if (view.level < rule.level) continue;
    Attempt tried = attempt(*session.language.definition, rules.layout, session.machine, rule, view);
    if (!nearest || tried.is_nearer_than(*nearest)) nearest = std::move(tried);
  }
  if (!nearest) {
    const std::string& cell =
        session.language.definition->configuration.cells[rules.layout.levels[rule.level - 1]].name;
    return {Severity::Note, rule.origin.span,
            fmt::format("{} needs a <{}>, and there is none", rule_name(rule.origin), cell)};
  }
  Diagnostic message = Phrases(session.language).failure(*nearest);
  if (!nearest->miss && !choices.empty()) {
    const Rewrite& winner = rules.rewrites[choices[0].rewrite];
    message.message += fmt::format(", but its priority is {}, and {} comes first with {}", rule.priority,
                                   rule_title(winner.origin), winner.priority);
  }
  return message;
}

}  // namespace

kcore::Diagnostics why_not(Session& session, const std::vector<const kcore::Origin*>& rules,
                           const std::vector<kcore::Successor>& choices) {
  kcore::Diagnostics answers;
  for (const Rewrite& rule : session.language.rules.rewrites) {
    if (std::find(rules.begin(), rules.end(), &rule.origin) != rules.end())
      answers.push_back(verdict(session, rule, choices));
  }
  return answers;
}

kcore::Diagnostics why_not_others(Session& session, const std::vector<kcore::Successor>& choices) {
  kcore::Diagnostics answers;
  std::set<size_t> applicable;
  for (const kcore::Successor& choice : choices) {
    if (applicable.insert(choice.rewrite).second)
      answers.push_back(applies(session.language.rules.rewrites[choice.rewrite]));
  }
  const std::vector<kcore::Machine::View> views = session.machine.views();
  std::vector<kcore::Term> computations = unfinished_computations(session);
  computations.resize(std::min(computations.size(), kMostThreads));
  const Phrases say(session.language);
  for (const kcore::Term& computation : computations) {
    for (const Attempt& near : examine(session, computation, views).near) answers.push_back(say.failure(near));
  }
  return answers;
}

}  // namespace krun
