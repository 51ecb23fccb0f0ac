// Finds the cells of a configuration.
#pragma once

#include <string_view>
#include <vector>

#include "kcore/model/definition.hpp"

namespace krun {

// The declaration of a term that is a cell or a fragment of one; otherwise null.
const kcore::CellDeclaration* declaration_of(const kcore::Definition& definition, const kcore::Term& term);

// Each instance of each child of a cell or a fragment, in the order of their declarations.
std::vector<kcore::Term> child_cells(const kcore::Definition& definition, const kcore::Term& parent);
// The instances that a parent's argument holds for a child with this multiplicity.
std::vector<kcore::Term> instances_in(const kcore::Term& argument, kcore::Multiplicity multiplicity);

// The cells with this name at any depth below `parent`. It does not look into the content of a leaf.
std::vector<kcore::Term> find_cells(const kcore::Definition& definition, const kcore::Term& parent,
                                    std::string_view name);

// "<T>, <k>, <mem>"
std::string cell_names(const kcore::Definition& definition);

}  // namespace krun
