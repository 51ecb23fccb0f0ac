#include "kcore/lower/lambdas.hpp"

namespace kcore {

void turn_lambdas_into_lets(Pattern& pattern, Namer& namer) {
  for (Pattern& child : pattern.children) turn_lambdas_into_lets(child, namer);
  if (!pattern.is(PatternKind::Lambda)) return;
  Pattern& body = pattern.children[0];
  namer.name_what_is_kept(body);
  Pattern parameter = left_side(body);
  Pattern result = right_side(std::move(body));
  pattern.kind = PatternKind::Let;
  pattern.children = patterns(std::move(parameter), std::move(pattern.children[1]), std::move(result));
}

}  // namespace kcore
