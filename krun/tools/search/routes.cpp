#include "krun/tools/search/routes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/cells.hpp"
#include "krun/tools/search/graphviz.hpp"

namespace krun {
namespace {

using kcore::StateId;
using kcore::Term;

constexpr size_t kCellWidth = 70;

std::string rule_name(const kcore::Origin& origin) {
  const std::string place = origin.span.place();
  if (origin.kind == kcore::Origin::Kind::Heating) return "heat " + place;
  if (origin.kind == kcore::Origin::Kind::Cooling) return "cool " + place;
  return origin.label.empty() ? place : fmt::format("[{}] {}", origin.label, place);
}

class Leaves {
 public:
  explicit Leaves(Session& session)
      : session_(session), hidden_(session.language.print_options(session.options).hidden) {}

  std::vector<Term> of(const Term& state) const {
    std::vector<Term> leaves;
    collect(session_.machine.configuration_of(state), leaves);
    return leaves;
  }

  std::string text(const Term& leaf) const {
    return fmt::format("<{0}> {1} </{0}>", declaration_of(*session_.language.definition, leaf)->name,
                       session_.language.printer.brief(leaf[0], kCellWidth));
  }

 private:
  void collect(const Term& cell, std::vector<Term>& leaves) const {
    const kcore::Definition& definition = *session_.language.definition;
    if (std::ranges::count(hidden_, definition.signature[cell.symbol()].cell) > 0) return;
    if (declaration_of(definition, cell)->is_leaf()) return leaves.push_back(cell);
    for (const Term& child : child_cells(definition, cell)) collect(child, leaves);
  }

  Session& session_;
  std::vector<kcore::CellId> hidden_;
};

}  // namespace

std::string path_text(Session& session, kcore::Search& search, StateId end) {
  const std::vector<kcore::Transition> path = search.path_to(end);
  const Leaves leaves(session);
  std::string text = fmt::format("// reached in {} step{}\n", path.size(), path.size() == 1 ? "" : "s");
  size_t number = 0;
  for (const kcore::Transition& step : path) {
    text += fmt::format("// {}. {}\n", ++number, rule_name(session.language.rules.rewrites[step.rewrite].origin));
    std::vector<Term> before = leaves.of(search.state(step.from));
    for (const Term& leaf : leaves.of(search.state(step.to))) {
      if (const auto kept = std::ranges::find(before, leaf); kept != before.end()) {
        before.erase(kept);
      } else {
        text += fmt::format("//      {}\n", leaves.text(leaf));
      }
    }
  }
  return text;
}

std::string graph_text(Session& session, kcore::Search& search, const std::unordered_set<StateId>& solutions) {
  const Leaves leaves(session);
  std::string text = graph_opening("search");
  for (uint32_t number = 0; number < search.state_count(); ++number) {
    const auto id = static_cast<StateId>(number);
    std::string label;
    for (const Term& leaf : leaves.of(search.state(id))) label += label_line(leaves.text(leaf));
    text += fmt::format("  s{} [label=\"{}\"{}{}];\n", number, label, id == StateId::Start ? ", style=bold" : "",
                        solutions.contains(id) ? ", peripheries=2" : "");
  }
  for (const kcore::Transition& step : search.transitions()) {
    text += fmt::format("  s{} -> s{} [label=\"{}\"];\n", index_of(step.from), index_of(step.to),
                        label_line(rule_name(session.language.rules.rewrites[step.rewrite].origin)));
  }
  return text + "}\n";
}

}  // namespace krun
