// The attribute `latex`. We read it rather than copy it, so that it serves HTML too and can run no command of TeX's.
#pragma once

#include <span>
#include <string>

#include "krun/tools/export/markup.hpp"

namespace krun {

struct UnreadableRenaming {
  std::string reason;
};

// `renaming` is as in K, `{#1}\leq{#2}`, or as in K-Maude, `renameTo _\leq_`. The arguments are markup already.
// Throws UnreadableRenaming.
std::string apply_renaming(const Markup& markup, std::string_view renaming, std::span<const std::string> arguments);

}  // namespace krun
