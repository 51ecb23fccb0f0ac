// What the files of this folder share: each domain's table of hooks, and the checks on arguments and sizes.
#pragma once

#include <span>
#include <string_view>

#include "kcore/builtins/hook.hpp"

namespace kcore {

std::span<const Hook> bool_hooks();
std::span<const Hook> bytes_hooks();
std::span<const Hook> encoding_hooks();
std::span<const Hook> float_hooks();
std::span<const Hook> int_hooks();
std::span<const Hook> io_hooks();
std::span<const Hook> json_hooks();
std::span<const Hook> label_hooks();
std::span<const Hook> list_hooks();
std::span<const Hook> machine_integer_hooks();
std::span<const Hook> map_hooks();
std::span<const Hook> reflection_hooks();
std::span<const Hook> string_hooks();
std::span<const Hook> substitution_hooks();

// The most that one result may hold.
struct SizeLimit {
  uint64_t most;
  std::string_view what;
  std::string_view unit;

  // Throws an Error of the kind Limit.
  void check(uint64_t size) const {
    if (size > most) refuse();
  }
  [[noreturn]] void refuse() const;
};

constexpr SizeLimit kIntegerBits{uint64_t{1} << 28, "an Int", "bits"};
constexpr SizeLimit kTextBytes{uint64_t{1} << 30, "a String or Bytes", "bytes"};
constexpr SizeLimit kListItems{uint64_t{1} << 26, "a List", "items"};

inline void require(bool holds, const char* otherwise) {
  if (!holds) throw OutsideDomain{otherwise};
}

// An Int as a machine number. One that is too large comes out as a number beyond every limit, with its sign.
int64_t clamped(const Term& integer);
// An Int that counts something, so may not be negative.
uint64_t count_argument(const Term& integer);
// An Int from 0 to `last`.
size_t position_argument(const Term& integer, int64_t last);

inline Term size_term(size_t size) { return Term::small(static_cast<int64_t>(size)); }

// A hook whose shortcut takes every case.
template <unsigned arity, Shortcut shortcut>
constexpr Hook total_hook(std::string_view name) {
  const auto function = [](HookContext&, Term* in) {
    return Term::adopt(shortcut(in[0].word(), in[arity - 1].word()));
  };
  return {name, arity, function, Hook::kPure, shortcut};
}

// The hook for a comparison of two Ints or two Strings.
template <class Relation>
Term comparing(HookContext&, Term* in) {
  return Term::boolean(Relation()(compare(in[0], in[1]), 0));
}

// Hooks that serve String, StringBuffer and Bytes alike.
Term concatenate_bytes(HookContext& context, Term* in);
Word count_bytes(Word bytes, Word unused);
template <SymbolId symbol>
Term convert_bytes(HookContext&, Term* in) {
  return Term::blob(symbol, in[0].bytes());
}

// A symbol that the prelude declares. Throws OutsideDomain if the definition has none with that label.
SymbolId prelude_symbol(const HookContext& context, std::string_view label);

}  // namespace kcore
