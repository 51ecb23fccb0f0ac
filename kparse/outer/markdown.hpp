// Literate definitions: Markdown whose fenced code blocks hold the definition.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "kcore/model/definition.hpp"

namespace kparse::outer {

struct LiterateFile {
  // All but the selected code is blanked, so that every place stays where it is.
  std::shared_ptr<const kcore::SourceFile> code;
  std::vector<kcore::Prose> prose;
};

// By its ending: .md or .markdown, in either case.
bool is_markdown(std::string_view path);

// `selector` is a formula over the blocks' tags, such as "k & (!slow | keep)". Throws kcore::Error.
LiterateFile extract_code(const kcore::SourceFile& markdown, std::string_view selector);

}  // namespace kparse::outer
