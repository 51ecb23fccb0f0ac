// Patterns as plain trees, matched by trying every way. It shares nothing with the engine.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace naive {

// A value or a pattern. The head is a digit, a constructor, "|->", "#Or", "#as", a collection ("map", "set", "list",
// "seq") or a variable, whose first letter gives its sort: I for Int, V for Val, E or _ for Exp.
struct Tree {
  std::string head;
  std::vector<Tree> children;
  std::optional<size_t> rest;  // of a collection pattern: before which child any further elements may stand

  bool is_variable() const;
};

using Bindings = std::map<std::string, Tree>;

// In K's notation.
std::string text_of(const Tree& tree);
// Each way to extend `known` so that the pattern is the value.
std::vector<Bindings> matches(const Tree& pattern, const Tree& value, const Bindings& known = {});
bool has_sort(const Tree& value, char sort);

}  // namespace naive
