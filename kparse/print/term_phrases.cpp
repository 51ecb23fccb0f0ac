#include <algorithm>

#include "kcore/builtins/literals.hpp"
#include "kcore/model/cells.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"
#include "kparse/print/phrase.hpp"

namespace kparse {

using namespace kcore;

namespace {

std::vector<Subject> subjects(std::span<const Term> terms, const Form* element = nullptr) {
  std::vector<Subject> all;
  all.reserve(terms.size());
  for (const Term& term : terms) all.push_back({.term = term, .element = element});
  return all;
}

bool is_production(const Definition& definition, SymbolId symbol, Production::Kind kind) {
  const ProductionId production = definition.signature[symbol].production;
  return production != ProductionId::None && definition.productions[production].kind == kind;
}

bool is_nothing(const Subject& subject) {
  if (!subject.pattern) return subject.term.word() == kEmptySequence;
  return subject.pattern->is(PatternKind::Sequence) && subject.pattern->children.empty();
}

}  // namespace

Phrase Phraser::phrase(Subject subject) {
  while (true) {
    Phrase found = subject.pattern ? pattern_phrase(subject) : term_phrase(subject);
    if (found.form) return found;
    subject = std::move(found.arguments[0]);
  }
}

Phrase Phraser::literal(const Term& term) const {
  const bool is_readable = is(PrintStyle::Line) || is(PrintStyle::Program);
  const Signature& signature = notation_.definition().signature;
  const SortId sort = signature.sort_of(term);
  if (signature[term.symbol()].kind == SymbolKind::Variable) {
    return {.form = &notation_[Construct::Atom],
            .text = std::string(term.token_text()),
            .sort = sort,
            .is_variable = true,
            .shows_sort = is(PrintStyle::Pretty)};
  }
  std::string text = literal_text(term, is_readable ? Spelling::Readable : Spelling::AsK);
  if (term.is_token() && is(PrintStyle::Line) && !notation_.reads_back(term)) {
    text = "#token(" + quote_string(text) + ", " + quote_string(signature.name(sort)) + ")";
  }
  return {.form = &notation_[Construct::Atom], .text = std::move(text), .sort = sort};
}

Phrase Phraser::joined(const Form& join, const Form& none, std::vector<Subject> parts) const {
  if (parts.empty()) return {&none};
  return {parts.size() == 1 ? nullptr : &join, std::move(parts)};
}

Phrase Phraser::applied(SymbolId symbol, std::vector<Subject> arguments) const {
  if (notation_.definition().signature[symbol].cell != CellId::None) return cell(symbol, std::move(arguments));
  const Form& form = notation_[symbol];
  for (const Form::Item& item : form.items) {
    if (item.sort == SortId::K && item.argument < arguments.size() && !is(PrintStyle::Program))
      arguments[item.argument].is_computation = true;
  }
  return {&form, std::move(arguments)};
}

Phrase Phraser::cell(SymbolId symbol, std::vector<Subject> arguments) const {
  const Definition& definition = notation_.definition();
  const CellId id = definition.signature[symbol].cell;
  const CellDeclaration& declared = definition.configuration.cells[id];
  if (declared.is_leaf()) {
    arguments[0].is_computation = declared.content_sort == SortId::K;
    return {&notation_[symbol], std::move(arguments)};
  }
  const bool is_fragment = symbol == declared.fragment;
  const bool is_top = id == definition.configuration.top && !is_abstract();
  std::vector<size_t> shown;
  for (size_t index = 0; index < arguments.size(); ++index) {
    const CellId child = declared.children[index];
    if (definition.configuration.cells[child].multiplicity != Multiplicity::One) arguments[index].instances_of = child;
    const bool is_hidden = std::find(options_.hidden.begin(), options_.hidden.end(), child) != options_.hidden.end();
    if (is_hidden || ((is_fragment || is_top) && is_nothing(arguments[index]))) arguments[index] = {};
    if (!arguments[index].is_absent()) shown.push_back(index);
  }
  if (is_fragment && shown.empty()) return constant(Construct::NoCells);
  if (is_top && shown.size() == 1) return stand_in(std::move(arguments[shown[0]]));
  return {&notation_[symbol], std::move(arguments)};
}

Phrase Phraser::term_phrase(const Subject& subject) const {
  const Term& term = subject.term;
  const Definition& definition = notation_.definition();
  if (subject.element) {
    Phrase element{subject.element, {{.term = term}}};
    if (subject.value) element.arguments.push_back({.term = subject.value});
    return element;
  }
  if (subject.instances_of != CellId::None) return instances_phrase(subject);
  const bool shows_end = subject.is_computation && !is(PrintStyle::Line) && !is(PrintStyle::Kast);
  if (is_sequence(term) || shows_end) return sequence_phrase(is_sequence(term) ? term : to_stack(term), shows_end);
  if (notation_.rules() && term.is(notation_.rules()->undefined)) return stand_in({.term = term[0]});
  if (is_literal(term)) return literal(term);
  if (term.is(SymbolId::Hole)) return {.form = &notation_[Construct::Atom], .text = "HOLE", .is_variable = true};
  if (term.symbol() < SymbolId::FirstDeclared) return collection_phrase(term);
  if (const Freezer* freezer = is_abstract() ? nullptr : notation_.freezer(term.symbol())) {
    return stand_in({.term = term, .pattern = &freezer->context});
  }
  if (is(PrintStyle::Program)) {
    const auto is_nil = [&](const Term& list) {
      return is_production(definition, list.symbol(), Production::Kind::ListNil);
    };
    if (is_nil(term)) return constant(Construct::Atom);
    if (is_production(definition, term.symbol(), Production::Kind::ListCons) && is_nil(term[1])) {
      return stand_in({.term = term[0]});
    }
  }
  return applied(term.symbol(), subjects(term.arguments()));
}

Phrase Phraser::sequence_phrase(const Term& term, bool shows_end) const {
  const Form& form = notation_[Construct::Sequence];
  if (is_abstract()) return {&form, subjects(sequence_items(term))};
  if (term.word() == kEmptySequence) return constant(Construct::EmptySequence);
  if (term[1].word() == kEmptySequence && !shows_end && !is(PrintStyle::Pretty)) return stand_in({.term = term[0]});
  return {&form, {{.term = term[0]}, {.term = term[1], .is_computation = shows_end}}};
}

Phrase Phraser::collection_phrase(const Term& term) const {
  const auto join = [&](Construct many, Construct none, std::vector<Subject> elements) {
    if (many != Construct::List) sort(elements);
    return joined(notation_[many], notation_[none], std::move(elements));
  };
  if (is_list(term)) {
    return join(Construct::List, Construct::EmptyList, subjects(list_items(term), &notation_[Construct::ListItem]));
  }
  if (is_set(term)) {
    return join(Construct::Set, Construct::EmptySet, subjects(map_keys(term), &notation_[Construct::SetItem]));
  }
  const Form* entry = &notation_[Construct::Entry];
  std::vector<Subject> entries;
  entries.reserve(map_size(term));
  for (auto& [key, value] : map_entries(term)) {
    entries.push_back({.term = std::move(key), .element = entry, .value = std::move(value)});
  }
  return join(Construct::Map, Construct::EmptyMap, std::move(entries));
}

Phrase Phraser::instances_phrase(const Subject& subject) const {
  const CellId cell = subject.instances_of;
  const Multiplicity multiplicity = notation_.definition().configuration.cells[cell].multiplicity;
  std::vector<Subject> instances;
  // In a symbolic term, a variable may stand for more instances, and a call joins it to the known ones.
  for (std::vector<Term> waiting{subject.term}; !waiting.empty();) {
    const Term part = std::move(waiting.back());
    waiting.pop_back();
    const Symbol& head = notation_.definition().signature[part.symbol()];
    if (head.hook.ends_with(".concat") || head.label == "#cells") {
      waiting.insert(waiting.end(), {part[1], part[0]});
    } else if (head.kind == SymbolKind::Variable || head.kind == SymbolKind::Function) {
      instances.push_back({.term = part});
    } else {
      std::vector<Subject> known = subjects(instances_in(part, multiplicity));
      if (multiplicity != Multiplicity::List) sort(known);
      instances.insert(instances.end(), known.begin(), known.end());
    }
  }
  return joined(notation_.instances(cell), notation_.no_instances(cell), std::move(instances));
}

}  // namespace kparse
