// The file that this process runs.
#pragma once

#include <filesystem>
#include <string>

namespace krun {

// argv[0], for a system that has no better way to tell.
void remember_command_name(const char* name);

// Without links. Empty if it cannot be found.
std::filesystem::path executable_path();
// The file that a shell runs for this name, with these folders as its PATH.
std::filesystem::path find_command(const std::string& name, const std::string& folders);

// A static binary has none.
bool has_dynamic_linker();

}  // namespace krun
