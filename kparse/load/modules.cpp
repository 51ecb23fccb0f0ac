#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <map>

#include "kparse/load/attributes.hpp"
#include "kparse/load/prelude_fit.hpp"
#include "kparse/load/steps.hpp"
#include "kparse/load/written.hpp"
#include "kparse/outer/markdown.hpp"
#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"

namespace kparse::load {
namespace {

using outer::ModuleSyntax;

constexpr size_t kMaxImportDepth = 500;

const ModuleSyntax& named_module(outer::Library& library, const std::string& name, std::string_view option) {
  if (const ModuleSyntax* module = library.find(name)) return *module;
  throw kcore::Error({}, fmt::format("{} names {}, but '{}' has no such module{}", option, name,
                                     library.main_file()->path(), did_you_mean(name, library.module_names())));
}

const ModuleSyntax& main_module(outer::Library& library, const LoadOptions& options) {
  if (!options.main_module.empty()) return named_module(library, options.main_module, "--main-module");
  const std::string& path = library.main_file()->path();
  if (library.modules().empty()) {
    const std::string hint = fmt::format(" in a code block that the selector '{}' picks", options.markdown_selector);
    throw kcore::Error({library.main_file().get()},
                       fmt::format("this file has no module{}; a definition is 'module NAME ... endmodule'",
                                   outer::is_markdown(path) ? hint : ""));
  }
  if (const ModuleSyntax* named = library.main_module_of(path)) return *named;
  const auto is_outside_specification = [&](const ModuleSyntax& module) {
    return module.name.span.file->path() != library.specification_path();
  };
  const auto last = std::find_if(library.modules().rbegin(), library.modules().rend(), is_outside_specification);
  return last == library.modules().rend() ? library.modules().back() : *last;
}

const ModuleSyntax& specification_module(outer::Library& library, const LoadOptions& options) {
  if (!options.specification_module.empty()) {
    if (const ModuleSyntax* module = library.own_module(options.specification_module)) return *module;
    throw kcore::Error(
        {}, fmt::format("--spec-module names {}, but there is no such module{}", options.specification_module,
                        did_you_mean(options.specification_module, library.module_names())));
  }
  if (const ModuleSyntax* module = library.main_module_of(library.specification_path())) return *module;
  throw kcore::Error({options.specification.get()},
                     "this file has no module; claims stand in 'module NAME ... endmodule'");
}

const ModuleSyntax& syntax_module(outer::Library& library, const LoadOptions& options, const ModuleSyntax& main) {
  if (!options.syntax_module.empty()) return named_module(library, options.syntax_module, "--syntax-module");
  const ModuleSyntax* module = library.find(main.name.text + "-SYNTAX");
  return module && module->in_prelude == main.in_prelude ? *module : main;
}

// A definition that has no map need not pay for the grammar of maps.
bool mentions_maps(const ModuleSyntax& module) {
  return module.span.text().find("Map") != std::string_view::npos ||
         module.span.text().find("|->") != std::string_view::npos;
}

// Whether the module treats labels and lists of arguments as terms, as the K of 2016 could.
bool uses_labels(const ModuleSyntax& module) {
  const auto is_label_sort = [](std::string_view word) { return word.ends_with("KLabel") || word.ends_with("KList"); };
  bool found = false;
  for_each_production(module, [&](const outer::SyntaxSentence& sentence, const outer::ProductionSyntax& production) {
    found |= is_label_sort(sentence.sort.text) ||
             std::ranges::any_of(production.items, [&](const auto& item) { return is_label_sort(item.sort.text); });
  });
  return found || std::ranges::any_of(module.bubbles, [&](const outer::Bubble& bubble) {
           return std::ranges::any_of(words_of(bubble.text), [&](Span word) {
             return word.text() == ",," || word.text().starts_with('\'') || is_label_sort(word.text());
           });
         });
}

class Importer {
 public:
  explicit Importer(Loading& loading) : loading_(loading), library_(loading.library) {}

