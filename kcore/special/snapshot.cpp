#include "kcore/special/snapshot.hpp"

#include "kcore/term/heap.hpp"
#include "kcore/term/list.hpp"

namespace kcore::special {

Term make_node(SymbolId symbol, uint32_t size, std::span<Term> fields) {
  if (symbol == SymbolId::ListLink) return list_push_front(std::move(fields[0]), std::move(fields[1]));
  Node* node = allocate_node(symbol, size, fields.size());
  for (size_t index = 0; index < fields.size(); ++index) words_of(node)[index] = fields[index].detach();
  return Term::adopt(node);
}

Word ExitState::word_of(ValueId id) {
  const Value& value = values_[id];
  if (holds(value.constant_since)) return value.example.word();
  if (value.kind == Value::Kind::Stored) return runtime_.at(value.location);
  if (value.kind == Value::Kind::Field) return words_of(node_of(word_of(value.parent)))[value.position];
  if (value.kind == Value::Kind::Computed || holds(value.built_since)) return runtime_.registers[index_of(value.reg)];
  for (const auto& [built, term] : built_) {
    if (built == id) return term.word();
  }
  boost::container::small_vector<Term, 8> fields;
  for (const ValueId field : value.fields) fields.push_back(Term::share(word_of(field)));
  return built_.emplace_back(id, make_node(value.symbol, value.size, {fields.data(), fields.size()})).second.word();
}

void ExitState::write_slots() {
  boost::container::small_vector<std::pair<Location, Term>, 8> changes;
  for (Location slot = 0; slot < snapshot_.slots.size(); ++slot) {
    const ValueId value = snapshot_.slots[slot];
    if (value != snapshot_.stored[slot]) changes.emplace_back(slot, Term::share(word_of(value)));
  }
  for (auto& [slot, term] : changes) release(std::exchange(runtime_.at(slot), term.detach()));
  for (Location argument = snapshot_.slots.size(); argument < snapshot_.stored.size(); ++argument) {
    release(runtime_.at(argument));
  }
  routines::release_deferred(&runtime_, 0, 0);
  runtime_.steps_left -= snapshot_.steps;
}

}  // namespace kcore::special
