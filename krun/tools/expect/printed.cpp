#include "krun/tools/expect/printed.hpp"

#include <algorithm>

#include "kcore/model/cells.hpp"

namespace krun {
namespace {

bool only_wraps(const kcore::Definition& definition, const kcore::CellDeclaration& cell) {
  const auto is_single = [&](kcore::CellId child) {
    return definition.configuration.cells[child].multiplicity == kcore::Multiplicity::One;
  };
  return !cell.is_leaf() && cell.multiplicity == kcore::Multiplicity::One &&
         std::all_of(cell.children.begin(), cell.children.end(), is_single);
}

}  // namespace

std::string single_spaced(std::string_view text) {
  std::string result;
  bool in_string = false;
  bool escaped = false;
  for (const char byte : text) {
    const bool is_space = !in_string && (byte == ' ' || byte == '\n' || byte == '\t');
    if (!is_space || (!result.empty() && result.back() != ' ')) result += is_space ? ' ' : byte;
    in_string ^= byte == '"' && !escaped;
    escaped = byte == '\\' && !escaped;
  }
  if (result.ends_with(' ')) result.pop_back();
  return result;
}

std::vector<std::string> printed_forms(const Language& language, const kcore::Term& term,
                                       const std::vector<kcore::CellId>& hidden) {
  return {single_spaced(language.printer.print(term, {.style = kparse::PrintStyle::Pretty, .hidden = hidden})),
          single_spaced(language.printer.print(term, {.style = kparse::PrintStyle::Line, .hidden = hidden}))};
}

std::string cell_lines(const Language& language, const kcore::Term& parent, const std::vector<std::string>& names,
                       bool with_output) {
  const kcore::Definition& definition = *language.definition;
  std::string text;
  for (const std::string& name : names) {
    for (const kcore::Term& cell : find_cells(definition, parent, name)) text += language.printer.line(cell) + "\n";
  }
  if (!names.empty()) return text;
  for (const kcore::Term& cell : child_cells(definition, parent)) {
    const kcore::CellDeclaration& declaration = *declaration_of(definition, cell);
    if (only_wraps(definition, declaration)) {
      text += cell_lines(language, cell, {}, with_output);
    } else if (declaration.stream == kcore::Stream::None ||
               (with_output && declaration.stream == kcore::Stream::Output)) {
      text += language.printer.line(cell) + "\n";
    }
  }
  return text;
}

std::string expected_cell_lines(const Language& language, const kcore::Term& configuration,
                                const kparse::Expectation& expectation) {
  std::vector<std::string> names;
  bool has_them_all = true;
  for (const kparse::ExpectedCell& cell : expectation.cells) {
    if (std::find(names.begin(), names.end(), cell.name) == names.end()) names.push_back(cell.name);
    has_them_all &= language.definition->configuration.find(cell.name).has_value();
  }
  const std::string text = has_them_all ? cell_lines(language, configuration, names, false) : "";
  return text.empty() ? cell_lines(language, configuration, {}, false) : text;
}

}  // namespace krun
