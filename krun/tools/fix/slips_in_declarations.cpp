// The slips that people make outside rules.
#include <fmt/core.h>

#include <algorithm>

#include "kparse/inner/characters.hpp"
#include "kparse/outer/advice.hpp"
#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"
#include "krun/tools/fix/token_edits.hpp"

namespace krun {
namespace {

using kcore::Certainty;
using kcore::Span;

// From the start of the last line before the error that has a token, to the end of the line after it.
Span lines_around(const kcore::SourceFile& file, uint32_t line) {
  uint32_t first = line;
  while (first > 1 && (first == line || kparse::trimmed(file.line(first)).empty())) --first;
  return {&file, file.offset({first, 1}), file.offset({line + 1, UINT32_MAX})};
}

class DeclarationSlips {
 public:
  DeclarationSlips(const kcore::SourceFile& file, const kcore::Diagnostic& error)
      : line_(error.begin.line), edits_(lines_around(file, line_), file.offset(error.begin)) {}

  Candidates find() {
    edits_.undo_repeats();
    edits_.undo_splits();
    for (size_t index = 0; index < edits_.size(); ++index) {
      if (starts_line(index)) insert_keyword(index);
      if (edits_.token(index).position().line == line_ || starts_line(index)) replace_confused(index);
      if (index + kReach >= edits_.at_error() && index <= edits_.at_error()) insert_marks(index);
    }
    quote_terminals();
    if (const size_t error = edits_.at_error(); is_among(edits_[error], {";", ":", ",", ".", "|", ")", "]", "}"}))
      edits_.remove(Kind::Omission, error, Certainty::Likely);
    if (edits_[edits_.at_error() - 1] == "|") edits_.remove(Kind::Omission, edits_.at_error() - 1, Certainty::Likely);
    return edits_.take();
  }

 private:
  using Kind = Candidate::Kind;
  static constexpr size_t kReach = 4;

  bool starts_line(size_t index) const {
    return index == 0 || edits_.token(index - 1).position().line != edits_.token(index).position().line;
  }

  void insert_keyword(size_t index) {
    for (const char* keyword : {"syntax", "imports", "module", "requires", "|"})
      edits_.prepend(Kind::Omission, index, keyword, Certainty::Certain);
    // Any text at all can follow these two.
    const kcore::Span first = edits_.token(index);
    const std::string_view line = first.file->line(first.position().line);
    const bool rewrites = line.find("=>") != std::string_view::npos;
    if (line.find("::=") != std::string_view::npos || (!rewrites && !first.text().starts_with('<'))) return;
    edits_.prepend(Kind::Omission, index, rewrites ? "rule" : "configuration", Certainty::Certain);
  }

  void insert_marks(size_t index) {
    for (const char* mark : {"]", ")", "}", ",", "::=", "|"})
      edits_.append(Kind::Omission, index, mark, Certainty::Certain);
    for (const char* mark : {"[", "("}) edits_.prepend(Kind::Omission, index, mark, Certainty::Certain);
  }

  void replace_confused(size_t index) {
    const std::string_view token = edits_[index];
    if (is_among(token, {"=", ":=", ":", "::", ":==", "::==", ":::=", "->"}))
      edits_.replace(Kind::Typing, index, "::=", Certainty::Certain);
    if (token == "||") edits_.replace(Kind::Typing, index, "|", Certainty::Likely);
    if (const std::string keyword = kparse::outer::nearest_keyword(token); !keyword.empty() && starts_line(index))
      edits_.replace(Kind::Typing, index, keyword, Certainty::Certain);
    if (const std::string list = kparse::nearest_name(token, {"List", "NeList"});
        !list.empty() && edits_[index + 1] == "{")
      edits_.replace(Kind::Typing, index, list, Certainty::Certain);
    if (token == "(") replace_pair(index, ")", edits_[index - 1].ends_with("List") ? "{}" : "[]");
    if (token == "[" && edits_[index - 1].ends_with("List")) replace_pair(index, "]", "{}");
    if (token == "]" && edits_[index + 1] == "[")
      edits_.add(Kind::Typing,
                 {{edits_.token(index).file, edits_.token(index).begin, edits_.token(index + 1).end}, ", "},
                 Certainty::Certain);
    if (index != edits_.at_error() || !kparse::is_letter(token[0])) return;
    // A sort has a capital letter, and an attribute has none.
    const std::string_view first = token.substr(0, 1);
    const std::string flipped =
        (kparse::is_upper(token[0]) ? kparse::lower_case(first) : kparse::upper_case(first)).append(token.substr(1));
    edits_.replace(Kind::Typing, index, flipped, Certainty::Likely);
  }

  // The bracket at `open` and the last `close` on its line.
  void replace_pair(size_t open, std::string_view close, std::string_view meant) {
    size_t last = open;
    for (size_t index = open + 1; index < edits_.size() && !starts_line(index); ++index) {
      if (edits_[index] == close) last = index;
    }
    if (last == open) return;
    edits_.add(Kind::Typing,
               {fmt::format("write `{}` and `{}` for `{}` and `{}`", meant[0], meant[1], edits_[open], close),
                {{edits_.token(open), std::string(1, meant[0])}, {edits_.token(last), std::string(1, meant[1])}}},
               Certainty::Certain);
  }

  // The token at the error, and with it the later ones of its production that are no sorts.
  void quote_terminals() {
    const size_t error = edits_.at_error();
    const auto is_bare = [&](size_t index) {
      return !kparse::is_upper(edits_[index][0]) && edits_[index].back() != '"' && edits_[index] != "::=";
    };
    if (error == edits_.size() || !is_bare(error) || edits_[error] == "'") return;
    // A terminal would not touch a quote, nor stand before a `]` that closes nothing.
    const Span first = edits_.token(error);
    if (kparse::peek(first.file->text(), first.end) == '"' || edits_.count("]") > edits_.count("[")) return;
    // `Exp*` is meant as a repetition.
    if (error > 0 && is_among(edits_[error], {"*", "+", "?"}) &&
        edits_.token(error - 1).end == edits_.token(error).begin &&
        edits_.token(error).end != edits_.token(std::min(error + 1, edits_.size() - 1)).begin)
      return;
    kcore::Fix all("put the terminals in double quotes", {});
    for (size_t index = error;
         index < edits_.size() && (index == error || (!starts_line(index) && !is_among(edits_[index], {"|", "["})));
         ++index) {
      if (is_bare(index)) all.edits.emplace_back(edits_.token(index), fmt::format("\"{}\"", edits_[index]));
    }
    if (all.edits.size() > 1) edits_.add(Kind::Omission, std::move(all), Certainty::Likely);
    const bool is_closer = is_among(edits_[error], {")", "]", "}", ";", ",", "[", "|"});
    edits_.replace(is_closer ? Kind::Rare : Kind::Omission, error, fmt::format("\"{}\"", edits_[error]),
                   is_closer ? Certainty::Likely : Certainty::Certain);
  }

  uint32_t line_;
  TokenEdits edits_;
};

}  // namespace

Candidates candidates_in_declaration(const kcore::SourceFile& file, const kcore::Diagnostic& error) {
  return DeclarationSlips(file, error).find();
}

}  // namespace krun
