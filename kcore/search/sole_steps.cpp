#include "kcore/search/sole_steps.hpp"

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "kcore/reference/overlap.hpp"
#include "kcore/search/key_use.hpp"

namespace kcore {
namespace {

class SoleSteps {
 public:
  explicit SoleSteps(Machine::Parts& parts)
      : code_(parts.code), rules_(parts.rules.rewrites), streams_(parts.streams) {}

  const Function& compile(std::span<const size_t> rivals, const std::function<bool(size_t)>& allowed) {
    std::vector<size_t> taken;
    for (const size_t number : rivals) {
      const Rewrite& rule = rules_[number];
      if (allowed(number) && can_be_tried_twice(rule) && matches_in_one_way(code_.signature(), rule)) {
        taken.push_back(number);
      } else {
        stop_at(number);
      }
    }
    for (auto one = taken.begin(); one != taken.end(); ++one) {
      for (auto other = one + 1; other != taken.end(); ++other) {
        if (may_compete(rules_[*one], rules_[*other])) stop_at_both(*one, *other);
      }
    }
    for (const size_t number : taken) {
      Clause clause = *code_.clause_of(rules_[number], number);
      clause.may_be_outranked = false;
      clauses_.push_back(code_.keep(std::move(clause)));
    }
    std::stable_sort(clauses_.begin(), clauses_.end(),
                     [](const Clause* left, const Clause* right) { return left->priority < right->priority; });
    return code_.add_function({.kind = Function::Kind::Step, .clauses = std::move(clauses_)});
  }

 private:
  bool can_be_tried_twice(const Rewrite& rule) const {
    return !streams_.are_used_by(rule) &&
           !(rule.condition && code_.effects().may_have(*rule.condition, Effect::Outside));
  }

  bool may_compete(const Rewrite& one, const Rewrite& other) const {
    return one.priority == other.priority && std::ranges::all_of(one.slots, [&](const SlotRewrite& part) {
             const SlotRewrite* same = find_slot(other.slots, part.slot);
             return same == nullptr || (!clash(code_.signature(), part.left, same->left) &&
                                        may_overlap(code_.signature(), part.left, same->left));
           });
  }

  Clause stop_for(size_t number) const {
    const Clause& clause = *code_.clause_of(rules_[number], number);
    return {.reads = clause.reads,
            .condition = clause.condition,
            .priority = clause.priority,
            .needs_machine = true,
            .span = clause.span};
  }

  // Stopping too often does no harm, so what cannot be tested here is left out.
  void stop_at(size_t number) {
    Clause stop = stop_for(number);
    if (!can_be_tried_twice(rules_[number])) {
      std::erase_if(stop.reads, [this](const Clause::SlotPattern& read) { return streams_.has_cell_in(read.slot); });
      stop.condition = nullptr;
      stop.priority = INT32_MIN;
    }
    clauses_.push_back(code_.keep(std::move(stop)));
  }

  void stop_at_both(size_t one, size_t other) {
    Clause stop = stop_for(one);
    const Clause second = stop_for(other);
    for (const auto& [slot, pattern] : second.reads) stop.reads.push_back({slot, code_.keep(renamed(*pattern))});
    if (second.condition != nullptr) {
      Pattern both = renamed(*second.condition);
      if (stop.condition != nullptr)
        both = Pattern::make(PatternKind::If, SortId::Bool, {*stop.condition, std::move(both), truth(false)});
      stop.condition = code_.keep(std::move(both));
    }
    clauses_.push_back(code_.keep(std::move(stop)));
  }

  // No written name has a space.
  static Pattern renamed(Pattern pattern) {
    for_each_variable(pattern, [](Pattern& variable) {
      if (!is_anonymous(variable)) variable.name += " too";
    });
    return pattern;
  }

  Code& code_;
  const std::vector<Rewrite>& rules_;
  const Streams& streams_;
  std::vector<const Clause*> clauses_;
};

}  // namespace

const Function& compile_sole_steps(Machine::Parts& parts, std::span<const size_t> rivals,
                                   const std::function<bool(size_t)>& allowed) {
  return SoleSteps(parts).compile(rivals, allowed);
}

}  // namespace kcore
