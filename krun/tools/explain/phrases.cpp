#include "krun/tools/explain/phrases.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"
#include "kparse/text/spelling.hpp"

namespace krun {
namespace {

using kcore::Origin;
using kcore::Pattern;
using kcore::PatternKind;
using kcore::Span;
using kcore::Term;
using Kind = Miss::Kind;

constexpr size_t kTermWidth = 60;
constexpr size_t kQuotationWidth = 100;
constexpr size_t kKeysListed = 6;

bool is_written_name(const std::string& name) {
  return name != "_" && !kcore::is_generated_name(name) && name.find('.') == std::string::npos;
}

// Lowering gives what it makes up the span of the whole sentence, or none.
bool is_part_of(Span part, Span sentence) {
  return part && part.file == sentence.file && part.begin > sentence.begin && part.end <= sentence.end;
}

}  // namespace

std::string rule_name(const Origin& origin) {
  if (origin.kind == Origin::Kind::Heating) return "heating";
  if (origin.kind == Origin::Kind::Cooling) return "cooling";
  return origin.label.empty() ? "the rule" : fmt::format("rule [{}]", origin.label);
}

std::string Phrases::term(const Term& term) const { return "`" + language_.printer.brief(term, kTermWidth) + "`"; }

std::string Phrases::pattern(const Pattern& pattern) const {
  Pattern shown = pattern;
  if (shown.is(PatternKind::Element)) {
    const PatternKind kind = shown.children.size() == 2          ? PatternKind::Map
                             : shown.sort == kcore::SortId::List ? PatternKind::List
                                                                 : PatternKind::Set;
    shown = Pattern::make(kind, pattern.sort, {pattern});
  }
  kcore::for_each_variable(shown, [](Pattern& variable) {
    if (!is_written_name(variable.name)) variable.name = "_";
  });
  return "`" + kparse::one_line(language_.printer.print(shown), kQuotationWidth) + "`";
}

std::string Phrases::construct(kcore::SymbolId symbol) const {
  Pattern shape = Pattern::apply(symbol, signature_[symbol].sort, {});
  for (const kcore::SortId sort : signature_[symbol].arguments) shape.children.push_back(kcore::anonymous(sort));
  return pattern(shape);
}

std::string Phrases::a_sort(kcore::SortId sort) const { return kparse::with_article(signature_.name(sort)); }

std::string Phrases::term_with_sort(const Term& value) const {
  return fmt::format("{}, {}", term(value), a_sort(signature_.sort_of(value)));
}

std::string Phrases::cell(kcore::SlotId slot) const {
  const kcore::CellId id = language_.rules.layout.slots[slot].cell;
  return id == kcore::CellId::None ? "the configuration"
                                   : "<" + language_.definition->configuration.cells[id].name + ">";
}

kcore::Diagnostic Phrases::failure(const Attempt& attempt) const {
  const Origin& origin = *attempt.origin;
  std::string name = rule_name(origin);
  if (!attempt.miss) return {kcore::Severity::Note, origin.span, name + " matches"};
  const Span part = is_part_of(attempt.miss->pattern->span, origin.span) ? attempt.miss->pattern->span : origin.span;
  if (part.position().line != origin.span.position().line) name += " at " + origin.span.place();
  return {kcore::Severity::Note, part, name + " " + complaint(*attempt.miss, attempt)};
}

std::string Phrases::complaint(const Miss& miss, const Attempt& attempt) const {
  const Pattern& wanted = *miss.pattern;
  switch (miss.kind) {
    case Kind::Sort:
      return fmt::format("needs {} {}, but finds {}", a_sort(wanted.sort), site(miss.site), term_with_sort(miss.term));
    case Kind::Shape:
      return fmt::format("needs {} {}, but finds {}", pattern(wanted), site(miss.site), term(miss.term));
    case Kind::IsResult: return fmt::format("has nothing to do: {} is a result already", term(miss.term));
    case Kind::Unequal:
      return fmt::format("uses {} twice, and it cannot be both {} and {}",
                         is_written_name(wanted.name) ? wanted.name : "a variable", term(miss.other), term(miss.term));
    case Kind::NoKey:
      if (miss.site.slot != kcore::SlotId::None && language_.rules.layout.slots[miss.site.slot].holds_instances) {
        return missing_element(miss, attempt);
      }
      return fmt::format("needs the {} {} in {}, which {}", kcore::is_set(miss.term) ? "element" : "key",
                         term(miss.other), container(miss.site, miss.term), keys(miss.term));
    case Kind::NoElement: return missing_element(miss, attempt);
    case Kind::TooFew: {
      const bool is_empty = miss.term.word() == kcore::kEmptyList || miss.term.word() == kcore::kEmptySequence;
      return fmt::format("needs {} in {}, which {}", as_written(wanted, *attempt.origin),
                         container(miss.site, miss.term), is_empty ? "is empty" : "holds only " + term(miss.term));
    }
    case Kind::TooMany:
      if (miss.site.slot != kcore::SlotId::None && language_.rules.layout.slots[miss.site.slot].holds_instances) {
        return fmt::format("allows no further {}", cell(miss.site.slot));
      }
      return fmt::format("allows nothing more {}, but there is also {}",
                         miss.site.depth == 0 ? "in " + cell(miss.site.slot) : site(miss.site), term(miss.term));
    case Kind::Condition:
      return fmt::format("requires {}, which is {}{}", as_written(wanted, *attempt.origin),
                         miss.term.is(kcore::SymbolId::Bool) ? "false" : term(miss.term) + ", not true,",
                         values(wanted, attempt.bindings));
    default:
      return fmt::format("requires {}, in which {} has no value{}", as_written(wanted, *attempt.origin),
                         term(miss.term), values(wanted, attempt.bindings));
  }
}

std::string Phrases::site(const Site& site) const {
  const bool in_k = site.slot == language_.rules.layout.k || site.slot == kcore::SlotId::None;
  if (site.parent && signature_[site.parent.symbol()].production != kcore::ProductionId::None) {
    const std::string which =
        site.parent.arguments().size() == 1 ? "the argument" : fmt::format("argument {}", site.argument + 1);
    if (site.depth == 1 && in_k && site.item == 0) return "as " + which;
    return fmt::format("as {} of {}{}", which, construct(site.parent.symbol()), in_k ? "" : " in " + cell(site.slot));
  }
  if (site.key) return fmt::format("for the key {}{}", term(site.key), in_k ? "" : " in " + cell(site.slot));
  if (site.slot == kcore::SlotId::None) return "inside an argument";
  if (!in_k || site.depth > 0) return "in " + cell(site.slot);
  return site.item == 0 ? "at the top of " + cell(site.slot)
                        : fmt::format("as item {} of {}", site.item + 1, cell(site.slot));
}

std::string Phrases::container(const Site& site, const Term& collection) const {
  if (site.depth == 0) return cell(site.slot);
  if (const std::string where = this->site(site); where.starts_with("as ")) return where.substr(3);
  return fmt::format("the {} that stands {}", signature_.name(signature_.sort_of(collection)), this->site(site));
}

std::string Phrases::keys(const Term& map) const {
  const size_t size = kcore::map_size(map);
  if (size == 0) return "is empty";
  if (size > kKeysListed) return fmt::format("has {} others", size);
  std::vector<Term> all = kcore::map_keys(map);
  std::sort(all.begin(), all.end(), [](const Term& a, const Term& b) { return kcore::compare(a, b) < 0; });
  std::vector<std::string> texts;
  texts.reserve(size);
  for (const Term& key : all) texts.push_back(term(key));
  return "has only " + kparse::listed(texts, "and");
}

std::string Phrases::missing_element(const Miss& miss, const Attempt& attempt) const {
  const kcore::Layout& layout = language_.rules.layout;
  const std::string given = values(*miss.pattern, attempt.bindings);
  if (miss.site.slot == kcore::SlotId::None || !layout.slots[miss.site.slot].holds_instances) {
    return fmt::format("finds nothing that matches {} in {}{}", pattern(*miss.pattern), container(miss.site, miss.term),
                       given);
  }
  const kcore::CellId id = layout.slots[miss.site.slot].cell;
  const bool is_level = std::find(layout.levels.begin(), layout.levels.end(), id) != layout.levels.end();
  return fmt::format("finds no {}{} that matches {}{}", is_level ? "other " : "", cell(miss.site.slot),
                     as_written(miss.pattern->children.back(), *attempt.origin), given);
}

std::string Phrases::as_written(const Pattern& part, const Origin& origin) const {
  return is_part_of(part.span, origin.span) ? "`" + kparse::one_line(part.span.text(), kQuotationWidth) + "`"
                                            : pattern(part);
}

std::string Phrases::values(const Pattern& part, const Bindings& bindings) const {
  std::vector<std::string> named;
  std::string text;
  kcore::for_each_variable(part, [&](const Pattern& variable) {
    const auto value = bindings.find(variable.name);
    if (value == bindings.end() || !is_written_name(variable.name)) return;
    if (std::find(named.begin(), named.end(), variable.name) != named.end()) return;
    text += fmt::format("{} {} = {}", named.empty() ? " for" : ",", variable.name,
                        language_.printer.brief(value->second, kTermWidth));
    named.push_back(variable.name);
  });
  return text;
}

}  // namespace krun
