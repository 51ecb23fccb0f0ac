// The one way in for text: definitions, programs, expectations, suites and standard input.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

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

// The path "-" is standard input. Throws kcore::Error: BadInput if the file cannot be read or is not text, and Limit
// if it is larger than kMaxFileBytes. `wanted_at` is the place that names the file, if there is one.
std::shared_ptr<const kcore::SourceFile> read_source(kcore::Host& host, const std::string& path,
                                                     kcore::Span wanted_at = {});

// Whether the path is really in the folder or below it, with links followed.
bool is_under(kcore::Host& host, const std::string& path, const std::string& folder);

// For text that is already in memory, such as an option's value.
std::shared_ptr<const kcore::SourceFile> make_source(std::string path, std::string_view bytes);

// The text with single spaces for its line breaks and indentation, cut to about `width` bytes.
std::string one_line(std::string_view text, size_t width);
std::string_view trimmed(std::string_view text);

}  // namespace kparse
