// The dialects that krun reads, each as a set of switches.
#pragma once

#include <string_view>

#include "kcore/model/dialect.hpp"

namespace kparse::load {

// "k7", "k5", "k2016" or "kmaude". Throws kcore::Error for another name.
kcore::Dialect dialect_named(std::string_view name);

// The same dialect, with its results unchanged, but accepting modules, lists, cells and tags as the K of 2016 did.
kcore::Dialect with_allowances_of_2016(kcore::Dialect dialect);

}  // namespace kparse::load
