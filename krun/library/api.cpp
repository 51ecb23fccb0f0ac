// The front behind kparse/api.hpp.
#include "kparse/api.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "kcore/model/cells.hpp"
#include "kcore/search/search.hpp"
#include "kcore/term/sequence.hpp"
#include "krun/posix/posix_host.hpp"
#include "krun/session/console.hpp"
#include "krun/session/session.hpp"

namespace kparse::api {

struct Loaded {
  explicit Loaded(const std::string& name) : language(host, {.definition = name}) {}

  krun::PosixHost host;
  krun::Language language;
};

struct Held {
  std::shared_ptr<Loaded> owner;
  kcore::Term term;
};

namespace {

// Our own exceptions are not in the installed header, so callers get their text.
template <class Work>
auto with_plain_errors(const Loaded* loaded, const Work& work) {
  try {
    return work();
  } catch (const kcore::Error& error) {
    std::string text;
    for (const kcore::Diagnostic& diagnostic : error.diagnostics()) text += kcore::render(diagnostic);
    throw std::runtime_error(text);
  } catch (const kcore::UndefinedCall& fault) {
    if (loaded == nullptr) throw;
    throw std::runtime_error(kcore::render(loaded->language.describe(fault)));
  }
}

// A session that has been started, with all that it refers to.
struct StartedRun {
  StartedRun(Loaded& loaded, const Held& program, const std::string& bytes, krun::Options given)
      : input(decode_text(bytes)),
        options(std::move(given)),
        console(std::nullopt, input),
        session(loaded.language, options, console, krun::Program(loaded.language, program.term)) {
    if (program.owner.get() != &loaded) throw kcore::Error({}, "this program was parsed by another Language");
    session.start();
  }

  std::string input;
  krun::Options options;
  krun::StringConsole console;
  krun::Session session;
};

}  // namespace

std::string Value::text() const { return held_->owner->language.printer.line(held_->term); }

std::vector<Value> Value::cells(const std::string& name) const {
  const kcore::Definition& definition = *held_->owner->language.definition;
  if (!definition.configuration.find(name)) {
    throw std::runtime_error(no_such_cell(definition, name));
  }
  std::vector<Value> found;
  if (declaration_of(definition, held_->term) == nullptr) return found;
  for (const kcore::Term& cell : find_cells(definition, held_->term, name)) {
    const bool is_leaf = declaration_of(definition, cell)->is_leaf();
    found.push_back(Value(std::make_shared<Held>(Held{held_->owner, is_leaf ? cell[0] : cell})));
  }
  return found;
}

Value Value::cell(const std::string& name) const {
  const std::vector<Value> found = cells(name);
  if (found.size() != 1) throw std::runtime_error(fmt::format("there are {} cells <{}>, not one", found.size(), name));
  return found[0];
}

Language Language::load(const std::string& name) {
  return with_plain_errors(nullptr, [&] { return Language(std::make_shared<Loaded>(name)); });
}

Value Language::parse(const std::string& program) const {
  return with_plain_errors(loaded_.get(), [&] {
    krun::Program parsed(loaded_->language, krun::Options{.program_text = make_source("program", program)});
    // The K of 2016 takes a program without a $PGM, and drops it.
    parsed.variables.try_emplace("$PGM", kcore::empty_sequence());
    return Value(std::make_shared<Held>(Held{loaded_, parsed.variables["$PGM"]}));
  });
}

Run Language::run(const Value& program, const std::string& input, std::uint64_t max_steps) const {
  return with_plain_errors(loaded_.get(), [&] {
    StartedRun run(*loaded_, *program.held_, input, {.limits = {.steps = max_steps}});
    kcore::Machine& machine = run.session.machine;
    const bool finished = machine.run(max_steps) == kcore::Stop::Finished;
    const kcore::Term configuration = machine.configuration();
    const bool stuck = finished && !stuck_cells(run.session, configuration).empty();
    return Run{Value(std::make_shared<Held>(Held{loaded_, configuration})), run.console.output(), machine.steps(),
               finished, stuck};
  });
}

std::vector<Value> Language::search(const Value& program, const std::string& input) const {
  return with_plain_errors(loaded_.get(), [&] {
    StartedRun run(*loaded_, *program.held_, input, {.machine = {.io = false}});
    kcore::Machine& machine = run.session.machine;
    kcore::Search states(machine, {});
    std::vector<Value> outcomes;
    states.run([&](kcore::StateId id) {
      outcomes.push_back(Value(std::make_shared<Held>(Held{loaded_, machine.configuration_of(states.state(id))})));
      return true;
    });
    return outcomes;
  });
}

}  // namespace kparse::api
