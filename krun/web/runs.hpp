// The page's requests to run a program. Both have these fields:
//
//   files        the text of each file of the definition, by name
//   definition   the name of the main one
//   program, programName, input
//   seconds      the time limit, if there is one
#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace krun::web {

// It also has `expectation`, `output` (the one expected) and `search`. The answer has the `status` of the run,
// `steps`, `configuration`, `messages` and, if anything was expected, `holds` and the `differences`.
std::string run_for_page(const nlohmann::json& request);

// It also has `picks`, which are pairs for krun::Picks. The answer is a record for the stepper, or else has `messages`.
std::string record_for_page(const nlohmann::json& request);

// The text of a value, whose strings need not be UTF-8.
std::string text_of(const nlohmann::json& value);

}  // namespace krun::web
