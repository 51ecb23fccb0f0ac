#include "krun/tools/search/search.hpp"

#include "kcore/search/search.hpp"

#include <fmt/core.h>

#include "krun/tools/search/progress.hpp"
#include "krun/tools/search/routes.hpp"
#include "krun/tools/search/solutions.hpp"

namespace krun {
namespace {

using Wanted = kcore::SearchPlan::Wanted;

Wanted wanted_by(SearchOptions::Mode mode) {
  switch (mode) {
    case SearchOptions::Mode::All: return Wanted::All;
    case SearchOptions::Mode::OneStep: return Wanted::OneStep;
    case SearchOptions::Mode::OneOrMoreSteps: return Wanted::OneOrMoreSteps;
    default: return Wanted::Final;
  }
}

kcore::SearchPlan plan_for(const Options& options, const std::optional<kcore::Choices>& choices,
                           const Solutions& solutions) {
  kcore::SearchPlan plan{.wanted = wanted_by(options.search.mode),
                         .depth = options.depth.value_or(UINT64_MAX),
                         .keep_paths = options.search.paths,
                         .keep_transitions = !options.search.graph_file.empty(),
                         .space = {.is_plain = options.search.no_reductions,
                                   .filter = solutions.filter(),
                                   .choices = choices ? &*choices : nullptr,
                                   .max_steps = options.limits.steps.value_or(UINT64_MAX)}};
  const bool steps_matter = options.depth || options.limits.steps || plan.keep_paths || plan.keep_transitions;
  plan.space.merges_steps = plan.wanted == Wanted::Final && !steps_matter;
  return plan;
}

}  // namespace

SearchOutcome run_search(Session& session) {
  const Options& options = session.options;
  if (options.search.paths && options.output == kparse::PrintStyle::Json) {
    throw kcore::Error({}, "--paths writes comments, which --output json cannot hold");
  }
  if (options.machine.io)
    throw kcore::Error({}, "a search keeps input and output in their cells, so it needs --io off");
  Solutions solutions(session);
  const Language& language = session.language;
  std::optional<kcore::Choices> choices;
  const kcore::ChoiceTags& tags = language.place.compile.tags;
  if (!tags.empty()) choices.emplace(*language.definition, language.rules, tags);
  kcore::Search search(session.machine, plan_for(options, choices, solutions));
  SearchOutcome outcome;
  std::unordered_set<kcore::StateId> matched;
  const bool draws = !options.search.graph_file.empty();
  const auto found = [&](kcore::StateId id) {
    // The pattern's condition may call a function that reads cells.
    session.machine.set_state(search.state(id));
    kcore::Term configuration = session.machine.configuration();
    const auto heading = [&] { return options.search.paths ? path_text(session, search, id) : ""; };
    if (draws && solutions.matches(configuration)) matched.insert(id);
    if (solutions.add(configuration, heading)) outcome.configurations.push_back(std::move(configuration));
    return !solutions.is_full();
  };
  try {
    Progress progress(session.host);
    outcome.stop = search.run(found, [&] { progress.update(search.state_count()); });
  } catch (const kcore::Interrupted&) {
    outcome.stop = kcore::Stop::Interrupted;
  }
  outcome.steps = search.steps();
  outcome.text = solutions.text();
  outcome.answers = solutions.answers();
  if (draws) session.host.write_file(options.search.graph_file, graph_text(session, search, matched));
  if (options.statistics) session.host.write_message(fmt::format("[{} states]\n", search.state_count()));
  return outcome;
}

SearchOutcome match_pattern(Session& session, const kcore::Term& configuration) {
  Solutions solutions(session);
  solutions.add(configuration);
  return {.text = solutions.text(), .answers = solutions.answers()};
}

kcore::Stop run_seeded(Session& session, uint64_t max_steps, uint64_t& steps_taken) {
  return kcore::run_at_random(session.machine, session.options.search.seed.value_or(0), max_steps, steps_taken);
}

}  // namespace krun
