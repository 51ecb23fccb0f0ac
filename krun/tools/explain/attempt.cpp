#include "krun/tools/explain/attempt.hpp"

#include <algorithm>
#include <tuple>

#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace krun {
namespace {

using kcore::Pattern;
using kcore::PatternKind;
using kcore::SortId;
using kcore::Term;
using Kind = Miss::Kind;

// How many alternatives one attempt may try. Beyond that it keeps the nearest so far.
constexpr unsigned kMaxChoices = 5000;

// An #Or, or a collection with elements whose keys are not known yet.
struct Choice {
  const Pattern* pattern;
  Term term;  // of a collection, what has not been matched
  Site site;
  std::vector<const Pattern*> elements;
};

struct State {
  Attempt attempt;
  std::vector<Choice> choices;

  void miss(Miss miss) {
    ++attempt.misses;
    if (!attempt.miss) attempt.miss = std::move(miss);
  }
  void check(bool holds, Miss otherwise) { holds ? void(++attempt.hits) : miss(std::move(otherwise)); }
};

Site inside(Site site) {
  ++site.depth;
  site.parent = {};
  return site;
}

bool is_known(const Pattern& pattern, const Bindings& bindings) {
  if (pattern.is(PatternKind::Variable)) return bindings.contains(pattern.name);
  if (pattern.is(PatternKind::As) || pattern.is(PatternKind::Or)) return false;
  return std::all_of(pattern.children.begin(), pattern.children.end(),
                     [&](const Pattern& child) { return is_known(child, bindings); });
}

bool takes_any_computation(const Pattern& pattern) {
  if (pattern.is(PatternKind::As) || pattern.is(PatternKind::Or)) {
    return std::any_of(pattern.children.begin(), pattern.children.end(), takes_any_computation);
  }
  return pattern.is(PatternKind::Sequence) || (pattern.is(PatternKind::Variable) && pattern.sort == SortId::K);
}

class Matcher {
 public:
  Matcher(const kcore::Definition& definition, kcore::Machine& machine, const std::optional<Pattern>& condition)
      : signature_(definition.signature), machine_(machine), condition_(condition) {}

  void match(const Pattern& pattern, const Term& term, const Site& site, State& state) {
    if (pattern.is(PatternKind::Sequence)) return match_computation(pattern, pattern.children, term, site, state);
    if (kcore::is_sequence(term) && !takes_any_computation(pattern)) {
      return match_computation(pattern, {&pattern, 1}, term, site, state);
    }
    switch (pattern.kind) {
      case PatternKind::Variable: return match_variable(pattern, term, site, state);
      case PatternKind::Literal: return state.check(pattern.value == term, {Kind::Shape, &pattern, term, {}, site});
      case PatternKind::As:
        for (const Pattern& child : pattern.children) match(child, term, site, state);
        return;
      case PatternKind::Or: return state.choices.push_back({&pattern, term, site});
      case PatternKind::List: return match_list(pattern, term, site, state);
      case PatternKind::Map:
      case PatternKind::Set:
      case PatternKind::Bag: return match_collection(pattern, term, site, state);
      default: return match_application(pattern, term, site, state);
    }
  }

  // Settles the choices and then tries the condition.
  Attempt finish(State state) {
    while (look_up_in_any(state)) continue;
    // After a miss some variables have no value, and guessing them would say nothing.
    if (state.attempt.miss) return std::move(state.attempt);
    if (state.choices.empty()) {
      if (condition_) check_condition(*condition_, state);
      return std::move(state.attempt);
    }
    Choice choice = std::move(state.choices.front());
    state.choices.erase(state.choices.begin());
    return choice.pattern->is(PatternKind::Or) ? try_alternatives(choice, state)
                                               : try_entries(std::move(choice), state);
  }

 private:
  void match_variable(const Pattern& variable, const Term& term, const Site& site, State& state) const {
    const bool is_free = variable.sort == SortId::K || variable.sort == SortId::Bag;
    if (!is_free && !signature_.has_sort(term, variable.sort))
      return state.miss({Kind::Sort, &variable, term, {}, site});
    if (variable.excluded != SortId::None && signature_.has_sort(term, variable.excluded)) {
      return state.miss({Kind::IsResult, &variable, term, {}, site});
    }
    if (variable.name == "_") return;
    const auto [entry, is_new] = state.attempt.bindings.emplace(variable.name, term);
    if (!is_new) state.check(entry->second == term, {Kind::Unequal, &variable, term, entry->second, site});
  }

