#include "krun/tools/export/maude/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "kcore/lower/strictness.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace krun::maude {
namespace {

using kcore::SymbolId;
using kcore::SymbolKind;

// Those of Maude's prelude and model checker, and ours.
constexpr std::string_view kReservedSorts =
    "Bool Zero NzNat Nat NzInt Int PosRat NzRat Rat FiniteFloat Float String Char FindResult DecFloat Qid Universal "
    "State Prop Formula TrueFormula FalseFormula PureFormula RuleName Transition TransitionList ModelCheckResult Cells";
constexpr std::string_view kReservedOps =
    "true false True False s pi nil notFound unlabeled deadlock if then else fi and or xor not implies quo rem divides "
    "is in to such that op ops eq ceq rl crl mb cmb var vars sort sorts subsort subsorts endm owise O U R W ListItem "
    "SetItem initial counted choose A B F G I J L L' M M' N S S' T T' X Y Z ~ ~> |-> .K .Map .Set .List .Cells "
    "#after #replace #within #free #enter #apart #renamed #has #without";

// No token of Maude's can hold these.
constexpr std::string_view kSeparators = "_ ()[]{},";
constexpr std::array<std::string_view, kSeparators.size()> kStandIns = {"-",  "-",  "<",  ">", "<|",
                                                                        "|>", "<<", ">>", ";"};

std::set<std::string> words_of(std::string_view text) {
  const std::vector<std::string> words = kcore::split_attribute(text, ' ');
  return {words.begin(), words.end()};
}

bool is_letter_or_digit(char character) { return std::isalnum(static_cast<unsigned char>(character)) != 0; }

std::string claim(std::set<std::string>& taken, std::string name) {
  while (!taken.insert(name).second) name += '\'';
  return name;
}

// Whether Maude would take a name for a number, a comment, a variable, the end of a sentence or a sign of its own.
bool is_misread(std::string_view name) {
  const bool is_word = std::isalpha(static_cast<unsigned char>(name[0])) != 0 && name != "Infinity";
  const bool is_label = name.find_first_of("~@") != std::string_view::npos;
  const bool is_marked_word = name.size() > 1 && (name[0] == '.' || name[0] == '#') && std::isalpha(name[1]) != 0;
  return (!is_word && !is_label && !is_marked_word) || name.starts_with("***") || name.starts_with("---") ||
         name.starts_with('\'');
}

std::string cell_operator(const kcore::CellDeclaration& cell) {
  const auto [opening, closing] = tags_of(cell);
  return opening + std::string(std::max<size_t>(cell.children.size(), 1), '_') + closing;
}

}  // namespace

void cannot_express(kcore::Span place, const std::string& what) {
  throw kcore::Error(place, "the export to Maude cannot express " + what);
}

std::string string_literal(std::string_view bytes) {
  std::string text = "\"";
  for (const char character : bytes) {
    const auto byte = static_cast<unsigned char>(character);
    if (character == '\n') {
      text += "\\n";
    } else if (byte < ' ' || byte > '~') {
      text += fmt::format("\\{:03o}", byte);
    } else {
      if (character == '"' || character == '\\') text += '\\';
      text += character;
    }
  }
  return text + '"';
}

std::string token(std::string_view text) {
  std::string result;
  for (const char character : text) {
    const auto byte = static_cast<unsigned char>(character);
    if (const size_t index = kSeparators.find(character); index != std::string_view::npos) {
      result += kStandIns.at(index);
    } else if (byte < ' ' || byte > '~' || character == '"' || character == '`') {
      result += fmt::format("x{:02X}", byte);
    } else {
      result += character;
    }
  }
  return result;
}

std::pair<std::string, std::string> tags_of(const kcore::CellDeclaration& cell) {
  return {token("<" + cell.name + ">"), token("</" + cell.name + ">")};
}

