#include "krun/tools/export/maude/layout.hpp"

namespace krun::maude {
namespace {

constexpr size_t kWidth = 120;
constexpr std::string_view kContinuation = "\n       ";

// Where the word or the string that goes on at `at` ends.
size_t end_of_word(std::string_view text, size_t at) {
  for (bool in_string = false; at < text.size() && (in_string || (text[at] != ' ' && text[at] != '\n')); ++at) {
    if (text[at] == '"') in_string = !in_string;
    if (in_string && text[at] == '\\') ++at;
  }
  return at;
}

}  // namespace

std::string equations(std::string_view in_short, std::string_view function) {
  std::string text;
  for (size_t begin = 0; begin < in_short.size();) {
    const std::string_view one = in_short.substr(begin, in_short.find("; ", begin) - begin);
    text += one.find(" if ") == std::string_view::npos ? "  eq " : "  ceq ";
    for (const char character : one) text += character == '$' ? function : std::string_view(&character, 1);
    text += " .\n";
    begin += one.size() + 2;
  }
  return text;
}

std::string wrapped(std::string_view text) {
  std::string result;
  size_t line_start = 0;
  bool is_comment = false;
  for (size_t at = 0; at < text.size();) {
    const std::string_view word = text.substr(at, end_of_word(text, at + 1) - at);  // after its space or newline
    is_comment = word == " ***" || (is_comment && word[0] != '\n');
    const bool overflows = result.size() + word.size() - line_start > kWidth && !is_comment && word != " .";
    if (word[0] == '\n' || overflows) line_start = result.size() + 1;
    if (word[0] == ' ' && overflows) result += kContinuation;
    result += word;
    at += word.size();
  }
  return result;
}

}  // namespace krun::maude