  void match_application(const Pattern& pattern, const Term& term, const Site& site, State& state) {
    if (!pattern.is(PatternKind::Apply) || signature_[pattern.symbol].kind == kcore::SymbolKind::Function) {
      // Part of a key whose other parts are being guessed.
      if (!is_known(pattern, state.attempt.bindings)) return;
      return state.check(value_of(pattern, state) == term, {Kind::Shape, &pattern, term, {}, site});
    }
    if (!signature_.covers(pattern.symbol, term.symbol())) return state.miss({Kind::Shape, &pattern, term, {}, site});
    ++state.attempt.hits;
    Site below = inside(site);
    below.parent = term;
    for (size_t index = 0; index < pattern.children.size(); ++index) {
      below.argument = index;
      match(pattern.children[index], term[index], below, state);
    }
  }

  void match_computation(const Pattern& whole, std::span<const Pattern> items, const Term& term, Site site,
                         State& state) {
    Term stack = kcore::to_stack(term);
    for (const Pattern& item : items) {
      if (&item == &items.back() && takes_any_computation(item))
        return match(item, kcore::from_stack(stack), site, state);
      if (!stack.is_node()) return state.miss({Kind::TooFew, &item, term, {}, site});
      match(item, stack[0], site, state);
      stack = stack[1];
      if (site.depth == 0) ++site.item;
    }
    if (stack.is_node()) state.miss({Kind::TooMany, &whole, kcore::from_stack(stack), {}, site});
  }

  void match_list(const Pattern& pattern, const Term& list, const Site& site, State& state) {
    if (!kcore::is_list(list)) return state.miss({Kind::Shape, &pattern, list, {}, site});
    const std::vector<Pattern>& parts = pattern.children;
    const auto is_rest = [](const Pattern& part) { return !part.is(PatternKind::Element); };
    const auto rest = static_cast<size_t>(std::find_if(parts.begin(), parts.end(), is_rest) - parts.begin());
    const size_t wanted = parts.size() - (rest < parts.size() ? 1 : 0);
    const size_t size = kcore::list_size(list);
    if (size < wanted) return state.miss({Kind::TooFew, &parts[size < rest ? size : size + 1], list, {}, site});
    for (size_t index = 0; index < parts.size(); ++index) {
      if (index == rest) continue;
      const size_t position = index < rest ? index : size - (parts.size() - index);
      match(parts[index].children[0], Term(kcore::list_at(list, position)), inside(site), state);
    }
    const Term others = kcore::list_drop(list, rest, wanted - rest);
    if (rest < parts.size()) return match(parts[rest], others, site, state);
    if (size > wanted) state.miss({Kind::TooMany, &pattern, others, {}, site});
  }

  void match_collection(const Pattern& pattern, const Term& term, const Site& site, State& state) {
    if (pattern.is(PatternKind::Set) ? !kcore::is_set(term) : !kcore::is_map(term)) {
      return state.miss({Kind::Shape, &pattern, term, {}, site});
    }
    Choice choice{&pattern, term, site};
    for (const Pattern& part : pattern.children) {
      if (part.is(PatternKind::Element)) choice.elements.push_back(&part);
    }
    look_up(std::move(choice), state);
  }

  // Matches the elements whose keys are known. What is left of the choice goes back to the state.
  void look_up(Choice choice, State& state) {
    for (auto next = find_known(choice, state); next != choice.elements.end(); next = find_known(choice, state)) {
      const Pattern& element = **next;
      choice.elements.erase(next);
      const Term key = value_of(element.children[0], state);
      const bool is_there = key && kcore::map_find(choice.term, key) != nullptr;
      state.check(is_there, {key ? Kind::NoKey : Kind::NoElement, &element, choice.term, key, choice.site});
      if (is_there) take(choice, element, key, state);
    }
    if (!choice.elements.empty()) return state.choices.push_back(std::move(choice));
    for (const Pattern& part : choice.pattern->children) {
      if (!part.is(PatternKind::Element)) return match(part, choice.term, choice.site, state);
    }
    if (kcore::map_size(choice.term) > 0) state.miss({Kind::TooMany, choice.pattern, choice.term, {}, choice.site});
  }

  static std::vector<const Pattern*>::iterator find_known(Choice& choice, const State& state) {
    return std::find_if(choice.elements.begin(), choice.elements.end(),
                        [&](const Pattern* element) { return is_known(element->children[0], state.attempt.bindings); });
  }

  bool look_up_in_any(State& state) {
    for (auto choice = state.choices.begin(); choice != state.choices.end(); ++choice) {
      if (find_known(*choice, state) == choice->elements.end()) continue;
      Choice ready = std::move(*choice);
      state.choices.erase(choice);
      look_up(std::move(ready), state);
      return true;
    }
    return false;
  }

  void take(Choice& choice, const Pattern& element, const Term& key, State& state) {
    if (choice.pattern->is(PatternKind::Map)) {
      Site site = inside(choice.site);
      site.key = key;
      match(element.children[1], Term(*kcore::map_find(choice.term, key)), site, state);
    }
    const bool is_bag = choice.pattern->is(PatternKind::Bag);
    choice.term = is_bag ? kcore::bag_take(choice.term, key) : kcore::map_remove(choice.term, key);
  }

