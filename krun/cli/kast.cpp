#include <fmt/core.h>

#include "krun/cli/commands.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/session/console.hpp"
#include "krun/session/session.hpp"
#include "krun/tools/fix/fixes.hpp"
#include "krun/tools/kast/labelled_terms.hpp"

namespace krun {
namespace {

kcore::SortId start_sort(const Language& language, const std::string& name) {
  if (name.empty()) return language.variable_sort("$PGM").value_or(kcore::SortId::K);
  if (const auto sort = language.definition->signature.find_sort(name)) return *sort;
  throw kcore::Error({}, fmt::format("the definition has no sort {}", name));
}

kcore::ModuleId start_module(const kcore::Definition& definition, const std::string& name) {
  if (name.empty()) return kcore::ModuleId::None;
  for (const kcore::ModuleId module : definition.modules.ids()) {
    if (definition.modules[module].name == name) return module;
  }
  throw kcore::Error({}, fmt::format("the definition has no module {}", name));
}

kcore::Term read_input(Language& language, const kcore::SourceFile& file, const KastOptions& kast) {
  if (kast.input == KastOptions::Input::Kast) return read_kast(*language.definition, file);
  if (kast.input == KastOptions::Input::Json) return read_kast_json(*language.definition, file);
  return language.parser.parse_program(whole(file), start_sort(language, kast.sort), nullptr,
                                       start_module(*language.definition, kast.module));
}

}  // namespace

int kast_command(const Options& options) {
  const KastOptions& kast = options.kast;
  if (!kast.expression && !options.program)
    throw kcore::Error({}, "no program was given; name its file, or use -e TEXT");
  const std::unique_ptr<Language> loaded = load_language(cli_host(), options);
  Language& language = *loaded;
  const Source source = kast.expression ? kparse::make_source("-e", *kast.expression)
                                        : kparse::read_source(language.host, options.program.value_or(""));
  kcore::Term term = read_input(language, *source, kast);
  if (kast.expand_macros) {
    StringConsole console(std::nullopt, "");
    try {
      term = kcore::Machine(*language.definition, language.rules, console, language.host).expand_macros(term);
    } catch (const kcore::UndefinedCall& fault) {
      print_diagnostic(language.describe(fault));
      return kStuck;
    }
  }
  if (!options.output) return kSuccess;
  write_file(options.output_file, language.printer.print(term, language.print_options(options)) + "\n");
  return kSuccess;
}

}  // namespace krun
