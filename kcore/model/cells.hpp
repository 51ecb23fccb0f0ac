// Finds the cells of a configuration.
#pragma once

#include <string_view>
#include <vector>

#include "kcore/model/definition.hpp"

namespace kcore {

// The declaration of a term that is a cell or a fragment of one; otherwise null.
const CellDeclaration* declaration_of(const Definition& definition, const Term& term);

// Each instance of each child of a cell or a fragment, in the order of their declarations.
std::vector<Term> child_cells(const Definition& definition, const Term& parent);
// The instances that a parent's argument holds for a child with this multiplicity.
std::vector<Term> instances_in(const Term& argument, Multiplicity multiplicity);

// The cells with this name at any depth below `parent`. It does not look into the content of a leaf.
std::vector<Term> find_cells(const Definition& definition, const Term& parent, std::string_view name);

// The instances of Configuration::main, unless that cell holds others.
std::vector<Term> main_cells(const Definition& definition, const Term& parent);

// "the definition has no cell <x>; it has <T>, <k>, <mem>"
std::string no_such_cell(const Definition& definition, const std::string& name);

}  // namespace kcore
