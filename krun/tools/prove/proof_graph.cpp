#include "krun/tools/prove/proof_graph.hpp"

#include <fmt/core.h>

#include "kcore/model/cells.hpp"
#include "kcore/term/transform.hpp"
#include "krun/tools/prove/failure_text.hpp"
#include "krun/tools/prove/selection.hpp"
#include "krun/tools/search/graphviz.hpp"

namespace krun {
namespace {

using kcore::symbolic::ProofNode;

constexpr size_t kWidthOfACell = 70;

std::string cells_label(SymbolicSession& session, const kcore::Term& configuration) {
  std::string label;
  for_each_subterm(configuration, [&](const kcore::Term& part) {
    const kcore::CellDeclaration* cell = declaration_of(*session.language.definition, part);
    if (cell == nullptr || !cell->is_leaf()) return true;
    label += label_line(fmt::format("<{0}> {1} </{0}>", cell->name, session.brief(part[0], kWidthOfACell)));
    return false;
  });
  return label.empty() ? label_line(session.brief(configuration, kWidthOfACell)) : label;
}

// A last line for the label, and further attributes.
std::pair<const char*, const char*> look_of(ProofNode::End end) {
  switch (end) {
    case ProofNode::End::Arrived: return {"arrived", ", peripheries=2, color=darkgreen"};
    case ProofNode::End::Seen: return {"as on another path", ", style=dashed"};
    case ProofNode::End::Impossible: return {"impossible", ", style=dashed"};
    case ProofNode::End::Failed: return {"NOT PROVED", ", style=bold, color=red"};
    default: return {nullptr, ""};
  }
}

}  // namespace

std::string proof_graph(SymbolicSession& session, const std::vector<kcore::symbolic::Verdict>& verdicts) {
  std::string text = graph_opening("proof");
  for (size_t claim = 0; claim < verdicts.size(); ++claim) {
    const std::vector<ProofNode>& nodes = verdicts[claim].proof.nodes;
    if (nodes.empty() || !nodes[0].configuration) continue;
    text += fmt::format("  subgraph cluster{} {{\n    label=\"{}\";\n", claim,
                        label_line(claim_title(*verdicts[claim].claim)));
    for (size_t number = 0; number < nodes.size(); ++number) {
      const ProofNode& node = nodes[number];
      const auto [last_line, attributes] = look_of(node.end);
      text += fmt::format("    c{}n{} [label=\"{}{}\"{}];\n", claim, number, cells_label(session, node.configuration),
                          last_line != nullptr ? label_line(last_line) : "", attributes);
      if (number == 0) continue;
      const uint64_t steps = node.steps - nodes[node.parent].steps;
      const std::string way = node.reason == ProofNode::Reason::Steps
                                  ? fmt::format("{} step{}", steps, steps == 1 ? "" : "s")
                                  : way_text(session, node);
      text += fmt::format("    c{0}n{1} -> c{0}n{2} [label=\"{3}\"];\n", claim, node.parent, number, label_line(way));
    }
    text += "  }\n";
  }
  return text + "}\n";
}

}  // namespace krun
