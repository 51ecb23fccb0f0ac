#include "krun/cli/arguments/k_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "kcore/model/diagnostic.hpp"

namespace krun {
namespace {

// Each name has a space on both sides.
constexpr std::string_view kFlags =
    " -O0 -O1 -O2 -O3 -v --verbose -w2e --warnings-to-errors --no-exc-wrap --save-temps --enable-search"
    " --enable-llvm-debug --gen-bison-parser --gen-glr-bison-parser --gen-parser --gen-glr-parser --bison-lists"
    " --bison-parser-library --emit-json --read-only-kompiled-directory --llvm-proof-hint-instrumentation"
    " --llvm-proof-hint-debugging --llvm-hidden-visibility --no-llvm-kompile --no-haskell-binary"
    " --iterated --allow-anywhere-haskell --enable-kore-antileft --disable-ceil-simplification-rules"
    " --no-expand-macros --debug-warnings --shutdownable --legacy-kast --kore --z3-jni"
    " --floats-as-po --maps-as-int-array --ignore-missing-smtlib-warning --no-sort-collections"
    " --deterministic-functions --ocamlopt --gen-ml-only --no-link-prelude --symbolic-execution ";
// A run has options of its own with these names.
constexpr std::string_view kToolOptionsWithValue = " --timeout ";
constexpr std::string_view kToolFlags = " --debug --coverage --profile ";
// So has whatever can be symbolic.
constexpr std::string_view kSolverOptions = " --smt --smt-prelude --smt-timeout --z3-executable ";
constexpr std::string_view kWithValue =
    " -ccopt -w --warnings -W -Wno"
    " --cache-file --temp-dir --bison-file --bison-stack-max-depth --type-inference-mode --debug-type-inference"
    " --llvm-kompile-type --llvm-kompile-output --llvm-kompile-flags --heuristic --iterated-threshold"
    " --haskell-backend-command --haskell-backend-home --profile-rule-parsing"
    " --kore-backend-steps --concrete-rules --z3-tactic --smt_prelude --z3-cnstr-timeout --z3-impl-timeout"
    " --shutdown-wait-time --terminal-color --doc-style --documentation --packages --rule-index"
    " --audit-file --audit-line --audit-step ";
constexpr std::string_view kRefused =
    " --term --parser --debugger --execute-to-branch --dry-run --post-process --outer-parsed-json --no-prelude -E"
    " --prove --ltlmc --symbolic --proof-hint --output-omit --output-flatten --output-tokenize"
    " --output-tokast --no-alpha-renaming --debugger-batch --debugger-command --config-parser -p --exit-code"
    " --steps --debug-tokens --debug-parse --non-strict --step --add-top-cell --k-cells"
    " --heat-cool-by-strategies --kore-prove --simulation --ltlmc-file --coverage-file"
    " --native-libraries --native-library-path ";

constexpr std::pair<std::string_view, std::string_view> kInstead[] = {
    {"--debugger", "use --debug"},
    {"--output-omit", "use --hide CELL"},
    {"--exit-code", "give a cell the attribute exit=\"\""},
    {"--native-libraries", "use --hooks FILE"},
    {"--coverage-file", "use --profile"},
    {"-p", "leave it out, and write the value in the definition's own syntax"}};

struct Respelling {
  std::string_view option;
  std::string_view value;
  std::string_view ours;
};

constexpr Respelling kRespellings[] = {
    {"--statistics", "on", "--statistics"},   {"--statistics", "off", ""},
    {"--color", "extended", "--color on"},    {"--output", "no-wrap", "--output line"},
    {"--output", "sound", "--output pretty"}, {"--output", "compatible", "--output pretty"}};

bool lists(std::string_view names, const std::string& word) { return names.find(" " + word + " ") != names.npos; }

// -pNAME=PARSER is the option -p.
std::string name_of_option(const std::string& word) {
  return word.starts_with("-p") && word.find('=') != word.npos ? "-p" : word.substr(0, word.find('='));
}

[[noreturn]] void refuse_k_option(const std::string& name) {
  std::string message = fmt::format("K's option {} is not supported", name);
  for (const auto& [option, advice] : kInstead) {
    if (option == name) message += fmt::format("; {}", advice);
  }
  throw kcore::Error({}, message);
}

const Respelling* find_respelling(const std::string& option, const std::string& value) {
  const auto found = std::ranges::find_if(kRespellings, [&](const Respelling& known) {
    return known.option == (option == "-o" ? "--output" : option) && known.value == value;
  });
  return found == std::end(kRespellings) ? nullptr : found;
}

}  // namespace

void translate_k_options(std::vector<std::string>& words, std::string_view command) {
  const bool is_run = command.empty();
  const bool is_tool = command == "kompile" || command == "kast";
  const auto is_ignored_with_value = [&](const std::string& name) {
    if (lists(kSolverOptions, name)) return !is_run && command != "prove";
    if (name == "--default-claim-type") return command != "prove";
    return lists(kWithValue, name) || (is_tool && lists(kToolOptionsWithValue, name));
  };
  const bool has_pattern = std::ranges::count(words, "--pattern", name_of_option) > 0;
  std::vector<std::string> kept;
  bool options_ended = false;
  for (size_t index = 0; index < words.size(); ++index) {
    const std::string& word = words[index];
    const std::string name = name_of_option(word);
    const Respelling* respelling =
        is_run && index + 1 < words.size() ? find_respelling(word, words[index + 1]) : nullptr;
    options_ended |= word == "--";
    if (options_ended || !word.starts_with('-') || name.find(' ') != std::string::npos) {
      kept.push_back(word);
    } else if (respelling != nullptr) {
      std::istringstream ours{std::string(respelling->ours)};
      for (std::string part; ours >> part;) kept.push_back(part);
      ++index;
    } else if (word == "--no-substitution-filtering") {
      // It would show a pattern's anonymous variables.
      if (has_pattern) refuse_k_option(name);
    } else if (lists(kRefused, name)) {
      refuse_k_option(name);
    } else if (is_ignored_with_value(name)) {
      if (name == word && ++index == words.size()) throw kcore::Error({}, fmt::format("{} needs a value", name));
    } else if (!lists(kFlags, word) && !(is_tool && lists(kToolFlags, word))) {
      kept.push_back(word == "--config-var" ? "-c" : word);
    }
  }
  words = std::move(kept);
}

}  // namespace krun
