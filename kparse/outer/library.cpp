#include "kparse/outer/library.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "kparse/outer/embedded.hpp"
#include "kparse/outer/markdown.hpp"
#include "kparse/outer/parser.hpp"
#include "kparse/text/text.hpp"

namespace kparse::outer {
namespace {

namespace fs = std::filesystem;

constexpr unsigned kMaxRequiresDepth = 200;

kcore::Error missing_file(const Name& name) {
  const fs::path folder = fs::path(name.span.file->path()).parent_path();
  return {kcore::MessageCode::Module, name.span,
          fmt::format("cannot find '{}' in {}", name.text,
                      folder.empty() ? "the current folder" : "'" + folder.string() + "'")};
}

// A module that gives the sort its tokens or its constructors is a better import than one that only adds a function.
int relevance(const ModuleSyntax& module, std::string_view word) {
  int best = 0;
  for (const SyntaxSentence& sentence : module.syntax) {
    if (sentence.sort.text == word) best = std::max(best, sentence.blocks.empty() ? 3 : 1);
    for (const BlockSyntax& block : sentence.blocks) {
      for (const ProductionSyntax& production : block.productions) {
        if (sentence.sort.text == word && production.attributes.has("token")) best = std::max(best, 2);
        for (const ItemSyntax& item : production.items) {
          if (item.kind == kcore::ProductionItem::Kind::Terminal && item.text == word) best = std::max(best, 1);
        }
      }
    }
  }
  return best;
}

}  // namespace

bool names_builtin_file(const std::string& name) {
  if (name.ends_with(".kdef")) return false;
  const std::string stem = fs::path(name).stem();
  for (const char* known : {"domains",
                            "kast",
                            "prelude",
                            "substitution",
                            "json",
                            "rat",
                            "ffi",
                            "unification",
                            "timer",
                            "builtins",
                            "k-prelude",
                            "autoinclude",
                            "pattern-matching",
                            "k-visitor",
                            "io",
                            "random",
                            "autoinclude-java",
                            "k-functional-visitor",
                            "k-parser",
                            "verification_lemmas",
                            "uris"}) {
    if (stem == known) return true;
  }
  return name.starts_with("builtins/");
}

void Library::read(Source file, bool is_shipped) {
  const std::string key = is_shipped || options_.find_required ? file->path() : host_.real_path(file->path());
  opened_.insert(key);
  add_file(std::move(file), is_shipped, 0);
  index_prelude();
}

void Library::read_specification(Source file) {
  specification_path_ = file->path();
  const auto key_of = [this](const std::string& path) { return options_.find_required ? path : host_.real_path(path); };
  const std::string key = key_of(file->path());
  if (opened_.insert(key).second) return add_file(std::move(file), false, 1);
  for (const Source& known : sources_) {
    if (key_of(known->path()) == key) specification_path_ = known->path();
  }
}

const ModuleSyntax* Library::main_module_of(const std::string& path) const {
  const auto is_in_file = [&](const ModuleSyntax& module) { return module.name.span.file->path() == path; };
  const ModuleSyntax* named = module_named_after(path);
  if (named != nullptr && (is_in_file(*named) || path != specification_path_)) return named;
  const auto last = std::find_if(modules_.rbegin(), modules_.rend(), is_in_file);
  return last == modules_.rend() ? nullptr : &*last;
}

void Library::add_file(Source file, bool is_shipped, unsigned depth) {
  if (is_markdown(file->path())) {
    const bool is_in_definition = specification_path_.empty();
    LiterateFile literate =
        extract_code(*file, is_in_definition ? options_.markdown_selector : options_.specification_selector);
    // kprove has one selector, which may be meant for the specification alone.
    if (options_.specification && is_in_definition && trimmed(literate.code->text()).empty())
      literate = extract_code(*file, LoadOptions().markdown_selector);
    // Under any ending but .md, a file without a code block is plain K.
    if (file->path().ends_with(".md") || !trimmed(literate.code->text()).empty()) {
      file = literate.code;
      std::move(literate.prose.begin(), literate.prose.end(), std::back_inserter(prose_));
    }
  }
  if (options_.revise) file = options_.revise(file);
  if (depth == 0) main_file_ = file;
  sources_.push_back(file);
  if (depth == 0 && is_kmaude()) return;
  FileSyntax syntax = parse_outer(whole(*file), diagnostics_);
  is_complete_ &= syntax.is_whole;
  if (!old_keyword_) old_keyword_ = syntax.old_keyword;
  if (!token_in_braces_) token_in_braces_ = syntax.token_in_braces;
  for (const Name& name : syntax.required) {
    try {
      require(name, *file, is_shipped, depth + 1);
    } catch (const kcore::Error& error) {
      if (error.kind() == kcore::Error::Kind::Limit) throw;
      diagnostics_.insert(diagnostics_.end(), error.diagnostics().begin(), error.diagnostics().end());
      is_complete_ = false;
    }
  }
  for (ModuleSyntax& module : syntax.modules) add_module(std::move(module));
}

void Library::require(const Name& name, const kcore::SourceFile& from, bool from_shipped, unsigned depth) {
  if (depth > kMaxRequiresDepth) {
    throw kcore::Error(name.span, fmt::format("files require one another more than {} deep", kMaxRequiresDepth));
  }
  if (options_.find_required) return require_confined(name, depth);
  const std::optional<std::string> path = from_shipped ? std::nullopt : locate(name, from);
  if (!path && names_builtin_file(name.text)) return;
  const EmbeddedFile* shipped = path ? nullptr : find_shipped_definition(name.text);
  if (!path && !shipped) throw missing_file(name);
  // Each file is read once, so files may require each other.
  if (!opened_.insert(path ? host_.real_path(*path) : std::string(shipped->path)).second) return;
  add_file(path ? read_source(host_, *path, name.span) : source_of(*shipped), !path, depth);
}

void Library::require_confined(const Name& name, unsigned depth) {
  Source file;
  try {
    file = options_.find_required(name.text, name.span);
  } catch (const kcore::Error& refusal) {
    if (refusal.kind() == kcore::Error::Kind::Limit || !names_builtin_file(name.text)) throw;
  }
  if (!file && !names_builtin_file(name.text)) throw missing_file(name);
  if (file && opened_.insert(file->path()).second) add_file(std::move(file), false, depth);
}

std::optional<std::string> Library::locate(const Name& name, const kcore::SourceFile& from) const {
  std::vector<fs::path> folders = {fs::path(from.path()).parent_path()};
  folders.insert(folders.end(), options_.include_folders.begin(), options_.include_folders.end());
  if (!specification_path_.empty()) folders.push_back(fs::path(main_file_->path()).parent_path());
  // K of 2016 let the ending go.
  for (const char* ending : {"", ".k"}) {
    for (const fs::path& folder : folders) {
      const fs::path path = folder / (name.text + ending);
      if (host_.kind_of(path) == kcore::FileKind::Regular) return path == "-" ? "./-" : path.string();
    }
  }
  return std::nullopt;
}

void Library::add_module(ModuleSyntax module) {
  if (module.name.text.empty()) return;
  if (const auto earlier = by_name_.find(module.name.text); earlier != by_name_.end()) {
    diagnostics_
        .emplace_back(kcore::Severity::Error, kcore::MessageCode::Module, module.name.span,
                      fmt::format("there is already a module {}", module.name.text))
        .note(earlier->second->name.span, "it is here");
    return;
  }
  modules_.push_back(std::move(module));
  by_name_.emplace(modules_.back().name.text, &modules_.back());
}

// In the prelude, `module` and `endmodule` start their lines.
void Library::index_prelude() {
  constexpr std::string_view kOpen = "module ";
  constexpr std::string_view kClose = "\nendmodule";
  for (const auto& [path, text] : embedded_files()) {
    if (!path.starts_with("prelude/") && !(is_kmaude() && path == "kmaude/support.kdef")) continue;
    for (size_t begin = text.find(kOpen); begin != std::string_view::npos; begin = text.find(kOpen, begin + 1)) {
      if (begin != 0 && text[begin - 1] != '\n') continue;
      const std::string_view rest = text.substr(begin + kOpen.size());
      const size_t end = text.find(kClose, begin) + kClose.size();
      prelude_[rest.substr(0, rest.find_first_of(" \n"))] = {path, static_cast<uint32_t>(begin),
                                                             static_cast<uint32_t>(end)};
      begin = std::max(begin, end - 1);
    }
  }
}

const kcore::SourceFile& Library::embedded_source(std::string_view path) {
  const auto has_path = [&](const EmbeddedFile& file) { return file.path == path; };
  const EmbeddedFile& file = *std::find_if(embedded_files().begin(), embedded_files().end(), has_path);
  Source& source = prelude_sources_[file.path];
  if (!source) sources_.push_back(source = source_of(file));
  return *source;
}

const ModuleSyntax* Library::prelude_module(std::string_view name) {
  const auto found = prelude_.find(name);
  if (found == prelude_.end()) return nullptr;
  PreludeEntry& entry = found->second;
  if (!entry.syntax) {
    entry.syntax =
        std::move(parse_outer({&embedded_source(entry.path), entry.begin, entry.end}, diagnostics_).modules.at(0));
    entry.syntax->in_prelude = true;
  }
  return &*entry.syntax;
}

const ModuleSyntax* Library::find(std::string_view name, bool from_prelude) {
  const ModuleSyntax* own = from_prelude ? nullptr : own_module(name);
  return own ? own : prelude_module(name);
}

const ModuleSyntax* Library::own_module(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? nullptr : found->second;
}

const ModuleSyntax* Library::module_named_after(const std::string& path) const {
  return own_module(upper_case(fs::path(path).stem().string()));
}

std::vector<std::string> Library::module_names() const {
  std::vector<std::string> names;
  names.reserve(modules_.size() + prelude_.size());
  for (const ModuleSyntax& module : modules_) names.push_back(module.name.text);
  for (const auto& entry : prelude_) names.emplace_back(entry.first);
  return names;
}

std::vector<const ModuleSyntax*> Library::prelude_modules_with(std::string_view text) {
  std::vector<const ModuleSyntax*> found;
  for (const auto& [name, entry] : prelude_) {
    const auto file = std::ranges::find(embedded_files(), entry.path, &EmbeddedFile::path);
    const std::string_view source = file->text.substr(entry.begin, entry.end - entry.begin);
    if (source.find(text) != std::string_view::npos) found.push_back(prelude_module(name));
  }
  return found;
}

std::string Library::module_with(std::string_view word) {
  // The literals of Int and Bool are spread over several modules, and the one of the sort's name has them all.
  std::string best = upper_case(word);
  const bool is_sort = !word.empty() && best.front() == word.front() && best != word;
  if (is_sort && prelude_.contains(best) && !by_name_.contains(best) && !find(best)->attributes.has("unsupported")) {
    const ModuleSyntax* literals = find(best + "-SYNTAX");
    if (relevance(*find(best), word) > 0 || (literals && relevance(*literals, word) > 0)) return best;
  }
  best.clear();
  int best_relevance = 0;
  for (const std::string& name : module_names()) {
    const ModuleSyntax& module = *find(name);
    if (module.attributes.has("unsupported") || module.attributes.has("internal")) continue;
    if (module.in_prelude && name.starts_with("SORT-")) continue;
    const int found = relevance(module, word);
    if (found <= best_relevance) continue;
    best = name;
    best_relevance = found;
  }
  // INT has all that its parts have, such as INT-SYNTAX.
  for (const std::string_view part : {"-SYNTAX", "-COMMON"}) {
    if (best.ends_with(part) && !by_name_.contains(best) &&
        prelude_.contains(best.substr(0, best.size() - part.size()))) {
      best.resize(best.size() - part.size());
    }
  }
  return best;
}

}  // namespace kparse::outer
