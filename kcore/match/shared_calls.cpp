#include "kcore/match/shared_calls.hpp"

#include "kcore/match/right_side.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {
namespace {

template <class Predicate>
size_t count_nodes(const Pattern* pattern, const Predicate& predicate) {
  size_t count = 0;
  if (pattern) for_each_node(*pattern, [&](const Pattern& node) { count += predicate(node); });
  return count;
}

// Whether the child is evaluated whenever its parent is.
bool is_strict_in(const Signature& signature, const Pattern& parent, size_t child) {
  if (parent.is(PatternKind::If) || is_short_circuit(hook_of(signature, parent))) return child == 0;
  return child == 1 || (!parent.is(PatternKind::Let) && !parent.is(PatternKind::Matches));
}

// Unlike are_one_term, this tells casts and sort tests apart by their sorts.
bool are_one_call(const Pattern& one, const Pattern& other) {
  return one.kind == other.kind && one.symbol == other.symbol && one.name == other.name && one.value == other.value &&
         one.negated == other.negated && (one.sort == other.sort || one.is(PatternKind::Apply)) &&
         std::ranges::equal(one.children, other.children, are_one_call);
}

}  // namespace

bool SharedCalls::is_call(const Pattern& pattern) const {
  return pattern.is(PatternKind::Apply) && code_.signature()[pattern.symbol].kind == SymbolKind::Function &&
         code_.application(pattern.symbol).op == Op::Call;
}

// Another rule has its own names for the arguments, so there any call of the function counts.
bool SharedCalls::is_wanted_again(const Pattern& call) const {
  size_t uses = 0;
  for (const Pattern* part : wanting_)
    uses += count_nodes(part, [&](const Pattern& node) { return are_one_call(node, call); });
  const auto is_of_function = [&](const Pattern& node) { return node.symbol == call.symbol; };
  const auto calls_function = [&](const Clause* clause) {
    const auto writes_call = [&](const Clause::SlotPattern& write) {
      return count_nodes(write.pattern, is_of_function) > 0;
    };
    return count_nodes(clause->condition, is_of_function) + count_nodes(clause->result, is_of_function) > 0 ||
           std::ranges::any_of(clause->writes, writes_call);
  };
  return uses > 1 || (is_condition_ && std::ranges::any_of(later_, calls_function));
}

// None unless the call is kept. The calls in its arguments must have been named.
PlaceId SharedCalls::place_of(const Pattern& call) const {
  Expression wanted;
  for (size_t index = out_.facts().kept.size(); index-- > 0;) {
    const Facts::Kept& kept = out_.facts().kept[index];
    if (kept.call->symbol != call.symbol) continue;
    if (index >= first_own_ && are_one_call(*kept.call, call)) return kept.place;
    if (!can_be_computed(call, row_.bindings)) continue;
    if (!wanted) wanted = compile_term(code_, *row_.clause, row_.bindings, *code_.keep(call));
    if (same_expression(kept.value, wanted)) return kept.place;
  }
  return PlaceId::None;
}

void SharedCalls::name_kept_calls(Pattern& pattern) {
  for (Pattern& child : pattern.children) name_kept_calls(child);
  const PlaceId place = pattern.is(PatternKind::Apply) ? place_of(pattern) : PlaceId::None;
  if (place == PlaceId::None) return;
  const SortId sort = may_be_computation(code_, pattern) ? SortId::K : pattern.sort;
  const Pattern& variable =
      *code_.keep(Pattern::variable("#kept" + std::to_string(index_of(place)), sort, pattern.span));
  if (!find_binding(row_.bindings, variable.name)) row_.bindings.push_back({variable.name, value_at(place)});
  pattern = variable;
}

const Pattern& SharedCalls::with_kept_calls(const Pattern& pattern) {
  const auto may_be_kept = [&](const Pattern& node) {
    return std::ranges::any_of(out_.facts().kept, [&](const auto& kept) { return kept.call->symbol == node.symbol; });
  };
  if (out_.facts().kept.empty() || count_nodes(&pattern, may_be_kept) == 0) return pattern;
  Pattern copy = pattern;
  name_kept_calls(copy);
  return *code_.keep(std::move(copy));
}

void SharedCalls::keep_calls_in(const Pattern& pattern) {
  for (size_t child = 0; child < pattern.children.size(); ++child) {
    if (is_strict_in(code_.signature(), pattern, child)) keep_calls_in(pattern.children[child]);
  }
  if (!is_call(pattern) || !is_wanted_again(pattern) || code_.effects().may_have(pattern, Effect::Outside)) return;
  const Pattern& call = with_kept_calls(pattern);
  if (call.is(PatternKind::Apply))
    out_.keep(call, compile_term(code_, *row_.clause, row_.bindings, call), *row_.clause);
}

const Pattern& SharedCalls::share(const Pattern& next, std::span<const Pattern* const> rest, bool is_condition) {
  wanting_.assign(rest.begin(), rest.end());
  wanting_.push_back(&next);
  is_condition_ = is_condition;
  keep_calls_in(next);
  return with_kept_calls(next);
}

}  // namespace kcore
