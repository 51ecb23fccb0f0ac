// Loads a definition as it would be after an edit, to see whether the edit helps. No file is changed.
#pragma once

#include <functional>
#include <optional>

#include "kparse/inner/inner_parser.hpp"
#include "krun/tools/check/check.hpp"

namespace krun {

class Trials {
 public:
  enum class Verdict : uint8_t {
    Untried,  // the work that is allowed has been done
    Fails,
    Moves,  // an error comes in place of this one, elsewhere; it may have been hidden behind this one
    Helps,  // this error goes and none comes, but others stay
    Loads,
  };

  // `gives_way` is asked before each trial. Once it says so, there are no more.
  Trials(Host& host, const DefinitionPlace& place, const CheckedDefinition& checked, std::function<bool()> gives_way);

  Verdict judge(const kcore::Fix& fix, const kcore::Diagnostic& fault);

  // These two are far quicker, and rule out most edits.
  bool rule_parses(const kcore::Rule& rule, const kcore::Fix& fix);
  bool outer_syntax_improves(const kcore::SourceFile& file, const kcore::Fix& fix);

  bool is_spent() const { return bytes_left_ <= 0; }

 private:
  bool spend(size_t bytes);

  Host& host_;
  DefinitionPlace place_;
  kcore::Definition& definition_;
  kcore::Diagnostics errors_;
  std::function<bool()> gives_way_;
  std::optional<kparse::InnerParser> parser_;
  size_t bytes_of_a_load_ = 0;
  uint64_t heaviest_rule_ = 0;
  int64_t bytes_left_;
};

}  // namespace krun
