#include "kparse/inner/inference/sorted_forest.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/read_rule.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/errors/ambiguity.hpp"
#include "kparse/inner/grammar/generated_functions.hpp"
#include "kparse/inner/literal_tokens.hpp"

namespace kparse {

using namespace kcore;

namespace {

constexpr size_t kMaxOptions = 1'000'000;

// Any term is a KList of one argument. If that list were a term again, each term would have endless readings.
std::optional<SortId> sort_of_argument_lists(const Definition& definition) {
  const std::optional<SymbolId> item = definition.signature.find_symbol("#KListItem");
  return item ? definition.signature.find_sort("KList") : std::nullopt;
}

}  // namespace

SortedForest::SortedForest(Definition& definition, const Chart& chart, Mode mode)
    : definition_(definition),
      chart_(chart),
      grammar_(chart.grammar()),
      mode_(mode),
      argument_lists_(sort_of_argument_lists(definition)) {
  find_variables();
  const Argument whole = whole_text(chart);
  choice(whole, grammar_.slots[whole.slot].sort, Role::Plain, 0);
}

// A cast binds tightest, so `X:Sort` declares X in every parse.
void SortedForest::find_variables() {
  const Scanner& scanner = chart_.language().scanner;
  std::unordered_map<std::string_view, uint32_t> named;
  variable_of_token_.resize(chart_.token_count());
  is_always_variable_.resize(chart_.token_count());
  for (uint32_t token = 0; token < chart_.token_count(); ++token) {
    if (!chart_.is_variable(token)) continue;
    const std::string_view name = chart_.token(token).text();
    auto index = static_cast<uint32_t>(variables_.size());
    if (name != "_" && name != "!_" && name != "?_") index = named.try_emplace(name, index).first->second;
    if (index == variables_.size()) variables_.push_back({name});
    variable_of_token_[token] = index;
    is_always_variable_[token] = true;
    if (mode_.is_lenient) continue;

    const std::string_view next = token + 1 < chart_.token_count() ? chart_.token(token + 1).text() : "";
    const std::optional<SortId> sort = next.starts_with(':') ? scanner.sort_named(next.substr(1)) : std::nullopt;
    if (sort && !variables_[index].declared) variables_[index] = {name, sort, token};
  }
}

SetId SortedForest::sorts_fitting(SortId wanted) const {
  BitsetPool& sets = chart_.language().sort_sets;
  const auto [entry, added] = chart_.language().fitting_sorts.try_emplace(wanted);
  if (added) entry->second = sets.intern(wanted == SortId::K ? ~sets.blank() : grammar_.order.fitting(wanted));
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
  if (const auto known = known_choices_.find(key); known != known_choices_.end()) return *known->second;
  if (depth >= kMaxPatternDepth) {
    throw Error(chart_.span(argument.begin, argument.end),
                fmt::format("a term in a definition may nest at most {} deep", kMaxPatternDepth));
  }
  if (option_count_ > kMaxOptions) throw too_many_readings(chart_);
  Readings readings;
  add_readings(chart_, argument, readings);
  std::vector<Option> options;
  options.reserve(readings.size());
  for (Reading& reading : readings) {
    if (role == Role::RuleBody && grammar_.phrases[reading.phrase].form == Form::Rewrite) {
      add_rule_rewrites(reading, wanted, depth, options);
    } else {
      options.push_back(option(std::move(reading), wanted, role, depth));
    }
  }
  return *known_choices_.emplace(key, &add_choice(wanted, std::move(options))).first->second;
}

const Choice& SortedForest::add_choice(SortId wanted, std::vector<Option> options) {
  for (Option& option : options) option.index = option_count_++;
  const bool is_possible = std::ranges::any_of(options, &Option::is_possible);
  return choices_.emplace_back(Choice{wanted, static_cast<uint32_t>(choices_.size()), is_possible, std::move(options)});
}

Option SortedForest::option(Reading reading, SortId wanted, Role role, unsigned depth) {
  Option made{.reading = std::move(reading)};
  const Form form = form_of(made);
  made.sort = own_sort(made.reading);
  made.is_possible = made.fits = fits(made, wanted, role);
  if (!made.fits) return made;
  made.is_loose = grammar_.order.fits_only_loosely(made.sort, wanted);
  if (form == Form::Variable) {
    if (made.sort == kAnySort) made.allowed = sorts_fitting(wanted);
    return made;
  }
  note_words(made.reading);
  for (size_t index = 0; index < made.reading.arguments.size() && form != Form::Token; ++index) {
    const SortId sort = argument_sort(made, index, wanted, role);
    const Choice& argument =
        choice(made.reading.arguments[index], sort, argument_role(made.reading, index, role), depth + 1);
    made.arguments.push_back(&argument);
    made.is_possible &= argument.is_possible;
  }
  return made;
}

// The right side of a function's rule has the sort of its left. So there is one rewrite for each sort that the left
// side may ask for, over just those readings of it.
void SortedForest::add_rule_rewrites(const Reading& reading, SortId wanted, unsigned depth,
                                     std::vector<Option>& options) {
  const Choice& whole_left = choice(reading.arguments[0], wanted, Role::RuleLeft, depth + 1);
  std::vector<SortId> results;
  for (const Option& left : whole_left.options) {
    if (!left.is_possible) continue;
    const SortId result = result_sort_of_rule(left);
    if (std::ranges::find(results, result) == results.end()) results.push_back(result);
  }
  if (results.empty()) results.push_back(SortId::K);
  for (const SortId result : results) {
    const Choice* left = &whole_left;
    if (results.size() > 1) {
      std::vector<Option> giving;
      std::ranges::copy_if(whole_left.options, std::back_inserter(giving),
                           [&](const Option& one) { return one.is_possible && result_sort_of_rule(one) == result; });
      left = &add_choice(wanted, std::move(giving));
    }
    const Choice& right = choice(reading.arguments[1], result, Role::Plain, depth + 1);
    Option& rewrite = options.emplace_back(Option{.reading = reading});
    rewrite.is_possible = left->is_possible && right.is_possible;
    for (const Choice* side : {left, &right}) rewrite.arguments.push_back(side);
  }
}

// The tokens that a reading takes itself, and not through an argument.
void SortedForest::note_words(const Reading& reading) {
  uint32_t token = reading.begin;
  const auto note_until = [&](uint32_t end) {
    for (; token < end; ++token) is_always_variable_[token] = false;
  };
  for (const Argument& argument : reading.arguments) {
    if (grammar_.phrases[reading.phrase].form == Form::Token) break;
    note_until(argument.begin);
    token = argument.end;
  }
  note_until(reading.end);
}

bool SortedForest::fits(const Option& option, SortId wanted, Role role) const {
  const SortOrder& order = grammar_.order;
  if (form_of(option) == Form::Dot && !mode_.is_lenient) {
    return wanted <= SortId::KItem || is_collection(definition_.signature.stored_sort(wanted)) ||
           order.is_subsort(wanted, SortId::Bag) || order.list(wanted);
  }
  if (wanted <= SortId::KItem && option.sort == argument_lists_) {
    // It is no term, but a function that gives one has rules as any other.
    const SymbolId symbol = grammar_.phrases[option.reading.phrase].symbol;
    return role == Role::RuleLeft && form_of(option) == Form::Apply && symbol != SymbolId::None &&
           definition_.signature[symbol].kind == SymbolKind::Function && definition_.signature[symbol].hook.empty();
  }
  if (form_of(option) == Form::Cell && !tagged_cell(chart_, option.reading)) return false;
  return order.fits(option.sort, wanted) || (role == Role::Instances && order.fits(option.sort, SortId::Bag));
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
      return cell.is_leaf() ? cell.written_sort : collection_within(reading).value_or(SortId::Bag);
    }
    case Form::Cells: return role == Role::Instances ? wanted : SortId::Bag;
    case Form::Rewrite: return role == Role::LambdaBody && index == 0 ? SortId::K : wanted;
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
  if (form == Form::Sentence || form == Form::EnsuredSentence) return Role::RuleBody;
  if (form == Form::Lambda) return Role::LambdaBody;
  return form == Form::Group || form == Form::Parentheses || form == Form::WithContext ? role : Role::Plain;
}

