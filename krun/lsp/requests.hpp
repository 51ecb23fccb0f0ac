// The requests that are about one document.
#pragma once

#include <optional>

#include "krun/lsp/protocol.hpp"
#include "krun/tools/editor/workspace.hpp"

namespace krun::lsp {

// `path` is that of the document in `parameters`. Nothing if there is no such method.
std::optional<Json> answer(Workspace& workspace, const Files& files, const std::string& method, const std::string& path,
                           const Json& parameters);

}  // namespace krun::lsp
