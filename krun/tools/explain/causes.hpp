// Recognises the mistakes that commonly lie behind a stuck run.
#pragma once

#include <fmt/core.h>

#include <optional>
#include <vector>

#include "krun/session/rule_facts.hpp"
#include "krun/tools/explain/phrases.hpp"
#include "krun/tools/explain/program_map.hpp"

namespace krun {

// What is known of one computation, or one call, to which no rule applies.
struct StuckTerm {
  kcore::Term computation;  // no term for a call

  kcore::Term top;
  kcore::Term next;  // the item below, if any
  bool top_is_result = false;
  std::vector<Attempt> near;  // nearest first; each has a miss
  Provenance provenance;
};

class Causes {
 public:
  using Note = std::optional<kcore::Diagnostic>;

  explicit Causes(Session& session);

  Note of_stuck(const StuckTerm& stuck) const;
  Note of_call(const StuckTerm& stuck) const;
  // Whether only another thread could help.
  bool is_waiting(const StuckTerm& stuck) const;
  // Whether it is a value by all that the rules show, except that it is no KResult.
  bool lacks_only_result_sort(const kcore::Term& term) const;

 private:
  template <class... Values>
  static Note cause(kcore::Span span, fmt::format_string<Values...> format, Values&&... values) {
    return kcore::Diagnostic(kcore::Severity::Note, span,
                             "likely cause: " + fmt::format(format, std::forward<Values>(values)...));
  }

  Note of_result(const StuckTerm& stuck) const;
  Note of_empty_hole(const kcore::Term& frozen) const;
  Note of_term_without_rule(const StuckTerm& stuck) const;
  Note not_a_result(const kcore::Term& term) const;
  Note no_more_input(const Miss& miss) const;
  Note never_filled(const Miss& miss) const;
  Note forgotten_function(const kcore::Term& term) const;
  Note unevaluated_argument(const Miss& miss) const;
  Note forgotten_dots(const Miss& miss) const;
  Note unknown_name(const Miss& miss, bool is_from_program) const;
  Note uncovered_case(const StuckTerm& stuck) const;

  kcore::Span declaration(kcore::SymbolId symbol) const;
  // The one that covers this sort, or else the first.
  kcore::Span declaration_of_results(kcore::SortId sort) const;
  std::string without_strictness(const kcore::Pattern& context) const;
  bool is_input(kcore::SlotId slot) const;

  kcore::Machine& machine_;
  kcore::Definition& definition_;
  const kcore::Signature& signature_;
  const kcore::RuleSet& rules_;
  RuleFacts facts_;
  Phrases say_;
};

}  // namespace krun
