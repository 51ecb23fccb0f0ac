// Looks for a case that two rules both apply to, and in which they give different results. It answers yes only when it
// is as good as sure: conditions on numbers are tried on sample values, and any others must not bear on each other.
#pragma once

#include <map>
#include <set>

#include "kcore/machine/machine.hpp"
#include "kcore/reference/unifier.hpp"

namespace krun {

class Conflict {
 public:
  using Owner = kcore::Unifier::Owner;

  // `unifier` has unified the left sides.
  Conflict(const kcore::Signature& signature, const kcore::Unifier& unifier, kcore::Machine& machine)
      : signature_(signature), unifier_(unifier), machine_(machine) {}

  // All of both left sides comes before the rest.
  void add_left_side(const kcore::Pattern& pattern, Owner owner);
  void add_condition(const kcore::Pattern& condition, Owner owner);
  // What the two rules put in one place.
  void add_results(const kcore::Pattern& one, Owner one_owner, const kcore::Pattern& other, Owner other_owner);

  bool is_found();

 private:
  struct Requirement {
    kcore::Pattern pattern;
    Owner owner;
    std::set<std::string> variables;  // those of the left sides
    bool is_as_written;               // the other rule's left side says nothing about them
  };

  std::set<std::string> matched_variables_in(const kcore::Pattern& pattern) const;
  bool is_left_alone(const kcore::Pattern& written, Owner owner) const;
  bool can_be_sampled(const std::set<std::string>& variables) const;
  bool is_free_to_hold(const Requirement& requirement) const;
  std::vector<kcore::Term> sample_numbers() const;
  bool holds_for_sample();
  kcore::Term value_of(const kcore::Pattern& pattern);
  bool surely_differ(const kcore::Pattern& a, const kcore::Pattern& b);

  const kcore::Signature& signature_;
  const kcore::Unifier& unifier_;
  kcore::Machine& machine_;
  std::map<std::string, kcore::SortId> matched_;
  std::vector<Requirement> requirements_;
  std::vector<std::pair<kcore::Pattern, kcore::Pattern>> results_;
  std::map<std::string, kcore::Term> sample_;
};

}  // namespace krun
