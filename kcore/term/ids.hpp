#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace kcore {

// The named sorts exist in every signature; a definition's own follow them.
enum class SortId : uint32_t {
  K,
  KItem,
  KResult,
  Int,
  Bool,
  String,
  Bytes,
  Float,
  StringBuffer,
  Map,
  Set,
  List,
  Bag,  // any group of cells, in a rule
  FirstDeclared,
  None = UINT32_MAX
};

// The sorts whose terms are all the engine's own values.
constexpr bool is_built_in(SortId sort) { return sort >= SortId::Int && sort <= SortId::List; }
constexpr bool is_collection(SortId sort) { return sort == SortId::Map || sort == SortId::Set || sort == SortId::List; }

// What stands at the top of a term: a production's symbol, a token sort, or one of these built-in forms.
enum class SymbolId : uint32_t {
  Int,
  // Leaves that hold bytes.
  BigInt,
  String,
  Bytes,
  Float,
  StringBuffer,
  // Collections. Their forms are private to map.hpp and list.hpp: ask for the sort, not the symbol.
  MapTable,
  SetTable,
  TrieNode,
  MapRecord,
  ListLink,
  ListTree,
  EmptyMap,
  EmptySet,
  EmptyList,
  // Computations; see sequence.hpp.
  Sequence,
  EmptySequence,
  Bool,
  Hole,  // the HOLE of a frozen context, when it is thawed for printing
  FirstDeclared,
  None = UINT32_MAX
};

enum class ProductionId : uint32_t { None = UINT32_MAX };
enum class ModuleId : uint32_t { None = UINT32_MAX };
enum class CellId : uint32_t { None = UINT32_MAX };
enum class SlotId : uint32_t { None = UINT32_MAX };
enum class RuleId : uint32_t { None = UINT32_MAX };

template <class Id>
constexpr uint32_t index_of(Id id) {
  return static_cast<uint32_t>(id);
}

// A vector that only its own kind of index can address.
template <class Id, class T>
class Table {
 public:
  Id add(T value) {
    items_.push_back(std::move(value));
    return static_cast<Id>(items_.size() - 1);
  }
  T& operator[](Id id) { return items_[index_of(id)]; }
  const T& operator[](Id id) const { return items_[index_of(id)]; }
  size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }

  struct Ids {
    struct Iterator {
      uint32_t index;
      Id operator*() const { return static_cast<Id>(index); }
      void operator++() { ++index; }
      bool operator!=(const Iterator& other) const { return index != other.index; }
    };
    uint32_t count;
    Iterator begin() const { return {0}; }
    Iterator end() const { return {count}; }
  };
  Ids ids() const { return {static_cast<uint32_t>(items_.size())}; }

 private:
  std::vector<T> items_;
};

}  // namespace kcore
