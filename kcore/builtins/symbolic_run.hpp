#pragma once

#include <string>

#include "kcore/model/diagnostic.hpp"

namespace kcore {

// A run has come to `?X`, or to something else that has no concrete value. Whoever can go on symbolically catches this.
struct NeedsSymbolicRun : Error {
  explicit NeedsSymbolicRun(const std::string& cause)
      : Error(MessageCode::Symbolic, {},
              "the run has come to a rule with " + cause +
                  ", which needs symbolic execution; only a plain run, --search and kprove have that") {}
};

}  // namespace kcore
