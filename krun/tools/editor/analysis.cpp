#include "krun/tools/editor/analysis.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/machine/ends.hpp"
#include "krun/tools/check/rule_text.hpp"
#include "krun/tools/fix/fixes.hpp"

namespace krun {

Analysis::Analysis(Host& host, DefinitionPlace place) : host_(host), place_(std::move(place)) {
  try {
    checked_ = diagnose(host, place_);
  } catch (const kcore::Error& error) {
    checked_ = {error.diagnostics(), std::make_unique<kcore::Definition>()};
  }
  for (const Source& file : definition().sources) {
    // The path of a built-in file is relative, and the editor's are not.
    if (file->path().starts_with('/')) files_.emplace(host.real_path(file->path()), file.get());
  }
  has_fixes_ = std::ranges::none_of(
      remarks(), [](const kcore::Diagnostic& one) { return one.is_error() || !one.guesses.empty(); });
}

const kcore::SourceFile* Analysis::source(const std::string& path) const {
  const auto found = files_.find(host_.real_path(path));
  return found == files_.end() ? nullptr : found->second;
}

void Analysis::find_fixes(const std::function<bool()>& gives_way) {
  if (has_fixes_) return;
  const kcore::Diagnostics before = remarks();
  has_fixes_ = add_fixes(host_, place_, checked_, gives_way);
  if (!has_fixes_) checked_.remarks = before;
}

const Mentions& Analysis::mentions(const kcore::SourceFile& file) {
  const auto [entry, is_new] = mentions_.try_emplace(&file);
  if (is_new) entry->second = mentions_in_definition(definition(), file);
  return entry->second;
}

std::string Analysis::completed_rule(const kcore::SourceFile& file, uint32_t offset) {
  const kcore::Span place{&file, offset, offset};
  if (std::ranges::none_of(definition().rules, [&](const kcore::Rule& rule) { return rule.span.contains(place); }))
    return "";
  if (checked_.completed.empty()) {
    kcore::Diagnostics known_already;
    checked_.rules = kcore::lower(*checked_.definition, known_already, &checked_.completed);
  }
  kcore::Vocabulary vocabulary(*checked_.definition);
  const kparse::Printer printer(definition(), &checked_.rules);
  std::string text;
  for (const kcore::CompletedRule& rule : checked_.completed) {
    if (!rule.origin.span.contains(place)) continue;
    // The heading gives the place, which the reader is at.
    const std::string headed = rule_text(vocabulary, printer, rule);
    text += fmt::format("{}{}", text.empty() ? "" : "\n",
                        kparse::trimmed(std::string_view(headed).substr(headed.find('\n'))));
  }
  return text;
}

kparse::InnerParser& Analysis::parser() { return parser_ ? *parser_ : parser_.emplace(*checked_.definition); }

kcore::Diagnostics Analysis::check_program(const kcore::SourceFile& program) {
  const auto is_in_grammar = [&](const kcore::Diagnostic& one) {
    const auto has_it = [&](const kcore::Rule& rule) { return one.is_within(rule.span); };
    return one.is_error() && std::ranges::none_of(definition().rules, has_it) &&
           std::ranges::none_of(definition().unread_rules, has_it, &kcore::UnreadRule::rule);
  };
  if (const auto error = std::ranges::find_if(remarks(), is_in_grammar); error != remarks().end()) {
    kcore::Diagnostic note(kcore::Severity::Note, whole(program).at_begin(),
                           "this program cannot be checked until its definition is mended");
    note.notes.push_back(*error);
    return {note};
  }
  for (const kcore::CellDeclaration& cell : definition().configuration.cells) {
    const std::map<std::string, kcore::SortId> sorts =
        cell.initial ? kcore::variable_sorts(*cell.initial) : std::map<std::string, kcore::SortId>();
    if (!sorts.contains("$PGM")) continue;
    try {
      parser().parse_program(whole(program), sorts.at("$PGM"));
      return parser().take_warnings();
    } catch (const kcore::Error& error) {
      return error.diagnostics();
    }
  }
  return {};
}

Mentions Analysis::program_mentions(const kcore::SourceFile& program) {
  try {
    return has_grammar() ? mentions_in_program(definition(), parser(), program) : Mentions();
  } catch (const kcore::Error&) {
    // The grammar of programs cannot be built, which check_program reports.
    return {};
  }
}

}  // namespace krun
