#include "kparse/blame/findings.hpp"

#include <algorithm>

#include "kparse/blame/blame.hpp"
#include "kparse/outer/rough_tokens.hpp"

namespace kparse::blame {

using namespace kcore;

std::vector<const Rule*> rules_without_error(const Definition& definition, const Diagnostics& diagnostics) {
  std::vector<const Rule*> rules;
  for (const Rule& rule : definition.rules) {
    if (!definition.modules[rule.module].in_prelude && !has_error(rule, diagnostics)) rules.push_back(&rule);
  }
  return rules;
}

size_t count_rules(const Symptoms& symptoms) {
  std::set<std::pair<const SourceFile*, uint32_t>> rules;
  for (const Symptom* symptom : symptoms) rules.emplace(symptom->rule.file, symptom->rule.begin);
  return rules.size();
}

Findings::Findings(const Definition& definition, Diagnostics& diagnostics)
    : definition_(definition), diagnostics_(diagnostics), sound_(rules_without_error(definition, diagnostics)) {
  for (const Rule& rule : definition.rules) add_symptoms(rule);
  for (const UnreadRule& unread : definition.unread_rules) add_symptoms(unread.rule);
  std::ranges::sort(symptoms_, {}, &Symptom::error);
}

void Findings::add_symptoms(const Rule& rule) {
  for (Diagnostic& one : diagnostics_) {
    if (one.is_error() && one.is_within(rule.span))
      symptoms_.push_back({&one, rule.span, outer::rough_tokens(rule.text)});
  }
}

void Findings::replace(const Symptoms& symptoms, Diagnostic cause) {
  for (const Symptom* symptom : symptoms) explained_.insert(symptom->error);
  causes_.emplace(symptoms[0]->error, std::move(cause));
}

void Findings::explain(const Symptoms& symptoms, Diagnostic cause) {
  constexpr size_t kSymptomsShown = 2;
  for (size_t index = 0; index < std::min(symptoms.size(), kSymptomsShown); ++index) {
    const Diagnostic& symptom = *symptoms[index]->error;
    Diagnostic& note = cause.notes.emplace_back(symptom);
    note.severity = Severity::Note;
    note.notes.clear();
    for (const Fix& guess : symptom.guesses) note.withdraw(guess);
  }
  replace(symptoms, std::move(cause));
}

void Findings::conclude() {
  Diagnostics kept;
  for (Diagnostic& diagnostic : diagnostics_) {
    if (const auto cause = causes_.find(&diagnostic); cause != causes_.end()) kept.push_back(std::move(cause->second));
    if (!explained_.contains(&diagnostic)) kept.push_back(std::move(diagnostic));
  }
  diagnostics_ = std::move(kept);
}

}  // namespace kparse::blame
