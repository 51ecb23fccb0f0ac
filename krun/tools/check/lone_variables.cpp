#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/blame/blame.hpp"
#include "kparse/inner/characters.hpp"
#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"
#include "krun/tools/check/warnings.hpp"

namespace krun {
namespace {

using kcore::Pattern;

// The others say by their form that they are not meant to be used again.
bool is_ordinary(const std::string& name) {
  return name[0] >= 'A' && name[0] <= 'Z' && name != "HOLE" && name != "HERE";
}

// Whether a rule could have this word, where the variable stands, as a constant.
bool is_constant(const kcore::Definition& definition, const std::string& word, kcore::SortId place) {
  return std::ranges::any_of(definition.productions, [&](const kcore::Production& production) {
    return production.items.size() == 1 && production.items[0].kind == kcore::ProductionItem::Kind::Terminal &&
           production.items[0].text == word && definition.signature.is_subsort(production.sort, place);
  });
}

kcore::Diagnostic describe_lone(const kcore::Definition& definition, const Pattern& variable,
                                const std::vector<std::string>& others) {
  const std::string& name = variable.name;
  kcore::Diagnostic warning(kcore::Severity::Warning, kcore::MessageCode::LoneVariable, variable.span,
                            fmt::format("the variable {} is used only once", name));
  // `Skip:Stmt` and `Nil` may be names for any term, but hardly `True`.
  const std::string lower = kparse::lower_case(name);
  if (name.size() > 1 && !variable.annotated && is_constant(definition, lower, variable.sort)) {
    return warning.advise(fmt::format("it matches anything, and the constant is written `{}`", lower),
                          {variable.span, lower},
                          lower == "true" || lower == "false" ? kcore::Certainty::Certain : kcore::Certainty::Likely);
  }
  // A1 and A2, or Env and Env', are alike on purpose.
  const std::string near = kparse::nearest_name(name, others);
  if (!near.empty() && kparse::is_letter(name.back()) && !near.starts_with(name) && !name.starts_with(near))
    warning.note({}, fmt::format("did you mean `{}`?", near)).guess({variable.span, near});
  warning.message += fmt::format("; if that is meant, write `_` or `_{}`", name);
  return warning.guess({variable.span, "_" + name});
}

void warn_of_lone_variables(const kcore::Definition& definition, const kcore::Rule& rule,
                            kcore::Diagnostics& warnings) {
  std::vector<const Pattern*> uses;
  const auto note = [&](const Pattern& variable) {
    if (is_ordinary(variable.name)) uses.push_back(&variable);
  };
  for_each_variable(rule.body, note);
  if (rule.condition) for_each_variable(*rule.condition, note);
  std::vector<std::string> names;
  names.reserve(uses.size());
  for (const Pattern* use : uses) names.push_back(use->name);
  for (const Pattern* variable : uses) {
    if (std::ranges::count(names, variable->name) == 1) warnings.push_back(describe_lone(definition, *variable, names));
  }
}

}  // namespace

void warn_of_lone_variables(const kcore::Definition& definition, kcore::Diagnostics& warnings) {
  // K-Maude declares its variables, so a misspelt one is an error there.
  if (definition.dialect.declared_variables) return;
  const bool may_have_error = has_errors(warnings);
  for (const kcore::Rule& rule : definition.rules) {
    if (!is_in_prelude(definition, rule) && !(may_have_error && kparse::has_error(rule, warnings)))
      warn_of_lone_variables(definition, rule, warnings);
  }
}

}  // namespace krun
