#include "kcore/model/source.hpp"
#include "kcore/term/utf8.hpp"

#include <algorithm>

namespace kcore {

const std::vector<uint32_t>& SourceFile::line_starts() const {
  if (line_starts_.empty()) {
    line_starts_.push_back(0);
    for (uint32_t offset = 0; offset < text_.size(); ++offset) {
      if (text_[offset] == '\n') line_starts_.push_back(offset + 1);
      is_ascii_ &= is_ascii(text_[offset]);
    }
  }
  return line_starts_;
}

Position SourceFile::position(uint32_t offset) const {
  offset = std::min<uint32_t>(offset, text_.size());
  const auto& starts = line_starts();
  const auto after = std::upper_bound(starts.begin(), starts.end(), offset);
  const std::string_view before = std::string_view(text_).substr(*(after - 1), offset - *(after - 1));
  const size_t characters = is_ascii_ ? before.size() : count_characters(before);
  return {static_cast<uint32_t>(after - starts.begin()), static_cast<uint32_t>(characters + 1)};
}

uint32_t SourceFile::offset(Position position) const {
  if (position.line == 0) return 0;
  if (position.line > line_starts().size()) return text_.size();
  const std::string_view text = line(position.line);
  size_t length = 0;
  for (uint32_t column = 1; column < position.column && length < text.size(); ++column) {
    ++length;
    while (length < text.size() && continues_character(text[length])) ++length;
  }
  return line_starts()[position.line - 1] + length;
}

std::string_view SourceFile::line(uint32_t number) const {
  const auto& starts = line_starts();
  if (number == 0 || number > starts.size()) return {};
  const std::string_view rest = std::string_view(text_).substr(starts[number - 1]);
  return rest.substr(0, rest.find('\n'));
}

std::string Span::place() const { return file ? file->path() + ":" + std::to_string(position().line) : ""; }

}  // namespace kcore
