#include "krun/tools/export/grammar.hpp"

namespace krun {

using kcore::ProductionId;

namespace {

std::string side_name(kcore::Associativity::Side side) {
  if (side == kcore::Associativity::Side::Neither) return "non-assoc";
  return side == kcore::Associativity::Side::Left ? "left" : "right";
}

std::vector<ProductionId> members_of(const kcore::Priority& priority) {
  std::vector<ProductionId> members;
  for (const std::vector<ProductionId>& group : priority.groups)
    members.insert(members.end(), group.begin(), group.end());
  return members;
}

}  // namespace

std::string typeset_attributes(const Markup& markup, const kcore::Attributes& attributes) {
  std::string text;
  for (const kcore::Attribute& attribute : attributes.all) {
    const std::string& name = attribute.name;
    if (name == "latex" || name == "format" || name == "color" || name == "colors") continue;
    text += (text.empty() ? "[" : ", ") + name + (attribute.value.empty() ? "" : "(" + attribute.value + ")");
  }
  return text.empty() ? text : markup.text(text + "]");
}

GrammarWriter::GrammarWriter(const kcore::Definition& definition, const Markup& markup, Formulas& formulas)
    : definition_(definition), markup_(markup), formulas_(formulas) {
  for (const kcore::Module& module : definition.modules) {
    for (const kcore::Priority& priority : module.priorities) {
      const std::vector<ProductionId> members = members_of(priority);
      if (!are_adjacent(members)) continue;
      for (const ProductionId member : members) ladders_[member] = &priority;
      for (const std::vector<ProductionId>& group : priority.groups) {
        if (!group.empty()) after_step_.insert(group[0]);
      }
    }
    for (const kcore::Associativity& associativity : module.associativities) {
      const std::vector<ProductionId>& members = associativity.productions;
      const std::string side = side_name(associativity.side);
      if (are_adjacent(members) && (members.size() > 1 || !definition.productions[members[0]].attributes.has(side))) {
        sides_[members[0]] = side + ":";
      }
    }
  }
}

bool GrammarWriter::are_adjacent(std::span<const ProductionId> productions) const {
  for (size_t index = 1; index < productions.size(); ++index) {
    const kcore::Production& previous = definition_.productions[productions[index - 1]];
    const uint32_t step = index_of(productions[index]) - index_of(productions[index - 1]);
    const bool skips_nil = step == 2 && previous.kind == kcore::Production::Kind::ListCons;
    if ((step != 1 && !skips_nil) || definition_.productions[productions[index]].sort != previous.sort) return false;
  }
  return !productions.empty();
}

bool GrammarWriter::continues(ProductionId previous, ProductionId next) const {
  const auto ladder = [&](ProductionId id) { return ladders_.contains(id) ? ladders_.at(id) : nullptr; };
  return definition_.productions[previous].sort == definition_.productions[next].sort &&
         ladder(previous) == ladder(next);
}

std::string GrammarWriter::alternatives(std::span<const ProductionId> productions) {
  std::string rows;
  for (const ProductionId id : productions) {
    const kcore::Production& production = definition_.productions[id];
    const bool is_first = id == productions[0];
    const std::string sort = is_first ? markup_.text(Element::Sort, definition_.signature.name(production.sort)) : "";
    const std::string sign = markup_.text(is_first ? "::=" : after_step_.contains(id) ? ">" : "|");
    const std::string side = sides_.contains(id) ? markup_.text(Element::Note, sides_.at(id)) + " " : "";
    rows += markup_.make(Element::Alternative, {is_first ? "syntax" : "", sort, sign, side + formulas_.production(id),
                                                typeset_attributes(markup_, production.attributes)});
  }
  return markup_.make(Element::Grammar, {rows});
}

std::string GrammarWriter::listed(std::span<const ProductionId> productions) {
  std::string text;
  for (const ProductionId id : productions) {
    text += (text.empty() ? "" : " " + markup_.text(Element::Keyword, "and") + " ") + formulas_.production(id);
  }
  return text;
}

std::string GrammarWriter::other_relations(const kcore::Module& module) {
  std::string sentences;
  for (const kcore::Priority& priority : module.priorities) {
    if (are_adjacent(members_of(priority))) continue;
    std::string body;
    for (const std::vector<ProductionId>& group : priority.groups) {
      body +=
          (body.empty() ? "" : markup_.make(Element::LineBreak) + markup_.text(Element::Keyword, "> ")) + listed(group);
    }
    sentences += markup_.make(Element::Sentence, {"priority", body, ""});
  }
  for (const kcore::Associativity& associativity : module.associativities) {
    if (associativity.productions.empty() || are_adjacent(associativity.productions)) continue;
    sentences +=
        markup_.make(Element::Sentence, {side_name(associativity.side), listed(associativity.productions), ""});
  }
  return sentences;
}

}  // namespace krun
