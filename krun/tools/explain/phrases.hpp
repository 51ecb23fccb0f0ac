// How messages speak of terms, constructs, rules and misses.
#pragma once

#include <string>

#include "krun/session/session.hpp"
#include "krun/tools/explain/attempt.hpp"

namespace krun {

// "rule [add]", "the rule", "heating" or "cooling".
std::string rule_name(const kcore::Origin& origin);

class Phrases {
 public:
  explicit Phrases(const Language& language) : language_(language), signature_(language.definition->signature) {}

  // Between backquotes, and short.
  std::string term(const kcore::Term& term) const;
  std::string pattern(const kcore::Pattern& pattern) const;
  // "`_ + _`"
  std::string construct(kcore::SymbolId symbol) const;
  // "an Int"
  std::string a_sort(kcore::SortId sort) const;
  // "`true`, a Bool"
  std::string term_with_sort(const kcore::Term& term) const;
  // "<mem>"
  std::string cell(kcore::SlotId slot) const;

  // The note that says why the attempt failed, at the part of the rule that did.
  kcore::Diagnostic failure(const Attempt& attempt) const;

 private:
  std::string complaint(const Miss& miss, const Attempt& attempt) const;
  std::string site(const Site& site) const;
  std::string container(const Site& site, const kcore::Term& collection) const;
  std::string keys(const kcore::Term& map) const;
  std::string missing_element(const Miss& miss, const Attempt& attempt) const;
  std::string as_written(const kcore::Pattern& pattern, const kcore::Origin& origin) const;
  std::string values(const kcore::Pattern& pattern, const Bindings& bindings) const;

  const Language& language_;
  const kcore::Signature& signature_;
};

}  // namespace krun
