// A cell whose first content gives it another sort than the rules need.
#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/blame/findings.hpp"
#include "kparse/outer/rough_tokens.hpp"
#include "kparse/text/spelling.hpp"

namespace kparse::blame {
namespace {

using namespace kcore;

// From the cell's first opening tag to the closing tag after it.
Span text_of_cell(const std::vector<Span>& tokens, const std::string& name) {
  const auto open = std::ranges::find(tokens, "<" + name + ">", &Span::text);
  const auto close = std::ranges::find(open, tokens.end(), "</" + name + ">", &Span::text);
  return close == tokens.end() ? Span{} : Span{open->file, open->begin, close->end};
}

struct Content {
  SortId sort;
  std::string_view first;  // what such a cell starts as
  std::vector<std::string_view> signs;
};

// The sort that a rule's text takes a cell to hold; null if it does not show.
const Content* content_shown_by(Span cell) {
  static const std::vector<Content> kContents{{SortId::Map, ".Map", {"|->", "<-", ".Map"}},
                                              {SortId::List, ".List", {"ListItem", ".List"}},
                                              {SortId::Set, ".Set", {"SetItem", ".Set"}},
                                              {SortId::K, ".K", {"~>", ".K"}},
                                              {SortId::Int, "0", {"+Int", "-Int", "*Int", "0", "1"}},
                                              {SortId::Bool, "false", {"true", "false", "notBool"}},
                                              {SortId::String, "\"\"", {"+String", "\"\""}}};
  const std::vector<Span> tokens = outer::rough_tokens(cell);
  // A collection shows by the first of its signs, as it may hold another: `ListItem(X |-> V)`.
  for (const Span token : tokens) {
    for (const Content& content : kContents) {
      if (is_collection(content.sort) && std::ranges::count(content.signs, token.text()) > 0) return &content;
    }
  }
  for (const Content& content : kContents) {
    if (std::ranges::any_of(content.signs, [&](std::string_view sign) { return outer::has_token(tokens, sign); }))
      return &content;
  }
  return nullptr;
}

bool sound_rule_looks_into(const Findings& findings, CellId id) {
  bool found = false;
  const auto is_telling = [](const Pattern& part) {
    return (!part.is(PatternKind::Variable) || part.annotated) && !part.is(PatternKind::Rewrite) &&
           !part.is(PatternKind::Dot);
  };
  for (const Rule* rule : findings.sound_rules()) {
    for_each_node(rule->body, [&](const Pattern& cell) {
      if (!cell.is(PatternKind::Cell) || cell.cell != id) return;
      // Any term fits a cell of sort K, so there it takes a sequence to agree with the declaration.
      const bool holds_any = findings.definition().configuration.cells[id].content_sort == SortId::K;
      for_each_node(cell.children[0], [&](const Pattern& part) {
        found |= holds_any ? part.is(PatternKind::Sequence) : is_telling(part);
      });
    });
  }
  return found;
}

}  // namespace

void blame_content(Findings& findings, CellId id) {
  const CellDeclaration& cell = findings.definition().configuration.cells[id];
  if (!cell.initial || !cell.initial->span || id == findings.definition().configuration.main) return;
  const Symptoms symptoms = findings.unexplained([&](const Symptom& one) {
    const bool is_about_sorts =
        one.error->code == MessageCode::WrongSort || one.error->code == MessageCode::CellContent;
    const Span text = text_of_cell(one.tokens, cell.name);
    return text && (is_about_sorts || one.error->is_within(text));
  });
  const Content* used = nullptr;
  for (const Symptom* symptom : symptoms) {
    const Content* shown = content_shown_by(text_of_cell(symptom->tokens, cell.name));
    if (shown != nullptr && (used == nullptr || shown < used)) used = shown;
  }
  if (used == nullptr || used->sort == cell.content_sort || sound_rule_looks_into(findings, id)) return;
  const Signature& signature = findings.definition().signature;
  const Span first = cell.initial->span;
  const Fix fix(first, std::string(used->first));
  const std::string problem = fmt::format("<{}> starts as `{}`, so it holds {}", cell.name, first.text(),
                                          with_article(signature.name(cell.content_sort)));
  // One rule is as likely to be wrong as the cell, unless the cell does not say what it holds.
  if (count_rules(symptoms) == 1 && first.text() != ".") {
    if (symptoms[0]->error->is_within(text_of_cell(symptoms[0]->tokens, cell.name)))
      symptoms[0]->error->note(first, problem).guess(fix);
    return;
  }
  Diagnostic cause(Severity::Error, MessageCode::CellContent, first,
                   fmt::format("{}, but the rules use it as {}", problem, with_article(signature.name(used->sort))));
  findings.explain(symptoms, cause.guess(fix, Certainty::Certain));
}

}  // namespace kparse::blame
