// K runs the module that is named after its file, or else the last one. A submission's file has often been renamed.
#pragma once

#include "kparse/outer/library.hpp"
#include "krun/tools/grade/intake/main_file.hpp"

namespace krun {

// Empty to leave the choice to K's rule. A choice that the file's name does not explain gets a note.
std::string choose_main_module(const kparse::outer::Library& library, const UsualNames& usual,
                               std::vector<std::string>& notes);

}  // namespace krun
