#include "krun/cli/arguments/help.hpp"

namespace krun {
namespace {

constexpr std::string_view kRun = R"(Examples:
  krun --def kminus.kdef fib.kminus          run a program in a shipped language
  krun --def my.k prog --expect prog.expect  compare the final configuration
  krun --def my.k prog --search              find every outcome
  krun new calc                              start a language of your own

Usage: krun --def DEF [PROGRAM] [options]
DEF is a .kdef, .k, .md or .kmaude file, a NAME-kompiled folder or a shipped
language. PROGRAM is a file, or - for standard input.

Other commands, each with its own --help:
  krun check DEF          all errors and warnings, without running
  krun list, krun new NAME   the shipped languages; a small one to start from
  krun prove SPEC         prove claims about programs; also as kprove
  krun grade SUITE ...    mark definitions or programs
  krun export FORMAT DEF  write latex, html or maude
  krun lsp                a language server, for editors
  kompile DEF, kast       as in K

Loading:
  --main-module M, --syntax-module M, --md-selector EXPR, -I FOLDER, --dialect D
  -cNAME=VALUE            give the configuration's $NAME a value
  --top-cell SORT, --backend llvm, --transition 'A B'    as for K's kompile
  --hook-namespaces 'A B', --hooks FILE    load installed plug-ins, or this one
Running:
  --depth N               stop after N steps
  --io on|off             connect stream cells to standard input and output
  --allow-io              let the definition open files and run commands
  --expect FILE           exit 1 unless the run or search ends as FILE says
  --fail-stuck            exit 3 if the run is stuck
  --seed N, --engine plain   take one random schedule; use no specialiser
Searching:
  --search                final states; also --search-final, --search-all,
                          --search-one-step, --search-one-or-more-steps
  --pattern P, --bound N  show the matches of P, at most N; or --no-pattern
  --paths, --graph FILE   a shortest path to each; all states, for Graphviz
  --ltl FORMULA           exit 1 with a counterexample if some run breaks it
  --prop NAME=P, --fair   a proposition for it; count only fair runs
  --all-interleavings, --no-reductions   try more orders; take no shortcuts
Output:
  -o, --output FORMAT     pretty, line, program, kast, json or none
  --output-file FILE, --kast-version 3|4   where to write, and which JSON
  --report FILE           status, steps, output and configuration, as JSON
  --hide CELL, --color on|off, --diagnostics text|json, --statistics, --profile
Seeing the steps:
  --trace, --trace-html FILE, --debug, --watch, --print-blocks, --verify-steps N
Limits:
  --timeout SECONDS, --max-steps N, --max-memory MIB, --max-output MIB

Exit status: 0 done, 1 mismatch, 2 bad input, 3 stuck, 4 limit reached.
)";

constexpr std::string_view kCheck = R"(Examples:
  krun check my.k            all errors and warnings
  krun check my.k --fix      make the fixes that are certain
  krun check my.k --rule 42  the rule on line 42, as it is understood

Usage: krun check DEF [options]
  --fix                   change the files where only one fix can be meant
  --rule RULE             print a rule, by label, LINE or FILE:LINE
  --rules                 print all rules
  --generated             print the heating and cooling rules
  --main-module M, --syntax-module M, --md-selector EXPR, -I FOLDER, --dialect D
  --hook-namespaces 'A B', --hooks FILE
  --color on|off, --diagnostics text|json
)";

constexpr std::string_view kProve = R"(Examples:
  kprove sum-spec.k --definition imp1    prove every claim of the file
  kprove sum-spec.k -d my.k --claims loop --graph proof.dot

Usage: kprove SPEC [--definition DEF] [options], or krun prove SPEC ...
Without DEF it takes the NAME-kompiled folder here, or what SPEC requires.
  --spec-module M         the module with the claims
  --claims L,...          only these labels, and what they depend on
  --exclude L,..., --trusted L,...   leave these out; use these without proof
  --default-claim-type all-path|one-path
  --graph FILE            the proofs, for Graphviz
  --smt none, --smt-prelude FILE, --smt-timeout MS, --z3-executable FILE
  --main-module M, --syntax-module M, --md-selector EXPR, -I FOLDER, --dialect D
  -o, --output FORMAT, --output-file FILE, --hide CELL, --statistics
  --color on|off, --diagnostics text|json
