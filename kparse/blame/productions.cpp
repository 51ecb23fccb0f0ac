// A production that no rule fits.
#include <fmt/core.h>

#include <algorithm>

#include "kparse/blame/findings.hpp"
#include "kparse/outer/rough_tokens.hpp"

namespace kparse::blame {
namespace {

using namespace kcore;

bool is_in_sound_rule(const Findings& findings, std::string_view word) {
  return std::ranges::any_of(findings.sound_rules(), [&](const Rule* rule) {
    return rule->text.text().find(word) != std::string_view::npos &&
           outer::has_token(outer::rough_tokens(rule->text), word);
  });
}

// Whether the error is in the phrase that has this word, and has no likelier reason of its own.
bool is_near_word(const Symptom& symptom, std::string_view word) {
  const Diagnostic& error = *symptom.error;
  const bool has_hint = std::ranges::any_of(error.notes, [](const Diagnostic& note) { return note.path.empty(); });
  if ((error.code != MessageCode::UnexpectedToken && error.code != MessageCode::WrongSort) || has_hint ||
      !error.guesses.empty())
    return false;
  const SourceFile& file = *symptom.rule.file;
  const uint32_t at = file.offset(error.begin);
  return std::ranges::any_of(symptom.tokens, [&](Span token) {
    const std::string_view between = Span{&file, std::min(token.end, at), std::max(token.begin, at)}.text();
    return token.text() == word && between.find("=>") == std::string_view::npos &&
           between.find("</") == std::string_view::npos;
  });
}

}  // namespace

void blame_production(Findings& findings, const Production& production) {
  for (const ProductionItem& item : production.items) {
    if (item.kind != ProductionItem::Kind::Terminal) continue;
    const Symptoms symptoms = findings.unexplained([&](const Symptom& one) { return is_near_word(one, item.text); });
    if (symptoms.empty() || is_in_sound_rule(findings, item.text)) continue;
    if (count_rules(symptoms) == 1) {
      Diagnostic& error = *symptoms[0]->error;
      if (error.notes.empty()) error.note(production.span, fmt::format("`{}` is declared here", item.text));
      return;
    }
    return findings.explain(
        symptoms, {Severity::Error, MessageCode::UnusedProduction, production.span,
                   fmt::format("none of the {} rules with `{}` fits this production, so either it or they are wrong",
                               count_rules(symptoms), item.text)});
  }
}

}  // namespace kparse::blame
