#include "kparse/print/notation.hpp"

#include <algorithm>
#include <functional>
#include <sstream>

#include "kparse/print/color.hpp"
#include "kparse/print/precedence.hpp"

namespace kparse {

using namespace kcore;

namespace {

using Role = Form::Role;

template <class Cache, class Make>
const Form& cached(Cache& cache, const typename Cache::key_type& key, Make make) {
  const auto found = cache.find(key);
  return found != cache.end() ? found->second : cache.emplace(key, make()).first->second;
}

// `syntax` is the items with spaces between them, and `_` for an argument.
Form spelled(Role role, std::string label, SortId sort, const std::string& syntax, SortId argument = SortId::KItem) {
  Form form{.role = role, .label = std::move(label), .sort = sort};
  std::istringstream words(syntax);
  for (std::string word; words >> word;) word == "_" ? form.add_argument(argument) : form.add_terminal(word);
  form.space_items();
  return form;
}

Form repeating(Form form) {
  form.repeats = form.is_associative = true;
  return form;
}

Form collection(std::string label, SortId sort) {
  Form form = repeating(spelled(Role::Join, std::move(label), sort, "_ _", sort));
  form.formatted = parse_format("%1%n%2", form);
  return form;
}

Form row_of_cells(std::string label) {
  Form form = repeating(spelled(Role::Cells, std::move(label), SortId::Bag, "_ _", SortId::Bag));
  form.tight = parse_format("%1%n%2", form);
  return form;
}

Form construct_form(Construct construct) {
  switch (construct) {
    case Construct::Atom: return {.role = Role::Atom};
    case Construct::Parentheses: return spelled(Role::Production, "", SortId::K, "( _ )");
    case Construct::Sequence: return repeating(spelled(Role::Sequence, "~>", SortId::K, "_ ~> _"));
    case Construct::EmptySequence: return spelled(Role::Production, ".K", SortId::K, ".K");
    case Construct::Map: return collection("_Map_", SortId::Map);
    case Construct::EmptyMap: return spelled(Role::Production, ".Map", SortId::Map, ".Map");
    case Construct::Entry: return spelled(Role::Entry, "_|->_", SortId::Map, "_ |-> _");
    case Construct::Set: return collection("_Set_", SortId::Set);
    case Construct::EmptySet: return spelled(Role::Production, ".Set", SortId::Set, ".Set");
    case Construct::SetItem: return spelled(Role::Production, "SetItem", SortId::Set, "SetItem ( _ )");
    case Construct::List: return collection("_List_", SortId::List);
    case Construct::EmptyList: return spelled(Role::Production, ".List", SortId::List, ".List");
    case Construct::ListItem: return spelled(Role::Production, "ListItem", SortId::List, "ListItem ( _ )");
    case Construct::Cells: return row_of_cells("#cells");
    case Construct::NoCells: return spelled(Role::Production, "#cells", SortId::Bag, ".Bag");
    case Construct::Rewrite: return spelled(Role::Rewrite, "=>", SortId::K, "_ => _");
    case Construct::As: return spelled(Role::Test, "#as", SortId::K, "_ #as _");
    case Construct::Or: return repeating(spelled(Role::Choice, "#Or", SortId::K, "_ #Or _"));
    case Construct::If: return spelled(Role::Production, "#if", SortId::KItem, "#if _ #then _ #else _ #fi");
    case Construct::Let: return spelled(Role::Rewrite, "#let", SortId::K, "#let _ = _ #in _");
    case Construct::Matches: return spelled(Role::Test, ":=K", SortId::Bool, "_ :=K _");
    case Construct::Differs: return spelled(Role::Test, ":/=K", SortId::Bool, "_ :/=K _");
    case Construct::Lambda: return spelled(Role::Production, "#fun", SortId::KItem, "#fun ( _ ) ( _ )");
    case Construct::WithContext: return spelled(Role::Cells, "#withConfig", SortId::K, "[[ _ ]] _");
  }
  return {};
}

std::vector<std::string> colors_of(const Attributes& attributes) {
  if (attributes.has("color")) return {color_escape(attributes.value("color"))};
  std::vector<std::string> colors;
  if (!attributes.has("colors")) return colors;
  std::istringstream names{std::string(attributes.value("colors"))};
  for (std::string name; std::getline(names >> std::ws, name, ',');) colors.push_back(color_escape(name));
  return colors;
}

// The opening tag, the rest indented on lines of their own, and the closing tag.
Pieces block_pieces(const Form& form) {
  std::string format = "%1%i";
  for (size_t number = 2; number < form.items.size(); ++number) format += "%n%" + std::to_string(number);
  return parse_format(format + "%d%n%" + std::to_string(form.items.size()), form);
}

void lay_out_cell(Form& form) {
  form.space_items();
  form.formatted = block_pieces(form);
  form.tight = form.cell->is_leaf() ? form.even : form.formatted;
  form.colors = colors_of(form.cell->attributes);
}

// For a symbol without syntax.
Form label_form(const Symbol& symbol) {
  Form form{.label = symbol.label, .sort = symbol.sort};
  form.add_terminal(symbol.label);
  for (const SortId sort : symbol.arguments) {
    form.add_terminal(form.items.size() == 1 ? "(" : ",");
    form.add_argument(sort);
  }
  if (!symbol.arguments.empty()) form.add_terminal(")");
  form.space_items();
  return form;
}

// ThreadCellMap; nothing for a cell that has no `type`.
std::string collection_sort(const Definition& definition, CellId id) {
  const CellDeclaration& cell = definition.configuration.cells[id];
  if (cell.multiplicity == Multiplicity::Bag) return {};
  return std::string(definition.signature.name(cell.sort)).append(cell.attributes.value("type"));
}

}  // namespace

const Freezer* Notation::freezer(SymbolId symbol) const {
  if (!rules_ || definition_.signature[symbol].kind != SymbolKind::Freezer) return nullptr;
  const auto found = rules_->freezers.find(symbol);
  return found == rules_->freezers.end() ? nullptr : &found->second;
}

const Form& Notation::operator[](Construct construct) const {
  return cached(constructs_, construct, [&] { return construct_form(construct); });
}

const Form& Notation::operator[](SymbolId id) const {
  return cached(symbols_, id, [&] {
    const Symbol& symbol = definition_.signature[id];
    if (symbol.cell != CellId::None) return cell_form(symbol);
    if (symbol.production == ProductionId::None)
      return symbol.label == "#if" ? construct_form(Construct::If) : label_form(symbol);
    Form form = production_form(symbol.production);
    form.label = symbol.label;
    return form;
  });
}

Form Notation::production_form(ProductionId id) const {
  const Production& production = definition_.productions[id];
  const auto actual = [&](SortId sort) {
    return production.has_parameter(sort) ? SortId::KItem : definition_.signature.stored_sort(sort);
  };
  const Attributes& attributes = production.attributes;
  Form form{.sort = actual(production.sort),
            .is_greedy = attributes.has("greedy"),
            .is_associative = attributes.has("assoc"),
            .production = id,
            .colors = colors_of(attributes)};
  for (const ProductionItem& item : production.items) {
    const bool is_argument = item.kind == ProductionItem::Kind::Nonterminal;
    is_argument ? form.add_argument(actual(item.sort), item.text) : form.add_terminal(item.text);
  }
  form.space_items();
  if (attributes.has("format") && production.kind != Production::Kind::ListNil) {
    form.formatted = parse_format(attributes.value("format"), form);
  } else if (Pieces record = record_pieces(form); !record.empty()) {
    form.formatted = std::move(record);
  }
  add_precedence(definition_, form);
  return form;
}

Form Notation::cell_form(const Symbol& symbol) const {
  const CellDeclaration& cell = definition_.configuration.cells[symbol.cell];
  const bool is_fragment = symbol.kind == SymbolKind::Fragment;
  const std::string end = is_fragment ? ">-fragment" : ">";
  Form form{.role = Role::Cell, .label = "<" + cell.name + end, .sort = symbol.sort, .cell = &cell};
  form.add_terminal(form.label);
  if (cell.is_leaf()) form.add_argument(cell.content_sort);
  for (size_t child = 0; child < cell.children.size(); ++child) form.add_argument(SortId::Bag);
  form.add_terminal("</" + cell.name + end);
  lay_out_cell(form);
  if (!is_fragment && cell.attributes.has("format"))
    form.formatted = parse_format(cell.attributes.value("format"), form);
  return form;
}

const Form& Notation::cell(CellId id, CellShape shape) const {
  return cached(cells_, {id, shape}, [&] {
    const CellDeclaration& cell = definition_.configuration.cells[id];
    Form form{.role = Role::Cell, .label = "<" + cell.name + ">", .sort = cell.sort, .cell = &cell};
    form.add_terminal(form.label);
    if (shape.open_left || shape.is_empty) form.add_terminal("...");
    if (!shape.is_empty) form.add_argument(SortId::KItem);
    if (shape.open_right && !shape.is_empty) form.add_terminal("...");
    form.add_terminal("</" + cell.name + ">");
    lay_out_cell(form);
    return form;
  });
}

const Form& Notation::projection(SortId sort) const {
  return cached(projections_, sort, [&] {
    const std::string& name = definition_.signature.name(sort);
    Form form = spelled(Role::Production, "project:" + name, sort, "{ _ }:>" + name);
    form.tight = parse_format("%1%2%3", form);
    return form;
  });
}

const Form& Notation::instances(CellId cell) const {
  return cached(instances_, cell, [&] {
    const std::string sort = collection_sort(definition_, cell);
    return row_of_cells(sort.empty() ? "#cells" : "_" + sort + "_");
  });
}

const Form& Notation::no_instances(CellId cell) const {
  return cached(no_instances_, cell, [&] {
    const std::string sort = collection_sort(definition_, cell);
    return sort.empty() ? (*this)[Construct::NoCells] : spelled(Role::Production, "." + sort, SortId::Bag, "." + sort);
  });
}

const Form* Notation::bracket(SortId inner, SortId wanted) const {
  if (!brackets_) {
    brackets_.emplace();
    for (const ProductionId id : definition_.productions.ids()) {
      if (definition_.productions[id].kind == Production::Kind::Bracket) brackets_->push_back(production_form(id));
    }
  }
  const Signature& signature = definition_.signature;
  const Form* best = nullptr;
  for (const Form& form : *brackets_) {
    const auto held = std::find_if(form.items.begin(), form.items.end(), std::mem_fn(&Form::Item::is_argument));
    const bool is_generic = !definition_.productions[form.production].parameters.empty();
    if (held == form.items.end() || !signature.is_subsort(inner, held->sort)) continue;
    if (!is_generic && !signature.is_subsort(form.sort, wanted)) continue;
    if (!best || form.items[0].text == "(") best = &form;
  }
  return best;
}

}  // namespace kparse
