// What a clause computes, over the places of its subject.
#pragma once

#include <boost/container/small_vector.hpp>
#include <map>
#include <memory>
#include <string_view>
#include <tuple>
#include <vector>

#include "kcore/match/instruction.hpp"

namespace kcore {

enum class PlaceId : uint32_t { None = UINT32_MAX };

// A way into the subject. Clauses that look at the same place share its test and its register.
struct Place {
  Op load;  // Copy for a function's argument, NextKey or Fresh for one that has a register of its own from the start
  PlaceId parent = PlaceId::None;
  uint64_t index = 0;  // of the slot, field or item; the key's place; or a constant

  bool operator<(const Place& other) const {
    return std::tie(parent, load, index) < std::tie(other.parent, other.load, other.index);
  }
};

class Places {
 public:
  PlaceId shared(Place place) {
    const auto [entry, is_new] = ids_.try_emplace(place);
    if (is_new) entry->second = places_.add(place);
    return entry->second;
  }
  PlaceId unique(Place place) { return places_.add(place); }
  Place operator[](PlaceId id) const { return places_[id]; }

 private:
  Table<PlaceId, Place> places_;
  std::map<Place, PlaceId> ids_;
};

struct ExpressionNode;
using Expression = std::shared_ptr<const ExpressionNode>;

// Op::Copy of a place, Op::Constant, or an operation.
struct ExpressionNode {
  Instruction instruction;
  PlaceId place = PlaceId::None;
  Term constant;
  std::vector<Expression> operands;

  bool is(Op op) const { return instruction.op == op; }
};

Expression value_at(PlaceId place);
Expression constant(Term value);
Expression operation(Instruction instruction, std::vector<Expression> operands);
inline Expression operation(Op op, std::vector<Expression> operands) {
  return operation({.op = op}, std::move(operands));
}
Expression hook_call(const Hook& hook, std::vector<Expression> operands);
bool same_expression(const Expression& left, const Expression& right);

struct Binding {
  std::string_view name;
  Expression value;
};
using Bindings = std::vector<Binding>;

// Null if it is not bound.
Expression find_binding(const Bindings& bindings, std::string_view name);

}  // namespace kcore
