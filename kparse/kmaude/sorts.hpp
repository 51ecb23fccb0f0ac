// Maude's sorts, by which terms are read, and the sorts of the model that they stand for.
#pragma once

#include <map>
#include <set>

#include "kcore/term/signature.hpp"
#include "kparse/kmaude/modules.hpp"

namespace kparse::kmaude {

using kcore::SortId;

// A sort's name with its synonyms resolved: every map is Map, and cells are Bag. prelude.kmaude explains the "?" sorts.
using Sort = std::string;

enum class Collection : uint8_t { None, List, Set, Map, Bag };
Collection collection_of(const Sort& sort);
// Of a list or a set.
Sort element_of(const Sort& sort);

// Every method that takes a Name throws kcore::Error at it.
class SortTable {
 public:
  explicit SortTable(kcore::Signature& signature) : signature_(signature) {}

  void declare(const SortDeclaration& declaration);
  void add_subsort(const Name& lower, const Name& upper);
  Sort resolve(const Name& name) const;
  bool is_declared(const std::string& name) const;

  bool is_syntax(const Sort& sort) const { return syntax_.contains(sort); }
  // Rules see every sort of the language's syntax as K, or as KResult if it is a subsort of that.
  Sort collapsed(const Sort& sort) const;
  bool is_subsort(const Sort& lower, const Sort& upper) const;
  // Whether a term of one sort may stand, as it is, where the other is wanted.
  bool fits(const Sort& found, const Sort& wanted) const;
  // What the other side of an equation may be: a greatest sort above this one.
  Sort kind_of(const Sort& sort) const;
  SortId model_sort(const Sort& sort) const;

 private:
  kcore::Signature& signature_;
  std::map<Sort, std::set<Sort>> above_;  // transitive, and with the sort itself
  std::map<std::string, Sort> synonyms_;
  std::set<Sort> syntax_;
};

}  // namespace kparse::kmaude
