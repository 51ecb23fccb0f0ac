// K's abstract syntax: labels over arguments, as text or as JSON.
#pragma once

#include <string>

#include "kparse/print/phrase.hpp"

namespace kparse {

std::string write_kast(Phraser& phraser, Subject subject);
std::string write_kast_json(Phraser& phraser, Subject subject);

}  // namespace kparse
