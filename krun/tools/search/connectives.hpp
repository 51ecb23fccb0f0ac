// K's way to write a set of results: a formula of #Or, #And and #Equals, over parts that are text already.
#pragma once

#include <string>
#include <vector>

#include "kparse/print/printer.hpp"

namespace krun {

std::string conjunction_text(kparse::PrintStyle style, const std::vector<std::string>& parts);
std::string equality_text(kparse::PrintStyle style, const std::string& left, const std::string& right);
std::string negation_text(kparse::PrintStyle style, const std::string& formula);
// A whole document, with a final newline.
std::string disjunction_text(const kparse::PrintOptions& options, const std::vector<std::string>& parts);

}  // namespace krun
