// The message for a function that has no value for its arguments.
#include <fmt/core.h>

#include "krun/session/foreign/plugins.hpp"
#include "krun/tools/check/warnings.hpp"
#include "krun/tools/explain/explain.hpp"
#include "krun/tools/explain/near_rules.hpp"
#include "krun/tools/explain/replay.hpp"

namespace krun {
namespace {

using kcore::Diagnostic;
using kcore::Term;

void add_rules_of_function(Diagnostic& message, Session& session, const Term& call, const Replay& replay) {
  const kcore::Machine::View* view = replay.views().empty() ? nullptr : replay.views().data();
  const StuckTerm stuck{.top = call, .near = near_equations(session, call, view)};
  add_failures(message, session.language, stuck.near);
  if (Causes::Note cause = Causes(session).of_call(stuck)) message.notes.push_back(std::move(*cause));
  const RuleFacts facts(*session.language.definition, session.language.rules);
  const kcore::Production* production = facts.production_of(call.symbol());
  if (production != nullptr && !facts.has_rule(call))
    message.note(production->span, "likely cause: this function has no rules");
}

// The hook of a function that has neither it nor rules; otherwise empty.
std::string missing_hook(const Language& language, const Term& call) {
  const kcore::SymbolId function = call.symbol();
  const bool has_rules = std::ranges::count(language.rules.equations, function, &kcore::Equation::symbol) > 0;
  if (has_rules || !lacks_hook(*language.definition, language.rules, function)) return "";
  return language.definition->signature[function].hook;
}

// The computation on which the calling rule was at work, if only one can have been.
Term computation_at_fault(Session& session, const Replay& replay, kcore::Span caller) {
  const kcore::Definition& definition = *session.language.definition;
  const kcore::RuleSet& rules = session.language.rules;
  if (!replay.configuration()) return {};
  std::vector<Term> computations = computations_in(definition, replay.configuration());
  std::erase_if(computations, [](const Term& computation) { return top_items(computation, 1).empty(); });
  if (computations.size() > 1) {
    const RuleFacts facts(definition, rules);
    std::erase_if(computations, [&](const Term& computation) {
      return std::none_of(rules.rewrites.begin(), rules.rewrites.end(), [&](const kcore::Rewrite& rule) {
        return rule.origin.span.file == caller.file && rule.origin.span.begin == caller.begin &&
               facts.aim(rule, 0, top_items(computation, 1)[0]) >= Aim::ItsSort;
      });
    });
  }
  return computations.size() == 1 ? computations[0] : Term();
}

}  // namespace

Diagnostic explain_undefined_call(Session& session, const kcore::UndefinedCall& fault) {
  const Phrases say(session.language);
  const Replay replay(session, {});
  const std::string hook = fault.reason.empty() ? missing_hook(session.language, fault.call) : "";
  std::string reason = hook.empty() ? fault.reason : "krun lacks the hook " + hook;
  if (reason.empty() && fault.caller && is_macro(*session.language.definition, fault.call.symbol()))
    reason = "a macro is expanded only before the run, and this one could not be";
  const std::string problem = reason.empty() ? "no rule matches the call " + say.term(fault.call)
                                             : fmt::format("{}: {}", reason, say.term(fault.call));
  const bool is_from_program = !fault.caller;
  Diagnostic message(kcore::Severity::Error, kcore::MessageCode::UndefinedCall,
                     is_from_program ? replay.of(fault.call).span : fault.caller,
                     is_from_program ? problem : problem + (reason.empty() ? ", made by this rule" : ", in this rule"));

  if (const Term computation = is_from_program ? Term() : computation_at_fault(session, replay, fault.caller)) {
    message.note(replay.of(computation).span, "the run had come to " + say.term(top_items(computation, 1)[0]));
  }
  if (!hook.empty()) message.note({}, advice_on_missing_hook(session.host, hook));
  if (reason.empty()) add_rules_of_function(message, session, fault.call, replay);
  return message;
}

}  // namespace krun
