#include "krun/tools/grade/result.hpp"
#include "kcore/term/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace krun {
namespace {

constexpr size_t kMaxTextBytes = 6000;

// The length of the character that `text` starts with, if a terminal obeys it or XML forbids it; else 0.
size_t control_length(std::string_view text) {
  const std::optional<kcore::Character> first = kcore::first_character(text);
  if (!first) return 0;
  const char32_t code = first->code_point;
  const bool is_control = (code < ' ' && code != '\n' && code != '\t') || (code >= 0x7F && code <= 0x9F);
  return is_control || code == 0xFFFE || code == 0xFFFF ? first->length : 0;
}

}  // namespace

const char* name_of(Verdict verdict) {
  static constexpr std::array kNames = {"passed", "failed", "stuck", "limit", "error"};
  return kNames[static_cast<size_t>(verdict)];
}

double SubmissionResult::score(const Suite& suite) const {
  double sum = 0;
  for (size_t index = 0; index < cases.size(); ++index) {
    if (cases[index].verdict == Verdict::Passed) sum += suite.cases[index].points;
  }
  return sum;
}

size_t SubmissionResult::count(Verdict verdict) const {
  return std::count_if(cases.begin(), cases.end(), [&](const CaseResult& result) { return result.verdict == verdict; });
}

double SubmissionResult::seconds() const {
  double sum = 0;
  for (const CaseResult& result : cases) sum += result.seconds;
  return sum;
}

std::string SubmissionResult::title() const {
  if (!student || student->name.empty()) return path;
  const std::string id = student->id.empty() ? "" : " (" + student->id + ")";
  return printable_name(student->name + id + (student->is_late ? ", late" : ""));
}

std::string printable(std::string_view text) {
  size_t end = std::min(text.size(), kMaxTextBytes);
  while (end < text.size() && end < kMaxTextBytes + 3 && kcore::continues_character(text[end])) ++end;
  std::string spelt;
  for (std::string_view rest = text.substr(0, end); !rest.empty();) {
    const size_t length = control_length(rest);
    for (const char byte : rest.substr(0, length)) spelt += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
    if (length == 0) spelt += rest[0];
    rest.remove_prefix(std::max<size_t>(length, 1));
  }
  if (end < text.size()) spelt += fmt::format("\n... and {} more bytes", text.size() - end);
  // The padding keeps the decoder from taking the first bytes for a byte-order mark.
  return kparse::decode_text("  " + spelt).substr(2);
}

std::string printable_name(std::string_view text) {
  std::string name = printable(text);
  std::replace(name.begin(), name.end(), '\n', ' ');
  return name;
}

std::string points_text(double points) { return fmt::format("{:.12g}", points); }

}  // namespace krun
