#pragma once

#include <exception>
#include <string>
#include <vector>

#include "kcore/model/codes.hpp"
#include "kcore/model/fix.hpp"
#include "kcore/model/source.hpp"

namespace kcore {

enum class Severity : uint8_t { Error, Warning, Note };
enum class Certainty : uint8_t { Likely, Certain };

// A message with a copy of its place, so that it outlives the file.
struct Diagnostic {
  Diagnostic(Severity severity, MessageCode code, Span span, std::string message);
  Diagnostic(Severity severity, Span span, std::string message)
      : Diagnostic(severity, MessageCode::General, span, std::move(message)) {}

  Diagnostic& note(Span span, std::string message);
  // A note about a place nearby, which is shown in this message's own excerpt.
  Diagnostic& label(Span span, std::string message);
  Diagnostic& guess(Fix fix, Certainty certainty = Certainty::Likely);
  // A guess that also ends the message, as "; did you mean 'Exp'?". If the guess proves wrong, those words go.
  Diagnostic& advise(const std::string& advice, Fix fix, Certainty certainty = Certainty::Likely);
  // Takes the advice of a guess out of the message.
  void withdraw(const Fix& guess);

  bool is_error() const { return severity == Severity::Error; }
  // Whether it begins in the span, or at its end.
  bool is_within(Span span) const;

  Severity severity;
  MessageCode code;
  std::string message;
  std::string path;  // empty when there is no place
  Position begin;
  Position end;
  std::string source_line;
  std::vector<Diagnostic> notes;
  bool is_label = false;
  std::vector<Fix> guesses;  // untried, so never shown
  std::vector<Fix> fixes;    // tried and found to mend it, the best first
};

using Diagnostics = std::vector<Diagnostic>;

bool has_errors(const Diagnostics& diagnostics);
// Gives the code to those that have none.
void classify(std::span<Diagnostic> diagnostics, MessageCode code);
// "file:line:column: error: text" and an excerpt, then the notes and the fixes in the same form, and last the code.
std::string render(const Diagnostic& diagnostic, bool color = false);

// Why the work cannot go on.
class Error : public std::exception {
 public:
  enum class Kind : uint8_t { BadInput, Limit };

  Error(Span span, std::string message, Kind kind = Kind::BadInput);
  Error(MessageCode code, Span span, std::string message);
  explicit Error(Diagnostics diagnostics, Kind kind = Kind::BadInput);
  const char* what() const noexcept override { return summary_.c_str(); }
  Kind kind() const { return kind_; }
  const Diagnostics& diagnostics() const { return diagnostics_; }
  // For a caller that goes on all the same: the first message, with this text around it.
  Diagnostic as_warning(const std::string& before, const std::string& after = "") const;

 private:
  Diagnostics diagnostics_;
  Kind kind_;
  std::string summary_;
};

}  // namespace kcore
