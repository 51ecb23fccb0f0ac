#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace kcore {

// Both count from 1, and the column counts characters.
struct Position {
  uint32_t line = 0;
  uint32_t column = 0;

  bool operator==(const Position&) const = default;
};

// A text as the parsers see it: UTF-8, with "\n" between lines.
class SourceFile {
 public:
  SourceFile(std::string path, std::string text) : path_(std::move(path)), text_(std::move(text)) {}
  const std::string& path() const { return path_; }
  const std::string& text() const { return text_; }
  Position position(uint32_t offset) const;
  // A position past the end of its line, or of the file, stands for that end.
  uint32_t offset(Position position) const;
  std::string_view line(uint32_t number) const;

 private:
  const std::vector<uint32_t>& line_starts() const;

  std::string path_;
  std::string text_;
  mutable std::vector<uint32_t> line_starts_;  // found on first use, since most files are never pointed into
  mutable bool is_ascii_ = true;               // likewise
};

// Bytes [begin, end) of a file that outlives the span.
struct Span {
  const SourceFile* file = nullptr;
  uint32_t begin = 0;
  uint32_t end = 0;

  explicit operator bool() const { return file != nullptr; }
  std::string_view text() const { return file ? std::string_view(file->text()).substr(begin, end - begin) : ""; }
  Position position() const { return file ? file->position(begin) : Position{}; }
  Span at_begin() const { return {file, begin, begin}; }
  Span at_end() const { return {file, end, end}; }
  bool contains(Span part) const { return file == part.file && begin <= part.begin && part.end <= end; }
  bool operator==(const Span&) const = default;
  // "file:line", or nothing for a span without a file.
  std::string place() const;
};

inline Span whole(const SourceFile& file) { return {&file, 0, static_cast<uint32_t>(file.text().size())}; }

// `part` must be a view into the file's text.
inline Span span_in(const SourceFile& file, std::string_view part) {
  const auto begin = static_cast<uint32_t>(part.data() - file.text().data());
  return {&file, begin, static_cast<uint32_t>(begin + part.size())};
}

}  // namespace kcore
