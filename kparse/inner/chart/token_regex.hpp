#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "kcore/model/definition.hpp"

namespace re2 {
class RE2;
}

namespace kparse {

// A regular expression of K's dialect in RE2's, with the `{Name}` of each lexical written out. Throws at `span`.
std::string translate_regex(std::string_view regex, std::span<const kcore::Lexical* const> lexicals, kcore::Span span);

class TokenRegex {
 public:
  TokenRegex(const std::string& translated, kcore::Span span);
  ~TokenRegex();

  // The length of the longest match at `offset`; 0 for none.
  size_t match(std::string_view text, size_t offset) const {
    const auto first = static_cast<unsigned char>(text[offset]);
    return first >= least_first_ && first <= greatest_first_ ? search(text, offset) : 0;
  }

 private:
  size_t search(std::string_view text, size_t offset) const;

  std::unique_ptr<re2::RE2> compiled_;
  unsigned char least_first_ = 0;
  unsigned char greatest_first_ = UINT8_MAX;
};

// Compiles each expression once for all the grammars that have it.
class RegexCache {
 public:
  const TokenRegex& get(const std::string& translated, kcore::Span span) {
    return compiled_.try_emplace(translated, translated, span).first->second;
  }

 private:
  std::map<std::string, TokenRegex> compiled_;
};

}  // namespace kparse
