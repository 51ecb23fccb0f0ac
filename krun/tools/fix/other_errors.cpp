#include "krun/tools/fix/other_errors.hpp"

#include <algorithm>

#include "kparse/text/text.hpp"
#include "krun/tools/fix/places.hpp"

namespace krun {
namespace {

using kcore::Diagnostic;
using kcore::MessageCode;

std::string_view text_at(const kcore::Definition& definition, const Diagnostic& error) {
  const kcore::SourceFile* file = file_of(definition, error.path);
  return file == nullptr ? "" : kcore::Span{file, file->offset(error.begin), file->offset(error.end)}.text();
}

// The surer the candidate, the more it takes to doubt it.
bool may_share_slip(const kcore::Definition& definition, const Diagnostic& fault, const Candidate& candidate,
                    const Diagnostic& other) {
  const bool is_unexplained = other.guesses.empty();
  const bool is_other_in_rule = rule_with(definition, other) != nullptr;
  const bool is_same_line = other.path == fault.path && other.begin.line == fault.begin.line;
  // A lost declaration looks like a missing import.
  if (fault.code == MessageCode::MissingImport || fault.code == MessageCode::Module)
    return other.code != fault.code && (is_unexplained || !is_other_in_rule);
  if (candidate.kind == Candidate::Kind::Recognised) return is_same_line && is_unexplained;
  if (is_same_line) return true;
  // A mended declaration should have cured its symptoms.
  if (rule_with(definition, fault) == nullptr)
    return !candidate.fix.is_certain ||
           (other.code != MessageCode::OuterSyntax && other.code != MessageCode::PastedCharacter);
  if (!candidate.fix.is_certain) return other.code == fault.code || !is_other_in_rule;
  // The same token in several rules is a habit if a hint names it, and else a symptom.
  const auto names_fix = [&](const Diagnostic& note) {
    return note.message.find(kparse::trimmed(candidate.fix.edits[0].text)) != std::string::npos;
  };
  return text_at(definition, other) == text_at(definition, fault) && std::ranges::none_of(fault.notes, names_fix);
}

}  // namespace

bool stands_alone(const kcore::Definition& definition, const kcore::Diagnostics& all, const Diagnostic& fault,
                  const Candidate& candidate) {
  return candidate.place == Candidate::Place::Near && std::ranges::none_of(all, [&](const Diagnostic& other) {
           return &other != &fault && other.is_error() && may_share_slip(definition, fault, candidate, other);
         });
}

}  // namespace krun
