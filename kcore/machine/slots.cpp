#include "kcore/machine/slots.hpp"

#include <boost/container/small_vector.hpp>

#include "kcore/match/clause.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {

Slots::Slots(const Definition& definition, const Layout& layout, size_t hidden)
    : definition_(&definition), layout_(&layout), values_(layout.slots.size() + hidden) {}

void Slots::spread(CellId id, const Term& term) {
  const CellDeclaration& cell = declared(id);
  if (cell.is_leaf()) {
    const SlotId slot = layout_->cells[id].content;
    (*this)[slot] = holds_stack(layout_->slots[slot]) ? to_stack(term[0]) : term[0];
  }
  for (size_t index = 0; index < cell.children.size(); ++index) {
    const CellId child = cell.children[index];
    if (declared(child).multiplicity == Multiplicity::One) {
      spread(child, term[index]);
    } else {
      (*this)[layout_->cells[child].instances] = term[index];
    }
  }
}

Term Slots::gather(CellId id) {
  const CellDeclaration& cell = declared(id);
  if (cell.is_leaf()) {
    const SlotId slot = layout_->cells[id].content;
    Term content = std::move((*this)[slot]);
    if (holds_stack(layout_->slots[slot])) content = from_stack(std::move(content));
    return Term::apply(cell.symbol, std::span(&content, 1));
  }
  boost::container::small_vector<Term, 16> children;
  for (const CellId child : cell.children) {
    const bool is_single = declared(child).multiplicity == Multiplicity::One;
    children.push_back(is_single ? gather(child) : std::move((*this)[layout_->cells[child].instances]));
  }
  return Term::apply(cell.symbol, std::span(children.data(), children.size()));
}

void Slots::set_configuration(const Term& top) {
  while (depth_ > 0) discard_focus();
  spread(definition_->configuration.top, top);
}

Term Slots::configuration() const {
  Slots copy = *this;
  while (copy.depth_ > 0) copy.unfocus();
  return copy.gather(definition_->configuration.top);
}

Term Slots::take_state() {
  while (depth_ > 0) unfocus();
  boost::container::small_vector<Term, 16> parts;
  for (Term& value : values_) {
    if (value) parts.push_back(std::move(value));
  }
  return Term::apply(declared(definition_->configuration.top).symbol, std::span(parts.data(), parts.size()));
}

void Slots::set_state(const Term& state) {
  depth_ = 0;
  size_t next = 0;
  for (uint32_t slot = 0; slot < values_.size(); ++slot) {
    const bool exists = slot >= layout_->slots.size() || layout_->slots[SlotId{slot}].level == 0;
    values_[slot] = exists ? state[next++] : Term();
  }
}

void Slots::clear(unsigned depth) {
  for (Term& value : values_) release(value.detach());
  depth_ = depth;
}

std::vector<Term> Slots::instance_keys() const {
  if (depth_ == layout_->levels.size()) return {};
  const Term& instances = instances_at(depth_);
  switch (declared(layout_->levels[depth_]).multiplicity) {
    case Multiplicity::List: return {};  // rules match a List's instances where they stand
    case Multiplicity::Optional: return std::vector<Term>(instances.is_node() ? 1 : 0);
    default: return map_keys(instances);
  }
}

bool Slots::focus(const Term& key) {
  const CellId cell = layout_->levels[depth_];
  const Multiplicity multiplicity = declared(cell).multiplicity;
  Term& others = instances_at(depth_);
  Term instance;
  if (multiplicity == Multiplicity::Optional) {
    if (!others.is_node()) return false;
    instance = std::exchange(others, empty_sequence());
  } else {
    const Term* found = map_find(others, key);
    if (!found) return false;
    instance = multiplicity == Multiplicity::Map ? *found : key;
    others = multiplicity == Multiplicity::Bag ? bag_take(std::move(others), key) : map_remove(std::move(others), key);
  }
  set_focus(instance);
  return true;
}

void Slots::set_focus(const Term& instance) { spread(layout_->levels[depth_++], instance); }

Term Slots::take_focus() { return gather(layout_->levels[--depth_]); }

void Slots::add_instance(Term instance) {
  const CellDeclaration& cell = declared(layout_->levels[depth_]);
  Term& others = instances_at(depth_);
  if (cell.multiplicity == Multiplicity::Optional) {
    others = std::move(instance);
  } else if (cell.multiplicity == Multiplicity::Set) {
    others = set_insert(std::move(others), std::move(instance));
  } else if (cell.multiplicity == Multiplicity::Bag) {
    others = bag_add(std::move(others), std::move(instance));
  } else {
    Term key = instance[0][0];
    if (map_find(others, key)) {
      throw Error(cell.span,
                  "two <" + cell.name + "> cells have come to have the same <" + declared(cell.children[0]).name + ">");
    }
    others = map_put(std::move(others), std::move(key), std::move(instance));
  }
}

void Slots::discard_focus() {
  for (const SlotId slot : layout_->slots.ids()) {
    if (layout_->slots[slot].level == depth_) (*this)[slot] = Term();
  }
  --depth_;
}

bool Slots::is_alone() const {
  for (unsigned level = 0; level < depth_; ++level) {
    if (instances_at(level).is_node()) return false;
  }
  return depth_ == layout_->levels.size();
}

bool Slots::visit_below(const std::function<bool(const Slots&)>& visit) const {
  std::optional<Slots> inner;  // assigned, so that it allocates once
  for (const Term& key : instance_keys()) {
    inner = *this;
    inner->focus(key);
    if (!inner->visit_below(visit)) return false;
  }
  return visit(*this);
}

bool Slots::for_each_focus(const std::function<bool(const Slots&)>& visit) const {
  Slots outermost = *this;
  while (outermost.depth_ > 0) outermost.unfocus();
  return outermost.visit_below(visit);
}

}  // namespace kcore
