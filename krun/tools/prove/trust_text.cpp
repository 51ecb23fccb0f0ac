#include "krun/tools/prove/trust_text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace krun {
namespace {

using kcore::MessageCode;
using kcore::Severity;
using kcore::symbolic::Assumption;
using kcore::symbolic::ProofNode;
using kcore::symbolic::Verdict;

using UsableClaims = std::set<const kcore::WholeRule*>;

// Whether a path arrives that uses only these claims.
bool arrives_with(const UsableClaims& usable, const std::vector<ProofNode>& nodes) {
  std::vector<bool> is_reached(nodes.size(), true);
  for (size_t index = 0; index < nodes.size(); ++index) {
    const ProofNode& node = nodes[index];
    is_reached[index] =
        is_reached[node.parent] && (node.reason != ProofNode::Reason::Claim || usable.contains(node.rule));
    if (is_reached[index] && node.end == ProofNode::End::Arrived) return true;
  }
  return false;
}

// A claim that arrives only by using itself may be about runs that never end.
UsableClaims seen_to_arrive(const std::vector<Verdict>& verdicts) {
  UsableClaims found;
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const Verdict& verdict : verdicts) {
      if (verdict.kind == Verdict::Kind::Trusted || arrives_with(found, verdict.proof.nodes))
        has_grown |= found.insert(verdict.claim).second;
    }
  }
  return found;
}

void warn_of_emptiness(const Verdict& verdict, kcore::Diagnostics& messages) {
  messages.emplace_back(Severity::Warning, MessageCode::EmptyClaim, verdict.claim->origin.span,
                        verdict.proof.is_vacuous
                            ? "this claim holds only because nothing meets its left side and its `requires`"
                            : "this claim holds only because no run from its left side ends");
}

std::string assumption_text(SymbolicSession& session, const Assumption& assumption) {
  const char* what = assumption.kind == Assumption::Kind::NewKey ? "the key that this rule adds is new"
                                                                 : "the calls in this rule have values";
  return fmt::format("as in K, the proof assumes that {}: `{}`", what, session.brief(assumption.condition));
}

}  // namespace

kcore::Diagnostics what_was_trusted(SymbolicSession& session, const std::vector<Verdict>& verdicts) {
  kcore::Diagnostics messages;
  const UsableClaims arriving = seen_to_arrive(verdicts);
  std::set<const kcore::WholeRule*> lemmas;
  std::set<std::pair<const kcore::WholeRule*, Assumption::Kind>> assumed;
  for (const Verdict& verdict : verdicts) {
    if (verdict.kind == Verdict::Kind::Trusted)
      messages.emplace_back(Severity::Note, MessageCode::Assumption, verdict.claim->origin.span,
                            "this claim is trusted, and was not proved");
    if (verdict.kind != Verdict::Kind::Proved) continue;
    if (!arriving.contains(verdict.claim)) warn_of_emptiness(verdict, messages);
    lemmas.insert(verdict.proof.lemmas.begin(), verdict.proof.lemmas.end());
    for (const Assumption& assumption : verdict.proof.assumptions) {
      if (assumed.emplace(assumption.rule, assumption.kind).second)
        messages.emplace_back(Severity::Warning, MessageCode::Assumption, assumption.rule->origin.span,
                              assumption_text(session, assumption));
    }
  }
  for (const kcore::WholeRule* lemma : lemmas)
    messages.emplace_back(Severity::Note, MessageCode::Assumption, lemma->origin.span, "the proof trusts this lemma");
  return messages;
}

}  // namespace krun
