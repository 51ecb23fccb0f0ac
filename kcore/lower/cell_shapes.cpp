#include "kcore/lower/cell_shapes.hpp"

#include <algorithm>

#include "kcore/lower/dots.hpp"
#include "kcore/lower/lambdas.hpp"
#include "kcore/lower/read_rule.hpp"

namespace kcore {
namespace {

PatternKind collection_kind(Multiplicity multiplicity) {
  switch (multiplicity) {
    case Multiplicity::Map: return PatternKind::Map;
    case Multiplicity::Set: return PatternKind::Set;
    case Multiplicity::List: return PatternKind::List;
    default: return PatternKind::Bag;
  }
}

bool holds_parameter(const Vocabulary& vocabulary, const CellDeclaration& cell) {
  bool found = false;
  if (cell.initial) {
    for_each_variable(*cell.initial, [&](const Pattern& variable) { found |= variable.name.starts_with('$'); });
  }
  return found || std::any_of(cell.children.begin(), cell.children.end(),
                              [&](CellId child) { return holds_parameter(vocabulary, vocabulary[child]); });
}

Pattern declared_child(const Vocabulary& vocabulary, CellId id, Namer& namer) {
  const CellDeclaration& cell = vocabulary[id];
  if (cell.multiplicity == Multiplicity::One) return declared_cell(vocabulary, id, namer);
  std::vector<Pattern> instances;
  if (cell.attributes.has("initial") || holds_parameter(vocabulary, cell)) {
    instances.push_back(element_for(vocabulary, cell, declared_cell(vocabulary, id, namer), namer));
  }
  return instances_of(cell, std::move(instances), cell.span);
}

}  // namespace

Pattern cell_term(const CellDeclaration& cell, std::vector<Pattern> arguments, Span span) {
  return Pattern::apply(cell.symbol, cell.sort, std::move(arguments), span);
}

Pattern instances_of(const CellDeclaration& cell, std::vector<Pattern> parts, Span span) {
  if (is_repeated(cell)) {
    return Pattern::make(collection_kind(cell.multiplicity), sort_in_parent(cell), std::move(parts), span);
  }
  return parts.empty() ? empty_computation(span) : std::move(parts[0]);
}

Pattern element_for(const Vocabulary& vocabulary, const CellDeclaration& cell, Pattern instance, Namer& namer) {
  if (!is_repeated(cell)) return instance;
  Pattern element = Pattern::make(PatternKind::Element, sort_in_parent(cell), {}, instance.span);
  if (cell.multiplicity == Multiplicity::Map) {
    Pattern key = argument_of(vocabulary, cell, instance, 0, namer);
    if (!cell.is_leaf()) key = argument_of(vocabulary, vocabulary[cell.children[0]], std::move(key), 0, namer);
    element.children.push_back(std::move(key));
  }
  element.children.push_back(std::move(instance));
  return element;
}

Pattern argument_of(const Vocabulary& vocabulary, const CellDeclaration& cell, Pattern term, size_t index,
                    Namer& namer) {
  if (term.is(PatternKind::Apply) && term.symbol == cell.symbol) return std::move(term.children[index]);
  const auto sort_at = [&](size_t i) {
    return cell.is_leaf() ? cell.content_sort : sort_in_parent(vocabulary[cell.children[i]]);
  };
  if (is_anonymous(term)) return anonymous(sort_at(index), term.span);
  if (term.is(PatternKind::Rewrite)) {
    for (Pattern& side : term.children) side = argument_of(vocabulary, cell, std::move(side), index, namer);
    term.sort = sort_at(index);
    return term;
  }
  const Span span = term.span;
  const Pattern wanted = Pattern::variable(namer.next(), sort_at(index), span);
  Pattern shape = cell_term(cell, {}, span);
  for (size_t i = 0; i < std::max<size_t>(cell.children.size(), 1); ++i) {
    shape.children.push_back(i == index ? wanted : anonymous(sort_at(i), span));
  }
  return Pattern::make(PatternKind::Let, wanted.sort, patterns(std::move(shape), std::move(term), wanted), span);
}

Pattern declared_cell(const Vocabulary& vocabulary, CellId id, Namer& namer) {
  const CellDeclaration& cell = vocabulary[id];
  std::vector<Pattern> arguments;
  for (const CellId child : cell.children) arguments.push_back(declared_child(vocabulary, child, namer));
  if (cell.is_leaf()) {
    Pattern content = cell.initial ? *cell.initial : Pattern::make(PatternKind::Dot, cell.content_sort, {}, cell.span);
    resolve_bare_dots(vocabulary, content, cell.content_sort);
    if (content.is(PatternKind::Cells) && content.children.empty()) content = empty_computation(content.span);
    turn_lambdas_into_lets(content, namer);
    name_fresh_values(content, namer);
    arguments.push_back(std::move(content));
  }
  return cell_term(cell, std::move(arguments), cell.span);
}

Pattern cell_of_variables(const Vocabulary& vocabulary, CellId id, const std::string& stem, Span span) {
  const CellDeclaration& cell = vocabulary[id];
  std::vector<Pattern> arguments;
  for (const CellId child : cell.children) arguments.push_back(child_of_variables(vocabulary, child, stem, span));
  if (cell.is_leaf()) arguments.push_back(Pattern::variable(stem + "." + cell.name, cell.content_sort, span));
  return cell_term(cell, std::move(arguments), span);
}

Pattern child_of_variables(const Vocabulary& vocabulary, CellId id, const std::string& stem, Span span) {
  const CellDeclaration& cell = vocabulary[id];
  if (cell.multiplicity == Multiplicity::One) return cell_of_variables(vocabulary, id, stem, span);
  return Pattern::variable(stem + "." + cell.name, sort_in_parent(cell), span);
}

}  // namespace kcore
