// Compares the content of a cell, as an expectation writes it, with a term. See kparse/inner/expectation.hpp for the
// form of what is wanted.
#pragma once

#include <array>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "krun/session/session.hpp"
#include "krun/tools/expect/scrutiny.hpp"

namespace krun {

constexpr size_t kShownWidth = 200;

// The dots of a cell.
struct Openness {
  bool left = false;
  bool right = false;
};

// A key on which two maps or sets differ. A value is no term where its side lacks the key.
struct KeyDifference {
  kcore::Term key;
  kcore::Term wanted;
  kcore::Term actual;
};

// A frozen context as the term around its HOLE. Any other term stays as it is.
kcore::Term thawed(const kcore::RuleSet& rules, const kcore::Term& term);

class Matcher {
 public:
  Matcher(const Language& language, const kparse::Expectation& expectation, Trust trust = Trust::Full);

  bool matches(const kcore::Term& wanted, const kcore::Term& actual, Openness open = {});
  // Empty unless both are maps or both are sets.
  std::vector<KeyDifference> key_differences(const kcore::Term& wanted, const kcore::Term& actual, Openness open);
  // A wanted term for a message.
  std::string show(const kcore::Term& wanted) const;

 private:
  // Pairs of a wanted and an actual term that are still to be compared. Only a real choice makes a nested call.
  using Goals = std::vector<std::pair<kcore::Term, kcore::Term>>;

  bool step(const kcore::Term& wanted, const kcore::Term& actual, Openness open, Goals& goals);
  bool step_either(const kcore::Term& wanted, const kcore::Term& actual, Openness open, Goals& goals);
  bool step_row(std::vector<kcore::Term> wanted, const std::vector<kcore::Term>& actual, Openness open, Goals& goals);
  bool step_cells(const kcore::Term& wanted, const kcore::Term& actual, Goals& goals);
  std::vector<KeyDifference> step_keys(const kcore::Term& wanted, const kcore::Term& actual, Openness open,
                                       std::vector<KeyDifference>& common);

  std::vector<kcore::Term> parts_of(const kcore::Term& wanted, const kcore::Term& actual);
  kcore::Term best_reading(const kcore::Term& wanted, const kcore::Term& actual);
  size_t faults_of(const kcore::Term& element, const kcore::Term& actual);
  bool adds_nothing(const kcore::Term& part, std::string_view domain) const;
  bool has_hook(const kcore::Term& term, std::string_view domain, std::string_view name) const;
  bool is_collection(const kcore::Term& wanted, std::string_view domain) const;
  bool is_empty(const kcore::Term& actual) const;
  kcore::Term plain(const kcore::Term& wanted) const;
  bool are_alike(kcore::SymbolId wanted, kcore::SymbolId actual) const;

  const Language& language_;
  const kcore::Signature& signature_;
  const kparse::Expectation& markers_;
  Trust trust_;
  unsigned depth_ = 0;
  // The readings of an ambiguous text share their parts, so each choice is made once.
  struct Choice {
    kcore::Term wanted;  // kept, so that their words are not used again
    kcore::Term actual;
    bool holds = false;
  };
  using Words = std::pair<kcore::Word, kcore::Word>;
  std::map<Words, Choice> choices_;
  std::map<Words, std::array<kcore::Term, 3>> best_readings_;  // the reading, then the two terms
};

}  // namespace krun
