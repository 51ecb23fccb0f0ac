#include "kcore/symbolic/terms/matcher.hpp"

#include <algorithm>

#include "kcore/reference/overlap.hpp"
#include "kcore/symbolic/terms/arithmetic.hpp"
#include "kcore/symbolic/terms/collections.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore::symbolic {
namespace {

bool is_element(const Pattern& pattern) { return pattern.is(PatternKind::Element); }

// One way through a pattern, so far.
struct Attempt {
  // What waits for variables to get their values: a call, an #Or, or what is left of a collection.
  struct Waiting {
    const Pattern* pattern;
    Term term;
    std::vector<const Pattern*> elements;
  };

  Match match;
  std::vector<Waiting> waiting;
  std::optional<Split> split;  // the rest is still matched, in case it rules the pattern out
};

class Matcher {
 public:
  Matcher(Simplifier& simplifier, Calls calls)
      : with_(simplifier), symbols_(simplifier.symbols), signature_(symbols_.signature()), calls_(calls) {}

  // False if the pattern cannot match.
  bool match(const Pattern& pattern, const Term& term, Attempt& attempt) {
    if (is_computed(pattern) || pattern.is(PatternKind::Or)) return wait(pattern, term, attempt);
    switch (pattern.kind) {
      case PatternKind::Variable: return match_variable(pattern, term, attempt);
      case PatternKind::Literal: return require(with_.equal(term, pattern.value), attempt);
      case PatternKind::As:
        return match(pattern.children[0], term, attempt) && match(pattern.children[1], term, attempt);
      case PatternKind::Sequence: return match_items(pattern, term, attempt);
      case PatternKind::Apply: return match_constructor(pattern, term, attempt);
      default: return match_collection(pattern, term, attempt);
    }
  }

  void finish(Attempt attempt) {
    if (attempt.waiting.empty() || attempt.split) {
      if (!attempt.split) return result.found.push_back(std::move(attempt.match));
      if (!result.split && with_.is_possible(attempt.match.condition)) result.split = attempt.split;
      return;
    }
    const auto next = std::min_element(
        attempt.waiting.begin(), attempt.waiting.end(),
        [&](const auto& one, const auto& other) { return lateness_of(one, attempt) < lateness_of(other, attempt); });
    Attempt::Waiting chosen = std::move(*next);
    attempt.waiting.erase(next);
    if (chosen.pattern->is(PatternKind::Or)) return try_alternatives(chosen, attempt);
    if (!chosen.elements.empty()) return try_entries(std::move(chosen), attempt);
    const Term& term = chosen.term;
    const bool has_two_orders = calls_ == Calls::AsWritten && is_commutative(symbols_.operator_of(term));
    std::optional<Attempt> swapped = has_two_orders ? std::optional(attempt) : std::nullopt;
    if (match_computed(*chosen.pattern, term, attempt)) finish(std::move(attempt));
    if (swapped && match_computed(*chosen.pattern, Term::apply(term.symbol(), {term[1], term[0]}), *swapped))
      finish(std::move(*swapped));
  }

  Matches result;

 private:
  bool is_computed(const Pattern& pattern) const {
    if (pattern.is(PatternKind::Apply)) return signature_[pattern.symbol].kind == SymbolKind::Function;
    if (is_collection(pattern))
      return pattern.children.size() > 1 + static_cast<size_t>(std::ranges::count_if(pattern.children, is_element));
    if (pattern.is(PatternKind::Sequence) && !pattern.children.empty()) {
      return std::any_of(pattern.children.begin(), pattern.children.end() - 1, [&](const Pattern& item) {
        return item.sort == SortId::K && (item.is(PatternKind::Variable) || is_computed(item));
      });
    }
    return pattern.is(PatternKind::If) || pattern.is(PatternKind::Let) || pattern.is(PatternKind::Matches) ||
           pattern.is(PatternKind::Project);
  }

  static bool is_known(const Pattern& pattern, const Attempt& attempt) {
    bool known = !contains(pattern, PatternKind::As) && !contains(pattern, PatternKind::Or);
    for_each_variable(pattern,
                      [&](const Pattern& variable) { known &= attempt.match.bindings.contains(variable.name); });
    return known;
  }

  static bool wait(const Pattern& pattern, const Term& term, Attempt& attempt) {
    attempt.waiting.push_back({&pattern, term});
    return true;
  }

  static bool split(Split cases, Attempt& attempt) {
    if (!attempt.split) attempt.split = std::move(cases);
    return true;
  }

  bool require(const Term& condition, Attempt& attempt) {
    attempt.match.condition = with_.both(attempt.match.condition, condition);
    return attempt.match.condition.word() != kFalse;
  }

