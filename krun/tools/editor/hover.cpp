#include <fmt/core.h>

#include <algorithm>

#include "kparse/inner/grammar/generated_functions.hpp"
#include "kparse/text/spelling.hpp"
#include "krun/tools/editor/answers.hpp"

namespace krun {
namespace {

constexpr size_t kProductionsShown = 12;
constexpr size_t kHoverWidth = 200;

std::string production_text(const kcore::Production& production) {
  return kparse::one_line(production.span.text(), kHoverWidth);
}

// The prelude's functions to Int would hide what the definition says of it.
std::string sort_text(const kcore::Definition& definition, kcore::SortId sort) {
  std::string text = "syntax " + definition.signature.name(sort);
  const std::string indent(text.size(), ' ');
  size_t count = 0;
  for (const kcore::Production& production : definition.productions) {
    const bool is_own = production.module != kcore::ModuleId::None && !definition.modules[production.module].in_prelude;
    if (production.sort != sort || !is_own || production.kind == kcore::Production::Kind::ListNil ||
        kparse::is_projection(production))
      continue;
    if (++count <= kProductionsShown)
      text += (count == 1 ? " ::= " : "\n" + indent + "   | ") + production_text(production);
  }
  return count > kProductionsShown ? fmt::format("{}\n// and {} more", text, count - kProductionsShown) : text;
}

std::string subject_text(const kcore::Definition& definition, const Mention& mention) {
  const kcore::Signature& signature = definition.signature;
  const bool has_sort = mention.sort != kcore::SortId::None && index_of(mention.sort) < signature.sort_count();
  if (has_sort && mention.kind == Mention::Kind::Sort) return sort_text(definition, mention.sort);
  if (has_sort)
    return fmt::format("{}:{}", kparse::one_line(mention.span.text(), kHoverWidth), signature.name(mention.sort));
  if (!mention.subject) return "";
  for (const kcore::CellDeclaration& cell : definition.configuration.cells) {
    if (cell.span != mention.subject) continue;
    if (!cell.initial) return fmt::format("{} ... </{}>", cell.span.text(), cell.name);
    return fmt::format("{} {} </{}>  // holds {}", cell.span.text(), cell.initial->span.text(), cell.name,
                       kparse::with_article(signature.name(cell.content_sort)));
  }
  const auto production = std::ranges::find(definition.productions, mention.subject, &kcore::Production::span);
  if (production == definition.productions.end()) return "";
  return fmt::format("syntax {} ::= {}", signature.name(production->sort), production_text(*production));
}

}  // namespace

std::vector<std::string> hover_texts(Analysis& analysis, const Mention* mention, const kcore::SourceFile& file,
                                     uint32_t offset) {
  std::vector<std::string> texts{mention ? subject_text(analysis.definition(), *mention) : "",
                                 analysis.completed_rule(file, offset)};
  std::erase(texts, "");
  return texts;
}

}  // namespace krun
