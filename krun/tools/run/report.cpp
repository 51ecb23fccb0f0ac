#include "krun/tools/run/report.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <nlohmann/json.hpp>

#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/cells.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "krun/tools/run/outcome.hpp"

namespace krun {
namespace {

using Json = nlohmann::ordered_json;
using kcore::Term;

// Collections nested deeper are written as text, since readers of JSON recurse.
constexpr int kMaxNesting = 50;

std::string text_of(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

void add_place(Json& json, const std::string& path, kcore::Position begin, kcore::Position end) {
  if (!path.empty()) json["file"] = path;
  if (begin.line == 0) return;
  json["line"] = begin.line;
  json["column"] = begin.column;
  json["end_line"] = end.line;
  json["end_column"] = end.column;
}

Json to_json(const kcore::Fix& fix) {
  Json json = {{"message", fix.title}, {"certain", fix.is_certain}};
  for (const kcore::Edit& edit : fix.edits) {
    Json written = Json::object();
    add_place(written, edit.path, edit.begin, edit.end);
    written["text"] = edit.text;
    json["edits"].push_back(std::move(written));
  }
  return json;
}

Json to_json(const kcore::Diagnostic& diagnostic) {
  static constexpr std::array kSeverities = {"error", "warning", "note"};
  Json json = {{"severity", kSeverities[static_cast<size_t>(diagnostic.severity)]}, {"message", diagnostic.message}};
  add_place(json, diagnostic.path, diagnostic.begin, diagnostic.end);
  for (const kcore::Diagnostic& note : diagnostic.notes) json["notes"].push_back(to_json(note));
  if (diagnostic.severity != kcore::Severity::Note) json["code"] = name_of(diagnostic.code);
  for (const kcore::Fix& fix : diagnostic.fixes) json["fixes"].push_back(to_json(fix));
  return json;
}

class ConfigurationWriter {
 public:
  ConfigurationWriter(const Language& language, const Options& options)
      : language_(language), definition_(*language.definition), hidden_(language.print_options(options).hidden) {}

  // The leaves by name, however they nest; a repeated cell is an array of its instances.
  Json cells_below(const Term& parent) const {
    Json json = Json::object();
    const std::vector<kcore::CellId>& children = declaration_of(definition_, parent)->children;
    for (size_t index = 0; index < children.size(); ++index) {
      if (std::find(hidden_.begin(), hidden_.end(), children[index]) != hidden_.end()) continue;
      const kcore::CellDeclaration& child = definition_.configuration.cells[children[index]];
      const bool repeats = kcore::is_repeated(child);
      if (repeats) json[child.name] = Json::array();
      for (const Term& cell : instances_in(parent[index], child.multiplicity)) {
        Json inside = child.is_leaf() ? content(cell[0], 0) : cells_below(cell);
        if (repeats) {
          json[child.name].push_back(std::move(inside));
        } else if (child.is_leaf()) {
          json[child.name] = std::move(inside);
        } else {
          json.update(inside);
        }
      }
    }
    return json;
  }

 private:
  Json content(const Term& term, int depth) const {
    if (depth < kMaxNesting && kcore::is_list(term)) {
      Json items = Json::array();
      for (const Term& item : kcore::list_items(term)) items.push_back(content(item, depth + 1));
      return items;
    }
    if (depth >= kMaxNesting || !kcore::is_map(term)) return language_.printer.line(term);
    std::multimap<std::pair<size_t, std::string>, Term> sorted;
    for (const auto& [key, value] : kcore::map_entries(term)) {
      std::string text = language_.printer.line(key);
      const size_t rank = key.is_small() ? text.size() : SIZE_MAX;  // 9 before 10
      sorted.emplace(std::pair(rank, std::move(text)), value);
    }
    // Appending skips the search for the key, which would make a large store quadratic.
    Json::object_t entries;
    entries.reserve(sorted.size());
    for (const auto& [key, value] : sorted) entries.emplace_back(key.second, content(value, depth + 1));
    return entries;
  }

  const Language& language_;
  const kcore::Definition& definition_;
  std::vector<kcore::CellId> hidden_;
};

}  // namespace

std::string diagnostic_json(const kcore::Diagnostic& diagnostic) { return text_of(to_json(diagnostic), -1); }

std::string report_json(const Outcome& outcome, std::string_view output, const Language* language,
                        const Options& options) {
  Json json = {{"format", 1},      {"status", name_of(outcome.status)}, {"steps", outcome.steps},
               {"stdout", output}, {"diagnostics", Json::array()},      {"configuration", Json::object()}};
  for (const kcore::Diagnostic& diagnostic : outcome.diagnostics) json["diagnostics"].push_back(to_json(diagnostic));
  if (outcome.configuration) {
    json["configuration"] = ConfigurationWriter(*language, options).cells_below(outcome.configuration);
  }
  for (const Term& solution : outcome.solutions) {
    json["solutions"].push_back(ConfigurationWriter(*language, options).cells_below(solution));
  }
  if (outcome.is_symbolic) json["formula"] = outcome.search_text;
  return text_of(json, 2);
}

}  // namespace krun
