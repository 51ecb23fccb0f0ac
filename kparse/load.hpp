#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kcore/host.hpp"
#include "kcore/model/definition.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kparse {

struct LoadOptions {
  std::string main_module;
  std::string syntax_module;
  std::string markdown_selector = "k";
  std::vector<std::string> include_folders;
  std::string dialect;            // "k7", "k5" or "k2016"; empty to go by what the definition shows
  bool explains_dialect = false;  // adds a note that says which dialect was taken and why, unless it is k7
  std::string top_cell;           // the sort of the one configuration that is the state, such as KCell
  // If set, `requires` reaches only the prelude and files that are really under this folder.
  std::optional<std::string> confine_to;
};

// Reads a definition with all that it requires, and parses its rules. `name` is a path or a shipped language.
// All faults go to `diagnostics`; the result is null if one of them is an error.
std::unique_ptr<kcore::Definition> load_definition(kcore::Host& host, const std::string& name,
                                                   const LoadOptions& options, kcore::Diagnostics& diagnostics);
std::unique_ptr<kcore::Definition> load_definition(kcore::Host& host, std::shared_ptr<const kcore::SourceFile> file,
                                                   const LoadOptions& options, kcore::Diagnostics& diagnostics);

}  // namespace kparse
