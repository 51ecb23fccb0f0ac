#include "krun/tools/editor/project.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "kparse/outer/embedded.hpp"
#include "kparse/outer/markdown.hpp"
#include "kparse/text/text.hpp"

namespace krun {
namespace {

namespace fs = std::filesystem;

constexpr size_t kFoldersUp = 3;
constexpr size_t kMostFilesOfAFolder = 200;

std::vector<fs::path> folders_around(const std::string& path) {
  std::vector<fs::path> folders{fs::path(path).parent_path()};
  while (folders.size() < kFoldersUp && folders.back().has_relative_path())
    folders.push_back(folders.back().parent_path());
  return folders;
}

// Who requires whom, from a glance at the text.
class Requirements {
 public:
  Requirements(Host& host, const Options& options) : host_(host), options_(options) {}

  std::vector<std::string> definitions_in(const fs::path& folder) {
    std::vector<std::string> paths;
    for (const std::string& path : host_.entries_of(folder)) {
      if (paths.size() < kMostFilesOfAFolder && is_definition_file(path) && read(host_.real_path(path)).has_module)
        paths.push_back(host_.real_path(path));
    }
    return paths;
  }

  // The file and all that it requires, however indirectly.
  std::set<std::string> reached_from(const std::string& path) {
    std::set<std::string> reached;
    for (std::vector<std::string> pending{path}; !pending.empty();) {
      const std::string next = std::move(pending.back());
      pending.pop_back();
      if (reached.insert(next).second) std::ranges::copy(read(next).required, std::back_inserter(pending));
    }
    return reached;
  }

 private:
  struct File {
    bool has_module = false;
    std::vector<std::string> required;
  };

  const File& read(const std::string& path) {
    const auto [entry, is_new] = files_.try_emplace(path);
    if (!is_new || host_.kind_of(path) != kcore::FileKind::Regular) return entry->second;
    try {
      const kparse::Source source = kparse::read_source(host_, path);
      entry->second.has_module = source->text().find("endm") != std::string::npos;
      static const RE2 kRequires(R"re((?m)^\s*requires?\s+"([^"\n]*)")re");
      re2::StringPiece rest(source->text());
      for (std::string name; RE2::FindAndConsume(&rest, kRequires, &name);) add_required(path, name, entry->second);
    } catch (const kcore::Error&) {
      // What cannot be read requires nothing.
    }
    return entry->second;
  }

  void add_required(const std::string& from, const std::string& name, File& file) {
    file.required.push_back(host_.real_path(fs::path(from).parent_path() / name));
    for (const std::string& folder : options_.load.include_folders)
      file.required.push_back(host_.real_path(fs::path(folder) / name));
  }

  Host& host_;
  const Options& options_;
  std::map<std::string, File> files_;
};

std::optional<DefinitionPlace> place_named(Host& host, Options options, const std::string& name) {
  try {
    options.definition = name;
    DefinitionPlace place = locate_definition(host, options);
    if (host.kind_of(place.name) == kcore::FileKind::Regular) place.name = host.real_path(place.name);
    for (std::string& folder : place.load.include_folders) folder = host.real_path(folder);
    // Opening a file must not run a library that its folder names.
    place.compile.hook_files = options.compile.hook_files;
    return place;
  } catch (const kcore::Error&) {
    return std::nullopt;
  }
}

std::vector<DefinitionPlace> kompiled_in(Host& host, const Options& options, const fs::path& folder) {
  std::vector<DefinitionPlace> places;
  for (const std::string& path : host.entries_of(folder)) {
    if (!path.ends_with("-kompiled")) continue;
    if (std::optional<DefinitionPlace> place = place_named(host, options, path)) places.push_back(std::move(*place));
  }
  return places;
}

DefinitionPlace place_of_file(Host& host, const Options& options, const std::string& path) {
  // The modules that the options name are those of their own definition.
  Options general = options;
  if (!options.definition.empty()) general.load.main_module = general.load.syntax_module = "";
  for (DefinitionPlace& place : kompiled_in(host, general, fs::path(path).parent_path())) {
    if (place.name == path) return std::move(place);
  }
  return place_named(host, general, path).value_or(DefinitionPlace{path});
}

}  // namespace

bool is_definition_file(const std::string& path) {
  return path.ends_with(".k") || path.ends_with(".kdef") || path.ends_with(".kmaude") ||
         kparse::outer::is_markdown(path);
}

DefinitionPlace definition_with(Host& host, const Options& options, const std::string& path) {
  Requirements requirements(host, options);
  if (const auto named = options.definition.empty() ? std::nullopt : place_named(host, options, options.definition)) {
    if (requirements.reached_from(named->name).contains(path)) return *named;
  }
  std::string outermost = path;
  for (const fs::path& folder : folders_around(path)) {
    for (const std::string& other : requirements.definitions_in(folder)) {
      const bool is_further_out =
          requirements.reached_from(other).contains(outermost) && !requirements.reached_from(outermost).contains(other);
      if (is_further_out) outermost = other;
    }
  }
  return place_of_file(host, options, outermost);
}

std::optional<DefinitionPlace> definition_of_program(Host& host, const Options& options, const std::string& path) {
  if (!options.definition.empty()) return place_named(host, options, options.definition);
  const std::string language = fs::path(path).extension().string().erase(0, 1);
  for (const fs::path& folder : folders_around(path)) {
    for (const char* ending : {".k", ".kdef", ".md", ".kmaude"}) {
      const std::string named = folder / (language + ending);
      if (host.kind_of(named) == kcore::FileKind::Regular) return place_of_file(host, options, host.real_path(named));
    }
  }
  if (!language.empty() && kparse::find_shipped_definition(language) != nullptr)
    return DefinitionPlace{language + ".kdef"};

  const fs::path folder = fs::path(path).parent_path();
  if (std::vector<DefinitionPlace> places = kompiled_in(host, options, folder); places.size() == 1)
    return std::move(places[0]);
  Requirements requirements(host, options);
  const std::vector<std::string> definitions = requirements.definitions_in(folder);
  for (const std::string& definition : definitions) {
    const std::set<std::string> reached = requirements.reached_from(definition);
    if (std::ranges::all_of(definitions, [&](const std::string& other) { return reached.contains(other); }))
      return place_of_file(host, options, definition);
  }
  return std::nullopt;
}

}  // namespace krun
