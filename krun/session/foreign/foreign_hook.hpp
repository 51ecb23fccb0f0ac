// A plug-in's hook in the form that the engine calls.
#pragma once

#include "kcore/builtins/hook.hpp"
#include "krun/plugin.h"

namespace krun {

struct ForeignHook : kcore::Hook {
  explicit ForeignHook(const krun_hook& provided);

  const krun_hook& provided;
};

}  // namespace krun
