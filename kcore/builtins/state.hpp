#pragma once

#include <gmp.h>

#include <chrono>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "kcore/builtins/binders.hpp"
#include "kcore/builtins/hook.hpp"

namespace kcore {

class RandomNumbers {
 public:
  RandomNumbers() { gmp_randinit_default(state_); }
  RandomNumbers(const RandomNumbers&) = delete;
  RandomNumbers& operator=(const RandomNumbers&) = delete;
  ~RandomNumbers() { gmp_randclear(state_); }
  gmp_randstate_t& get() { return state_; }

 private:
  gmp_randstate_t state_;
};

struct HookState {
  HookState() = default;
  HookState(const HookState&) = delete;
  HookState& operator=(const HookState&) = delete;
  ~HookState();

  std::optional<RandomNumbers> random;
  std::optional<Binders> binders;
  std::set<int> open_files;  // the only descriptors, beside the standard ones, that a definition may use
  std::vector<std::string> temporary_files;  // removed when the run ends
  std::string unread_input;
  std::optional<std::chrono::steady_clock::time_point> timer_start;
};

HookState& state_of(HookContext& context);

}  // namespace kcore
