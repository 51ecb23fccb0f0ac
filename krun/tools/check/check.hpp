// Finds what is wrong or suspect in a definition, without running it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kcore/lower/completed_rule.hpp"
#include "krun/session/session.hpp"

namespace krun {

struct CheckedDefinition {
  kcore::Diagnostics remarks;  // warnings and notes
  std::unique_ptr<kcore::Definition> definition;
  std::vector<kcore::CompletedRule> completed;
  kcore::RuleSet rules;
};

// If there are errors, it throws them with the remarks.
CheckedDefinition check_definition(Host& host, const Options& options);

// The rules that the options ask for, as krun understands them.
std::string text_of_rules(const CheckedDefinition& checked, const CheckOptions& options);

}  // namespace krun
