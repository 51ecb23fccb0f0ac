#include "krun/tools/expect/freezer_names.hpp"

#include <algorithm>
#include <set>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/inner/characters.hpp"
#include "kparse/load/labels.hpp"

namespace krun {
namespace {

constexpr std::string_view kFreezerPrefix = "#freezer";

// How many variables stand before the hole.
size_t hole_position(const kcore::Pattern& context) {
  size_t before = 0;
  bool is_past = false;
  for_each_variable(context, [&](const kcore::Pattern& variable) {
    is_past |= variable.name == "HOLE";
    if (!is_past) ++before;
  });
  return before;
}

// The name is a label, the position of the hole, and perhaps a number that keeps it apart from another.
bool may_name(const kcore::Definition& definition, std::string_view name, const kcore::Freezer& freezer) {
  if (!freezer.context.is(kcore::PatternKind::Apply)) return false;
  const kcore::Symbol& head = definition.signature[freezer.context.symbol];
  if (head.production == kcore::ProductionId::None) return false;
  const kcore::Production& production = definition.productions[head.production];
  const std::string position = std::to_string(hole_position(freezer.context));
  const std::string shape = kparse::load::mixfix_name(production);
  name.remove_prefix(kFreezerPrefix.size());
  for (const std::string& label : {head.label, shape, kparse::load::short_label(definition, production)}) {
    if (name.starts_with(label + position)) return true;
  }
  // From K 5 on, the module and the sorts follow the shape.
  return name.starts_with(shape + "_") && name.substr(0, name.rfind('_')).ends_with(position);
}

void declare_name(Language& language, const std::string& name, kcore::Freezer freezer) {
  using Item = kcore::ProductionItem;
  kcore::Definition& definition = *language.definition;
  // K passes the variables in the order of their names. Those that lowering made up are in order already.
  std::ranges::stable_sort(freezer.variables, {}, [](const std::string& variable) {
    return kcore::is_generated_name(variable) ? std::string("_") : variable;
  });
  kcore::Symbol symbol{.label = name, .sort = kcore::SortId::KItem, .kind = kcore::SymbolKind::Freezer};
  kcore::Production production{.sort = symbol.sort,
                               .items = {{.text = name}, {.text = "("}},
                               .attributes = {{{"notInPrograms"}, {"notInRules"}}},
                               .module = definition.main_module};
  for (size_t index = 0; index < freezer.variables.size(); ++index) {
    if (index > 0) production.items.push_back({.text = ","});
    production.items.push_back({.kind = Item::Kind::Nonterminal, .sort = kcore::SortId::K});
    symbol.arguments.push_back(kcore::SortId::K);
  }
  production.items.push_back({.text = ")"});
  symbol.production = static_cast<kcore::ProductionId>(definition.productions.size());
  production.symbol = definition.signature.add_symbol(std::move(symbol));
  language.rules.freezers.emplace(production.symbol, std::move(freezer));
  definition.productions.add(std::move(production));
}

bool is_declared(const kcore::Signature& signature, const std::string& name) {
  return std::ranges::any_of(signature.symbols(), [&](const kcore::Symbol& symbol) {
    return symbol.label == name && symbol.production != kcore::ProductionId::None;
  });
}

}  // namespace

void declare_freezer_names(Language& language, std::string_view text) {
  const kcore::Signature& signature = language.definition->signature;
  std::set<std::string> names;
  for (size_t at = text.find(kFreezerPrefix); at != text.npos; at = text.find(kFreezerPrefix, at + 1)) {
    names.emplace(text.substr(at, kparse::skip_while(text, at, [](char c) { return !kparse::is_space(c); }) - at));
  }
  for (const std::string& name : names) {
    if (is_declared(signature, name)) continue;
    std::vector<kcore::Freezer> meant;
    for (const auto& [symbol, freezer] : language.rules.freezers) {
      const bool is_generated = signature[symbol].production == kcore::ProductionId::None;
      if (is_generated && may_name(*language.definition, name, freezer)) meant.push_back(freezer);
    }
    for (kcore::Freezer& freezer : meant) declare_name(language, name, std::move(freezer));
    language.parser.forget_grammars();
  }
}

}  // namespace krun
