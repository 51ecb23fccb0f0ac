#include "kparse/kmaude/kmaude.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kparse/kmaude/operators.hpp"
#include "kparse/kmaude/statements.hpp"
#include "kparse/load/steps.hpp"
#include "kparse/outer/embedded.hpp"
#include "kparse/text/spelling.hpp"

namespace kparse::kmaude {
namespace {

// The module K has all that these have.
bool is_part_of_core(std::string_view name) {
  for (std::string_view part : {"KLIST", "KBAG", "KSET", "KMAP", "SUBSORT", "CONFIG", "K-RULES", "NAT", "INT", "BOOL",
                                "FLOAT", "STRING", "QID"}) {
    if (name.substr(0, name.find('{')) == part) return true;
  }
  return false;
}

// The user's modules come last, and hide the prelude's.
const Module* module_named(const std::vector<Module>& modules, const std::string& name) {
  for (auto module = modules.rbegin(); module != modules.rend(); ++module) {
    std::string short_name = module->name();
    if (module->kind != Module::Kind::Definition) short_name.erase(module->language.text.size(), 2);
    if (name == module->name() || (!module->in_prelude && (name == short_name || name == module->language.text)))
      return &*module;
  }
  return nullptr;
}

std::string hint_for_module(const std::vector<Module>& modules, const std::string& name) {
  std::vector<std::string> names;
  names.reserve(modules.size());
  for (const Module& module : modules) names.push_back(module.name());
  return did_you_mean(name, names);
}

// The main module with all that it includes, in the order of the text. The modules for one language go together.
std::vector<const Module*> included_modules(load::Loading& loading, const std::vector<Module>& modules,
                                            const Module& main) {
  std::set<const Module*> included{&modules.front(), &main};
  for (std::vector<const Module*> pending{&main}; !pending.empty();) {
    const Module& module = *pending.back();
    pending.pop_back();
    const auto include = [&](const Module* other) {
      if (included.insert(other).second) pending.push_back(other);
    };
    for (const Module& other : modules) {
      if (other.in_prelude == module.in_prelude && other.language.text == module.language.text &&
          other.kind < module.kind)
        include(&other);
    }
    for (const Name& name : module.includes) {
      if (const Module* other = module_named(modules, name.text)) {
        include(other);
      } else if (!is_part_of_core(name.text)) {
        loading.grammar_error(name.span,
                              fmt::format("there is no module {}{}", name.text, hint_for_module(modules, name.text)));
      }
    }
  }
  return {included.begin(), included.end()};
}

// The model gets two modules, for programs and for the rest, over the builtins of support.kdef.
void add_model_modules(load::Loading& loading, const Module& main) {
  const auto imported = [&](std::string name) { return outer::ImportSyntax{{std::move(name), main.language.span}}; };
  const Name& name = main.language;
  const Name syntax{name.text + "-SYNTAX", name.span};
  if (name.text == "K-MAUDE") throw kcore::Error(name.span, "K-MAUDE is the name of one of krun's own modules");
  loading.library.add_module({.name = syntax, .imports = {imported("K-MAUDE-SYNTAX")}, .span = main.span});
  loading.library.add_module(
      {.name = name, .imports = {imported("K-MAUDE"), imported(syntax.text)}, .span = main.span});
  load::add_modules(loading, {.main_module = name.text});
  load::add_sorts(loading);
  load::add_productions(loading);
  load::add_named_priorities(loading);
  InnerParser parser(loading.definition);
  load::add_rules(loading, parser);
}

}  // namespace

void load_kmaude(load::Loading& loading, const LoadOptions& options) {
  const kcore::SourceFile& file = *loading.library.main_file();
  std::vector<Module> modules =
      read_modules(loading.library.embedded_source("kmaude/prelude.kmaude"), true, loading.diagnostics);
  for (Module& module : read_modules(file, false, loading.diagnostics)) modules.push_back(std::move(module));
  if (modules.back().in_prelude)
    throw kcore::Error({&file}, "this file has no module; a definition is '(k definition for NAME is ... k)'");
  const Module* main = options.main_module.empty() ? &modules.back() : module_named(modules, options.main_module);
  if (!main || main->in_prelude) {
    throw kcore::Error({}, fmt::format("--main-module names {}, but '{}' has no such module{}", options.main_module,
                                       file.path(), hint_for_module(modules, options.main_module)));
  }
  const std::vector<const Module*> included = included_modules(loading, modules, *main);
  if (kcore::has_errors(loading.diagnostics)) return;

  add_model_modules(loading, *main);
  Language language(loading);
  declare_signature(language, included);
  if (!kcore::has_errors(loading.diagnostics)) add_statements(language, included);
}

}  // namespace kparse::kmaude
