// A pure call that stands twice in a rule, or in a condition and again in a later rule, is made once. Its value is
// *kept* in a register until a rule applies. Only a call that would be made in any case is kept, so sharing never
// starts a computation that the rule has guarded with #if or orBool.
#pragma once

#include "kcore/match/emitter.hpp"

namespace kcore {

class SharedCalls {
 public:
  // `later` are the clauses that are tried if this one's condition fails.
  SharedCalls(Code& code, Emitter& out, Row& row, std::vector<const Clause*> later)
      : code_(code), out_(out), row_(row), later_(std::move(later)), first_own_(out.facts().kept.size()) {}

  // Emits the calls of `next` that are wanted again, in it or in `rest`. Gives `next` with a variable for each call
  // that is kept, and binds those in the row.
  const Pattern& share(const Pattern& next, std::span<const Pattern* const> rest, bool is_condition);

 private:
  bool is_call(const Pattern& pattern) const;
  bool is_wanted_again(const Pattern& call) const;
  void keep_calls_in(const Pattern& pattern);
  PlaceId place_of(const Pattern& call) const;
  const Pattern& with_kept_calls(const Pattern& pattern);
  void name_kept_calls(Pattern& pattern);

  Code& code_;
  Emitter& out_;
  Row& row_;
  std::vector<const Clause*> later_;
  size_t first_own_;  // the calls kept before it were written with other variables
  std::vector<const Pattern*> wanting_;
  bool is_condition_ = false;
};

}  // namespace kcore
