// Errors that only say again what another has said.
#include <fmt/core.h>

#include <algorithm>

#include "kparse/blame/findings.hpp"
#include "kparse/outer/rough_tokens.hpp"

namespace kparse::blame {
namespace {

using namespace kcore;

void add_edits(Diagnostic& joined, const Diagnostic& repeat) {
  if (joined.guesses.empty() || repeat.guesses.empty()) return;
  std::vector<Edit>& edits = joined.guesses[0].edits;
  for (const Edit& edit : repeat.guesses[0].edits) {
    if (std::ranges::count(edits, edit) == 0) edits.push_back(edit);
  }
}

}  // namespace

// A `syntax` sentence without its keyword has become the end of the rule before it.
void blame_lost_syntax(Findings& findings) {
  const Symptoms lost = findings.unexplained([](const Symptom& one) {
    return one.error->code == MessageCode::OuterSyntax && outer::has_token(one.tokens, "::=");
  });
  if (lost.empty()) return;
  for (const Symptom& symptom : findings.symptoms()) {
    if (std::ranges::count(lost, &symptom) == 0) findings.drop(symptom);
  }
}

void join_repeats(Findings& findings) {
  const std::set kAboutNames{MessageCode::UnknownWord, MessageCode::UnknownCell, MessageCode::UnknownSort,
                             MessageCode::MissingImport};
  // One import brings many words.
  const auto are_alike = [](const Diagnostic& one, const Diagnostic& other) {
    const bool both_import = one.code == MessageCode::MissingImport && other.code == one.code && !one.guesses.empty() &&
                             !other.guesses.empty();
    return both_import ? one.guesses[0].edits == other.guesses[0].edits : one.message == other.message;
  };
  for (const Symptom& first : findings.symptoms()) {
    if (findings.is_explained(first) || !kAboutNames.contains(first.error->code)) continue;
    const Symptoms repeats =
        findings.unexplained([&](const Symptom& one) { return are_alike(*one.error, *first.error); });
    if (repeats.size() < 2) continue;
    Diagnostic joined = *first.error;
    for (const Symptom* repeat : std::span(repeats).subspan(1)) add_edits(joined, *repeat->error);
    joined.note(repeats[1]->rule, repeats.size() == 2
                                      ? "the same goes for this rule"
                                      : fmt::format("the same goes for this rule and {} more", repeats.size() - 2));
    findings.replace(repeats, std::move(joined));
  }
}

}  // namespace kparse::blame
