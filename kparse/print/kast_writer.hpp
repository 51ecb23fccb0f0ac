// K's abstract syntax: labels over arguments, as text or as JSON.
#pragma once

#include <string>

#include "kparse/print/phrase.hpp"

namespace kparse {

// Both stop soon after `max_length` bytes.
std::string write_kast(Phraser& phraser, Subject subject, size_t max_length);
std::string write_kast_json(Phraser& phraser, Subject subject, int version, size_t max_length);

}  // namespace kparse
