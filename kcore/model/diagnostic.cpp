#include "kcore/model/diagnostic.hpp"
#include "kcore/term/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kcore {
namespace {

// A longer line is cut to a window around the caret.
constexpr uint32_t kExcerptWidth = 160;

struct Style {
  const char* word;
  const char* color;
};

Style style_of(Severity severity) {
  switch (severity) {
    case Severity::Error: return {"error", "\033[1;31m"};
    case Severity::Warning: return {"warning", "\033[1;35m"};
    default: return {"note", "\033[1;36m"};
  }
}

std::string excerpt(const Diagnostic& diagnostic) {
  const uint32_t caret = diagnostic.begin.column;
  const uint32_t first = caret > kExcerptWidth ? caret - kExcerptWidth / 2 : 1;
  const uint32_t end = diagnostic.end.line == diagnostic.begin.line ? diagnostic.end.column : caret;
  std::string line = first > 1 ? "..." : "";
  std::string marks(line.size(), ' ');
  uint32_t column = 0;
  for (const char byte : diagnostic.source_line) {
    const bool starts_character = !continues_character(byte);
    if (starts_character) ++column;
    if (column < first) continue;
    if (column > first + kExcerptWidth) {
      line += "...";
      break;
    }
    // Control characters in a file must not reach the terminal.
    line += static_cast<unsigned char>(byte) < ' ' && byte != '\t' ? '?' : byte;
    if (!starts_character) continue;
    if (column < caret) marks += byte == '\t' ? '\t' : ' ';
    if (column == caret) marks += '^';
    if (column > caret && column < end) marks += '~';
  }
  if (column < caret) marks += '^';
  return fmt::format("  {}\n  {}\n", line, marks);
}

}  // namespace

Diagnostic::Diagnostic(Severity severity, Span span, std::string message)
    : severity(severity), message(std::move(message)) {
  if (!span) return;
  path = span.file->path();
  begin = span.file->position(span.begin);
  end = span.file->position(span.end);
  source_line = span.file->line(begin.line);
}

Diagnostic& Diagnostic::note(Span span, std::string message) {
  notes.emplace_back(Severity::Note, span, std::move(message));
  return *this;
}

bool has_errors(const Diagnostics& diagnostics) {
  return std::any_of(diagnostics.begin(), diagnostics.end(),
                     [](const Diagnostic& diagnostic) { return diagnostic.severity == Severity::Error; });
}

std::string render(const Diagnostic& diagnostic, bool color) {
  const Style style = style_of(diagnostic.severity);
  const bool has_line = diagnostic.begin.line != 0;
  std::string text = diagnostic.path;
  if (has_line) text += fmt::format(":{}:{}", diagnostic.begin.line, diagnostic.begin.column);
  if (!text.empty()) text += ": ";
  text += fmt::format("{}{}:{} {}\n", color ? style.color : "", style.word, color ? "\033[0m" : "", diagnostic.message);
  if (has_line) text += excerpt(diagnostic);
  for (const Diagnostic& note : diagnostic.notes) text += render(note, color);
  return text;
}

Error::Error(Span span, std::string message, Kind kind)
    : Error(Diagnostics{Diagnostic(Severity::Error, span, std::move(message))}, kind) {}

Error::Error(Diagnostics diagnostics, Kind kind) : diagnostics_(std::move(diagnostics)), kind_(kind) {
  for (const Diagnostic& diagnostic : diagnostics_) summary_ += render(diagnostic);
}

Diagnostic Error::as_warning(const std::string& before, const std::string& after) const {
  Diagnostic warning = diagnostics_.front();
  warning.severity = Severity::Warning;
  warning.message = before + warning.message + after;
  return warning;
}

}  // namespace kcore