// The sort that the right side of a rule must have, given this reading of its left side.
SortId SortedForest::result_sort_of_rule(const Option& left) const {
  const Phrase& phrase = grammar_.phrases[left.reading.phrase];
  if (phrase.form == Form::Parentheses) {
    std::optional<SortId> greatest;
    for (const Option& inner : left.arguments[0]->options) {
      if (!inner.is_possible) continue;
      const SortId sort = result_sort_of_rule(inner);
      if (!greatest || grammar_.order.is_subsort(*greatest, sort)) greatest = sort;
      if (!grammar_.order.is_subsort(sort, *greatest)) return SortId::K;
    }
    return greatest.value_or(SortId::K);
  }
  if (left.sort == kAnySort || !mode_.checks_functions) return SortId::K;
  if (phrase.form == Form::Cast) return mode_.is_anywhere && mode_.keeps_sort ? left.sort : SortId::K;

  SymbolId symbol = phrase.form == Form::Token ? SymbolId::None : phrase.symbol;
  if (phrase.form == Form::Label) {
    symbol = chart_.language().scanner.symbol_of_label(chart_.token(left.reading.begin).text()).value_or(symbol);
  }
  if (symbol == SymbolId::None) return SortId::K;
  if (definition_.signature[symbol].kind == SymbolKind::Function) return left.sort;
  const ProductionId production = definition_.signature[symbol].production;
  const bool is_macro = production != ProductionId::None && marks_macro(definition_.productions[production].attributes);
  return mode_.keeps_sort && (mode_.is_anywhere || is_macro) ? left.sort : SortId::K;
}

}  // namespace kparse
