// Formulas of linear temporal logic. Equal formulas have one id, and each stands beside its negation.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <vector>

#include "kcore/term/ids.hpp"

namespace kcore {

enum class FormulaId : uint32_t { True, False };

constexpr FormulaId negation(FormulaId formula) { return FormulaId{index_of(formula) ^ 1}; }
constexpr bool is_negation(FormulaId formula) { return (index_of(formula) & 1) != 0; }

class Formulas {
 public:
  // One bit of a word stands for each proposition, and one for each `until`.
  static constexpr size_t kMostBits = 64;

  enum class Kind : uint8_t { True, Proposition, And, Next, Until };
  struct Node {
    auto operator<=>(const Node&) const = default;  // NOLINT(modernize-use-nullptr): it misreads <=>

    Kind kind = Kind::True;
    FormulaId left = FormulaId::True;
    FormulaId right = FormulaId::True;
    uint32_t proposition = 0;
  };

  FormulaId proposition(uint32_t number) { return add({.kind = Kind::Proposition, .proposition = number}); }
  FormulaId both(FormulaId left, FormulaId right) { return add({Kind::And, left, right}); }
  FormulaId next(FormulaId formula) { return add({Kind::Next, formula}); }
  FormulaId until(FormulaId left, FormulaId right) { return add({Kind::Until, left, right}); }

  FormulaId either(FormulaId left, FormulaId right) { return negation(both(negation(left), negation(right))); }
  FormulaId implies(FormulaId left, FormulaId right) { return either(negation(left), right); }
  FormulaId equivalent(FormulaId left, FormulaId right) {
    const FormulaId forwards = implies(left, right);
    return both(forwards, implies(right, left));
  }
  FormulaId eventually(FormulaId formula) { return until(FormulaId::True, formula); }
  FormulaId always(FormulaId formula) { return negation(eventually(negation(formula))); }
  FormulaId release(FormulaId left, FormulaId right) { return negation(until(negation(left), negation(right))); }
  FormulaId weak_until(FormulaId left, FormulaId right) { return release(right, either(left, right)); }

  // Of a negation, this is what it negates.
  const Node& operator[](FormulaId formula) const { return nodes_[index_of(formula) / 2]; }

 private:
  FormulaId add(const Node& node) {
    const auto [entry, is_new] = ids_.try_emplace(node, static_cast<FormulaId>(2 * nodes_.size()));
    if (is_new) nodes_.push_back(node);
    return entry->second;
  }

  std::vector<Node> nodes_{Node()};
  std::map<Node, FormulaId> ids_;
};

}  // namespace kcore
