#include "krun/tools/debug/debugger.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "kcore/model/cells.hpp"
#include "kparse/text/spelling.hpp"
#include "krun/tools/debug/breakpoint.hpp"
#include "krun/tools/debug/prompt.hpp"
#include "krun/tools/debug/why.hpp"
#include "krun/tools/explain/explain.hpp"
#include "krun/tools/explain/phrases.hpp"
#include "krun/tools/trace/step_text.hpp"

namespace krun {
namespace {

using kcore::Error;
using kcore::Severity;
using kcore::Stop;
using kcore::Term;
using Text = const std::string&;

constexpr size_t kChoicesShown = 50;

std::string trimmed(std::string_view text) { return std::string(kparse::trimmed(text)); }

uint64_t count_in(Text argument) {
  const std::optional<uint64_t> count = argument.empty() ? 1 : as_number(argument);
  if (!count) throw Error({}, fmt::format("`{}` is not a number of steps", argument));
  return *count;
}

class Debugger {
 public:
  Debugger(Session& session, uint64_t max_steps)
      : session_(session),
        host_(session.host),
        language_(session.language),
        print_options_(language_.print_options(session.options)),
        timeline_(session, max_steps),
        text_(language_) {
    print_options_.color = host_.messages_have_color();
    if (!session.options.output) print_options_.style = kparse::PrintStyle::Pretty;
  }

  Stop run() {
    host_.write_message("Type `help` for the commands.\n");
    show_step();
    while (!has_quit_) {
      const std::optional<std::string> line = read_command(host_, session_.console);
      if (!line) break;
      perform(trimmed(*line));
    }
    if (!host_.timed_out()) host_.clear_interrupt();
    timeline_.machine();
    return host_.timed_out()                    ? Stop::Interrupted
           : last_step_ == timeline_.now().step ? Stop::Finished
                                                : Stop::StepLimit;
  }

 private:
  struct Command {
    std::string_view name;
    std::string_view short_name;
    std::string_view argument;
    std::string_view help;
    void (Debugger::*perform)(Text argument);
    bool repeats = false;  // on an empty line
  };
  static const std::array<Command, 15> kCommands;

  void perform(std::string line) {
    if (line.empty()) line = last_move_;
    if (line.empty()) return;
    const std::string word = line.substr(0, line.find_first_of(" \t"));
    try {
      const Command& command = command_named(word);
      const std::string argument = trimmed(std::string_view(line).substr(word.size()));
      if (command.argument.empty() && !argument.empty())
        throw Error({}, fmt::format("`{}` takes no argument", command.name));
      if (command.repeats) last_move_ = line;
      (this->*command.perform)(argument);
    } catch (const kcore::UndefinedCall& fault) {
      timeline_.machine();
      host_.report(explain_undefined_call(session_, fault));
      host_.write_message(fmt::format("The run stays at step {}.\n", timeline_.now().step));
    } catch (const kcore::Interrupted&) {
      host_.write_message(fmt::format("Interrupted after step {}.\n", timeline_.now().step));
    } catch (const Error& error) {
      if (error.kind() == Error::Kind::Limit) throw;
      report_all(error.diagnostics());
    }
  }

  static const Command& command_named(Text word) {
    std::vector<std::string> names;
    for (const Command& command : kCommands) {
      if (word == command.name || word == command.short_name) return command;
      names.emplace_back(command.name);
    }
    const std::string hint = kparse::did_you_mean(word, names);
    throw Error({}, fmt::format("there is no command `{}`{}", word, hint.empty() ? "; `help` lists them" : hint));
  }

  void step(Text argument) {
    if (argument.starts_with("back")) return back(trimmed(argument.substr(4)));
    for (uint64_t count = count_in(argument); count > 0; --count) {
      if (!forward()) return show_end();
      show_step();
    }
  }

  void next(Text argument) {
    for (uint64_t count = count_in(argument); count > 0;) {
      if (!forward()) return show_end();
      if (timeline_.now().rule->kind != kcore::Origin::Kind::Written) continue;
      show_step();
      --count;
    }
  }

  void back(Text argument) {
    uint64_t count = count_in(argument);
    while (count > 0 && timeline_.back()) --count;
    if (count > 0) show_start();
    show_step();
  }

  void resume(Text) {
    const uint64_t start = timeline_.now().step;
    for (Moment before = timeline_.now(); forward(); before = timeline_.now()) {
      if (stops_at_breakpoint(before, timeline_.now())) return show_step();
    }
    if (timeline_.now().step != start) show_step();
    show_end();
  }