  // Whether the term may have the sort. If that is open, it asks for the cases that will settle it.
  bool fits(const Term& term, SortId sort, bool is_wanted, Attempt& attempt) {
    Term test = with_.has_sort(term, sort);
    if (test.is(SymbolId::Bool)) return test.is_true() == is_wanted;
    for (Operator top{};
         (top = symbols_.operator_of(test)) == Operator::And || top == Operator::Or || top == Operator::Not;)
      test = Term(test[0]);
    if (symbols_.operator_of(test) == Operator::If) test = Term(test[0]);
    if (symbols_.operator_of(test) != Operator::HasSort) return split({Split::Kind::Condition, test}, attempt);
    for (const Term& item : sequence_items(test[0])) {
      if (is_sequence(test[0]) && symbols_.sort_of(item) == SortId::K)
        return split({Split::Kind::FirstItem, item}, attempt);
    }
    const SortId part = greatest_part(test[0], static_cast<SortId>(test[1].small_value()));
    return split({Split::Kind::Sort, test[0], index_of(part)}, attempt);
  }

  // A sort below both the term's and the wanted one, which the term may still have.
  SortId greatest_part(const Term& term, SortId wanted) {
    SortId greatest = SortId::None;
    for (uint32_t index = 0; index < signature_.sort_count(); ++index) {
      const SortId sort{index};
      if (signature_.is_subsort(sort, wanted) && signature_.is_subsort(sort, symbols_.sort_of(term)) &&
          (greatest == SortId::None || signature_.is_subsort(greatest, sort)) &&
          with_.has_sort(term, sort).word() != kFalse) {
        greatest = sort;
      }
    }
    return greatest == SortId::None ? wanted : greatest;
  }

  bool match_variable(const Pattern& variable, const Term& term, Attempt& attempt) {
    if (variable.excluded != SortId::None && !fits(term, variable.excluded, false, attempt)) return false;
    if (const auto bound = attempt.match.bindings.find(variable.name); bound != attempt.match.bindings.end())
      return require(with_.equal(bound->second, term), attempt);
    if (!is_anonymous(variable)) attempt.match.bindings.emplace(variable.name, term);
    return fits(term, variable.sort, true, attempt);
  }

  bool match_constructor(const Pattern& pattern, const Term& term, Attempt& attempt) {
    if (is_sequence(term)) return match_items(pattern, term, attempt);
    if (pattern.children.empty()) return require(with_.equal(term, Term::constant(pattern.symbol)), attempt);
    if (symbols_.is_opaque(term)) {
      if (symbols_.operator_of(term) == Operator::If) return split({Split::Kind::Condition, term[0]}, attempt);
      return may_match_inside(pattern, term, attempt) &&
             split({Split::Kind::Head, term, index_of(pattern.symbol)}, attempt);
    }
    if (!signature_.covers(pattern.symbol, term.symbol()) &&
        !(signature_.overlap(pattern.symbol, term.symbol()) &&
          fits(term, signature_[pattern.symbol].sort, true, attempt))) {
      return false;
    }
    return match_arguments(pattern, term, attempt);
  }

  // The sorts of the arguments may rule the pattern out. To divide the state for it would then only multiply states.
  bool may_match_inside(const Pattern& pattern, const Term& term, const Attempt& attempt) {
    if (with_.is_head(term, pattern.symbol).word() == kFalse) return false;
    return std::ranges::any_of(with_.possible_heads(term), [&](SymbolId head) {
      if (!signature_.covers(pattern.symbol, head)) return false;
      Terms parts;
      for (const SortId sort : std::vector(signature_[head].arguments)) parts.push_back(with_.unknown("_Part", sort));
      Attempt trial = attempt;
      return match_arguments(pattern, Term::apply(head, parts), trial);
    });
  }

  bool match_arguments(const Pattern& pattern, const Term& term, Attempt& attempt) {
    for (size_t index = 0; index < pattern.children.size(); ++index) {
      if (!match(pattern.children[index], term[index], attempt)) return false;
    }
    return true;
  }

  bool match_items(const Pattern& pattern, const Term& term, Attempt& attempt) {
    std::span<const Pattern> items =
        pattern.is(PatternKind::Sequence) ? std::span(pattern.children) : std::span(&pattern, 1);
    const Pattern* rest = nullptr;
    if (pattern.is(PatternKind::Sequence) && !items.empty() &&
        (ComputationPattern(pattern).rest != nullptr ||
         (items.back().sort == SortId::K && !items.back().is(PatternKind::Apply)) ||
         (items.back().sort == SortId::K && is_computed(items.back())))) {
      rest = &items.back();
      items = items.first(items.size() - 1);
    }
    Term stack = to_stack(term);
    for (const Pattern& item : items) {
      if (!stack.is_node()) return false;
      if (symbols_.sort_of(stack[0]) == SortId::K) return split({Split::Kind::FirstItem, stack[0]}, attempt);
      if (!match(item, stack[0], attempt)) return false;
      stack = Term(stack[1]);
    }
    return rest != nullptr ? match(*rest, from_stack(stack), attempt)
                           : require(with_.equal(from_stack(stack), empty_sequence()), attempt);
  }