Limits:
  --depth N               steps on one path
  --max-branchings N      turns on one path; 100 without --depth
  --max-steps N           steps for one claim; 1000000
  --timeout SECONDS, --max-memory MIB

Exit status: 0 all proved, 1 one is not, 2 bad input, 4 limit reached.
)";

constexpr std::string_view kGrade = R"(Examples:
  krun grade suite.json --record                 write the expectations
  krun grade suite.json                          test the suite's definition
  krun grade suite.json class/*/imp.k --csv marks.csv --html marks.html

Usage: krun grade SUITE.json [SUBMISSION...] [options]
A submission stands in for the suite's definition, or for the program if the
cases name none. It is a file, a folder or an archive. An export of Canvas,
Moodle or Gradescope, given alone, has a submission for each student.
  --json FILE, --junit FILE, --csv FILE, --html FILE, --gradescope FILE
                          write reports
  -j, --jobs N            grade N submissions at once
  --shard I/N             grade the I-th of every N submissions, from 1
  --record                write the cases' missing expectation files
  --overwrite             with --record, also replace those that differ
  --for-students          do not say what went wrong in hidden cases
  --coverage              list the rules that no case fires
  --mutants               list wrong versions of the definition that still pass
  --color on|off, --diagnostics text|json

Exit status: 0 all passed, 1 some case failed or some mutant passed, 2 bad
suite or usage.
)";

constexpr std::string_view kExport = R"(Examples:
  krun export latex my.k -o my.tex           typeset a definition
  krun export html my.k -o my.html
  krun export maude my.k prog -o my.maude    a module that rewrites prog

Usage: krun export latex|html|maude DEF [PROGRAM] [options]
  -o, --output-file FILE  standard output otherwise
  -cNAME=VALUE            give the configuration's $NAME a value
  --main-module M, --syntax-module M, --md-selector EXPR, -I FOLDER, --dialect D
)";

constexpr std::string_view kKompile = R"(Examples:
  kompile imp.k              check imp.k and write imp-kompiled
  krun sum.imp               then run a program with it

Usage: kompile DEF [options]
  -o, --output-definition FOLDER   write this folder
  -d, --directory FOLDER           write NAME-kompiled under this folder
  --main-module M, --syntax-module M, --md-selector EXPR, -I FOLDER, --dialect D
  --hook-namespaces 'A B', --hooks FILE
                                   the plug-ins that runs will load
  --backend llvm, --transition 'A B', --top-cell SORT
                                   remembered for runs too
K's options that only steer its own build are accepted and ignored.
)";

constexpr std::string_view kKast = R"(Examples:
  kast --def imp.k sum.imp               print the parse
  kast --def imp.k -s AExp -e '1 + 2'

Usage: kast [--def DEF] [PROGRAM] [options]
  -e, --expression TEXT   parse TEXT in place of a file
  -s, --sort SORT         the sort to parse; that of $PGM otherwise
  -m, --module MODULE     the grammar to use; the syntax module otherwise
  -o, --output FORMAT     kast, json, pretty, line, program or none
  -i, --input FORMAT      program, or kast or json to read what kast printed
  --expand-macros         print the parse after its macros are expanded
  --output-file FILE
  --main-module M, --syntax-module M, --md-selector EXPR, -I FOLDER, --dialect D
)";

constexpr std::string_view kLsp = R"(Usage: krun lsp [options]
A language server on standard input and output. An editor starts it.
  --def DEF   the definition of all programs, and of the files that it requires
  --main-module M, --syntax-module M, --md-selector EXPR, -I FOLDER, --dialect D
)";

constexpr std::string_view kNew = R"(Example:
  krun new calc

Usage: krun new NAME
Makes the folder NAME, with a small definition, a program and a suite.
)";

}  // namespace

std::string_view help_text(std::string_view command) {
  if (command == "check") return kCheck;
  if (command == "prove") return kProve;
  if (command == "grade") return kGrade;
  if (command == "export") return kExport;
  if (command == "kompile") return kKompile;
  if (command == "kast") return kKast;
  if (command == "lsp") return kLsp;
  if (command == "new") return kNew;
  return command == "list" ? "Usage: krun list\nPrints the shipped languages.\n" : kRun;
}

}  // namespace krun
