#include "krun/tools/check/conflict.hpp"

#include <algorithm>
#include <random>

#include "kcore/match/right_side.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace krun {
namespace {

using kcore::Pattern;
using kcore::PatternKind;
using kcore::SortId;
using kcore::Term;

constexpr size_t kSamples = 24;
// A larger number may be taken for a size, and then be slow to work with.
constexpr int64_t kLargestSample = 1 << 16;

bool has_samples(SortId sort) { return sort == SortId::Int || sort == SortId::Bool; }

bool is_computed(const kcore::Signature& signature, const Pattern& pattern) {
  if (pattern.is(PatternKind::Apply)) return signature[pattern.symbol].kind == kcore::SymbolKind::Function;
  return pattern.is(PatternKind::If) || pattern.is(PatternKind::Let) || pattern.is(PatternKind::Matches) ||
         pattern.is(PatternKind::Project);
}

}  // namespace

void Conflict::add_left_side(const Pattern& pattern, Owner owner) {
  const Pattern instance = unifier_.instance(pattern, owner);
  for_each_variable(instance, [&](const Pattern& variable) { matched_.emplace(variable.name, variable.sort); });
}

void Conflict::add_condition(const Pattern& condition, Owner owner) {
  std::vector<const Pattern*> parts;
  split_conjunction(signature_, condition, parts);
  for (const Pattern* part : parts) {
    Pattern instance = unifier_.instance(*part, owner);
    std::set<std::string> variables = matched_variables_in(instance);
    requirements_.push_back({std::move(instance), owner, std::move(variables), is_left_alone(*part, owner)});
  }
}

void Conflict::add_results(const Pattern& one, Owner one_owner, const Pattern& other, Owner other_owner) {
  Pattern first = unifier_.instance(one, one_owner);
  Pattern second = unifier_.instance(other, other_owner);
  if (!are_one_term(first, second)) results_.emplace_back(std::move(first), std::move(second));
}

std::set<std::string> Conflict::matched_variables_in(const Pattern& pattern) const {
  std::set<std::string> names;
  for_each_variable(pattern, [&](const Pattern& variable) {
    if (matched_.contains(variable.name)) names.insert(variable.name);
  });
  return names;
}

// Whether its variables are still distinct variables, of the same sorts.
bool Conflict::is_left_alone(const Pattern& written, Owner owner) const {
  std::map<std::string, std::string> written_names;
  bool is_alone = true;
  for_each_variable(written, [&](const Pattern& variable) {
    const Pattern now = unifier_.instance(variable, owner);
    is_alone = is_alone && now.is(PatternKind::Variable) && now.sort == variable.sort &&
               written_names.emplace(now.name, variable.name).first->second == variable.name;
  });
  return is_alone;
}

bool Conflict::can_be_sampled(const std::set<std::string>& variables) const {
  return std::ranges::all_of(variables, [&](const std::string& name) { return has_samples(matched_.at(name)); });
}

// A rule's own condition can hold, so it is enough that the other rule asks the same, or nothing, of its variables.
bool Conflict::is_free_to_hold(const Requirement& requirement) const {
  bool is_untouched = requirement.is_as_written;
  for (const Requirement& other : requirements_) {
    if (other.owner == requirement.owner) continue;
    if (are_one_term(other.pattern, requirement.pattern)) return true;
    is_untouched &= std::ranges::find_first_of(other.variables, requirement.variables) == other.variables.end();
  }
  return is_untouched;
}

std::vector<Term> Conflict::sample_numbers() const {
  std::set<int64_t> numbers = {0, 1, 2};
  for (const Requirement& requirement : requirements_) {
    for_each_node(requirement.pattern, [&](const Pattern& node) {
      if (!node.is(PatternKind::Literal) || !node.value.is_small()) return;
      const int64_t number = node.value.small_value();
      if (std::abs(number) <= kLargestSample) numbers.insert({number - 1, number, number + 1});
    });
  }
  std::vector<Term> terms;
  terms.reserve(numbers.size());
  for (const int64_t number : numbers) terms.push_back(Term::small(number));
  return terms;
}

bool Conflict::is_found() {
  if (results_.empty()) return false;
  for (const Requirement& requirement : requirements_) {
    if (!can_be_sampled(requirement.variables) && !is_free_to_hold(requirement)) return false;
  }
  const std::vector<Term> numbers = sample_numbers();
  std::minstd_rand random;
  std::set<std::vector<kcore::Word>> tried;
  for (size_t attempt = 0; attempt < kSamples; ++attempt) {
    std::vector<kcore::Word> words;
    for (const auto& [name, sort] : matched_) {
      if (!has_samples(sort)) continue;
      // First each number for all variables at once, and then mixtures.
      const size_t choice = attempt < std::min(numbers.size(), kSamples / 2) ? attempt : random();
      sample_[name] = sort == SortId::Int ? numbers[choice % numbers.size()] : Term::boolean(choice % 2 == 0);
      words.push_back(sample_[name].word());
    }
    if (tried.insert(std::move(words)).second && holds_for_sample()) return true;
  }
  return false;
}

bool Conflict::holds_for_sample() {
  const auto holds = [&](const Requirement& requirement) {
    return !can_be_sampled(requirement.variables) || value_of(requirement.pattern).is_true();
  };
  const auto differ = [&](const auto& results) { return surely_differ(results.first, results.second); };
  return std::ranges::all_of(requirements_, holds) && std::ranges::any_of(results_, differ);
}

// No term if it has none, or none that is quickly found.
Term Conflict::value_of(const Pattern& pattern) {
  std::map<std::string, Term> values;
  for (const std::string& name : matched_variables_in(pattern)) values.emplace(name, sample_.at(name));
  try {
    return machine_.evaluate(pattern, values);
  } catch (const kcore::Error&) {
    return {};
  } catch (const kcore::UndefinedCall&) {
    return {};
  }
}

bool Conflict::surely_differ(const Pattern& a, const Pattern& b) {
  if (are_one_term(a, b)) return false;
  if (can_be_sampled(matched_variables_in(a)) && can_be_sampled(matched_variables_in(b))) {
    const Term first = value_of(a);
    const Term second = first ? value_of(b) : Term();
    return second && first != second;
  }
  if (is_computed(signature_, a) || is_computed(signature_, b)) return false;
  if (a.is(PatternKind::Variable) || a.kind != b.kind || a.symbol != b.symbol) return true;
  const auto may_agree = [&](const Pattern& x, const Pattern& y) { return !surely_differ(x, y); };
  const auto has_partner = [&](const Pattern& x) {
    return std::ranges::any_of(b.children, [&](const Pattern& y) { return may_agree(x, y); });
  };
  const bool is_unordered = a.is(PatternKind::Map) || a.is(PatternKind::Set) || a.is(PatternKind::Bag);
  return is_unordered ? !std::ranges::all_of(a.children, has_partner)
                      : !std::ranges::equal(a.children, b.children, may_agree);
}

}  // namespace krun
