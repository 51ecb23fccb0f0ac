#pragma once

#include <string>

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/vocabulary.hpp"
#include "kparse/print/printer.hpp"

namespace krun {

// A rule as it is understood, under a comment with its place: every variable has its sort, and every cell its parents.
std::string rule_text(kcore::Vocabulary& vocabulary, const kparse::Printer& printer, kcore::CompletedRule rule);

}  // namespace krun