  void reverse(Text) {
    timeline_.back();
    for (Moment after = timeline_.now(); timeline_.back(); after = timeline_.now()) {
      if (!stops_at_breakpoint(timeline_.now(), after)) continue;
      timeline_.forward();
      return show_step();
    }
    show_start();
    show_step();
  }

  void add_breakpoint(Text place) {
    if (!place.empty()) breakpoints_.emplace(++breakpoints_made_, Breakpoint(session_, place));
    if (breakpoints_.empty()) host_.write_message("There are no breakpoints.\n");
    for (const auto& [number, breakpoint] : breakpoints_) {
      if (place.empty() || number == breakpoints_made_)
        host_.write_message(fmt::format("Breakpoint {}: {}\n", number, breakpoint.description));
    }
  }

  void delete_breakpoint(Text number) {
    if (number.empty()) return breakpoints_.clear();
    if (breakpoints_.erase(as_number(number).value_or(0)) == 0) throw Error({}, "there is no breakpoint " + number);
  }

  void print(Text name) {
    const kcore::Definition& definition = *language_.definition;
    const Term configuration = timeline_.machine().configuration();
    if (name.empty()) return host_.write_message(language_.printer.print(configuration, print_options_) + "\n");
    const kcore::CellId id = language_.cell(name);
    kparse::PrintOptions options = print_options_;
    std::erase(options.hidden, id);
    const std::vector<Term> cells = find_cells(definition, configuration, definition.configuration.cells[id].name);
    for (const Term& cell : cells) host_.write_message(language_.printer.print(cell, options) + "\n");
    if (cells.empty()) host_.write_message("There is no such cell at this step.\n");
  }

  void where(Text) {
    const Moment& now = timeline_.now();
    if (now.rule != nullptr) {
      kcore::Diagnostic message(Severity::Note, now.rule->span, fmt::format("step {} used this rule", now.step));
      for (const auto& [variable, value] : now.event->bindings) {
        if (now.rule->kind == kcore::Origin::Kind::Written)
          message.note({}, fmt::format("{} was {}", variable, Phrases(language_).term(value)));
      }
      host_.report(message);
    }
    if (now.place) host_.report({Severity::Note, now.place, "the program is here"});
  }

  void why(Text argument) {
    const std::string name = argument.starts_with("not ") ? trimmed(argument.substr(4))
                             : argument == "not"          ? ""
                                                          : argument;
    const std::vector<const kcore::Origin*> rules =
        name.empty() ? std::vector<const kcore::Origin*>() : rules_named(language_, name);
    const std::vector<kcore::Successor> choices = timeline_.choices().successors;
    if (name.empty() && choices.empty() && !forward()) return show_end();
    report_all(name.empty() ? why_not_others(session_, choices) : why_not(session_, rules, choices));
  }

  void list_choices(Text) {
    const std::vector<kcore::StepEvent> steps = timeline_.choices().events;
    if (steps.empty()) host_.write_message("No step is possible.\n");
    const Term present = timeline_.machine().configuration();
    for (size_t index = 0; index < std::min(steps.size(), kChoicesShown); ++index) {
      show_change(fmt::format("({})", index + 1), present, steps[index]);
    }
    if (steps.size() > kChoicesShown) host_.write_message(fmt::format("There are {} in all.\n", steps.size()));
  }

  void choose(Text argument) {
    if (argument.empty()) return list_choices(argument);
    const PossibleSteps steps = timeline_.choices();
    const uint64_t number = as_number(argument).value_or(0);
    if (number < 1 || number > steps.events.size())
      throw Error({}, fmt::format("there is no choice {}; `choices` lists them", argument));
    timeline_.choose(steps.successors[number - 1], steps.events[number - 1]);
    last_step_.reset();
    show_step();
  }

  void input(Text path) {
    if (path.empty() || path == "-") throw Error({}, "`input` needs the name of a file");
    session_.recording.supply(kparse::read_source(host_, path)->text());
  }

  void help(Text) {
    for (const Command& command : kCommands) {
      const std::string usage = fmt::format("{} {}", command.name, command.argument);
      host_.write_message(fmt::format("  {:<15} {:<2} {}\n", usage, command.short_name, command.help));
    }
    host_.write_message(
        "A RULE is a label or DEFINITION:LINE. An empty line repeats the last move, and Ctrl-C stops one.\n");
  }

  void quit(Text) { has_quit_ = true; }

  void report_all(const kcore::Diagnostics& messages) const {
    for (const kcore::Diagnostic& message : messages) host_.report(message);
  }

