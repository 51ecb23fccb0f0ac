#include "kcore/model/diagnostic.hpp"

#include <algorithm>

namespace kcore {

Diagnostic::Diagnostic(Severity severity, MessageCode code, Span span, std::string message)
    : severity(severity), code(code), message(std::move(message)) {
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

Diagnostic& Diagnostic::label(Span span, std::string message) {
  note(span, std::move(message)).notes.back().is_label = true;
  return *this;
}

Diagnostic& Diagnostic::guess(Fix fix, Certainty certainty) {
  fix.is_certain = certainty == Certainty::Certain;
  if (!fix.edits.empty()) guesses.push_back(std::move(fix));
  return *this;
}

Diagnostic& Diagnostic::advise(const std::string& advice, Fix fix, Certainty certainty) {
  fix.advice = "; " + advice;
  message += fix.advice;
  return guess(std::move(fix), certainty);
}

void Diagnostic::withdraw(const Fix& guess) {
  if (const size_t at = message.rfind(guess.advice); at != std::string::npos) message.erase(at, guess.advice.size());
}

bool Diagnostic::is_within(Span span) const {
  if (!span || begin.line == 0 || path != span.file->path()) return false;
  const uint32_t offset = span.file->offset(begin);
  return span.begin <= offset && offset <= span.end;
}

bool has_errors(const Diagnostics& diagnostics) {
  return std::any_of(diagnostics.begin(), diagnostics.end(),
                     [](const Diagnostic& diagnostic) { return diagnostic.severity == Severity::Error; });
}

void classify(std::span<Diagnostic> diagnostics, MessageCode code) {
  for (Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.code == MessageCode::General) diagnostic.code = code;
  }
}

Error::Error(MessageCode code, Span span, std::string message)
    : Error(Diagnostics{Diagnostic(Severity::Error, code, span, std::move(message))}) {}

Error::Error(Span span, std::string message, Kind kind)
    : Error(Diagnostics{Diagnostic(Severity::Error, span, std::move(message))}, kind) {}

Error::Error(Diagnostics diagnostics, Kind kind) : diagnostics_(std::move(diagnostics)), kind_(kind) {
  if (kind == Kind::Limit) classify(diagnostics_, MessageCode::Limit);
  for (const Diagnostic& diagnostic : diagnostics_) summary_ += render(diagnostic);
}

Diagnostic Error::as_warning(const std::string& before, const std::string& after) const {
  Diagnostic warning = diagnostics_.front();
  warning.severity = Severity::Warning;
  warning.message = before + warning.message + after;
  return warning;
}

}  // namespace kcore
