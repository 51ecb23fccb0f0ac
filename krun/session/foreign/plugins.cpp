#include "krun/session/foreign/plugins.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "kcore/model/diagnostic.hpp"
#include "krun/session/foreign/foreign_hook.hpp"

namespace krun {
namespace {

namespace fs = std::filesystem;
using kcore::Error;

using ProvidedHooks = std::map<std::string_view, const krun_hook*>;

std::string namespace_of(const std::string& hook) { return hook.substr(0, hook.find('.')); }

std::optional<fs::path> installed_plugin(Host& host, const std::string& name) {
  fs::path file = fs::path(host.plugin_folder()) / (name + ".so");
  const bool is_a_name = name.find('/') == std::string::npos;
  if (!is_a_name || host.plugin_folder().empty() || host.kind_of(file) == kcore::FileKind::Missing) return std::nullopt;
  return file;
}

const krun_plugin& open_plugin(Host& host, const fs::path& file) {
  const auto refusal = [&](std::string_view reason) {
    return Error({}, fmt::format("cannot load the plug-in '{}': {}", file.string(), reason));
  };
  if (host.kind_of(file) != kcore::FileKind::Regular) throw refusal("there is no such file");
  const krun_plugin* plugin = nullptr;
  try {
    plugin = host.load_plugin(file);
  } catch (const std::runtime_error& error) {
    throw refusal(error.what());
  }
  if (plugin == nullptr || plugin->version != KRUN_PLUGIN_VERSION) {
    throw refusal(fmt::format("it was not built for version {} of krun/plugin.h", KRUN_PLUGIN_VERSION));
  }
  return *plugin;
}

// Of two hooks with one name, the first stays.
void add_hooks_of(Host& host, const fs::path& file, ProvidedHooks& hooks) {
  const krun_plugin& plugin = open_plugin(host, file);
  for (const krun_hook& hook : std::span(plugin.hooks, plugin.hook_count)) {
    if (hook.name == nullptr || hook.function == nullptr) {
      throw Error({}, fmt::format("the plug-in '{}' lists a hook without a name or a function", file.string()));
    }
    hooks.emplace(hook.name, &hook);
  }
}

const kcore::Hook* engine_hook(const krun_hook& provided) {
  static std::map<const krun_hook*, ForeignHook> made;
  return &made.try_emplace(&provided, provided).first->second;
}

// A namespace that krun has built in, or that the definition does not use, needs no plug-in.
bool lacks_namespace(const kcore::Definition& definition, const kcore::RuleSet& rules, const std::string& name) {
  bool is_used = false;
  for (const kcore::Production& production : definition.productions) {
    if (production.symbol == kcore::SymbolId::None) continue;
    if (namespace_of(definition.signature[production.symbol].hook) != name) continue;
    if (definition.modules[production.module].in_prelude || !lacks_hook(definition, rules, production.symbol)) {
      return false;
    }
    is_used = true;
  }
  return is_used;
}

// The namespaces of the hooks that no rule stands in for.
std::set<std::string> needed_namespaces(const kcore::Definition& definition, const kcore::RuleSet& rules) {
  std::set<std::string> names;
  for (const kcore::SymbolId id : definition.signature.symbols().ids()) {
    const kcore::Symbol& function = definition.signature[id];
    if (function.production == kcore::ProductionId::None ||
        definition.modules[definition.productions[function.production].module].in_prelude) {
      continue;
    }
    if (lacks_hook(definition, rules, id) && std::ranges::count(rules.equations, id, &kcore::Equation::symbol) == 0) {
      names.insert(namespace_of(function.hook));
    }
  }
  return names;
}

}  // namespace

void bind_foreign_hooks(Host& host, const CompileOptions& options, const kcore::Definition& definition,
                        kcore::RuleSet& rules, kcore::Diagnostics& remarks) {
  ProvidedHooks provided;
  for (const std::string& file : options.hook_files) add_hooks_of(host, file, provided);
  std::set<std::string> namespaces(options.hook_namespaces.begin(), options.hook_namespaces.end());
  if (options.finds_plugins && namespaces.empty() && host.can_load_plugins()) {
    namespaces = needed_namespaces(definition, rules);
  }
  for (const std::string& name : namespaces) {
    if (const std::optional<fs::path> file = installed_plugin(host, name)) add_hooks_of(host, *file, provided);
  }
  for (const kcore::SymbolId id : definition.signature.symbols().ids()) {
    const kcore::Symbol& function = definition.signature[id];
    const auto found = provided.find(function.hook);
    if (found == provided.end() || !lacks_hook(definition, rules, id)) continue;
    const krun_hook& hook = *found->second;
    if (hook.arity != function.arguments.size()) {
      throw Error(
          definition.productions[function.production].span,
          fmt::format("the plug-in's hook {} takes {} argument{}", hook.name, hook.arity, hook.arity == 1 ? "" : "s"));
    }
    rules.foreign_hooks.emplace(id, engine_hook(hook));
  }
  for (const std::string& name : options.hook_namespaces) {
    if (installed_plugin(host, name) || !lacks_namespace(definition, rules, name)) continue;
    remarks.emplace_back(kcore::Severity::Warning, kcore::Span{},
                         fmt::format("there is no plug-in {}.so in {}", name, host.plugin_folder()));
  }
}

bool lacks_hook(const kcore::Definition& definition, const kcore::RuleSet& rules, kcore::SymbolId function) {
  const kcore::Symbol& declared = definition.signature[function];
  return !declared.hook.empty() && declared.kind == kcore::SymbolKind::Function &&
         kcore::hook_of(definition.signature, rules, function) == nullptr;
}

std::string advice_on_missing_hook(Host& host, const std::string& hook) {
  const std::string name = namespace_of(hook);
  if (installed_plugin(host, name)) {
    return fmt::format(
        "--hook-namespaces {} loads the installed plug-in; if that lacks this hook too, load another with --hooks FILE",
        name);
  }
  return "give the function rules, or load a plug-in that provides the hook with --hooks FILE";
}

}  // namespace krun