  void run(const LoadOptions& options) {
    const ModuleSyntax& main = main_module(library_, options);
    const ModuleSyntax& syntax = syntax_module(library_, options, main);
    is_symbolic_ = loading_.is_for_proofs || main.attributes.has("symbolic");
    if (&syntax != &main) find_program_modules(syntax);
    kcore::Definition& definition = loading_.definition;
    main_ = &main;
    definition.main_module = add(main);
    if (options.specification) add_specification(specification_module(library_, options), syntax);
    definition.syntax_module = add(syntax);
    // Conditions are written with these, whatever the definition imports.
    for (const char* name : {"K-EQUAL", "INT", "MAP", "ML-CONNECTIVES"}) {
      if (loading_.is_for_proofs) add(*library_.find(name, true));
    }
    for (const auto& [importer, imported] : cyclic_imports_) {
      definition.modules[ids_[importer]].imports.push_back({ids_[imported]});
    }
    for (ModuleId id : definition.modules.ids()) add_parser_modules(*loading_.written[id]);
    for (ModuleId id : definition.modules.ids()) {
      const ModuleSyntax& module = *loading_.written[id];
      const ModuleSyntax* companion = library_.find(module.name.text + "-PROGRAM-PARSING", module.in_prelude);
      if (!companion) continue;
      const ModuleId added = add(*companion);
      definition.modules[id].program_parsing = added;
    }
  }

 private:
  void add_specification(const ModuleSyntax& module, const ModuleSyntax& syntax) {
    kcore::Definition& definition = loading_.definition;
    const size_t known = definition.modules.size();
    specification_ = &module;
    definition.main_module = ids_.contains(&module) ? definition.main_module : add(module);
    for (const ModuleId id : definition.modules.ids()) {
      const ModuleSyntax* written = loading_.written[id];
      definition.modules[id].in_specification =
          index_of(id) >= known && !written->in_prelude && written != &syntax && !program_modules_.contains(written);
    }
  }

  // K drops such a module before it parses anything.
  bool is_for_other_back_end(const ModuleSyntax& module) const {
    if (module.attributes.has("kast")) return true;
    return is_symbolic_ && !module.in_prelude ? module.attributes.has("concrete") : module.attributes.has("symbolic");
  }

  // A cell's attribute `parser` may name a module that nothing imports, and cells are read after all modules.
  void add_parser_modules(const ModuleSyntax& module) {
    for (const outer::Bubble& bubble : module.bubbles) {
      if (bubble.kind != outer::Bubble::Kind::Configuration) continue;
      std::string_view text = bubble.text.text();
      for (size_t at = 0; (at = text.find("parser", at)) != std::string_view::npos; ++at) {
        std::string_view value = trimmed(text.substr(at + std::strlen("parser")));
        if (!value.starts_with('=') || !(value = trimmed(value.substr(1))).starts_with('"')) continue;
        for (const ParserChoice& choice : parser_choices(value.substr(1, value.find('"', 1) - 1))) {
          if (const ModuleSyntax* named = library_.find(choice.module)) add(*named);
        }
      }
    }
  }

  void find_program_modules(const ModuleSyntax& syntax) {
    for (std::vector<const ModuleSyntax*> pending{&syntax}; !pending.empty();) {
      const ModuleSyntax* module = pending.back();
      pending.pop_back();
      if (!module || module->in_prelude || !program_modules_.insert(module).second) continue;
      for (const outer::ImportSyntax& import : module->imports) pending.push_back(library_.find(import.module.text));
    }
  }

  // The K of 2016 gave each module the builtins without being asked: to the programs' modules, only their literals.
  std::vector<std::string_view> implicit_imports(const ModuleSyntax& module) const {
    if (!loading_.dialect().implicit_builtins || module.in_prelude) return {};
    const bool for_programs = program_modules_.contains(&module);
    std::vector<std::string_view> names{for_programs ? "DOMAINS-SYNTAX-2016" : "DOMAINS-2016"};
    if (module.span.text().find("Float") != std::string_view::npos) {
      names.emplace_back(for_programs ? "FLOAT-SYNTAX" : "FLOAT");
    }
    return names;
  }

  // As in K, a configuration brings MAP with it, and the main module has one even if it declares none.
  bool needs_map(const ModuleSyntax& module) const {
    const bool has_cells =
        std::ranges::count(module.bubbles, outer::Bubble::Kind::Configuration, &outer::Bubble::kind) > 0;
    return !module.in_prelude && (has_cells || &module == main_) && mentions_maps_;
  }

