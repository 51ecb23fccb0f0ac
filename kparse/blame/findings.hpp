// The errors in a definition's rules, while their causes are being looked for.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "kcore/model/definition.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kparse::blame {

// An error in a rule.
struct Symptom {
  kcore::Diagnostic* error;
  kcore::Span rule;
  std::vector<kcore::Span> tokens;
};
using Symptoms = std::vector<const Symptom*>;

size_t count_rules(const Symptoms& symptoms);
// The definition's own rules that have no error.
std::vector<const kcore::Rule*> rules_without_error(const kcore::Definition& definition,
                                                    const kcore::Diagnostics& diagnostics);

class Findings {
 public:
  Findings(const kcore::Definition& definition, kcore::Diagnostics& diagnostics);

  const kcore::Definition& definition() const { return definition_; }
  const std::vector<const kcore::Rule*>& sound_rules() const { return sound_; }
  // In the order of the diagnostics.
  const std::vector<Symptom>& symptoms() const { return symptoms_; }
  bool is_explained(const Symptom& symptom) const { return explained_.contains(symptom.error); }

  template <class Predicate>
  Symptoms unexplained(Predicate is_wanted) const {
    Symptoms found;
    for (const Symptom& symptom : symptoms_) {
      if (!is_explained(symptom) && is_wanted(symptom)) found.push_back(&symptom);
    }
    return found;
  }

  void drop(const Symptom& symptom) { explained_.insert(symptom.error); }
  void replace(const Symptoms& symptoms, kcore::Diagnostic cause);
  // The same, but the cause keeps the first symptoms as its notes, in case it is the rules that are wrong.
  void explain(const Symptoms& symptoms, kcore::Diagnostic cause);

  // Puts the causes in the place of their symptoms. Nothing else may be called after it.
  void conclude();

 private:
  void add_symptoms(const kcore::Rule& rule);

  const kcore::Definition& definition_;
  kcore::Diagnostics& diagnostics_;
  std::vector<const kcore::Rule*> sound_;
  std::vector<Symptom> symptoms_;
  std::set<const kcore::Diagnostic*> explained_;
  std::map<const kcore::Diagnostic*, kcore::Diagnostic> causes_;  // by their first symptoms
};

// Each looks for one kind of cause.
void blame_lost_syntax(Findings& findings);
void blame_cell_names(Findings& findings);
void blame_content(Findings& findings, kcore::CellId id);
void join_repeats(Findings& findings);
void blame_production(Findings& findings, const kcore::Production& production);

}  // namespace kparse::blame
