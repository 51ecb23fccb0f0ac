#include "krun/session/session.hpp"

#include <fmt/core.h>

#include "kcore/lower/interleavings.hpp"
#include "kcore/lower/llvm_ties.hpp"
#include "kcore/lower/lower.hpp"
#include "kcore/lower/theory.hpp"
#include "kcore/machine/ends.hpp"
#include "kcore/model/cells.hpp"
#include "kcore/model/pattern_tools.hpp"
#include "kparse/blame/blame.hpp"
#include "kparse/text/spelling.hpp"
#include "krun/session/foreign/plugins.hpp"
#include "krun/session/kompiled.hpp"
#include "krun/session/rule_facts.hpp"

namespace krun {
namespace {

using kcore::Error;

kcore::RuleSet lower_or_throw(Host& host, kcore::Definition& definition, const DefinitionPlace& place,
                              kcore::Diagnostics& remarks, std::vector<kcore::CompletedRule>& completed) {
  const bool may_be_symbolic = place.load.specification || may_need_symbolic_run(definition);
  kcore::RuleSet rules = lower_definition(definition, remarks, may_be_symbolic ? &completed : nullptr);
  if (kcore::has_errors(remarks)) throw Error(remarks);
  follow_compile_options(host, place.compile, definition, rules, remarks);
  return rules;
}

// "NAME=VALUE" from -c.
std::pair<std::string, kcore::Term> parse_assignment(Language& language, const std::string& assignment) {
  const size_t equals = assignment.find('=');
  if (equals == std::string::npos) throw Error({}, fmt::format("-c{0} needs a value, as in -c{0}=1", assignment));
  const std::string name = (assignment.starts_with('$') ? "" : "$") + assignment.substr(0, equals);
  const std::optional<kcore::SortId> sort = language.variable_sort(name);
  if (!sort) {
    std::vector<std::string> names;
    for (const auto& variable : variable_sorts(language.rules.initial)) names.push_back(variable.first);
    throw Error({}, fmt::format("the configuration has no variable {}{}", name, kparse::did_you_mean(name, names)));
  }
  const Source text = kparse::make_source("-c" + name.substr(1), assignment.substr(equals + 1));
  const kcore::ModuleId module = language.definition->configuration.parser_of(name);
  if (module != kcore::ModuleId::None)
    return {name, language.parser.parse_program(whole(*text), *sort, nullptr, module)};
  return {name, language.parser.parse_value(whole(*text), *sort)};
}

// Under --llvm-mutable-bytes, K lets these hooks change every copy of their argument.
void refuse_updates_of_bytes(const kcore::Definition& definition) {
  const auto refuse_update = [&](const kcore::Pattern& call) {
    const std::string_view hook = hook_of(definition.signature, call);
    if (hook != "BYTES.update" && hook != "BYTES.replaceAt" && hook != "BYTES.memset" && hook != "BYTES.reverse")
      return;
    throw Error(call.span,
                "K's option --llvm-mutable-bytes is not supported: in krun, this update changes no other copy of the "
                "Bytes; leave the option out if no rule relies on that");
  };
  for (const kcore::Rule& rule : definition.rules) {
    if (definition.modules[rule.module].in_prelude) continue;
    for_each_node(rule.body, refuse_update);
    if (rule.condition) for_each_node(*rule.condition, refuse_update);
  }
}

void require_all_variables(const Language& language, const std::map<std::string, kcore::Term>& variables) {
  for (const auto& [name, sort] : variable_sorts(language.rules.initial)) {
    if (variables.contains(name) || name == "$IO" || name == "$STDIN") continue;
    if (name == "$PGM") throw Error({}, "no program was given; name its file, or - for standard input");
    throw Error({}, fmt::format("the configuration needs a value of sort {} for {}; give it with -c{}=VALUE",
                                language.definition->signature.name(sort), name, name.substr(1)));
  }
}

kcore::MachineOptions machine_options(const Language& language, const Options& options) {
  kcore::MachineOptions machine = options.machine;
  if (options.limits.steps) machine.max_calls_in_a_step = kcore::calls_allowed_with(*options.limits.steps);
  if (options.print_blocks) {
    constexpr size_t kTermWidth = 50;
    machine.print_blocks = [&language](std::string_view text) { language.host.write_message(text); };
    machine.term_text = [&language](const kcore::Term& term) { return language.printer.brief(term, kTermWidth); };
  }
  return machine;
}

}  // namespace

std::unique_ptr<kcore::Definition> load_whatever_can_be(Host& host, const DefinitionPlace& place,
                                                        kcore::Diagnostics& remarks) {
  return place.text ? kparse::load_definition(host, place.text, place.load, remarks)
                    : kparse::load_definition(host, place.name, place.load, remarks);
}

std::unique_ptr<kcore::Definition> load_definition(Host& host, const DefinitionPlace& place,
                                                   kcore::Diagnostics& remarks) {
  std::unique_ptr<kcore::Definition> definition = load_whatever_can_be(host, place, remarks);
  if (kcore::has_errors(remarks)) throw Error(remarks);
  return definition;
}

kcore::RuleSet lower_definition(kcore::Definition& definition, kcore::Diagnostics& remarks,
                                std::vector<kcore::CompletedRule>* completed) {
  kcore::RuleSet rules = kcore::lower(definition, remarks, completed);
  kparse::trace_errors_to_their_cause(definition, remarks);
  return rules;
}

void follow_compile_options(Host& host, const CompileOptions& options, const kcore::Definition& definition,
                            kcore::RuleSet& rules, kcore::Diagnostics& remarks) {
  if (options.mutable_bytes) refuse_updates_of_bytes(definition);
  if (options.backend == "llvm") kcore::break_ties_as_llvm(definition, rules);
  bind_foreign_hooks(host, options, definition, rules, remarks);
}

Language::Language(Host& host, const Options& options)
    : host(host),
      place(locate_definition(host, options)),
      definition(load_definition(host, place, remarks)),
      rules(lower_or_throw(host, *definition, place, remarks, completed)),
      parser(*definition),
      printer(*definition, &rules) {
  if (options.search.all_interleavings) kcore::interleave_operands(*definition, rules);
}

std::optional<kcore::SortId> Language::variable_sort(const std::string& name) const {
  const auto sorts = variable_sorts(rules.initial);
  const auto found = sorts.find(name);
  return found == sorts.end() ? std::nullopt : std::optional(found->second);
}

kcore::CellId Language::cell(const std::string& name) const {
  const bool bracketed = name.starts_with('<') && name.ends_with('>');
  const std::string bare = bracketed ? name.substr(1, name.size() - 2) : name;
  if (const std::optional<kcore::CellId> id = definition->configuration.find(bare)) return *id;
  throw Error({}, no_such_cell(*definition, bare));
}

kparse::PrintOptions Language::print_options(const Options& options) const {
  kparse::PrintOptions result{.style = options.output.value_or(kparse::PrintStyle::Line),
                              .color = options.color,
                              .kast_version = options.kast_version};
  for (const std::string& name : options.hidden_cells) result.hidden.push_back(cell(name));
  return result;
}

kcore::Diagnostic Language::describe(const kcore::UndefinedCall& fault) const {
  const std::string reason = fault.reason.empty() ? "no rule matches" : fault.reason;
  return {kcore::Severity::Error, kcore::MessageCode::UndefinedCall, fault.caller,
          fmt::format("{} in the call {}", reason, printer.brief(fault.call))};
}

Program::Program(Language& language, const Options& options) {
  for (const std::string& assignment : options.variables) {
    auto [name, value] = parse_assignment(language, assignment);
    variables[name] = std::move(value);
  }
  if (options.program || options.program_text) {
    const std::optional<kcore::SortId> sort = language.variable_sort("$PGM");
    if (!sort && !language.rules.takes_any_program) {
      throw Error({}, "the configuration has no $PGM, so this definition takes no program");
    }
    if (variables.contains("$PGM")) throw Error({}, "a program and -cPGM were both given; use one of them");
    source =
        options.program_text ? options.program_text : kparse::read_source(language.host, options.program.value_or(""));
    if (sort) variables["$PGM"] = language.parser.parse_program(whole(*source), *sort, &spans);
  }
  require_all_variables(language, variables);
}

Program::Program(const Language& language, kcore::Term term) : variables{{"$PGM", std::move(term)}} {
  require_all_variables(language, variables);
}

Session::Session(Language& language, const Options& options, kcore::Console& console, Program given)
    : host(language.host),
      options(options),
      language(language),
      console(console),
      recording(console),
      program(std::move(given)),
      machine(*language.definition, language.rules, recording, host, machine_options(language, options)) {
  // K fills in these two itself.
  const bool io = options.machine.io;
  if (language.variable_sort("$IO")) program.variables.emplace("$IO", kcore::Term::string(io ? "on" : "off"));
  if (language.variable_sort("$STDIN") && !program.variables.contains("$STDIN")) {
    std::string input;
    for (std::string line; !io && !(line = console.read()).empty();) input += line;
    program.variables.emplace("$STDIN", kcore::Term::string(input));
  }
}

std::vector<kcore::Term> stuck_cells(Session& session, const kcore::Term& configuration) {
  std::vector<kcore::Term> cells = unfinished_cells(session.machine, *session.language.definition, configuration);
  const RuleFacts facts(*session.language.definition, session.language.rules);
  if (cells.empty() || session.options.wants_declared_results || facts.says_what_results_are()) return cells;
  std::erase_if(cells, [&](const kcore::Term& cell) {
    return !declaration_of(*session.language.definition, cell)->attributes.has("stuck") && facts.is_answer(cell[0]);
  });
  return cells;
}

}  // namespace krun
