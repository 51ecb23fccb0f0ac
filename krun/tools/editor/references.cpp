#include "krun/tools/editor/answers.hpp"

namespace krun {
namespace {

template <class Predicate>
std::vector<kcore::Span> places_of_subject(Analysis& analysis, kcore::Span subject, Predicate is_wanted) {
  std::vector<kcore::Span> places;
  if (!subject) return places;
  for (const auto& [path, file] : analysis.files()) {
    for (const Mention& mention : analysis.mentions(*file)) {
      if (mention.subject == subject && !mention.continues && is_wanted(mention)) places.push_back(mention.span);
    }
  }
  return places;
}

}  // namespace

std::vector<kcore::Span> declarations_of(Analysis& analysis, const Mention& mention) {
  std::vector<kcore::Span> places =
      places_of_subject(analysis, mention.subject, [](const Mention& one) { return one.declares; });
  // A required file has no name in it to point at, and neither has a production without terminals.
  if (places.empty() && mention.subject && analysis.source(mention.subject.file->path()) == mention.subject.file)
    places.push_back(mention.subject);
  return places;
}

std::vector<kcore::Span> references_to(Analysis& analysis, const Mention& mention, bool with_declarations) {
  return places_of_subject(analysis, mention.subject,
                           [&](const Mention& one) { return with_declarations || !one.declares; });
}

}  // namespace krun
