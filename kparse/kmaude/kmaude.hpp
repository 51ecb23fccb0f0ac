// The notation of the K-Maude paper, read onto the same model as K's.
#pragma once

#include "kparse/load/loading.hpp"

namespace kparse::kmaude {

// Loads the library's main file. All faults go to the loading's diagnostics, or are thrown as kcore::Error.
void load_kmaude(load::Loading& loading, const LoadOptions& options);

}  // namespace kparse::kmaude
