#include "krun/cli/arguments/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "kparse/text/spelling.hpp"
#include "krun/cli/arguments/help.hpp"
#include "krun/cli/arguments/k_options.hpp"
#include "krun/cli/arguments/parser.hpp"
#include "krun/cli/commands.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/lsp/serve.hpp"
#include "krun/tools/export/export.hpp"

namespace krun {
namespace {

using kcore::Error;
using kparse::PrintStyle;
using Words = std::vector<std::string>;
using Work = std::function<int()>;

// K's options take a list as one argument, such as 'JSON KRYPTO'.
void add_words(const std::string& list, Words& words) {
  std::istringstream stream(list);
  for (std::string word; stream >> word;) words.push_back(word);
}

// One command's line, with the options that all commands share.
class CommandLine {
 public:
  explicit CommandLine(Words words) : parser(std::move(words)) {
    parser.choice("--color", color_, {{"on", true}, {"off", false}});
    parser.choice("--diagnostics", message_style().json, {{"text", false}, {"json", true}});
  }

  void add_loading() {
    options.compile.finds_plugins = true;
    parser.value("--main-module", options.load.main_module);
    parser.value("--syntax-module", options.load.syntax_module);
    parser.choice("--dialect", options.load.dialect, {{"k7", "k7"}, {"k5", "k5"}, {"k2016", "k2016"}});
    parser.value("--top-cell", options.load.top_cell);
    parser.value("--md-selector", options.load.markdown_selector);
    parser.values("-I,--include", options.load.include_folders);
    parser.value("--backend", options.compile.backend);
    parser.value("--hook-namespaces",
                 [this](const std::string& names) { add_words(names, options.compile.hook_namespaces); });
    parser.values("--hooks", options.compile.hook_files);
    parser.flag("--llvm-mutable-bytes", options.compile.mutable_bytes);
    for (const char* name : {"--transition", "--superheat", "--supercool"}) {
      parser.value(name, [this, name](const std::string& tags) { add_words(tags, options.compile.tags[name + 2]); });
    }
  }

  void add_output() {
    parser.choice("-o,--output", options.output,
                  {{"pretty", PrintStyle::Pretty},
                   {"line", PrintStyle::Line},
                   {"program", PrintStyle::Program},
                   {"kast", PrintStyle::Kast},
                   {"json", PrintStyle::Json},
                   {"none", std::nullopt}});
    parser.choice("--kast-version", options.kast_version, {{"3", 3}, {"4", 4}});
    parser.value("--output-file", options.output_file);
  }

  void add_limits() {
    parser.amount("--timeout", options.limits.seconds);
    parser.count("--max-steps", options.limits.steps);
    parser.amount("--max-memory", options.limits.memory_mib);
    parser.amount("--max-output", options.limits.output_mib);
  }

  void add_solver() {
    parser.value("--smt", [this](const std::string& name) { options.solver.is_off = name == "none"; });
    parser.value("--smt-prelude", options.solver_prelude);
    parser.value("--z3-executable", options.solver.program);
    parser.count("--smt-timeout", solver_timeout_);
  }

  void parse() {
    parser.parse();
    if (solver_timeout_) options.solver.milliseconds = std::min<uint64_t>(*solver_timeout_, INT32_MAX);
    if (color_) message_style().color = *color_;
    options.color = color_.value_or(options.output_file == "-" && stdout_wants_color());
  }

  void need_definition() const {
    if (options.definition.empty()) throw Error({}, "no definition was given; name its file");
  }

  Work then(int (*command)(const Options&)) const {
    return [command, options = options] { return command(options); };
  }

  OptionParser parser;
  Options options;