  bool match_collection(const Pattern& pattern, const Term& term, Attempt& attempt) {
    const SortId sort = pattern.is(PatternKind::List)  ? SortId::List
                        : pattern.is(PatternKind::Set) ? SortId::Set
                                                       : SortId::Map;
    if (!signature_.has_sort(term, sort)) {
      const Term test = with_.has_sort(term, sort);
      return test.is_true() ? split({Split::Kind::Sort, term, index_of(sort)}, attempt)
                            : fits(term, sort, true, attempt);
    }
    if (sort == SortId::List) return match_list(pattern, term, attempt);
    Attempt::Waiting collection{&pattern, term};
    for (const Pattern& child : pattern.children) {
      if (is_element(child)) collection.elements.push_back(&child);
    }
    return go_on_with(std::move(collection), attempt);
  }

  bool go_on_with(Attempt::Waiting collection, Attempt& attempt) {
    if (!collection.elements.empty()) return attempt.waiting.push_back(std::move(collection)), true;
    for (const Pattern& child : collection.pattern->children) {
      if (!is_element(child)) return match(child, collection.term, attempt);
    }
    return require(with_.equal(collection.term, collection.pattern->is(PatternKind::Set) ? empty_set() : empty_map()),
                   attempt);
  }

  bool match_list(const Pattern& pattern, const Term& list, Attempt& attempt) {
    const std::vector<ListPart> all = parts_of_list(symbols_, list);
    std::span<const ListPart> parts = all;
    std::span<const Pattern> wanted = pattern.children;
    for (; !wanted.empty() && is_element(wanted.front()); wanted = wanted.subspan(1), parts = parts.subspan(1)) {
      if (parts.empty()) return false;
      if (parts.front().is_frame) return split({Split::Kind::FirstItem, parts.front().term}, attempt);
      if (!match(wanted.front().children[0], parts.front().term, attempt)) return false;
    }
    for (; wanted.size() > 1; wanted = wanted.first(wanted.size() - 1), parts = parts.first(parts.size() - 1)) {
      if (parts.empty()) return false;
      if (parts.back().is_frame) return split({Split::Kind::LastItem, parts.back().term}, attempt);
      if (!match(wanted.back().children[0], parts.back().term, attempt)) return false;
    }
    const Term rest = list_of_parts(symbols_, parts);
    return wanted.empty() ? require(with_.equal(rest, list_of_parts(symbols_, {})), attempt)
                          : match(wanted[0], rest, attempt);
  }

  // What needs no guess goes first.
  static int lateness_of(const Attempt::Waiting& waiting, const Attempt& attempt) {
    if (waiting.pattern->is(PatternKind::Or)) return 1;
    if (waiting.elements.empty()) return is_known(*waiting.pattern, attempt) ? 0 : 3;
    const auto has_known_key = [&](const Pattern* element) { return is_known(element->children[0], attempt); };
    return std::ranges::any_of(waiting.elements, has_known_key) ? 0 : 2;
  }

  void try_alternatives(const Attempt::Waiting& choice, const Attempt& attempt) {
    for (const Pattern& alternative : choice.pattern->children) {
      Attempt branch = attempt;
      if (match(alternative, choice.term, branch)) finish(std::move(branch));
    }
  }

  Term value_of(const Pattern& pattern, Attempt& attempt) {
    const Simplifier::AsPattern as_pattern(with_, true);
    const auto [value, needs] = with_.apart([&] { return with_.evaluate(pattern, attempt.match.bindings); });
    require(needs, attempt);
    return value;
  }

