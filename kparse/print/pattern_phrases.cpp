#include <algorithm>

#include "kparse/print/phrase.hpp"

namespace kparse {

using namespace kcore;

namespace {

std::vector<Subject> children_of(const Subject& subject) {
  std::vector<Subject> children;
  children.reserve(subject.pattern->children.size());
  for (const Pattern& child : subject.pattern->children) {
    children.push_back({.term = subject.term, .pattern = &child, .frozen = subject.frozen});
  }
  return children;
}

struct CollectionForms {
  Construct join;
  Construct none;
  Construct element;
};

CollectionForms forms_of(PatternKind kind) {
  if (kind == PatternKind::Map) return {Construct::Map, Construct::EmptyMap, Construct::Entry};
  if (kind == PatternKind::Set) return {Construct::Set, Construct::EmptySet, Construct::SetItem};
  return {Construct::List, Construct::EmptyList, Construct::ListItem};
}

}  // namespace

Phrase Phraser::variable_phrase(const Subject& subject) {
  const Pattern& variable = *subject.pattern;
  Phrase atom{.form = &notation_[Construct::Atom], .text = variable.name, .sort = variable.sort, .is_variable = true};
  if (subject.term || subject.frozen) {
    const SymbolId freezer = subject.frozen ? subject.frozen->symbol : subject.term.symbol();
    const std::vector<std::string>& names = notation_.freezer(freezer)->variables;
    const size_t index = std::find(names.begin(), names.end(), variable.name) - names.begin();
    if (index == names.size()) return atom;
    if (subject.frozen) return stand_in({.pattern = &subject.frozen->children[index]});
    return stand_in({.term = subject.term[index], .is_computation = subject.is_computation});
  }
  const bool is_first_use = variable.name == "_" || seen_variables_.insert(variable.name).second;
  atom.shows_sort = variable.sort != SortId::None && (variable.annotated || (shows_sorts_ && is_first_use));
  return atom;
}

Phrase Phraser::collection_pattern_phrase(const Subject& subject, std::vector<Subject> children) const {
  const bool holds_cells = subject.instances_of != CellId::None || subject.pattern->is(PatternKind::Bag);
  const CollectionForms forms = forms_of(subject.pattern->kind);
  for (Subject& child : children) {
    if (!child.pattern->is(PatternKind::Element)) {
      child.instances_of = subject.instances_of;
    } else if (holds_cells) {
      child.pattern = &child.pattern->children.back();
    } else {
      child.element = &notation_[forms.element];
    }
  }
  if (holds_cells) return joined(notation_[Construct::Cells], notation_[Construct::NoCells], std::move(children));
  return joined(notation_[forms.join], notation_[forms.none], std::move(children));
}

Phrase Phraser::pattern_phrase(const Subject& subject) {
  const Pattern& pattern = *subject.pattern;
  std::vector<Subject> children = children_of(subject);
  const auto over_children = [&](Construct construct) { return Phrase{&notation_[construct], std::move(children)}; };
  const auto join = [&](Construct many, Construct none) {
    return joined(notation_[many], notation_[none], std::move(children));
  };
  switch (pattern.kind) {
    case PatternKind::Variable: return variable_phrase(subject);
    case PatternKind::Literal: return stand_in({.term = pattern.value});
    case PatternKind::Apply:
      if (const Freezer* freezer = notation_.freezer(pattern.symbol)) {
        return stand_in({.pattern = &freezer->context, .frozen = &pattern});
      }
      return applied(pattern.symbol, std::move(children));
    case PatternKind::Sequence: return join(Construct::Sequence, Construct::EmptySequence);
    case PatternKind::As: return over_children(Construct::As);
    case PatternKind::Or: return join(Construct::Or, Construct::EmptySequence);
    case PatternKind::Project: return {&notation_.projection(pattern.sort), std::move(children)};
    case PatternKind::If: return over_children(Construct::If);
    case PatternKind::Let: return over_children(Construct::Let);
    case PatternKind::Matches: return over_children(pattern.negated ? Construct::Differs : Construct::Matches);
    case PatternKind::Rewrite: return over_children(Construct::Rewrite);
    case PatternKind::Lambda: return over_children(Construct::Lambda);
    case PatternKind::WithContext: return over_children(Construct::WithContext);
    case PatternKind::Cell: {
      const CellShape shape{pattern.open_left, pattern.open_right, children.empty()};
      return {&notation_.cell(pattern.cell, shape), std::move(children)};
    }
    case PatternKind::Cells: return join(Construct::Cells, Construct::NoCells);
    case PatternKind::Watched:  // no rule that is shown has one
    case PatternKind::Dot: return {.form = &notation_[Construct::Atom], .text = "."};
    case PatternKind::Map:
    case PatternKind::Set:
    case PatternKind::List:
    case PatternKind::Bag: return collection_pattern_phrase(subject, std::move(children));
    case PatternKind::Element:
      if (subject.element) return {subject.element, std::move(children)};
      return children.size() == 2 ? over_children(Construct::Entry) : stand_in(std::move(children[0]));
  }
  return constant(Construct::Atom);
}

}  // namespace kparse
