#include "kparse/load.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/lower.hpp"
#include "kparse/blame/blame.hpp"
#include "kparse/kmaude/kmaude.hpp"
#include "kparse/load/dialects.hpp"
#include "kparse/load/evidence.hpp"
#include "kparse/load/prelude_fit.hpp"
#include "kparse/load/steps.hpp"
#include "kparse/outer/embedded.hpp"
#include "kparse/print/printer.hpp"
#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"

namespace kparse {
namespace {

using kcore::Diagnostics;
using kcore::Dialect;
using kcore::MessageCode;

struct Attempt {
  std::unique_ptr<kcore::Definition> definition = std::make_unique<kcore::Definition>();
  Diagnostics diagnostics;
  bool has_sound_grammar = false;
};

// Runs every step, whatever the ones before it have found. Once the grammar is known to be wrong, later faults would
// only be symptoms of that, so they are dropped.
class Steps {
 public:
  Steps(load::Loading& loading, const LoadOptions& options) : loading_(loading), options_(options) {}

  // False if faults were dropped.
  bool run() {
    loading_.grammar_is_sound = loading_.library.is_complete();
    stop_reporting_if_unsound();
    if (step(MessageCode::Module, [&] { load::add_modules(loading_, options_); }) && add_grammar()) add_sentences();
    if (reported_) loading_.diagnostics = std::move(*reported_);
    return !reported_;
  }

 private:
  bool add_grammar() {
    stop_reporting_if_unsound();
    bool has_all_modules = false;
    const bool is_added = step(MessageCode::Production, [&] {
      for (const outer::ModuleSyntax* module : loading_.written) {
        for (const kcore::Span broken : module->broken) {
          loading_.note_broken_syntax(broken);
          if (broken.text().starts_with("import")) stop_reporting_if_unsound();
        }
      }
      has_all_modules = !reported_;
      load::instantiate_families(loading_);
      load::add_sorts(loading_);
      load::add_productions(loading_);
      load::yield_to_redeclarations(loading_);
      load::add_named_priorities(loading_);
      stop_reporting_if_unsound();
      load::share_priorities(loading_);
      load::add_overloads(loading_);
      load::rename_older_hooks(loading_);
      load::check_hooks(loading_);
    });
    if (!has_all_modules) loading_.missing_imports.clear();
    return is_added;
  }

  void add_sentences() {
    InnerParser parser(loading_.definition);
    parser.suggest_imports_with([&](std::string_view word) { return loading_.library.module_with(word); });
    if (!step(MessageCode::Configuration, [&] { load::add_configuration(loading_, parser); })) return;
    stop_reporting_if_unsound();
    step(MessageCode::RuleShape, [&] {
      load::add_rules(loading_, parser);
      load::settle_cells(loading_, options_);
      load::refuse_what_would_run_wrongly(loading_);
      load::check_specification(loading_);
    });
    for (kcore::Diagnostic& warning : parser.take_warnings()) loading_.diagnostics.push_back(std::move(warning));
  }

  // Its messages get the code unless they have a closer one.
  template <class Work>
  bool step(MessageCode code, const Work& work) {
    const bool is_done = loading_.attempt(work);
    loading_.grammar_is_sound &= is_done;
    if (!is_done) stop_reporting_if_unsound();
    classify(loading_.diagnostics, code);
    if (reported_) classify(*reported_, code);
    return is_done;
  }

  void stop_reporting_if_unsound() {
    if (!loading_.grammar_is_sound && !reported_) reported_ = loading_.diagnostics;
  }

