// Makes candidates out of changes to a row of tokens, with the spaces that a person would type.
#pragma once

#include <initializer_list>
#include <string_view>

#include "krun/tools/fix/candidate.hpp"

namespace krun {

bool is_among(std::string_view token, std::initializer_list<std::string_view> tokens);

class TokenEdits {
 public:
  using Kind = Candidate::Kind;

  // `error` is the offset that distances are measured from.
  TokenEdits(kcore::Span text, uint32_t error);

  size_t size() const { return tokens_.size(); }
  kcore::Span token(size_t index) const { return tokens_[index]; }
  // Empty past either end.
  std::string_view operator[](size_t index) const { return index < size() ? tokens_[index].text() : ""; }
  size_t count(std::string_view text) const;
  // The index of the token that the error is at; size() if it is after them all.
  size_t at_error() const;

  Candidate& add(Kind kind, kcore::Fix fix, kcore::Certainty certainty, std::string diagnosis = "");
  void replace(Kind kind, size_t index, const std::string& text, kcore::Certainty certainty);
  void remove(Kind kind, size_t index, kcore::Certainty certainty);
  // The first goes with the token before the gap, and the second with the token after it.
  void append(Kind kind, size_t index, const std::string& text, kcore::Certainty certainty);
  void prepend(Kind kind, size_t index, const std::string& text, kcore::Certainty certainty);

  // What any text may suffer: a token typed twice, and a space inside a token.
  void undo_repeats();
  void undo_splits();

  Candidates take() { return std::move(candidates_); }

 private:
  kcore::Span from(size_t first, size_t last) const {
    return {tokens_[first].file, tokens_[first].begin, tokens_[last].end};
  }
  kcore::Span with_space(size_t index) const;

  std::vector<kcore::Span> tokens_;
  uint32_t error_;
  Candidates candidates_;
};

}  // namespace krun
