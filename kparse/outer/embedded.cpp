#include "kparse/outer/embedded.hpp"

#include <string>

namespace kparse {

std::vector<EmbeddedFile> shipped_definitions() {
  std::vector<EmbeddedFile> files;
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.path.find('/') == std::string_view::npos) files.push_back(file);
  }
  return files;
}

const EmbeddedFile* find_shipped_definition(std::string_view name) {
  const std::string with_ending = std::string(name) + ".kdef";
  for (const EmbeddedFile& file : embedded_files()) {
    if (!file.path.starts_with("prelude/") && !file.path.starts_with("kmaude/") &&
        (file.path == name || file.path == with_ending))
      return &file;
  }
  return nullptr;
}

std::shared_ptr<const kcore::SourceFile> source_of(const EmbeddedFile& file) {
  return std::make_shared<const kcore::SourceFile>(std::string(file.path), std::string(file.text));
}

}  // namespace kparse