  load::Loading& loading_;
  const LoadOptions& options_;
  std::optional<Diagnostics> reported_;
};

Attempt load_as(const Dialect& dialect, outer::Library& library, const LoadOptions& options,
                const load::Loading::ImportSet& assumed = {}, kcore::Span rule_that_failed = {}) {
  Attempt attempt;
  attempt.definition->dialect = dialect;
  load::Loading loading{library, *attempt.definition};
  loading.is_for_proofs = options.specification != nullptr;
  loading.assumed_imports = assumed;
  loading.rule_that_failed = rule_that_failed;
  if (library.is_kmaude()) {
    loading.attempt([&] { kmaude::load_kmaude(loading, options); });
    classify(loading.diagnostics, MessageCode::KMaude);
    // That reader may stop in the middle of a step, so what it leaves does not hold together.
    if (kcore::has_errors(loading.diagnostics)) *attempt.definition = {.dialect = dialect};
  } else {
    attempt.has_sound_grammar = Steps(loading, options).run();
  }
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

// People kept the habits of 2016 for years, and some versions of K let them. The dialect and its results stay.
Attempt retry_with_allowances(Attempt strict, outer::Library& library, const LoadOptions& options) {
  const std::vector<kcore::UnreadRule>& unread = strict.definition->unread_rules;
  const auto faulty = std::ranges::find(unread, kcore::UnreadRule::Reason::Faulty, &kcore::UnreadRule::reason);
  Attempt lax = load_as(load::with_allowances_of_2016(strict.definition->dialect), library, options, {},
                        faulty == unread.end() ? kcore::Span{} : faulty->rule.span);
  if (kcore::has_errors(lax.diagnostics)) return strict;
  // A misspelt attribute would pass as a tag, so the allowances must have let more be understood.
  if (strict.has_sound_grammar && lax.definition->rules.size() == strict.definition->rules.size() &&
      strict.definition->dialect.name == "k7") {
    return strict;
  }
  kcore::Diagnostic first =
      *std::ranges::find(strict.diagnostics, kcore::Severity::Error, &kcore::Diagnostic::severity);
  first.severity = kcore::Severity::Warning;
  first.code = MessageCode::RefusedByK;
  first.guesses.clear();
  first.message = "this loads only because the K of 2016 allowed it: " + first.message;
  lax.diagnostics.push_back(std::move(first));
  return lax;
}

Attempt load_in_its_dialect(outer::Library& library, const LoadOptions& options) {
  if (library.is_kmaude() && options.specification)
    throw kcore::Error({}, "claims can be proved only of a definition in K's notation, and not in K-Maude's");
  if (library.is_kmaude()) return load_as(load::dialect_named("kmaude"), library, options);
  // The specification comes after this, so that it has no say in what the definition means.
  const load::Evidence evidence = options.dialect.empty() ? load::find_dialect(library) : load::Evidence();
  if (options.specification) library.read_specification(options.specification);
  if (!options.dialect.empty()) return load_as(load::dialect_named(options.dialect), library, options);
  Attempt attempt = load_as(load::dialect_named(evidence.dialect), library, options);
  if (evidence.may_be_older && kcore::has_errors(attempt.diagnostics)) {
    attempt = retry_with_allowances(std::move(attempt), library, options);
  }
  if (options.explains_dialect && evidence.dialect != "k7") {
    attempt.diagnostics.emplace_back(
        kcore::Severity::Note, evidence.span,
        fmt::format("the dialect is {}, since {}; --dialect chooses another", evidence.dialect, evidence.reason));
  }
  return attempt;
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
std::unique_ptr<kcore::Definition> load_with(kcore::Host& host, const LoadOptions& options, Diagnostics& diagnostics,
                                             Read read) {
  Diagnostics found;
  outer::Library library(host, options, found);
  Attempt attempt;
  try {
    read(library);
    if (found.empty() || !library.modules().empty()) attempt = load_in_its_dialect(library, options);
  } catch (const kcore::Error& fault) {
    if (fault.kind() == kcore::Error::Kind::Limit) throw;
    attempt.diagnostics = fault.diagnostics();
  }
  found.insert(found.end(), attempt.diagnostics.begin(), attempt.diagnostics.end());
  if (attempt.has_sound_grammar && kcore::has_errors(found)) add_faults_of_lowering(*attempt.definition, found);
  sort_by_place(found);
  trace_errors_to_their_cause(*attempt.definition, found);
  diagnostics.insert(diagnostics.end(), found.begin(), found.end());
  attempt.definition->sources = library.sources();
  attempt.definition->prose = library.prose();
  attempt.definition->show = show_term;
  return std::move(attempt.definition);
}

kcore::Error no_such_definition(kcore::Host& host, const std::string& name) {
  for (const char* ending : {".k", ".kdef", ".md", ".kmaude"}) {
    if (host.kind_of(name + ending) != kcore::FileKind::Regular) continue;
    return {{}, fmt::format("there is no file '{0}'; did you mean '{0}{1}'?", name, ending)};
  }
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

std::unique_ptr<kcore::Definition> load_definition(kcore::Host& host, const std::string& name,
                                                   const LoadOptions& options, Diagnostics& diagnostics) {
  return load_with(host, options, diagnostics, [&](outer::Library& library) {
    const kcore::FileKind kind = host.kind_of(name);
    const bool is_missing = kind == kcore::FileKind::Missing && name != "-";
    // A folder of programs may well be named after its language.
    const EmbeddedFile* shipped =
        is_missing || kind == kcore::FileKind::Folder ? find_shipped_definition(name) : nullptr;
    if (is_missing && !shipped) throw no_such_definition(host, name);
    library.read(shipped ? source_of(*shipped) : read_source(host, name), shipped != nullptr);
  });
}

std::unique_ptr<kcore::Definition> load_definition(kcore::Host& host, std::shared_ptr<const kcore::SourceFile> file,
                                                   const LoadOptions& options, Diagnostics& diagnostics) {
  return load_with(host, options, diagnostics, [&](outer::Library& library) { library.read(std::move(file), false); });
}

}  // namespace kparse
