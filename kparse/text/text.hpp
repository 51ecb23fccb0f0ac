// The one way in for text: definitions, programs, expectations, suites and standard input.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "kcore/host.hpp"
#include "kcore/model/source.hpp"

namespace kparse {

constexpr size_t kMaxFileBytes = size_t{64} << 20;

// Turns bytes into UTF-8 with "\n" between lines, however they are cut into pieces. It drops a byte-order mark, reads
// UTF-16 with or without one, and makes CRLF and CR a newline. A line that is not UTF-8 is read as CP949 if it is
// Korean, and otherwise as Windows-1252, which covers Latin-1. A no-break space becomes a space, except between
// double quotes on one line, where it is data.
class TextDecoder {
 public:
  // The lines that these bytes complete.
  std::string feed(std::string_view bytes);
  // The last line, if it has no newline.
  std::string finish();

 private:
  enum class Encoding : uint8_t { Unknown, Bytes, Utf16Little, Utf16Big };

  void detect_encoding();
  std::string take_utf16();
  void split_lines(std::string_view bytes, std::string& text);
  void end_line(std::string& text);

  Encoding encoding_ = Encoding::Unknown;
  std::string undecoded_;
  std::string line_;
  bool after_return_ = false;
};

std::string decode_text(std::string_view bytes);

// By the mark at its start, or in the first block of a tar file.
bool starts_as_archive(std::string_view bytes);

// The path "-" is standard input. Throws kcore::Error: BadInput if the file cannot be read or is not text, and Limit
// if it is larger than kMaxFileBytes. `wanted_at` is the place that names the file, if there is one.
std::shared_ptr<const kcore::SourceFile> read_source(kcore::Host& host, const std::string& path,
                                                     kcore::Span wanted_at = {});

// The same, but not decoded.
std::string read_bytes(kcore::Host& host, const std::string& path, kcore::Span wanted_at = {});

// The text of the bytes of a file that is already in memory.
std::shared_ptr<const kcore::SourceFile> text_source(std::string path, std::string_view bytes,
                                                     kcore::Span wanted_at = {});

// For text that is already in memory, such as an option's value.
std::shared_ptr<const kcore::SourceFile> make_source(std::string path, std::string_view bytes);

// The text with single spaces for its line breaks and indentation, cut to about `width` bytes.
std::string one_line(std::string_view text, size_t width);
std::string_view trimmed(std::string_view text);
// Without their newlines.
std::vector<std::string_view> lines_of(std::string_view text);
// These change only ASCII letters.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);
// "a, b or c".
std::string listed(std::span<const std::string> items, std::string_view conjunction);

}  // namespace kparse
