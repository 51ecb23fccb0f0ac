#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <map>
#include <set>

#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/pattern_tools.hpp"
#include "kparse/load/attributes.hpp"
#include "kparse/load/run_on.hpp"
#include "kparse/load/steps.hpp"
#include "kparse/text/spelling.hpp"

namespace kparse::load {
namespace {

using kcore::CellDeclaration;
using kcore::CellId;
using kcore::Multiplicity;
using kcore::Stream;

constexpr std::string_view kTopName = "generatedTop";
constexpr unsigned kMaxCellDepth = 200;

struct WrittenCell {
  const CellSyntax* syntax;
  ModuleId module;
  bool is_whole_sentence = false;
};

// ExitCodeCell for <exit-code>.
std::string sort_name_of(std::string_view cell) {
  std::string name;
  for (size_t index = 0; index < cell.size(); ++index) {
    if (cell[index] == '-') continue;
    name += index == 0 || cell[index - 1] == '-' ? static_cast<char>(std::toupper(cell[index])) : cell[index];
  }
  return name + "Cell";
}

void choose_main_cell(kcore::Configuration& configuration) {
  configuration.main = configuration.find("k").value_or(CellId::None);
  for (const CellId id : configuration.cells.ids()) {
    const CellDeclaration& cell = configuration.cells[id];
    if (cell.is_leaf() && cell.attributes.has("maincell")) configuration.main = id;
  }
}

class ConfigurationBuilder {
 public:
  explicit ConfigurationBuilder(Loading& loading)
      : loading_(loading), signature_(loading.definition.signature), cells_(loading.definition.configuration.cells) {}

  void add_sentence(ModuleId module, std::vector<CellSyntax> cells) {
    for (CellSyntax& cell : cells) {
      outermost_.push_back({&written_.emplace_back(std::move(cell)), module, cells.size() == 1});
      index(outermost_.back());
    }
  }

  void finish() {
    const ModuleId main = loading_.definition.main_module;
    if (outermost_.empty()) {
      add_sentence(main, {{.name = "k", .content = kcore::Pattern::variable("$PGM", SortId::K)}});
    }
    std::erase_if(outermost_, [&](WrittenCell cell) {
      const std::string& name = cell.syntax->name;
      return !cell.syntax->is_reference && (referred_to_.contains(name) || referred_to_.contains(sort_name_of(name)));
    });
    const bool has_own_top =
        outermost_.size() == 1 && outermost_[0].syntax->name == kTopName && !outermost_[0].syntax->children.empty();
    CellId top = CellId::None;
    if (has_own_top) {
      top = declare(outermost_[0], CellId::None, 0);
    } else {
      top = cells_.add({.name = std::string(kTopName), .module = main});
      // In K, a sentence of several cells is the whole state.
      const bool has_state = !std::ranges::all_of(outermost_, &WrittenCell::is_whole_sentence);
      for (WrittenCell cell : outermost_) {
        add_child(top, cell, 1);
        if (has_state && cell.is_whole_sentence && loading_.grammar_is_sound) {
          loading_.spare_cells.push_back(cells_[top].children.back());
        }
      }
      if (wants_counter()) add_child(top, {&written_.emplace_back(counter_cell()), main}, 1);
      add_symbols(top);
    }
    loading_.definition.configuration.top = top;
    choose_main_cell(loading_.definition.configuration);
    for (const auto& [name, cell] : by_name_) {
      if (placed_.contains(cell.syntax) || !loading_.grammar_is_sound) continue;
      loading_.grammar_error(cell.syntax->span, fmt::format("<{}> is inside itself", name));
    }
    check_awaited_sorts();
  }

 private:
  bool wants_counter() const {
    const std::string name(kcore::kCounterCell);
    const auto names_it = [&](const outer::ModuleSyntax* module) {
      return module->span.text().find(name) != name.npos;
    };
    return loading_.is_for_proofs && !by_name_.contains(name) && std::ranges::any_of(loading_.written, names_it);
  }

