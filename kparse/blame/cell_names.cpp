// A cell that the configuration and the rules name differently.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/blame/findings.hpp"
#include "kparse/outer/rough_tokens.hpp"
#include "kparse/text/spelling.hpp"

namespace kparse::blame {
namespace {

using namespace kcore;

Fix renaming(const CellDeclaration& cell, const std::string& name) {
  const SourceFile& file = *cell.span.file;
  const auto name_at = [&](size_t offset) {
    return span_in(file, std::string_view(file.text()).substr(offset, cell.name.size()));
  };
  const size_t closing = file.text().find("</" + cell.name + ">", cell.span.end);
  Fix fix(fmt::format("name the cell <{}>", name), {{name_at(cell.span.begin + 1), name}});
  if (closing != std::string::npos) fix.edits.emplace_back(name_at(closing + 2), name);
  return fix;
}

std::string cell_wanted_by(const Findings& findings, const Symptom& symptom) {
  for (const Span token : symptom.tokens) {
    const std::string_view name = outer::cell_of_tag(token.text());
    if (!name.empty() && !findings.definition().configuration.find(name)) return std::string(name);
  }
  return "k";
}

bool is_named_by_sound_rule(const Findings& findings, const CellDeclaration& cell) {
  return std::ranges::any_of(findings.sound_rules(), [&](const Rule* rule) {
    return rule->text.text().find("<" + cell.name + ">") != std::string::npos;
  });
}

// The one that the rules may mean by this name: it is spelt nearly so, or for <k>, it holds the program.
const CellDeclaration* cell_meant_by(const Findings& findings, const std::string& name) {
  for (const CellDeclaration& cell : findings.definition().configuration.cells) {
    if (!cell.span || is_named_by_sound_rule(findings, cell)) continue;
    const bool holds_program = cell.initial && occurrences(*cell.initial, "$PGM") > 0;
    if (name == "k" ? holds_program : !nearest_name(name, {cell.name}).empty()) return &cell;
  }
  return nullptr;
}

// It may be the same cell under another name, or one that has no rules yet.
void point_to_idle_cell(const Findings& findings, const std::string& name, Diagnostic& error) {
  std::vector<const CellDeclaration*> idle;
  for (const CellDeclaration& cell : findings.definition().configuration.cells) {
    const auto names_cell = [&](const Symptom& one) { return outer::has_token(one.tokens, "<" + cell.name + ">"); };
    if (cell.is_leaf() && cell.span && cell.name != "k" && !is_named_by_sound_rule(findings, cell) &&
        std::ranges::none_of(findings.symptoms(), names_cell))
      idle.push_back(&cell);
  }
  if (idle.size() != 1 || !error.guesses.empty()) return;
  error.note(idle[0]->span, fmt::format("no rule names <{}>", idle[0]->name)).guess(renaming(*idle[0], name));
}

}  // namespace

void blame_cell_names(Findings& findings) {
  std::map<std::string, Symptoms> by_name;
  for (const Symptom* symptom :
       findings.unexplained([](const Symptom& one) { return one.error->code == MessageCode::UnknownCell; }))
    by_name[cell_wanted_by(findings, *symptom)].push_back(symptom);
  for (const auto& [name, symptoms] : by_name) {
    const CellDeclaration* cell = count_rules(symptoms) > 1 ? cell_meant_by(findings, name) : nullptr;
    if (cell == nullptr) {
      point_to_idle_cell(findings, name, *symptoms[0]->error);
      continue;
    }
    Diagnostic cause(
        Severity::Error, MessageCode::UnknownCell, cell->span,
        fmt::format(
            "this cell is named <{}>, but {} rules are about a cell <{}>, which the configuration does not have",
            cell->name, count_rules(symptoms), name));
    findings.explain(symptoms, cause.guess(renaming(*cell, name), Certainty::Certain));
  }
}

}  // namespace kparse::blame
