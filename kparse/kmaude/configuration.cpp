#include "kparse/kmaude/configuration.hpp"

#include <fmt/core.h>

#include "kparse/kmaude/patterns.hpp"
#include "kparse/load/steps.hpp"

namespace kparse::kmaude {
namespace {

// The cells that stand side by side in this term.
void collect_cells(const Node& written, std::vector<const Node*>& cells) {
  const Node& node = bare(written);
  if (node.kind == Node::Kind::Cell) cells.push_back(&node);
  if (!node.means(Operator::Meaning::Soup)) return;
  for (const NodePointer& child : node.children) collect_cells(*child, cells);
}

std::vector<const Node*> cells_in(const Node& node) {
  std::vector<const Node*> cells;
  collect_cells(node, cells);
  return cells;
}

std::set<std::string> cell_names_in(const Node& node) {
  std::set<std::string> names;
  for (const Node* cell : cells_in(node)) names.insert(cell->name);
  return names;
}

class CellDeclarer {
 public:
  CellDeclarer(Language& language, const ConfigurationSources& sources) : language_(language), patterns_(language) {
    for (const Node* rule : sources.rules) find_optional(*rule);
    if (!sources.start) return;
    const Node& head = bare(*sources.start->children[0]);
    const Node& program = bare(*head.children[0]);
    if (program.kind != Node::Kind::Variable)
      throw kcore::Error(program.span, "the program is a variable here, as in P:Stmt");
    patterns_.rename(program.name, "$PGM", language.sorts.model_sort(head.operation->declaration->arguments[0].text));
    index_start(*sources.start->children[1]);
  }

  std::vector<CellSyntax> declare(const Node& cells) {
    std::vector<CellSyntax> declared;
    for (const Node* cell : cells_in(cells)) declared.push_back(declare_cell(*cell));
    return declared;
  }

  void check_all_placed() const {
    for (const auto& [name, cell] : start_) {
      if (!placed_.contains(name)) throw kcore::Error(cell->span, fmt::format("<{}> has no place in 'kconf'", name));
    }
  }

  // With no equation to start from, a program is of the xsort that was declared last.
  kcore::Pattern default_program(Span span) const {
    const kcore::Definition& definition = language_.loading.definition;
    const std::vector<kcore::SortDeclaration>& sorts = definition.modules[definition.syntax_module].sorts;
    return kcore::Pattern::variable("$PGM", sorts.empty() ? SortId::K : sorts.back().sort, span);
  }

 private:
  void find_optional(const Node& node) {
    if (node.means(Operator::Meaning::Rewrite)) {
      const std::set<std::string> before = cell_names_in(*node.children[0]);
      const std::set<std::string> after = cell_names_in(*node.children[1]);
      std::set_symmetric_difference(before.begin(), before.end(), after.begin(), after.end(),
                                    std::inserter(optional_, optional_.end()));
    }
    for (const NodePointer& child : node.children) find_optional(*child);
  }

  void index_start(const Node& cells) {
    for (const Node* cell : cells_in(cells)) {
      if (!start_.emplace(cell->name, cell).second) {
        throw kcore::Error(
            cell->span,
            fmt::format("starting with two <{}> cells is not supported; let a rule make the second", cell->name));
      }
      for (const NodePointer& content : cell->children) index_start(*content);
    }
  }

  CellSyntax declare_cell(const Node& node, bool in_absent_cell = false) {
    const CellLabel& label = language_.cells.at(node.name);
    const auto start = start_.find(node.name);
    const bool is_absent = start_.empty() ? node.is_repeated && !holds_k(node) : start == start_.end();
    placed_.insert(node.name);
    CellSyntax cell{.name = node.name, .span = node.span};
    const auto set = [&](const char* name, std::string value) {
      cell.attributes.all.push_back({name, std::move(value), node.span});
    };
    if (!label.color.empty()) set("color", label.color);
    if (node.is_repeated || optional_.contains(node.name) || (is_absent && !in_absent_cell)) {
      set("multiplicity", node.is_repeated ? "*" : "?");
      if (!is_absent) set("initial", "");
    }
    if (label.content == "Bag") {
      for (const Node* child : node.children.empty() ? std::vector<const Node*>() : cells_in(*node.children[0])) {
        cell.children.push_back(declare_cell(*child, is_absent));
      }
      if (cell.children.empty())
        throw kcore::Error(node.span, fmt::format("<{}> holds cells, and 'kconf' must show them", node.name));
    } else {
      cell.content = first_content(node, start == start_.end() ? nullptr : start->second, is_absent || in_absent_cell);
    }
    return cell;
  }

  static bool holds_k(const Node& node) {
    return (node.kind == Node::Kind::Cell && node.name == "k") ||
           std::any_of(node.children.begin(), node.children.end(),
                       [](const NodePointer& child) { return holds_k(*child); });
  }

  kcore::Pattern first_content(const Node& declared, const Node* start, bool is_absent) {
    const Sort& sort = language_.cells.at(declared.name).content;
    if (!start && !is_absent && declared.name == "k") return default_program(declared.span);
    const bool is_given = start && !start->children.empty();
    if (!is_given && !is_absent && sort != "K" && collection_of(sort) == Collection::None) {
      throw kcore::Error(declared.span, fmt::format("<{}> needs a first content; give one in an equation such as "
                                                    "'eq [[P:Stmt]] = <T> ... </T>'",
                                                    declared.name));
    }
    kcore::Pattern content = is_given ? patterns_.make(*start->children[0], PatternMaker::Role::Built)
                                      : kcore::Pattern::make(kcore::PatternKind::Dot, SortId::K, {}, declared.span);
    // The cell has the sort of its first content.
    if (!content.is(kcore::PatternKind::Variable)) content.sort = language_.sorts.model_sort(sort);
    return content;
  }

  Language& language_;
  PatternMaker patterns_;
  std::map<std::string, const Node*> start_;
  std::set<std::string> optional_;
  std::set<std::string> placed_;
};

}  // namespace

void declare_configuration(Language& language, const ConfigurationSources& sources) {
  CellDeclarer declarer(language, sources);
  const Node* structure = sources.structure ? sources.structure
                          : sources.start   ? sources.start->children[1].get()
                                            : nullptr;
  std::vector<CellSyntax> cells = structure ? declarer.declare(*structure) : std::vector<CellSyntax>();
  if (structure && cells.empty()) throw kcore::Error(structure->span, "a configuration has at least one cell");
  if (!structure) cells.push_back({.name = "k", .content = declarer.default_program({})});
  declarer.check_all_placed();
  load::declare_cells(language.loading, std::move(cells));
}

}  // namespace kparse::kmaude
