#include "krun/tools/explain/provenance_tracker.hpp"

#include <algorithm>

#include "krun/session/rule_facts.hpp"
#include "krun/tools/explain/attempt.hpp"

namespace krun {
namespace {

using kcore::Origin;
using kcore::Term;

size_t size_of_change(const Term& before, const Term& after) {
  const TopChange change = top_change(before, after);
  return change.removed.size() + change.added.size();
}

}  // namespace

void ProvenanceTracker::start(const Term& configuration) {
  threads_.clear();
  const std::vector<Term> computations = computations_in(*language_.definition, configuration);
  for (const Term& computation : computations) threads_.emplace(computation, Thread{computation});
  latest_ = computations.empty() ? Provenance{} : of(computations[0]);
}

void ProvenanceTracker::step(const kcore::StepEvent& event) {
  const Origin& rule = language_.rules.rewrites[event.rewrite].origin;
  const ComputationChanges changes = computation_changes(language_, event);
  std::optional<Thread> own;
  if (changes.own) own = take(changes.own->before);
  std::vector<Thread> others;
  others.reserve(changes.removed.size());
  for (const Term& computation : changes.removed) others.push_back(take(computation));

  // A new thread comes from the one that spawned it. Only a rule that changes several others leaves a choice.
  for (const Term& computation : changes.added) {
    const auto nearest = std::ranges::min_element(
        others, {}, [&](const Thread& other) { return size_of_change(other.computation, computation); });
    add(nearest != others.end() ? *nearest : own.value_or(Thread{computation}), computation, rule);
  }
  if (!own || !changes.own) return;
  const Provenance of_another = changes.added.empty() ? Provenance{} : latest_;
  add(std::move(*own), changes.own->after, rule);
  if (!latest_.span) latest_ = of_another;
}

uint64_t ProvenanceTracker::affordable_steps(const Term& configuration, uint64_t wanted) const {
  constexpr uint64_t kThreadsVisited = 200'000;
  constexpr uint64_t kFewestSteps = 10;
  const size_t threads = computations_in(*language_.definition, configuration).size();
  return std::min(wanted, std::max(kFewestSteps, kThreadsVisited / std::max<size_t>(threads, 1)));
}

ProvenanceTracker::Thread ProvenanceTracker::take(const Term& computation) {
  auto entry = threads_.extract(computation);
  return entry ? std::move(entry.mapped()) : Thread{computation};
}

void ProvenanceTracker::add(Thread thread, const Term& computation, const Origin& rule) {
  if (!are_equal(thread.computation, computation)) {
    advance(thread, computation, rule);
    const std::vector<Term> top = top_items(computation, 1);
    latest_ = top.empty() ? Provenance{} : of(thread, 0, top[0]);
  }
  threads_.emplace(computation, std::move(thread));
}

Provenance ProvenanceTracker::of(const Term& computation, size_t item) const {
  const std::vector<Term> items = top_items(computation, item + 1);
  const auto thread = threads_.find(computation);
  return item < items.size() && thread != threads_.end() ? of(thread->second, item, items[item]) : Provenance{};
}

Provenance ProvenanceTracker::of(const Thread& thread, size_t item, const Term& term) const {
  return item < thread.known.size() ? thread.known[thread.known.size() - 1 - item] : map_.recognise(term);
}

void ProvenanceTracker::advance(Thread& thread, const Term& computation, const Origin& rule) const {
  const TopChange change = top_change(thread.computation, computation);
  // A rule that only adds items still acts for the one on top.
  const std::vector<Term> sources = change.removed.empty() ? top_items(thread.computation, 1) : change.removed;
  std::vector<Provenance> of_sources;
  of_sources.reserve(sources.size());
  for (const Term& source : sources) of_sources.push_back(of(thread, of_sources.size(), source));
  thread.known.resize(thread.known.size() - std::min(thread.known.size(), change.removed.size()));
  thread.computation = computation;

  for (auto item = change.added.rbegin(); item != change.added.rend(); ++item) {
    const auto kept = std::find(sources.begin(), sources.end(), *item);
    if (sources.empty()) {
      thread.known.push_back(map_.recognise(*item));
    } else if (kept != sources.end()) {
      thread.known.push_back(of_sources[kept - sources.begin()]);
    } else if (rule.kind == Origin::Kind::Cooling) {
      thread.known.push_back(of_sources.back().span ? of_sources.back() : map_.recognise(*item));
    } else if (language_.rules.freezers.contains(item->symbol())) {
      thread.known.push_back(of_sources[0]);
    } else {
      thread.known.push_back(derive(*item, sources[0], of_sources[0], rule));
    }
  }
}

Provenance ProvenanceTracker::derive(const Term& item, const Term& source, const Provenance& of_source,
                                     const Origin& rule) const {
  const std::span<const Term> arguments = source.arguments();
  const auto is_item = [&](const Term& argument) { return argument.word() == item.word(); };
  const auto index = static_cast<size_t>(std::find_if(arguments.begin(), arguments.end(), is_item) - arguments.begin());
  const bool is_argument = index < arguments.size();

  Provenance found = map_.recognise(item);
  // A value that a rule hands on is the value of the whole.
  const bool is_handed_on = is_literal(item) && rule.kind == Origin::Kind::Written;
  if (!found.span && is_argument && !is_handed_on && of_source.is_exact &&
      language_.definition->signature.covers(of_source.written.symbol(), source.symbol())) {
    found = map_.argument(of_source, index);
    found.is_exact = item.is_application() ? found.written.symbol() == item.symbol() : found.written == item;
  }
  if (!found.span && !item.is_node() && !item.is_small()) found = map_.leaf_near(of_source, item);
  if (!found.span) found = {of_source.span, of_source.written};
  const bool was_made_before =
      rule.kind != Origin::Kind::Written || (is_argument && !of_source.is_exact && of_source.maker != nullptr);
  found.maker = was_made_before ? of_source.maker : &rule;
  return found;
}

}  // namespace krun
