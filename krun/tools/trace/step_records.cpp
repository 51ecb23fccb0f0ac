#include "krun/tools/trace/step_records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "kcore/lower/vocabulary.hpp"
#include "krun/tools/explain/phrases.hpp"
#include "krun/tools/pages/page.hpp"
#include "krun/tools/trace/matched_items.hpp"
#include "krun/tools/trace/step_text.hpp"

namespace krun {
namespace {

constexpr size_t kWidthOnPage = 160;
constexpr size_t kWidthOfBinding = 100;

// With the indentation of its first line taken from the others.
std::string sentence_text(kcore::Span span) {
  const size_t margin = std::max(span.position().column, 1U) - 1;
  std::string text;
  size_t to_skip = 0;
  for (const char byte : span.text()) {
    if (to_skip > 0 && (byte == ' ' || byte == '\t')) {
      --to_skip;
      continue;
    }
    text += byte;
    to_skip = byte == '\n' ? margin : 0;
  }
  return text;
}

bool holds_k(const kcore::Configuration& configuration, kcore::CellId id) {
  const kcore::CellDeclaration& cell = configuration.cells[id];
  return id == configuration.main || std::any_of(cell.children.begin(), cell.children.end(),
                                                 [&](kcore::CellId child) { return holds_k(configuration, child); });
}

std::string cells_json(const kcore::Configuration& configuration) {
  std::string cells;
  for (const kcore::CellId id : configuration.cells.ids()) {
    const kcore::CellDeclaration& cell = configuration.cells[id];
    append_element(cells, fmt::format(R"({{"name":{},"color":"{}","leaf":{},"repeated":{},"holdsK":{},"empty":"{}"}})",
                                      json_string(cell.name), css_color(cell_color(configuration, cell)),
                                      cell.is_leaf(), kcore::is_repeated(cell), holds_k(configuration, id),
                                      nothing_of(form_of(cell.content_sort))));
  }
  return cells;
}

std::string place_field(kcore::Span place) {
  if (!place) return "";
  const kcore::Position begin = place.position();
  const kcore::Position end = place.at_end().position();
  return fmt::format(R"(,"p":[{},{},{},{}])", begin.line, begin.column, end.line, end.column);
}

std::string matched_field(const std::vector<MatchedItem>& items) {
  std::string list;
  for (const MatchedItem& item : items) append_element(list, fmt::format("[{},{}]", item.box, item.position));
  return list.empty() ? "" : fmt::format(R"(,"m":[{}])", list);
}

}  // namespace

std::string json_string(std::string_view text) {
  std::string safe;
  for (const char byte : nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {
    byte == '<' ? safe += "\\u003c" : safe += byte;
  }
  return safe;
}

void append_element(std::string& elements, std::string_view element) {
  if (!elements.empty()) elements += ',';
  elements += element;
}

std::string StepRecords::start(Follower& follower, const kcore::Term& configuration) {
  follower.tracker.start(configuration);
  return changes_field(follower.view, follower.view.start(configuration)) + place_field(follower.tracker.latest().span);
}

std::string StepRecords::step(Follower& follower, const kcore::StepEvent& event, std::string_view output) {
  follower.tracker.step(event);
  const std::vector<Change> changes = follower.view.apply(event);
  const kcore::Origin& rule = language_.rules.rewrites[event.rewrite].origin;
  std::string fields = changes_field(follower.view, changes);
  fields += fmt::format(R"(,"r":{})", rule_number(rule));
  if (rule.kind == kcore::Origin::Kind::Written) {
    fields += bindings_field(event);
    fields += matched_field(matched_items(language_, follower.view, event, changes));
  }
  if (!output.empty()) fields += R"(,"o":)" + json_string(output);
  return fields + place_field(follower.tracker.latest().span);
}

size_t StepRecords::description(ConfigurationView view, const kcore::StepEvent& event) {
  const std::vector<Change> changes = view.apply(event);
  return text_number(rule_title(language_.rules.rewrites[event.rewrite].origin) + "\n" +
                     StepText(language_, false).changes(view, changes, ""));
}

std::string StepRecords::tables() const {
  return fmt::format("\"cells\":[{}],\n\"rules\":[{}],\n\"texts\":[{}]",
                     cells_json(language_.definition->configuration), rules_, texts_);
}

std::string StepRecords::changes_field(const ConfigurationView& view, const std::vector<Change>& changes) {
  std::string list;
  for (const Change& change : changes) {
    const Box& box = view[change.box];
    const std::string added = item_numbers(box.form, change.added);
    if (change.kind == Change::Kind::Splice) {
      append_element(list, fmt::format("[0,{},{},{},[{}]]", change.box, change.position, change.removed.size(), added));
    } else if (change.kind == Change::Kind::Remove) {
      append_element(list, fmt::format("[2,{}]", change.box));
    } else {
      append_element(
          list, fmt::format("[1,{},{},{},{},[{}]]", change.box, box.parent, index_of(box.cell), box.ordinal, added));
    }
  }
  return fmt::format(R"("c":[{}])", list);
}

std::string StepRecords::bindings_field(const kcore::StepEvent& event) {
  std::string list;
  for (const auto& [name, value] : event.bindings) {
    append_element(list, std::to_string(text_number(name)));
    append_element(list, std::to_string(text_number(language_.printer.brief(value, kWidthOfBinding))));
  }
  return list.empty() ? "" : fmt::format(R"(,"b":[{}])", list);
}

size_t StepRecords::text_number(const std::string& text) {
  const auto [entry, is_new] = text_numbers_.emplace(text, text_numbers_.size());
  if (is_new) append_element(texts_, json_string(text));
  return entry->second;
}

size_t StepRecords::rule_number(const kcore::Origin& rule) {
  const auto [entry, is_new] = rule_numbers_.emplace(&rule, rule_numbers_.size());
  if (!is_new) return entry->second;
  const std::string text =
      rule.rule == kcore::RuleId::None ? kparse::one_line(rule.span.text(), SIZE_MAX) : sentence_text(rule.span);
  append_element(rules_,
                 fmt::format(R"({{"title":{},"text":{},"written":{},"file":{}{}}})", json_string(rule_title(rule)),
                             json_string(text), rule.kind == kcore::Origin::Kind::Written,
                             json_string(rule.span ? rule.span.file->path() : ""), place_field(rule.span)));
  return entry->second;
}

std::string StepRecords::item_numbers(Form form, const std::vector<Item>& items) {
  std::string numbers;
  for (const Item& item : items) {
    append_element(numbers, std::to_string(text_number(item_text(language_, form, item, kWidthOnPage))));
  }
  return numbers;
}

}  // namespace krun
