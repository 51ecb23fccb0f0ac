#pragma once

#include <gmp.h>

#include <map>
#include <optional>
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
  explicit HookState(Host& host) : host(host) {}
  HookState(const HookState&) = delete;
  HookState& operator=(const HookState&) = delete;
  ~HookState();

  Host& host;
  std::optional<RandomNumbers> random;
  std::optional<Binders> binders;
  std::map<int64_t, std::unique_ptr<OpenFile>> open_files;  // by descriptor
  std::vector<std::string> temporary_files;                 // removed when the run ends
  std::string unread_input;
  std::optional<double> timer_start;
};

HookState& state_of(HookContext& context);

}  // namespace kcore
