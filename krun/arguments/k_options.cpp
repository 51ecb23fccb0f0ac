#include "krun/arguments/k_options.hpp"

#include <fmt/core.h>

#include "kcore/model/diagnostic.hpp"

namespace krun {
namespace {

// Each name has a space on both sides.
constexpr std::string_view kFlags =
    " -O0 -O1 -O2 -O3 -v --verbose -w2e --warnings-to-errors --no-exc-wrap --save-temps --enable-search"
    " --enable-llvm-debug --gen-bison-parser --gen-glr-bison-parser --gen-parser --gen-glr-parser --bison-lists"
    " --bison-parser-library --emit-json --read-only-kompiled-directory --llvm-proof-hint-instrumentation"
    " --llvm-proof-hint-debugging --llvm-mutable-bytes --llvm-hidden-visibility --no-llvm-kompile --no-haskell-binary"
    " --iterated --allow-anywhere-haskell --enable-kore-antileft --disable-ceil-simplification-rules"
    " --no-expand-macros --no-substitution-filtering --debug-warnings --shutdownable --legacy-kast --kore --z3-jni"
    " --floats-as-po --maps-as-int-array --ignore-missing-smtlib-warning ";
constexpr std::string_view kKompileFlags = " --debug --coverage --profile ";
constexpr std::string_view kWithValue =
    " -ccopt -w --warnings -W -Wno --smt --smt-prelude --smt-timeout --z3-executable"
    " --cache-file --temp-dir --bison-file --bison-stack-max-depth --type-inference-mode --debug-type-inference"
    " --llvm-kompile-type --llvm-kompile-output --llvm-kompile-flags --heuristic --iterated-threshold"
    " --haskell-backend-command --haskell-backend-home --profile-rule-parsing --kore-backend-steps"
    " --transition --superheat --supercool --concrete-rules --z3-tactic --smt_prelude --z3-cnstr-timeout "
    "--z3-impl-timeout ";
constexpr std::string_view kRefused =
    " --term --parser --debugger --execute-to-branch --dry-run --post-process --outer-parsed-json --no-prelude -E"
    " --prove --ltlmc --symbolic --proof-hint --output-omit --output-flatten --output-tokenize ";

bool lists(std::string_view names, const std::string& word) { return names.find(" " + word + " ") != names.npos; }

}  // namespace

void drop_k_options(std::vector<std::string>& words, bool is_kompile) {
  std::vector<std::string> kept;
  bool options_ended = false;
  for (size_t index = 0; index < words.size(); ++index) {
    const std::string& word = words[index];
    const std::string name = word.substr(0, word.find('='));
    options_ended |= word == "--";
    if (options_ended || !word.starts_with('-') || name.find(' ') != std::string::npos) {
      kept.push_back(word);
    } else if (lists(kRefused, name)) {
      const char* instead = name == "--debugger" ? "; use --debug" : name == "--output-omit" ? "; use --hide CELL" : "";
      throw kcore::Error({}, fmt::format("K's option {} is not supported{}", name, instead));
    } else if (lists(kWithValue, name)) {
      if (name == word && ++index == words.size()) throw kcore::Error({}, fmt::format("{} needs a value", name));
    } else if (!lists(kFlags, word) && !(is_kompile && lists(kKompileFlags, word))) {
      kept.push_back(word);
    }
  }
  words = std::move(kept);
}

}  // namespace krun
