// A definition in another notation. Each function loads what it needs from `options`.
#pragma once

#include <string>

#include "krun/session/host.hpp"
#include "krun/session/options.hpp"

namespace krun {

struct Document {
  std::string text;
  kcore::Diagnostics warnings;
};

Document export_latex(Host& host, const Options& options);
Document export_html(Host& host, const Options& options);
Document export_maude(Host& host, const Options& options);

}  // namespace krun
