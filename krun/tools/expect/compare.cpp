#include "krun/tools/expect/compare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "kcore/builtins/binders.hpp"
#include "kcore/model/cells.hpp"
#include "kcore/term/map.hpp"
#include "krun/tools/expect/freezer_names.hpp"
#include "krun/tools/expect/matcher.hpp"
#include "krun/tools/expect/pairing.hpp"
#include "krun/tools/expect/printed.hpp"
#include "krun/tools/expect/stream_shapes.hpp"
#include "krun/tools/expect/translation.hpp"

namespace krun {
namespace {

using kcore::Diagnostics;
using kcore::Term;
using kparse::ExpectedCell;
using Cells = std::vector<const ExpectedCell*>;

constexpr size_t kMaxKeysListed = 50;

// What an expectation says of the instances of a repeated cell that it does not list.
enum class Unlisted : uint8_t {
  Unsaid,     // it does not show the parent
  Allowed,    // the parent has `...`
  Forbidden,  // the parent has none
};

// Each method adds what differs to `out`, or only answers if that is null.
class Comparison {
 public:
  Comparison(const Language& language, const kparse::Expectation& expectation, const Scrutiny& scrutiny)
      : language_(language),
        definition_(*language.definition),
        markers_(expectation),
        scrutiny_(scrutiny),
        matcher_(language, expectation, scrutiny.trust) {}

  bool cells(const std::vector<ExpectedCell>& wanted, const Term& parent, Unlisted unlisted, Diagnostics* out) {
    std::vector<Cells> by_name;
    for (const ExpectedCell& cell : wanted) {
      const auto same = [&](const Cells& group) { return group[0]->name == cell.name; };
      const auto group = std::find_if(by_name.begin(), by_name.end(), same);
      (group == by_name.end() ? by_name.emplace_back() : *group).push_back(&cell);
    }
    bool holds = true;
    for (const Cells& group : by_name) holds &= (holds || out != nullptr) && instances(group, parent, unlisted, out);
    return holds;
  }

 private:
  static bool differ(Diagnostics* out, kcore::Span span, std::string message) {
    if (out != nullptr) out->emplace_back(kcore::Severity::Error, span, std::move(message));
    return false;
  }

  std::string brief(const Term& term) const { return language_.printer.brief(term, kShownWidth); }

  bool instances(const Cells& wanted, const Term& parent, Unlisted unlisted, Diagnostics* out) {
    const std::string& name = wanted[0]->name;
    const std::optional<kcore::CellId> id = definition_.configuration.find(name);
    if (!id) return differ(out, wanted[0]->span, no_such_cell(definition_, name));
    const kcore::CellDeclaration& around = *declaration_of(definition_, parent);
    const bool is_top = *id == definition_.configuration.top && around.name == name;
    const std::vector<Term> actual = is_top ? std::vector{parent} : find_cells(definition_, parent, name);
    if (actual.empty()) {
      const bool at_top = around.parent == kcore::CellId::None;
      const std::string where = at_top ? "the final configuration" : "<" + around.name + ">";
      return differ(out, wanted[0]->span, fmt::format("{} has no cell <{}>", where, name));
    }
    if (wanted.size() == 1 && actual.size() == 1) return cell(*wanted[0], actual[0], out);
    Pairing pairing(wanted.size(), actual.size(),
                    [&](size_t left, size_t right) { return cell(*wanted[left], actual[right], nullptr); });
    const bool is_child = std::find(around.children.begin(), around.children.end(), *id) != around.children.end();
    const size_t most = most_instances(wanted, is_child ? unlisted : Unlisted::Unsaid);
    bool holds = pairing.lacking.empty();
    if (actual.size() < wanted.size() || actual.size() > most) {
      const size_t count = actual.size() > most ? most : wanted.size();
      holds = differ(out, wanted[0]->span,
                     fmt::format("<{}>: wanted {}{} such cells, got {}", name, count > wanted.size() ? "at most " : "",
                                 count, actual.size()));
    }
    // What is left on both sides is compared in order, which is the best guess at what was meant.
    for (size_t index = 0; out != nullptr && index < std::min(pairing.lacking.size(), pairing.spare.size()); ++index) {
      cell(*wanted[pairing.lacking[index]], actual[pairing.spare[index]], out);
    }
    return holds;
  }

