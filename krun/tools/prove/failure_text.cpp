#include "krun/tools/prove/failure_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kcore/symbolic/proof/differences.hpp"
#include "kcore/term/sequence.hpp"
#include "krun/tools/prove/selection.hpp"
#include "krun/tools/trace/step_text.hpp"

namespace krun {
namespace {

namespace symbolic = kcore::symbolic;
using kcore::Diagnostic;
using kcore::MessageCode;
using kcore::Term;
using symbolic::Failure;
using symbolic::ProofNode;
using symbolic::Verdict;

constexpr size_t kMostWaysShown = 8;
constexpr size_t kMostPlacesShown = 5;
constexpr size_t kMostLemmasShown = 3;
constexpr size_t kPlaceWidth = 60;

class FailureText {
 public:
  FailureText(SymbolicSession& session, const Verdict& verdict)
      : session_(session),
        verdict_(verdict),
        claim_(*verdict.claim),
        failure_(verdict.proof.failure.value_or(Failure())) {}

  Diagnostic write() {
    if (verdict_.counterexample) add_counterexample(*verdict_.counterexample);
    if (!verdict_.counterexample)
      message_.message +=
          failure_.is_limit() ? " is not proved within the limit" : " is not proved, and no counterexample was found";
    if (!verdict_.proof.failure) return message_;
    add_path();
    add_end();
    if (verdict_.counterexample) return message_;
    add_near_lemmas();
    if (const auto trouble = session_.trouble_with_solver()) note(*trouble);
    if (session_.options.solver.is_off) note("under --smt none, the proof may have followed a path that is impossible");
    return message_;
  }

 private:
  void note(std::string text, kcore::Span place = {}) { message_.note(place, std::move(text)); }
  std::string quoted(const Term& term) { return "`" + session_.brief(term) + "`"; }

  void add_counterexample(const symbolic::Counterexample& found) {
    std::vector<std::string> values;
    for (const auto& [name, value] : found.values) {
      if (!kcore::is_generated_name(name) && name.find('.') == std::string::npos)
        values.push_back(name + " = " + session_.brief(value));
    }
    message_.code = MessageCode::FalseClaim;
    message_.message += values.empty() ? " is false" : fmt::format(" is false for {}", fmt::join(values, ", "));
    if (claim_.is_about_function) return note("its left side then has the value " + quoted(found.end));
    const std::string steps = fmt::format("{} step{}", found.steps, found.steps == 1 ? "" : "s");
    if (found.fault)
      return note(
          fmt::format("a concrete run fails after {}: {}", steps, session_.language.describe(*found.fault).message),
          found.fault->caller);
    note(fmt::format("a concrete run ends after {} as {}", steps, session_.brief(found.end, 4 * kPlaceWidth)));
  }

  void add_path() {
    const std::vector<ProofNode>& nodes = verdict_.proof.nodes;
    std::vector<const ProofNode*> ways;
    for (size_t at = failure_.node; at != 0; at = nodes[at].parent) {
      const ProofNode& node = nodes[at];
      const bool is_written = node.rule != nullptr && node.rule->origin.kind == kcore::Origin::Kind::Written;
      if (is_written || (node.condition && !node.condition.is_true())) ways.insert(ways.begin(), &node);
    }
    // Of a long path, the last turns matter most. At a limit the first show the loop as well.
    const size_t shown = std::min(ways.size(), failure_.is_limit() ? kMostWaysShown / 2 : kMostWaysShown);
    const size_t first = failure_.is_limit() ? 0 : ways.size() - shown;
    if (first > 0) note(fmt::format("the proof's path has {} turns, of which these are the last", ways.size()));
    for (const ProofNode* way : std::span(ways).subspan(first, shown))
      note(fmt::format("at `{}` the proof follows {}", place_text(session_, nodes[way->parent].configuration),
                       way_text(session_, *way)));
  }

  void add_end() {
    const uint64_t steps = verdict_.proof.nodes[failure_.node].steps;
    switch (failure_.kind) {
      case Failure::Kind::Undefined: return add_lack_of_value();
      case Failure::Kind::Unsupported: return note(session_.explain({failure_.what, failure_.about}).message);
      case Failure::Kind::Depth:
        return note(fmt::format("this path has not arrived after the {} steps that --depth allows", steps));
      case Failure::Kind::Steps:
        return note(fmt::format("the proof has taken {} steps; --max-steps allows more", verdict_.proof.steps));
      case Failure::Kind::Branchings:
        return note(
            "and so on: a loop or a recursion with an unknown bound needs a claim of its own, which says what it does "
            "from any round on; for a bounded one, raise --max-branchings");
      default: add_differences();
    }
  }

  void add_lack_of_value() {
    const std::string what = failure_.rule == &claim_ ? "the left side" : "the result of this rule";
    note(failure_.about.word() == kcore::kFalse
             ? what + " has no value"
             : fmt::format("{} has a value only if {}, which does not follow", what, quoted(failure_.about)),
         failure_.rule == &claim_ ? kcore::Span{} : failure_.rule->origin.span);
  }

