#include "kcore/reference/partial_match.hpp"

#include "kcore/model/pattern_tools.hpp"

namespace kcore::reference {

// The matcher evaluates calls, and keys that are built from parts.
bool can_be_matched_alone(const Signature& signature, const Pattern& part) {
  bool needs_evaluation = false;
  for_each_node(part, [&](const Pattern& node) {
    needs_evaluation |= node.is(PatternKind::Apply) && signature[node.symbol].kind == SymbolKind::Function;
    needs_evaluation |= node.is(PatternKind::If) || node.is(PatternKind::Let) || node.is(PatternKind::Matches) ||
                        node.is(PatternKind::Project);
    if (!is_collection(node) || node.is(PatternKind::List)) return;
    for (const Pattern& element : node.children) {
      needs_evaluation |= element.is(PatternKind::Element) && !element.children[0].is(PatternKind::Variable) &&
                          !element.children[0].is(PatternKind::Literal);
    }
  });
  return !needs_evaluation;
}

}  // namespace kcore::reference
