// Finds the place in the program's text of a term of a run.
#pragma once

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "krun/session/session.hpp"

namespace krun {

struct Provenance {
  kcore::Span span;     // empty if unknown
  kcore::Term written;  // the program's term at that place
  bool is_exact =
      false;  // the term is that one, perhaps expanded or partly evaluated; else rules made it from that one
  const kcore::Origin* maker = nullptr;  // the written rule that last made it or moved it
};

class ProgramMap {
 public:
  ProgramMap(const Language& language, const Program& program);

  // For a term of the program, or one that still holds a part of it in its old position. Takes constant time.
  Provenance recognise(const kcore::Term& term) const;
  Provenance argument(const Provenance& parent, size_t index) const;
  // A token or constant that stands in `parent`, not far down.
  Provenance leaf_near(const Provenance& parent, const kcore::Term& leaf) const;
  // The place that best fits the first of these items of a computation, and what follows it. Reads all the program.
  Provenance search(const std::vector<kcore::Term>& items) const;
  // The place of the first part of the program that these items still hold.
  Provenance first_trace(const std::vector<kcore::Term>& items) const;

 private:
  struct Position {
    kcore::Term parent;  // no term for the root
    size_t index = 0;
  };

  bool could_be(const kcore::Term& term, const kcore::Term& written) const;
  kcore::Term original_of(const kcore::Term& term, unsigned depth) const;
  int fit_of_contexts(Position position, const std::vector<kcore::Term>& items) const;
  Provenance at(const Position& position) const;

  const Language& language_;
  const kparse::ProgramSpans& spans_;
  std::unordered_set<kcore::SymbolId> macros_;
  Provenance root_;
  std::vector<Position> positions_;                     // of every subterm, in the order of the text
  std::unordered_map<kcore::Word, size_t> by_address_;  // the applications among them
};

}  // namespace krun
