#include "krun/tools/trace/trace_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "kcore/lower/vocabulary.hpp"
#include "krun/tools/explain/phrases.hpp"
#include "krun/tools/pages/page.hpp"
#include "krun/tools/trace/step_text.hpp"

namespace krun {
namespace {

constexpr size_t kMostSteps = 100'000;
constexpr size_t kMostBytes = size_t{32} << 20;
constexpr size_t kWidthOnPage = 160;

// As JSON that no text can make end its <script>.
std::string json_string(std::string_view text) {
  std::string safe;
  for (const char byte : nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {
    byte == '<' ? safe += "\\u003c" : safe += byte;
  }
  return safe;
}

void append_element(std::string& array, std::string_view element) {
  if (!array.empty()) array += ',';
  array += element;
}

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

}  // namespace

void TracePage::add_step(const kcore::Origin* rule, const ConfigurationView& view, const std::vector<Change>& changes,
                         kcore::Span place, std::string_view output) {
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
  std::string step = fmt::format(R"("c":[{}])", list);
  if (rule != nullptr) step += fmt::format(R"(,"r":{})", rule_number(*rule));
  if (!output.empty()) step += R"(,"o":)" + json_string(output);
  if (place) {
    const kcore::Position begin = place.position();
    const kcore::Position end = place.file->position(place.end);
    step += fmt::format(R"(,"p":[{},{},{},{}])", begin.line, begin.column, end.line, end.column);
  }
  append_element(steps_, "{" + step + "}");
  ++step_count_;
}

bool TracePage::is_full() const { return step_count_ > kMostSteps || steps_.size() + texts_.size() > kMostBytes; }

size_t TracePage::text_number(const std::string& text) {
  const auto [entry, is_new] = text_numbers_.emplace(text, text_numbers_.size());
  if (is_new) append_element(texts_, json_string(text));
  return entry->second;
}

size_t TracePage::rule_number(const kcore::Origin& rule) {
  const auto [entry, is_new] = rule_numbers_.emplace(&rule, rule_numbers_.size());
  if (is_new) {
    append_element(
        rules_, fmt::format(R"({{"title":{},"text":{},"written":{}}})", json_string(rule_title(rule)),
                            json_string(rule.rule == kcore::RuleId::None ? kparse::one_line(rule.span.text(), SIZE_MAX)
                                                                         : sentence_text(rule.span)),
                            rule.kind == kcore::Origin::Kind::Written));
  }
  return entry->second;
}

std::string TracePage::item_numbers(Form form, const std::vector<Item>& items) {
  std::string numbers;
  for (const Item& item : items) {
    append_element(numbers, std::to_string(text_number(item_text(session_.language, form, item, kWidthOnPage))));
  }
  return numbers;
}

std::string TracePage::cells_json() const {
  const kcore::Configuration& configuration = session_.language.definition->configuration;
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

std::string TracePage::html(std::string_view ending) const {
  const kcore::Definition& definition = *session_.language.definition;
  const Source& program = session_.program.source;
  const std::string& language = definition.modules[definition.main_module].name;
  return fmt::format(R"({}{}<script type="application/json" id="trace">
{{"cells":[{}],
"rules":[{}],
"program":{},
"ending":{},
"texts":[{}],
"steps":[{}]}}
</script>
<script>{}</script>
</body>
</html>
)",
                     page_head(program ? program->path() + " in " + language : language, page_file("trace.css")),
                     page_file("trace.html"), cells_json(), rules_,
                     json_string(program ? std::string_view(program->text()) : ""), json_string(ending), texts_, steps_,
                     page_file("trace.js"));
}

}  // namespace krun
