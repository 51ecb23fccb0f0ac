#include <algorithm>

#include "kparse/outer/parser.hpp"
#include "krun/tools/editor/answers.hpp"

namespace krun {
namespace {

constexpr size_t kHeadingWidth = 60;

Heading heading_of(const kparse::outer::SyntaxSentence& sentence) {
  Heading heading{sentence.sort.text, Mention::Kind::Sort, sentence.sort.span, sentence.sort.span};
  for (const kparse::outer::BlockSyntax& block : sentence.blocks) {
    for (const kparse::outer::ProductionSyntax& production : block.productions) {
      const Mention::Kind kind =
          production.attributes.has("function") ? Mention::Kind::Function : Mention::Kind::Construct;
      heading.children.push_back(
          {kparse::one_line(production.span.text(), kHeadingWidth), kind, production.span, production.span});
      heading.span.end = production.span.end;
    }
  }
  return heading;
}

Heading heading_of(const kcore::Definition& definition, const kparse::outer::Bubble& bubble) {
  if (bubble.kind != kparse::outer::Bubble::Kind::Configuration) {
    return {bubble.label.empty() ? kparse::one_line(bubble.text.text(), kHeadingWidth) : bubble.label,
            Mention::Kind::Label, bubble.span, bubble.span};
  }
  Heading heading{"configuration", Mention::Kind::Cell, bubble.span, bubble.span};
  for (const kcore::CellDeclaration& cell : definition.configuration.cells) {
    if (bubble.span.contains(cell.span))
      heading.children.push_back({"<" + cell.name + ">", Mention::Kind::Cell, cell.span, cell.span});
  }
  return heading;
}

}  // namespace

std::vector<Heading> outline_of(const kcore::Definition& definition, const kcore::SourceFile& file) {
  std::vector<Heading> outline;
  kcore::Diagnostics known_already;
  for (const kparse::outer::ModuleSyntax& module : kparse::outer::parse_outer(whole(file), known_already).modules) {
    if (module.name.text.empty()) continue;
    Heading& heading =
        outline.emplace_back(Heading{module.name.text, Mention::Kind::Module, module.span, module.name.span});
    for (const kparse::outer::SyntaxSentence& sentence : module.syntax)
      heading.children.push_back(heading_of(sentence));
    for (const kparse::outer::Bubble& bubble : module.bubbles)
      heading.children.push_back(heading_of(definition, bubble));
    std::ranges::sort(heading.children, {}, [](const Heading& child) { return child.span.begin; });
  }
  return outline;
}

}  // namespace krun
