// kprove SPEC --definition DEF
#include <fmt/core.h>

#include "krun/cli/commands.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/memory.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/cli/host/watchdog.hpp"
#include "krun/tools/fix/fixes.hpp"
#include "krun/tools/prove/proving.hpp"

namespace krun {
namespace {

// A specification that requires its definition is a definition too.
Options with_specification(Options options) {
  options.load.specification = kparse::read_source(cli_host(), options.proof.specification);
  options.load.specification_selector = options.load.markdown_selector;
  if (!options.definition.empty() || !kompiled_folders_in(cli_host(), ".").empty()) return options;
  options.definition = options.proof.specification;
  options.definition_text = options.load.specification;
  if (options.load.main_module.empty()) options.load.main_module = options.load.specification_module;
  return options;
}

void prove(const Options& options, Outcome& outcome) {
  const std::unique_ptr<Language> language = load_language(cli_host(), options);
  Proving proving(*language, options, theory_of(*language));
  catch_interrupts();
  outcome = proving.run();
  stop_timer();
  if (!options.proof.graph_file.empty()) write_file(options.proof.graph_file, proving.graph());
  if (options.output && !outcome.search_text.empty()) write_file(options.output_file, outcome.search_text);
  flush_stdout();
  if (options.statistics)
    write_stderr(fmt::format("[{} steps]\n[{} questions to the solver]\n", outcome.steps, proving.solver_questions()));
}

}  // namespace

int prove_command(const Options& options) {
  const Limits& limits = options.limits;
  Outcome outcome;
  try {
    exit_when_memory_is_stuck({.message = diagnostic_text(memory_limit_message(limits))});
    if (limits.seconds)
      start_timer(*limits.seconds, Clock::Wall, {.message = diagnostic_text(time_limit_message(limits))});
    limit_memory(limits.memory_mib);
    prove(with_specification(options), outcome);
  } catch (...) {
    stop_timer();
    record_failure(outcome, cli_host(), limits);
  }
  print_diagnostics(outcome.diagnostics);
  return outcome.exit_status;
}

}  // namespace krun