  void try_entries(Attempt::Waiting collection, Attempt& attempt) {
    auto& elements = collection.elements;
    auto next = std::find_if(elements.begin(), elements.end(),
                             [&](const Pattern* one) { return is_known(one->children[0], attempt); });
    const Term key = next != elements.end() ? value_of((*next)->children[0], attempt) : Term();
    if (!key) next = elements.begin();
    const Pattern& element = **next;
    elements.erase(next);
    const Unordered whole(with_, collection.pattern->kind, collection.term);
    const auto go_on = [&](Attempt branch, const Unordered& rest, const Term& value) {
      if (element.children.size() > 1 && !match(element.children[1], value, branch)) return;
      if (go_on_with({collection.pattern, rest.term(), elements}, branch)) finish(std::move(branch));
    };
    const bool is_certain = key && map_find(whole.known, key) != nullptr && !collection.pattern->is(PatternKind::Bag);
    for (const Term& entry : is_certain ? Terms{key} : map_keys(whole.known)) {
      Attempt branch = attempt;
      if (key ? !require(with_.equal(key, entry), branch) : !match(element.children[0], entry, branch)) continue;
      if (!is_certain && !with_.is_possible(branch.match.condition)) continue;
      Unordered rest = whole;
      const Term value = rest.take_known(entry);
      go_on(std::move(branch), rest, value);
    }
    if (is_certain || whole.frames.empty()) return;
    if (!key || collection.pattern->is(PatternKind::Bag)) return void(result.unsearchable = whole.frames[0]);
    for (size_t index = 0; index < whole.frames.size(); ++index) {
      Attempt branch = attempt;
      if (!require(whole.frame_has(whole.frames[index], key), branch) || !with_.is_possible(branch.match.condition))
        continue;
      Unordered rest = whole;
      const Term value = rest.take_from_frame(index, key);
      go_on(std::move(branch), rest, value);
    }
  }

  bool match_computed(const Pattern& pattern, const Term& term, Attempt& attempt) {
    const Operator top = pattern.is(PatternKind::Apply) ? symbols_.operator_of(pattern.symbol) : Operator::None;
    // `Pattern #And Condition`
    if (hook_of(signature_, pattern) == "ML.and" && pattern.children[0].sort != SortId::Bool) {
      const Pattern& other = pattern.children[1];
      return match(pattern.children[0], term, attempt) &&
             match(other, other.sort == SortId::Bool ? Term::boolean(true) : term, attempt);
    }
    const bool has_values = is_known(pattern, attempt);
    if (calls_ == Calls::AsWritten && has_values) {
      // To ask whether two calls are equal could bring the same lemma back, on a greater term.
      const Term value = value_of(pattern, attempt);
      if (value == term || !symbols_.is_opaque(value)) return require(with_.equal(value, term), attempt);
    }
    const bool is_same_call = (pattern.is(PatternKind::Apply) && term.is(pattern.symbol)) ||
                              (pattern.is(PatternKind::If) && symbols_.operator_of(term) == Operator::If);
    if (calls_ == Calls::AsWritten) return is_same_call && match_arguments(pattern, term, attempt);
    if (!has_values && is_same_call && !makes_polynomial(top)) return match_arguments(pattern, term, attempt);
    add_unknowns(with_, pattern, attempt.match);
    const Term value = value_of(pattern, attempt);
    return require(with_.equal(value, term), attempt);
  }

  Simplifier& with_;
  Symbols& symbols_;
  const Signature& signature_;
  Calls calls_;
};

}  // namespace

Matches match(Simplifier& simplifier, std::span<const Subject> subjects, Bindings given, Calls calls) {
  Matcher matcher(simplifier, calls);
  Attempt attempt{{std::move(given), Term::boolean(true)}};
  for (const auto& [pattern, term] : subjects) {
    if (!matcher.match(*pattern, term, attempt)) return {};
  }
  matcher.finish(std::move(attempt));
  return std::move(matcher.result);
}

bool cannot_match(const Symbols& symbols, const Pattern& pattern, const Term& term) {
  const Signature& signature = symbols.signature();
  if (symbols.is_opaque(term)) return false;
  if (pattern.is(PatternKind::Sequence)) {
    const Term stack = to_stack(term);
    const Term* rest = &stack;
    for (const Pattern& item : pattern.children) {
      if (item.sort == SortId::K || !rest->is_node() || symbols.sort_of((*rest)[0]) == SortId::K) break;
      if (cannot_match(symbols, item, (*rest)[0])) return true;
      rest = &(*rest)[1];
    }
    return false;
  }
  if (is_sequence(term) || !signature[term.symbol()].lesser_overloads.empty()) return false;
  if (pattern.is(PatternKind::Variable))
    return pattern.sort != SortId::K && pattern.sort != SortId::Bag && !signature.has_sort(term, pattern.sort);
  if (!pattern.is(PatternKind::Apply) || signature[pattern.symbol].kind == SymbolKind::Function) return false;
  if (!signature.covers(pattern.symbol, term.symbol())) return true;
  for (size_t index = 0; index < pattern.children.size(); ++index) {
    if (cannot_match(symbols, pattern.children[index], term[index])) return true;
  }
  return false;
}

}  // namespace kcore::symbolic