 private:
  std::optional<bool> color_;
  std::optional<uint64_t> solver_timeout_;
};

void add_search(OptionParser& parser, SearchOptions& search) {
  using Mode = SearchOptions::Mode;
  parser.flag("--search,--search-final", [&] { search.mode = Mode::Final; });
  parser.flag("--search-all", [&] { search.mode = Mode::All; });
  parser.flag("--search-one-step", [&] { search.mode = Mode::OneStep; });
  parser.flag("--search-one-or-more-steps", [&] { search.mode = Mode::OneOrMoreSteps; });
  parser.count("--bound", search.bound);
  parser.value("--pattern", search.pattern);
  parser.flag("--no-pattern", search.no_pattern);
  parser.flag("--paths", search.paths);
  parser.value("--graph", search.graph_file);
  parser.count("--seed", search.seed);
  parser.flag("--no-reductions", search.no_reductions);
  parser.flag("--all-interleavings", search.all_interleavings);
  parser.values("--prop", search.propositions);
  parser.value("--ltl", search.formula);
  parser.flag("--fair", search.fair);
}

void refuse_if(bool wrong, const char* message) {
  if (wrong) throw Error({}, message);
}

void refuse_what_formulas_cannot_use(const Options& options, bool wants_io) {
  const SearchOptions& search = options.search;
  refuse_if(search.mode != SearchOptions::Mode::None || search.seed || options.steps.debug || options.steps.verified,
            "--ltl searches all runs by itself; it cannot go with --search, --seed, --debug or --verify-steps");
  refuse_if(
      search.pattern || search.no_pattern || search.bound || search.paths || !search.graph_file.empty(),
      "--ltl has no solutions for --pattern, --no-pattern, --bound, --paths or --graph; use --prop for a pattern");
  refuse_if(!options.expect_file.empty(), "--ltl and --expect each set the exit status; use one of them");
  refuse_if(options.output == PrintStyle::Json || options.output == PrintStyle::Kast,
            "a counterexample is no term, so it has no KAST; --report writes the verdict as JSON");
  refuse_if(wants_io, "--ltl keeps input and output in their cells, so it needs --io off");
}

void refuse_conflicts(const Options& options) {
  const SearchOptions& search = options.search;
  const bool searching = search.mode != SearchOptions::Mode::None;
  const bool stepping = options.steps.trace || options.steps.debug || !options.steps.html_file.empty();
  refuse_if(!search.formula && (search.fair || !search.propositions.empty()),
            "--prop and --fair need a formula: --ltl");
  refuse_if(!searching && !search.formula && search.no_reductions, "--no-reductions needs --search or --ltl");
  refuse_if(!searching && !search.formula && !search.seed && search.all_interleavings,
            "one run has one order; --all-interleavings needs --search, --ltl or --seed");
  refuse_if(search.pattern && search.no_pattern, "--pattern and --no-pattern exclude each other");
  refuse_if(!searching && (search.paths || !search.graph_file.empty()), "--paths and --graph need --search");
  refuse_if(searching && search.seed, "--seed takes one schedule and --search takes all; use one of them");
  refuse_if(searching && stepping, "--trace, --trace-html and --debug follow one run; with --search, use --paths");
  refuse_if(search.seed && stepping, "--seed cannot be used with --trace, --trace-html or --debug");
  refuse_if(options.steps.verified && (searching || stepping || search.seed),
            "--verify-steps checks an ordinary run, and no search or trace");
  refuse_if(options.program == "-" && options.expect_file == "-", "only one file can be read from standard input");
}

Work read_run(CommandLine& line) {
  OptionParser& parser = line.parser;
  Options& options = line.options;
  std::optional<bool> io;
  std::optional<uint64_t> hot_after;
  parser.value("program", options.program);
  parser.value("-d,--definition,--directory,--def", options.definition);
  line.add_loading();
  line.add_output();
  parser.values("-c", options.variables);
  parser.count("--depth", options.depth);
  parser.choice("--io", io, {{"on", true}, {"off", false}});
  parser.flag("--allow-io", options.machine.allow_io);
  parser.value("--expect", options.expect_file);
  parser.flag("--fail-stuck", options.fail_stuck);
  parser.choice("--engine", options.machine.engine,
                {{"specialised", kcore::Engine::Specialised},
                 {"portable", kcore::Engine::Portable},
                 {"plain", kcore::Engine::Plain}});
  parser.count("--hot-after", hot_after);
  add_search(parser, options.search);
  parser.values("--hide", options.hidden_cells);
  parser.value("--report", options.report_file);
  parser.flag("--statistics", options.statistics);
  parser.flag("--print-blocks", options.print_blocks);
  parser.flag("--profile", options.machine.profile);
  parser.flag("--trace", options.steps.trace);
  parser.value("--trace-html", options.steps.html_file);
  parser.flag("--debug", options.steps.debug);
  parser.count("--verify-steps", options.steps.verified);
  parser.flag("--watch", options.steps.watch);
  line.add_limits();
  line.add_solver();
  line.parse();
  if (options.search.formula) refuse_what_formulas_cannot_use(options, io.value_or(false));
  refuse_conflicts(options);
  if (options.search.formula) options.search.mode = SearchOptions::Mode::Temporal;
  options.machine.io = io.value_or(options.search.mode == SearchOptions::Mode::None);
  if (hot_after) options.machine.hot_after = std::min<uint64_t>(*hot_after, UINT32_MAX);
  if (!options.steps.watch) return line.then(run_command);
  return [options] { return watch_command(options, [&] { return guarded([&] { return run_command(options); }); }); };
}

Work read_prove(CommandLine& line) {
  OptionParser& parser = line.parser;
  Options& options = line.options;
  const auto labels = [&](const char* name, std::vector<std::string>& all) {
    parser.value(name, [&all](std::string list) {
      std::replace(list.begin(), list.end(), ',', ' ');
      add_words(list, all);
    });
  };
  parser.value("specification", options.proof.specification);
  parser.value("-d,--definition,--directory,--def", options.definition);
  parser.value("--spec-module", options.load.specification_module);
  parser.value("-m,--def-module", options.load.main_module);
  labels("--claims", options.proof.claims);
  labels("--exclude", options.proof.excluded);
  labels("--trusted", options.proof.trusted);
  parser.choice("--default-claim-type", options.proof.is_one_path, {{"all-path", false}, {"one-path", true}});
  parser.count("--depth", options.depth);
  parser.count("--max-branchings", options.proof.branchings);
  parser.value("--graph", options.proof.graph_file);
  parser.values("--hide", options.hidden_cells);
  parser.flag("--statistics", options.statistics);
  line.add_loading();
  line.add_output();
  line.add_limits();
  line.add_solver();
  line.parse();
  refuse_if(options.proof.specification.empty(), "no specification was given; name the file with the claims");
  return line.then(prove_command);
}

Work read_check(CommandLine& line) {
  line.parser.value("file", line.options.definition);
  line.parser.value("-d,--definition,--def", line.options.definition);
  line.add_loading();
  line.parser.values("--rule", line.options.check.rules);
  line.parser.flag("--rules", line.options.check.all_rules);
  line.parser.flag("--fix", line.options.check.fix);
  line.parser.flag("--generated", line.options.check.generated);
  line.parse();
  return line.then(check_command);
}

Work read_kompile(CommandLine& line) {
  line.parser.value("file", line.options.definition);
  line.add_loading();
  line.parser.value("-o,--output-definition", line.options.kompiled_folder);
  line.parser.value("-d,--directory", line.options.kompiled_parent);
  line.parse();
  line.need_definition();
  return line.then(kompile_command);
}

Work read_kast(CommandLine& line) {
  line.options.output = PrintStyle::Kast;
  line.parser.value("program", line.options.program);
  line.parser.value("-d,--definition,--directory,--def", line.options.definition);
  line.add_loading();
  line.add_output();
  line.parser.value("-e,--expression", line.options.kast.expression);
  line.parser.value("-s,--sort", line.options.kast.sort);
  line.parser.value("-m,--module", line.options.kast.module);
  line.parser.flag("--expand-macros", line.options.kast.expand_macros);
  using Input = KastOptions::Input;
  line.parser.choice("-i,--input", line.options.kast.input,
                     {{"program", Input::Program}, {"kast", Input::Kast}, {"json", Input::Json}});
  line.parse();
  return line.then(kast_command);
}

Work read_export(CommandLine& line) {
  Document (*write)(Host&, const Options&) = nullptr;
  line.parser.choice("export", write, {{"latex", export_latex}, {"html", export_html}, {"maude", export_maude}});
  line.parser.value("file", line.options.definition);
  line.parser.value("program", line.options.program);
  line.add_loading();
  line.parser.values("-c", line.options.variables);
  line.parser.value("-o,--output,--output-file", line.options.output_file);
  line.parse();
  if (write == nullptr) throw Error({}, "export needs a format: latex, html or maude");
  line.need_definition();
  return [write, options = line.options] {
    const Document document = write(cli_host(), options);
    print_diagnostics(document.warnings);
    write_file(options.output_file, document.text);
    return kSuccess;
  };
}

void read_shard(const std::string& word, GradeOptions& grade) {
  const size_t slash = word.find('/');
  const uint64_t index = parse_count(word.substr(0, slash)).value_or(0);
  const uint64_t count = slash == std::string::npos ? 0 : parse_count(word.substr(slash + 1)).value_or(0);
  if (index < 1 || index > count) throw Error({}, fmt::format("--shard takes I/N with I from 1 to N, not '{}'", word));
  grade.shard = index;
  grade.shard_count = count;
}

void refuse_what_mutants_cannot_use(const GradeOptions& grade) {
  if (!grade.submissions.empty())
    throw Error({}, "--mutants changes the suite's own definition, so it takes no submission");
  if (grade.record || grade.coverage) throw Error({}, "--mutants cannot go with --record or --coverage");
  if (!(grade.junit_file + grade.csv_file + grade.html_file + grade.gradescope_file).empty()) {
    throw Error({}, "--mutants gives no marks, and its only report is --json");
  }
}

Work read_grade(CommandLine& line) {
  GradeOptions grade;
  std::optional<uint64_t> jobs;
  OptionParser& parser = line.parser;
  parser.value("suite", grade.suite);
  parser.values("submissions", grade.submissions);
  parser.value("--json", grade.json_file);
  parser.value("--junit", grade.junit_file);
  parser.value("--csv", grade.csv_file);
  parser.value("--html", grade.html_file);
  parser.value("--gradescope", grade.gradescope_file);
  parser.count("-j,--jobs", jobs);
  parser.value("--shard", [&](const std::string& word) { read_shard(word, grade); });
  parser.flag("--record", grade.record);
  parser.flag("--overwrite", grade.overwrite);
  parser.flag("--coverage", grade.coverage);
  parser.flag("--mutants", grade.mutants);
  parser.flag("--for-students", grade.for_students);
  line.parse();
  if (grade.suite.empty()) throw Error({}, "no suite was given; see krun grade --help");
  if (jobs == 0) throw Error({}, "-j takes a number above zero");
  if (grade.overwrite && !grade.record) throw Error({}, "--overwrite needs --record");
  if (grade.mutants) refuse_what_mutants_cannot_use(grade);
  grade.jobs = jobs.value_or(1);
  grade.color = line.options.color;
  return [grade] { return grade_command(grade); };
}

Work read_lsp(CommandLine& line) {
  line.parser.value("-d,--definition,--def", line.options.definition);
  line.add_loading();
  line.parser.flag("--stdio", [] {});  // editors say so, and there is no other way
  line.parse();
  return [options = line.options] { return lsp::serve(cli_host(), options); };
}

Work read_list(CommandLine& line) {
  line.parse();
  return list_command;
}

Work read_new(CommandLine& line) {
  std::string name;
  line.parser.value("name", name);
  line.parse();
  if (name.empty()) throw Error({}, "no name was given; try krun new calc");
  return [name] { return new_command(name); };
}

struct Command {
  std::string_view name;
  Work (*read)(CommandLine&);
};

constexpr std::array<Command, 9> kCommands = {{{"kompile", read_kompile},
                                               {"kast", read_kast},
                                               {"prove", read_prove},
                                               {"check", read_check},
                                               {"export", read_export},
                                               {"grade", read_grade},
                                               {"lsp", read_lsp},
                                               {"list", read_list},
                                               {"new", read_new}}};

bool names_a_file(const std::string& word) { return cli_host().kind_of(word) != kcore::FileKind::Missing; }

// A first word that names no file is more likely a command than a program.
void refuse_misspelt_command(const std::string& word) {
  if (word.starts_with('-') || names_a_file(word)) return;
  std::vector<std::string> names;
  names.reserve(kCommands.size());
  for (const Command& command : kCommands) names.emplace_back(command.name);
  const std::string hint = kparse::did_you_mean(word, names);
  if (!hint.empty()) throw Error({}, fmt::format("'{}' is neither a command nor a file{}", word, hint));
}

// kompile, kast and kprove are links to krun, and also its commands, so that one file is all that a machine needs.
Command take_command(Words& words) {
  const std::string program = words.empty() ? "" : words[0].substr(words[0].rfind('/') + 1);
  if (!words.empty()) words.erase(words.begin());
  if (program == "kompile" || program == "kast") words.insert(words.begin(), program);
  if (program == "kprove") words.insert(words.begin(), "prove");
  if (!words.empty() && words[0] == "help" && !names_a_file("help")) {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  for (const Command& command : kCommands) {
    if (words.empty() || words[0] != command.name) continue;
    words.erase(words.begin());
    return command;
  }
  if (!words.empty()) refuse_misspelt_command(words[0]);
  return {"", read_run};
}

Work print(std::string_view text) {
  return [text] {
    write_stdout(text);
    return kSuccess;
  };
}

}  // namespace

Work parse_arguments(Words words) {
  message_style() = {.color = stderr_wants_color()};
  const Command command = take_command(words);
  const auto asks = [&](std::string_view option) {
    const auto end = std::find(words.begin(), words.end(), "--");
    return std::find(words.begin(), end, option) != end;
  };
  if (std::ranges::any_of(std::array{"--help", "-h", "--help-hidden", "--help-experimental"}, asks))
    return print(help_text(command.name));
  if (asks("--version")) return print("krun " KRUN_VERSION "\n");
  translate_k_options(words, command.name);
  CommandLine line(std::move(words));
  return command.read(line);
}

}  // namespace krun
