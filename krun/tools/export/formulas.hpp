// Productions, patterns and cells in K's two-dimensional notation.
#pragma once

#include <set>
#include <span>
#include <string>

#include "kcore/model/diagnostic.hpp"
#include "kparse/print/phrase.hpp"
#include "kparse/print/precedence.hpp"
#include "krun/tools/export/markup.hpp"

namespace krun {

class Formulas {
 public:
  // A `latex` attribute that cannot be followed adds a warning.
  Formulas(const kcore::Definition& definition, const Markup& markup, kcore::Diagnostics& warnings);

  // The right side of a production.
  std::string production(kcore::ProductionId id);
  std::string pattern(const kcore::Pattern& pattern) { return phrase({.pattern = &pattern}, {}); }
  // A cell as the configuration declares it.
  std::string declaration(kcore::CellId id);

 private:
  std::string phrase(const kparse::Subject& subject, const kparse::Place& place);
  std::string atom(const kparse::Phrase& phrase) const;
  std::string compound(const kparse::Phrase& phrase, const kparse::Place& place);
  std::string filled(const kparse::Form& form, std::span<const std::string> arguments);
  std::optional<std::string> renamed(kcore::ProductionId id, std::span<const std::string> arguments);
  std::string terminal(const kparse::Form& form, std::string_view text) const;
  CellBox box_of(const kcore::CellDeclaration& cell) const;

  const kcore::Definition& definition_;
  const Markup& markup_;
  kcore::Diagnostics& warnings_;
  kparse::Notation notation_;
  kparse::Phraser phraser_;
  std::set<kcore::ProductionId> unreadable_;
  unsigned boxes_ = 0;  // around what is being written
};

}  // namespace krun
