#include <fmt/core.h>

#include <set>

#include "kcore/model/pattern_tools.hpp"
#include "krun/session/foreign/plugins.hpp"
#include "krun/tools/check/warnings.hpp"

namespace krun {

void warn_of_missing_hooks(Host& host, const kcore::Definition& definition, const kcore::RuleSet& rules,
                           kcore::Diagnostics& warnings) {
  std::set<kcore::SymbolId> settled;
  for (const kcore::Equation& equation : rules.equations) settled.insert(equation.symbol);
  for (const kcore::Rule& rule : definition.rules) {
    if (is_in_prelude(definition, rule)) continue;
    const auto check_call = [&](const kcore::Pattern& call) {
      if (!call.is(kcore::PatternKind::Apply) || !settled.insert(call.symbol).second) return;
      const std::string& hook = definition.signature[call.symbol].hook;
      if (kcore::is_logic_hook(hook) || !lacks_hook(definition, rules, call.symbol)) return;
      warnings
          .emplace_back(kcore::Severity::Warning, kcore::MessageCode::Hook, call.span,
                        fmt::format("a run that makes this call fails, as krun lacks the hook {}", hook))
          .note({}, advice_on_missing_hook(host, hook));
    };
    for_each_node(rule.body, check_call);
    if (rule.condition) for_each_node(*rule.condition, check_call);
  }
}

}  // namespace krun
