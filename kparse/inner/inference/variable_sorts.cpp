// A search with propagation. Each variable has a domain, the sorts that it may still have. The domains rule out
// options, and the options that are left narrow the domains. Only where that leaves a real choice does the search
// branch, and each assignment that it has found cuts off all those below it.
#include "kparse/inner/inference/variable_sorts.hpp"

#include <algorithm>

#include "kparse/inner/errors/ambiguity.hpp"

namespace kparse {

using namespace kcore;

namespace {

// In options visited. It allows thousands of greatest assignments, each of which K would ask its solver for.
constexpr uint64_t kMaxSearchWork = 200'000'000;
constexpr size_t kMaxAssignments = 20'000;

using Domains = std::vector<SetId>;
using Sorts = std::vector<SortId>;
using Uses = boost::container::small_vector<SetId, 4>;  // the sets that the viable uses of a variable allow

// The members of a set that no other member `beats`.
template <class Beats>
Sorts unbeaten_in(const Bitset& set, Beats beats) {
  Sorts kept;
  for_each_bit(set, [&](uint32_t index) {
    const SortId sort{index};
    if (std::ranges::any_of(kept, [&](SortId other) { return beats(other, sort); })) return;
    std::erase_if(kept, [&](SortId other) { return beats(sort, other); });
    kept.push_back(sort);
  });
  return kept;
}

// As in K, `=>` at the top beats every other reading; then comes `~>`, and then `#let`.
int looseness_of(Form form) {
  return form == Form::Rewrite ? 3 : form == Form::Sequence ? 2 : form == Form::Let ? 1 : 0;
}

class SortSearch {
 public:
  explicit SortSearch(const SortedForest& forest)
      : forest_(forest),
        language_(forest.chart().language()),
        order_(language_.grammar.order),
        sets_(language_.sort_sets),
        is_shunned_(forest.option_count()) {}

  std::vector<Assignment> run() {
    Domains domains(forest_.variables().size(), sets_.intern(~sets_.blank()));
    for (size_t variable = 0; variable < domains.size(); ++variable) {
      if (const std::optional<SortId> declared = forest_.variables()[variable].declared)
        domains[variable] = only(*declared);
    }
    if (!propagate(domains)) return {};
    if (shun_unlikely_options()) {
      search(domains);
      if (!found_.empty()) return std::move(found_);
      std::ranges::fill(is_shunned_, false);
      propagate(domains);
    }
    branch(domains);
    return std::move(found_);
  }

 private:
  SetId only(SortId sort) { return sets_.intern(sets_.blank().set(index_of(sort))); }

  // Marks the options that lose to a rival whatever the sorts are. False if there are none.
  bool shun_unlikely_options() {
    std::vector<unsigned> misfits(forest_.option_count());
    const auto is_loose = [](const Option& option, SortId) { return option.is_loose; };
    if (language_.grammar.options.loose) misfits = least_counts(forest_, viable_, is_loose);
    const auto merit = [&](const Option& option) {
      return std::pair(looseness_of(forest_.form_of(option)), -static_cast<int>(misfits[option.index]));
    };
    bool shuns_any = false;
    for (const Choice& choice : forest_.choices()) {
      if (choice.options.size() == 1) continue;
      std::pair best(0, INT_MIN);
      for (const Option& option : choice.options) {
        if (viable_[option.index]) best = std::max(best, merit(option));
      }
      for (const Option& option : choice.options) {
        is_shunned_[option.index] = viable_[option.index] && merit(option) < best;
        shuns_any |= is_shunned_[option.index] != 0;
      }
    }
    return shuns_any;
  }

  void search(Domains domains) {
    if (propagate(domains)) branch(domains);
  }

  // The domains must have just been propagated.
  void branch(const Domains& domains) {
    Assignment assignment;
    std::optional<size_t> open;
    Sorts open_sorts;
    for (size_t variable = 0; variable < domains.size(); ++variable) {
      Sorts sorts = contenders(domains[variable], uses_[variable]);
      assignment.sorts.push_back(sorts[0]);
      if (sorts.size() == 1 || (open && (may_surpass_last(*open, domains) || !may_surpass_last(variable, domains))))
        continue;
      open = variable;
      open_sorts = std::move(sorts);
    }
    if (!open) return keep(std::move(assignment));
    std::ranges::stable_sort(open_sorts, std::greater(),
                             [&](SortId sort) { return order_.lesser_sorts(sort).count(); });
    for (const SortId sort : open_sorts) {
      Domains fewer = domains;
      fewer[*open] = only(sort);
      search(std::move(fewer));
    }
  }

  void keep(Assignment assignment) {
    std::erase_if(found_, [&](const Assignment& known) {
      return std::ranges::equal(known.sorts, assignment.sorts,
                                [&](SortId one, SortId other) { return order_.is_lesser(one, other); });
    });
    if (found_.size() == kMaxAssignments) throw too_many_readings(forest_.chart());
    assignment.viable = viable_;
    found_.push_back(std::move(assignment));
  }

