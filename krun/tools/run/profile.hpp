// What a machine counts under MachineOptions::profile, by the sentence of the definition that each count belongs to.
#pragma once

#include <string>
#include <vector>

#include "krun/session/session.hpp"

namespace krun {

struct RuleUse {
  kcore::Origin origin;
  bool is_equation = false;
  bool is_macro = false;
  uint64_t count = 0;
};

// Every rule, used or not, in an order that depends only on the definition. Without a machine, all counts are 0.
std::vector<RuleUse> rule_uses(const kcore::RuleSet& rules, const kcore::Machine* machine);

// The label or the start of the sentence, on one line.
std::string describe(const kcore::Origin& origin);

// The table of --profile.
std::string profile_text(const Session& session);

}  // namespace krun
