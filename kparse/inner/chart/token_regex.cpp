#include "kparse/inner/chart/token_regex.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/characters.hpp"

namespace kparse {

using namespace kcore;

namespace {

constexpr size_t kMaxRegexBytes = 1 << 20;
constexpr size_t kMaxLexicalDepth = 200;

class Translator {
 public:
  Translator(std::span<const Lexical* const> lexicals, Span span) : lexicals_(lexicals), span_(span) {}

  std::string run(std::string_view regex) && {
    append(regex);
    return std::move(result_);
  }

 private:
  void append(std::string_view rest) {
    bool in_class = false;
    for (const char* const start = rest.data(); !rest.empty();) {
      size_t used = 1;
      if (rest[0] == '\\' && rest.size() > 1) {
        append_escape(rest[1]);
        used = 2;
      } else if (in_class) {
        const size_t name_end = rest.starts_with("[:") ? rest.find(":]") : std::string_view::npos;
        if (name_end != std::string_view::npos) used = name_end + 2;
        result_ += rest.substr(0, used);
        in_class = rest[0] != ']';
      } else if (rest.starts_with("(?<!") || rest.starts_with("(?!")) {
        // Older definitions keep a token from touching a word in this way. The longest match does that now.
        used = group_length(rest);
      } else if (rest[0] == '{' && rest.size() > 1 && (is_letter(rest[1]) || rest[1] == '#')) {
        used = append_lexical(rest);
      } else {
        const bool is_literal = (rest[0] == '^' && rest.data() != start) || (rest[0] == '$' && rest.size() > 1);
        if (is_literal) result_ += '\\';
        result_ += rest[0];
        in_class = rest[0] == '[';
      }
      rest.remove_prefix(used);
    }
  }

  void append_escape(char escaped) {
    const bool has_meaning = std::string_view("nrtfvdswx").find(escaped) != std::string_view::npos;
    const bool is_punctuation = !is_alphanumeric(escaped) && static_cast<unsigned char>(escaped) < 0x80;
    if (has_meaning || is_punctuation) result_ += '\\';
    result_ += escaped;
  }

  static size_t group_length(std::string_view text) {
    size_t depth = 0;
    bool in_class = false;
    for (size_t at = 0; at < text.size(); ++at) {
      if (text[at] == '\\') {
        ++at;
      } else if (in_class || text[at] == '[') {
        in_class = text[at] != ']';
      } else if (text[at] == '(') {
        ++depth;
      } else if (text[at] == ')' && --depth == 0) {
        return at + 1;
      }
    }
    return text.size();
  }

  size_t append_lexical(std::string_view text) {
    const size_t close = text.find('}');
    if (close == std::string_view::npos) throw Error(span_, "a `{` in this regular expression is never closed");
    const std::string_view name = text.substr(1, close - 1);
    const auto found =
        std::find_if(lexicals_.begin(), lexicals_.end(), [&](const Lexical* lexical) { return lexical->name == name; });
    if (found == lexicals_.end()) {
      throw Error(span_, fmt::format("there is no `syntax lexical {}` for this regular expression to use", name));
    }
    if (std::find(open_.begin(), open_.end(), *found) != open_.end()) {
      throw Error((*found)->span, fmt::format("the lexical {} is defined in terms of itself", name));
    }
    if (result_.size() > kMaxRegexBytes || open_.size() > kMaxLexicalDepth) {
      throw Error(span_, "this regular expression is too large with its lexicals written out");
    }
    open_.push_back(*found);
    result_ += "(?:";
    append((*found)->regex);
    result_ += ')';
    open_.pop_back();
    return close + 1;
  }

  std::span<const Lexical* const> lexicals_;
  Span span_;
  std::vector<const Lexical*> open_;
  std::string result_;
};

}  // namespace

std::string translate_regex(std::string_view regex, std::span<const Lexical* const> lexicals, Span span) {
  return Translator(lexicals, span).run(regex);
}

TokenRegex::TokenRegex(const std::string& translated, Span span) {
  RE2::Options options;
  options.set_longest_match(true);
  options.set_never_capture(true);
  options.set_log_errors(false);
  compiled_ = std::make_unique<RE2>("(?m)" + translated, options);
  if (!compiled_->ok()) throw Error(span, "this regular expression is malformed: " + compiled_->error());
  std::string least;
  std::string greatest;
  if (compiled_->PossibleMatchRange(&least, &greatest, 1) && !greatest.empty()) {
    least_first_ = least.empty() ? 0 : least[0];
    greatest_first_ = greatest[0];
  }
}

TokenRegex::~TokenRegex() = default;

size_t TokenRegex::search(std::string_view text, size_t offset) const {
  re2::StringPiece found;
  const bool matches = compiled_->Match({text.data(), text.size()}, offset, text.size(), RE2::ANCHOR_START, &found, 1);
  return matches ? found.size() : 0;
}

}  // namespace kparse
