// Reads the terms of statements, by Maude's rules: whole tokens, declared variables, sorts, `prec` and `gather`.
#pragma once

#include <memory>

#include "kparse/kmaude/language.hpp"

namespace kparse::kmaude {

struct Node;
using NodePointer = std::shared_ptr<const Node>;

struct Node {
  enum class Kind : uint8_t {
    Operation,
    Variable,  // "_" is anonymous
    Literal,
    Dot,   // whatever is empty there
    Item,  // its child, as a list or a set
    Cell,  // with a child, unless it is empty
  };
  Kind kind = Kind::Operation;
  const Operator* operation = nullptr;
  std::string name;  // of a variable or a cell
  Sort sort;
  std::string written_sort;  // of a variable: NeK says more than its Sort does
  bool open_left = false;
  bool open_right = false;
  bool is_repeated = false;  // <thread*>
  std::vector<NodePointer> children;
  Span span;

  bool means(Operator::Meaning meaning) const { return operation && operation->meaning == meaning; }
};

// The term without the parentheses and wrappers around it.
const Node& bare(const Node& node);

using Variables = std::map<std::string, Name, std::less<>>;  // each with its sort

// Throws kcore::Error if the tokens are no term of one of these sorts, or are one in two ways.
NodePointer parse_term(const Language& language, const Variables& variables, Tokens tokens,
                       const std::vector<Sort>& sorts);

}  // namespace kparse::kmaude
