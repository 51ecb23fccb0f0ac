// What an editor asks about a place in a file.
#pragma once

#include <string>
#include <vector>

#include "krun/tools/editor/analysis.hpp"

namespace krun {

// The places in the definition's own files that declare the mention's subject, and those that mention it.
std::vector<kcore::Span> declarations_of(Analysis& analysis, const Mention& mention);
std::vector<kcore::Span> references_to(Analysis& analysis, const Mention& mention, bool with_declarations);

// In K's notation: the mention's sort or declaration, and the rule that the offset is in, as krun completes it.
// `mention` may be null.
std::vector<std::string> hover_texts(Analysis& analysis, const Mention* mention, const kcore::SourceFile& file,
                                     uint32_t offset);

struct Completion {
  std::string label;
  Mention::Kind kind;
  std::string detail;
  std::string text;  // in place of `replaced`
};

struct Completions {
  kcore::Span replaced;
  std::vector<Completion> items;
};

Completions completions_at(Analysis& analysis, const kcore::SourceFile& file, uint32_t offset);

struct Heading {
  std::string name;
  Mention::Kind kind;
  kcore::Span span;
  kcore::Span name_span;  // inside `span`
  std::vector<Heading> children;
};

// The file's modules, with their sorts, productions, cells and rules.
std::vector<Heading> outline_of(const kcore::Definition& definition, const kcore::SourceFile& file);

}  // namespace krun
