// krun export maude DEF [PROGRAM]
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "kcore/lower/faults.hpp"
#include "kcore/model/pattern_tools.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/list.hpp"
#include "krun/session/console.hpp"
#include "krun/tools/explain/explain.hpp"
#include "krun/tools/export/export.hpp"
#include "krun/tools/export/maude/cells.hpp"
#include "krun/tools/export/maude/declarations.hpp"
#include "krun/tools/export/maude/hooks.hpp"
#include "krun/tools/export/maude/layout.hpp"
#include "krun/tools/export/maude/priorities.hpp"
#include "krun/tools/export/maude/terms.hpp"
#include "krun/tools/export/maude/traversals.hpp"

namespace krun::maude {
namespace {

using kcore::Origin;
using kcore::Pattern;
using kcore::SymbolId;
using kcore::Term;

constexpr const char* kInput = "$Input";

// The words of standard input, as a run would read them.
Term read_input(Session& session) {
  std::string text;
  for (std::string line; !session.host.input_is_terminal() && !(line = session.console.read()).empty();) text += line;
  std::vector<Term> items;
  std::istringstream words(text);
  for (std::string word; words >> word;) items.push_back(kcore::parse_integer(word).value_or(Term::string(word)));
  return kcore::make_list(items);
}

Term expanded(Session& session, const Term& program) {
  try {
    return session.machine.expand_macros(program);
  } catch (const kcore::UndefinedCall& fault) {
    throw kcore::Error({explain_undefined_call(session, fault)});
  }
}

void widen_variables(Pattern& computation) {
  if (computation.is(kcore::PatternKind::Variable)) computation.sort = kcore::SortId::K;
  if (computation.is(kcore::PatternKind::Sequence)) std::ranges::for_each(computation.children, widen_variables);
}

class Export {
 public:
  explicit Export(Language& language)
      : language_(language),
        definition_(*language.definition),
        signature_(definition_.signature),
        rules_(language.rules),
        names_(definition_, rules_) {}

  std::string text(const Options& options) {
    name_the_syntax();
    std::string initial;
    attempt([&] { initial = initial_equation(); });
    std::string structural;
    std::string rewrites;
    for (const kcore::Rewrite& rewrite : rules_.rewrites) {
      attempt([&] { (is_structural(rewrite.origin) ? structural : rewrites) += rewrite_text(rewrite); });
    }
    const bool runs = options.program || !options.variables.empty() || !language_.variable_sort("$PGM");
    std::string run;
    if (runs) attempt([&] { run = run_command(options); });
    std::string functions;
    attempt([&] { functions = priorities_.equations(); });
    functions += function_equations();
    std::string operators;
    attempt([&] { operators = operator_declarations(definition_, names_); });
    if (!faults_.empty()) throw kcore::Error(faults_);
    return fmt::format(
        "*** Written by `krun export maude`.\n\nmod {} is\n  protecting CONVERSION .\n\n{}\n"
        "  *** Built-in data, computations and collections\n{}\n  *** Syntax, functions, cells and freezers\n{}\n"
        "  *** The initial configuration\n{}\n  *** Functions\n{}\n  *** Heating, cooling and structural rules\n{}\n"
        "  *** Rules\n{}endm\n{}",
        module_name(), sort_declarations(definition_, names_), kBuiltInForms, operators, initial, functions, structural,
        rewrites, run);
  }

 private:
  template <class Work>
  void attempt(const Work& work) {
    kcore::collecting_faults(faults_, work);
  }

  // The prefix keeps it from replacing a module of Maude's own, such as LIST.
  std::string module_name() const { return "K-" + token(definition_.modules[definition_.main_module].name); }

  // All of it, so that a user can write any program in Maude too.
  void name_the_syntax() {
    for (const kcore::CellDeclaration& cell : definition_.configuration.cells) names_.op(cell.symbol);
    for (const kcore::Production& production : definition_.productions) {
      if (production.symbol == SymbolId::None || production.symbol < SymbolId::FirstDeclared) continue;
      const kcore::Symbol& symbol = signature_[production.symbol];
      const bool is_own = !definition_.modules[production.module].in_prelude && symbol.hook.empty();
      const bool is_identifier = symbol.sort > kcore::SortId::Float && !signature_.name(symbol.sort).starts_with('#');
      if (symbol.kind == kcore::SymbolKind::Token ? is_identifier : is_own)
        names_.op(production.symbol, production.span);
    }
  }

  std::string initial_equation() {
    Pattern top = rules_.initial;
    for_each_node(top, [&](Pattern& node) {
      if (!node.is(kcore::PatternKind::Apply) || signature_[node.symbol].kind != kcore::SymbolKind::Cell) return;
      const kcore::CellDeclaration& cell = definition_.configuration.cells[signature_[node.symbol].cell];
      // A program may be renamed into a computation, which has no sort of the syntax.
      if (cell.is_leaf() && cell.content_sort == kcore::SortId::K) widen_variables(node.children[0]);
      if (cell.stream != kcore::Stream::Input) return;
      Pattern& items = node.children[0];
      const Pattern input = Pattern::variable(kInput, kcore::SortId::List);
      const bool is_empty = items.is(kcore::PatternKind::List) && items.children.empty();
      items = is_empty ? input : Pattern::make(kcore::PatternKind::List, input.sort, {items, input});
    });
    std::vector<std::string> sorts;
    for_each_variable(top, [&](const Pattern& variable) {
      if (!variable.name.starts_with('$') || std::ranges::count(parameters_, variable.name, &Pattern::name) > 0) return;
      parameters_.push_back(variable);
      sorts.push_back(names_.sort(variable.sort) + " ");
    });
    std::string text = fmt::format("  op initial : {}-> Cells .\n", fmt::join(sorts, ""));
    if (takes_fresh_values(rules_)) {
      text += fmt::format("  op counted : {} KInt -> Cells [ctor] .\n", names_.sort(top.sort));
      text += "  op #after : KInt Int -> KInt .\n  eq #after(# I, N) = # (I + N) .\n";
      top = with_counter(rules_, std::move(top), Pattern::literal(Term::small(0), kcore::SortId::Int));
    }
    return text +
           statement_text(definition_, names_, {.left = verbatim("initial", parameters_), .right = std::move(top)});
  }

