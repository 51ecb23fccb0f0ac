// K's names for productions.
#pragma once

#include <string>

#include "kcore/model/definition.hpp"

namespace kparse::load {

// The terminals, with `_` for each argument: `_+_`.
std::string mixfix_name(const kcore::Production& production);

// What the K of 2016 calls a production: its `klabel`, the name before its arguments, or else its mixfix name.
std::string short_label(const kcore::Definition& definition, const kcore::Production& production);

// The label of its symbol. Unless the production names one, K 7 adds the module and the sorts: `_+__IMP_Exp_Exp_Exp`.
std::string label_of(const kcore::Definition& definition, const kcore::Production& production);

}  // namespace kparse::load
