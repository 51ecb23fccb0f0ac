// Terms and patterns seen alike, one level at a time: a form over arguments. All the writers work on this view.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "kparse/print/notation.hpp"
#include "kparse/print/printer.hpp"

namespace kparse {

// Something yet to be looked at: `pattern` if there is one, else `term`. With neither, it is left out.
struct Subject {
  kcore::Term term;
  const kcore::Pattern* pattern = nullptr;
  // Inside a frozen context, `term` or this is the freezer's application, which gives the variables their values.
  const kcore::Pattern* frozen = nullptr;
  const Form* element = nullptr;  // set for an element of a collection
  kcore::Term value;              // of a Map's element, whose key is `term`
  kcore::CellId instances_of = kcore::CellId::None;
  bool is_computation = false;  // it stands where the sort is K

  bool is_absent() const { return !term && !pattern; }
};

struct Phrase {
  const Form* form = nullptr;
  std::vector<Subject> arguments;
  // Of an atom.
  std::string text;
  kcore::SortId sort = kcore::SortId::None;
  bool is_variable = false;
  bool shows_sort = false;
};

class Phraser {
 public:
  Phraser(const Notation& notation, PrintOptions options, bool shows_sorts = false)
      : notation_(notation), options_(std::move(options)), shows_sorts_(shows_sorts) {}

  const Notation& notation() const { return notation_; }
  Phrase phrase(Subject subject);

 private:
  bool is(PrintStyle style) const { return options_.style == style; }
  bool is_abstract() const { return is(PrintStyle::Kast) || is(PrintStyle::Json); }
  Phrase constant(Construct construct) const { return {&notation_[construct]}; }
  Phrase literal(const kcore::Term& term) const;
  // The one part, the parts joined, or `none`.
  Phrase joined(const Form& join, const Form& none, std::vector<Subject> parts) const;
  Phrase applied(kcore::SymbolId symbol, std::vector<Subject> arguments) const;
  Phrase cell(kcore::SymbolId symbol, std::vector<Subject> arguments) const;

  // Each of these may give a phrase without a form, which stands for its one argument.
  Phrase term_phrase(const Subject& subject) const;
  Phrase sequence_phrase(const kcore::Term& term, bool shows_end) const;  // `~> .K`
  Phrase collection_phrase(const kcore::Term& term) const;
  Phrase instances_phrase(const Subject& subject) const;
  Phrase pattern_phrase(const Subject& subject);
  Phrase variable_phrase(const Subject& subject);
  Phrase collection_pattern_phrase(const Subject& subject, std::vector<Subject> children) const;

  // Puts the elements of a Map or a Set in the order of their keys' text.
  void sort(std::vector<Subject>& elements) const;

  const Notation& notation_;
  PrintOptions options_;
  bool shows_sorts_;
  bool writes_sort_key_ = false;
  std::set<std::string> seen_variables_;
};

inline Phrase stand_in(Subject subject) { return {.arguments = {std::move(subject)}}; }

}  // namespace kparse
