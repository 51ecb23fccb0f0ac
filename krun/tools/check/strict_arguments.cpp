#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "kcore/model/pattern_tools.hpp"
#include "kcore/reference/overlap.hpp"
#include "krun/tools/check/warnings.hpp"

namespace krun {
namespace {

using kcore::Pattern;
using kcore::PatternKind;
using kcore::Rewrite;
using kcore::SortId;

// A rule's change to the top of <k>: what it finds there, and the last thing that it leaves above the rest.
struct Replacement {
  const Pattern* before = nullptr;
  const Pattern* first = nullptr;
  const Pattern* last = nullptr;
};

std::optional<Replacement> replacement_by(const Rewrite& rule, kcore::SlotId k) {
  const kcore::SlotRewrite* slot = find_slot(rule.slots, k);
  if (slot == nullptr || !slot->right) return std::nullopt;
  const Pattern& left = slot->left;
  const Pattern& right = *slot->right;
  if (!left.is(PatternKind::Sequence) || !right.is(PatternKind::Sequence)) return std::nullopt;
  if (left.children.size() != 2 || right.children.size() < 2 || left.children[1].sort != SortId::K) return std::nullopt;
  if (left.children[1].name != right.children.back().name) return std::nullopt;
  return Replacement{left.children.data(), right.children.data(), &right.children[right.children.size() - 2]};
}

class Results {
 public:
  Results(const kcore::Definition& definition, const kcore::RuleSet& rules, kcore::Diagnostics& warnings)
      : signature_(definition.signature), rules_(rules), warnings_(warnings) {}

  void check(const Rewrite& heating) {
    const std::optional<Replacement> step = replacement_by(heating, rules_.layout.k);
    if (!step || step->first->name != "HOLE") return;
    const Pattern* hole = step->first;
    for_each_variable(*step->before, [&](const Pattern& variable) {
      if (variable.name == "HOLE") hole = &variable;
    });
    const bool sort_decides = hole->excluded != SortId::None;
    const SortId result = sort_decides ? hole->excluded : SortId::KResult;
    if (hole->sort == SortId::K || !checked_.emplace(hole->sort, result).second) return;
    if (!check_values(heating.origin, hole->sort, result) || !sort_decides) return;
    if (signature_.is_subsort(hole->sort, result)) return warn_of_idle_strictness(heating.origin, hole->sort, result);
    if (sorts_overlap(signature_, hole->sort, result)) return;
    warnings_.emplace_back(
        kcore::Severity::Warning, kcore::MessageCode::Strictness, heating.origin.span,
        fmt::format("an argument of sort {0} is evaluated here, but no {0} is a {1}, so it can never "
                    "be put back; name its values, as in `syntax {1} ::= ...`",
                    signature_.name(hole->sort), signature_.name(result)));
  }

 private:
  // `strict` may well pass over an argument that is a name or a number. It is a slip if there is something to evaluate.
  void warn_of_idle_strictness(const kcore::Origin& strictness, SortId place, SortId result) {
    const bool has_rules = std::ranges::any_of(rules_.rewrites, [&](const Rewrite& rule) {
      const std::optional<Replacement> step = replacement_by(rule, rules_.layout.k);
      return step && rule.origin.kind == kcore::Origin::Kind::Heating &&
             signature_.is_subsort(step->before->sort, place);
    });
    if (!has_rules) return;
    warnings_.emplace_back(
        kcore::Severity::Warning, kcore::MessageCode::Strictness, strictness.span,
        fmt::format(
            "this never evaluates its argument, as every {0} is a {1} already; only the sorts of values belong in {1}",
            signature_.name(place), signature_.name(result)));
  }

  // Whether the place can hold what the rules turn its terms into.
  bool check_values(const kcore::Origin& strictness, SortId place, SortId result) {
    std::set<SortId> misfit_sorts;
    for (const Rewrite& rule : rules_.rewrites) {
      const std::optional<Replacement> step = replacement_by(rule, rules_.layout.k);
      if (!step || rule.origin.kind != kcore::Origin::Kind::Written) continue;
      const SortId value = step->last->sort;
      if (!signature_.is_subsort(step->before->sort, place) || !signature_.is_subsort(value, result)) continue;
      if (sorts_overlap(signature_, value, place) || !misfit_sorts.insert(value).second) continue;
      warnings_
          .emplace_back(kcore::Severity::Warning, kcore::MessageCode::Strictness, strictness.span,
                        fmt::format("this strict argument of sort {0} cannot hold a result of sort {1}; add "
                                    "`syntax {0} ::= {1}`",
                                    signature_.name(place), signature_.name(value)))
          .note(rule.origin.span, "this rule gives such a result");
    }
    return misfit_sorts.empty();
  }

  const kcore::Signature& signature_;
  const kcore::RuleSet& rules_;
  kcore::Diagnostics& warnings_;
  std::set<std::pair<SortId, SortId>> checked_;
};

}  // namespace

void warn_of_narrow_strict_arguments(const kcore::Definition& definition, const kcore::RuleSet& rules,
                                     kcore::Diagnostics& warnings) {
  Results results(definition, rules, warnings);
  for (const Rewrite& rule : rules.rewrites) {
    if (rule.origin.kind == kcore::Origin::Kind::Heating) results.check(rule);
  }
}

}  // namespace krun
