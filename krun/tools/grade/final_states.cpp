#include "krun/tools/grade/final_states.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/cells.hpp"
#include "kcore/term/sequence.hpp"
#include "krun/tools/expect/cell_translation.hpp"
#include "krun/tools/expect/outcomes.hpp"
#include "krun/tools/expect/printed.hpp"

namespace krun {
namespace {

using Expectations = std::vector<kparse::Expectation>;

// Each different text once, in order.
template <class Text>
std::string outcome_lines(const std::vector<kcore::Term>& configurations, const Text& text_of) {
  std::set<std::string> outcomes;
  for (const kcore::Term& configuration : configurations) outcomes.insert(text_of(configuration));
  std::string text;
  for (const std::string& outcome : outcomes) {
    text += text.empty() ? outcome : fmt::format("{}\n{}", kOutcomeSeparator, outcome);
  }
  return text;
}

std::string named_cells(const FinalStates& states, const Expectations& expectations) {
  const kparse::Expectation nothing;
  return outcome_lines(states.configurations, [&](const kcore::Term& configuration) {
    return expected_cell_lines(states.language, configuration, expectations.empty() ? nothing : expectations.back());
  });
}

StateDifferences differences(const FinalStates& states, const Case& item, const Expectations& expectations,
                             const Scrutiny& scrutiny) {
  kcore::Diagnostics faults = item.outcomes
                                  ? outcome_differences(states.language, expectations, states.configurations, scrutiny)
                                  : compare(states.language, expectations[0], states.configurations[0], scrutiny);
  if (faults.empty()) return {};
  return {std::move(faults), named_cells(states, expectations)};
}

Scrutiny scrutiny_of(Author author, Trust trust, const Case& item, const Reference* reference) {
  if (author == Author::Teacher) return {trust};
  const bool is_counted = reference != nullptr && reference->census.contains(item.name);
  return {trust, is_counted ? reference->census.at(item.name) : Census()};
}

StateDifferences as_the_reference_reads(const FinalStates& states, const Case& item, Reference& reference) {
  const Expectations& expectations = *reference.expectations(item);
  CellTranslator translator(states.language, reference.language, expectations);
  FinalStates translated{reference.language, states.author};
  for (const kcore::Term& configuration : states.configurations) {
    translated.configurations.push_back(translator.translate(configuration));
  }
  if (kcore::Diagnostics faults = translator.faults(); !faults.empty())
    return {std::move(faults), named_cells(states, expectations)};
  StateDifferences found =
      differences(translated, item, expectations, scrutiny_of(states.author, Trust::Translated, item, &reference));
  for (kcore::Diagnostic& fault : found.faults) translator.explain(fault);
  return found;
}

StateDifferences as_it_reads_itself(const FinalStates& states, const Suite& suite, const Case& item,
                                    const Reference* reference) {
  const Trust trust = states.author == Author::Teacher ? Trust::Full : Trust::None;
  Expectations expectations;
  try {
    expectations = read_expectations(states.language, item, trust);
  } catch (const kcore::Error&) {
    // What --record wrote holds even if it cannot be read back. That text has no formats, but may have aliases.
    const bool may_compare_text = item.expect && (trust == Trust::Full || states.language.rules.aliases.empty());
    if (!may_compare_text) throw;
    if (single_spaced(item.expect->text->text()) == single_spaced(recorded_text(states, suite, item))) return {};
    throw;
  }
  return differences(states, item, expectations, scrutiny_of(states.author, trust, item, reference));
}

}  // namespace

StateDifferences compare_final_states(const FinalStates& states, const Suite& suite, const Case& item,
                                      Reference* reference) {
  const bool is_read = reference != nullptr && reference->expectations(item) != nullptr;
  return is_read ? as_the_reference_reads(states, item, *reference)
                 : as_it_reads_itself(states, suite, item, reference);
}

bool is_stuck_for(Reference& reference, const FinalStates& states) {
  if (!reference.forbids_stuck_runs()) return false;
  const kcore::Signature& signature = reference.language.definition->signature;
  const bool sort_decides = reference.language.rules.result_predicate == kcore::SymbolId::None;
  Translator translator(states.language, reference.language);
  const auto is_unfinished = [&](const kcore::Term& cell) {
    if (cell[0].word() == kcore::kEmptySequence) return false;
    if (kcore::is_sequence(cell[0])) return true;
    const kcore::Term last = translator.translate(cell[0]);
    return sort_decides && !is_opaque(signature, last) && !signature.has_sort(last, kcore::SortId::KResult);
  };
  return std::ranges::any_of(main_cells(*states.language.definition, states.configurations[0]), is_unfinished);
}

std::string recorded_text(const FinalStates& states, const Suite& suite, const Case& item) {
  return outcome_lines(states.configurations, [&](const kcore::Term& configuration) {
    return cell_lines(states.language, configuration, suite.cells, item.outcomes.has_value());
  });
}

Census census_of(const FinalStates& states) {
  const kcore::Definition& definition = *states.language.definition;
  Census census;
  for (const kcore::Term& configuration : states.configurations) {
    Census own;
    for (std::vector pending = {configuration}; !pending.empty();) {
      const std::vector<kcore::Term> children = child_cells(definition, pending.back());
      pending.pop_back();
      for (const kcore::Term& child : children) ++own[declaration_of(definition, child)->name];
      pending.insert(pending.end(), children.begin(), children.end());
    }
    for (const auto& [name, count] : own) census[name] = std::max(census[name], count);
  }
  return census;
}

}  // namespace krun
