#include "kcore/model/codes.hpp"

namespace kcore {

std::string_view name_of(MessageCode code) {
  switch (code) {
    case MessageCode::PastedCharacter: return "pasted-character";
    case MessageCode::OuterSyntax: return "outer-syntax";
    case MessageCode::Module: return "module";
    case MessageCode::MissingImport: return "missing-import";
    case MessageCode::UnknownSort: return "unknown-sort";
    case MessageCode::Production: return "production";
    case MessageCode::SharedSymbol: return "shared-symbol";
    case MessageCode::Attribute: return "attribute";
    case MessageCode::Configuration: return "configuration";
    case MessageCode::KMaude: return "kmaude";
    case MessageCode::UnexpectedToken: return "unexpected-token";
    case MessageCode::UnknownWord: return "unknown-word";
    case MessageCode::UnknownCell: return "unknown-cell";
    case MessageCode::NeedsBrackets: return "needs-brackets";
    case MessageCode::Ambiguous: return "ambiguous";
    case MessageCode::WrongSort: return "wrong-sort";
    case MessageCode::CellContent: return "cell-content";
    case MessageCode::UnusedProduction: return "unused-production";
    case MessageCode::UnboundVariable: return "unbound-variable";
    case MessageCode::Macro: return "macro";
    case MessageCode::RuleShape: return "rule-shape";
    case MessageCode::OldNotation: return "old-notation";
    case MessageCode::Symbolic: return "symbolic";
    case MessageCode::RefusedByK: return "refused-by-k";
    case MessageCode::LoneVariable: return "lone-variable";
    case MessageCode::HiddenRule: return "hidden-rule";
    case MessageCode::Tie: return "tie";
    case MessageCode::IdleRule: return "idle-rule";
    case MessageCode::Strictness: return "strictness";
    case MessageCode::Binder: return "binder";
    case MessageCode::Hook: return "hook";
    case MessageCode::Stuck: return "stuck";
    case MessageCode::UndefinedCall: return "undefined-call";
    case MessageCode::Limit: return "limit";
    case MessageCode::Mismatch: return "mismatch";
    case MessageCode::Formula: return "formula";
    case MessageCode::IdleProposition: return "idle-proposition";
    case MessageCode::FalseClaim: return "false-claim";
    case MessageCode::UnprovedClaim: return "unproved-claim";
    case MessageCode::EmptyClaim: return "empty-claim";
    case MessageCode::Assumption: return "assumption";
    case MessageCode::Specification: return "specification";
    case MessageCode::General: break;
  }
  return "general";
}

}  // namespace kcore
