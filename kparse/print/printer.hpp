// Terms and patterns as text, in the definition's own syntax and with the brackets that they need to be read back.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kcore/lower/rule_set.hpp"

namespace kparse {

enum class PrintStyle : uint8_t {
  Pretty,   // as K lays it out
  Line,     // on one line, with no `~> .K` after a computation
  Program,  // on one line, and lists lose their terminators, so that the program parser reads it
  Kast,
  Json,  // KAST JSON
};

struct PrintOptions {
  PrintStyle style = PrintStyle::Pretty;
  bool color = false;
  std::vector<kcore::CellId> hidden;          // cells to leave out
  kcore::SortId sort = kcore::SortId::KItem;  // of the term's place: at K, Pretty and Json write a computation
  bool envelope = true;                       // Json wraps the term in {"format":"KAST", ...}
  int kast_version = 3;                       // of Json; from 4 on, a sort lists its parameters
  size_t max_length = SIZE_MAX;               // stops soon after this many bytes
};

struct PatternOptions {
  bool sorts = false;      // write `X:Int` at the first use of each variable, not only where its author did
  bool multiline = false;  // a line for each cell
};

class Notation;

// Cheap to make. The definition and the rules must outlive it. No result ends in a newline.
class Printer {
 public:
  // With `rules`, frozen contexts print as `HOLE + 2`, and what an alias stands for as the alias.
  explicit Printer(const kcore::Definition& definition, const kcore::RuleSet* rules = nullptr);

  std::string print(const kcore::Term& term, const PrintOptions& options = {}) const;
  std::string line(const kcore::Term& term) const { return print(term, {.style = PrintStyle::Line}); }
  // For messages: one line of about `width` characters at most, with `...` for what is deep or late. Its cost does
  // not grow with the depth of the term.
  std::string brief(const kcore::Term& term, size_t width = 80) const;

  // Any kind of pattern: written, completed or lowered.
  std::string print(const kcore::Pattern& pattern, const PatternOptions& options = {}) const;
  // "rule BODY requires CONDITION", or the same for a context; without attributes.
  std::string print(const kcore::Rule& rule, const PatternOptions& options = {}) const;

 private:
  std::shared_ptr<const Notation> notation_;
};

// The JSON of a term as a whole document of KAST.
std::string in_kast_envelope(std::string_view json, int version);

// For Definition::show.
inline std::string show_term(const kcore::Definition& definition, const kcore::Term& term) {
  return Printer(definition).print(term);
}

}  // namespace kparse
