// A gradebook in each format. Every text ends with a newline.
#pragma once

#include <string>

#include "krun/tools/grade/result.hpp"

namespace krun {

std::string table_report(const Gradebook& book, bool color);
std::string csv_report(const Gradebook& book);
std::string junit_report(const Gradebook& book);
std::string json_report(const Gradebook& book);
std::string gradescope_report(const Gradebook& book);
std::string html_report(const Gradebook& book);

}  // namespace krun
