// A module's syntax as BNF.
#pragma once

#include <map>
#include <set>
#include <span>
#include <string>

#include "krun/tools/export/formulas.hpp"

namespace krun {

// "[left, strict(1)]" as markup, without the attributes that only say how something looks.
std::string typeset_attributes(const Markup& markup, const kcore::Attributes& attributes);

class GrammarWriter {
 public:
  GrammarWriter(const kcore::Definition& definition, const Markup& markup, Formulas& formulas);

  // Whether `next` can be shown as one more alternative after `previous`.
  bool continues(kcore::ProductionId previous, kcore::ProductionId next) const;
  std::string alternatives(std::span<const kcore::ProductionId> productions);
  // The priorities and associativity that the alternatives do not show.
  std::string other_relations(const kcore::Module& module);

 private:
  bool are_adjacent(std::span<const kcore::ProductionId> productions) const;
  std::string listed(std::span<const kcore::ProductionId> productions);

  const kcore::Definition& definition_;
  const Markup& markup_;
  Formulas& formulas_;
  std::map<kcore::ProductionId, const kcore::Priority*> ladders_;  // the priority that a production is written in
  std::set<kcore::ProductionId> after_step_;                       // those that follow a `>`
  std::map<kcore::ProductionId, std::string> sides_;               // "left:" for the first of such a group
};

}  // namespace krun
