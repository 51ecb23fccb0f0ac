#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "krun/tools/check/warnings.hpp"

namespace krun {
namespace {

using kcore::Pattern;

// The others say by their form that they are not meant to be used again.
bool is_ordinary(const std::string& name) {
  return name[0] >= 'A' && name[0] <= 'Z' && name != "HOLE" && name != "HERE";
}

void warn_of_lone_variables(const kcore::Rule& rule, kcore::Diagnostics& warnings) {
  std::vector<const Pattern*> uses;
  const auto note = [&](const Pattern& variable) {
    if (is_ordinary(variable.name)) uses.push_back(&variable);
  };
  for_each_variable(rule.body, note);
  if (rule.condition) for_each_variable(*rule.condition, note);
  for (const Pattern* variable : uses) {
    const auto is_same = [&](const Pattern* use) { return use->name == variable->name; };
    if (std::ranges::count_if(uses, is_same) > 1) continue;
    warnings.emplace_back(
        kcore::Severity::Warning, variable->span,
        fmt::format("the variable {0} is used only once; if that is meant, write `_` or `_{0}`", variable->name));
  }
}

}  // namespace

void warn_of_lone_variables(const kcore::Definition& definition, kcore::Diagnostics& warnings) {
  // K-Maude declares its variables, so a misspelt one is an error there.
  if (definition.dialect.declared_variables) return;
  for (const kcore::Rule& rule : definition.rules) {
    if (!is_in_prelude(definition, rule)) warn_of_lone_variables(rule, warnings);
  }
}

}  // namespace krun
