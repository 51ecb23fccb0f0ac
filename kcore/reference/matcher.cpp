#include "kcore/reference/matcher.hpp"

#include <algorithm>
#include <span>
#include <tuple>

#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore::reference {
namespace {

using Kind = Miss::Kind;

// An #Or, or a collection with elements whose keys are not known yet.
struct Choice {
  const Pattern* pattern;
  Term term;  // of a collection, what has not been matched
  Site site;
  std::vector<const Pattern*> elements;
};

struct State {
  Match so_far;
  std::vector<Choice> choices;

  void miss(Miss miss) {
    ++so_far.misses;
    if (!so_far.miss) so_far.miss = std::move(miss);
  }
  void check(bool holds, Miss otherwise) { holds ? void(++so_far.hits) : miss(std::move(otherwise)); }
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
  Matcher(const Signature& signature, const Problem& problem) : signature_(signature), problem_(problem) {}

  void match(const Pattern& pattern, const Term& term, const Site& site, State& state) {
    if (pattern.is(PatternKind::Sequence)) return match_computation(pattern, pattern.children, term, site, state);
    if (is_sequence(term) && !takes_any_computation(pattern)) {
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
  Match finish(State state) {
    while (look_up_in_any(state)) continue;
    // After a miss some variables have no value, and guessing them would say nothing.
    if (state.so_far.miss) return std::move(state.so_far);
    if (state.choices.empty()) {
      if (problem_.condition != nullptr) check_condition(*problem_.condition, state);
      return std::move(state.so_far);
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
    const auto [entry, is_new] = state.so_far.bindings.emplace(variable.name, term);
    if (!is_new) state.check(entry->second == term, {Kind::Unequal, &variable, term, entry->second, site});
  }

  void match_application(const Pattern& pattern, const Term& term, const Site& site, State& state) {
    if (!pattern.is(PatternKind::Apply) || signature_[pattern.symbol].kind == SymbolKind::Function) {
      // Part of a key whose other parts are being guessed.
      if (!is_known(pattern, state.so_far.bindings)) return;
      return state.check(value_of(pattern, state) == term, {Kind::Shape, &pattern, term, {}, site});
    }
    if (!signature_.covers(pattern.symbol, term.symbol())) return state.miss({Kind::Shape, &pattern, term, {}, site});
    ++state.so_far.hits;
    Site below = inside(site);
    below.parent = term;
    for (size_t index = 0; index < pattern.children.size(); ++index) {
      below.argument = index;
      match(pattern.children[index], term[index], below, state);
    }
  }

  void match_computation(const Pattern& whole, std::span<const Pattern> items, const Term& term, Site site,
                         State& state) {
    Term stack = to_stack(term);
    for (const Pattern& item : items) {
      if (&item == &items.back() && takes_any_computation(item)) return match(item, from_stack(stack), site, state);
      if (!stack.is_node()) return state.miss({Kind::TooFew, &item, term, {}, site});
      match(item, stack[0], site, state);
      stack = stack[1];
      if (site.depth == 0) ++site.item;
    }
    if (stack.is_node()) state.miss({Kind::TooMany, &whole, from_stack(stack), {}, site});
  }

  void match_list(const Pattern& pattern, const Term& list, const Site& site, State& state) {
    if (!is_list(list)) return state.miss({Kind::Shape, &pattern, list, {}, site});
    const std::vector<Pattern>& parts = pattern.children;
    const auto is_rest = [](const Pattern& part) { return !part.is(PatternKind::Element); };
    const auto rest = static_cast<size_t>(std::find_if(parts.begin(), parts.end(), is_rest) - parts.begin());
    const size_t wanted = parts.size() - (rest < parts.size() ? 1 : 0);
    const size_t size = list_size(list);
    if (size < wanted) return state.miss({Kind::TooFew, &parts[size < rest ? size : size + 1], list, {}, site});
    for (size_t index = 0; index < parts.size(); ++index) {
      if (index == rest) continue;
      const size_t position = index < rest ? index : size - (parts.size() - index);
      match(parts[index].children[0], Term(list_at(list, position)), inside(site), state);
    }
    const Term others = list_drop(list, rest, wanted - rest);
    if (rest < parts.size()) return match(parts[rest], others, site, state);
    if (size > wanted) state.miss({Kind::TooMany, &pattern, others, {}, site});
  }

  void match_collection(const Pattern& pattern, const Term& term, const Site& site, State& state) {
    if (pattern.is(PatternKind::Set) ? !is_set(term) : !is_map(term)) {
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
      const bool is_there = key && map_find(choice.term, key) != nullptr;
      state.check(is_there, {key ? Kind::NoKey : Kind::NoElement, &element, choice.term, key, choice.site});
      if (is_there) take(choice, element, key, state);
    }
    if (!choice.elements.empty()) return state.choices.push_back(std::move(choice));
    for (const Pattern& part : choice.pattern->children) {
      if (!part.is(PatternKind::Element)) return match(part, choice.term, choice.site, state);
    }
    if (map_size(choice.term) > 0) state.miss({Kind::TooMany, choice.pattern, choice.term, {}, choice.site});
  }

  static std::vector<const Pattern*>::iterator find_known(Choice& choice, const State& state) {
    return std::find_if(choice.elements.begin(), choice.elements.end(),
                        [&](const Pattern* element) { return is_known(element->children[0], state.so_far.bindings); });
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
      match(element.children[1], Term(*map_find(choice.term, key)), site, state);
    }
    const bool is_bag = choice.pattern->is(PatternKind::Bag);
    choice.term = is_bag ? bag_take(choice.term, key) : map_remove(choice.term, key);
  }

  Match try_alternatives(const Choice& choice, const State& state) {
    std::optional<Match> best;
    for (const Pattern& alternative : choice.pattern->children) {
      State branch = state;
      match(alternative, choice.term, choice.site, branch);
      if (keep_nearer(best, finish(std::move(branch)))) break;
    }
    return best.value_or(state.so_far);
  }

  Match try_entries(Choice choice, State& state) {
    const Pattern& element = *choice.elements.front();
    choice.elements.erase(choice.elements.begin());
    std::optional<Match> best;
    for (Term key = map_next_key(choice.term, {}); key; key = map_next_key(choice.term, key)) {
      State branch = state;
      Choice rest = choice;
      match(element.children[0], key, inside(choice.site), branch);
      if (!branch.so_far.miss) take(rest, element, key, branch);
      if (branch.so_far.miss) continue;
      ++branch.so_far.hits;
      look_up(std::move(rest), branch);
      if (keep_nearer(best, finish(std::move(branch)))) break;
    }
    if (best) return std::move(*best);
    state.miss({Kind::NoElement, &element, choice.term, {}, choice.site});
    return std::move(state.so_far);
  }

  // Says whether to stop looking.
  bool keep_nearer(std::optional<Match>& best, Match next) {
    if (!best || next.is_nearer_than(*best)) best = std::move(next);
    return !best->miss || ++choices_ > problem_.max_choices;
  }

  void check_condition(const Pattern& condition, State& state) {
    const std::string_view hook =
        condition.is(PatternKind::Apply) ? signature_[condition.symbol].hook : std::string_view();
    if (hook == "BOOL.and" || hook == "BOOL.andThen") {
      for (const Pattern& conjunct : condition.children) {
        if (!state.so_far.miss) check_condition(conjunct, state);
      }
      return;
    }
    const auto [value, failed_call] = problem_.evaluate(condition, state.so_far.bindings);
    if (!value) return state.miss({Kind::Undefined, &condition, failed_call});
    state.check(value.is_true(), {Kind::Condition, &condition, value});
  }

  // No term if it has none.
  Term value_of(const Pattern& pattern, const State& state) {
    if (pattern.is(PatternKind::Variable)) return state.so_far.bindings.at(pattern.name);
    if (pattern.is(PatternKind::Literal)) return pattern.value;
    return problem_.evaluate(pattern, state.so_far.bindings).value;
  }

  const Signature& signature_;
  const Problem& problem_;
  size_t choices_ = 0;
};

}  // namespace

bool Match::is_nearer_than(const Match& other) const {
  return std::tie(misses, other.hits) < std::tie(other.misses, hits);
}

Match match(const Signature& signature, const Problem& problem) {
  Matcher matcher(signature, problem);
  State state{{.bindings = problem.given}};
  for (const auto& [pattern, term, site] : problem.subjects) matcher.match(*pattern, term, site, state);
  return matcher.finish(std::move(state));
}

}  // namespace kcore::reference