  size_t most_instances(const Cells& wanted, Unlisted unlisted) const {
    if (unlisted == Unlisted::Forbidden) return wanted.size();
    // A stranger could repeat a leaf under dots that were meant for its siblings.
    const bool is_doubtful = scrutiny_.trust == Trust::None && wanted[0]->children.empty();
    if (!scrutiny_.most_instances || (unlisted == Unlisted::Allowed && !is_doubtful)) return SIZE_MAX;
    const auto counted = scrutiny_.most_instances->find(wanted[0]->name);
    return std::max(wanted.size(), counted != scrutiny_.most_instances->end() ? counted->second : 0);
  }

  bool cell(const ExpectedCell& wanted, const Term& actual, Diagnostics* out) {
    const bool open = wanted.open_left || wanted.open_right;
    if (wanted.content ? wanted.content.is(markers_.any) : wanted.children.empty() && open) return true;
    if (declaration_of(definition_, actual)->is_leaf()) return leaf(wanted, actual, out);
    if (!wanted.children.empty())
      return cells(wanted.children, actual, open ? Unlisted::Allowed : Unlisted::Forbidden, out);
    const std::vector<Term> children = child_cells(definition_, actual);
    const bool wants_none = !wanted.content || matcher_.matches(wanted.content, kcore::empty_map());
    const bool only_fixed = std::all_of(children.begin(), children.end(), [&](const Term& child) {
      return declaration_of(definition_, child)->multiplicity == kcore::Multiplicity::One;
    });
    // A stranger could hide anything in cells, where the expectation wants an empty leaf.
    const bool has_none = scrutiny_.trust == Trust::None ? children.empty() : only_fixed;
    return (wants_none && (open || has_none)) || whole_differs(wanted, actual, out);
  }

  bool is_as_printed(const ExpectedCell& wanted, const Term& cell) {
    if (scrutiny_.trust == Trust::None) return false;
    auto [entry, is_new] = printed_.try_emplace(cell);
    if (is_new) entry->second = printed_forms(language_, cell, {});
    return std::ranges::count(entry->second, single_spaced(wanted.span.text())) != 0 &&
           (scrutiny_.trust == Trust::Full || !has_look_alike(definition_, cell));
  }

  bool leaf(const ExpectedCell& wanted, const Term& cell, Diagnostics* out) {
    const Term& actual = cell[0];
    const Openness open{wanted.open_left, wanted.open_right};
    const Term content = wanted.content ? wanted.content : as_group(wanted.children);
    if (matcher_.matches(content, actual, open) || is_as_printed(wanted, cell)) return true;
    if (out == nullptr) return false;
    const std::vector<KeyDifference> keys = matcher_.key_differences(content, actual, open);
    if (keys.empty()) return whole_differs(wanted, actual, out);
    for (size_t index = 0; index < std::min(keys.size(), kMaxKeysListed); ++index) {
      differ(out, index == 0 ? wanted.span : kcore::Span{},
             fmt::format("<{}>: {}", wanted.name, describe(keys[index], kcore::is_map(actual))));
    }
    if (keys.size() <= kMaxKeysListed) return false;
    return differ(out, {}, fmt::format("<{}>: {} more keys differ", wanted.name, keys.size() - kMaxKeysListed));
  }

  // Cells that stand directly in a leaf, in the form that they have inside a term.
  Term as_group(const std::vector<ExpectedCell>& cells) const {
    std::vector<Term> terms;
    for (const ExpectedCell& cell : cells) {
      const std::optional<kcore::CellId> id = definition_.configuration.find(cell.name);
      const Term content = cell.content ? cell.content : as_group(cell.children);
      terms.push_back(id ? Term::apply(definition_.configuration.cells[*id].symbol, {content})
                         : Term::string(cell.name));
    }
    if (terms.size() == 1) return terms[0];
    return terms.empty() ? Term::constant(markers_.cell_group) : Term::apply(markers_.cell_group, terms);
  }

