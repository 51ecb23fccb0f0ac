#include "kcore/search/partners.hpp"

#include <algorithm>

#include "kcore/reference/partial_match.hpp"

namespace kcore {

bool Partners::may_fit(const Term& member) const {
  return std::ranges::any_of(elements_, [&](const Pattern* element) {
    reference::Problem problem;
    for (size_t index = 0; index < element->children.size(); ++index) {
      const Pattern& part = element->children[index];
      if (reference::can_be_matched_alone(signature_, part))
        problem.subjects.push_back({&part, element->children.size() > 1 ? member[index] : member});
    }
    return !reference::match(signature_, problem).miss;
  });
}

TupleView Partners::among(const StateCodec& codec, const Cursor& cursor) {
  found_.clear();
  for (const uint32_t& member : cursor.members(slot_)) {
    if (&member == &cursor.state[cursor.actor(slot_)]) continue;
    if (fits_.size() <= member) fits_.resize(member + 1, Fit::Unknown);
    Fit& fit = fits_[member];
    if (fit == Fit::Unknown) fit = may_fit(codec.term_of(slot_, member)) ? Fit::Maybe : Fit::No;
    if (fit == Fit::Maybe) found_.push_back(member);
  }
  return found_;
}

uint32_t Partners::number_at(const StateCodec& codec, const Cursor& cursor) {
  const TupleView partners = among(codec, cursor);
  if (partners.size() > kMostRemembered) return UINT32_MAX;
  return partners.empty() ? 0 : numbers_.add(partners).first + 1;
}

}  // namespace kcore
