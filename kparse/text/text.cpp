#include "kparse/text/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <optional>
#include <system_error>

#include "kcore/model/diagnostic.hpp"
#include "kcore/term/utf8.hpp"

namespace kparse {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr char32_t kReplacement = 0xFFFD;

unsigned byte_at(std::string_view text, size_t index) {
  return index < text.size() ? static_cast<unsigned char>(text[index]) : 0;
}

// Nothing if the bytes are not in this encoding, or the system lacks it.
std::optional<std::string> convert(std::string bytes, const char* encoding) {
  const iconv_t converter = iconv_open("UTF-8", encoding);
  if (converter == reinterpret_cast<iconv_t>(-1)) return std::nullopt;
  std::string text(bytes.size() * 3, '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  const bool converted = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<size_t>(-1);
  iconv_close(converter);
  if (!converted) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

// Common Hangul syllables take two high bytes in CP949, while accented Latin letters mostly stand alone.
bool looks_korean(std::string_view line) {
  for (size_t index = 0; index < line.size(); ++index) {
    if (byte_at(line, index) >= 0xB0 && byte_at(line, index) <= 0xC8 && byte_at(line, index + 1) >= 0xA1) return true;
  }
  return false;
}

std::string from_code_page(const std::string& line) {
  if (looks_korean(line)) {
    if (auto text = convert(line, "CP949")) return *text;
  }
  if (auto text = convert(line, "CP1252")) return *text;
  std::string latin1;
  for (const char byte : line) kcore::append_utf8(latin1, static_cast<unsigned char>(byte));
  return latin1;
}

// The length of the no-break, figure, narrow or ideographic space that `text` starts with, or 0.
size_t odd_space_length(std::string_view text) {
  for (const std::string_view space : {"\u00A0", "\u2007", "\u202F", "\u3000"}) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

// The length of the quoted string that `text` starts with, or 0 if it is not closed.
size_t quoted_length(std::string_view text) {
  for (size_t index = 1; index < text.size(); index += text[index] == '\\' ? 2 : 1) {
    if (text[index] == '"') return index + 1;
  }
  return 0;
}

void append_with_plain_spaces(std::string& text, std::string_view line) {
  bool quotes_close = true;
  while (!line.empty()) {
    if (const size_t space = odd_space_length(line)) {
      text += ' ';
      line.remove_prefix(space);
      continue;
    }
    size_t length = 1;
    if (line.front() == '"' && quotes_close) {
      quotes_close = quoted_length(line) != 0;
      if (quotes_close) length = quoted_length(line);
    }
    text += line.substr(0, length);
    line.remove_prefix(length);
  }
}

// A signal does not end the wait.
size_t read_some(kcore::OpenFile& file, std::span<char> buffer) {
  while (true) {
    try {
      return file.read(buffer);
    } catch (const std::system_error& error) {
      if (error.code() != std::errc::interrupted) throw;
    }
  }
}

}  // namespace

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
  }
  return lines;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& byte : lower) byte = byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
  return lower;
}

std::string upper_case(std::string_view text) {
  std::string upper(text);
  for (char& byte : upper) byte = byte >= 'a' && byte <= 'z' ? static_cast<char>(byte - 'a' + 'A') : byte;
  return upper;
}

std::string listed(std::span<const std::string> items, std::string_view conjunction) {
  std::string text;
  for (size_t index = 0; index < items.size(); ++index) {
    if (index > 0) text += index + 1 == items.size() ? fmt::format(" {} ", conjunction) : ", ";
    text += items[index];
  }
  return text;
}

std::string one_line(std::string_view text, size_t width) {
  std::string line;
  for (const char byte : text) {
    if (line.size() >= width && !kcore::continues_character(byte)) return line + "...";
    const bool is_space = static_cast<unsigned char>(byte) <= ' ';
    if (!is_space || !line.ends_with(' ')) line += is_space ? ' ' : byte;
  }
  return line;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\n\f\v";
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

// Without a mark, UTF-16 shows by the zero byte of its first character.
void TextDecoder::detect_encoding() {
  const unsigned first = byte_at(undecoded_, 0);
  const unsigned second = byte_at(undecoded_, 1);
  // A lone newline, typed at a terminal, must not wait for a second byte.
  if (undecoded_.size() < 2 && first != '\n') return;
  encoding_ = Encoding::Bytes;
  if (undecoded_.size() < 2) return;
  if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0)) encoding_ = Encoding::Utf16Little;
  if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0)) encoding_ = Encoding::Utf16Big;
}

std::string TextDecoder::take_utf16() {
  const size_t high = encoding_ == Encoding::Utf16Big ? 0 : 1;
  const auto unit = [&](size_t at) -> char32_t {
    return byte_at(undecoded_, at + high) << 8 | byte_at(undecoded_, at + 1 - high);
  };
  std::string utf8;
  size_t index = 0;
  for (; index + 2 <= undecoded_.size(); index += 2) {
    char32_t code = unit(index);
    if ((code & 0xFC00) == 0xD800) {
      if (index + 4 > undecoded_.size()) break;
      if ((unit(index + 2) & 0xFC00) == 0xDC00) {
        index += 2;
        code = 0x10000 + ((code & 0x3FF) << 10) + (unit(index) & 0x3FF);
      }
    }
    kcore::append_utf8(utf8, (code & ~char32_t{0x7FF}) == 0xD800 ? kReplacement : code);
  }
  undecoded_.erase(0, index);
  return utf8;
}

