#include "krun/tools/check/check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/lower.hpp"
#include "kparse/text/spelling.hpp"
#include "krun/session/kompiled.hpp"
#include "krun/tools/check/rule_text.hpp"
#include "krun/tools/check/warnings.hpp"

namespace krun {
namespace {

using kcore::CompletedRule;
using kcore::Origin;

// `name` is a label, a LINE of the main file, or FILE:LINE.
bool is_named(const kcore::Definition& definition, const Origin& origin, const std::string& name) {
  if (origin.rule != kcore::RuleId::None) {
    const kcore::Rule& rule = definition.rules[origin.rule];
    if (!rule.label.empty() &&
        (name == rule.label || name == definition.modules[rule.module].name + "." + rule.label)) {
      return true;
    }
  }
  const kcore::Span span = origin.span;
  const size_t colon = name.rfind(':');
  const std::string line = colon == std::string::npos ? name : name.substr(colon + 1);
  if (!span || line.empty() || line.size() > 9 || line.find_first_not_of("0123456789") != std::string::npos)
    return false;
  const bool in_file = colon == std::string::npos ? span.file == definition.modules[definition.main_module].span.file
                                                  : ("/" + span.file->path()).ends_with("/" + name.substr(0, colon));
  const auto number = std::stoul(line);
  return in_file && span.position().line <= number && number <= span.file->position(span.end).line;
}

kcore::ModuleId module_of(const kcore::Definition& definition, const Origin& origin) {
  return origin.rule != kcore::RuleId::None ? definition.rules[origin.rule].module
                                            : definition.productions[origin.production].module;
}

void require_known_names(const kcore::Definition& definition, const std::vector<CompletedRule>& rules,
                         const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    const auto has_name = [&](const CompletedRule& rule) { return is_named(definition, rule.origin, name); };
    if (std::ranges::any_of(rules, has_name)) continue;
    std::vector<std::string> labels;
    for (const kcore::Rule& rule : definition.rules) labels.push_back(rule.label);
    throw kcore::Error(
        {}, fmt::format("no rule has the label or the line `{}`{}", name, kparse::did_you_mean(name, labels)));
  }
}

}  // namespace

CheckedDefinition load_and_lower(Host& host, const DefinitionPlace& place) {
  CheckedDefinition checked;
  checked.definition = load_whatever_can_be(host, place, checked.remarks);
  if (!kcore::has_errors(checked.remarks))
    checked.rules = lower_definition(*checked.definition, checked.remarks, &checked.completed);
  return checked;
}

CheckedDefinition diagnose(Host& host, const DefinitionPlace& place) {
  CheckedDefinition checked = load_and_lower(host, place);
  auto& [remarks, definition, completed, rules] = checked;
  if (kcore::has_errors(remarks)) {
    warn_of_lone_variables(*definition, remarks);
    return checked;
  }
  follow_compile_options(host, place.compile, *definition, rules, remarks);
  add_warnings(host, *definition, rules, remarks);
  warn_of_wrong_backend(*definition, place.compile.backend, remarks);
  return checked;
}

void add_warnings(Host& host, kcore::Definition& definition, const kcore::RuleSet& rules,
                  kcore::Diagnostics& warnings) {
  warn_of_lone_variables(definition, warnings);
  warn_of_missing_hooks(host, definition, rules, warnings);
  warn_of_hidden_rules(definition, rules, warnings);
  warn_of_ties(definition, rules, warnings);
  warn_of_idle_rules(rules, warnings);
  warn_of_narrow_strict_arguments(definition, rules, warnings);
  warn_of_missing_binders(definition, warnings);
  warn_of_unexpanded_macros(definition, rules, warnings);
  warn_of_rules_left_out(definition, warnings);
  warn_of_algebraic_attributes(definition, warnings);
  warn_of_what_k_refuses(definition, warnings);
}

std::string text_of_rules(const CheckedDefinition& checked, const CheckOptions& options) {
  kcore::Definition& definition = *checked.definition;
  require_known_names(definition, checked.completed, options.rules);
  kcore::Vocabulary vocabulary(definition);
  const kparse::Printer printer(definition, &checked.rules);
  std::string text;
  for (const CompletedRule& rule : checked.completed) {
    const Origin& origin = rule.origin;
    if (!origin.span || definition.modules[module_of(definition, origin)].in_prelude) continue;
    const auto names_it = [&](const std::string& name) { return is_named(definition, origin, name); };
    const bool is_asked_for = origin.kind == Origin::Kind::Written ? options.all_rules : options.generated;
    if (is_asked_for || std::ranges::any_of(options.rules, names_it)) text += rule_text(vocabulary, printer, rule);
  }
  return text;
}

}  // namespace krun