  static CellSyntax counter_cell() {
    return {.name = std::string(kcore::kCounterCell),
            .content = kcore::Pattern::literal(kcore::Term::small(0), SortId::Int),
            .written_sort = SortId::Int};
  }

  void index(WrittenCell cell) {
    const CellSyntax& syntax = *cell.syntax;
    if (syntax.is_reference) {
      referred_to_.insert(syntax.name);
    } else if (const auto [earlier, is_new] = by_name_.emplace(syntax.name, cell); !is_new) {
      loading_
          .grammar_error(syntax.span,
                         fmt::format("there is already a cell <{}>; each needs a name of its own", syntax.name))
          .note(earlier->second.syntax->span, "it is here");
    }
    for (const CellSyntax& child : syntax.children) index({&child, cell.module});
  }

  void add_child(CellId parent, WrittenCell cell, unsigned depth) {
    const CellSyntax& place = *cell.syntax;
    if (depth > kMaxCellDepth)
      throw kcore::Error(place.span, fmt::format("cells may nest at most {} deep", kMaxCellDepth));
    if (place.is_reference) {
      const auto found = std::ranges::find_if(by_name_, [&](const auto& entry) {
        return entry.first == place.name || sort_name_of(entry.first) == place.name;
      });
      if (found == by_name_.end()) {
        std::vector<std::string> names;
        for (const auto& entry : by_name_) names.push_back(entry.first);
        loading_.grammar_error(place.span,
                               fmt::format("<{0}/> stands for a cell that another configuration declares, but "
                                           "none has <{0}>{1}",
                                           place.name, did_you_mean(place.name, names)));
        return;
      }
      cell = found->second;
    }
    if (placed_.contains(cell.syntax)) {
      loading_.grammar_error(place.span, fmt::format("<{}> already has a place in the configuration", place.name));
      return;
    }
    const CellId child = declare(cell, parent, depth);
    cells_[parent].children.push_back(child);
  }

  CellId declare(WrittenCell cell, CellId parent, unsigned depth) {
    const CellSyntax& syntax = *cell.syntax;
    placed_.insert(&syntax);
    check_attributes(loading_, *loading_.written[cell.module], syntax.attributes, Place::Cell);
    const CellId id = cells_.add({.name = syntax.name,
                                  .parent = parent,
                                  .multiplicity = multiplicity_of(syntax),
                                  .stream = stream_of(syntax),
                                  .content_sort = content_sort_of(syntax),
                                  .written_sort = written_sort_of(syntax),
                                  .initial = syntax.content,
                                  .attributes = syntax.attributes,
                                  .module = cell.module,
                                  .span = syntax.span});
    if (syntax.attributes.has("stuck")) choice(syntax, "stuck", {"error"});
    if (const kcore::Attribute* parser = syntax.attributes.find("parser")) add_parsers(*parser);
    if (syntax.attributes.has("exit") && (!syntax.content || syntax.content->sort != SortId::Int)) {
      loading_.error(syntax.span, "a cell with the attribute 'exit' holds an Int");
    }
    for (const CellSyntax& child : syntax.children) add_child(id, {&child, cell.module}, depth + 1);
    add_symbols(id);
    return id;
  }

  void add_parsers(const kcore::Attribute& attribute) {
    kcore::Definition& definition = loading_.definition;
    for (const auto& [variable, name] : parser_choices(attribute.value)) {
      ModuleId module = ModuleId::None;
      for (ModuleId id : definition.modules.ids()) {
        if (definition.modules[id].name == name) module = id;
      }
      if (variable.empty() || name.empty()) {
        loading_.error(attribute.span, R"(a cell's 'parser' names a variable and a module, as in "PGM, MY-SYNTAX")");
      } else if (module == ModuleId::None) {
        loading_.error(attribute.span, fmt::format("there is no module {}{}", name,
                                                   did_you_mean(name, loading_.library.module_names())));
      } else {
        definition.configuration.parsers["$" + variable] = module;
      }
    }
  }