  bool forward() {
    if (!host_.is_interrupted() && timeline_.forward()) return true;
    if (!host_.is_interrupted() && !timeline_.is_at_limit()) last_step_ = timeline_.now().step;
    return false;
  }

  bool stops_at_breakpoint(const Moment& before, const Moment& after) const {
    for (const auto& [number, breakpoint] : breakpoints_) {
      if (!breakpoint.is_hit(before, after)) continue;
      host_.write_message(fmt::format("Stopped at breakpoint {}: {}\n", number, breakpoint.description));
      return true;
    }
    return false;
  }

  void show_start() const {
    host_.write_message(timeline_.now().step == 0 ? "This is the start of the run.\n"
                                                  : "Earlier steps are no longer kept.\n");
  }

  void show_end() {
    const uint64_t step = timeline_.now().step;
    if (host_.is_interrupted()) return host_.write_message(fmt::format("Interrupted after step {}.\n", step));
    if (timeline_.is_at_limit())
      return host_.write_message(fmt::format("The run may take no more than {} steps.\n", step));
    const std::vector<Term> stuck = unfinished_computations(session_);
    if (stuck.empty()) return host_.write_message(fmt::format("The run is finished after {} steps.\n", step));
    host_.report(explain_stuck(session_, stuck, Severity::Error));
  }

  void show_step() {
    const Moment& now = timeline_.now();
    if (const Term before = timeline_.configuration_before()) {
      show_change(std::to_string(now.step), before, *now.event);
    } else {
      ConfigurationView view(language_, print_options_.hidden);
      const std::vector<Change> all = view.start(timeline_.machine().configuration());
      host_.write_message(text_.step(std::to_string(now.step), now.rule ? rule_title(*now.rule) : "start", view, all));
    }
    if (!now.place) return;
    const std::string_view line = now.place.file->line(now.place.position().line);
    host_.write_message(fmt::format("       at {}: {}\n", now.place.place(), kparse::one_line(trimmed(line), 80)));
  }

  void show_change(Text number, const Term& before, const kcore::StepEvent& step) const {
    ConfigurationView view(language_, print_options_.hidden);
    view.start(before);
    const std::vector<Change> changes = view.apply(step);
    host_.write_message(text_.step(number, rule_title(language_.rules.rewrites[step.rewrite].origin), view, changes));
  }

  Session& session_;
  Host& host_;
  Language& language_;
  kparse::PrintOptions print_options_;
  Timeline timeline_;
  StepText text_;
  std::map<uint64_t, Breakpoint> breakpoints_;
  uint64_t breakpoints_made_ = 0;
  std::string last_move_;
  std::optional<uint64_t> last_step_;  // once it is known
  bool has_quit_ = false;
};

const std::array<Debugger::Command, 15> Debugger::kCommands = {{
    {"step", "s", "[N]", "take one step, or N", &Debugger::step, true},
    {"next", "n", "[N]", "the same, passing over heating and cooling", &Debugger::next, true},
    {"back", "u", "[N]", "undo one step, or N", &Debugger::back, true},
    {"continue", "c", "", "run to a breakpoint or to the end", &Debugger::resume, true},
    {"reverse", "r", "", "go back to a breakpoint or to the start", &Debugger::reverse, true},
    {"break", "b", "[PLACE]", "stop at a LINE of the program, or after a RULE; alone, list these",
     &Debugger::add_breakpoint},
    {"delete", "d", "[N]", "remove breakpoint N, or all", &Debugger::delete_breakpoint},
    {"print", "p", "[CELL]", "show a cell, or the configuration", &Debugger::print},
    {"where", "w", "", "show the last rule, its variables and the place in the program", &Debugger::where},
    {"why", "y", "[RULE]", "say why a rule does not apply now; alone, try all that come near", &Debugger::why},
    {"choices", "", "", "list the possible next steps", &Debugger::list_choices},
    {"choose", "", "N", "take one of them", &Debugger::choose},
    {"input", "", "FILE", "let the program read this file, and not what is typed", &Debugger::input},
    {"help", "h", "", "show this list", &Debugger::help},
    {"quit", "q", "", "print the configuration of this step, and end", &Debugger::quit},
}};

}  // namespace

Stop run_debugger(Session& session, uint64_t max_steps) {
  if (session.options.program == "-")
    throw Error({}, "--debug reads its commands from standard input, so the program must be in a file");
  if (!session.options.steps.html_file.empty()) throw Error({}, "--debug and --trace-html exclude each other");
  return Debugger(session, max_steps).run();
}

}  // namespace krun