  Attempt try_alternatives(const Choice& choice, const State& state) {
    std::optional<Attempt> best;
    for (const Pattern& alternative : choice.pattern->children) {
      State branch = state;
      match(alternative, choice.term, choice.site, branch);
      if (keep_nearer(best, finish(std::move(branch)))) break;
    }
    return best.value_or(state.attempt);
  }

  Attempt try_entries(Choice choice, State& state) {
    const Pattern& element = *choice.elements.front();
    choice.elements.erase(choice.elements.begin());
    std::optional<Attempt> best;
    for (Term key = kcore::map_next_key(choice.term, {}); key; key = kcore::map_next_key(choice.term, key)) {
      State branch = state;
      Choice rest = choice;
      match(element.children[0], key, inside(choice.site), branch);
      if (!branch.attempt.miss) take(rest, element, key, branch);
      if (branch.attempt.miss) continue;
      ++branch.attempt.hits;
      look_up(std::move(rest), branch);
      if (keep_nearer(best, finish(std::move(branch)))) break;
    }
    if (best) return std::move(*best);
    state.miss({Kind::NoElement, &element, choice.term, {}, choice.site});
    return std::move(state.attempt);
  }

  // Says whether to stop looking.
  bool keep_nearer(std::optional<Attempt>& best, Attempt next) {
    if (!best || next.is_nearer_than(*best)) best = std::move(next);
    return !best->miss || ++choices_ > kMaxChoices;
  }

  void check_condition(const Pattern& condition, State& state) {
    const std::string_view hook =
        condition.is(PatternKind::Apply) ? signature_[condition.symbol].hook : std::string_view();
    if (hook == "BOOL.and" || hook == "BOOL.andThen") {
      for (const Pattern& conjunct : condition.children) {
        if (!state.attempt.miss) check_condition(conjunct, state);
      }
      return;
    }
    try {
      const Term value = machine_.evaluate(condition, state.attempt.bindings);
      state.check(value.is_true(), {Kind::Condition, &condition, value});
    } catch (const kcore::UndefinedCall& fault) {
      state.miss({Kind::Undefined, &condition, fault.call});
    }
  }

  // No term if it has none.
  Term value_of(const Pattern& pattern, const State& state) {
    if (pattern.is(PatternKind::Variable)) return state.attempt.bindings.at(pattern.name);
    if (pattern.is(PatternKind::Literal)) return pattern.value;
    try {
      return machine_.evaluate(pattern, state.attempt.bindings);
    } catch (const kcore::UndefinedCall&) {
      return {};
    }
  }

  const kcore::Signature& signature_;
  kcore::Machine& machine_;
  const std::optional<Pattern>& condition_;
  unsigned choices_ = 0;
};

}  // namespace

bool Attempt::is_nearer_than(const Attempt& other) const {
  return std::tie(misses, other.hits) < std::tie(other.misses, hits);
}

Attempt attempt(const kcore::Definition& definition, const kcore::Layout& layout, kcore::Machine& machine,
                const kcore::Rewrite& rule, const kcore::Machine::View& view) {
  Matcher matcher(definition, machine, rule.condition);
  State state{{.origin = &rule.origin}};
  for (const bool wants_k : {true, false}) {
    for (const kcore::SlotRewrite& part : rule.slots) {
      if ((part.slot == layout.k) != wants_k || !view.slots[part.slot]) continue;
      matcher.match(part.left, view.slots[part.slot], {.slot = part.slot}, state);
      state.attempt.reads_shared_cell |= layout.slots[part.slot].level < view.level;
    }
  }
  Attempt result = matcher.finish(std::move(state));
  result.changes_missed_cell = std::any_of(rule.slots.begin(), rule.slots.end(), [&](const kcore::SlotRewrite& part) {
    return result.miss && part.slot == result.miss->site.slot && part.right;
  });
  return result;
}

Attempt attempt(const kcore::Definition& definition, kcore::Machine& machine, const kcore::Equation& equation,
                const Term& call, const kcore::Machine::View* view) {
  const std::optional<Pattern> unknown;
  Matcher matcher(definition, machine, view != nullptr || equation.reads.empty() ? equation.condition : unknown);
  State state{{.origin = &equation.origin}};
  for (size_t index = 0; index < equation.arguments.size(); ++index) {
    matcher.match(equation.arguments[index], call[index], {.depth = 1, .parent = call, .argument = index}, state);
  }
  for (const kcore::SlotRewrite& part : equation.reads) {
    if (view != nullptr && view->slots[part.slot])
      matcher.match(part.left, view->slots[part.slot], {.slot = part.slot}, state);
  }
  return matcher.finish(std::move(state));
}

}  // namespace krun
