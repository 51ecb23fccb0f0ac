// A configuration as the machine holds it: spread over slots, with some levels in focus. See rule_set.hpp.
#pragma once

#include <functional>
#include <vector>

#include "kcore/lower/rule_set.hpp"

namespace kcore {

class Slots {
 public:
  // `hidden` more slots follow those of the layout. They belong to the state, but to no cell.
  Slots(const Definition& definition, const Layout& layout, size_t hidden);

  Slots(const Slots&) = default;
  Slots(Slots&&) noexcept = default;
  Slots& operator=(const Slots&) = default;
  ~Slots() = default;
  bool operator==(const Slots&) const = default;

  Term& operator[](SlotId slot) { return values_[index_of(slot)]; }
  const Term& operator[](SlotId slot) const { return values_[index_of(slot)]; }
  // Assigning other Slots of the same layout leaves them at this address.
  Term* data() { return values_.data(); }
  size_t size() const { return values_.size(); }
  unsigned depth() const { return depth_; }

  // These two leave the counter of fresh values and the hidden slots alone.
  void set_configuration(const Term& top);
  Term configuration() const;
  // See Machine::state. The first of these empties the slots.
  Term take_state();
  void set_state(const Term& state);
  // Empties all slots, and takes this many levels to be in focus.
  void clear(unsigned depth);

  // What `focus` takes for each instance of the next level, in a fixed order.
  std::vector<Term> instance_keys() const;
  // False if no instance has that key any more.
  bool focus(const Term& key);
  void unfocus() { add_instance(take_focus()); }
  // The halves of those two: the innermost instance in focus as a term, and a term as one of the next level.
  Term take_focus();
  void set_focus(const Term& instance);
  // For a caller that fills the next level's slots itself.
  void enter_level() { ++depth_; }
  void add_instance(Term instance);
  void discard_focus();
  // Whether every level is in focus, and has no other instance.
  bool is_alone() const;
  // Visits a copy with each choice of instances in focus, down to none, for as long as `visit` returns true.
  bool for_each_focus(const std::function<bool(const Slots&)>& visit) const;

 private:
  const CellDeclaration& declared(CellId cell) const { return definition_->configuration.cells[cell]; }
  Term& instances_at(unsigned level) { return (*this)[layout_->cells[layout_->levels[level]].instances]; }
  const Term& instances_at(unsigned level) const { return (*this)[layout_->cells[layout_->levels[level]].instances]; }
  void spread(CellId cell, const Term& term);
  Term gather(CellId cell);
  bool visit_below(const std::function<bool(const Slots&)>& visit) const;

  const Definition* definition_;
  const Layout* layout_;
  std::vector<Term> values_;
  unsigned depth_ = 0;
};

}  // namespace kcore
