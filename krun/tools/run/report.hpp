// A run and its messages as JSON. Each text ends with a newline.
#pragma once

#include <string>
#include <string_view>

#include "kcore/model/diagnostic.hpp"

namespace krun {

struct Language;
struct Options;
struct Outcome;

// On one line, for --diagnostics json.
std::string diagnostic_json(const kcore::Diagnostic& diagnostic);

// For --report. `language` is null if it did not load.
std::string report_json(const Outcome& outcome, std::string_view output, const Language* language,
                        const Options& options);

}  // namespace krun
