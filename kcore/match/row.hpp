// A row of Maranget's matrix: what is left of one clause at some node of the tree.
#pragma once

#include <optional>

#include "kcore/match/code.hpp"

namespace kcore {

// What the path to a node of the tree has found out, and where it has put it.
struct Facts {
  struct Known {
    PlaceId place;
    std::optional<uint32_t> reg;
    bool absent = false;  // a lookup or an item that failed
    SymbolId symbol = SymbolId::None;
    Word word = 0;
  };
  struct SortTest {
    PlaceId place;
    SortId sort;
    bool holds;
  };
  // A shared call; see shared_calls.hpp.
  struct Kept {
    const Pattern* call;
    Expression value;
    PlaceId place;
  };

  std::vector<Known> places;
  std::vector<SortTest> sort_tests;
  std::vector<std::pair<PlaceId, SymbolId>> ruled_out;
  std::vector<Kept> kept;
  uint32_t free_register = 0;

  Known about(PlaceId place) const;
  Known& operator[](PlaceId place);
};

// A pattern that the term at a place must still match.
struct Test {
  enum class Kind : uint8_t {
    Term,
    Stack,    // the place holds a stack; a Sequence pattern is matched from its child `next` on
    Entries,  // a Map, Set or Bag pattern, of whose elements those with `keys` have been found
    Input,    // a List pattern on standard input, which is refilled first
  };
  PlaceId place = PlaceId::None;
  const Pattern* pattern = nullptr;  // null if the place only has to exist
  SortId known_sort = SortId::K;
  Kind kind = Kind::Term;
  uint32_t next = 0;
  std::vector<Expression> keys;  // by child
};

// What a test is waiting for.
struct Need {
  // In the order in which a row attends to them.
  enum class Kind : uint8_t { Alternatives, Symbol, Sort, Word, Presence, Key, Check, Input, Iteration };
  Kind kind;
  SortId sort = SortId::None;  // of Kind::Sort
};

struct Row {
  struct Waiting {
    Test test;
    Need need;
  };
  const Clause* clause = nullptr;
  std::vector<Waiting> tests;
  Bindings bindings;
  std::vector<Expression> checks;  // must be true
};

// Whether the pattern can be built from what is bound.
bool can_be_computed(const Pattern& pattern, const Bindings& bindings);

Row initial_row(Code& code, const Function& function, const Clause& clause);
// Takes the row's tests as far as the facts allow. False if it cannot match.
bool simplify(Code& code, const Facts& facts, Row& row);

// The next element of an Entries test whose key is not yet found, preferring one whose key can be computed.
struct NextEntry {
  size_t child;
  bool is_bound;
};
std::optional<NextEntry> next_entry(const Row& row, const Test& test);

}  // namespace kcore
