// The kinds of message. Scripts and editors go by a code's name, so a name is never changed. docs/messages.md has them.
#pragma once

#include <cstdint>
#include <string_view>

namespace kcore {

enum class MessageCode : uint8_t {
  General,

  // Files and declarations
  PastedCharacter,
  OuterSyntax,
  Module,
  MissingImport,
  UnknownSort,
  Production,
  SharedSymbol,
  Attribute,
  Configuration,
  KMaude,

  // Rules and programs
  UnexpectedToken,
  UnknownWord,
  UnknownCell,
  NeedsBrackets,
  Ambiguous,
  WrongSort,
  CellContent,
  UnusedProduction,
  UnboundVariable,
  Macro,
  RuleShape,
  OldNotation,
  Symbolic,

  // What loads, but is suspect
  RefusedByK,
  LoneVariable,
  HiddenRule,
  Tie,
  IdleRule,
  Strictness,
  Binder,
  Hook,

  // Runs
  Stuck,
  UndefinedCall,
  Limit,
  Mismatch,
  Formula,
  IdleProposition,

  // Proofs
  FalseClaim,
  UnprovedClaim,
  EmptyClaim,
  Assumption,
  Specification,
};

// Such as "unknown-sort".
std::string_view name_of(MessageCode code);

}  // namespace kcore
