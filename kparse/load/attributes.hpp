// Which attributes there are, and where each may stand.
#pragma once

#include "kparse/load/loading.hpp"

namespace kparse::load {

enum class Place : uint8_t { Module, Sort, Production, Rule, Cell };

// Those that change how a definition is read or run.
std::vector<std::string> meaningful_attributes(Place place);
bool is_known_attribute(std::string_view name, Place place);

// Reports those that are misspelt, misplaced or unknown.
void check_attributes(Loading& loading, const outer::ModuleSyntax& module, const kcore::Attributes& attributes,
                      Place place);

struct ParserChoice {
  std::string variable;  // without its $
  std::string module;    // empty if there is no comma
};
// The parts of a cell's `parser="PGM, M; V, N"`.
std::vector<ParserChoice> parser_choices(std::string_view value);

}  // namespace kparse::load
