#pragma once

#include <span>
#include <vector>

#include "kcore/model/definition.hpp"
#include "kparse/inner/grammar/bitset_pool.hpp"

namespace kparse {

// The sort of a phrase that may stand anywhere, such as a variable, until inference decides.
constexpr kcore::SortId kAnySort = kcore::SortId::None;

// Whether the production is one nonterminal, and yet has a symbol.
bool is_wrapper(const kcore::Production& production);

struct UserList {
  kcore::SortId sort;
  kcore::SortId element;
  kcore::SymbolId cons;
  kcore::SymbolId nil;
};

// The subsorts that one grammar sees, which may be fewer than the whole definition has.
class SortOrder {
 public:
  struct Options {
    bool all_subsorts = false;    // take the signature's, and not only those of the given productions
    bool complete_lists = false;  // an element may stand for the list of that one element
    bool stored_alike = false;    // a hooked sort may stand for its Map, Set or List, and the other way
    bool k_anywhere = false;      // a K, a KItem or a KResult may stand for any sort
  };
  SortOrder(const kcore::Definition& definition, std::span<const kcore::ProductionId> productions, Options options);

  size_t size() const { return below_.size(); }
  // A sort for the grammar's own use, unrelated to every other.
  kcore::SortId add_private_sort() { return static_cast<kcore::SortId>(size() + private_count_++); }
  bool is_private(kcore::SortId sort) const { return sort != kAnySort && index_of(sort) >= size(); }

  bool is_subsort(kcore::SortId lower, kcore::SortId upper) const { return below_[index_of(upper)][index_of(lower)]; }
  // Whether a phrase of one sort may be written where another is wanted.
  bool fits(kcore::SortId found, kcore::SortId wanted) const {
    if (is_private(found) || is_private(wanted)) return found == wanted;
    if (found == kAnySort || fitting(wanted)[index_of(found)]) return true;
    if (found == kcore::SortId::Bag) return takes_cells_[index_of(wanted)];
    return (k_is_item_ && found == kcore::SortId::K && wanted == kcore::SortId::KItem) ||
           fits_only_loosely(found, wanted);
  }
  bool fits_only_loosely(kcore::SortId found, kcore::SortId wanted) const {
    return k_anywhere_ && found <= kcore::SortId::KResult && !is_private(wanted) && wanted > kcore::SortId::KItem &&
           !fitting(wanted)[index_of(found)];
  }
  const Bitset& fitting(kcore::SortId wanted) const { return fitting_[index_of(wanted)]; }

  // The order in which a variable takes its greatest sort. A sort is also below its lists, so that `f(Xs)` takes a
  // whole list, and below a sort that wraps it without a terminal, as in `Exp ::= Int [symbol(number)]`.
  bool is_lesser(kcore::SortId lower, kcore::SortId upper) const { return lesser_sorts(upper)[index_of(lower)]; }
  const Bitset& lesser_sorts(kcore::SortId upper) const;

  const UserList* list(kcore::SortId sort) const;
  // The least list to put around an element that stands where a list is wanted.
  const UserList* completing_list(kcore::SortId found, kcore::SortId wanted) const;

 private:
  bool spells(kcore::SortId lower, kcore::SortId upper) const { return spelling_[index_of(upper)][index_of(lower)]; }
  void add_implicit_subsorts(const kcore::Definition& definition);
  void let_elements_fit_lists();
  void let_stored_sorts_fit(const kcore::Signature& signature);

  std::vector<Bitset> below_;
  std::vector<Bitset> fitting_;
  std::vector<Bitset> spelling_;
  mutable std::vector<Bitset> lesser_;  // each is found on first use
  Bitset takes_cells_;                  // the sorts that are, or hold, a sort of cells
  std::vector<UserList> lists_;
  uint32_t private_count_ = 0;
  bool k_is_item_;  // the K of 2016 lets collections hold computations
  bool k_anywhere_;
};

}  // namespace kparse
