// The part of Matcher that takes maps, sets and lists apart.
#include <algorithm>

#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/transform.hpp"
#include "krun/tools/expect/fold.hpp"
#include "krun/tools/expect/matcher.hpp"
#include "krun/tools/expect/pairing.hpp"

namespace krun {
namespace {

using kcore::Term;

// What counts against a reading. The order matters only for the message about a mismatch.
constexpr size_t kWrongValue = 1;
constexpr size_t kWrongKey = 3;
constexpr size_t kNoElement = size_t{1} << 32;

std::string_view domain_of(const Term& collection) {
  return kcore::is_map(collection) ? "MAP" : kcore::is_set(collection) ? "SET" : "LIST";
}

}  // namespace

// Gives the keys that only one side has. The values of the keys that both have go to `common`, still to be compared.
std::vector<KeyDifference> Matcher::step_keys(const Term& wanted, const Term& actual, Openness open,
                                              std::vector<KeyDifference>& common) {
  const std::string_view domain = domain_of(actual);
  bool more_allowed = open.left || open.right;
  std::vector<KeyDifference> differences;
  std::vector<KeyDifference> unplaced;
  Term rest = actual;
  for (const Term& part : parts_of(wanted, actual)) {
    if (!has_hook(part, domain, "element")) {
      more_allowed |= part.is(markers_.any);
      if (!part.is(markers_.any)) differences.push_back({part, Term::boolean(true), {}});
      continue;
    }
    KeyDifference entry{part[0], domain == "MAP" ? part[1] : Term::boolean(true), {}};
    const Term key = plain(entry.key);
    if (const Term* value = kcore::map_find(rest, key)) {
      entry.actual = *value;
      rest = kcore::map_remove(std::move(rest), key);
      common.push_back(std::move(entry));
    } else {
      (key.is_small() ? differences : unplaced).push_back(std::move(entry));
    }
  }
  const std::vector<std::pair<Term, Term>> others = kcore::map_entries(rest);
  const Pairing pairing(unplaced.size(), others.size(), [&](size_t left, size_t right) {
    return matches(unplaced[left].key, others[right].first) && matches(unplaced[left].wanted, others[right].second);
  });
  for (const size_t index : pairing.lacking) differences.push_back(unplaced[index]);
  if (more_allowed) return differences;
  for (const size_t index : pairing.spare) differences.push_back({others[index].first, {}, others[index].second});
  return differences;
}

std::vector<KeyDifference> Matcher::key_differences(const Term& wanted, const Term& actual, Openness open) {
  const bool maps = kcore::is_map(actual) && is_collection(wanted, "MAP");
  if (!maps && !(kcore::is_set(actual) && is_collection(wanted, "SET"))) return {};
  std::vector<KeyDifference> common;
  const std::vector<KeyDifference> one_sided = step_keys(wanted, actual, open, common);
  std::erase_if(common, [&](const KeyDifference& entry) { return matches(entry.wanted, entry.actual); });
  common.insert(common.end(), one_sided.begin(), one_sided.end());
  return common;
}

// The elements of a wanted collection from left to right, with any `_` that stands among them.
std::vector<Term> Matcher::parts_of(const Term& wanted, const Term& actual) {
  const std::string_view domain = domain_of(actual);
  std::vector<Term> parts;
  std::vector<Term> pending = {wanted};
  while (!pending.empty()) {
    const Term term = std::move(pending.back());
    pending.pop_back();
    if (term.is(markers_.either)) {
      pending.push_back(best_reading(term, actual));
    } else if (has_hook(term, domain, "concat")) {
      pending.insert(pending.end(), {term[1], term[0]});
    } else if (!adds_nothing(term, domain)) {
      parts.push_back(term);
    }
  }
  return parts;
}

// Where terms may stand side by side, `a |-> f b |-> 1` can be cut into entries in several ways. This takes the way
// with the fewest elements that `actual` lacks.
Term Matcher::best_reading(const Term& wanted, const Term& actual) {
  const std::pair key(wanted.word(), actual.word());
  if (const auto known = best_readings_.find(key); known != best_readings_.end()) return known->second[0];
  struct Reading {
    Term term;
    size_t faults = 0;
    size_t found = 0;
  };
  const std::string_view domain = domain_of(actual);
  const auto below = [&](const Term& term) {
    return term.is(markers_.either) || has_hook(term, domain, "concat") ? kcore::children_of(term)
                                                                        : std::vector<Term>();
  };
  const auto combine = [&](const Term& term, const std::vector<Reading>& parts) -> Reading {
    if (term.is(markers_.either)) {
      return *std::ranges::min_element(parts, {}, [](const Reading& one) { return std::pair(one.faults, ~one.found); });
    }
    if (!parts.empty()) {
      return {Term::apply(term.symbol(), {parts[0].term, parts[1].term}), parts[0].faults + parts[1].faults,
              parts[0].found + parts[1].found};
    }
    if (term.is(markers_.any) || adds_nothing(term, domain)) return {term};
    if (!has_hook(term, domain, "element")) return {term, kNoElement};
    const size_t faults = faults_of(term, actual);
    return {term, faults, faults == 0 ? 1U : 0U};
  };
  Term reading = fold_shared<Reading>(wanted, below, combine).term;
  best_readings_[key] = {reading, wanted, actual};
  return reading;
}

size_t Matcher::faults_of(const Term& element, const Term& actual) {
  if (kcore::is_list(actual)) {
    const auto fits = [&](const Term& item) { return matches(element[0], item); };
    return std::ranges::any_of(kcore::list_items(actual), fits) ? 0 : kWrongKey;
  }
  const auto has_value = [&](const Term& value) { return kcore::is_set(actual) || matches(element[1], value); };
  if (const Term* value = kcore::map_find(actual, plain(element[0]))) return has_value(*value) ? 0 : kWrongValue;
  if (element[0].is_small()) return kWrongKey;
  const auto fits = [&](const auto& entry) { return matches(element[0], entry.first) && has_value(entry.second); };
  return std::ranges::any_of(kcore::map_entries(actual), fits) ? 0 : kWrongKey;
}

bool Matcher::adds_nothing(const Term& part, std::string_view domain) const {
  return part.is(markers_.empty) || is_empty(part) || has_hook(part, domain, "unit");
}

bool Matcher::has_hook(const Term& term, std::string_view domain, std::string_view name) const {
  const std::string_view hook = signature_[term.symbol()].hook;
  return hook.starts_with(domain) && hook.size() == domain.size() + 1 + name.size() && hook.ends_with(name);
}

bool Matcher::is_collection(const Term& wanted, std::string_view domain) const {
  if (wanted.is(markers_.either)) {
    return std::ranges::any_of(wanted.arguments(), [&](const Term& reading) { return is_collection(reading, domain); });
  }
  return has_hook(wanted, domain, "concat") || has_hook(wanted, domain, "element") || has_hook(wanted, domain, "unit");
}

}  // namespace krun
