#include "krun/tools/run/profile.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

namespace krun {
namespace {

constexpr size_t kRows = 25;
constexpr size_t kExcerptBytes = 64;

std::string table(std::vector<RuleUse> uses, bool of_equations, const char* unit) {
  std::erase_if(uses, [&](const RuleUse& use) { return use.count == 0 || use.is_equation != of_equations; });
  if (uses.empty()) return "";
  std::stable_sort(uses.begin(), uses.end(), [](const RuleUse& a, const RuleUse& b) { return a.count > b.count; });
  uint64_t total = 0;
  size_t width = 0;
  for (const RuleUse& use : uses) {
    total += use.count;
    width = std::max(width, use.origin.span.place().size());
  }
  std::string text = fmt::format("{:>12}   share  rule\n", unit);
  for (size_t row = 0; row < std::min(uses.size(), kRows); ++row) {
    const RuleUse& use = uses[row];
    const double share = 100.0 * static_cast<double>(use.count) / static_cast<double>(total);
    text += fmt::format("{:12}  {:5.1f}%  {:{}}  {}\n", use.count, share, use.origin.span.place(), width,
                        describe(use.origin));
  }
  return text + fmt::format("{:12}  100.0%  {} rules in all\n", total, uses.size());
}

}  // namespace

std::vector<RuleUse> rule_uses(const kcore::RuleSet& rules, const kcore::Machine* machine) {
  std::vector<RuleUse> uses;
  std::map<std::tuple<const kcore::SourceFile*, uint32_t, kcore::Origin::Kind>, size_t> place_of;
  const auto add = [&](const RuleUse& use, const std::vector<uint64_t>& counts, size_t index) {
    const kcore::Origin& origin = use.origin;
    const auto [entry, is_new] = place_of.try_emplace({origin.span.file, origin.span.begin, origin.kind}, uses.size());
    if (is_new) uses.push_back(use);
    if (index < counts.size()) uses[entry->second].count += counts[index];
  };
  const std::vector<uint64_t> none;
  for (size_t index = 0; index < rules.rewrites.size(); ++index) {
    add({rules.rewrites[index].origin}, machine != nullptr ? machine->rewrite_counts() : none, index);
  }
  for (size_t index = 0; index < rules.equations.size(); ++index) {
    const kcore::Equation& equation = rules.equations[index];
    add({equation.origin, true, equation.kind == kcore::Equation::Kind::Macro},
        machine != nullptr ? machine->equation_counts() : none, index);
  }
  return uses;
}

std::string describe(const kcore::Origin& origin) {
  switch (origin.kind) {
    case kcore::Origin::Kind::Heating: return "heating " + kparse::one_line(origin.span.text(), kExcerptBytes);
    case kcore::Origin::Kind::Cooling: return "cooling " + kparse::one_line(origin.span.text(), kExcerptBytes);
    default:
      return origin.label.empty() ? kparse::one_line(origin.span.text(), kExcerptBytes) : "[" + origin.label + "]";
  }
}

std::string profile_text(const Session& session) {
  const std::vector<RuleUse> uses = rule_uses(session.language.rules, &session.machine);
  return table(uses, false, "steps") + table(uses, true, "calls");
}

}  // namespace krun
