#include "kcore/special/value_graph.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cassert>

namespace kcore::special {
namespace {

using Kind = Value::Kind;

// A definition that keeps a list of calls empties <k> for each, so an item of a list outweighs a few frames.
constexpr int kListItemDepth = 64;

int own_depth(SymbolId symbol) {
  return symbol == SymbolId::Sequence ? 1 : symbol == SymbolId::ListLink ? kListItemDepth : 0;
}

int depth_of_constant(const Term& term) {
  int depth = 0;
  for (const Term* rest = &term; depth < 8 * kListItemDepth && own_depth(rest->symbol()) > 0; rest = &(*rest)[1]) {
    depth += own_depth(rest->symbol());
  }
  return depth;
}

}  // namespace

bool ValueGraph::are_constants(std::span<const ValueId> ids) const {
  return std::ranges::all_of(ids, [this](ValueId id) { return is_constant(id); });
}

bool ValueGraph::reaches(ValueIds roots, ValueId wanted) const {
  std::vector<bool> seen(values_.size());
  while (!roots.empty()) {
    const ValueId id = roots.back();
    roots.pop_back();
    if (id == wanted) return true;
    if (id == ValueId::None || seen[index_of(id)]) continue;
    seen[index_of(id)] = true;
    const Value& value = values_[id];
    roots.insert(roots.end(), {value.parent, value.key, value.entry});
    if (is_virtual(id)) roots.insert(roots.end(), value.fields.begin(), value.fields.end());
  }
  return false;
}

ValueId ValueGraph::add(Value value) {
  if (value.example) value.symbol = value.example.symbol();
  if (value.example.is_node()) {
    value.size = value.example.node()->size;
    value.seemed_unshared = value.example.node()->references <= 2;  // its holder's and the example's
  }
  return values_.add(std::move(value));
}

ValueId ValueGraph::constant(Term term) {
  const auto [entry, is_new] = constants_.try_emplace(term.word());
  if (is_new) {
    const int depth = term ? depth_of_constant(term) : 0;
    entry->second =
        add({.constant_since = 0, .symbol_since = 0, .shape_since = 0, .depth = depth, .example = std::move(term)});
  }
  return entry->second;
}

ValueId ValueGraph::computed(Register reg, Term example) {
  return add({.kind = Kind::Computed, .reg = reg, .example = std::move(example)});
}

// The node that all these fields were taken from, if that is what would be built again.
ValueId ValueGraph::node_taken_apart(SymbolId symbol, uint32_t size, const ValueIds& fields) const {
  const ValueId parent = values_[fields[0]].parent;
  for (uint32_t position = 0; position < fields.size(); ++position) {
    const Value& field = values_[fields[position]];
    if (field.kind != Kind::Field || field.parent != parent || field.position != position) return ValueId::None;
  }
  const Value& whole = values_[parent];
  return whole.symbol == symbol && (symbol == SymbolId::ListLink || whole.size == size) ? parent : ValueId::None;
}

ValueId ValueGraph::node(SymbolId symbol, uint32_t size, ValueIds fields) {
  if (fields.empty()) return constant(Term::constant(symbol));
  if (const ValueId same = node_taken_apart(symbol, size, fields); same != ValueId::None) return same;
  boost::container::small_vector<Term, 8> examples;
  int depth = own_depth(symbol);
  for (const ValueId field : fields) {
    assert(!is_update(field));
    examples.push_back(example(field));
    if (own_depth(symbol) > 0 && field == fields[1]) depth += values_[field].depth;
  }
  Term term = make_node(symbol, size, {examples.data(), examples.size()});
  if (are_constants(fields)) return constant(std::move(term));
  return add({.kind = Kind::Virtual,
              .symbol_since = 0,
              .shape_since = 0,
              .depth = depth,
              .fields = std::move(fields),
              .example = std::move(term)});
}

ValueId ValueGraph::field(ValueId id, uint32_t position) {
  assert(example(id).is_node() && !is_update(id));
  const Value& whole = values_[id];
  if (position < whole.fields.size() && whole.fields[position] != ValueId::None) return whole.fields[position];
  assert(!is_virtual(id));
  if (is_constant(id)) return constant(whole.example[position]);
  const int popped = own_depth(whole.symbol);
  const int depth = position == 1 && popped > 0 ? whole.depth - popped : 0;
  const ValueId child = add(
      {.kind = Kind::Field, .parent = id, .position = position, .depth = depth, .example = whole.example[position]});
  ValueIds& fields = values_[id].fields;
  if (fields.size() <= position) fields.resize(position + 1, ValueId::None);
  return fields[position] = child;
}

}  // namespace kcore::special