  std::string run_command(const Options& options) {
    HostConsole console(language_.host, std::nullopt, false);
    Session session(language_, options, console);
    const kcore::Span place = session.program.source ? kcore::Span{session.program.source.get()} : kcore::Span{};
    std::vector<std::string> arguments;
    for (const Pattern& parameter : parameters_) {
      const Term value = parameter.name == kInput ? read_input(session)
                                                  : expanded(session, session.program.variables.at(parameter.name));
      arguments.push_back(term_text(signature_, names_, value, place));
    }
    const std::string start = arguments.empty() ? "initial" : fmt::format("initial({})", fmt::join(arguments, ", "));
    return fmt::format(
        "\nmod {0}-PROGRAM is\n  including {0} .\n  op {1} : -> Cells .\n  eq {1} = {2} .\nendm\n\nrewrite {1} .\n",
        module_name(), start_, start);
  }

  bool is_structural(const Origin& origin) const {
    return origin.kind != Origin::Kind::Written || definition_.rules[origin.rule].attributes.has("structural");
  }

  // Statements from one sentence share their comment.
  std::string comment(const Origin& origin) {
    if (!origin.span) return "";
    const std::string file = std::filesystem::path(origin.span.file->path()).filename();
    const std::string text = fmt::format("  *** from {}:{}\n", token(file), origin.span.position().line);
    return text == std::exchange(last_comment_, text) ? "" : text;
  }

  std::string rewrite_text(const kcore::Rewrite& rewrite) {
    const Origin& origin = rewrite.origin;
    refuse_reading_strings(rewrite);
    Statement statement = rewrite_of_cells(definition_, rules_, rewrite, priorities_.guard_of(rewrite));
    if (!is_structural(origin)) {
      statement.label =
          origin.label.empty() ? fmt::format("line-{}", origin.span.position().line) : token(origin.label);
    }
    return comment(origin) + statement_text(definition_, names_, statement);
  }

  // A run cuts its input as each rule asks, but here it is cut beforehand.
  void refuse_reading_strings(const kcore::Rewrite& rewrite) const {
    for (const kcore::SlotRewrite& part : rewrite.slots) {
      if (definition_.configuration.cells[rules_.layout.slots[part.slot].cell].stream != kcore::Stream::Input) continue;
      for_each_variable(part.left, [&](const Pattern& item) {
        if (item.sort < kcore::SortId::Bool || item.sort > kcore::SortId::Float) return;
        cannot_express(item.span, fmt::format("reading a {} from standard input", signature_.name(item.sort)));
      });
    }
  }

  // Maude tries the equations of a symbol in order, and those marked `owise` last.
  std::string equations_of(SymbolId symbol) {
    std::vector<const kcore::Equation*> equations;
    for (const kcore::Equation& equation : rules_.equations) {
      if (equation.symbol == symbol && equation.kind != kcore::Equation::Kind::Macro) equations.push_back(&equation);
    }
    std::ranges::stable_sort(equations, {}, &kcore::Equation::priority);
    std::string text;
    for (const kcore::Equation* equation : equations) {
      attempt([&] {
        if (!equation->reads.empty()) cannot_express(equation->origin.span, "a function that reads the configuration");
        const Statement statement{.left = Pattern::apply(symbol, signature_[symbol].sort, equation->arguments),
                                  .right = equation->right,
                                  .condition = equation->condition,
                                  .otherwise = equation->priority > equations[0]->priority};
        text += comment(equation->origin) + statement_text(definition_, names_, statement);
      });
    }
    return text;
  }

  // An equation may bring in more symbols, and a hook may have to know them all.
  std::string function_equations() {
    std::string text;
    std::vector<Names::Use> hooked;
    for (size_t next = 0; next < names_.symbols().size(); ++next) {
      const Names::Use use = names_.symbols()[next];
      const std::string written = equations_of(use.symbol);
      text += written;
      if (written.empty() && !signature_[use.symbol].hook.empty()) hooked.push_back(use);
    }
    for (const Names::Use& use : hooked) attempt([&] { text += hook_equations(signature_, names_, use); });
    const auto substitutes = [&](const Names::Use& use) {
      return signature_[use.symbol].hook.starts_with("SUBSTITUTION.");
    };
    if (std::ranges::any_of(hooked, substitutes)) attempt([&] { text += substitution_equations(definition_, names_); });
    return text;
  }

  Language& language_;
  const kcore::Definition& definition_;
  const kcore::Signature& signature_;
  const kcore::RuleSet& rules_;
  Names names_;
  Priorities priorities_{definition_, rules_, names_};
  std::string start_ = names_.unique_op("start");
  std::vector<Pattern> parameters_;
  std::string last_comment_;
  kcore::Diagnostics faults_;
};

}  // namespace
}  // namespace krun::maude

krun::Document krun::export_maude(Host& host, const Options& options) {
  Language language(host, options);
  return {maude::wrapped(maude::Export(language).text(options))};
}
