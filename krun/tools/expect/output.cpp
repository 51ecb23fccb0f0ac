#include "krun/tools/expect/output.hpp"
#include "kcore/term/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace krun {
namespace {

constexpr size_t kQuotedBytes = 200;
constexpr size_t kBytesBeforeDifference = 40;

std::string_view first_line(std::string_view text) { return text.substr(0, text.find('\n')); }

// The first line of the text. A long one is shown from a little before the difference.
std::string quoted_line(std::string_view text, size_t difference) {
  if (text.empty()) return "no more";
  const std::string_view line = first_line(text);
  const size_t begin =
      difference < kQuotedBytes ? 0 : kcore::start_of_character(line, difference - kBytesBeforeDifference);
  const size_t end = kcore::start_of_character(line, begin + kQuotedBytes);
  return fmt::format("{}\"{}\"{}", begin > 0 ? "..." : "", line.substr(begin, end - begin),
                     end < line.size() ? "..." : "");
}

}  // namespace

kcore::Diagnostics output_differences(std::string_view wanted, std::string_view actual) {
  wanted = wanted.substr(0, wanted.find_last_not_of(" \t\n") + 1);
  actual = actual.substr(0, actual.find_last_not_of(" \t\n") + 1);
  if (wanted == actual) return {};
  size_t line = 1;
  for (; !wanted.empty() && !actual.empty() && first_line(wanted) == first_line(actual); ++line) {
    const size_t length = first_line(wanted).size() + 1;
    wanted.remove_prefix(std::min(length, wanted.size()));
    actual.remove_prefix(std::min(length, actual.size()));
  }
  const size_t difference = std::ranges::mismatch(wanted, actual).in1 - wanted.begin();
  const std::string message = fmt::format("line {} of the output: wanted {}, got {}", line,
                                          quoted_line(wanted, difference), quoted_line(actual, difference));
  return {kcore::Diagnostic(kcore::Severity::Error, {}, message)};
}

}  // namespace krun
