#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "kcore/host.hpp"
#include "kcore/model/definition.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kparse {

using Source = std::shared_ptr<const kcore::SourceFile>;

struct LoadOptions {
  std::string main_module;
  std::string syntax_module;
  std::string markdown_selector = "k";
  std::vector<std::string> include_folders;
  std::string dialect;            // "k7", "k5" or "k2016"; empty to go by what the definition shows
  bool explains_dialect = false;  // adds a note that says which dialect was taken and why, unless it is k7
  std::string top_cell;           // the sort of the one configuration that is the state, such as KCell
  // If set, `requires` reaches only the prelude and what this gives for the name that is written at `wanted_at`.
  // That is null if there is no such file, and has one path however the file is named. It may throw kcore::Error.
  std::function<Source(const std::string& name, kcore::Span wanted_at)> find_required;
  // If set, each file is loaded as what this makes of it. Of a Markdown file it gets the code, with the rest blanked.
  std::function<Source(const Source& file)> revise;
  // With one, the definition is loaded for proofs: claims and lemmas are read, [symbolic] modules take the place of
  // [concrete] ones, and no cell is a stream. Its module becomes the main one, and imports the definition's.
  Source specification;
  std::string specification_module;
  std::string specification_selector = "k";
};

// Reads a definition with all that it requires, and parses its rules. `name` is a path or a shipped language.
// All faults go to `diagnostics`. If one of them is an error, the result holds what could be understood, and must not
// be run: it has no main module if that was nothing, and it marks the productions and rules that are broken.
std::unique_ptr<kcore::Definition> load_definition(kcore::Host& host, const std::string& name,
                                                   const LoadOptions& options, kcore::Diagnostics& diagnostics);
std::unique_ptr<kcore::Definition> load_definition(kcore::Host& host, Source file, const LoadOptions& options,
                                                   kcore::Diagnostics& diagnostics);

}  // namespace kparse
