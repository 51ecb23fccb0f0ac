#include "krun/tools/expect/matcher.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/aliases.hpp"
#include "kcore/model/cells.hpp"
#include "kcore/model/spelling.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"
#include "kcore/term/transform.hpp"
#include "krun/tools/expect/fold.hpp"
#include "krun/tools/expect/pairing.hpp"

namespace krun {
namespace {

using kcore::SymbolId;
using kcore::SymbolKind;
using kcore::Term;

constexpr unsigned kMaxChoiceDepth = 1000;

Term fill(const kcore::Pattern& context, const kcore::Freezer& freezer, const Term& frozen) {
  if (context.is(kcore::PatternKind::Literal)) return context.value;
  if (context.is(kcore::PatternKind::Variable)) {
    const auto found = std::find(freezer.variables.begin(), freezer.variables.end(), context.name);
    return found == freezer.variables.end() ? Term::constant(SymbolId::Hole)
                                            : frozen[found - freezer.variables.begin()];
  }
  std::vector<Term> children;
  children.reserve(context.children.size());
  for (const kcore::Pattern& child : context.children) children.push_back(fill(child, freezer, frozen));
  if (!context.is(kcore::PatternKind::Apply)) return kcore::make_sequence(children);
  return children.empty() ? Term::constant(context.symbol) : Term::apply(context.symbol, children);
}

bool is_text(const Term& term) { return term.is(SymbolId::String) || term.is(SymbolId::StringBuffer); }

// Leaves that print alike cannot be told apart by an expectation.
bool same_leaf(const Term& wanted, const Term& actual) {
  if (wanted.is_token() && actual.is_token()) return wanted.token_text() == actual.token_text();
  return is_text(wanted) && is_text(actual) && wanted.bytes() == actual.bytes();
}

}  // namespace

Term thawed(const kcore::RuleSet& rules, const Term& term) {
  const auto found = rules.freezers.find(term.symbol());
  return found == rules.freezers.end() ? term : fill(found->second.context, found->second, term);
}

Matcher::Matcher(const Language& language, const kparse::Expectation& expectation, Trust trust)
    : language_(language), signature_(language.definition->signature), markers_(expectation), trust_(trust) {}

bool Matcher::matches(const Term& wanted, const Term& actual, Openness open) {
  if (++depth_ > kMaxChoiceDepth) {
    throw kcore::Error({},
                       fmt::format("the expectation nests more than {} ambiguous or unordered parts", kMaxChoiceDepth),
                       kcore::Error::Kind::Limit);
  }
  Goals goals;
  bool holds = step(wanted, actual, open, goals);
  while (holds && !goals.empty()) {
    const auto [next_wanted, next_actual] = std::move(goals.back());
    goals.pop_back();
    holds = step(next_wanted, next_actual, {}, goals);
  }
  --depth_;
  return holds;
}

bool Matcher::step(const Term& wanted, const Term& actual, Openness open, Goals& goals) {
  if (wanted.is(markers_.any) || wanted.word() == actual.word()) return true;
  if (actual.is(language_.rules.undefined)) return step(wanted, actual[0], open, goals);
  if (wanted.is(markers_.empty)) return open.left || open.right || is_empty(actual);
  if ((kcore::is_map(actual) && is_collection(wanted, "MAP")) ||
      (kcore::is_set(actual) && is_collection(wanted, "SET"))) {
    std::vector<KeyDifference> common;
    if (!step_keys(wanted, actual, open, common).empty()) return false;
    for (KeyDifference& entry : common) goals.emplace_back(std::move(entry.wanted), std::move(entry.actual));
    return true;
  }
  if (kcore::is_list(actual) && is_collection(wanted, "LIST")) {
    std::vector<Term> items = parts_of(wanted, actual);
    for (Term& item : items) {
      if (item.is(markers_.any)) {
        item = Term();
      } else if (has_hook(item, "LIST", "element")) {
        item = Term(item[0]);
      } else {
        return false;
      }
    }
    return step_row(std::move(items), kcore::list_items(actual), open, goals);
  }
  if (wanted.is(markers_.either)) return step_either(wanted, actual, open, goals);
  if (kcore::is_sequence(wanted) || kcore::is_sequence(actual) || open.left || open.right) {
    std::vector<Term> items = kcore::sequence_items(wanted);
    std::erase_if(items, [&](const Term& item) { return item.is(markers_.empty); });
    // Beside `~>`, a `_` is a computation of any length.
    const auto is_any = [&](const Term& item) { return item.is(markers_.any); };
    for (Term& item : items) {
      if (is_any(item) || (item.is(markers_.either) && std::ranges::any_of(item.arguments(), is_any))) item = Term();
    }
    return step_row(std::move(items), kcore::sequence_items(actual), open, goals);
  }
  if (wanted.is(markers_.cell_group) || signature_[wanted.symbol()].kind == SymbolKind::Cell) {
    return step_cells(wanted, actual, goals);
  }
  const auto is_frozen = [&](const Term& term) { return signature_[term.symbol()].kind == SymbolKind::Freezer; };
  if ((is_frozen(wanted) || is_frozen(actual)) && wanted.symbol() != actual.symbol()) {
    goals.emplace_back(thawed(language_.rules, wanted), thawed(language_.rules, actual));
    return !is_frozen(goals.back().first) && !is_frozen(goals.back().second);
  }
  if (trust_ != Trust::None && wanted.symbol() != actual.symbol() && is_alias(language_.rules, wanted.symbol())) {
    goals.emplace_back(wanted, as_alias(signature_, language_.rules, wanted.symbol(), actual));
    return static_cast<bool>(goals.back().second);
  }
  if (wanted.is_token() || wanted.symbol() < SymbolId::FirstDeclared)
    return wanted == actual || same_leaf(wanted, actual);
  const size_t arity = wanted.arguments().size();
  if (!are_alike(wanted.symbol(), actual.symbol()) || arity != actual.arguments().size()) return false;
  for (size_t index = arity; index-- > 0;) goals.emplace_back(wanted[index], actual[index]);
  return true;
}

bool Matcher::step_either(const Term& wanted, const Term& actual, Openness open, Goals& goals) {
  const std::pair key(wanted.word(), actual.word());
  const bool closed = !open.left && !open.right;
  if (const auto known = choices_.find(key); closed && known != choices_.end()) return known->second.holds;
  // Most readings fail at their top, and the one that is left needs no nested call.
  std::vector<Term> readings;
  for (const Term& reading : wanted.arguments()) {
    const bool both_plain = reading.is_application() && actual.is_application() && !reading.is(markers_.either) &&
                            !is_alias(language_.rules, reading.symbol()) &&
                            signature_[reading.symbol()].kind != SymbolKind::Freezer &&
                            signature_[actual.symbol()].kind == SymbolKind::Constructor;
    if (!closed || !both_plain || are_alike(reading.symbol(), actual.symbol())) readings.push_back(reading);
  }
  if (readings.size() == 1 && closed) {
    goals.emplace_back(readings[0], actual);
    return true;
  }
  const bool holds = std::any_of(readings.begin(), readings.end(),
                                 [&](const Term& reading) { return matches(reading, actual, open); });
  if (closed) choices_[key] = {wanted, actual, holds};
  return holds;
}

// No term among the wanted items stands for any number of items. The runs between such gaps go as far left as they can.
bool Matcher::step_row(std::vector<Term> wanted, const std::vector<Term>& actual, Openness open, Goals& goals) {
  if (open.left) wanted.emplace(wanted.begin());
  if (open.right) wanted.emplace_back();
  size_t position = 0;
  for (size_t begin = 0, end = 0; begin <= wanted.size(); begin = end + 1) {
    for (end = begin; end < wanted.size() && wanted[end];) ++end;
    const size_t length = end - begin;
    if (position + length > actual.size()) return false;
    const bool is_first = begin == 0;
    const bool is_last = end == wanted.size();
    if (is_first && is_last && length != actual.size()) return false;
    if (is_last) position = actual.size() - length;
    if (is_first || is_last) {
      for (size_t index = begin; index < end; ++index) goals.emplace_back(wanted[index], actual[position++]);
      continue;
    }
    const auto found =
        std::search(actual.begin() + position, actual.end(), wanted.begin() + begin, wanted.begin() + end,
                    [&](const Term& item, const Term& pattern) { return matches(pattern, item); });
    if (length != 0 && found == actual.end()) return false;
    position = found - actual.begin() + length;
  }
  return true;
}

// Cells inside a term: a cell, a fragment, or the instances of a repeated cell.
bool Matcher::step_cells(const Term& wanted, const Term& actual, Goals& goals) {
  const kcore::Definition& definition = *language_.definition;
  const kcore::CellDeclaration* cell = declaration_of(definition, actual);
  const bool is_fragment = signature_[actual.symbol()].kind == SymbolKind::Fragment;
  Term group = wanted;
  if (cell != nullptr && !is_fragment) {
    if (wanted.symbol() != actual.symbol()) return false;
    if (cell->is_leaf()) goals.emplace_back(wanted[0], actual[0]);
    if (cell->is_leaf() || wanted[0].is(markers_.any)) return true;
    group = wanted[0];
  }
  std::vector<Term> present;
  if (cell != nullptr) {
    present = child_cells(definition, actual);
  } else if (kcore::is_list(actual) || kcore::is_set(actual)) {
    present = kcore::children_of(actual);
  } else if (kcore::is_map(actual) && kcore::map_size(actual) != 0) {
    const bool counts = kcore::map_entries(actual)[0].second.is_small();
    present = instances_in(actual, counts ? kcore::Multiplicity::Bag : kcore::Multiplicity::Map);
  } else if (!is_empty(actual)) {
    return false;
  }
  std::vector<Term> listed = group.is(markers_.cell_group) ? kcore::children_of(group) : std::vector{group};
  std::erase(listed, Term::constant(markers_.empty));
  std::erase(listed, Term::constant(markers_.cell_group));
  const auto fits = [&](size_t left, size_t right) { return matches(listed[left], present[right]); };
  return listed.size() == present.size() && Pairing(listed.size(), present.size(), fits).lacking.empty();
}

bool Matcher::is_empty(const Term& actual) const {
  const kcore::Word word = actual.word();
  if (word == kcore::kEmptySequence || word == kcore::kEmptyMap || word == kcore::kEmptySet) return true;
  const kcore::Symbol& symbol = signature_[actual.symbol()];
  if (symbol.kind == SymbolKind::Fragment) return child_cells(*language_.definition, actual).empty();
  if (symbol.production == kcore::ProductionId::None) return word == kcore::kEmptyList;
  return language_.definition->productions[symbol.production].kind == kcore::Production::Kind::ListNil;
}

// The term that a wanted one most likely stands for: good enough to look a key up by, and to print.
Term Matcher::plain(const Term& wanted) const {
  if (!wanted.is_node()) return wanted;
  const auto below = [&](const Term& term) {
    return term.is(markers_.either) ? std::vector{term[0]} : kcore::children_of(term);
  };
  return fold_shared<Term>(wanted, below, [&](const Term& old, std::span<Term> children) {
    if (children.empty()) return old;
    if (old.is(markers_.either)) return children[0];
    const bool overloaded = !signature_[old.symbol()].lesser_overloads.empty();
    return overloaded ? signature_.make(old.symbol(), children) : kcore::with_children(old, children);
  });
}

std::string Matcher::show(const Term& wanted) const {
  bool has_cells = false;
  const Term printable = plain(wanted);
  kcore::for_each_subterm(printable, [&](const Term& term) {
    has_cells |= term.is(markers_.cell_group) || signature_[term.symbol()].kind == SymbolKind::Cell;
    return !has_cells;
  });
  // Wanted cells do not have the shape that the printer knows.
  return has_cells ? "what the expectation gives" : language_.printer.brief(printable, kShownWidth);
}

// A stranger names sorts freely, so of a stranger's constructs only the spelling counts.
bool Matcher::are_alike(SymbolId wanted, SymbolId actual) const {
  return (trust_ != Trust::None && signature_.overlap(wanted, actual)) ||
         (trust_ != Trust::Full && are_spelled_alike(*language_.definition, wanted, actual));
}

}  // namespace krun
