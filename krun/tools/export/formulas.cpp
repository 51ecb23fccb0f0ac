#include "krun/tools/export/formulas.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "kcore/builtins/literals.hpp"
#include "krun/tools/export/renaming.hpp"
#include "krun/tools/pages/page.hpp"

namespace krun {
namespace {

using kparse::Form;

// Each box takes some of the page's width, so cells and rewrites that are deeper are written in a line.
constexpr unsigned kMaxBoxes = 12;

// K's own spellings, and the signs that they stand for.
std::string_view sign_for(std::string_view spelling) {
  constexpr std::pair<std::string_view, std::string_view> kSigns[] = {
      {"~>", "↷"}, {"|->", "↦"}, {"=>", "⇒"}, {"<-", "←"},  {".", "•"},  {"<=", "≤"},
      {">=", "≥"}, {"=/=", "≠"}, {"==", "="}, {"and", "∧"}, {"or", "∨"}, {"not", "¬"}};
  for (const auto& [text, sign] : kSigns) {
    if (text == spelling) return sign;
  }
  return {};
}

// The sort in an operator's name, as in `+Int` and `.Map`; empty for a word such as `absInt`.
std::string_view sort_suffix(std::string_view name) {
  for (const std::string_view sort : {"Int", "Bool", "String", "Float", "Bytes", "Map", "Set", "List", "Bag", "K"}) {
    if (name.size() <= sort.size() || !name.ends_with(sort)) continue;
    const std::string_view stem = name.substr(0, name.size() - sort.size());
    if (std::ispunct(static_cast<unsigned char>(stem.back())) || !sign_for(stem).empty()) return sort;
  }
  return {};
}

}  // namespace

Formulas::Formulas(const kcore::Definition& definition, const Markup& markup, kcore::Diagnostics& warnings)
    : definition_(definition),
      markup_(markup),
      warnings_(warnings),
      notation_(definition, nullptr),
      phraser_(notation_, {.style = kparse::PrintStyle::Line}) {}

std::string Formulas::production(kcore::ProductionId id) {
  using Kind = kcore::ProductionItem::Kind;
  const kcore::Production& production = definition_.productions[id];
  std::vector<std::string> arguments;
  std::string text;
  for (const kcore::ProductionItem& item : production.items) {
    if (!text.empty()) text += ' ';
    if (item.kind == Kind::Nonterminal) {
      arguments.push_back(markup_.text(Element::Sort, definition_.signature.name(item.sort)));
      text += (item.text.empty() ? "" : markup_.text(Element::Note, item.text + ": ")) + arguments.back();
    } else {
      text +=
          markup_.text(Element::Terminal, item.kind == Kind::Regex ? "r" + kcore::quote_string(item.text) : item.text);
    }
  }
  if (production.kind == kcore::Production::Kind::ListCons) {
    const std::string separator = kcore::quote_string(production.items[1].text);
    return markup_.text(production.non_empty ? "NeList{" : "List{") + arguments[0] + ", " +
           markup_.text(Element::Terminal, separator) + markup_.text("}");
  }
  return renamed(id, arguments).value_or(text);
}

CellBox Formulas::box_of(const kcore::CellDeclaration& cell) const {
  return {.name = cell.name, .color = cell_color(definition_.configuration, cell)};
}

std::string Formulas::declaration(kcore::CellId id) {
  const kcore::CellDeclaration& cell = definition_.configuration.cells[id];
  ++boxes_;
  std::string content = cell.initial ? pattern(*cell.initial) : "";
  for (const kcore::CellId child : cell.children) content += (content.empty() ? "" : " ") + declaration(child);
  if (--boxes_ >= kMaxBoxes) {
    return markup_.text(Element::Terminal, "<" + cell.name + "> ") + content +
           markup_.text(Element::Terminal, " </" + cell.name + ">");
  }
  CellBox box = box_of(cell);
  if (cell.multiplicity != kcore::Multiplicity::One) {
    box.name += cell.multiplicity == kcore::Multiplicity::Optional ? " ?" : " *";
  }
  if (cell.stream != kcore::Stream::None) box.name += fmt::format(" ({})", cell.attributes.value("stream"));
  return markup_.cell(box, content);
}

std::string Formulas::phrase(const kparse::Subject& subject, const kparse::Place& place) {
  const kparse::Phrase found = phraser_.phrase(subject);
  const Form& form = *found.form;
  if (form.role == Form::Role::Atom) return atom(found);
  const bool is_rewrite = &form == &notation_[kparse::Construct::Rewrite];
  if ((is_rewrite || form.cell) && boxes_ < kMaxBoxes) {
    ++boxes_;
    std::vector<std::string> parts;
    for (const kparse::Subject& argument : found.arguments) parts.push_back(phrase(argument, {}));
    --boxes_;
    if (is_rewrite) return markup_.make(Element::Rewrite, {parts[0], parts[1]});
    CellBox box = box_of(*form.cell);
    box.open_left = form.items[1].text == "...";
    box.open_right = form.items[form.items.size() - 2].text == "...";
    return markup_.cell(box, parts.empty() ? "" : parts[0]);
  }
  if (!kparse::needs_brackets(definition_.signature, form, place)) return compound(found, place);
  const Form* bracket = notation_.bracket(form.sort, place.sort());
  const std::string inside = compound(found, {});
  return filled(bracket ? *bracket : notation_[kparse::Construct::Parentheses], {&inside, 1});
}

std::string Formulas::atom(const kparse::Phrase& phrase) const {
  if (!phrase.is_variable) {
    return phrase.sort == kcore::SortId::None ? markup_.text(sign_for("."))
                                              : markup_.text(Element::Terminal, phrase.text);
  }
  // E1 is written with its number below the line.
  const size_t digits = phrase.text.find_last_not_of("0123456789") + 1;
  std::string text =
      phrase.text == "HOLE" ? markup_.text("□") : markup_.text(Element::Variable, phrase.text.substr(0, digits));
  if (digits < phrase.text.size()) text += markup_.text(Element::Subscript, phrase.text.substr(digits));
  if (phrase.shows_sort) text += markup_.text(Element::Note, ":" + definition_.signature.name(phrase.sort));
  return text;
}

std::string Formulas::compound(const kparse::Phrase& whole, const kparse::Place& place) {
  const Form& form = *whole.form;
  const size_t count = whole.arguments.size();
  const auto argument = [&](size_t index, uint32_t item) {
    return phrase(whole.arguments[index],
                  kparse::place_within(place, form, item, index + 1 == count, kparse::Brackets::Needed));
  };
  if (form.repeats) {
    const std::string between = form.items.size() == 2 ? " " : " " + terminal(form, form.items[1].text) + " ";
    std::string text = argument(0, 0);
    for (size_t index = 1; index < count; ++index) text += between + argument(index, form.items.size() - 1);
    return text;
  }
  std::vector<std::string> arguments;
  for (uint32_t item = 0; item < form.items.size(); ++item) {
    if (form.items[item].is_argument()) arguments.push_back(argument(form.items[item].argument, item));
  }
  return filled(form, arguments);
}

std::string Formulas::filled(const Form& form, std::span<const std::string> arguments) {
  if (std::optional<std::string> text = renamed(form.production, arguments)) return std::move(*text);
  std::string text;
  bool touches = false;
  for (const kparse::Piece& piece : form.tight) {
    const bool is_item = piece.kind == kparse::Piece::Kind::Item;
    if (is_item && touches) text += markup_.make(Element::Seam);
    touches = is_item;
    const Form::Item& item = form.items[piece.item];
    text += !is_item ? " " : item.is_argument() ? arguments[item.argument] : terminal(form, item.text);
  }
  return text;
}

std::optional<std::string> Formulas::renamed(kcore::ProductionId id, std::span<const std::string> arguments) {
  if (id == kcore::ProductionId::None || unreadable_.contains(id)) return std::nullopt;
  const kcore::Production& production = definition_.productions[id];
  const kcore::Attribute* renaming = production.attributes.find("latex");
  if (!renaming || renaming->value.empty() || production.kind == kcore::Production::Kind::ListNil) return std::nullopt;
  try {
    return apply_renaming(markup_, renaming->value, arguments);
  } catch (const UnreadableRenaming& fault) {
    unreadable_.insert(id);
    warnings_.emplace_back(kcore::Severity::Warning, renaming->span,
                           "this 'latex' attribute is not used: " + fault.reason);
    return std::nullopt;
  }
}

std::string Formulas::terminal(const Form& form, std::string_view text) const {
  if (form.production != kcore::ProductionId::None) {
    const kcore::Production& production = definition_.productions[form.production];
    if (production.kind == kcore::Production::Kind::ListNil && text.starts_with('.')) {
      return markup_.text(sign_for(".")) + markup_.text(Element::Subscript, text.substr(1));
    }
    if (!definition_.modules[production.module].in_prelude) return markup_.text(Element::Terminal, text);
  }
  const std::string_view sort = sort_suffix(text);
  text.remove_suffix(sort.size());
  const std::string_view sign = sign_for(text);
  const std::string stem = sign.empty() ? markup_.text(Element::Terminal, text) : markup_.text(sign);
  return sort.empty() ? stem : stem + markup_.text(Element::Subscript, sort);
}

}  // namespace krun
