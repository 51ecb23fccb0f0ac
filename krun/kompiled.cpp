#include "krun/kompiled.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "kparse/outer/embedded.hpp"
#include "krun/commands.hpp"
#include "krun/system/output.hpp"

namespace krun {
namespace {

namespace fs = std::filesystem;

constexpr const char* kRecord = "definition.json";
constexpr std::string_view kSuffix = "-kompiled";

fs::path only_kompiled_folder(const fs::path& parent) {
  std::vector<std::string> found;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(parent, error)) {
    if (entry.path().string().ends_with(kSuffix) && entry.is_directory(error)) {
      found.push_back(entry.path().lexically_normal());
    }
  }
  if (found.size() == 1) return found[0];
  std::sort(found.begin(), found.end());
  if (!found.empty()) {
    throw kcore::Error({}, fmt::format("found both {} and {}; choose one with --def", found[0], found[1]));
  }
  if (parent != ".") {
    throw kcore::Error({}, fmt::format("'{}' is a folder, but no NAME-kompiled one; name the file", parent.string()));
  }
  throw kcore::Error({}, "no definition was given; use --def FILE, or run `kompile FILE` here first; see krun --help");
}

// Paths are kept relative to the folder, so that a project can be moved, and also in full, so that the folder can.
nlohmann::json path_record(const std::string& path, const fs::path& folder) {
  std::error_code error;
  if (!fs::exists(path, error)) return {path};
  const fs::path full = fs::weakly_canonical(fs::absolute(path).parent_path(), error) / fs::path(path).filename();
  return {full.lexically_relative(fs::weakly_canonical(folder, error)).string(), full.string()};
}

std::string recorded_path(const nlohmann::json& record, const fs::path& folder) {
  std::error_code error;
  const fs::path near = (folder / record.at(0).get<std::string>()).lexically_normal();
  return record.size() > 1 && fs::exists(near, error) ? near.string() : record.back().get<std::string>();
}

nlohmann::json compile_record(const CompileOptions& compile, const fs::path& folder) {
  nlohmann::json record = {
      {"backend", compile.backend}, {"hook_namespaces", compile.hook_namespaces}, {"tags", compile.tags}};
  for (const std::string& file : compile.hook_files) record["hooks"].push_back(path_record(file, folder));
  return record;
}

// The command line adds to the plug-ins, and overrides the rest. A folder need not have any of these keys.
CompileOptions recorded_compile_options(const nlohmann::json& record, const fs::path& folder, CompileOptions compile) {
  using Names = std::vector<std::string>;
  if (compile.backend.empty()) compile.backend = record.value("backend", "");
  for (const std::string& name : record.value("hook_namespaces", Names())) compile.hook_namespaces.push_back(name);
  for (const auto& file : record.value("hooks", nlohmann::json::array())) {
    compile.hook_files.push_back(recorded_path(file, folder));
  }
  compile.tags.merge(record.value("tags", kcore::ChoiceTags()));
  return compile;
}

DefinitionPlace read_record(const fs::path& folder, const Options& options) {
  kparse::LoadOptions load = options.load;
  const std::string complaint = fmt::format("'{}' was not written by this kompile; run kompile again", folder.string());
  std::error_code error;
  if (!fs::exists(folder / kRecord, error)) throw kcore::Error({}, complaint);
  try {
    const auto record = nlohmann::json::parse(kparse::read_source(folder / kRecord)->text());
    if (load.main_module.empty()) load.main_module = record.at("main_module");
    if (load.syntax_module.empty()) load.syntax_module = record.at("syntax_module");
    if (load.markdown_selector == kparse::LoadOptions().markdown_selector) {
      load.markdown_selector = record.at("md_selector");
    }
    if (load.dialect.empty()) load.dialect = record.value("dialect", "");
    if (load.top_cell.empty()) load.top_cell = record.value("top_cell", "");
    for (const auto& include : record.at("includes")) load.include_folders.push_back(recorded_path(include, folder));
    return {recorded_path(record.at("definition"), folder), std::move(load),
            recorded_compile_options(record, folder, options.compile)};
  } catch (const nlohmann::json::exception&) {
    throw kcore::Error({}, complaint);
  }
}

}  // namespace

DefinitionPlace locate_definition(const Options& options) {
  const fs::path path = options.definition.empty() ? "." : options.definition;
  std::error_code error;
  // A submission is confined, and must not choose its own options: a folder can name a plug-in.
  if (options.load.confine_to || !fs::is_directory(path, error)) {
    return {options.definition, options.load, options.compile};
  }
  const bool is_kompiled = fs::exists(path / kRecord, error) || path.string().ends_with(kSuffix);
  // examples/ has folders that are named after shipped languages.
  if (!is_kompiled && kparse::find_shipped_definition(options.definition) != nullptr) {
    return {options.definition + ".kdef", options.load, options.compile};
  }
  return read_record(is_kompiled ? path : only_kompiled_folder(path), options);
}

int kompile_command(const Options& options) {
  const Language language(options);
  print_diagnostics(language.remarks);
  const DefinitionPlace place = locate_definition(options);
  const std::string name = fs::path(place.name).stem().string().append(kSuffix);
  const fs::path folder =
      options.kompiled_folder.empty() ? fs::path(options.kompiled_parent) / name : fs::path(options.kompiled_folder);
  create_folder(folder);
  nlohmann::json record = {{"definition", path_record(place.name, folder)},
                           {"main_module", place.load.main_module},
                           {"syntax_module", place.load.syntax_module},
                           {"md_selector", place.load.markdown_selector},
                           {"dialect", place.load.dialect},
                           {"top_cell", place.load.top_cell},
                           {"includes", nlohmann::json::array()}};
  for (const std::string& include : place.load.include_folders) {
    record["includes"].push_back(path_record(include, folder));
  }
  record.update(compile_record(place.compile, folder));
  write_file(folder / kRecord, record.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
  // K's Makefiles depend on this file.
  write_file(folder / "timestamp", "");
  return kSuccess;
}

}  // namespace krun
