// Edits that might undo a slip. They cost little to make, and most are wrong: only a trial can tell.
#pragma once

#include <string>
#include <vector>

#include "kcore/model/definition.hpp"
#include "kcore/model/diagnostic.hpp"

namespace krun {

struct Candidate {
  // How common the slip is. A later kind is tried only if nothing of an earlier one loads.
  enum class Kind : uint8_t { Recognised, Typing, Omission, Rare };
  // An edit near the error comes before one of a declaration elsewhere, unless something points to that declaration.
  enum class Place : uint8_t { SuspectDeclaration, Near, Declaration };

  kcore::Fix fix;
  Kind kind;
  std::string diagnosis;  // the slip in words, for a message at the place of the edit; empty if that is no better place
  int64_t distance = 0;   // breaks ties: the smaller comes first
  Place place = Place::Near;
  bool replaces_error_on_its_line = false;  // otherwise the diagnosis is used only for an error on another line
};

using Candidates = std::vector<Candidate>;

// `text` is that of a rule, and holds `error`.
Candidates candidates_in_rule(const kcore::Definition& definition, kcore::Span text, const kcore::Diagnostic& error);
// On the line of an error that is in no rule, and at the end of the line before.
Candidates candidates_in_declaration(const kcore::SourceFile& file, const kcore::Diagnostic& error);
// In the declarations that the error may only be a symptom of.
Candidates candidates_elsewhere(const kcore::Definition& definition, const kcore::Diagnostics& all,
                                const kcore::Diagnostic& error);

}  // namespace krun
