// A collection as a row of members, which a search numbers one by one.
#pragma once

#include <optional>
#include <vector>

#include "kcore/lower/rule_set.hpp"

namespace kcore {

// How a slot holds its members, if it has any and they have no order. A Map of the definition's own counts as a Map.
std::optional<Multiplicity> collection_in(const Definition& definition, const Slot& slot);

inline bool has_keys(Multiplicity kind) { return kind == Multiplicity::Map || kind == Multiplicity::Set; }

// A member of a Map is a pair of its key and value. Other members are just the elements.
std::vector<Term> members_of(const Term& collection, Multiplicity kind);
Term collection_without_members(Multiplicity kind);
Term with_member(Term collection, const Term& member, Multiplicity kind);

// A *lump* is one member that stands for all of a collection. No rule can build one.
Term lump_of(Term collection);
bool is_lump(const Term& member);

// Between the members of a repeated cell's collection and its instances.
inline const Term& instance_in(const Term& member, Multiplicity kind) {
  return kind == Multiplicity::Map ? member[1] : member;
}
Term member_for(Term instance, Multiplicity kind);

}  // namespace kcore
