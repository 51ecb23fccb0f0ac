#pragma once

#include <map>
#include <string>
#include <vector>

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// The variables of one rule that stand for cells. The machine keeps cells apart, so each becomes one variable for each
// leaf. In `<thread> <k> K </k> Rest </thread>`, Rest owns the children of <thread> that none of its uses names.
class CellVariables {
 public:
  // The rule must have its parent cells. Throws Error.
  CellVariables(const Vocabulary& vocabulary, CompletedRule& rule);

  // What a variable that stands for the rest of a group gives for one child, if it owns it.
  std::optional<Pattern> share_of(const Pattern& variable, CellId child, bool in_fragment) const;
  // What a variable is as a term, if it stands for cells: a cell, or a fragment of their parent.
  std::optional<Pattern> as_term(const Pattern& variable, Side side) const;
  // The repeated cell whose Map, Set or List of instances the pattern is a variable for, if any.
  CellId collection_of(const Pattern& pattern) const;

 private:
  struct Use {
    CellId cell = CellId::None;  // the cell that it is, or else the parent of those it owns
    bool is_rest = false;
    bool in_real_cell = false;  // not only in fragments, where any child may be absent
    std::vector<CellId> owned;
  };

  void find_uses(const Pattern& pattern);
  void note_group(const Pattern& group, CellId parent, bool is_real);
  void note_rest(const Pattern& variable, Side side, const Pattern& group, CellId parent, bool is_real);

  const Vocabulary& vocabulary_;
  std::map<std::string, Use> uses_;
};

// The cell whose children a group in the place of a term holds; CellId::None if nothing says.
CellId fragment_parent(const Vocabulary& vocabulary, const Pattern& group);

}  // namespace kcore
