// Puts a final configuration of one definition into the cells of another.
//
// The target decides the shape. A cell with content is found by its name, and must occur as often as the target
// declares. A cell that only wraps others may be named and nested in any way.
#pragma once

#include <map>
#include <string>

#include "krun/tools/expect/translation.hpp"

namespace krun {

class CellTranslator {
 public:
  // Only the cells that these expectations name get their contents translated. They are in the target's terms.
  CellTranslator(const Language& source, Language& target, const std::vector<kparse::Expectation>& expectations);

  kcore::Term translate(const kcore::Term& configuration);
  // Why named cells could not be filled, in all that was translated. With any of these, no expectation holds.
  kcore::Diagnostics faults() const;
  void explain(kcore::Diagnostic& mismatch) const { terms_.explain(mismatch); }

 private:
  struct Named {
    kcore::Span span;
    std::string fault;
  };

  void add_named(const std::vector<kparse::ExpectedCell>& cells);
  // `scope` is the source's cell in which to look.
  kcore::Term cell(const kcore::CellDeclaration& declared, const kcore::Term& scope);
  kcore::Term content(const kcore::CellDeclaration& leaf, const kcore::Term& scope);
  kcore::Term instances(const kcore::CellDeclaration& repeated, const kcore::Term& scope);
  std::vector<kcore::Term> scopes_of_instances(const kcore::CellDeclaration& repeated, const kcore::Term& scope) const;
  std::vector<kcore::Term> cells_named(const std::string& name, const kcore::Term& scope) const;
  std::string fault_of(const kcore::CellDeclaration& leaf, const std::vector<kcore::Term>& found) const;

  const kcore::Definition& source_;
  const kcore::Configuration& target_;
  Translator terms_;
  std::map<std::string, Named> named_;
};

}  // namespace krun
