#include "krun/tools/grade/intake/main_module.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace krun {
namespace {

using kparse::outer::Library;
using kparse::outer::ModuleSyntax;
using ModuleSet = std::set<const ModuleSyntax*>;

ModuleSet with_imports(const Library& library, const ModuleSyntax& first) {
  ModuleSet reached;
  for (std::vector pending = {&first}; !pending.empty();) {
    const ModuleSyntax* module = pending.back();
    pending.pop_back();
    if (module == nullptr || !reached.insert(module).second) continue;
    for (const auto& import : module->imports) pending.push_back(library.own_module(import.module.text));
  }
  return reached;
}

bool has_configuration(const ModuleSet& modules) {
  using kparse::outer::Bubble;
  return std::ranges::any_of(modules, [](const ModuleSyntax* module) {
    return std::ranges::count(module->bubbles, Bubble::Kind::Configuration, &Bubble::kind) > 0;
  });
}

// The module that imports this one and the most others. It may be this one.
const ModuleSyntax* greatest_importer(const Library& library, const ModuleSyntax& imported) {
  const ModuleSyntax* greatest = &imported;
  size_t most = with_imports(library, imported).size();
  for (const ModuleSyntax& module : library.modules()) {
    const ModuleSet reached = with_imports(library, module);
    if (!reached.contains(&imported) || reached.size() <= most) continue;
    greatest = &module;
    most = reached.size();
  }
  return greatest;
}

// The last module stays if it builds on the usual one, or is a whole language where there is no usual one.
const ModuleSyntax* better_than_last(const Library& library, const UsualNames& usual) {
  const ModuleSyntax& last = library.modules().back();
  const ModuleSet reached = with_imports(library, last);
  const ModuleSyntax* like_reference = library.own_module(usual.main_module);
  if (like_reference == nullptr) like_reference = library.module_named_after(usual.file);
  if (like_reference != nullptr) return reached.contains(like_reference) ? &last : like_reference;
  return has_configuration(reached) ? &last : greatest_importer(library, last);
}

}  // namespace

std::string choose_main_module(const Library& library, const UsualNames& usual, std::vector<std::string>& notes) {
  if (library.modules().empty()) return "";
  for (const std::string& name : earlier_names(std::filesystem::path(library.main_file()->path()).filename())) {
    if (const ModuleSyntax* module = library.module_named_after(name)) return module->name.text;
  }
  const ModuleSyntax& last = library.modules().back();
  const ModuleSyntax* better = better_than_last(library, usual);
  if (better == &last) return "";
  notes.push_back(fmt::format("ran the module {}, and not the file's last, {}", better->name.text, last.name.text));
  return better->name.text;
}

}  // namespace krun
