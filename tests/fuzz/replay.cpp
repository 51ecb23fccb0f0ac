// Runs each file inputs/TARGET/NAME through its target, with any compiler. A fault aborts.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <string>

#include "tests/fuzz/targets.hpp"

int main() {
  int count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator("inputs")) {
    if (entry.is_directory()) continue;
    std::cerr << entry.path().string() << '\n';
    const fuzz::Target target = fuzz::target_named(entry.path().parent_path().filename().string());
    std::ifstream file(entry.path(), std::ios::binary);
    if (!target || !file) return 1;
    target(std::string(std::istreambuf_iterator<char>(file), {}));
    ++count;
  }
  return count == 0 ? 1 : 0;
}