void TextDecoder::split_lines(std::string_view bytes, std::string& text) {
  while (!bytes.empty()) {
    const auto end = std::find_if(bytes.begin(), bytes.end(), [](char byte) { return byte == '\n' || byte == '\r'; });
    const size_t length = end - bytes.begin();
    const bool completes_crlf = after_return_ && bytes.front() == '\n';
    line_ += bytes.substr(0, length);
    after_return_ = end != bytes.end() && *end == '\r';
    if (end == bytes.end()) return;
    bytes.remove_prefix(length + 1);
    if (completes_crlf) continue;
    end_line(text);
    text += '\n';
  }
}

void TextDecoder::end_line(std::string& text) {
  if (std::ranges::all_of(line_, kcore::is_ascii)) {
    text += line_;
  } else {
    // Files that were joined have a mark at the start of any line.
    if (line_.starts_with(kByteOrderMark)) line_.erase(0, kByteOrderMark.size());
    append_with_plain_spaces(text, kcore::is_utf8(line_) ? line_ : from_code_page(line_));
  }
  line_.clear();
}

std::string TextDecoder::feed(std::string_view bytes) {
  undecoded_ += bytes;
  if (encoding_ == Encoding::Unknown) detect_encoding();
  std::string text;
  if (encoding_ == Encoding::Bytes) {
    split_lines(undecoded_, text);
    undecoded_.clear();
  } else if (encoding_ != Encoding::Unknown) {
    split_lines(take_utf16(), text);
  }
  return text;
}

std::string TextDecoder::finish() {
  std::string text;
  if (encoding_ == Encoding::Unknown) {
    split_lines(undecoded_, text);
  } else if (!undecoded_.empty()) {
    kcore::append_utf8(line_, kReplacement);
  }
  undecoded_.clear();
  end_line(text);
  return text;
}

std::string decode_text(std::string_view bytes) {
  TextDecoder decoder;
  std::string text = decoder.feed(bytes);
  text += decoder.finish();
  return text;
}

bool starts_as_archive(std::string_view bytes) {
  constexpr size_t kTarMarkOffset = 257;
  const std::string_view tar_mark = bytes.substr(std::min(kTarMarkOffset, bytes.size()));
  if (tar_mark.starts_with("ustar") && bytes.find('\0') != bytes.npos) return true;
  // zip, an empty zip, gzip, bzip2, xz, Zstandard, 7z and RAR.
  constexpr std::array<std::string_view, 7> kMarks = {"PK\x03\x04",       "PK\x05\x06", "\x1F\x8B", "\xFD\x37zXZ",
                                                      "\x28\xB5\x2F\xFD", "7z\xBC\xAF", "Rar!\x1A"};
  const bool is_bzip2 = bytes.starts_with("BZh") && bytes.substr(std::min<size_t>(4, bytes.size())).starts_with("1AY&");
  return is_bzip2 || std::ranges::any_of(kMarks, [&](std::string_view mark) { return bytes.starts_with(mark); });
}

std::shared_ptr<const kcore::SourceFile> make_source(std::string path, std::string_view bytes) {
  return std::make_shared<const kcore::SourceFile>(std::move(path), decode_text(bytes));
}

std::string read_bytes(kcore::Host& host, const std::string& path, kcore::Span wanted_at) {
  std::string bytes;
  try {
    const std::unique_ptr<kcore::OpenFile> file = path == "-" ? host.open_standard_input() : host.open(path, "r");
    std::array<char, 16384> buffer;
    for (size_t count = 1; count > 0 && bytes.size() <= kMaxFileBytes;) {
      count = read_some(*file, buffer);
      bytes.append(buffer.data(), count);
    }
  } catch (const std::system_error& error) {
    throw kcore::Error(wanted_at, fmt::format("cannot read '{}': {}", path, error.code().message()));
  }
  if (bytes.size() > kMaxFileBytes) {
    throw kcore::Error(wanted_at,
                       fmt::format("'{}' is larger than the limit of {} MiB for a file", path, kMaxFileBytes >> 20),
                       kcore::Error::Kind::Limit);
  }
  return bytes;
}

std::shared_ptr<const kcore::SourceFile> read_source(kcore::Host& host, const std::string& path,
                                                     kcore::Span wanted_at) {
  return text_source(path == "-" ? "<stdin>" : path, read_bytes(host, path, wanted_at), wanted_at);
}

std::shared_ptr<const kcore::SourceFile> text_source(std::string path, std::string_view bytes, kcore::Span wanted_at) {
  auto file = make_source(std::move(path), bytes);
  if (file->text().find('\0') != std::string::npos) {
    // A word processor's file may be a zip file too.
    const bool is_archive =
        starts_as_archive(bytes) && !file->path().ends_with(".docx") && !file->path().ends_with(".odt");
    const char* fault =
        is_archive ? "is an archive; unpack it first" : "is not a text file; save it as plain text in UTF-8";
    throw kcore::Error(wanted_at, fmt::format("'{}' {}", file->path(), fault));
  }
  return file;
}

}  // namespace kparse
