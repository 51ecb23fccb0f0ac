#include "kcore/symbolic/terms/collections.hpp"

#include <algorithm>

#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"

namespace kcore::symbolic {
namespace {

PatternKind kind_of(Operator top) {
  if (top == Operator::BagJoin) return PatternKind::Bag;
  return top <= Operator::MapSize ? PatternKind::Map : PatternKind::Set;
}

Term size_of_frame(Simplifier& with, SymbolId size, const Term& frame) {
  if (with.symbols.operator_of(frame) != Operator::MapRemove) return with.opaque(size, {frame});
  const Term had_key = Unordered(with, PatternKind::Map, frame[0]).has(frame[1]);
  return with.operate(Operator::Subtract,
                      {with.apply(size, {frame[0]}), with.choice(had_key, Term::small(1), Term::small(0))});
}

Term size_with_frames(Simplifier& with, SymbolId size, size_t known, const Terms& frames) {
  Term sum = Term::small(static_cast<int64_t>(known));
  for (const Term& frame : frames) sum = with.operate(Operator::Add, {sum, size_of_frame(with, size, frame)});
  return sum;
}

Term keys_of(Simplifier& with, const Unordered& map) {
  Unordered keys(with, PatternKind::Set, empty_set());
  for (const Term& key : map_keys(map.known)) keys.known = set_insert(std::move(keys.known), key);
  for (const Term& frame : map.frames) keys.frames.push_back(with.opaque(Operator::MapKeys, {frame}));
  // A lemma may have made a frame into something else.
  const auto is_frame = [&](const Term& frame) { return with.symbols.operator_of(frame) == Operator::MapKeys; };
  return std::ranges::all_of(keys.frames, is_frame) ? keys.term() : with.opaque(Operator::MapKeys, {map.term()});
}

// The elements of a set without frames that are in the other, or that are not. No term if the facts do not say which.
Term filtered(Simplifier& with, Unordered set, const Unordered& other, bool wants_common) {
  if (!set.frames.empty()) return {};
  for (const Term& key : map_keys(set.known)) {
    const std::optional<bool> is_common = with.decide(other.has(key));
    if (!is_common) return {};
    if (*is_common != wants_common) set.take_known(key);
  }
  return set.term();
}

Term intersection(Simplifier& with, const Unordered& one, const Unordered& other) {
  if (one.term() == other.term()) return one.term();
  Term common = filtered(with, one, other, true);
  if (!common) common = filtered(with, other, one, true);
  return common ? common : with.opaque(Operator::SetIntersection, in_order(one.term(), other.term()));
}

// No term if the facts do not say enough.
Term difference(Simplifier& with, Unordered set, const Unordered& removed) {
  if (removed.frames.empty()) {
    const Terms keys = map_keys(removed.known);
    return std::ranges::all_of(keys, [&](const Term& key) { return set.remove(key); }) ? set.term() : Term();
  }
  return set.term() == removed.term() ? empty_set() : filtered(with, std::move(set), removed, false);
}

Term apply_to_lists(Simplifier& with, Operator top, SymbolId symbol, Terms& in) {
  std::vector<ListPart> parts = parts_of_list(with.symbols, in[0]);
  if (top == Operator::ListJoin) {
    for (ListPart& part : parts_of_list(with.symbols, in[1])) parts.push_back(std::move(part));
    return list_of_parts(with.symbols, parts);
  }
  Terms frames;
  for (const ListPart& part : parts) {
    if (part.is_frame) frames.push_back(part.term);
  }
  return size_with_frames(with, symbol, parts.size() - frames.size(), frames);
}

Term equal_lists(Simplifier& with, const Term& left, const Term& right) {
  const std::vector<ListPart> all_left = parts_of_list(with.symbols, left);
  const std::vector<ListPart> all_right = parts_of_list(with.symbols, right);
  std::span<const ListPart> one = all_left;
  std::span<const ListPart> other = all_right;
  const auto can_pair = [](const ListPart& a, const ListPart& b) { return a == b || (!a.is_frame && !b.is_frame); };
  Term all = Term::boolean(true);
  for (; !one.empty() && !other.empty() && can_pair(one.front(), other.front());
       one = one.subspan(1), other = other.subspan(1))
    all = with.both(all, with.equal(one.front().term, other.front().term));
  for (; !one.empty() && !other.empty() && can_pair(one.back(), other.back());
       one = one.first(one.size() - 1), other = other.first(other.size() - 1)) {
    all = with.both(all, with.equal(one.back().term, other.back().term));
  }
  const auto has_item = [](std::span<const ListPart> parts) {
    return std::ranges::count(parts, false, &ListPart::is_frame) > 0;
  };
  if ((one.empty() && has_item(other)) || (other.empty() && has_item(one))) return Term::boolean(false);
  if (one.size() == all_left.size()) return {};
  return with.both(all, with.equal(list_of_parts(with.symbols, one), list_of_parts(with.symbols, other)));
}

// A bag has cells as its keys. Two of them may prove equal, which the keys of a Map cannot.
bool may_be_bag(const Symbols& symbols, const Term& map) {
  if (symbols.operator_of(map) == Operator::BagJoin) return true;
  const Term& known = symbols.operator_of(map) == Operator::MapJoin ? map[0] : map;
  return is_map(known) && known.is_node() && symbols.signature()[map_next_key(known, {}).symbol()].cell != CellId::None;
}

Term equal_unordered(Simplifier& with, PatternKind kind, const Term& left, const Term& right) {
  Unordered one(with, kind, left);
  Unordered other(with, kind, right);
  Term all = Term::boolean(true);
  for (const Term& key : map_keys(one.known)) {
    if (map_find(other.known, key) == nullptr) continue;
    const Term same = with.equal(one.take_known(key), other.take_known(key));
    if (kind != PatternKind::Bag) all = with.both(all, same);
  }
  if (kind == PatternKind::Bag && one.term() != left) return with.equal(one.term(), other.term());
  for (const Term& frame : Terms(one.frames)) {
    const auto same = std::find(other.frames.begin(), other.frames.end(), frame);
    if (same == other.frames.end()) continue;
    other.frames.erase(same);
    one.frames.erase(std::find(one.frames.begin(), one.frames.end(), frame));
  }
  if (map_size(one.known) < map_size(other.known)) std::swap(one, other);
  if (other.frames.empty() && map_size(one.known) > map_size(other.known) &&
      (kind != PatternKind::Bag || other.is_empty()))
    return Term::boolean(false);
  if (one.frames.empty() && other.frames.empty() && map_size(one.known) == 1 && map_size(other.known) == 1) {
    const auto first = map_entries(one.known)[0];
    const auto second = map_entries(other.known)[0];
    return with.both(all, with.both(with.equal(first.first, second.first), with.equal(first.second, second.second)));
  }
  // One side has taken an entry out of the frame that the other has whole.
  if (kind != PatternKind::Bag && one.known.is_node() && !other.known.is_node() && other.frames.size() == 1 &&
      std::ranges::any_of(one.frames, [&](const Term& frame) { return occurs_in(other.frames[0], frame); })) {
    const Term key = map_next_key(one.known, {});
    all = with.both(all, other.frame_has(other.frames[0], key));
    all = with.both(all, with.equal(one.take_known(key), other.take_from_frame(0, key)));
  }
  if (one.term() == left || one.term() == right) return {};
  return with.both(all, with.equal(one.term(), other.term()));
}

}  // namespace

std::vector<ListPart> parts_of_list(const Symbols& symbols, const Term& list) {
  std::vector<ListPart> parts;
  for (Terms waiting{list}; !waiting.empty();) {
    const Term next = std::move(waiting.back());
    waiting.pop_back();
    if (symbols.operator_of(next) == Operator::ListJoin) {
      waiting.insert(waiting.end(), {next[1], next[0]});
    } else if (symbols.is_opaque(next)) {
      parts.push_back({next, true});
    } else {
      for (Term& item : list_items(next)) parts.push_back({std::move(item)});
    }
  }
  return parts;
}

Term list_of_parts(Symbols& symbols, std::span<const ListPart> parts) {
  Terms rows;
  for (const ListPart& part : parts) {
    if (part.is_frame || rows.empty() || !is_list(rows.back()))
      rows.push_back(part.is_frame ? part.term : empty_list());
    if (!part.is_frame) rows.back() = list_push_back(std::move(rows.back()), part.term);
  }
  Term whole = rows.empty() ? empty_list() : rows[0];
  for (size_t index = 1; index < rows.size(); ++index) whole = symbols.make(Operator::ListJoin, {whole, rows[index]});
  return whole;
}

Term apply_to_collections(Simplifier& simplifier, Operator top, SymbolId symbol, Terms& in) {
  using enum Operator;
  if (top == ListJoin || top == ListSize) return apply_to_lists(simplifier, top, symbol, in);
  const auto operand = [&](size_t index) { return Unordered(simplifier, kind_of(top), in[index]); };
  if (top == MapHas || top == SetHas) return operand(1).has(in[0]);
  Unordered first = operand(0);
  switch (top) {
    case MapLookup: return first.lookup(in[1]);
    case MapLookupOr: {
      const Term is_there = first.has(in[1]);
      const std::optional<bool> verdict = simplifier.decide(is_there);
      if (verdict == false) return in[2];
      const Term value = simplifier.apart([&] { return first.lookup(in[1]); }).value;
      return verdict ? value : simplifier.choice(is_there, value, in[2]);
    }
    case MapUpdate: return first.update(in[1], in[2]) ? first.term() : simplifier.opaque(symbol, in);
    case MapRemove: return first.remove(in[1]) ? first.term() : simplifier.opaque(symbol, in);
    case MapKeys: return keys_of(simplifier, first);
    case MapSize:
    case SetSize: return size_with_frames(simplifier, symbol, map_size(first.known), first.frames);
    case SetIntersection: return intersection(simplifier, first, operand(1));
    case SetDifference: {
      Term left = difference(simplifier, first, operand(1));
      return left ? left : simplifier.opaque(symbol, in);
    }
    default: {
      // A union is never a pattern.
      const Simplifier::AsPattern as_pattern(simplifier, top == SetJoin);
      first.add_all(operand(1));
      return first.term();
    }
  }
}

Term equal_collections(Simplifier& simplifier, const Term& left, const Term& right) {
  const Symbols& symbols = simplifier.symbols;
  const SortId sort = symbols.sort_of(left);
  if (sort == SortId::List) return equal_lists(simplifier, left, right);
  const bool is_bag = sort == SortId::Map && (may_be_bag(symbols, left) || may_be_bag(symbols, right));
  if (symbols.is_value(left) && symbols.is_value(right)) return Term::boolean(left == right);
  return equal_unordered(simplifier,
                         is_bag                ? PatternKind::Bag
                         : sort == SortId::Map ? PatternKind::Map
                                               : PatternKind::Set,
                         left, right);
}

}  // namespace kcore::symbolic
