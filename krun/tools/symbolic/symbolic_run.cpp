#include "krun/tools/symbolic/symbolic_run.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/builtins/symbolic_run.hpp"
#include "kcore/machine/parts.hpp"
#include "kcore/symbolic/steps/run.hpp"
#include "kcore/symbolic/terms/readable.hpp"
#include "kcore/term/sequence.hpp"
#include "kcore/term/transform.hpp"
#include "krun/tools/search/solutions.hpp"
#include "krun/tools/symbolic/symbolic_session.hpp"

namespace krun {
namespace {

namespace symbolic = kcore::symbolic;
using kcore::Severity;
using kcore::Term;
using Mode = SearchOptions::Mode;

class SymbolicRun {
 public:
  SymbolicRun(Session& session, Outcome& outcome)
      : session_(session),
        options_(session.options),
        outcome_(outcome),
        taken_(is_search() ? 0 : session.machine.steps()),
        solutions_(session),
        symbolic_(session.language, session.options, theory_of(session.language), session.machine),
        with_(symbolic_.engine.simplifier) {
    with_.is_proving = false;
  }

  kcore::Stop run() {
    symbolic::RunEnd end;
    try {
      if (const std::optional<symbolic::State> first = first_state())
        symbolic::run(
            symbolic_.engine, *first, plan(), [this](const symbolic::State& state) { return add(state); }, end);
    } catch (const symbolic::Unsupported& obstacle) {
      throw kcore::Error({symbolic_.explain(obstacle)});
    } catch (const kcore::UndefinedCall& fault) {
      outcome_.stuck = true;
      outcome_.end(Status::Stuck, kStuck, {session_.language.describe(fault)});
    } catch (const kcore::Interrupted&) {
      end.stop = kcore::Stop::Interrupted;
    }
    outcome_.steps = taken_ + end.steps;
    outcome_.search_text = solutions_.text();
    outcome_.answers = solutions_.answers();
    if (!is_search() && !outcome_.is_symbolic && outcome_.solutions.size() == 1)
      outcome_.configuration = outcome_.solutions[0];
    outcome_.is_symbolic |= !is_search() && !outcome_.configuration;
    if (outcome_.is_symbolic || !is_search()) outcome_.solutions.clear();
    for (const symbolic::Fault& fault : end.faults) warn_of(fault);
    if (const auto trouble = symbolic_.trouble_with_solver())
      outcome_.diagnostics.emplace_back(Severity::Warning, kcore::MessageCode::Symbolic, kcore::Span{},
                                        "some branches may be impossible: " + *trouble);
    return end.stop;
  }

 private:
  bool is_search() const { return options_.search.mode != Mode::None; }

  std::optional<symbolic::State> first_state() {
    session_.recording.muted = true;
    try {
      session_.start();
    } catch (const kcore::NeedsSymbolicRun&) {
      return symbolic_.engine.executor.start(variables_without_macros(),
                                             Term::small(session_.language.rules.first_fresh_value));
    }
    session_.machine.run(taken_);
    const kcore::Slots& slots = session_.machine.parts().slots;
    return symbolic::State{.configuration = slots.configuration(),
                           .counter = slots[session_.language.rules.layout.fresh_counter]};
  }

  // The machine expands macros and evaluates calls at one go, so a program cannot have both a macro and a symbolic
  // call.
  symbolic::Bindings variables_without_macros() {
    const std::vector<kcore::Equation>& equations = session_.language.rules.equations;
    symbolic::Bindings values;
    for (const auto& [name, term] : session_.program.variables) {
      try {
        values[name] = session_.machine.expand_macros(term);
      } catch (const kcore::NeedsSymbolicRun&) {
        for_each_subterm(values[name] = term, [&](const Term& part) {
          const auto is_its_macro = [&](const kcore::Equation& one) {
            return one.kind == kcore::Equation::Kind::Macro && part.is(one.symbol);
          };
          if (std::ranges::any_of(equations, is_its_macro))
            throw symbolic::Unsupported{"the program calls a function that makes up a value, and also has a macro",
                                        part};
          return true;
        });
      }
    }
    return values;
  }

  // The K of 2016 searches only the choices among transitions, and its definitions count on that to end in time.
  symbolic::Executor::Rules rules_taken() const {
    using Rules = symbolic::Executor::Rules;
    const Language& language = session_.language;
    if (!symbolic_.theory.commits_to_unifiers) return is_search() ? Rules::All : Rules::First;
    const auto is_transition = [](const kcore::Rule& rule) { return rule.attributes.has("transition"); };
    const bool has_choices =
        !language.place.compile.tags.empty() || std::ranges::any_of(language.definition->rules, is_transition);
    return is_search() && has_choices ? Rules::All : Rules::Unified;
  }

