#pragma once

#include <deque>
#include <unordered_map>

#include "kcore/model/source.hpp"
#include "kcore/term/term.hpp"

namespace kparse {

// Where the subterms of a parsed program stand in its text. A subterm is known by its address, so the table keeps the
// program alive. Small integers, tokens and constants have no address: ask for them as their parent's argument.
class ProgramSpans {
 public:
  // An empty span for a term that is not an application from the program.
  kcore::Span of(const kcore::Term& term) const { return entry(term, 0); }
  kcore::Span of_argument(const kcore::Term& parent, size_t index) const { return entry(parent, index + 1); }

  void add(const kcore::Term& application, kcore::Span span, std::span<const kcore::Span> arguments) {
    applications_.push_back({application, spans_.size()});
    spans_.push_back(span);
    spans_.insert(spans_.end(), arguments.begin(), arguments.end());
  }

 private:
  struct Application {
    kcore::Term term;
    size_t first_span;  // its own, then one for each argument
  };

  kcore::Span entry(const kcore::Term& term, size_t offset) const {
    // Most runs never ask, so the index is made only now.
    for (; indexed_ < applications_.size(); ++indexed_) {
      first_span_[applications_[indexed_].term.word()] = applications_[indexed_].first_span;
    }
    const auto found = first_span_.find(term.word());
    return found == first_span_.end() ? kcore::Span{} : spans_[found->second + offset];
  }

  std::deque<Application> applications_;
  std::deque<kcore::Span> spans_;
  mutable std::unordered_map<kcore::Word, size_t> first_span_;
  mutable size_t indexed_ = 0;
};

}  // namespace kparse
