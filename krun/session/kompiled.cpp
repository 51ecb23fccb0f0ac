#include "krun/session/kompiled.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "kparse/outer/embedded.hpp"
#include "kparse/text/text.hpp"

namespace krun {
namespace {

namespace fs = std::filesystem;
using kcore::FileKind;

constexpr const char* kRecord = "definition.json";
constexpr std::string_view kSuffix = "-kompiled";

fs::path only_kompiled_folder(Host& host, const fs::path& parent) {
  const std::vector<std::string> found = kompiled_folders_in(host, parent);
  if (found.size() == 1) return found[0];
  if (!found.empty()) {
    throw kcore::Error({}, fmt::format("found both {} and {}; choose one with --def", found[0], found[1]));
  }
  if (parent != ".") {
    throw kcore::Error({}, fmt::format("'{}' is a folder, but no NAME-kompiled one; name the file", parent.string()));
  }
  throw kcore::Error({}, "no definition was given; use --def FILE, or run `kompile FILE` here first; see krun --help");
}

// Paths are kept relative to the folder, so that a project can be moved, and also in full, so that the folder can.
nlohmann::json path_record(Host& host, const std::string& path, const fs::path& folder) {
  if (host.kind_of(path) == FileKind::Missing) return {path};
  const fs::path full = host.real_path(fs::path(path).parent_path()) / fs::path(path).filename();
  return {full.lexically_relative(host.real_path(folder)).string(), full.string()};
}

std::string recorded_path(Host& host, const nlohmann::json& record, const fs::path& folder) {
  const fs::path near = (folder / record.at(0).get<std::string>()).lexically_normal();
  return record.size() > 1 && host.kind_of(near) != FileKind::Missing ? near.string()
                                                                      : record.back().get<std::string>();
}

nlohmann::json compile_record(Host& host, const CompileOptions& compile, const fs::path& folder) {
  nlohmann::json record = {
      {"backend", compile.backend}, {"hook_namespaces", compile.hook_namespaces}, {"tags", compile.tags}};
  for (const std::string& file : compile.hook_files) record["hooks"].push_back(path_record(host, file, folder));
  return record;
}

// The command line adds to the plug-ins, and overrides the rest. A folder need not have any of these keys.
CompileOptions recorded_compile_options(Host& host, const nlohmann::json& record, const fs::path& folder,
                                        CompileOptions compile) {
  using Names = std::vector<std::string>;
  if (compile.backend.empty()) compile.backend = record.value("backend", "");
  for (const std::string& name : record.value("hook_namespaces", Names())) compile.hook_namespaces.push_back(name);
  for (const auto& file : record.value("hooks", nlohmann::json::array())) {
    compile.hook_files.push_back(recorded_path(host, file, folder));
  }
  compile.tags.merge(record.value("tags", kcore::ChoiceTags()));
  return compile;
}

DefinitionPlace read_record(Host& host, const fs::path& folder, const Options& options) {
  kparse::LoadOptions load = options.load;
  const std::string complaint = fmt::format("'{}' was not written by this kompile; run kompile again", folder.string());
  if (host.kind_of(folder / kRecord) == FileKind::Missing) throw kcore::Error({}, complaint);
  try {
    const auto record = nlohmann::json::parse(kparse::read_source(host, folder / kRecord)->text());
    if (load.main_module.empty()) load.main_module = record.at("main_module");
    if (load.syntax_module.empty()) load.syntax_module = record.at("syntax_module");
    if (load.specification || load.markdown_selector == kparse::LoadOptions().markdown_selector) {
      load.markdown_selector = record.at("md_selector");
    }
    if (load.dialect.empty()) load.dialect = record.value("dialect", "");
    if (load.top_cell.empty()) load.top_cell = record.value("top_cell", "");
    for (const auto& include : record.at("includes"))
      load.include_folders.push_back(recorded_path(host, include, folder));
    return {recorded_path(host, record.at("definition"), folder), std::move(load),
            recorded_compile_options(host, record, folder, options.compile)};
  } catch (const nlohmann::json::exception&) {
    throw kcore::Error({}, complaint);
  }
}

}  // namespace

DefinitionPlace locate_definition(Host& host, const Options& options) {
  const fs::path path = options.definition.empty() ? "." : options.definition;
  if (options.definition_text || host.kind_of(path) != FileKind::Folder) {
    return {options.definition, options.load, options.compile, options.definition_text};
  }
  const bool is_kompiled = host.kind_of(path / kRecord) != FileKind::Missing || path.string().ends_with(kSuffix);
  // examples/ has folders that are named after shipped languages.
  if (!is_kompiled && kparse::find_shipped_definition(options.definition) != nullptr) {
    return {options.definition + ".kdef", options.load, options.compile};
  }
  return read_record(host, is_kompiled ? path : only_kompiled_folder(host, path), options);
}

std::vector<std::string> kompiled_folders_in(Host& host, const std::string& parent) {
  std::vector<std::string> found;
  for (const std::string& entry : host.entries_of(parent)) {
    if (entry.ends_with(kSuffix) && host.kind_of(entry) == FileKind::Folder) {
      found.push_back(fs::path(entry).lexically_normal());
    }
  }
  return found;
}

std::string kompiled_folder(const DefinitionPlace& place, const Options& options) {
  if (!options.kompiled_folder.empty()) return options.kompiled_folder;
  return fs::path(options.kompiled_parent) / fs::path(place.name).stem().string().append(kSuffix);
}

void write_kompiled(Host& host, const DefinitionPlace& place, const std::string& folder) {
  nlohmann::json record = {{"definition", path_record(host, place.name, folder)},
                           {"main_module", place.load.main_module},
                           {"syntax_module", place.load.syntax_module},
                           {"md_selector", place.load.markdown_selector},
                           {"dialect", place.load.dialect},
                           {"top_cell", place.load.top_cell},
                           {"includes", nlohmann::json::array()}};
  for (const std::string& include : place.load.include_folders) {
    record["includes"].push_back(path_record(host, include, folder));
  }
  record.update(compile_record(host, place.compile, folder));
  host.write_file(fs::path(folder) / kRecord,
                  record.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
  // K's Makefiles depend on this file.
  host.write_file(fs::path(folder) / "timestamp", "");
}

}  // namespace krun
