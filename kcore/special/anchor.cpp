#include "kcore/special/anchor.hpp"

#include <algorithm>

namespace kcore::special {
namespace {

constexpr unsigned kMaxOutlineDepth = 5;

bool is_static(const Term& term) { return term.is_application() && (term.node()->hash & Node::kStatic); }

class Outliner {
 public:
  explicit Outliner(const Signature& signature) : signature_(signature) { outline_.parts.clear(); }

  Outline of(const Term& stack) {
    const Term* rest = &stack;
    // A result says nothing about where it is; what waits for it does.
    if (rest->is_node() && is_result((*rest)[0])) {
      outline_.parts = {Outline::application(SymbolId::Sequence, 2), Outline::kHole};
      rest = &(*rest)[1];
    }
    if (rest->is_node()) {
      outline_.parts.push_back(Outline::application(SymbolId::Sequence, 2));
      const Term& item = (*rest)[0];
      outline_.names_a_place = add(item, 0, 1);
      outline_.is_in_program = outline_.names_a_place || is_static(item);
    }
    outline_.parts.push_back(Outline::kHole);
    return outline_;
  }

 private:
  bool is_result(const Term& term) const { return signature_.has_sort(term, SortId::KResult); }

  // Whether it has added a subterm of the program. It leaves room for `reserved` more parts.
  bool add(const Term& term, unsigned depth, size_t reserved) {
    auto& parts = outline_.parts;
    const size_t start = parts.size();
    parts.push_back(Outline::kHole);
    if (term.symbol() < SymbolId::FirstDeclared || is_result(term)) return false;
    if (!term.is_node() || (depth > 0 && is_static(term))) {
      parts.back() = term.word();
      return term.is_node();
    }
    const std::span<const Term> children = term.arguments();
    if (depth == kMaxOutlineDepth || parts.size() + children.size() + reserved > kMaxArguments) return false;
    parts.back() = Outline::application(term.symbol(), children.size());
    bool names_a_place = false;
    for (size_t index = 0; index < children.size(); ++index) {
      names_a_place |= add(children[index], depth + 1, reserved + children.size() - 1 - index);
    }
    if (!names_a_place && depth > 0) {
      parts.resize(start);
      parts.push_back(Outline::kHole);
    }
    return names_a_place;
  }

  const Signature& signature_;
  Outline outline_;
};

ValueId add_stored(Block& block) {
  std::vector<ValueId>& stored = block.snapshots[0].stored;
  return stored.emplace_back(
      block.values.add({.kind = Value::Kind::Stored, .location = static_cast<Location>(stored.size())}));
}

ValueId describe(Block& block, const Word*& next, const Word* last, ValueId rest) {
  if (next == last) return rest;
  const Word part = *next++;
  if (part == Outline::kHole) return add_stored(block);
  if (!Outline::is_application(part)) return block.values.add({.constant_since = 0, .example = Term::share(part)});
  Value node{.kind = Value::Kind::Virtual, .symbol = static_cast<SymbolId>(part >> 32), .size = Outline::arity(part)};
  for (uint32_t index = 0; index < node.size; ++index) node.fields.push_back(describe(block, next, last, rest));
  return block.values.add(std::move(node));
}

void take_holes(const Term& term, const Word*& next, Word*& argument) {
  const Word part = *next++;
  if (part == Outline::kHole) *argument++ = Term(term).detach();
  for (uint32_t index = 0; Outline::is_application(part) && index < Outline::arity(part); ++index) {
    take_holes(term[index], next, argument);
  }
}

}  // namespace

Outline outline_of(const Signature& signature, const Term& stack) { return Outliner(signature).of(stack); }

Anchor::Anchor(const Outline& outline, size_t slot_count, SlotId k)
    : outline(outline), start{.anchor = this}, entry{.block = &start, .kind = Exit::Kind::Anchor} {
  Snapshot& snapshot = start.snapshots.emplace_back();
  for (size_t slot = 0; slot < slot_count; ++slot) snapshot.slots.push_back(add_stored(start));
  if (k == SlotId::None) return;
  const Word* next = outline.parts.data();
  snapshot.slots[index_of(k)] = describe(start, next, &outline.parts.back(), snapshot.slots[index_of(k)]);
}

void Anchor::enter(Runtime& runtime, SlotId k) const {
  if (k == SlotId::None) return;
  Word& stack = runtime.at(index_of(k));
  const Word* next = outline.parts.data();
  Word* argument = runtime.arguments;
  take_holes(view(stack), next, argument);
  release(std::exchange(stack, argument[-1]));
}

}  // namespace kcore::special