  const ModuleSyntax* find_imported(const ModuleSyntax& importer, const outer::Name& name) {
    const ModuleSyntax* module = library_.find(name.text, importer.in_prelude);
    if (module && is_for_other_back_end(*module)) return nullptr;
    if (module && module->in_prelude && !is_called_for(library_, *module)) return nullptr;
    // These named what the implicit imports give.
    if (!module && loading_.dialect().implicit_builtins && name.text.starts_with("BUILTIN-") &&
        name.text.ends_with("-HOOKS"))
      return nullptr;
    if (!module) {
      const std::string near = nearest_name(name.text, library_.module_names());
      kcore::Diagnostic& error = loading_.error(name.span, fmt::format("there is no module {}", name.text));
      if (!suggest_name(error, name.span, library_.module_names()))
        error.message += "; if another file has it, name that file with 'requires'";
      module = near.empty() || near == importer.name.text ? nullptr : library_.find(near);
    } else if (module->in_prelude && module->attributes.has("unsupported")) {
      loading_.error(name.span,
                     fmt::format("cannot import {}: {}", name.text, module->attributes.value("unsupported")));
      module = nullptr;
    }
    if (module && loading_.dialect().flat_modules && std::ranges::count(path_, module) > 0) {
      cyclic_imports_.emplace_back(&importer, module);
      return nullptr;
    }
    if (module && !closes_cycle(*module, name.span)) return module;
    loading_.grammar_is_sound = false;
    return nullptr;
  }

  bool closes_cycle(const ModuleSyntax& module, Span span) {
    const auto first = std::find(path_.begin(), path_.end(), &module);
    if (first == path_.end()) return false;
    std::string cycle;
    for (auto step = first; step != path_.end(); ++step) cycle += (*step)->name.text + " imports ";
    loading_.error(span, fmt::format("a cycle of imports: {}{}", cycle, module.name.text));
    return true;
  }

  ModuleId add(const ModuleSyntax& written) {
    if (const auto known = ids_.find(&written); known != ids_.end()) return known->second;
    if (path_.size() == kMaxImportDepth) {
      throw kcore::Error(written.name.span,
                         fmt::format("modules import one another more than {} deep", kMaxImportDepth));
    }
    kcore::Module module{.name = written.name.text,
                         .in_prelude = written.in_prelude,
                         .lexicals = written.lexicals,
                         .attributes = written.attributes,
                         .span = written.span};
    check_attributes(loading_, written, written.attributes, Place::Module);
    path_.push_back(&written);
    for (std::string_view name : implicit_imports(written)) module.imports.push_back({add(*library_.find(name, true))});
    for (const outer::ImportSyntax& import : written.imports) {
      const ModuleSyntax* imported = find_imported(written, import.module);
      const bool is_public = import.is_public.value_or(!written.attributes.has("private"));
      if (imported) module.imports.push_back({add(*imported), is_public, import.module.span});
    }
    if (needs_map(written))
      module.imports.push_back({.module = add(*library_.find("MAP", true)), .in_programs = false});
    if (uses_labels_ && !written.in_prelude) {
      module.imports.push_back({.module = add(*library_.find("K-LABELS", true)), .in_programs = false});
    }
    if (uses_logic_ && !written.in_prelude)
      module.imports.push_back({.module = add(*library_.find("ML-CONNECTIVES", true)), .in_programs = false});
    if (&written == specification_) module.imports.push_back({ids_[main_]});
    for (const auto& [importer, name] : loading_.assumed_imports) {
      if (importer == &written) module.imports.push_back({add(*library_.find(name, true))});
    }
    path_.pop_back();
    loading_.reached.add(reached_by(module));
    loading_.written.add(&written);
    return ids_[&written] = loading_.definition.modules.add(std::move(module));
  }

  std::vector<bool> reached_by(const kcore::Module& module) const {
    std::vector<bool> reached(loading_.reached.size() + 1);
    reached.back() = true;
    for (const kcore::Import& import : module.imports) {
      const std::vector<bool>& further = loading_.reached[import.module];
      for (size_t index = 0; index < further.size(); ++index) reached[index] = reached[index] || further[index];
    }
    return reached;
  }

  Loading& loading_;
  outer::Library& library_;
  const ModuleSyntax* main_ = nullptr;
  const ModuleSyntax* specification_ = nullptr;
  bool is_symbolic_ = false;
  const bool uses_logic_ = is_called_for(library_, *library_.find("ML-CONNECTIVES", true));
  const bool mentions_maps_ = std::ranges::any_of(library_.modules(), mentions_maps);
  const bool uses_labels_ = loading_.dialect().old_notation && std::ranges::any_of(library_.modules(), uses_labels);
  std::vector<std::pair<const ModuleSyntax*, const ModuleSyntax*>> cyclic_imports_;
  std::map<const ModuleSyntax*, ModuleId> ids_;
  std::set<const ModuleSyntax*> program_modules_;
  std::vector<const ModuleSyntax*> path_;  // the modules whose imports are being added
};

}  // namespace

void add_modules(Loading& loading, const LoadOptions& options) { Importer(loading).run(options); }

}  // namespace kparse::load
