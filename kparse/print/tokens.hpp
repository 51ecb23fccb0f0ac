#pragma once

#include <set>
#include <string_view>
#include <unordered_map>

#include "kcore/model/definition.hpp"
#include "kparse/inner/chart/token_regex.hpp"

namespace kparse {

// Tells the tokens that a program could have written from those, such as String2Id("a b"), that need `#token(...)`.
class TokenSpelling {
 public:
  explicit TokenSpelling(const kcore::Definition& definition) : definition_(definition) {}

  bool reads_back(const kcore::Term& token);

 private:
  bool is_token_of(kcore::SortId sort, std::string_view text, std::set<kcore::SortId>& tried);
  bool matches(const kcore::Production& production, std::string_view text);
  bool is_keyword(std::string_view text);

  const kcore::Definition& definition_;
  std::unordered_map<kcore::Word, bool> known_;
  std::set<std::string, std::less<>> keywords_;
  RegexCache regexes_;
};

}  // namespace kparse
