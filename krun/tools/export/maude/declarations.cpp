#include "krun/tools/export/maude/declarations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kcore/lower/vocabulary.hpp"
#include "kcore/reference/overlap.hpp"
#include "krun/tools/export/maude/hooks.hpp"
#include "krun/tools/export/maude/statements.hpp"

namespace krun::maude {
namespace {

using kcore::SortId;
using kcore::Symbol;
using kcore::SymbolId;
using kcore::SymbolKind;
using Texts = std::vector<std::string>;

std::string declaration(const std::string& name, const Texts& arguments, std::string_view arrow,
                        const std::string& sort, const std::string& attributes) {
  return fmt::format("  op {} : {}{}{} {}{} .\n", name, fmt::join(arguments, " "), arguments.empty() ? "" : " ", arrow,
                     sort, attributes.empty() ? "" : " [" + attributes + "]");
}

const char* stream_name(kcore::Stream stream) {
  return stream == kcore::Stream::Input ? "stdin" : stream == kcore::Stream::Output ? "stdout" : "stderr";
}

std::string cell_declaration(const kcore::Definition& definition, Names& names, SymbolId id) {
  const Symbol& symbol = definition.signature[id];
  const kcore::CellDeclaration& cell = definition.configuration.cells[symbol.cell];
  const bool is_fragment = symbol.kind == SymbolKind::Fragment;
  Texts arguments;
  for (const kcore::CellId inner : cell.children) {
    const kcore::CellDeclaration& child = definition.configuration.cells[inner];
    const bool may_be_absent = is_fragment && child.multiplicity == kcore::Multiplicity::One;
    arguments.push_back(is_in_soup(child) || may_be_absent ? "Cells" : names.sort(kcore::sort_in_parent(child)));
  }
  if (is_fragment) return declaration(names.op(id), arguments, "->", names.sort(symbol.sort), "ctor");
  // No rule looks for cells inside a leaf, and `frozen` saves Maude the search.
  std::string attributes = cell.is_leaf()
                               ? "ctor frozen"
                               : fmt::format("ctor prec 0 gather ({})", fmt::join(Texts(arguments.size(), "E"), " "));
  if (cell.stream != kcore::Stream::None) attributes += " metadata " + string_literal(stream_name(cell.stream));
  if (cell.is_leaf()) arguments.push_back(names.sort(cell.content_sort));
  return declaration(names.op(id), arguments, "->", names.sort(symbol.sort), attributes);
}

std::string operator_declaration(const kcore::Definition& definition, Names& names, SymbolId id) {
  const Symbol& symbol = definition.signature[id];
  if (symbol.cell != kcore::CellId::None) return cell_declaration(definition, names, id);
  const std::string& sort = names.sort(symbol.sort);
  if (symbol.kind == SymbolKind::Token) return declaration(names.op(id), {"String"}, "->", sort, "ctor");
  Texts arguments;
  for (const SortId argument : symbol.arguments) arguments.push_back(names.sort(argument));
  if (symbol.kind == SymbolKind::Function) {
    return declaration(names.op(id), arguments, "~>", sort, is_lazy(symbol.hook) ? "strat (1 0)" : "");
  }
  return declaration(names.op(id), arguments, "->", sort, "ctor metadata " + string_literal(symbol.label));
}

// Maude wants each term to have one least sort.
void require_least_overloads(const kcore::Definition& definition, Names& names) {
  const kcore::Signature& signature = definition.signature;
  const auto with_lesser = [&](SymbolId id) {
    std::vector<SymbolId> all = signature[id].lesser_overloads;
    all.push_back(id);
    return all;
  };
  for (const Names::Use& a : names.symbols()) {
    for (const Names::Use& b : names.symbols()) {
      if (a.symbol >= b.symbol || names.op(a.symbol) != names.op(b.symbol)) continue;
      const std::vector<SymbolId> below_a = with_lesser(a.symbol);
      if (std::ranges::find_first_of(below_a, with_lesser(b.symbol)) != below_a.end()) continue;
      const auto overlap = [&](SortId x, SortId y) { return sorts_overlap(signature, x, y); };
      if (!std::ranges::equal(signature[a.symbol].arguments, signature[b.symbol].arguments, overlap)) continue;
      cannot_express(definition.productions[signature[b.symbol].production].span,
                     fmt::format("overloads of the sorts {} and {} that have no overload below both",
                                 signature.name(signature[a.symbol].sort), signature.name(signature[b.symbol].sort)));
    }
  }
}

}  // namespace

std::string operator_declarations(const kcore::Definition& definition, Names& names) {
  require_least_overloads(definition, names);
  std::vector<Names::Use> symbols = names.symbols();
  std::ranges::sort(
      symbols, {}, [&](const Names::Use& use) { return std::pair(definition.signature[use.symbol].kind, use.symbol); });
  std::string text;
  for (const Names::Use& use : symbols) text += operator_declaration(definition, names, use.symbol);
  return text;
}

std::string sort_declarations(const kcore::Definition& definition, const Names& names) {
  const kcore::Signature& signature = definition.signature;
  const auto is_below = [&](SortId a, SortId b) { return a != b && (b == SortId::K || signature.is_subsort(a, b)); };
  std::string sorts = "  sorts Cells";
  Texts cells;
  for (const kcore::CellDeclaration& cell : definition.configuration.cells)
    cells.push_back(names.sorts().at(cell.sort));
  std::string order = fmt::format("  subsorts {} < Cells < KItem .\n", fmt::join(cells, " "));
  for (const auto& upper : names.sorts()) {
    sorts += " " + upper.second;
    Texts nearest;
    for (const auto& lower : names.sorts()) {
      const auto is_between = [&](const auto& s) {
        return is_below(lower.first, s.first) && is_below(s.first, upper.first);
      };
      if (is_below(lower.first, upper.first) && std::ranges::none_of(names.sorts(), is_between))
        nearest.push_back(lower.second);
    }
    if (!nearest.empty()) order += fmt::format("  subsorts {} < {} .\n", fmt::join(nearest, " "), upper.second);
  }
  return sorts + " .\n" + order;
}

}  // namespace krun::maude
