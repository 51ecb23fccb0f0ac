#include "kcore/symbolic/proof/refuter.hpp"

#include <algorithm>
#include <unordered_map>

#include "kcore/machine/parts.hpp"
#include "kcore/symbolic/proof/goal.hpp"
#include "kcore/symbolic/proof/samples.hpp"

namespace kcore::symbolic {
namespace {

constexpr size_t kMostStates = 20'000;
constexpr int64_t kFarCounter = 1'000'000;  // so that no fresh value is one that the claim has

// Walks the machine's states in depth, and goes no further from one that has arrived.
class ConcreteRuns {
 public:
  ConcreteRuns(Engine& engine, const Claim& claim, Bindings values)
      : with_(engine.simplifier), machine_(engine.machine), claim_(claim), values_(std::move(values)) {}

  std::optional<Counterexample> break_claim(bool is_one_path) {
    const Start start = start_of(with_, claim_, values_);
    const Term& first = start.state.configuration;
    if (!start.required.is_true() || !start.has_value.is_true() || !with_.symbols.is_value(first)) return std::nullopt;
    values_ = start.state.names;
    if (may_have_arrived(first)) return std::nullopt;
    if (claim_.is_about_function) return Counterexample{values_, first};
    go_to(state_of(first));
    while (!path_.empty() && is_on_path_.size() < kMostStates && (is_one_path ? !has_escaped_ : !found_)) {
      if (machine_.host().is_interrupted()) throw Interrupted();
      if (path_.back().successors.empty()) {
        is_on_path_[path_.back().state] = false;
        path_.pop_back();
        continue;
      }
      const Term next = std::move(path_.back().successors.back().state);
      path_.back().successors.pop_back();
      go_to(next);
    }
    // A claim about one path is false only if every run ends, and none arrives.
    return is_one_path && (has_escaped_ || !path_.empty()) ? std::nullopt : found_;
  }

 private:
  struct Place {
    Term state;
    std::vector<Successor> successors;  // the first to try is the last
  };

  Term state_of(const Term& configuration) {
    Slots& slots = machine_.parts().slots;
    slots.set_configuration(configuration);
    const std::optional<CellId> cell = with_.symbols.definition().configuration.find(kCounterCell);
    slots[machine_.parts().rules.layout.fresh_counter] =
        cell ? configuration.arguments().back()[0] : Term::small(kFarCounter);
    return machine_.state();
  }

  Term configuration_of(const Term& state) {
    machine_.set_state(state);
    Slots& slots = machine_.parts().slots;
    const Layout& layout = machine_.parts().rules.layout;
    if (const std::optional<CellId> cell = with_.symbols.definition().configuration.find(kCounterCell))
      slots[layout.cells[*cell].content] = slots[layout.fresh_counter];
    return slots.configuration();
  }

  bool may_have_arrived(const Term& configuration) {
    const Arrival arrival = arrival_of(with_, claim_, {.configuration = configuration, .names = values_});
    return !arrival.is_exact || with_.is_possible(arrival.condition);
  }

  void go_to(const Term& state) {
    if (const auto known = is_on_path_.find(state); known != is_on_path_.end())
      return void(has_escaped_ |= known->second);
    const Term configuration = configuration_of(state);
    is_on_path_[state] = false;
    if (may_have_arrived(configuration)) return void(has_escaped_ = true);
    Counterexample end{values_, configuration, path_.size()};
    try {
      std::vector<Successor> successors = machine_.successors(state);
      std::reverse(successors.begin(), successors.end());
      is_on_path_[state] = !successors.empty();
      if (!successors.empty()) return path_.push_back({state, std::move(successors)});
    } catch (const UndefinedCall& fault) {
      end.fault = fault;
    }
    if (!found_) found_ = std::move(end);
  }

  Simplifier& with_;
  Machine& machine_;
  const Claim& claim_;
  Bindings values_;
  std::vector<Place> path_;
  std::unordered_map<Term, bool, TermHash> is_on_path_;  // of each state that has been seen
  bool has_escaped_ = false;                             // some run arrives, or never ends
  std::optional<Counterexample> found_;
};

}  // namespace

std::optional<Counterexample> refute(Engine& engine, const Claim& claim, bool is_one_path, const State& suspect) {
  std::optional<Counterexample> found;
  try {
    for_each_sample(engine, suspect, [&](Bindings values) {
      found = ConcreteRuns(engine, claim, std::move(values)).break_claim(is_one_path);
      return !found;
    });
  } catch (const Unsupported&) {
    return std::nullopt;
  } catch (const Error&) {
    // The run needs symbolic values itself, or has reached a limit.
    return std::nullopt;
  }
  return found;
}

}  // namespace kcore::symbolic
