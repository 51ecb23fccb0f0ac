#include "krun/tools/editor/workspace.hpp"

#include <algorithm>
#include <set>

#include "kparse/outer/markdown.hpp"
#include "krun/tools/editor/project.hpp"

namespace krun {
namespace {

// Most Markdown is only prose, and a page about K has blocks that are no whole modules.
bool is_only_prose(const kcore::SourceFile& file, const std::string& selector) {
  try {
    return kparse::outer::is_markdown(file.path()) &&
           kparse::outer::extract_code(file, selector).code->text().find("module") == std::string::npos;
  } catch (const kcore::Error&) {
    return false;
  }
}

}  // namespace

void Workspace::open(const std::string& path, std::string_view text, bool is_program) {
  documents_[path] = {.is_program = is_program};
  change(path, text);
  if (is_program) find_definition(path, documents_[path]);
}

void Workspace::change(const std::string& path, std::string_view text) {
  Document& document = documents_.at(path);
  document.text = kparse::make_source(path, text);
  program_errors_.erase(path);
  if (document.is_program) return;
  files_.set(path, document.text->text());
  forget_analyses_with(path);
  if (!document.definition) find_definition(path, document);
}

void Workspace::close(const std::string& path) {
  documents_.erase(path);
  files_.forget(path);
  look_again();
}

void Workspace::look_again() {
  analyses_.clear();
  program_errors_.clear();
  for (auto& [path, document] : documents_) find_definition(path, document);
}

void Workspace::find_definition(const std::string& path, Document& document) {
  if (document.is_program) {
    document.definition = definition_of_program(files_, options_, path);
  } else if (is_only_prose(*document.text, options_.load.markdown_selector)) {
    document.definition.reset();
  } else {
    document.definition = definition_with(files_, options_, path);
  }
}

void Workspace::forget_analyses_with(const std::string& path) {
  // One with an error may have lacked this very file.
  const auto has_file = [&](const auto& entry) {
    return entry.first == path || entry.second->source(path) != nullptr || has_errors(entry.second->remarks());
  };
  if (std::erase_if(analyses_, has_file) > 0) program_errors_.clear();
}

const Workspace::Document* Workspace::document(const std::string& path) const {
  const auto found = documents_.find(path);
  return found == documents_.end() ? nullptr : &found->second;
}

Analysis* Workspace::analysis_of(const std::string& path) {
  const auto found = documents_.find(path);
  if (found == documents_.end()) return nullptr;
  std::optional<DefinitionPlace>& place = found->second.definition;
  if (!place) return nullptr;
  std::unique_ptr<Analysis>& analysis = analyses_[place->name];
  if (!analysis) analysis = std::make_unique<Analysis>(files_, *place);
  if (found->second.is_program || place->name == path || analysis->source(path) != nullptr) return analysis.get();
  // The file that required this one no longer does.
  place = DefinitionPlace{
      path, {.markdown_selector = place->load.markdown_selector, .include_folders = place->load.include_folders}};
  return analysis_of(path);
}

std::map<std::string, kcore::Diagnostics> Workspace::diagnostics() {
  std::map<std::string, kcore::Diagnostics> by_file;
  std::set<const Analysis*> seen;
  for (auto& [path, document] : documents_) {
    by_file[path];
    Analysis* analysis = analysis_of(path);
    if (analysis == nullptr) continue;
    if (document.is_program) {
      if (!program_errors_.contains(path)) program_errors_[path] = analysis->check_program(*document.text);
      by_file[path] = program_errors_[path];
    } else if (seen.insert(analysis).second) {
      for (const kcore::Diagnostic& remark : analysis->remarks()) {
        // Two definitions may share a file, and a message without a place of its own goes to the open one.
        kcore::Diagnostics& of_file = by_file[remark.path.starts_with('/') ? real_path(remark.path) : path];
        const auto is_same = [&](const kcore::Diagnostic& other) {
          return other.begin == remark.begin && other.code == remark.code && other.severity == remark.severity;
        };
        if (seen.size() == 1 || std::ranges::none_of(of_file, is_same)) of_file.push_back(remark);
      }
    }
  }
  return by_file;
}

bool Workspace::lacks_fixes() const {
  return std::ranges::any_of(analyses_, [](const auto& entry) { return !entry.second->has_fixes(); });
}

void Workspace::find_fixes(const std::function<bool()>& gives_way) {
  for (const auto& entry : analyses_) entry.second->find_fixes(gives_way);
}

}  // namespace krun
