#include "krun/tools/trace/step_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/lower/vocabulary.hpp"

namespace krun {
namespace {

constexpr size_t kItemWidth = 60;
constexpr size_t kItemsShown = 6;
constexpr const char* kBold = "\033[1m";
constexpr const char* kRed = "\033[31m";
constexpr const char* kGreen = "\033[32m";

}  // namespace

const char* nothing_of(Form form) {
  switch (form) {
    case Form::Map: return ".Map";
    case Form::Set: return ".Set";
    case Form::List: return ".List";
    default: return ".K";
  }
}

std::string rule_title(const kcore::Origin& origin) {
  const std::string place = origin.span.place();
  if (origin.kind == kcore::Origin::Kind::Heating) return "heating " + place;
  if (origin.kind == kcore::Origin::Kind::Cooling) return "cooling " + place;
  return origin.label.empty() ? place : fmt::format("[{}] {}", origin.label, place);
}

std::string item_text(const Language& language, Form form, const Item& item, size_t width) {
  std::string value = language.printer.brief(item.value, width);
  if (item.key) return language.printer.brief(item.key, width) + " |-> " + value;
  if (form == Form::List) return "ListItem(" + value + ")";
  return form == Form::Set ? "SetItem(" + value + ")" : value;
}

StepText::StepText(const Language& language, bool color)
    : language_(language), cells_(language.definition->configuration.cells), color_(color) {}

std::string StepText::step(std::string_view number, std::string_view title, const ConfigurationView& view,
                           const std::vector<Change>& changes) const {
  return painted(kBold, fmt::format("{:>5}  {}", number, title)) + "\n" + this->changes(view, changes, "       ");
}

std::string StepText::changes(const ConfigurationView& view, const std::vector<Change>& changes,
                              std::string_view margin) const {
  std::string text;
  for (size_t next = 0; next < changes.size();) {
    const std::string line = change(view, changes, next);
    if (!line.empty()) text += fmt::format("{}{}\n", margin, line);
  }
  return text;
}

// Takes all the splices of one cell together.
std::string StepText::change(const ConfigurationView& view, const std::vector<Change>& changes, size_t& next) const {
  const Change& first = changes[next++];
  const Box& box = view[first.box];
  const kcore::CellDeclaration& cell = cells_[box.cell];
  const std::string prefix = owner(view, first.box);
  if (first.kind == Change::Kind::Remove)
    return prefix + painted(kRed, fmt::format("<{0}> ... </{0}>", cell.name)) + " => .Bag";
  if (first.kind != Change::Kind::Splice) {
    const bool is_initial = changes[0].box == 0 && changes[0].kind == Change::Kind::Add;
    const std::string arrow = first.kind == Change::Kind::Add && !is_initial ? ".Bag => " : "";
    if (!cell.is_leaf())
      return arrow.empty() ? "" : prefix + arrow + painted(kGreen, fmt::format("<{0}> ... </{0}>", cell.name));
    return prefix + arrow + fmt::format("<{0}> {1} </{0}>", cell.name, painted(kGreen, items(box.form, first.added)));
  }
  const size_t begin = next - 1;
  while (next < changes.size() && changes[next].box == first.box) ++next;
  std::string body;
  for (size_t index = begin; index < std::min(next, begin + kItemsShown); ++index) {
    const bool is_update =
        box.form == Form::Map && changes[index].removed.size() == 1 && changes[index].added.size() == 1;
    const std::string part = rewrite(box.form, changes[index]);
    body += next - begin == 1 || is_update ? part + " " : "(" + part + ") ";
  }
  if (next - begin > kItemsShown) body += fmt::format("(and {} more) ", next - begin - kItemsShown);
  return fmt::format("{0}<{1}>{2} {3}{4}</{1}>", prefix, cell.name, first.more_before ? "..." : "", body,
                     first.more_after ? "..." : "");
}

std::string StepText::rewrite(Form form, const Change& change) const {
  if (form == Form::Map && change.removed.size() == 1 && change.added.size() == 1 && change.added[0].key) {
    const kparse::Printer& printer = language_.printer;
    return fmt::format("{} |-> ({} => {})", printer.brief(change.added[0].key, kItemWidth),
                       painted(kRed, printer.brief(change.removed[0].value, kItemWidth)),
                       painted(kGreen, printer.brief(change.added[0].value, kItemWidth)));
  }
  return painted(kRed, items(form, change.removed)) + " => " + painted(kGreen, items(form, change.added));
}

std::string StepText::items(Form form, const std::vector<Item>& items) const {
  if (items.empty()) return nothing_of(form);
  std::string text;
  for (size_t index = 0; index < std::min(items.size(), kItemsShown); ++index) {
    if (index > 0) text += form == Form::Computation ? " ~> " : " ";
    text += item_text(language_, form, items[index], kItemWidth);
  }
  return items.size() > kItemsShown ? text + fmt::format(" (and {} more)", items.size() - kItemsShown) : text;
}

// "thread 2: ", once there has been more than one.
std::string StepText::owner(const ConfigurationView& view, size_t box) const {
  std::string text;
  for (; box != 0; box = view[box].parent) {
    const kcore::CellId cell = view[box].cell;
    if (!kcore::is_repeated(cells_[cell]) || view.instances(cell) < 2) continue;
    text = fmt::format("{} {}{}{}", cells_[cell].name, view[box].ordinal, text.empty() ? ": " : ", ", text);
  }
  return text;
}

std::string StepText::painted(const char* color, std::string_view text) const {
  return color_ ? fmt::format("{}{}\033[0m", color, text) : std::string(text);
}

}  // namespace krun
