#include "kparse/load/labels.hpp"

#include <fmt/core.h>

namespace kparse::load {

using kcore::Production;
using kcore::ProductionItem;

namespace {

std::string empty_list_label(std::string_view cons) { return fmt::format(".List{{\"{}\"}}", cons); }

}  // namespace

std::string mixfix_name(const Production& production) {
  std::string name;
  for (const ProductionItem& item : production.items) {
    name += item.kind == ProductionItem::Kind::Nonterminal ? "_" : item.text;
  }
  std::erase(name, ' ');
  return name;
}

std::string short_label(const kcore::Definition& definition, const Production& production) {
  if (production.kind == Production::Kind::ListNil) {
    return empty_list_label(short_label(definition, definition.productions[production.list_partner]));
  }
  if (const std::string_view given = production.attributes.value("klabel"); !given.empty()) {
    return std::string(given.substr(given.starts_with('\'') ? 1 : 0));
  }
  return production.call_syntax ? production.items[0].text : mixfix_name(production);
}

std::string label_of(const kcore::Definition& definition, const Production& production) {
  const kcore::Module& module = definition.modules[production.module];
  const bool is_short = definition.dialect.labels_by_shape && !module.in_prelude;
  if (production.kind == Production::Kind::ListNil) {
    const Production& cons = definition.productions[production.list_partner];
    for (const char* attribute : {"terminator-symbol", "terminator-klabel"}) {
      if (const std::string_view given = cons.attributes.value(attribute); !given.empty()) return std::string(given);
    }
    const std::string label = empty_list_label(label_of(definition, cons));
    return is_short || cons.attributes.has("symbol") ? label : label + "_" + definition.signature.name(production.sort);
  }
  if (const std::string_view given = production.attributes.value("symbol"); !given.empty()) return std::string(given);
  if (is_short || production.attributes.has("symbol")) return short_label(definition, production);
  std::string label =
      fmt::format("{}_{}_{}", mixfix_name(production), module.name, definition.signature.name(production.sort));
  for (const ProductionItem& item : production.items) {
    if (item.kind == ProductionItem::Kind::Nonterminal) label += "_" + definition.signature.name(item.sort);
  }
  return label;
}

}  // namespace kparse::load
