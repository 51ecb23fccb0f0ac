#include "kparse/kmaude/sorts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"

namespace kparse::kmaude {
namespace {

bool is_literal_sort(std::string_view name) {
  return name == "#Int" || name == "#Bool" || name == "#Float" || name == "#String" || name == "#Name";
}

// "List" for List{K} and NeList{K}; empty for a sort without parameters.
std::string_view family_of(std::string_view name) {
  if (name.find('{') == std::string_view::npos || !name.ends_with('}')) return {};
  return name.substr(0, name.find('{')).substr(name.starts_with("Ne") ? 2 : 0);
}

}  // namespace

Collection collection_of(const Sort& sort) {
  if (sort == "Map") return Collection::Map;
  if (sort == "Bag") return Collection::Bag;
  if (sort.starts_with("List{")) return Collection::List;
  return sort.starts_with("Set{") ? Collection::Set : Collection::None;
}

Sort element_of(const Sort& sort) {
  const size_t open = sort.find('{') + 1;
  return sort.substr(open, sort.size() - 1 - open);
}

void SortTable::declare(const SortDeclaration& declaration) {
  const std::string& name = declaration.name.text;
  if (declaration.synonym_of) {
    synonyms_[name] = resolve(*declaration.synonym_of);
    return;
  }
  const std::optional<SortId> known = signature_.find_sort(name);
  const bool is_builtin =
      (known && *known < SortId::FirstDeclared) || name == "Id" || name == "KProper" || name == "Name";
  const bool is_new = !above_.contains(name);
  if (name.find('{') != std::string::npos)
    throw kcore::Error(declaration.name.span, "declaring a sort with parameters is not supported");
  if (!declaration.name.span.file->path().starts_with("kmaude/") &&
      (synonyms_.contains(name) || (is_builtin && (is_new || declaration.is_syntax)))) {
    throw kcore::Error(declaration.name.span, fmt::format("{} is one of krun's own sorts; choose another name", name));
  }
  above_[name].insert(name);
  if (declaration.is_syntax) syntax_.insert(name);
  model_sort(name);
}

bool SortTable::is_declared(const std::string& name) const {
  const std::string_view family = family_of(name);
  if (family == "List" || family == "Set" || family == "Map" || family == "Env") return true;
  return above_.contains(name) || synonyms_.contains(name);
}

Sort SortTable::resolve(const Name& name) const {
  if (name.text.starts_with('?')) return name.text;
  if (const auto synonym = synonyms_.find(name.text); synonym != synonyms_.end()) return synonym->second;
  if (!is_declared(name.text)) {
    std::vector<std::string> names;
    for (const auto& entry : above_) names.push_back(entry.first);
    for (const auto& entry : synonyms_) names.push_back(entry.first);
    std::string hint = did_you_mean(name.text, names);
    if (is_literal_sort(name.text)) {
      const std::string module = upper_case(name.text.substr(1));
      hint = fmt::format("; add 'including {}-K-SYNTAX .'", module);
    }
    throw kcore::Error(name.span, fmt::format("there is no sort {}{}", name.text, hint));
  }
  const std::string_view family = family_of(name.text);
  if (family.empty()) return name.text;
  if (family == "Map" || family == "Env") return "Map";
  const std::string element = element_of(name.text);
  if (element == "ConfigItem") return "Bag";
  if (element.find('{') != std::string::npos)
    throw kcore::Error(name.span, "a collection of collections is not supported");
  return fmt::format("{}{{{}}}", family, collapsed(resolve({element, name.span})));
}

void SortTable::add_subsort(const Name& lower_name, const Name& upper_name) {
  const Sort lower = resolve(lower_name);
  const Sort upper = resolve(upper_name);
  if (collection_of(upper) != Collection::None || collection_of(lower) == Collection::Bag || lower == "K") {
    throw kcore::Error(upper_name.span,
                       fmt::format("making {} a subsort of {} is not supported", lower_name.text, upper_name.text));
  }
  // Below a sort of the syntax, the model's order is the programs' grammar. Above one, all is K.
  const bool is_in_model = !upper.starts_with('?') && upper != "K" && upper != "KProper" &&
                           is_syntax(upper) >= is_syntax(lower) && model_sort(lower) != model_sort(upper);
  if (is_subsort(upper, lower) || (is_in_model && !signature_.add_subsort(model_sort(lower), model_sort(upper)))) {
    throw kcore::Error(upper_name.span, fmt::format("a cycle of subsorts: {} is already a subsort of {}",
                                                    upper_name.text, lower_name.text));
  }
  above_[lower].insert(lower);
  const std::set<Sort> added = above_[upper];
  for (auto& [sort, above] : above_) {
    if (above.contains(lower)) above.insert(added.begin(), added.end());
  }
}

Sort SortTable::collapsed(const Sort& sort) const {
  if (!is_syntax(sort)) return sort;
  return is_subsort(sort, "KResult") ? "KResult" : "K";
}

bool SortTable::is_subsort(const Sort& lower, const Sort& upper) const {
  const auto found = above_.find(lower);
  return lower == upper || (found != above_.end() && found->second.contains(upper));
}

bool SortTable::fits(const Sort& found, const Sort& wanted) const {
  if (wanted == "?Top" || wanted == "?Any") return !found.starts_with('?') && (wanted == "?Top" || found != "Bag");
  if (collection_of(wanted) != Collection::None) return collection_of(found) == collection_of(wanted);
  return is_subsort(found, wanted);
}

Sort SortTable::kind_of(const Sort& sort) const {
  if (is_subsort(sort, "K")) return "K";
  Sort greatest = sort;
  if (const auto found = above_.find(sort); found != above_.end()) {
    for (const Sort& above : found->second) {
      if (!above.starts_with('?') && !is_syntax(above) && is_subsort(greatest, above)) greatest = above;
    }
  }
  return greatest;
}

SortId SortTable::model_sort(const Sort& sort) const {
  if (sort.starts_with('?')) return SortId::K;
  if (collection_of(sort) == Collection::List) return SortId::List;
  if (collection_of(sort) == Collection::Set) return SortId::Set;
  if (sort == "KProper") return SortId::KItem;
  if (sort == "Name") return signature_.declare_sort("Id");
  return signature_.declare_sort(is_literal_sort(sort) ? sort.substr(1) : sort);
}

}  // namespace kparse::kmaude
