#pragma once

#include <algorithm>

#include "kcore/model/diagnostic.hpp"

namespace kcore {

// Lets lowering go on after a faulty sentence. A fault that several generated rules share is kept once.
template <class Work>
void collecting_faults(Diagnostics& diagnostics, const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    for (const Diagnostic& fault : error.diagnostics()) {
      const auto same = [&](const Diagnostic& known) {
        return known.begin.line == fault.begin.line && known.begin.column == fault.begin.column &&
               known.path == fault.path && known.message == fault.message;
      };
      if (std::none_of(diagnostics.begin(), diagnostics.end(), same)) diagnostics.push_back(fault);
    }
  }
}

}  // namespace kcore
