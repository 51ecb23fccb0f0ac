#include "krun/tools/fix/token_edits.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kparse/inner/characters.hpp"
#include "kparse/outer/rough_tokens.hpp"

namespace krun {

using kcore::Certainty;
using kcore::Span;

bool is_among(std::string_view token, std::initializer_list<std::string_view> tokens) {
  return std::ranges::count(tokens, token) > 0;
}

TokenEdits::TokenEdits(Span text, uint32_t error) : tokens_(kparse::outer::rough_tokens(text)), error_(error) {
  constexpr size_t kMostOnEachSide = 60;
  if (at_error() + kMostOnEachSide < size()) tokens_.resize(at_error() + kMostOnEachSide);
  if (at_error() > kMostOnEachSide)
    tokens_.erase(tokens_.begin(), tokens_.begin() + static_cast<ptrdiff_t>(at_error() - kMostOnEachSide));
}

size_t TokenEdits::count(std::string_view text) const { return std::ranges::count(tokens_, text, &Span::text); }

size_t TokenEdits::at_error() const {
  return std::ranges::upper_bound(tokens_, error_, {}, &Span::end) - tokens_.begin();
}

Candidate& TokenEdits::add(Kind kind, kcore::Fix fix, Certainty certainty, std::string diagnosis) {
  const int64_t offset = tokens_[0].file->offset(fix.edits[0].begin);
  fix.is_certain = certainty == Certainty::Certain;
  return candidates_.emplace_back(Candidate{std::move(fix), kind, std::move(diagnosis), std::abs(offset - error_)});
}

void TokenEdits::replace(Kind kind, size_t index, const std::string& text, Certainty certainty) {
  if (text == (*this)[index]) return;
  // `N-1` becomes `N -Int 1`.
  const Span token = tokens_[index];
  const bool needs_room =
      kparse::is_letter(text.back()) && kparse::is_word_character(kparse::peek(token.file->text(), token.end));
  const bool touches_before = index > 0 && tokens_[index - 1].end == token.begin;
  add(kind, {token, needs_room ? fmt::format("{}{} ", touches_before ? " " : "", text) : text}, certainty,
      fmt::format("`{}` seems to be a slip for `{}`", token.text(), text));
}

// The token with the spaces before it on its line, or else with those after it.
Span TokenEdits::with_space(size_t index) const {
  Span span = tokens_[index];
  const std::string_view source = span.file->text();
  const size_t before = source.substr(0, span.begin).find_last_not_of(' ');
  const bool starts_line = before == std::string_view::npos || source[before] == '\n';
  const bool touches_word = kparse::is_word_character(kparse::peek(source, span.end));
  if (starts_line) span.end = kparse::skip_while(source, span.end, [](char c) { return c == ' '; });
  if (!starts_line && !touches_word) span.begin = before + 1;
  return span;
}

void TokenEdits::remove(Kind kind, size_t index, Certainty certainty) {
  add(kind, {with_space(index), ""}, certainty, fmt::format("this `{}` is one too many", (*this)[index]));
}

void TokenEdits::append(Kind kind, size_t index, const std::string& text, Certainty certainty) {
  const bool touches = is_among(text, {")", "]", ";", ",", ":"}) || ((*this)[index] == "..." && text.starts_with("</"));
  kcore::Fix fix(tokens_[index].at_end(), touches ? text : " " + text);
  fix.title += fmt::format(" after `{}`", (*this)[index]);
  // What is left open is most often closed at the first chance.
  add(kind, std::move(fix), certainty, fmt::format("`{}` is missing here", text)).distance =
      static_cast<int64_t>(index) + 1;
}

void TokenEdits::prepend(Kind kind, size_t index, const std::string& text, Certainty certainty) {
  add(kind, {tokens_[index].at_begin(), is_among(text, {"(", "["}) ? text : text + " "}, certainty,
      fmt::format("`{}` is missing here", text));
}

void TokenEdits::undo_repeats() {
  for (size_t index = 1; index < size(); ++index) {
    const std::string_view token = (*this)[index];
    if (token != (*this)[index - 1]) continue;
    // `f(g(X)))` may as well lack a `(`, `A A` an operator, and `, ,` what stood between.
    const bool may_be_meant = is_among(token, {"(", ")", "_", ",", "|"}) || kparse::is_upper(token[0]);
    const Span repeat{tokens_[index].file, tokens_[index - 1].end, tokens_[index].end};
    if (repeat.text().find_first_not_of(' ') + token.size() != repeat.text().size()) {
      remove(Kind::Typing, index - 1, Certainty::Likely);
    } else {
      add(Kind::Typing, {repeat, ""}, may_be_meant ? Certainty::Likely : Certainty::Certain,
          fmt::format("`{}` stands twice", token));
    }
  }
}

void TokenEdits::undo_splits() {
  const auto is_mark = [](char c) { return kparse::is_operator_character(c) || c == ':' || c == '.' || c == '$'; };
  for (size_t index = 1; index < size(); ++index) {
    const std::string_view first = (*this)[index - 1];
    const std::string_view second = (*this)[index];
    const bool is_one_space =
        tokens_[index - 1].end + 1 == tokens_[index].begin && from(index - 1, index).text()[first.size()] == ' ';
    const bool is_sort =
        kparse::is_upper(second[0]) && second.size() > 1 && first.size() <= 2 && !is_among(first, {"=>", "~>", "!"});
    if (!is_one_space || first == second || !is_mark(first.back()) || first == "..." ||
        !(is_mark(second[0]) || is_sort))
      continue;
    add(Kind::Typing, {from(index - 1, index), fmt::format("{}{}", first, second)}, Certainty::Certain);
  }
}

}  // namespace krun
