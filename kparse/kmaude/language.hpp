// What a .kmaude definition declares, and by which its terms are read.
#pragma once

#include <deque>

#include "kparse/kmaude/sorts.hpp"
#include "kparse/load/loading.hpp"

namespace kparse::kmaude {

using kcore::SymbolId;

constexpr int kLoosest = 127;

// An operator as rules write it. prelude.kmaude gives the hook of each meaning.
struct Operator {
  enum class Meaning : uint8_t {
    Symbol,
    Itself,  // its one argument
    Rewrite,
    Guard,
    Choice,
    Sequence,
    Application,  // of a label
    List,
    Soup,
    Successor,
    Negation,
    Label,  // the constant that names `symbol`, such as `~+~`
    Start,  // makes the first configuration of a program
  };
  Meaning meaning = Meaning::Symbol;
  std::vector<std::string> pieces;  // tokens, with "_" for each argument
  std::vector<Sort> arguments;
  Sort result;
  int precedence = 0;
  std::vector<int> limits;  // the loosest precedence that each argument may have
  SymbolId symbol = SymbolId::None;
  const OperatorDeclaration* declaration = nullptr;
};

struct CellLabel {
  Sort content;
  std::string color;
};

struct Language {
  explicit Language(load::Loading& loading) : loading(loading), sorts(loading.definition.signature) {}

  // The builtin with this hook, or else the symbol of support.kdef with this label.
  SymbolId builtin(std::string_view name) const;
  // The module of the model that holds what this one declares.
  kcore::ModuleId home_of(const Module& module) const;

  load::Loading& loading;
  SortTable sorts;
  std::deque<Operator> operators;
  std::map<std::string, CellLabel, std::less<>> cells;
};

}  // namespace kparse::kmaude