Names::Names(const kcore::Definition& definition, const kcore::RuleSet& rules)
    : definition_(definition),
      rules_(rules),
      taken_sorts_(words_of(kReservedSorts)),
      taken_ops_(words_of(kReservedOps)) {
  using enum kcore::SortId;
  for (const kcore::SortId built_in : {K, KItem, KResult, Int, Bool, String, Float, Map, Set, List}) sort(built_in);
  for (const kcore::CellDeclaration& cell : definition.configuration.cells) {
    const auto [opening, closing] = tags_of(cell);
    taken_ops_.insert({opening, closing});
  }
}

const std::string& Names::sort(kcore::SortId id) {
  const auto [entry, is_new] = sorts_.try_emplace(id);
  if (!is_new) return entry->second;
  std::string name = definition_.signature.name(id);
  std::erase_if(name, [](char character) { return !is_letter_or_digit(character); });
  if (name.empty() || taken_sorts_.contains(name)) name.insert(0, "K");
  return entry->second = claim(taken_sorts_, name);
}

const std::string& Names::op(SymbolId id, kcore::Span first_use) {
  if (const auto known = ops_.find(id); known != ops_.end()) return known->second;
  const kcore::Signature& signature = definition_.signature;
  const SymbolKind kind = signature[id].kind;
  const std::string name = kind == SymbolKind::Cell ? cell_operator(definition_.configuration.cells[signature[id].cell])
                           : kind == SymbolKind::Freezer ? unique_op(freezer_spelling(rules_.freezers.at(id).context))
                                                         : unique_op(spelling(id));
  for (std::vector<SymbolId> family = {id}; !family.empty();) {
    const SymbolId member = family.back();
    family.pop_back();
    if (!ops_.emplace(member, name).second) continue;
    uses_.push_back({member, first_use});
    family.insert(family.end(), signature[member].lesser_overloads.begin(), signature[member].lesser_overloads.end());
    for (const SymbolId other : signature.symbols().ids()) {
      if (other != member && signature.covers(other, member)) family.push_back(other);
    }
  }
  return ops_.at(id);
}

std::string Names::unique_op(std::string wanted) {
  if (wanted.empty() || is_misread(wanted)) wanted.insert(0, "$");
  const size_t colon = wanted.rfind(':');
  const bool is_like_variable =
      colon != std::string::npos && colon + 1 < wanted.size() && is_letter_or_digit(wanted[colon + 1]);
  if (is_like_variable || wanted.ends_with('.')) wanted += '$';
  return claim(taken_ops_, std::move(wanted));
}

std::string Names::spelling(SymbolId id, size_t hole, const std::string& in_hole) const {
  const kcore::Symbol& symbol = definition_.signature[id];
  const std::string position = hole == SIZE_MAX ? "" : fmt::format("{}{}", in_hole, hole + 1);
  if (symbol.kind == SymbolKind::Token) return token("#" + definition_.signature.name(symbol.sort));
  if (symbol.production == kcore::ProductionId::None) return token(symbol.label) + position;
  const kcore::Production& production = definition_.productions[symbol.production];
  if (production.call_syntax && !production.items.empty()) return token(production.items[0].text) + position;
  std::string text;
  size_t argument = 0;
  for (const kcore::ProductionItem& item : production.items) {
    if (item.kind == kcore::ProductionItem::Kind::Nonterminal) {
      text += argument++ == hole ? in_hole : "~";
      continue;
    }
    if (!text.empty() && is_letter_or_digit(text.back()) && is_letter_or_digit(item.text[0])) text += '-';
    text += item.text;
  }
  return token(text);
}

std::string Names::freezer_spelling(const kcore::Pattern& context) const {
  if (!context.is(kcore::PatternKind::Apply)) return "@";
  const auto holder =
      std::ranges::find_if(context.children, [](const auto& child) { return occurrences(child, "HOLE") > 0; });
  return spelling(context.symbol, holder - context.children.begin(), freezer_spelling(*holder));
}

}  // namespace krun::maude