  void add_differences() {
    symbolic::Differences differences;
    try {
      differences = differences_from(session_.engine.simplifier, claim_, failure_.state);
    } catch (const symbolic::Unsupported& obstacle) {
      return note(session_.explain(obstacle).message);
    }
    const kcore::CellId main = session_.language.definition->configuration.main;
    const auto computation = std::ranges::find(differences.places, main, &symbolic::Difference::cell);
    if (computation != differences.places.end() && !claim_.is_about_function && is_unfinished(*computation)) {
      note(
          fmt::format("then it is stuck: no rule applies to `{}`", place_text(session_, failure_.state.configuration)));
      differences.places = {*computation};
    }
    differences.places.resize(std::min(differences.places.size(), kMostPlacesShown));
    for (const symbolic::Difference& place : differences.places) add_difference(place);
    for (const Term& condition : differences.conditions) {
      unmet_.push_back(condition);
      note(condition.word() == kcore::kFalse
               ? "each cell fits the claim by itself, but together, or with `ensures`, they do not"
               : fmt::format("each cell fits the claim, but {} does not follow", quoted(condition)));
    }
  }

  // Whether <k> has more work in it than the claim says.
  bool is_unfinished(const symbolic::Difference& place) const {
    if (failure_.kind != Failure::Kind::Stuck) return false;
    return !place.wanted || kcore::sequence_items(place.found).size() > kcore::sequence_items(place.wanted).size();
  }

  void add_difference(const symbolic::Difference& place) {
    std::string subject = "the value is";
    if (place.cell != kcore::CellId::None) {
      const std::string& cell = session_.language.definition->configuration.cells[place.cell].name;
      subject =
          place.key ? fmt::format("in <{}>, {} is", cell, session_.brief(place.key)) : fmt::format("<{}> holds", cell);
    }
    for (const Term& term : {place.found, place.wanted}) {
      if (term) unmet_.push_back(term);
    }
    note(fmt::format("at its end {} {}, but the claim says {}", subject, place.found ? quoted(place.found) : "missing",
                     place.wanted ? quoted(place.wanted) : "otherwise"));
  }

  void add_near_lemmas() {
    unmet_.insert(unmet_.end(), failure_.unarrived.facts.begin(), failure_.unarrived.facts.end());
    if (failure_.state.configuration) unmet_.push_back(failure_.state.configuration);
    std::set<const kcore::WholeRule*> shown;
    const auto& near = verdict_.proof.near_lemmas;
    for (auto one = near.rbegin(); one != near.rend() && shown.size() < kMostLemmasShown; ++one) {
      const auto has_call = [&](const Term& term) { return symbolic::occurs_in(one->call, term); };
      if (std::ranges::none_of(unmet_, has_call) || !shown.insert(one->lemma).second) continue;
      note(fmt::format("this lemma matches {}, but its condition {} does not follow", quoted(one->call),
                       quoted(one->condition)),
           one->lemma->origin.span);
    }
  }

  SymbolicSession& session_;
  const Verdict& verdict_;
  const kcore::Claim& claim_;
  const Failure failure_;
  symbolic::Terms unmet_;
  Diagnostic message_{kcore::Severity::Error, MessageCode::UnprovedClaim, claim_.origin.span, "this claim"};
};

}  // namespace

Diagnostic explain_failure(SymbolicSession& session, const Verdict& verdict) {
  if (verdict.kind != Verdict::Kind::Dependent) return FailureText(session, verdict).write();
  return {kcore::Severity::Error, MessageCode::UnprovedClaim, verdict.claim->origin.span,
          fmt::format("this claim follows from {}, which is not proved", claim_title(*verdict.unproved))};
}

std::string way_text(SymbolicSession& session, const ProofNode& node) {
  const std::string condition = node.condition && !node.condition.is_true() ? session.brief(node.condition) : "";
  if (node.rule == nullptr)
    return (node.reason == ProofNode::Reason::NoRule ? "no rule, if " : "the case ") + condition;
  const std::string title =
      node.reason == ProofNode::Reason::Claim ? claim_title(*node.rule) : rule_title(node.rule->origin);
  return condition.empty() ? title : title + ", if " + condition;
}

std::string place_text(SymbolicSession& session, const Term& configuration) {
  const symbolic::Terms computations = computations_in(session.engine.symbols, configuration);
  std::vector<std::string> tops;
  for (const Term& computation : computations) {
    if (computation != kcore::empty_sequence())
      tops.push_back(session.brief(kcore::is_sequence(computation) ? computation[0] : computation, kPlaceWidth));
  }
  if (tops.empty()) return computations.empty() ? session.brief(configuration, kPlaceWidth) : ".K";
  return fmt::format("{}", fmt::join(tops, "` and `"));
}

}  // namespace krun
