#include "kparse/api.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "kcore/lower/lower.hpp"
#include "kcore/machine/ends.hpp"
#include "kcore/machine/search.hpp"
#include "kcore/model/cells.hpp"
#include "kparse/inner/inner_parser.hpp"
#include "kparse/load.hpp"
#include "kparse/outer/text.hpp"
#include "kparse/print/printer.hpp"

namespace kparse::api {

struct Loaded {
  Loaded(std::unique_ptr<kcore::Definition> read, kcore::Diagnostics& diagnostics)
      : definition(std::move(read)),
        rules(kcore::lower(*definition, diagnostics)),
        parser(*definition),
        printer(*definition, &rules) {}

  std::unique_ptr<kcore::Definition> definition;
  kcore::RuleSet rules;
  InnerParser parser;
  Printer printer;
};

struct Held {
  std::shared_ptr<Loaded> language;
  kcore::Term term;
};

namespace {

class TextConsole final : public kcore::Console {
 public:
  explicit TextConsole(std::string_view input) : input_(decode_text(input)) {}

  std::string read() override {
    std::string line = input_.substr(next_, std::min(input_.find('\n', next_), input_.size()) + 1 - next_);
    next_ += line.size();
    return line;
  }
  void write(std::string_view text) override { output += text; }
  void write_error(std::string_view) override {}

  std::string output;

 private:
  std::string input_;
  size_t next_ = 0;
};

// Our own exceptions are not in the installed header, so callers get their text.
template <class Work>
auto with_plain_errors(const Loaded* language, const Work& work) {
  try {
    return work();
  } catch (const kcore::Error& error) {
    std::string text;
    for (const kcore::Diagnostic& diagnostic : error.diagnostics()) text += kcore::render(diagnostic);
    throw std::runtime_error(text);
  } catch (const kcore::UndefinedCall& fault) {
    if (language == nullptr) throw;
    const std::string reason = fault.reason.empty() ? "no rule matches" : fault.reason;
    const std::string message = fmt::format("{} in the call {}", reason, language->printer.brief(fault.call));
    throw std::runtime_error(kcore::render({kcore::Severity::Error, fault.caller, message}));
  }
}

kcore::SortId program_sort(const Loaded& language) {
  const std::map<std::string, kcore::SortId> sorts = kcore::variable_sorts(language.rules.initial);
  for (const auto& entry : sorts) {
    if (entry.first != "$PGM") throw kcore::Error({}, fmt::format("the configuration needs {}", entry.first));
  }
  if (sorts.empty()) throw kcore::Error({}, "the configuration has no $PGM, so this definition takes no program");
  return sorts.begin()->second;
}

void start(kcore::Machine& machine, const Loaded& language, const Held& program) {
  if (program.language.get() != &language) throw kcore::Error({}, "this program was parsed by another Language");
  machine.start({{"$PGM", program.term}});
}

}  // namespace

std::string Value::text() const { return held_->language->printer.line(held_->term); }

std::vector<Value> Value::cells(const std::string& name) const {
  const kcore::Definition& definition = *held_->language->definition;
  if (!definition.configuration.find(name)) {
    throw std::runtime_error(fmt::format("the definition has no cell <{}>; it has {}", name, cell_names(definition)));
  }
  std::vector<Value> found;
  if (declaration_of(definition, held_->term) == nullptr) return found;
  for (const kcore::Term& cell : find_cells(definition, held_->term, name)) {
    const bool is_leaf = declaration_of(definition, cell)->is_leaf();
    found.push_back(Value(std::make_shared<Held>(Held{held_->language, is_leaf ? cell[0] : cell})));
  }
  return found;
}

Value Value::cell(const std::string& name) const {
  const std::vector<Value> found = cells(name);
  if (found.size() != 1) throw std::runtime_error(fmt::format("there are {} cells <{}>, not one", found.size(), name));
  return found[0];
}

Language Language::load(const std::string& name) {
  return with_plain_errors(nullptr, [&] {
    kcore::Diagnostics diagnostics;
    std::unique_ptr<kcore::Definition> definition = load_definition(name, {}, diagnostics);
    if (!definition) throw kcore::Error(diagnostics);
    auto loaded = std::make_shared<Loaded>(std::move(definition), diagnostics);
    if (kcore::has_errors(diagnostics)) throw kcore::Error(diagnostics);
    return Language(std::move(loaded));
  });
}

Value Language::parse(const std::string& program) const {
  return with_plain_errors(loaded_.get(), [&] {
    const std::shared_ptr<const kcore::SourceFile> file = make_source("program", program);
    const kcore::Span text{file.get(), 0, static_cast<uint32_t>(file->text().size())};
    return Value(std::make_shared<Held>(Held{loaded_, loaded_->parser.parse_program(text, program_sort(*loaded_))}));
  });
}

Run Language::run(const Value& program, const std::string& input, std::uint64_t max_steps) const {
  return with_plain_errors(loaded_.get(), [&] {
    TextConsole console(input);
    kcore::Machine machine(*loaded_->definition, loaded_->rules, console,
                           {.max_calls_in_a_step = kcore::calls_allowed_with(max_steps)});
    start(machine, *loaded_, *program.held_);
    const bool finished = machine.run(max_steps) == kcore::Stop::Finished;
    const kcore::Term configuration = machine.configuration();
    const bool stuck = finished && !kcore::unfinished_cells(machine, *loaded_->definition, configuration).empty();
    return Run{Value(std::make_shared<Held>(Held{loaded_, configuration})), std::move(console.output), machine.steps(),
               finished, stuck};
  });
}

std::vector<Value> Language::search(const Value& program, const std::string& input) const {
  return with_plain_errors(loaded_.get(), [&] {
    TextConsole console(input);
    kcore::Machine machine(*loaded_->definition, loaded_->rules, console, {.io = false});
    start(machine, *loaded_, *program.held_);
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
