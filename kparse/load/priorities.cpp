#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "kparse/load/labels.hpp"
#include "kparse/load/steps.hpp"
#include "kparse/load/written.hpp"
#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"

namespace kparse::load {
namespace {

using Tags = std::map<std::string, std::vector<ProductionId>, std::less<>>;

// Every name by which some version of K lets a `syntax priority` mean this production.
std::set<std::string> tags_of(const kcore::Definition& definition, const kcore::Production& production) {
  std::set<std::string> tags;
  for (const kcore::Attribute& attribute : production.attributes.all) {
    if (attribute.value.empty()) tags.insert(attribute.name);
    if (attribute.name == "klabel") tags.insert(attribute.value);
    if (attribute.name != "group") continue;
    for (std::string_view rest = attribute.value; !rest.empty();) {
      const size_t comma = std::min(rest.find(','), rest.size());
      tags.emplace(trimmed(rest.substr(0, comma)));
      rest.remove_prefix(std::min(comma + 1, rest.size()));
    }
  }
  if (production.symbol == SymbolId::None || production.kind == kcore::Production::Kind::Token) return tags;
  const kcore::Module& module = definition.modules[production.module];
  tags.insert(definition.signature[production.symbol].label);
  if (module.in_prelude) return tags;
  tags.insert(short_label(definition, production));
  tags.insert(mixfix_name(production) + "_" + module.name);
  return tags;
}

// A group takes in every production of the definition that joins it, also those of the modules that import this one.
Tags all_tags(const kcore::Definition& definition) {
  Tags tags;
  for (ProductionId id : definition.productions.ids()) {
    for (const std::string& tag : tags_of(definition, definition.productions[id])) tags[tag].push_back(id);
  }
  return tags;
}

// K's own notation has fixed priorities here, and a module that is not imported has no productions.
bool names_nothing_here(const Loading& loading, std::string_view tag) {
  constexpr std::string_view kOwnGroups[] = {"defaultBracket", "mlUnary",   "mlOp",        "mlEquals",
                                             "mlAnd",          "mlImplies", "mlQuantifier"};
  bool found = tag.starts_with('#') || std::ranges::count(kOwnGroups, tag) > 0;
  for (const outer::ModuleSyntax& module : loading.library.modules()) {
    for_each_production(module, [&](const outer::SyntaxSentence&, const outer::ProductionSyntax& production) {
      found |= std::ranges::any_of(production.attributes.all, [&](const kcore::Attribute& attribute) {
        return attribute.name == "group" || attribute.name == "symbol" || attribute.name == "klabel"
                   ? attribute.value == tag
                   : attribute.name == tag;
      });
    });
  }
  return found;
}

std::vector<ProductionId> productions_named(Loading& loading, const Tags& tags, const std::vector<outer::Name>& names) {
  std::vector<ProductionId> productions;
  for (const outer::Name& name : names) {
    const auto found = tags.find(std::string_view(name.text).substr(name.text.starts_with('\'') ? 1 : 0));
    if (found != tags.end()) {
      productions.insert(productions.end(), found->second.begin(), found->second.end());
    } else if (loading.grammar_is_sound && loading.words_of_broken_syntax.empty() &&
               !names_nothing_here(loading, name.text)) {
      std::vector<std::string> known;
      for (const auto& entry : tags) known.push_back(entry.first);
      suggest_name(
          loading.grammar_error(name.span, fmt::format("no production has group({0}) or symbol({0})", name.text)),
          name.span, known);
    }
  }
  return productions;
}

// Whether the priorities that the module sees put some of `these` above some of `those`.
bool binds_tighter(const Loading& loading, ModuleId module, const std::vector<ProductionId>& these,
                   const std::vector<ProductionId>& those) {
  const std::set<ProductionId> sources(these.begin(), these.end());
  std::set<ProductionId> looser;
  const auto is_reached = [&](ProductionId id) { return sources.contains(id) || looser.contains(id); };
  for (size_t known = SIZE_MAX; known != looser.size();) {
    known = looser.size();
    for (ModuleId id : loading.written.ids()) {
      if (!loading.reaches(module, id)) continue;
      for (const kcore::Priority& priority : loading.definition.modules[id].priorities) {
        bool is_below = false;
        for (const std::vector<ProductionId>& group : priority.groups) {
          if (is_below) looser.insert(group.begin(), group.end());
          is_below |= std::any_of(group.begin(), group.end(), is_reached);
        }
      }
    }
  }
  return std::any_of(those.begin(), those.end(), [&](ProductionId id) { return looser.contains(id); });
}

void check_for_cycle(Loading& loading, ModuleId module, const outer::TagSentence& sentence,
                     const kcore::Priority& priority) {
  for (size_t index = 1; index < priority.groups.size() && !loading.written[module]->in_prelude; ++index) {
    if (!binds_tighter(loading, module, priority.groups[index], priority.groups[index - 1])) continue;
    const outer::Name& name = sentence.groups[index].front();
    loading.warn(
        name.span,
        fmt::format(
            "a cycle of priorities: {} already binds tighter than {}, so either needs brackets inside the other",
            name.text, sentence.groups[index - 1].front().text));
  }
}

}  // namespace

void share_priorities(Loading& loading) {
  kcore::Definition& definition = loading.definition;
  for (const ProductionId id : definition.productions.ids()) {
    const kcore::Production& again = definition.productions[id];
    if (again.kind != kcore::Production::Kind::Plain) continue;
    const ProductionId first = definition.signature[again.symbol].production;
    if (first == id || mixfix_name(again) != mixfix_name(definition.productions[first])) continue;
    const auto join = [&](std::vector<ProductionId>& group) {
      if (std::ranges::count(group, first) > 0) group.push_back(id);
    };
    for (kcore::Module& module : definition.modules) {
      for (kcore::Priority& priority : module.priorities) std::ranges::for_each(priority.groups, join);
      for (kcore::Associativity& associativity : module.associativities) join(associativity.productions);
    }
  }
}

void add_named_priorities(Loading& loading) {
  Tags tags;
  for (ModuleId id : loading.written.ids()) {
    if (loading.written[id]->tags.empty()) continue;
    if (tags.empty()) tags = all_tags(loading.definition);
    kcore::Module& module = loading.definition.modules[id];
    for (const outer::TagSentence& sentence : loading.written[id]->tags) {
      kcore::Priority priority;
      for (const auto& group : sentence.groups) priority.groups.push_back(productions_named(loading, tags, group));
      if (!sentence.side) {
        check_for_cycle(loading, id, sentence, priority);
        module.priorities.push_back(std::move(priority));
      } else if (!priority.groups.empty()) {
        module.associativities.push_back({*sentence.side, std::move(priority.groups[0])});
      }
    }
  }
}

}  // namespace kparse::load
