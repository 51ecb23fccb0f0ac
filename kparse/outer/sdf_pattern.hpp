// What stands in the braces of `Token{...}`, in the notation of SDF:  [\-\+]? [0-9]+ ("." ~[\ \n]*)?
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kparse::outer {

struct SdfPattern {
  size_t length = 0;               // up to the closing brace
  std::string regex;               // as r"..." would have it
  std::vector<std::string> sorts;  // those that it names, each as a `syntax lexical` in `regex`
};

// Throws peg::Unexpected.
SdfPattern read_sdf_pattern(std::string_view text);

// A regular expression for exactly this text, or for it in any mixture of cases.
std::string regex_for_text(std::string_view text, bool ignores_case = false);

}  // namespace kparse::outer
