#include "kparse/inner/tree_marks.hpp"

#include <algorithm>

namespace kparse {

using namespace kcore;

namespace {

std::map<SortId, SymbolId> prelude_symbols_by_sort(const Definition& definition, std::string_view label) {
  std::map<SortId, SymbolId> symbols;
  if (!definition.signature.find_symbol(label)) return symbols;
  for (const Production& production : definition.productions) {
    if (production.attributes.value("symbol") == label && definition.modules[production.module].in_prelude) {
      symbols.emplace(production.sort, production.symbol);
    }
  }
  return symbols;
}

// K's parser counts the columns of the first line from 0, and those of the others from 1.
Term column_as_k(Position position) { return Term::small(position.column - (position.line == 1 ? 1 : 0)); }

}  // namespace

TreeMarks::TreeMarks(const Definition& definition)
    : signature_(&definition.signature),
      location_of_sort_(prelude_symbols_by_sort(definition, "#location")),
      ambiguity_of_sort_(prelude_symbols_by_sort(definition, "amb")) {
  location_of_sort_.erase(SortId::KItem);  // only rules use that one
}

Term TreeMarks::located(Term term, SortId sort, Span text) const {
  const auto found = location_of_sort_.find(sort);
  if (found == location_of_sort_.end()) return term;
  const Position first = text.position();
  const Position last = text.end > text.begin ? text.file->position(text.end - 1) : first;
  Term arguments[] = {std::move(term),    Term::string(text.file->path()), Term::small(first.line),
                      column_as_k(first), Term::small(last.line),          column_as_k(last)};
  return signature_->make(found->second, arguments);
}

Term TreeMarks::ambiguity(std::span<const Term> readings, SortId sort) const {
  const auto found = ambiguity_of_sort_.find(sort == SortId::K ? SortId::KItem : sort);
  if (found == ambiguity_of_sort_.end()) return {};
  Term all = readings.back();
  for (size_t index = readings.size() - 1; index-- > 0;) {
    if (std::ranges::count(readings.subspan(index + 1), readings[index]) > 0) continue;
    Term both[] = {readings[index], std::move(all)};
    all = signature_->make(found->second, both);
  }
  return all;
}

}  // namespace kparse
