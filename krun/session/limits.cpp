#include "krun/session/limits.hpp"

#include <fmt/core.h>

namespace krun {

kcore::Diagnostic time_limit_message(const Limits& limits) {
  return {kcore::Severity::Error,
          kcore::MessageCode::Limit,
          {},
          fmt::format("the time limit of {} s was reached", limits.seconds.value_or(0))};
}

kcore::Diagnostic memory_limit_message(const Limits& limits) {
  if (!limits.memory_mib) return {kcore::Severity::Error, kcore::MessageCode::Limit, {}, "out of memory"};
  return {kcore::Severity::Error,
          kcore::MessageCode::Limit,
          {},
          fmt::format("the memory limit of {} MiB was reached", *limits.memory_mib)};
}

}  // namespace krun
