#include "kparse/inner/grammar/sort_order.hpp"

namespace kparse {

using namespace kcore;

namespace {

// For a production of one nonterminal. `order` has for each sort those below it, and stays transitive.
void add_chain(std::vector<Bitset>& order, const Production& chain) {
  for (Bitset& below : order) {
    if (below[index_of(chain.sort)]) below |= order[index_of(chain.items[0].sort)];
  }
}

}  // namespace

bool is_wrapper(const Production& production) {
  return production.kind == Production::Kind::Plain && production.items.size() == 1 &&
         production.items[0].kind == ProductionItem::Kind::Nonterminal;
}

SortOrder::SortOrder(const Definition& definition, std::span<const ProductionId> productions, Options options)
    : k_is_item_(options.complete_lists && definition.dialect.sequences_are_items), k_anywhere_(options.k_anywhere) {
  const Signature& signature = definition.signature;
  const auto count = static_cast<uint32_t>(signature.sort_count());
  below_.assign(count, Bitset(count));
  for (uint32_t upper = 0; upper < count; ++upper) {
    below_[upper].set(upper);
    if (!options.all_subsorts || upper <= index_of(SortId::KItem)) continue;
    for (uint32_t lower = 0; lower < count; ++lower) {
      if (signature.is_subsort(SortId{lower}, SortId{upper})) below_[upper].set(lower);
    }
  }
  for (ProductionId id : productions) {
    const Production& production = definition.productions[id];
    if (production.kind == Production::Kind::Subsort) add_chain(below_, production);
    if (production.kind == Production::Kind::ListCons) {
      const SymbolId nil = definition.productions[production.list_partner].symbol;
      lists_.push_back({production.sort, production.items[0].sort, production.symbol, nil});
    }
  }
  add_implicit_subsorts(definition);
  fitting_ = below_;
  if (options.complete_lists) let_elements_fit_lists();
  if (options.stored_alike) let_stored_sorts_fit(signature);
  for (const Bitset& below : fitting_) takes_cells_.push_back(below.intersects(below_[index_of(SortId::Bag)]));
  lesser_.resize(count);
  spelling_ = fitting_;
  for (ProductionId id : productions) {
    if (is_wrapper(definition.productions[id])) add_chain(spelling_, definition.productions[id]);
  }
}

void SortOrder::add_implicit_subsorts(const Definition& definition) {
  const Signature& signature = definition.signature;
  Bitset& bags = below_[index_of(SortId::Bag)];
  for (uint32_t sort = 0; sort < size(); ++sort) bags[sort] |= signature.is_subsort(SortId{sort}, SortId::Bag);
  // A sort such as #LowerId only helps to spell the tokens of other sorts.
  Bitset& items = below_[index_of(SortId::KItem)];
  for (uint32_t sort = index_of(SortId::KItem); sort < size(); ++sort) {
    if (!signature.name(SortId{sort}).starts_with('#')) items |= below_[sort];
  }
  below_[index_of(SortId::K)] |= items;
}

void SortOrder::let_elements_fit_lists() {
  for (bool changed = true; changed;) {  // once more for each level of lists of lists
    changed = false;
    for (const UserList& list : lists_) {
      const Bitset& elements = fitting(list.element);
      for (uint32_t wanted = index_of(SortId::KItem) + 1; wanted < size(); ++wanted) {
        if (!is_subsort(list.sort, SortId{wanted}) || elements.is_subset_of(fitting_[wanted])) continue;
        fitting_[wanted] |= elements;
        changed = true;
      }
    }
  }
}

void SortOrder::let_stored_sorts_fit(const Signature& signature) {
  for (uint32_t sort = 0; sort < size(); ++sort) {
    const uint32_t stored = index_of(signature.stored_sort(SortId{sort}));
    if (stored == sort) continue;
    for (Bitset& fitting : fitting_) fitting[stored] |= fitting[sort];
  }
  for (uint32_t sort = 0; sort < size(); ++sort) {
    const uint32_t stored = index_of(signature.stored_sort(SortId{sort}));
    if (stored == sort) continue;
    for (Bitset& fitting : fitting_) fitting[sort] |= fitting[stored];
  }
}

const Bitset& SortOrder::lesser_sorts(SortId upper) const {
  Bitset& lesser = lesser_[index_of(upper)];
  if (!lesser.empty()) return lesser;
  lesser = below_[index_of(upper)];
  if (upper == SortId::K) return lesser.set();
  for_each_bit(spelling_[index_of(upper)], [&](uint32_t lower) {
    if (!spells(upper, SortId{lower})) lesser.set(lower);
  });
  return lesser;
}

const UserList* SortOrder::list(SortId sort) const {
  for (const UserList& candidate : lists_) {
    if (candidate.sort == sort) return &candidate;
  }
  return nullptr;
}

const UserList* SortOrder::completing_list(SortId found, SortId wanted) const {
  if (found == kAnySort || is_private(wanted) || is_subsort(found, wanted) || !list(wanted)) return nullptr;
  const UserList* least = nullptr;
  for (const UserList& candidate : lists_) {
    if (!is_subsort(candidate.sort, wanted) || !fitting(candidate.element)[index_of(found)]) continue;
    if (!least || is_subsort(candidate.sort, least->sort)) least = &candidate;
  }
  return least;
}

}  // namespace kparse
