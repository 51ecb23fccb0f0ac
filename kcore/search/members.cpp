#include "kcore/search/members.hpp"

#include "kcore/model/cells.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {
namespace {

// Any symbol would do, since no rule ever sees a pair.
Term pair_of(Term key, Term value) { return Term::apply(SymbolId::Sequence, {std::move(key), std::move(value)}); }

}  // namespace

std::optional<Multiplicity> collection_in(const Definition& definition, const Slot& slot) {
  if (slot.holds_instances) {
    const Multiplicity kind = definition.configuration.cells[slot.cell].multiplicity;
    return kind == Multiplicity::List ? std::nullopt : std::optional(kind);
  }
  if (slot.sort == SortId::Map) return Multiplicity::Map;
  return slot.sort == SortId::Set ? std::optional(Multiplicity::Set) : std::nullopt;
}

std::vector<Term> members_of(const Term& collection, Multiplicity kind) {
  if (kind != Multiplicity::Map) return instances_in(collection, kind);
  std::vector<Term> members;
  members.reserve(map_size(collection));
  for (auto& [key, value] : map_entries(collection)) members.push_back(pair_of(std::move(key), std::move(value)));
  return members;
}

Term collection_without_members(Multiplicity kind) {
  if (kind == Multiplicity::Optional) return empty_sequence();
  return kind == Multiplicity::Set ? empty_set() : empty_map();
}

Term with_member(Term collection, const Term& member, Multiplicity kind) {
  if (is_lump(member)) return member[1];
  switch (kind) {
    case Multiplicity::Map: return map_put(std::move(collection), member[0], member[1]);
    case Multiplicity::Set: return set_insert(std::move(collection), member);
    case Multiplicity::Bag: return bag_add(std::move(collection), member);
    default: return member;
  }
}

// No item of a computation, and no key, is no term.
Term lump_of(Term collection) { return pair_of(Term(), std::move(collection)); }
bool is_lump(const Term& member) { return member.is(SymbolId::Sequence) && !member[0]; }

Term member_for(Term instance, Multiplicity kind) {
  if (kind != Multiplicity::Map) return instance;
  Term key = instance[0][0];
  return pair_of(std::move(key), std::move(instance));
}

}  // namespace kcore
