#include "kparse/load.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "kcore/lower/lower.hpp"
#include "kparse/kmaude/kmaude.hpp"
#include "kparse/load/prelude_fit.hpp"
#include "kparse/load/steps.hpp"
#include "kparse/outer/embedded.hpp"
#include "kparse/outer/spelling.hpp"
#include "kparse/outer/text.hpp"

namespace kparse {
namespace {

using kcore::Diagnostics;
using kcore::Dialect;

struct Attempt {
  std::unique_ptr<kcore::Definition> definition;
  Diagnostics diagnostics;
  bool reached_rules = false;

  size_t errors() const {
    return std::count_if(diagnostics.begin(), diagnostics.end(),
                         [](const kcore::Diagnostic& one) { return one.severity == kcore::Severity::Error; });
  }

  uint32_t first_error_line() const {
    const auto first = std::ranges::find(diagnostics, kcore::Severity::Error, &kcore::Diagnostic::severity);
    return first == diagnostics.end() ? UINT32_MAX : first->begin.line;
  }
};

// False if it stopped before the rules.
bool run_steps(load::Loading& loading, const LoadOptions& options) {
  load::add_modules(loading, options);
  if (!loading.grammar_is_sound) return false;
  for (const outer::ModuleSyntax* module : loading.written) {
    for (const kcore::Span broken : module->broken) loading.doubt(broken);
  }
  load::add_sorts(loading);
  load::add_productions(loading);
  load::yield_to_redeclarations(loading);
  load::add_named_priorities(loading);
  if (!loading.grammar_is_sound) return false;
  load::add_overloads(loading);
  load::check_hooks(loading);

  InnerParser parser(loading.definition);
  parser.suggest_imports_with([&](std::string_view word) { return loading.library.module_with(word); });
  load::add_configuration(loading, parser);
  if (!loading.grammar_is_sound) return false;
  load::add_rules(loading, parser);
  return true;
}

Attempt load_as(Dialect dialect, outer::Library& library, const LoadOptions& options,
                const load::Loading::ImportSet& assumed = {}) {
  Attempt attempt{std::make_unique<kcore::Definition>()};
  attempt.definition->dialect = dialect;
  load::Loading loading{library, *attempt.definition};
  loading.assumed_imports = assumed;
  loading.attempt([&] {
    if (dialect == Dialect::KMaude) return kmaude::load_kmaude(loading, options);
    attempt.reached_rules = run_steps(loading, options);
  });
  // With the imports that it lacks, the definition may show its other faults.
  if (assumed.empty() && !loading.missing_imports.empty()) {
    Attempt further = load_as(dialect, library, options, loading.missing_imports);
    loading.keep(kcore::Error(further.diagnostics));
    further.diagnostics = std::move(loading.diagnostics);
    return further;
  }
  attempt.diagnostics = std::move(loading.diagnostics);
  return attempt;
}

// Apart from the modules that the K of 2016 also had to be asked for.
bool imports_builtins(outer::Library& library) {
  for (const outer::ModuleSyntax& module : library.modules()) {
    for (const outer::ImportSyntax& import : module.imports) {
      const outer::ModuleSyntax* imported = library.find(import.module.text);
      if (imported && imported->in_prelude && import.module.text != "SUBSTITUTION") return true;
    }
  }
  return false;
}

// K accepted `when` and [structural] for years after 2016, so they only hint at it.
bool has_2016_idiom(const outer::Library& library) {
  bool has_when = false;
  for (const outer::ModuleSyntax& module : library.modules()) {
    for (const outer::Bubble& bubble : module.bubbles) {
      if (bubble.attributes.has("structural") || bubble.attributes.has("transition")) return true;
      has_when |= bubble.text.text().find(" when ") != std::string_view::npos;
    }
  }
  return has_when &&
         std::none_of(library.modules().begin(), library.modules().end(), [](const outer::ModuleSyntax& module) {
           return module.span.text().find("\"when\"") != std::string_view::npos;
         });
}

// A definition does not say which K it is for, so one that may be old is read both ways if the likelier way fails.
Attempt load_in_any_dialect(outer::Library& library, const LoadOptions& options) {
  if (library.is_kmaude()) return load_as(Dialect::KMaude, library, options);
  if (library.has_2016_keyword()) {
    Attempt old = load_as(Dialect::K2016, library, options);
    if (old.errors() == 0) return old;
    Attempt modern = load_as(Dialect::K7, library, options);
    return modern.errors() == 0 ? std::move(modern) : std::move(old);
  }
  if (imports_builtins(library)) {
    Attempt modern = load_as(Dialect::K7, library, options);
    if (modern.errors() == 0 || !has_2016_idiom(library)) return modern;
    Attempt old = load_as(Dialect::K2016, library, options);
    return old.errors() < modern.errors() && old.reached_rules ? std::move(old) : std::move(modern);
  }
  if (library.uses_undeclared_builtin()) return load_as(Dialect::K2016, library, options);
  Attempt modern = load_as(Dialect::K7, library, options);
  if (modern.errors() == 0) return modern;
  Attempt old = load_as(Dialect::K2016, library, options);
  // Its attributes are no evidence: in 2016 a misspelt one would pass as a tag.
  const bool understands_more =
      old.reached_rules && (!modern.reached_rules || old.definition->rules.size() > modern.definition->rules.size() ||
                            (old.errors() > 0 && old.first_error_line() > modern.first_error_line()));
  return understands_more ? std::move(old) : std::move(modern);
}

// Lowering finds faults of its own, such as an unbound variable. They should not wait for the others to be mended.
void add_faults_of_lowering(kcore::Definition& definition, Diagnostics& diagnostics) {
  Diagnostics found;
  kcore::lower(definition, found);
  std::copy_if(found.begin(), found.end(), std::back_inserter(diagnostics),
               [](const kcore::Diagnostic& one) { return one.severity == kcore::Severity::Error; });
}

void sort_by_place(Diagnostics& diagnostics) {
  std::vector<std::string> paths;
  for (const kcore::Diagnostic& diagnostic : diagnostics) {
    if (std::find(paths.begin(), paths.end(), diagnostic.path) == paths.end()) paths.push_back(diagnostic.path);
  }
  const auto place = [&](const kcore::Diagnostic& one) {
    return std::tuple(std::find(paths.begin(), paths.end(), one.path), one.begin.line, one.begin.column);
  };
  std::stable_sort(
      diagnostics.begin(), diagnostics.end(),
      [&](const kcore::Diagnostic& one, const kcore::Diagnostic& other) { return place(one) < place(other); });
}

// `read` puts the main file into the library.
template <class Read>
std::unique_ptr<kcore::Definition> load_with(const LoadOptions& options, Diagnostics& diagnostics, Read read) {
  Diagnostics found;
  outer::Library library(options, found);
  Attempt attempt;
  try {
    read(library);
    if (library.is_complete() && (found.empty() || !library.modules().empty()))
      attempt = load_in_any_dialect(library, options);
  } catch (const kcore::Error& fault) {
    if (fault.kind() == kcore::Error::Kind::Limit) throw;
    attempt.diagnostics = fault.diagnostics();
  }
  found.insert(found.end(), attempt.diagnostics.begin(), attempt.diagnostics.end());
  if (attempt.reached_rules && kcore::has_errors(found)) add_faults_of_lowering(*attempt.definition, found);
  sort_by_place(found);
  diagnostics.insert(diagnostics.end(), found.begin(), found.end());
  if (kcore::has_errors(found)) return nullptr;
  attempt.definition->sources = library.sources();
  attempt.definition->prose = library.prose();
  return std::move(attempt.definition);
}

kcore::Error no_such_definition(const std::string& name) {
  std::vector<std::string> shipped;
  for (const EmbeddedFile& file : shipped_definitions()) {
    shipped.emplace_back(name.ends_with(".kdef") ? file.path : file.path.substr(0, file.path.rfind('.')));
  }
  const std::string hint = did_you_mean(name, shipped);
  return {{},
          fmt::format("there is no file '{}', and no shipped language of that name{}", name,
                      hint.empty() ? "; 'krun list' shows them" : hint)};
}

}  // namespace

std::unique_ptr<kcore::Definition> load_definition(const std::string& name, const LoadOptions& options,
                                                   Diagnostics& diagnostics) {
  return load_with(options, diagnostics, [&](outer::Library& library) {
    std::error_code failure;
    const std::filesystem::file_status status = std::filesystem::status(name, failure);
    const bool is_missing = status.type() == std::filesystem::file_type::not_found && name != "-";
    // A folder of programs may well be named after its language.
    const EmbeddedFile* shipped = is_missing || is_directory(status) ? find_shipped_definition(name) : nullptr;
    if (is_missing && !shipped) throw no_such_definition(name);
    library.read(shipped ? source_of(*shipped) : read_source(name), shipped != nullptr);
  });
}

std::unique_ptr<kcore::Definition> load_definition(std::shared_ptr<const kcore::SourceFile> file,
                                                   const LoadOptions& options, Diagnostics& diagnostics) {
  return load_with(options, diagnostics, [&](outer::Library& library) { library.read(std::move(file), false); });
}

}  // namespace kparse