  // The position of the attribute's value among `values`; 0 if it is absent or wrong.
  size_t choice(const CellSyntax& cell, std::string_view name, const std::vector<std::string_view>& values) {
    const kcore::Attribute* attribute = cell.attributes.find(name);
    if (!attribute) return 0;
    const auto found = std::find(values.begin(), values.end(), attribute->value);
    if (found != values.end()) return found - values.begin();
    std::vector<std::string> quoted;
    for (std::string_view value : values) {
      if (!value.empty()) quoted.push_back(fmt::format("\"{}\"", value));
    }
    loading_.error(attribute->span, fmt::format("a cell's '{}' is {}", name, listed(quoted, "or")));
    return 0;
  }

  Multiplicity multiplicity_of(const CellSyntax& cell) {
    constexpr Multiplicity kTypes[] = {Multiplicity::Bag, Multiplicity::Map, Multiplicity::Set, Multiplicity::List};
    switch (choice(cell, "multiplicity", {"1", "?", "*"})) {
      case 0: return Multiplicity::One;
      case 1: return Multiplicity::Optional;
      default:
        return cell.attributes.value("type") == "Bag" ? Multiplicity::Bag
                                                      : kTypes[choice(cell, "type", {"", "Map", "Set", "List"})];
    }
  }

  Stream stream_of(const CellSyntax& cell) {
    constexpr Stream kStreams[] = {Stream::None, Stream::Input, Stream::Output, Stream::ErrorOutput};
    const Stream stream = kStreams[choice(cell, "stream", {"", "stdin", "stdout", "stderr"})];
    if (stream != Stream::None && content_sort_of(cell) != SortId::List) {
      loading_.error(cell.span, "a cell with the attribute 'stream' holds a List; start it with .List");
    }
    return loading_.is_for_proofs ? Stream::None : stream;
  }

  SortId content_sort_of(const CellSyntax& cell) const { return signature_.stored_sort(written_sort_of(cell)); }

  SortId written_sort_of(const CellSyntax& cell) const {
    if (!cell.content) return SortId::None;
    if (cell.name == "k" || cell.attributes.has("maincell")) return SortId::K;
    const SortId sort = cell.written_sort == SortId::None ? cell.content->sort : cell.written_sort;
    // In 2016 a cell held a collection, or else any computation.
    return kcore::is_collection(signature_.stored_sort(sort)) || !loading_.dialect().untyped_cells ? sort : SortId::K;
  }

  SortId add_cell_sort(std::string name) {
    while (!cell_sorts_.insert(name).second) name += '_';  // <T> and <t>
    const SortId sort = signature_.declare_sort(name);
    signature_.add_subsort(sort, SortId::Bag);
    if (loading_.dialect().old_notation) signature_.add_sort_synonym(name + "Sort", sort);
    return sort;
  }

  void add_symbols(CellId id) {
    CellDeclaration& cell = cells_[id];
    const std::string sort_name = sort_name_of(cell.name);
    cell.sort = add_cell_sort(sort_name);
    kcore::Symbol symbol{
        .label = "<" + cell.name + ">", .sort = cell.sort, .kind = kcore::SymbolKind::Cell, .cell = id};
    for (CellId child : cell.children) symbol.arguments.push_back(kcore::sort_in_parent(cells_[child]));
    if (cell.initial) symbol.arguments = {cell.content_sort};
    cell.symbol = signature_.add_symbol(symbol);
    if (cell.is_leaf()) return;
    symbol.label += "-fragment";
    symbol.sort = add_cell_sort(sort_name + "Fragment");
    symbol.kind = kcore::SymbolKind::Fragment;
    symbol.arguments.assign(cell.children.size(), SortId::K);
    // K's sort for all the instances of a repeated cell, such as ThreadCellMap. They are a part of their parent.
    for (CellId child : cell.children) {
      const std::string_view type = cells_[child].attributes.value("type");
      if (type != "Map" && type != "Set" && type != "List") continue;
      signature_.add_subsort(symbol.sort, add_cell_sort(sort_name_of(cells_[child].name).append(type)));
    }
    cell.fragment = signature_.add_symbol(std::move(symbol));
  }