  std::string describe(const KeyDifference& entry, bool in_map) const {
    if (!entry.wanted) {
      return fmt::format("{}{} is there but not wanted", brief(entry.key), in_map ? " |-> " + brief(entry.actual) : "");
    }
    const std::string key = matcher_.show(entry.key);
    if (!in_map) return key + " is missing";
    if (!entry.actual) return fmt::format("the key {} is missing; wanted {}", key, matcher_.show(entry.wanted));
    return fmt::format("for the key {}, wanted {}, got {}", key, matcher_.show(entry.wanted), brief(entry.actual));
  }

  bool whole_differs(const ExpectedCell& wanted, const Term& actual, Diagnostics* out) const {
    if (out == nullptr) return false;
    const std::string text = wanted.content            ? matcher_.show(wanted.content)
                             : wanted.children.empty() ? ".Bag"
                                                       : "cells";
    return differ(out, wanted.span,
                  fmt::format("<{}>: wanted {}{}{}, got {}", wanted.name, wanted.open_left ? "... " : "", text,
                              wanted.open_right ? " ..." : "", brief(actual)));
  }

  const Language& language_;
  const kcore::Definition& definition_;
  const kparse::Expectation& markers_;
  const Scrutiny& scrutiny_;
  Matcher matcher_;
  std::unordered_map<Term, std::vector<std::string>, kcore::TermHash> printed_;
};

std::vector<ExpectedCell> without_foreign_wrappers(std::vector<ExpectedCell> cells,
                                                   const kcore::Definition& definition) {
  std::vector<ExpectedCell> kept;
  for (ExpectedCell& cell : cells) {
    cell.children = without_foreign_wrappers(std::move(cell.children), definition);
    if (cell.children.empty() || definition.configuration.find(cell.name)) {
      kept.push_back(std::move(cell));
    } else {
      std::move(cell.children.begin(), cell.children.end(), std::back_inserter(kept));
    }
  }
  return kept;
}

}  // namespace

kparse::Expectation read_expectation(Language& language, kcore::Span text, Wrappers wrappers, Trust trust) {
  declare_freezer_names(language, text.text());
  kparse::Expectation expectation = language.parser.parse_expectation(text, trust == Trust::None);
  if (wrappers == Wrappers::AnyName) {
    expectation.cells = without_foreign_wrappers(std::move(expectation.cells), *language.definition);
  }
  return expectation;
}

bool holds(const Language& language, const kparse::Expectation& expectation, const Term& configuration,
           const Scrutiny& scrutiny) {
  const auto holds_of = [&](const Term& shown) {
    return Comparison(language, expectation, scrutiny).cells(expectation.cells, shown, Unlisted::Unsaid, nullptr);
  };
  if (holds_of(configuration)) return true;
  // Printing gives bound variables names of their own, and what was printed must be accepted.
  const Term renamed = kcore::Binders(*language.definition).rename_apart(configuration);
  if (renamed.word() != configuration.word() && holds_of(renamed)) return true;
  const auto has_buffer = [](const ExpectedCell& cell) {
    return cell.span.text().find("#buffer") != std::string::npos;
  };
  return std::ranges::any_of(expectation.cells, has_buffer) &&
         std::ranges::any_of(with_older_streams(*language.definition, configuration), holds_of);
}

Diagnostics compare(const Language& language, const kparse::Expectation& expectation, const Term& configuration,
                    const Scrutiny& scrutiny) {
  Diagnostics differences;
  if (holds(language, expectation, configuration, scrutiny)) return differences;
  Comparison(language, expectation, scrutiny).cells(expectation.cells, configuration, Unlisted::Unsaid, &differences);
  return differences;
}

}  // namespace krun
