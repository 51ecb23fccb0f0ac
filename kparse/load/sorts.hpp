#pragma once

#include "kparse/load/loading.hpp"

namespace kparse::load {

// Looks up the sorts that productions mention, once every declaration is in the signature.
class SortFinder {
 public:
  explicit SortFinder(Loading& loading);

  // Reports a sort that `module` cannot see, and gives a stand-in so that loading can go on.
  SortId find(ModuleId module, const outer::Name& name);

 private:
  bool is_visible(ModuleId module, SortId sort) const;
  std::vector<std::string> visible_names(ModuleId module) const;
  SortId stand_in(ModuleId module, const outer::Name& name);

  Loading& loading_;
  std::vector<std::vector<ModuleId>> declared_in_;  // by sort
  std::set<std::string> reported_;
};

// Whether this is a parameter of the sentence, as S is in `syntax {S} S ::= ...`.
bool is_parameter(const outer::SyntaxSentence& sentence, const outer::Name& name);

}  // namespace kparse::load