  symbolic::RunPlan plan() const {
    const Mode mode = options_.search.mode;
    const auto left_of = [this](std::optional<uint64_t> limit) {
      return limit ? *limit - std::min(*limit, taken_) : UINT64_MAX;
    };
    return {.taken = rules_taken(),
            .wants_all_states = mode == Mode::All || mode == Mode::OneOrMoreSteps,
            .least_depth = mode == Mode::OneStep || mode == Mode::OneOrMoreSteps ? 1U : 0U,
            .depth = mode == Mode::OneStep ? 1 : left_of(options_.depth),
            .max_steps = left_of(options_.limits.steps)};
  }

  bool add(const symbolic::State& state) {
    if (!is_search() && !options_.depth) check_for_stuck(state);
    const kcore::Query* query = solutions_.query();
    if (query == nullptr) return add_solution(state), !solutions_.is_full();
    enter(with_, state);
    const symbolic::Subject subject{&query->pattern, state.configuration};
    for (symbolic::Match& found : match(with_, {&subject, 1}).found) {
      enter(with_, state);
      add_condition(with_, query->condition, found);
      symbolic::State answer = state;
      for (const auto& [variable, value] : query->answers)
        answer.names[variable.name] = with_.evaluate(value, found.bindings);
      if (const auto matched = assume(with_, std::move(answer), found.condition)) add_solution(*matched);
    }
    return !solutions_.is_full();
  }

  void add_solution(const symbolic::State& state) {
    Answer answer;
    for (const auto& [name, value] : state.names) answer[name] = readable(with_.symbols, value);
    const std::vector<std::string> facts = symbolic_.fact_texts(state.facts, session_.language.print_options(options_));
    if (!solutions_.add_branch(readable(with_.symbols, state.configuration), std::move(answer), facts)) return;
    const auto is_value = [this](const auto& name) { return with_.symbols.is_value(name.second); };
    const bool is_concrete = with_.symbols.is_value(state.configuration);
    outcome_.is_symbolic |=
        !facts.empty() || (solutions_.query() != nullptr ? !std::ranges::all_of(state.names, is_value) : !is_concrete);
    if (is_concrete) outcome_.solutions.push_back(state.configuration);
  }

  // Only where being stuck is an error: many definitions end with a term that they do not call a result.
  void check_for_stuck(const symbolic::State& state) {
    const kcore::Configuration& cells = session_.language.definition->configuration;
    const bool is_error = options_.fail_stuck || (cells.main != kcore::CellId::None &&
                                                  cells.cells[cells.main].attributes.value("stuck") == "error");
    enter(with_, state);
    for (const Term& computation : computations_in(with_.symbols, state.configuration)) {
      const bool is_done = computation == kcore::empty_sequence() ||
                           with_.has_sort(computation, kcore::SortId::KResult).is_true() ||
                           (with_.symbols.is_value(computation) && session_.machine.is_result(computation));
      if (is_done || !is_error || outcome_.stuck) continue;
      outcome_.stuck = true;
      const std::string when = state.facts.empty() ? "" : " if " + symbolic_.brief(with_.all_of(state.facts));
      const Term& top = kcore::is_sequence(computation) ? computation[0] : computation;
      outcome_.end(Status::Stuck, kStuck,
                   {{Severity::Error,
                     kcore::MessageCode::Stuck,
                     {},
                     fmt::format("a branch is stuck at `{}`{}", symbolic_.brief(top), when)}});
    }
  }

  void warn_of(const symbolic::Fault& fault) {
    const std::string why =
        fault.needs.word() == kcore::kFalse ? "" : fmt::format(" unless `{}`", symbolic_.brief(fault.needs));
    outcome_.diagnostics.emplace_back(
        Severity::Warning, kcore::MessageCode::UndefinedCall, fault.rule->origin.span,
        fmt::format("this rule's result has no value{}; such branches are left out", why));
  }

  Session& session_;
  const Options& options_;
  Outcome& outcome_;
  uint64_t taken_;  // by the machine
  Solutions solutions_;
  SymbolicSession symbolic_;
  symbolic::Simplifier& with_;
};

}  // namespace

bool can_run_symbolically(const Options& options) {
  const SearchOptions& search = options.search;
  const TraceOptions& steps = options.steps;
  return search.mode != Mode::Temporal && !search.seed && !search.paths && search.graph_file.empty() &&
         !search.all_interleavings && !steps.trace && !steps.debug && steps.html_file.empty() &&
         !options.machine.allow_io;
}

kcore::Stop run_symbolically(Session& session, Outcome& outcome) { return SymbolicRun(session, outcome).run(); }

}  // namespace krun
