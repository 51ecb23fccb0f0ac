#include "kparse/load/loading.hpp"

#include <algorithm>

namespace kparse::load {

void Loading::keep(const kcore::Error& fault) {
  if (fault.kind() == kcore::Error::Kind::Limit) throw fault;
  for (const kcore::Diagnostic& added : fault.diagnostics()) {
    const auto same = [&](const kcore::Diagnostic& known) {
      return known.begin.line == added.begin.line && known.message == added.message && known.path == added.path;
    };
    if (std::none_of(diagnostics.begin(), diagnostics.end(), same)) diagnostics.push_back(added);
  }
}

}  // namespace kparse::load
