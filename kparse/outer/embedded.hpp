// The files of kdefs/, built into the library.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "kcore/model/source.hpp"

namespace kparse {

struct EmbeddedFile {
  std::string_view path;  // under kdefs/: "imp1.kdef", "prelude/int.kdef"
  std::string_view text;
};

// In the order of their paths.
std::span<const EmbeddedFile> embedded_files();

// The files directly under kdefs/.
std::vector<EmbeddedFile> shipped_definitions();

// Takes the name with or without ".kdef". Null if there is none.
const EmbeddedFile* find_shipped_definition(std::string_view name);

std::shared_ptr<const kcore::SourceFile> source_of(const EmbeddedFile& file);

}  // namespace kparse
