#pragma once

#include <cstdint>
#include <optional>

#include "kcore/model/diagnostic.hpp"

namespace krun {

struct Limits {
  std::optional<double> seconds;
  std::optional<uint64_t> steps;
  std::optional<double> memory_mib;
  std::optional<double> output_mib;
};

kcore::Diagnostic time_limit_message(const Limits& limits);
kcore::Diagnostic memory_limit_message(const Limits& limits);

}  // namespace krun
