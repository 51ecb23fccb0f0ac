#include "krun/tools/prove/selection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "kcore/lower/strictness.hpp"
#include "kparse/text/spelling.hpp"

namespace krun {
namespace {

using kcore::Claim;
using kcore::symbolic::Verdict;
using Claims = std::set<const Claim*>;

class Selection {
 public:
  Selection(const kcore::Definition& definition, const kcore::Theory& theory)
      : definition_(definition), claims_(theory.claims) {}

  Claims named(const std::vector<std::string>& labels, std::string_view asker, kcore::Span place = {}) const {
    Claims found;
    for (const std::string& label : labels) {
      const auto has_label = [&](const Claim& claim) {
        return claim.origin.label == label || full_name(claim) == label;
      };
      for (const Claim& claim : claims_) {
        if (has_label(claim)) found.insert(&claim);
      }
      if (std::ranges::any_of(claims_, has_label)) continue;
      std::vector<std::string> names;
      for (const Claim& claim : claims_) names.insert(names.end(), {claim.origin.label, full_name(claim)});
      throw kcore::Error(
          kcore::MessageCode::Specification, place,
          fmt::format("{} names {}, but no claim has that label{}", asker, label, kparse::did_you_mean(label, names)));
    }
    return found;
  }

  // Those in the definition count only if the specification is a part of it.
  Claims of_specification() const {
    const bool is_apart = std::ranges::any_of(definition_.modules, &kcore::Module::in_specification);
    Claims found;
    for (const Claim& claim : claims_) {
      if (!is_apart || definition_.modules[claim.module].in_specification) found.insert(&claim);
    }
    return found;
  }

  void add_dependencies(Claims& chosen) const {
    for (std::vector<const Claim*> waiting(chosen.begin(), chosen.end()); !waiting.empty();) {
      const kcore::Attribute* depends = waiting.back()->attributes.find("depends");
      waiting.pop_back();
      if (depends == nullptr) continue;
      for (const Claim* needed : named(kcore::split_attribute(depends->value, ','), "`depends`", depends->span)) {
        if (chosen.insert(needed).second) waiting.push_back(needed);
      }
    }
  }

  bool is_one_path(const Claim& claim, bool by_default) const {
    for (const kcore::Attributes* attributes : {&claim.attributes, &definition_.modules[claim.module].attributes}) {
      if (attributes->has("all-path") || attributes->has("one-path")) return !attributes->has("all-path");
    }
    return by_default;
  }

 private:
  std::string full_name(const Claim& claim) const {
    return definition_.modules[claim.module].name + "." + claim.origin.label;
  }

  const kcore::Definition& definition_;
  const std::vector<Claim>& claims_;
};

}  // namespace

std::vector<Verdict> select_claims(const Language& language, const kcore::Theory& theory, const ProofOptions& options) {
  const Selection selection(*language.definition, theory);
  const Claims trusted = selection.named(options.trusted, "--trusted");
  Claims chosen = options.claims.empty() ? selection.of_specification() : selection.named(options.claims, "--claims");
  chosen.insert(trusted.begin(), trusted.end());
  const Claims excluded = selection.named(options.excluded, "--exclude");
  const auto is_excluded = [&](const Claim* claim) { return excluded.contains(claim); };
  std::erase_if(chosen, is_excluded);
  selection.add_dependencies(chosen);
  std::erase_if(chosen, is_excluded);
  if (chosen.empty()) {
    throw kcore::Error(kcore::MessageCode::Specification, {},
                       fmt::format("there is no claim to prove in '{}'", language.place.load.specification->path()));
  }
  std::vector<Verdict> verdicts;
  for (const Claim* claim : chosen) {
    const bool is_trusted = trusted.contains(claim) || claim->attributes.has("trusted");
    verdicts.push_back({claim, selection.is_one_path(*claim, options.is_one_path),
                        is_trusted ? Verdict::Kind::Trusted : Verdict::Kind::Untried});
  }
  return verdicts;
}

std::string claim_title(const kcore::WholeRule& claim) {
  return claim.origin.label.empty() ? "the claim at " + claim.origin.span.place()
                                    : "the claim `" + claim.origin.label + "`";
}

}  // namespace krun