  // The sorts worth trying: another is no better if a greater one is allowed wherever it is.
  Sorts contenders(SetId domain, const Uses& uses) {
    const auto [entry, added] = language_.greatest_sorts.try_emplace(domain);
    if (added) {
      entry->second =
          unbeaten_in(sets_[domain], [&](SortId one, SortId other) { return order_.is_lesser(other, one); });
    }
    const auto allows_domain = [&](SetId use) { return sets_.meet(use, domain) == domain; };
    if (std::ranges::all_of(uses, allows_domain)) return entry->second;
    return unbeaten_in(sets_[domain], [&](SortId one, SortId other) {
      return order_.is_lesser(other, one) && std::ranges::all_of(uses, [&](SetId use) {
               return sets_[use][index_of(one)] || !sets_[use][index_of(other)];
             });
    });
  }

  bool may_surpass(const Assignment& known, size_t variable, const Domains& domains) const {
    return !sets_[domains[variable]].is_subset_of(order_.lesser_sorts(known.sorts[variable]));
  }
  bool may_surpass_last(size_t variable, const Domains& domains) const {
    return !found_.empty() && may_surpass(found_.back(), variable, domains);
  }

  // Narrows the domains as far as they go. False if no new assignment lies within them.
  bool propagate(Domains& domains) {
    Domains before;
    do {
      before = domains;
      work_ += forest_.option_count() + found_.size() * domains.size();
      if (work_ > kMaxSearchWork) throw too_many_readings(forest_.chart());
      if (!narrow_by_uses(domains) || !narrow_by_found(domains)) return false;
    } while (before != domains);
    return true;
  }

  // Every parse reads each token once, so a variable needs a sort that some viable use allows at each of its tokens.
  bool narrow_by_uses(Domains& domains) {
    viable_ = viable_options(forest_, [&](const Option& option) {
      if (option.allowed == SetId::None) return !is_shunned_[option.index];
      const SetId domain = domains[forest_.variable_at(option.reading.begin)];
      return !is_shunned_[option.index] && sets_.meet(option.allowed, domain) != SetId::None;
    });
    if (viable_.empty()) return false;
    uses_.assign(domains.size(), {});
    std::vector<SetId> allowed_at(forest_.chart().token_count(), SetId::None);
    for (const Choice& choice : forest_.choices()) {
      for (const Option& option : choice.options) {
        if (option.allowed == SetId::None || !viable_[option.index]) continue;
        const uint32_t token = option.reading.begin;
        allowed_at[token] = sets_.join(allowed_at[token], option.allowed);
        Uses& uses = uses_[forest_.variable_at(token)];
        if (std::ranges::find(uses, option.allowed) == uses.end()) uses.push_back(option.allowed);
      }
    }
    for (uint32_t token = 0; token < allowed_at.size(); ++token) {
      if (allowed_at[token] == SetId::None || !forest_.is_always_variable(token)) continue;
      SetId& domain = domains[forest_.variable_at(token)];
      domain = sets_.meet(domain, allowed_at[token]);
      if (domain == SetId::None) return false;
    }
    return true;
  }

  // A new assignment must surpass each known one in some variable.
  bool narrow_by_found(Domains& domains) {
    for (const Assignment& known : found_) {
      size_t count = 0;
      size_t last = 0;
      for (size_t variable = 0; variable < domains.size() && count < 2; ++variable) {
        if (!may_surpass(known, variable, domains)) continue;
        ++count;
        last = variable;
      }
      if (count == 0) return false;
      if (count == 1) domains[last] = sets_.intern(sets_[domains[last]] - order_.lesser_sorts(known.sorts[last]));
    }
    return true;
  }

  const SortedForest& forest_;
  Language& language_;
  const SortOrder& order_;
  BitsetPool& sets_;
  OptionMarks is_shunned_;
  std::vector<Assignment> found_;
  uint64_t work_ = 0;
  // As of the last propagation.
  OptionMarks viable_;
  std::vector<Uses> uses_;
};

}  // namespace

std::vector<Assignment> greatest_assignments(const SortedForest& forest) { return SortSearch(forest).run(); }

std::vector<Assignment> greatest_for_named_variables(const SortedForest& forest, const std::vector<Assignment>& all) {
  const auto is_within = [&](const Assignment& lower, const Assignment& upper) {
    for (size_t variable = 0; variable < lower.sorts.size(); ++variable) {
      if (forest.variables()[variable].name == "_") continue;
      if (!forest.chart().grammar().order.is_lesser(lower.sorts[variable], upper.sorts[variable])) return false;
    }
    return true;
  };
  std::vector<Assignment> greatest;
  for (const Assignment& one : all) {
    const auto is_above = [&](const Assignment& other) { return is_within(one, other) && !is_within(other, one); };
    if (std::ranges::none_of(all, is_above)) greatest.push_back(one);
  }
  return greatest;
}

}  // namespace kparse
