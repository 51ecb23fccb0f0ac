// A definition as its author wrote it: what the readers produce, and what lowering and the writers consume.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kcore/model/attributes.hpp"
#include "kcore/model/configuration.hpp"
#include "kcore/model/dialect.hpp"
#include "kcore/model/pattern.hpp"
#include "kcore/term/signature.hpp"

namespace kcore {

struct ProductionItem {
  enum class Kind : uint8_t { Terminal, Regex, Nonterminal };
  Kind kind = Kind::Terminal;
  std::string text;  // a terminal, a regular expression, or a nonterminal's field name if it has one
  SortId sort = SortId::None;
  bool ignores_case = false;  // of a terminal in single quotes
};

struct Production {
  enum class Kind : uint8_t {
    Plain,
    Subsort,  // no symbol
    Bracket,  // no symbol
    Token,    // `symbol` heads the sort's tokens
    // List{E, ","} and NeList{E, ","} are two productions: `E "," Es` and `".Es"`.
    ListCons,
    ListNil,
    Broken,  // it has an error, and is in no grammar
  };
  Kind kind = Kind::Plain;
  SortId sort = SortId::None;
  std::vector<ProductionItem> items;
  std::vector<SortId> parameters;  // the placeholder sorts of `syntax {S} ...`
  SymbolId symbol = SymbolId::None;
  ProductionId list_partner = ProductionId::None;  // a list's other production
  bool non_empty = false;                          // of an NeList
  bool call_syntax = false;                        // written as f(A, B)
  Attributes attributes;
  ModuleId module = ModuleId::None;
  Span span;

  bool has_parameter(SortId wanted) const { return std::ranges::find(parameters, wanted) != parameters.end(); }
};

// Groups from tightest to loosest: the blocks of one `syntax` sentence, or a `syntax priority`.
struct Priority {
  std::vector<std::vector<ProductionId>> groups;
};

// From `left:`, `syntax left` or the attribute [left], and the same for right and non-assoc.
struct Associativity {
  enum class Side : uint8_t { Left, Right, Neither };
  Side side = Side::Left;
  std::vector<ProductionId> productions;
};

struct SortDeclaration {
  SortId sort = SortId::None;
  Attributes attributes;
  Span span;
};

// syntax lexical Name = r"..."
struct Lexical {
  std::string name;
  std::string regex;
  Span span;
};

struct Rule {
  enum class Kind : uint8_t { Rule, Context, ContextAlias, Claim };
  // What `ensures` has given to `condition`: all of it, or the #then of an #if whose test is what `requires` gave.
  enum class Ensures : uint8_t { Nothing, All, SecondPart };
  Kind kind = Kind::Rule;
  Ensures ensures = Ensures::Nothing;
  std::string label;
  Span text;  // the body with its conditions, for the inner parser
  Pattern body;
  std::optional<Pattern> condition;
  Attributes attributes;
  ModuleId module = ModuleId::None;
  Span span;  // the whole sentence
};

// A rule of which only the text is known: it has no body.
struct UnreadRule {
  enum class Reason : uint8_t {
    Faulty,
    Doubtful,   // it does not parse, but a fault elsewhere may be why
    ForProofs,  // no run uses it
  };
  Rule rule;
  Reason reason = Reason::Faulty;
};

struct Import {
  ModuleId module = ModuleId::None;
  bool is_public = true;
  Span span;
  bool in_programs = true;  // whether it also adds to the grammar of programs
};

struct Module {
  std::string name;
  bool in_prelude = false;
  bool in_specification = false;              // only a proof imports it
  ModuleId program_parsing = ModuleId::None;  // NAME-PROGRAM-PARSING, which joins this module in programs only
  std::vector<Import> imports;
  std::vector<SortDeclaration> sorts;  // every sort that a `syntax` sentence of this module declares or extends
  std::vector<ProductionId> productions;
  std::vector<Priority> priorities;
  std::vector<Associativity> associativities;
  std::vector<Lexical> lexicals;
  Attributes attributes;
  Span span;
};

// The Markdown between the code blocks of a literate definition.
struct Prose {
  std::string text;
  Span span;
};

// Holds only the modules that the main and the syntax module reach.
struct Definition {
  std::vector<std::shared_ptr<const SourceFile>> sources;
  // Writes a term for #trace. Whoever read the definition sets it, since the engine has no printer.
  std::string (*show)(const Definition& definition, const Term& term) = nullptr;
  Signature signature;
  Table<ModuleId, Module> modules;
  Table<ProductionId, Production> productions;
  Table<RuleId, Rule> rules;      // those that the main module reaches, in source order
  std::vector<Rule> proof_rules;  // claims and lemmas, which are read only for symbolic execution
  std::vector<UnreadRule> unread_rules;
  Configuration configuration;
  std::vector<Prose> prose;
  ModuleId main_module = ModuleId::None;
  ModuleId syntax_module = ModuleId::None;
  Dialect dialect;
};

}  // namespace kcore
