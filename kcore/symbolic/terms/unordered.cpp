#include <algorithm>

#include "kcore/symbolic/terms/collections.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"

namespace kcore::symbolic {

Unordered::Unordered(Simplifier& simplifier, PatternKind kind, const Term& collection)
    : known(kind == PatternKind::Set ? empty_set() : empty_map()), simplifier_(&simplifier), kind_(kind) {
  Term rest = collection;
  for (; simplifier.symbols.operator_of(rest) == join(); rest = Term(rest[0])) frames.push_back(rest[1]);
  if (simplifier.symbols.is_opaque(rest)) {
    frames.push_back(rest);
  } else {
    known = rest;
  }
}

Operator Unordered::join() const {
  return kind_ == PatternKind::Map   ? Operator::MapJoin
         : kind_ == PatternKind::Set ? Operator::SetJoin
                                     : Operator::BagJoin;
}

Term Unordered::term() const {
  Terms sorted = frames;
  std::sort(sorted.begin(), sorted.end(), [](const Term& one, const Term& other) { return compare(one, other) < 0; });
  Term whole = known;
  for (const Term& frame : sorted) {
    const bool is_first = !whole.is_node() && !simplifier_->symbols.is_opaque(whole);
    whole = is_first ? frame : simplifier_->symbols.make(join(), {whole, frame});
  }
  return whole;
}

Term Unordered::removed_by(const Term& frame) const {
  const Operator top = simplifier_->symbols.operator_of(frame);
  if (top == Operator::MapRemove) return frame[1];
  return top == Operator::SetDifference && is_set(frame[1]) && map_size(frame[1]) == 1 ? map_keys(frame[1])[0] : Term();
}

Term Unordered::frame_has(const Term& frame, const Term& key) const {
  Simplifier& with = *simplifier_;
  const Simplifier::Deeper deeper(with);
  const auto in = [&](const Term& part) { return Unordered(with, kind_, part).has(key); };
  switch (with.symbols.operator_of(frame)) {
    case Operator::MapRemove: return with.both(with.negation(with.equal(key, frame[1])), in(frame[0]));
    case Operator::MapUpdate: return with.either(with.equal(key, frame[1]), in(frame[0]));
    case Operator::SetDifference: return with.both(with.negation(in(frame[1])), in(frame[0]));
    case Operator::SetUnion: return with.either(in(frame[0]), in(frame[1]));
    case Operator::SetIntersection: return with.both(in(frame[0]), in(frame[1]));
    case Operator::MapKeys: return Unordered(with, PatternKind::Map, frame[0]).has(key);
    case Operator::If: return with.choice(frame[0], in(frame[1]), in(frame[2]));
    default: return with.opaque(kind_ == PatternKind::Set ? Operator::SetHas : Operator::MapHas, {key, frame});
  }
}

Term Unordered::has(const Term& key) const {
  if (map_find(known, key) != nullptr) return Term::boolean(true);
  Term some = Term::boolean(false);
  for (const Term& other : map_keys(known)) some = simplifier_->either(some, simplifier_->equal(key, other));
  for (const Term& frame : frames) some = simplifier_->either(some, frame_has(frame, key));
  return some;
}

Term Unordered::frame_lookup(const Term& frame, const Term& key) const {
  Simplifier& with = *simplifier_;
  const Simplifier::Deeper deeper(with);
  const Operator top = with.symbols.operator_of(frame);
  if (top != Operator::MapRemove && top != Operator::MapUpdate) return with.opaque(Operator::MapLookup, {frame, key});
  const Term earlier = with.apart([&] { return Unordered(with, kind_, frame[0]).lookup(key); }).value;
  return top == Operator::MapRemove ? earlier : with.choice(with.equal(key, frame[1]), frame[2], earlier);
}

Term Unordered::lookup(const Term& key) const {
  Simplifier& with = *simplifier_;
  if (const Term* value = map_find(known, key)) return *value;
  with.need(has(key));
  // The last place that may have the key needs no test, since some place has it.
  Term value;
  const auto add_place = [&](const Term& is_there, const std::function<Term()>& found) {
    const std::optional<bool> verdict = with.decide(is_there);
    if (verdict != false) value = value && !verdict ? with.choice(is_there, found(), value) : found();
    return verdict == true;
  };
  for (const auto& entry : map_entries(known)) {
    if (add_place(with.equal(key, entry.first), [&] { return entry.second; })) return value;
  }
  for (const Term& frame : frames) {
    if (add_place(frame_has(frame, key), [&] { return frame_lookup(frame, key); })) return value;
  }
  return value ? value : with.symbols.make(Operator::MapLookup, {term(), key});
}

// Removals are kept in the order of their keys, so that equal frames are written alike.
Term Unordered::frame_without(const Term& frame, const Term& key) const {
  Simplifier& with = *simplifier_;
  if (with.decide(frame_has(frame, key)) == false) return frame;
  Terms keys{key};
  Term rest = frame;
  for (Term removed; (removed = removed_by(rest)) && with.symbols.is_opaque(rest[0]); rest = Term(rest[0]))
    keys.push_back(removed);
  std::sort(keys.begin(), keys.end(), [](const Term& one, const Term& other) { return compare(one, other) < 0; });
  for (const Term& removed : keys) {
    rest = kind_ == PatternKind::Set
               ? with.symbols.make(Operator::SetDifference, {rest, set_insert(empty_set(), removed)})
               : with.symbols.make(Operator::MapRemove, {rest, removed});
  }
  return rest;
}

bool Unordered::remove(const Term& key) {
  Term same = map_find(known, key) != nullptr ? key : Term();
  bool is_open = false;
  for (const Term& other : same ? Terms() : map_keys(known)) {
    const std::optional<bool> verdict = simplifier_->decide(simplifier_->equal(key, other));
    if (verdict == true) same = other;
    is_open |= !verdict;
  }
  if (same) return take_known(same), true;
  if (is_open) return false;
  for (Term& frame : frames) frame = frame_without(frame, key);
  return true;
}

bool Unordered::update(const Term& key, const Term& value) {
  if (!remove(key)) return false;
  known = map_put(std::move(known), key, value);
  return true;
}

Term Unordered::take_known(const Term& key) {
  Term value = *map_find(known, key);
  known = kind_ == PatternKind::Bag ? bag_take(std::move(known), key) : map_remove(std::move(known), key);
  return value;
}

Term Unordered::take_from_frame(size_t index, const Term& key) {
  Term value = kind_ == PatternKind::Map ? frame_lookup(frames[index], key) : Term::boolean(true);
  frames[index] = frame_without(frames[index], key);
  return value;
}

void Unordered::add(const Term& key, const Term& value) {
  Simplifier& with = *simplifier_;
  if (kind_ == PatternKind::Bag) {
    for (int64_t count = value.small_value(); count > 0; --count) known = bag_add(std::move(known), key);
    return;
  }
  const Term is_there = has(key);
  if (kind_ == PatternKind::Map || with.sets_are_patterns) {
    with.grant(Simplifier::Grant::NewKey, with.negation(is_there));
  } else if (const std::optional<bool> verdict = with.decide(is_there); verdict != false) {
    if (!verdict)
      *this = Unordered(with, kind_, with.opaque(Operator::SetUnion, {term(), set_insert(empty_set(), key)}));
    return;
  }
  known = map_put(std::move(known), key, value);
}

void Unordered::add_all(const Unordered& other) {
  Simplifier& with = *simplifier_;
  if (is_empty()) return void(*this = other);
  if (other.frames.empty() || kind_ == PatternKind::Bag) {
    for (const auto& [key, value] : map_entries(other.known)) add(key, value);
    return void(frames.insert(frames.end(), other.frames.begin(), other.frames.end()));
  }
  if (frames.empty()) return add_all(std::exchange(*this, other));
  if (kind_ == PatternKind::Set && !with.sets_are_patterns)
    return void(*this = Unordered(with, kind_, with.opaque(Operator::SetUnion, in_order(term(), other.term()))));
  for (const Term& key : map_keys(known)) with.grant(Simplifier::Grant::NewKey, with.negation(other.has(key)));
  for (const auto& [key, value] : map_entries(other.known)) add(key, value);
  const Term number = Term::small(index_of(with.symbols.symbol_for(join())));
  for (const Term& frame : other.frames) {
    for (const Term& own : frames) {
      with.grant(Simplifier::Grant::NewKey, with.opaque(Operator::Defined, {number, make_list(in_order(own, frame))}));
    }
  }
  frames.insert(frames.end(), other.frames.begin(), other.frames.end());
}

}  // namespace kcore::symbolic
