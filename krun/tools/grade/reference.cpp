#include "krun/tools/grade/reference.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kparse/outer/embedded.hpp"
#include "krun/tools/expect/outcomes.hpp"

namespace krun {
namespace {

Source shipped_file(const std::string& name) {
  const kparse::EmbeddedFile* file = kparse::find_shipped_definition(name);
  return file != nullptr ? source_of(*file) : nullptr;
}

}  // namespace

Options reference_options(const Suite& suite) {
  Options options{.definition = suite.definition, .load = suite.load};
  if (!suite.definition_is_shipped) return options;
  // A file in the current folder must not be taken for a shipped one.
  options.definition_text = shipped_file(suite.definition);
  options.load.find_required = [](const std::string& name, kcore::Span) { return shipped_file(name); };
  return options;
}

std::vector<kparse::Expectation> read_expectations(Language& language, const Case& item, Trust trust) {
  if (item.outcomes) return read_outcomes(language, split_search(*item.outcomes->text), Wrappers::AnyName, trust);
  return {read_expectation(language, whole(*item.expect->text), Wrappers::AnyName, trust)};
}

Reference::Reference(Host& host, const Suite& suite) : language(host, reference_options(suite)) {
  for (const Case& item : suite.cases) {
    if (!item.expect && !item.outcomes) continue;
    try {
      std::vector<kparse::Expectation> read = read_expectations(language, item, Trust::Full);
      for (const kparse::Expectation& expectation : read) require_cells(expectation.cells);
      expectations_.emplace(item.name, std::move(read));
    } catch (const kcore::Error& error) {
      unread_.push_back(
          error.as_warning("the reference cannot read this, so each submission reads it in its own way: "));
    }
  }
}

void Reference::require_cells(const std::vector<kparse::ExpectedCell>& cells) const {
  for (const kparse::ExpectedCell& cell : cells) {
    if (!language.definition->configuration.find(cell.name)) {
      throw kcore::Error(cell.span, fmt::format("it has no cell <{}>", cell.name));
    }
    require_cells(cell.children);
  }
}

const std::vector<kparse::Expectation>* Reference::expectations(const Case& item) const {
  const auto found = expectations_.find(item.name);
  return found != expectations_.end() ? &found->second : nullptr;
}

bool Reference::forbids_stuck_runs() const {
  const kcore::Configuration& configuration = language.definition->configuration;
  return configuration.main != kcore::CellId::None &&
         configuration.cells[configuration.main].attributes.value("stuck") == "error";
}

std::set<std::string> Reference::files_with_answers() const {
  if (language.place.text) return {};
  std::set<std::string> paths = {language.place.name};
  const kcore::Definition& definition = *language.definition;
  for (const kcore::Rule& rule : definition.rules) {
    if (rule.span && !definition.modules[rule.module].in_prelude) paths.insert(rule.span.file->path());
  }
  return paths;
}

bool Reference::has_repeated_cells() const {
  return std::ranges::any_of(language.definition->configuration.cells, [](const kcore::CellDeclaration& cell) {
    return cell.multiplicity != kcore::Multiplicity::One && cell.multiplicity != kcore::Multiplicity::Optional;
  });
}

}  // namespace krun
