#pragma once

#include <exception>
#include <string>
#include <vector>

#include "kcore/model/source.hpp"

namespace kcore {

enum class Severity : uint8_t { Error, Warning, Note };

// A message with a copy of its place, so that it outlives the file.
struct Diagnostic {
  Diagnostic(Severity severity, Span span, std::string message);
  Diagnostic& note(Span span, std::string message);

  Severity severity;
  std::string message;
  std::string path;  // empty when there is no place
  Position begin;
  Position end;
  std::string source_line;
  std::vector<Diagnostic> notes;
};

using Diagnostics = std::vector<Diagnostic>;

bool has_errors(const Diagnostics& diagnostics);
// "file:line:column: error: text", the source line and a caret, then the notes in the same form.
std::string render(const Diagnostic& diagnostic, bool color = false);

// Why the work cannot go on.
class Error : public std::exception {
 public:
  enum class Kind : uint8_t { BadInput, Limit };

  Error(Span span, std::string message, Kind kind = Kind::BadInput);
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
