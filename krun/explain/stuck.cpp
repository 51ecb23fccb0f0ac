// The message for a run to which no rule applies.
#include <fmt/core.h>

#include <algorithm>

#include "kcore/term/sequence.hpp"
#include "krun/commands.hpp"
#include "krun/explain/hindsight.hpp"
#include "krun/explain/near_rules.hpp"

namespace krun {
namespace {

using kcore::Diagnostic;
using kcore::Term;

constexpr size_t kThreadsShown = 3;
constexpr size_t kThreadsExamined = 50;

std::string stuck_term(const Language& language, const Impasse& impasse) {
  const Phrases say(language);
  if (!impasse.next) return say.term(impasse.top);
  const bool is_argument = language.rules.freezers.contains(impasse.next.symbol());
  if (!is_argument && !impasse.top_is_result) return say.term(impasse.top);
  return fmt::format("{}, {} {}", say.term(impasse.top), is_argument ? "inside" : "before", say.term(impasse.next));
}

// For a term that the user will not find at the place that the message points to.
void add_maker(Diagnostic& message, const Impasse& impasse) {
  const kcore::Origin* maker = impasse.provenance.maker;
  if (maker == nullptr || impasse.provenance.is_exact) return;
  message.note(maker->span,
               fmt::format("the term was made by {}", maker->label.empty() ? "this rule" : rule_name(*maker)));
}

void add_other_threads(Diagnostic& message, const Language& language, const std::vector<Impasse>& impasses,
                       size_t count) {
  for (size_t index = 1; index < std::min(impasses.size(), kThreadsShown); ++index) {
    const Impasse& impasse = impasses[index];
    message.note(impasse.provenance.span, "another thread is stuck on " + stuck_term(language, impasse));
    add_failures(message, language, impasse.near, 1);
  }
  if (count > kThreadsShown) message.note({}, fmt::format("{} threads are stuck in all", count));
}

}  // namespace

Diagnostic explain_stuck(Session& session, const std::vector<Term>& computations, kcore::Severity severity) {
  const Language& language = session.language;
  const Hindsight hindsight(session, session.machine.configuration());
  const std::vector<kcore::Machine::View> views = session.machine.views();
  const Causes causes(session);
  std::vector<Impasse> impasses;
  for (size_t index = 0; index < std::min(computations.size(), kThreadsExamined); ++index) {
    impasses.push_back(examine(session, computations[index], views));
    impasses.back().provenance = hindsight.of(computations[index]);
  }
  // A thread that has gone wrong is the reason why the others wait.
  std::stable_sort(impasses.begin(), impasses.end(), [&](const Impasse& a, const Impasse& b) {
    return std::pair(causes.is_waiting(a), a.provenance.span.begin) <
           std::pair(causes.is_waiting(b), b.provenance.span.begin);
  });

  const Impasse& first = impasses[0];
  Diagnostic message(severity, first.provenance.span, "the run is stuck on " + stuck_term(language, first));
  if (!first.top_is_result && !causes.lacks_only_result_sort(first.top)) add_maker(message, first);
  add_failures(message, language, first.near);
  if (!causes.is_waiting(first)) {
    if (Causes::Note cause = causes.of_stuck(first)) message.notes.push_back(std::move(*cause));
  }
  add_other_threads(message, language, impasses, computations.size());
  if (causes.is_waiting(first)) {
    message.note({},
                 computations.size() > 1
                     ? fmt::format("likely cause: a deadlock; the {} threads wait for each other", computations.size())
                     : "likely cause: this thread waits for another, and no other can take a step");
  }
  return message;
}

}  // namespace krun
