#include "kparse/inner/inference/sorted_forest.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/grammar/generated_functions.hpp"
#include "kparse/inner/literal_tokens.hpp"

namespace kparse {

using namespace kcore;

namespace {

constexpr size_t kMaxAlternatives = 512;
constexpr size_t kMaxChoices = 200'000;

Error too_ambiguous(const Chart& chart, uint32_t begin, uint32_t end) {
  return {chart.span(begin, end), "this text has too many readings; give its variables sorts, as in `X:Sort`"};
}

}  // namespace

SortedForest::SortedForest(Definition& definition, const Chart& chart, Mode mode)
    : definition_(definition),
      chart_(chart),
      grammar_(chart.grammar()),
      sets_(chart.language().sort_sets),
      mode_(mode) {
  find_variables();
  const Argument whole = whole_text(chart);
  root_ = &choice(whole, grammar_.slots[whole.slot].sort, Role::Plain, 0);
}

// A cast binds tightest, so `X:Sort` declares X in every parse.
void SortedForest::find_variables() {
  const Scanner& scanner = chart_.language().scanner;
  std::unordered_map<std::string_view, uint32_t> named;
  variable_of_token_.resize(chart_.token_count());
  for (uint32_t token = 0; token < chart_.token_count(); ++token) {
    if (!chart_.is_variable(token)) continue;
    const std::string_view name = chart_.token(token).text();
    auto index = static_cast<uint32_t>(variables_.size());
    if (name != "_" && name != "!_" && name != "?_") index = named.try_emplace(name, index).first->second;
    if (index == variables_.size()) variables_.push_back({name});
    variable_of_token_[token] = index;

    const std::string_view next = token + 1 < chart_.token_count() ? chart_.token(token + 1).text() : "";
    const std::optional<SortId> sort = next.starts_with(':') ? scanner.sort_named(next.substr(1)) : std::nullopt;
    if (sort && !variables_[index].declared) variables_[index] = {name, sort, token};
  }
}

SetId SortedForest::sorts_fitting(SortId wanted) const {
  if (wanted == SortId::K) return SetId::None;
  const auto [entry, added] = chart_.language().fitting_sorts.try_emplace(wanted);
  if (added) entry->second = sets_.intern(grammar_.order.fitting(wanted));
  return entry->second;
}

SymbolId SortedForest::symbol_of_label(const Reading& reading) {
  const Scanner& scanner = chart_.language().scanner;
  const std::string_view label = chart_.token(reading.begin).text();
  if (const std::optional<SymbolId> symbol = scanner.symbol_of_label(label)) return *symbol;
  return sort_predicate(definition_, scanner.sort_of_predicate(label).value_or(SortId::K));
}

const Choice& SortedForest::choice(const Argument& argument, SortId wanted, Role role, unsigned depth) {
  const ArgumentKey key(chart_, argument, pair_key(index_of(wanted), static_cast<uint32_t>(role)));
  if (const auto known = choices_.find(key); known != choices_.end()) return known->second;
  if (depth >= kMaxPatternDepth) {
    throw Error(chart_.span(argument.begin, argument.end),
                fmt::format("a term in a definition may nest at most {} deep", kMaxPatternDepth));
  }
  if (choices_.size() > kMaxChoices) throw too_ambiguous(chart_, 0, chart_.token_count());
  Readings readings;
  add_readings(chart_, argument, readings);
  Choice made{wanted};
  made.options.reserve(readings.size());
  for (Reading& reading : readings) {
    const Option& added = made.options.emplace_back(option(std::move(reading), wanted, role, depth));
    for (const Bounds& bounds : added.bounds) add_alternative(made.bounds, bounds, added.reading);
  }
  return choices_.emplace(key, std::move(made)).first->second;
}

Option SortedForest::option(Reading reading, SortId wanted, Role role, unsigned depth) {
  const Form form = grammar_.phrases[reading.phrase].form;
  Option made{.reading = std::move(reading)};
  made.sort = own_sort(made.reading);
  made.fits = grammar_.order.fits(made.sort, wanted) ||
              (role == Role::Instances && grammar_.order.fits(made.sort, SortId::Bag));
  if (form == Form::Cell && !tagged_cell(chart_, made.reading)) made.fits = false;
  if (!made.fits) return made;

  if (made.reading.arguments.empty() || form == Form::Token) {
    Bounds& bounds = made.bounds.emplace_back(variables_.size(), SetId::None);
    if (form == Form::Variable && made.sort == kAnySort)
      bounds[variable_at(made.reading.begin)] = sorts_fitting(wanted);
    return made;
  }
  made.arguments.reserve(made.reading.arguments.size());
  for (size_t index = 0; index < made.reading.arguments.size(); ++index) {
    const SortId sort = argument_sort(made, index, wanted, role);
    const Choice& argument =
        choice(made.reading.arguments[index], sort, argument_role(made.reading, index, role), depth + 1);
    made.arguments.push_back(&argument);
    made.bounds = index == 0 ? argument.bounds : combine(made.bounds, argument.bounds, made.reading);
  }
  return made;
}

SortId SortedForest::own_sort(const Reading& reading) {
  const Phrase& phrase = grammar_.phrases[reading.phrase];
  switch (phrase.form) {
    case Form::Variable: return variables_[variable_at(reading.begin)].declared.value_or(kAnySort);
    case Form::Cast:
    case Form::Projection: {
      const std::string_view last = chart_.token(reading.end - 1).text();  // `project:Sort(X)` names it first
      return chart_.language().scanner.sort_of_suffix(last == ")" ? chart_.token(reading.begin).text() : last);
    }
    case Form::QuotedToken: return literal_sort(chart_, reading);
    case Form::Label: return definition_.signature[symbol_of_label(reading)].sort;
    default: return phrase.sort;
  }
}

SortId SortedForest::argument_sort(const Option& option, size_t index, SortId wanted, Role role) {
  const Reading& reading = option.reading;
  switch (grammar_.phrases[reading.phrase].form) {
    case Form::Cast: return option.sort;
    case Form::Label: {
      const SymbolId symbol = symbol_of_label(reading);
      return definition_.signature[symbol].arguments[index];
    }
    case Form::Cell: {
      const CellDeclaration& cell = definition_.configuration.cells[tagged_cell(chart_, reading).value_or(CellId{})];
      return cell.is_leaf() ? cell.content_sort : collection_within(reading).value_or(SortId::Bag);
    }
    case Form::Cells: return role == Role::Instances ? wanted : SortId::Bag;
    case Form::Rewrite:
      if (role == Role::LambdaBody && index == 0) return SortId::K;
      if (role == Role::RuleBody && index == 1) return result_sort_of_rule(*option.arguments[0]);
      return wanted;
    default: {
      const Slot& slot = grammar_.slots[reading.arguments[index].slot];
      return slot.inherits_sort ? wanted : slot.sort;
    }
  }
}

std::optional<SortId> SortedForest::collection_within(const Reading& cell) const {
  if (!mode_.cell_collections) return std::nullopt;
  const auto& cells = definition_.configuration.cells;
  const std::vector<CellId>& children = cells[tagged_cell(chart_, cell).value_or(CellId{})].children;
  if (children.size() != 1) return std::nullopt;
  switch (cells[children[0]].multiplicity) {
    case Multiplicity::Map: return SortId::Map;
    case Multiplicity::Set: return SortId::Set;
    case Multiplicity::List: return SortId::List;
    default: return std::nullopt;
  }
}

SortedForest::Role SortedForest::argument_role(const Reading& reading, size_t index, Role role) const {
  const Form form = grammar_.phrases[reading.phrase].form;
  if (form == Form::Cell && collection_within(reading)) return Role::Instances;
  if (role == Role::Instances && (form == Form::Cells || form == Form::Rewrite)) return role;
  if (index > 0) return Role::Plain;
  if (form == Form::Sentence) return Role::RuleBody;
  if (form == Form::Lambda) return Role::LambdaBody;
  return form == Form::Group || form == Form::Parentheses || form == Form::WithContext ? role : Role::Plain;
}

// The sort of the function that a rule's left side calls, if all its readings agree on one; else K.
SortId SortedForest::result_sort_of_rule(const Choice& left) const {
  std::optional<SortId> result;
  for (const Option& option : left.options) {
    if (option.bounds.empty()) continue;
    const Phrase& phrase = grammar_.phrases[option.reading.phrase];
    SortId sort = SortId::K;
    if (phrase.form == Form::Parentheses) {
      sort = result_sort_of_rule(*option.arguments[0]);
    } else if (phrase.form == Form::Label) {
      const std::optional<SymbolId> symbol =
          chart_.language().scanner.symbol_of_label(chart_.token(option.reading.begin).text());
      if (symbol && definition_.signature[*symbol].kind == SymbolKind::Function) sort = option.sort;
    } else if (phrase.symbol != SymbolId::None && phrase.sort != kAnySort && phrase.form != Form::Token) {
      if (mode_.keeps_sort || definition_.signature[phrase.symbol].kind == SymbolKind::Function) sort = phrase.sort;
    }
    if (!result || grammar_.order.is_subsort(*result, sort)) {
      result = sort;
    } else if (!grammar_.order.is_subsort(sort, *result)) {
      return SortId::K;
    }
  }
  return result.value_or(SortId::K);
}

std::vector<Bounds> SortedForest::combine(const std::vector<Bounds>& left, const std::vector<Bounds>& right,
                                          const Reading& at) {
  std::vector<Bounds> combined;
  for (const Bounds& one : left) {
    for (const Bounds& other : right) {
      Bounds both = one;
      bool is_possible = true;
      for (size_t variable = 0; variable < both.size() && is_possible; ++variable) {
        if (other[variable] == SetId::None) continue;
        both[variable] = one[variable] == SetId::None ? other[variable] : sets_.meet(one[variable], other[variable]);
        is_possible = both[variable] != SetId::None;
      }
      if (is_possible) add_alternative(combined, std::move(both), at);
    }
  }
  return combined;
}

void SortedForest::add_alternative(std::vector<Bounds>& alternatives, Bounds bounds, const Reading& at) {
  const auto allows_all_of = [&](const Bounds& wider, const Bounds& narrower) {
    return std::equal(wider.begin(), wider.end(), narrower.begin(), [&](SetId wide, SetId narrow) {
      return wide == narrow || wide == SetId::None ||
             (narrow != SetId::None && sets_[narrow].is_subset_of(sets_[wide]));
    });
  };
  for (const Bounds& known : alternatives) {
    if (allows_all_of(known, bounds)) return;
  }
  std::erase_if(alternatives, [&](const Bounds& known) { return allows_all_of(bounds, known); });
  if (alternatives.size() == kMaxAlternatives) throw too_ambiguous(chart_, at.begin, at.end);
  alternatives.push_back(std::move(bounds));
}

}  // namespace kparse
