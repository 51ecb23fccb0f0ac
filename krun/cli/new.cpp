#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "kparse/outer/embedded.hpp"
#include "kparse/text/text.hpp"
#include "krun/cli/commands.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/output.hpp"

namespace krun {
namespace {

// In these, {0} is the name of the language and {1} that of its module.
constexpr std::string_view kDefinition = R"k(// {0}: a small language with integers, variables and output.

// What programs may contain.
module {1}-SYNTAX
  imports INT-SYNTAX
  imports ID-SYNTAX

  // Each `>` starts a group that binds less tightly. `strict` evaluates the arguments first.
  syntax Exp ::= Int | Id
               | "(" Exp ")"  [bracket]
               > Exp "*" Exp  [left, strict]
               > Exp "+" Exp  [left, strict]

  syntax Stmt ::= Id "=" Exp ";"   [strict(2)]
                | "print" Exp ";"  [strict]
                > Stmt Stmt        [right]
endmodule

// What they do.
module {1}
  imports {1}-SYNTAX
  imports DOMAINS

  configuration <T>
                  <k stuck="error"> $PGM:Stmt </k>
                  <mem> .Map </mem>
                  <out stream="stdout"> .List </out>
                </T>

  // Evaluation stops at these.
  syntax KResult ::= Int

  rule <k> X:Id => V ...</k> <mem>... X |-> V ...</mem>
  rule A:Int * B:Int => A *Int B
  rule A:Int + B:Int => A +Int B

  rule <k> X:Id = V:Int; => .K ...</k> <mem> M => M[X <- V] </mem>
  rule <k> print V:Int; => .K ...</k> <out>... .List => ListItem(V) ListItem("\n") </out>
  rule S1:Stmt S2:Stmt => S1 ~> S2
endmodule
)k";

constexpr std::string_view kSuite = R"({{
  "format": 1,
  "definition": "{0}.kdef",
  "cases": [
    {{"name": "example", "program": "example.{0}", "expect": "example.expect", "stdout": "example.out"}}
  ]
}}
)";

constexpr std::string_view kNextSteps = R"(Created {1}. Try:
  cd {1}
  krun --def {0}.kdef example.{0}
  krun grade suite.json
)";

// A letter, then words of letters and digits with one dash between them.
bool is_module_name(const std::string& name) {
  const auto fits = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '-' || letter == '_'; };
  return !name.empty() && std::isalpha(static_cast<unsigned char>(name[0])) != 0 && !name.ends_with('-') &&
         name.find("--") == std::string::npos && std::all_of(name.begin(), name.end(), fits);
}

bool prelude_has_module(const std::string& module) {
  const auto declares = [&](const kparse::EmbeddedFile& file) {
    return file.path.starts_with("prelude/") && (file.text.find("\nmodule " + module + "\n") != std::string::npos ||
                                                 file.text.find("\nmodule " + module + " ") != std::string::npos);
  };
  return std::any_of(kparse::embedded_files().begin(), kparse::embedded_files().end(), declares);
}

}  // namespace

int new_command(const std::string& path) {
  const std::filesystem::path folder = path.substr(0, path.find_last_not_of('/') + 1);
  const std::string name = folder.filename();
  if (!is_module_name(name) || name == "expect" || name == "out") {
    throw kcore::Error({},
                       fmt::format("'{}' cannot name a language; use letters, digits and dashes, as in my-lang", name));
  }
  const kcore::FileKind kind = cli_host().kind_of(folder);
  const bool is_empty_folder = kind == kcore::FileKind::Folder && cli_host().entries_of(folder).empty();
  if (kind != kcore::FileKind::Missing && !is_empty_folder) {
    throw kcore::Error({}, fmt::format("'{}' exists already; choose another name", path));
  }
  std::string module = kparse::upper_case(name);
  // A module of the user's would hide the prelude's.
  if (prelude_has_module(module) || prelude_has_module(module + "-SYNTAX")) module += "-LANGUAGE";
  create_folder(folder);
  write_file(folder / (name + ".kdef"), fmt::format(kDefinition, name, module));
  write_file(folder / ("example." + name), "x = 2 + 4;\ny = x * (x + 1);\nprint y;\n");
  write_file(folder / "example.expect", "<k> . </k>\n<mem> x |-> 6 y |-> 42 </mem>\n");
  write_file(folder / "example.out", "42\n");
  write_file(folder / "suite.json", fmt::format(kSuite, name));
  write_stdout(fmt::format(kNextSteps, name, folder.string()));
  return kSuccess;
}

}  // namespace krun
