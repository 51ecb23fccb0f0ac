#include "krun/tools/explain/provenance_tracker.hpp"

#include <algorithm>

#include "krun/tools/explain/attempt.hpp"
#include "krun/tools/explain/rule_facts.hpp"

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
  for (Term& computation : computations_in(*language_.definition, configuration))
    threads_.push_back({std::move(computation)});
  latest_ = threads_.empty() ? Provenance{} : of(threads_[0].computation);
}

void ProvenanceTracker::step(const kcore::Rewrite& rule, const Term& configuration) {
  std::vector<Thread> moved = std::exchange(threads_, {});
  std::vector<Term> changed;
  for (Term& computation : computations_in(*language_.definition, configuration)) {
    const auto same = std::find_if(moved.begin(), moved.end(),
                                   [&](const Thread& old) { return are_equal(old.computation, computation); });
    if (same == moved.end()) {
      changed.push_back(std::move(computation));
    } else {
      threads_.push_back(std::move(*same));
      moved.erase(same);
    }
  }
  for (const Term& computation : changed) {
    const auto nearest = std::min_element(moved.begin(), moved.end(), [&](const Thread& a, const Thread& b) {
      return size_of_change(a.computation, computation) < size_of_change(b.computation, computation);
    });
    Thread thread{computation};
    if (nearest != moved.end()) {
      thread = changed.size() == 1 ? std::move(*nearest) : *nearest;
      advance(thread, computation, rule.origin);
    }
    const std::vector<Term> top = top_items(computation, 1);
    latest_ = top.empty() ? Provenance{} : of(thread, 0, top[0]);
    threads_.push_back(std::move(thread));
  }
}

Provenance ProvenanceTracker::of(const Term& computation, size_t item) const {
  const std::vector<Term> items = top_items(computation, item + 1);
  for (const Thread& thread : threads_) {
    if (item < items.size() && thread.computation == computation) return of(thread, item, items[item]);
  }
  return {};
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