  void check_awaited_sorts() {
    for (const outer::Name& name : loading_.awaited_cell_sorts) {
      if (cell_sorts_.contains(name.text)) continue;
      suggest_name(loading_.error(kcore::MessageCode::UnknownSort, name.span, "there is no sort " + name.text),
                   name.span, {cell_sorts_.begin(), cell_sorts_.end()});
      loading_.grammar_is_sound = false;
    }
  }

  Loading& loading_;
  kcore::Signature& signature_;
  kcore::Table<CellId, CellDeclaration>& cells_;
  std::deque<CellSyntax> written_;
  std::vector<WrittenCell> outermost_;
  std::map<std::string, WrittenCell> by_name_;
  std::set<std::string> referred_to_;
  std::set<const CellSyntax*> placed_;
  std::set<std::string> cell_sorts_;
};

ParsedConfiguration parse_cells(const Loading& loading, InnerParser& parser, ModuleId module,
                                const outer::Bubble& bubble) {
  try {
    return parser.parse_configuration(module, bubble.text);
  } catch (const kcore::Error& fault) {
    throw explain_run_on(loading, bubble, [](Span) { return false; }).value_or(fault);
  }
}

void add_ensured(Loading& loading, kcore::Pattern condition) {
  bool has_unknown = false;
  for_each_variable(condition, [&](const kcore::Pattern& variable) { has_unknown |= is_unknown(variable); });
  if (!has_unknown) return loading.warn(condition.span, "a run does not check a configuration's 'ensures'");
  loading.definition.configuration.ensured.push_back(std::move(condition));
}

using Sentence = std::pair<ModuleId, std::vector<CellSyntax>>;

void add_declared_names(const std::vector<CellSyntax>& cells, std::set<std::string>& names) {
  for (const CellSyntax& cell : cells) {
    if (!cell.is_reference) names.insert(cell.name);
    add_declared_names(cell.children, names);
  }
}

// In K 3.6 each module could have a configuration to run by itself. That of an importer, which comes later, replaced
// it.
void drop_replaced(std::vector<Sentence>& sentences) {
  std::map<std::string, ModuleId> declared_later;
  for (size_t index = sentences.size(); index-- > 0;) {
    const ModuleId module = sentences[index].first;
    std::set<std::string> names;
    add_declared_names(sentences[index].second, names);
    const auto is_replaced = [&](const std::string& name) {
      return declared_later.emplace(name, module).first->second != module;
    };
    if (std::ranges::count_if(names, is_replaced) > 0)
      sentences.erase(sentences.begin() + static_cast<ptrdiff_t>(index));
  }
}

}  // namespace

void declare_cells(Loading& loading, std::vector<CellSyntax> cells) {
  ConfigurationBuilder builder(loading);
  builder.add_sentence(loading.definition.main_module, std::move(cells));
  builder.finish();
}

void add_configuration(Loading& loading, InnerParser& parser) {
  ConfigurationBuilder builder(loading);
  std::vector<Sentence> sentences;
  bool is_whole = true;
  for (ModuleId id : loading.written.ids()) {
    if (!loading.reaches(loading.definition.main_module, id)) continue;
    for (const outer::Bubble& bubble : loading.written[id]->bubbles) {
      if (bubble.kind != outer::Bubble::Kind::Configuration) continue;
      is_whole &= !loading.uses_broken_syntax(bubble.text) && loading.attempt([&] {
        ParsedConfiguration parsed = parse_cells(loading, parser, id, bubble);
        if (parsed.condition) add_ensured(loading, std::move(*parsed.condition));
        if (parsed.cells.empty()) throw kcore::Error(bubble.text, "a configuration has at least one cell");
        sentences.emplace_back(id, std::move(parsed.cells));
      });
    }
  }
  if (loading.dialect().loose_cells) drop_replaced(sentences);
  for (Sentence& sentence : sentences) builder.add_sentence(sentence.first, std::move(sentence.second));
  if (is_whole) return builder.finish();
  // The rules that name no cell can still be checked.
  loading.words_of_broken_syntax.insert(loading.words_of_broken_syntax.end(), {"</", "Cell"});
  loading.awaited_cell_sorts.clear();
  declare_cells(loading, {});
}

}  // namespace kparse::load
