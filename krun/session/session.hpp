// The layer that every tool and front builds on: a loaded definition, a parsed program, and a machine that runs it.
// All of it throws kcore::Error for bad input.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/lower.hpp"
#include "kparse/inner/inner_parser.hpp"
#include "kparse/text/text.hpp"
#include "krun/session/host.hpp"
#include "krun/session/kompiled.hpp"
#include "krun/session/options.hpp"
#include "krun/session/recording_console.hpp"

namespace krun {

using kparse::Source;

// The values that one match of --pattern gives to its variables.
using Answer = std::map<std::string, kcore::Term>;

// Loads a definition without lowering it. All messages are added to `remarks`, and after an error the result is
// partial.
std::unique_ptr<kcore::Definition> load_whatever_can_be(Host& host, const DefinitionPlace& place,
                                                        kcore::Diagnostics& remarks);
// The same, but if there are errors it throws all the remarks.
std::unique_ptr<kcore::Definition> load_definition(Host& host, const DefinitionPlace& place,
                                                   kcore::Diagnostics& remarks);

// As kcore::lower, with the errors of one cause put together.
kcore::RuleSet lower_definition(kcore::Definition& definition, kcore::Diagnostics& remarks,
                                std::vector<kcore::CompletedRule>* completed = nullptr);

// Makes lowered rules do what the options ask for.
void follow_compile_options(Host& host, const CompileOptions& options, const kcore::Definition& definition,
                            kcore::RuleSet& rules, kcore::Diagnostics& remarks);

// A definition that is ready to run.
struct Language {
  Language(Host& host, const Options& options);

  Host& host;
  DefinitionPlace place;       // with the options that a NAME-kompiled folder remembers
  kcore::Diagnostics remarks;  // the warnings and notes from loading and lowering
  std::unique_ptr<kcore::Definition> definition;
  std::vector<kcore::CompletedRule> completed;  // kept only if symbolic execution may need them
  kcore::RuleSet rules;
  kparse::InnerParser parser;
  kparse::Printer printer;

  // The sort of a variable of the configuration, such as "$PGM"; nothing if it has no such variable.
  std::optional<kcore::SortId> variable_sort(const std::string& name) const;
  kcore::CellId cell(const std::string& name) const;
  kparse::PrintOptions print_options(const Options& options) const;
  // Says only which call failed. tools/explain also says why.
  kcore::Diagnostic describe(const kcore::UndefinedCall& fault) const;
};

// What a run starts from.
struct Program {
  // Parses Options::program and Options::variables, and wants a value for each variable of the configuration.
  Program(Language& language, const Options& options);
  // A program that has been parsed already.
  Program(const Language& language, kcore::Term term);

  Source source;  // null if the configuration has no $PGM
  kparse::ProgramSpans spans;
  std::map<std::string, kcore::Term> variables;  // for Machine::start
};

// One program on one machine. The machine has not been started: call start().
struct Session {
  Session(Language& language, const Options& options, kcore::Console& console)
      : Session(language, options, console, Program(language, options)) {}
  Session(Language& language, const Options& options, kcore::Console& console, Program given);
  void start() { machine.start(program.variables); }

  Host& host;
  const Options& options;
  Language& language;
  kcore::Console& console;
  RecordingConsole recording;
  Program program;
  kcore::Machine machine;
};

// The <k> cells that hold anything but nothing or one result.
std::vector<kcore::Term> stuck_cells(Session& session, const kcore::Term& configuration);

}  // namespace krun
