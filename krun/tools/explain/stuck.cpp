// The message for a run to which no rule applies.
#include <fmt/core.h>

#include <algorithm>

#include "kcore/term/sequence.hpp"
#include "krun/tools/explain/explain.hpp"
#include "krun/tools/explain/near_rules.hpp"
#include "krun/tools/explain/replay.hpp"

namespace krun {
namespace {

using kcore::Diagnostic;
using kcore::Term;

constexpr size_t kThreadsShown = 3;
constexpr size_t kThreadsExamined = 50;

std::string stuck_text(const Language& language, const StuckTerm& stuck) {
  const Phrases say(language);
  if (!stuck.next) return say.term(stuck.top);
  const bool is_argument = language.rules.freezers.contains(stuck.next.symbol());
  if (!is_argument && !stuck.top_is_result) return say.term(stuck.top);
  return fmt::format("{}, {} {}", say.term(stuck.top), is_argument ? "inside" : "before", say.term(stuck.next));
}

// For a term that the user will not find at the place that the message points to.
void add_maker(Diagnostic& message, const StuckTerm& stuck) {
  const kcore::Origin* maker = stuck.provenance.maker;
  if (maker == nullptr || stuck.provenance.is_exact) return;
  message.note(maker->span,
               fmt::format("the term was made by {}", maker->label.empty() ? "this rule" : rule_name(*maker)));
}

void add_other_threads(Diagnostic& message, const Language& language, const std::vector<StuckTerm>& stuck_terms,
                       size_t count) {
  for (size_t index = 1; index < std::min(stuck_terms.size(), kThreadsShown); ++index) {
    const StuckTerm& stuck = stuck_terms[index];
    message.note(stuck.provenance.span, "another thread is stuck on " + stuck_text(language, stuck));
    add_failures(message, language, stuck.near, 1);
  }
  if (count > kThreadsShown) message.note({}, fmt::format("{} threads are stuck in all", count));
}

}  // namespace

Diagnostic explain_stuck(Session& session, const std::vector<Term>& computations, kcore::Severity severity) {
  const Language& language = session.language;
  const Replay replay(session, session.machine.configuration());
  const std::vector<kcore::Machine::View> views = session.machine.views();
  const Causes causes(session);
  std::vector<StuckTerm> stuck_terms;
  for (size_t index = 0; index < std::min(computations.size(), kThreadsExamined); ++index) {
    stuck_terms.push_back(examine(session, computations[index], views));
    stuck_terms.back().provenance = replay.of(computations[index]);
  }
  // A thread that has gone wrong is the reason why the others wait.
  std::stable_sort(stuck_terms.begin(), stuck_terms.end(), [&](const StuckTerm& a, const StuckTerm& b) {
    return std::pair(causes.is_waiting(a), a.provenance.span.begin) <
           std::pair(causes.is_waiting(b), b.provenance.span.begin);
  });

  const StuckTerm& first = stuck_terms[0];
  Diagnostic message(severity, kcore::MessageCode::Stuck, first.provenance.span,
                     "the run is stuck on " + stuck_text(language, first));
  if (!first.top_is_result && !causes.lacks_only_result_sort(first.top)) add_maker(message, first);
  add_failures(message, language, first.near);
  if (!causes.is_waiting(first)) {
    if (Causes::Note cause = causes.of_stuck(first)) message.notes.push_back(std::move(*cause));
  }
  add_other_threads(message, language, stuck_terms, computations.size());
  if (causes.is_waiting(first)) {
    message.note({},
                 computations.size() > 1
                     ? fmt::format("likely cause: a deadlock; the {} threads wait for each other", computations.size())
                     : "likely cause: this thread waits for another, and no other can take a step");
  }
  return message;
}

}  // namespace krun
