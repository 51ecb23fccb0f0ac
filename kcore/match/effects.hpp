// What evaluating a pattern may do besides giving a value, through any chain of calls. It is worked out when it is
// asked.
#pragma once

#include <unordered_map>

#include "kcore/match/clause.hpp"

namespace kcore {

enum class Effect : uint8_t {
  Outside = 1,  // it reads or writes the world or takes a fresh value, so two evaluations may differ
  Builds = 2,   // it makes or updates a node, so it can put a dying one to use
};

class Effects {
 public:
  // The equations of each symbol, by their numbers.
  using Equations = std::unordered_map<SymbolId, std::vector<size_t>>;

  Effects(const Signature& signature, const RuleSet& rules, const Equations& equations)
      : signature_(signature), rules_(rules), equations_(equations) {}

  bool may_have(const Pattern& pattern, Effect effect);
  bool may_have(const Function& function, Effect effect);
  // Directly, in one of its own rules.
  bool calls_itself(const Function& function);

 private:
  // Sets of effects are bit masks.
  struct Summary {
    uint8_t own = 0;
    uint8_t ruled_out = 0;  // also for all that it calls
    std::vector<SymbolId> callees;
  };

  void add_pattern(const Pattern& pattern, Summary& summary) const;
  void add_application(const Pattern& pattern, Summary& summary) const;
  Summary& summary_of(SymbolId symbol);
  bool reaches(const Summary& start, Effect effect);

  const Signature& signature_;
  const RuleSet& rules_;
  const Equations& equations_;
  std::unordered_map<SymbolId, Summary> summaries_;
};

}  // namespace kcore
