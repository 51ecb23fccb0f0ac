#include "kcore/search/temporal/automaton.hpp"

#include <algorithm>
#include <bit>
#include <iterator>

#include "kcore/model/diagnostic.hpp"

namespace kcore {
namespace {

using Kind = Formulas::Kind;

constexpr size_t kMostWays = 4096;

FormulaId negated_if(bool negates, FormulaId formula) { return negates ? negation(formula) : formula; }

}  // namespace

Automaton::Automaton(const Formulas& formulas, FormulaId wanted) : formulas_(formulas) {
  std::vector<bool> seen;
  survey(wanted, seen);
  state_of({});
  start_ = state_of({wanted});
}

void Automaton::survey(FormulaId formula, std::vector<bool>& seen) {
  if (seen.size() <= index_of(formula)) seen.resize(index_of(formula) + 1);
  const Formulas::Node& node = formulas_[formula];
  if (seen[index_of(formula)] || node.kind == Kind::True || node.kind == Kind::Proposition) return;
  seen[index_of(formula)] = true;
  counts_steps_ |= node.kind == Kind::Next;
  needs_cycles_ |= node.kind == Kind::Until && is_negation(formula);
  if (node.kind == Kind::Until && !is_negation(formula)) {
    if (bits_.size() == Formulas::kMostBits)
      throw Error(MessageCode::Formula, {}, "the formula has too many temporal operators; check its parts one by one");
    bits_.emplace(formula, uint64_t{1} << bits_.size());
  }
  for (const FormulaId part : {node.left, node.right}) survey(negated_if(is_negation(formula), part), seen);
}

Automaton::State Automaton::state_of(const Duties& duties) {
  const auto [entry, is_new] = states_.try_emplace(duties);
  if (is_new) entry->second = duties_.add(duties);
  return entry->second;
}

const std::vector<Automaton::Step>& Automaton::steps(State from, uint64_t truths) {
  if (const auto known = steps_.find({from, truths}); known != steps_.end()) return known->second;
  Ways ways(1);
  for (const FormulaId duty : duties_[from]) ways = both_of(ways, ways_to_meet(duty, truths));
  std::vector<Step> steps;
  steps.reserve(ways.size());
  for (const Way& way : ways) steps.push_back({state_of(way.next), way.postponed});
  // A depth-first search then tries first what meets its duties.
  std::stable_sort(steps.begin(), steps.end(), [](const Step& one, const Step& other) {
    return std::popcount(one.postponed) < std::popcount(other.postponed);
  });
  return steps_[{from, truths}] = std::move(steps);
}

const Automaton::Ways& Automaton::ways_to_meet(FormulaId formula, uint64_t truths) {
  if (const auto known = ways_.find({formula, truths}); known != ways_.end()) return known->second;
  Ways ways = find_ways(formula, truths);
  return ways_[{formula, truths}] = std::move(ways);
}

Automaton::Ways Automaton::find_ways(FormulaId formula, uint64_t truths) {
  const Formulas::Node& node = formulas_[formula];
  const bool negates = is_negation(formula);
  const FormulaId left = negated_if(negates, node.left);
  if (node.kind == Kind::True) return Ways(negates ? 0 : 1);
  if (node.kind == Kind::Proposition) return Ways((truths >> node.proposition & 1) != (negates ? 1 : 0) ? 1 : 0);
  if (node.kind == Kind::Next) return {Way{{left}}};
  const Ways& by_left = ways_to_meet(left, truths);
  const Ways& by_right = ways_to_meet(negated_if(negates, node.right), truths);
  if (node.kind == Kind::And) return negates ? one_of(by_left, by_right) : both_of(by_left, by_right);
  if (negates) return both_of(by_right, one_of(by_left, {Way{{formula}}}));
  return one_of(by_right, both_of(by_left, {Way{{formula}, bits_.at(formula)}}));
}

Automaton::Ways Automaton::one_of(Ways ways, const Ways& others) {
  for (const Way& other : others) add_way(ways, other);
  return ways;
}

Automaton::Ways Automaton::both_of(const Ways& ways, const Ways& others) {
  if (ways.size() * others.size() > kMostWays)
    throw Error({}, "the formula leaves too many alternatives open; check its parts one by one", Error::Kind::Limit);
  Ways joined;
  for (const Way& one : ways) {
    for (const Way& other : others) {
      Way way{.postponed = one.postponed | other.postponed};
      std::set_union(one.next.begin(), one.next.end(), other.next.begin(), other.next.end(),
                     std::back_inserter(way.next));
      add_way(joined, std::move(way));
    }
  }
  return joined;
}

// A way that asks for more than another, and postpones more, accepts no further run.
void Automaton::add_way(Ways& ways, Way way) {
  const auto is_easier = [](const Way& one, const Way& other) {
    return (one.postponed & ~other.postponed) == 0 &&
           std::includes(other.next.begin(), other.next.end(), one.next.begin(), one.next.end());
  };
  if (std::ranges::any_of(ways, [&](const Way& known) { return is_easier(known, way); })) return;
  std::erase_if(ways, [&](const Way& known) { return is_easier(way, known); });
  ways.push_back(std::move(way));
}

}  // namespace kcore
