// The symbolic values of a trace, and what is known of each. Nothing here emits code.
#pragma once

#include <span>
#include <unordered_map>

#include "kcore/special/value.hpp"

namespace kcore::special {

class ValueGraph {
 public:
  explicit ValueGraph(Values& values) : values_(values) {}

  // Adding a value may move the others.
  Value& operator[](ValueId id) { return values_[id]; }
  const Value& operator[](ValueId id) const { return values_[id]; }

  const Term& example(ValueId id) const { return values_[id].example; }
  bool is_constant(ValueId id) const { return values_[id].constant_since != kNever; }
  bool is_virtual(ValueId id) const { return values_[id].kind == Value::Kind::Virtual; }
  bool is_update(ValueId id) const { return values_[id].kind == Value::Kind::Update; }
  bool knows_symbol(ValueId id) const { return values_[id].symbol_since != kNever; }
  bool may_be_node(ValueId id) const { return !knows_symbol(id) || example(id).is_node(); }
  bool are_constants(std::span<const ValueId> ids) const;
  // Whether one of the roots is made of `wanted`, or was taken from it.
  bool reaches(ValueIds roots, ValueId wanted) const;

  ValueId add(Value value);
  ValueId constant(Term term);
  ValueId computed(Register reg, Term example);
  // A constant if all fields are, and else a virtual node. No field may be an Update.
  ValueId node(SymbolId symbol, uint32_t size, ValueIds fields);
  ValueId field(ValueId id, uint32_t position);

 private:
  ValueId node_taken_apart(SymbolId symbol, uint32_t size, const ValueIds& fields) const;

  Values& values_;
  std::unordered_map<Word, ValueId> constants_;
};

}  // namespace kcore::special
