// What a front asks of a session and of the tools.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "kcore/machine/machine.hpp"
#include "kcore/search/choices.hpp"
#include "kcore/symbolic/solver/options.hpp"
#include "kparse/load.hpp"
#include "kparse/print/printer.hpp"
#include "krun/session/limits.hpp"

namespace krun {

// The exit statuses. A cell marked `exit` can give any other.
constexpr int kSuccess = 0;
constexpr int kMismatch = 1;
constexpr int kBadInput = 2;
constexpr int kStuck = 3;
constexpr int kLimit = 4;
constexpr int kInterrupted = 130;

// What K decides when it compiles a definition, beside how to read it. A NAME-kompiled folder remembers these.
struct CompileOptions {
  std::string backend;
  std::vector<std::string> hook_namespaces;
  std::vector<std::string> hook_files;
  bool finds_plugins = false;  // an installed one is loaded for a function that has neither its hook nor rules
  kcore::ChoiceTags tags;      // --transition, --superheat and --supercool
  bool mutable_bytes = false;
};

struct SearchOptions {
  enum class Mode : uint8_t { None, Final, All, OneStep, OneOrMoreSteps, Temporal };
  Mode mode = Mode::None;
  std::optional<uint64_t> bound;
  std::optional<std::string> pattern;  // without a search too
  bool no_pattern = false;
  bool paths = false;  // show a shortest path to each solution
  std::string graph_file;
  std::optional<uint64_t> seed;
  bool no_reductions = false;
  bool all_interleavings = false;

  // For Mode::Temporal.
  std::optional<std::string> formula;
  std::vector<std::string> propositions;  // NAME=PATTERN
  bool fair = false;
};

struct TraceOptions {
  bool trace = false;
  std::string html_file;
  bool debug = false;
  bool watch = false;
  std::optional<uint64_t> verified;  // --verify-steps: this many, from the start
};

struct ProofOptions {
  std::string specification;  // a path
  // Labels, with or without their module.
  std::vector<std::string> claims;
  std::vector<std::string> excluded;
  std::vector<std::string> trusted;
  bool is_one_path = false;  // for a claim that does not say
  std::optional<uint64_t> branchings;
  std::string graph_file;
};

struct CheckOptions {
  std::vector<std::string> rules;  // --rule: a label, a line or FILE:LINE
  bool all_rules = false;          // --rules
  bool generated = false;          // --generated: heating and cooling
  bool fix = false;
};

struct KastOptions {
  enum class Input : uint8_t { Program, Kast, Json };
  Input input = Input::Program;
  std::optional<std::string> expression;
  std::string sort;
  std::string module;
  bool expand_macros = false;
};

struct Options {
  std::string definition;  // a path, a NAME-kompiled folder or a shipped language; empty for the one folder here
  kparse::Source definition_text;  // if it has been read already
  kparse::LoadOptions load;
  CompileOptions compile;
  std::optional<std::string> program;  // a path, or "-"
  kparse::Source program_text;         // if it has been read already
  std::vector<std::string> variables;  // -c NAME=VALUE

  kcore::MachineOptions machine;
  std::optional<uint64_t> depth;
  Limits limits;
  bool fail_stuck = false;
  bool wants_declared_results = false;  // so that a definition cannot avoid being stuck by having no KResult
  std::string expect_file;

  std::optional<kparse::PrintStyle> output = kparse::PrintStyle::Pretty;  // nothing for `none`
  std::string output_file = "-";                                          // or -o of `export`
  int kast_version = 3;
  std::vector<std::string> hidden_cells;
  bool color = false;  // of standard output
  std::string report_file;
  bool statistics = false;
  bool print_blocks = false;

  SearchOptions search;
  TraceOptions steps;
  ProofOptions proof;
  kcore::symbolic::SolverOptions solver;
  std::string solver_prelude;  // a path
  CheckOptions check;
  KastOptions kast;
  std::string kompiled_folder;  // where `kompile` writes
  std::string kompiled_parent;
};

}  // namespace krun
