#include "krun/tools/export/typeset.hpp"

#include <algorithm>
#include <tuple>

#include "kcore/builtins/literals.hpp"
#include "krun/session/session.hpp"
#include "krun/tools/export/comments.hpp"
#include "krun/tools/export/grammar.hpp"
#include "krun/tools/export/prose.hpp"

namespace krun {
namespace {

bool encloses(kcore::Span outer, kcore::Span inner) {
  return outer.file == inner.file && outer.begin <= inner.begin && inner.begin < outer.end;
}

// The block of settings between `---` lines that some Markdown files begin with.
std::string_view without_front_matter(const kcore::Prose& prose) {
  const std::string_view text = prose.text;
  const size_t end = text.find("\n---\n");
  if (prose.span.begin != 0 || !text.starts_with("---\n") || end == std::string_view::npos) return text;
  return text.substr(end + 5);
}

class Typesetter {
 public:
  Typesetter(const kcore::Definition& definition, const Markup& markup, kcore::Diagnostics& warnings)
      : definition_(definition),
        markup_(markup),
        formulas_(definition, markup, warnings),
        grammar_(definition, markup, formulas_) {}

  std::string document() {
    const kcore::Module& main = definition_.modules[definition_.main_module];
    if (is_literate(main.span.file)) files_.push_back(main.span.file);
    for (const kcore::Module& module : definition_.modules) {
      if (!module.in_prelude) add_module(module);
    }
    for (const kcore::Rule& rule : definition_.rules) {
      if (!definition_.modules[rule.module].in_prelude) add_rule(rule);
    }
    add_configuration();
    for (const kcore::Prose& prose : definition_.prose)
      add(prose.span, typeset_prose(markup_, without_front_matter(prose)));
    for (const kcore::SourceFile* file : std::vector(files_)) {
      if (!is_literate(file)) add_comments(*file);
    }
    const std::string title = is_literate(main.span.file) ? "" : markup_.text(Element::Title, main.name);
    return markup_.document(main.name, title + in_order());
  }

 private:
  // Productions are joined into sentences only once their neighbours are known.
  struct Block {
    size_t file;
    uint32_t offset;
    std::string markup;
    kcore::ProductionId production;
  };

  bool is_literate(const kcore::SourceFile* file) const {
    return std::any_of(definition_.prose.begin(), definition_.prose.end(),
                       [&](const kcore::Prose& prose) { return prose.span.file == file; });
  }

  void add(kcore::Span place, std::string markup, kcore::ProductionId production = kcore::ProductionId::None) {
    if (!place) return;
    const size_t file = std::find(files_.begin(), files_.end(), place.file) - files_.begin();
    if (file == files_.size()) files_.push_back(place.file);
    blocks_.push_back({file, place.begin, std::move(markup), production});
  }

  void add_sentence(kcore::Span place, std::string_view keyword, std::string_view body, std::string_view notes = {}) {
    add(place, markup_.make(Element::Sentence, {keyword, body, notes}));
  }

  void add_module(const kcore::Module& module) {
    add(module.span, markup_.text(Element::Module, module.name));
    add_imports(module);
    for (const kcore::ProductionId id : module.productions) {
      const kcore::Production& production = definition_.productions[id];
      if (production.kind != kcore::Production::Kind::ListNil) add(production.span, "", id);
    }
    for (const kcore::SortDeclaration& declaration : module.sorts) {
      const auto defines = [&](kcore::ProductionId id) { return definition_.productions[id].sort == declaration.sort; };
      if (declaration.attributes.all.empty() &&
          std::any_of(module.productions.begin(), module.productions.end(), defines)) {
        continue;
      }
      add_sentence(declaration.span, "syntax",
                   markup_.text(Element::Sort, definition_.signature.name(declaration.sort)),
                   typeset_attributes(markup_, declaration.attributes));
    }
    for (const kcore::Lexical& lexical : module.lexicals) {
      add_sentence(lexical.span, "lexical",
                   markup_.text(Element::Sort, lexical.name) + " = " +
                       markup_.text(Element::Terminal, "r" + kcore::quote_string(lexical.regex)));
    }
    const kcore::Span end{module.span.file, module.span.end - 1, module.span.end};
    add(end, grammar_.other_relations(module) + markup_.make(Element::ModuleEnd));
  }

  void add_imports(const kcore::Module& module) {
    std::string names;
    kcore::Span first;
    for (const kcore::Import& import : module.imports) {
      if (!import.span) continue;
      if (!first) first = import.span;
      names += (names.empty() ? "" : ", ") + definition_.modules[import.module].name;
    }
    add_sentence(first, "imports", markup_.text(Element::Sans, names));
  }

  void add_rule(const kcore::Rule& rule) {
    std::string body = formulas_.pattern(rule.body);
    if (rule.kind == kcore::Rule::Kind::ContextAlias) body = markup_.text(Element::Keyword, "alias") + " " + body;
    if (rule.condition) body += markup_.make(Element::Condition, {formulas_.pattern(*rule.condition)});
    std::string notes = typeset_attributes(markup_, rule.attributes);
    if (!rule.label.empty()) notes = markup_.text(rule.label) + (notes.empty() ? "" : " ") + notes;
    add_sentence(rule.span, rule.kind == kcore::Rule::Kind::Rule ? "rule" : "context", body, notes);
  }

  void add_configuration() {
    const kcore::Configuration& configuration = definition_.configuration;
    std::string cells;
    kcore::Span first;
    for (const kcore::CellId id : configuration.cells[configuration.top].children) {
      const kcore::CellDeclaration& cell = configuration.cells[id];
      if (!first && std::find(files_.begin(), files_.end(), cell.span.file) != files_.end()) first = cell.span;
      cells += (cells.empty() ? "" : " ") + formulas_.declaration(id);
    }
    add_sentence(first, "configuration", cells);
  }

  // Those that stand in a module that is shown, or ahead of all.
  void add_comments(const kcore::SourceFile& file) {
    uint32_t first_module = UINT32_MAX;
    for (const kcore::Module& module : definition_.modules) {
      if (module.span.file == &file) first_module = std::min(first_module, module.span.begin);
    }
    for (const kcore::Prose& comment : find_comments(file)) {
      const auto holds = [&](const auto& sentence) { return encloses(sentence.span, comment.span); };
      const bool is_inside = std::any_of(definition_.modules.begin(), definition_.modules.end(), holds);
      if (is_inside || comment.span.begin < first_module) {
        add(comment.span,
            markup_.make(is_inside ? Element::Comment : Element::Paragraph, {typeset_comment(markup_, comment.text)}));
      }
    }
  }

  std::string in_order() {
    std::stable_sort(blocks_.begin(), blocks_.end(), [](const Block& one, const Block& other) {
      return std::tie(one.file, one.offset) < std::tie(other.file, other.offset);
    });
    std::string body;
    std::vector<kcore::ProductionId> sentence;
    for (const Block& block : blocks_) {
      const bool is_production = block.production != kcore::ProductionId::None;
      if (!sentence.empty() && !(is_production && grammar_.continues(sentence.back(), block.production))) {
        body += grammar_.alternatives(sentence);
        sentence.clear();
      }
      if (is_production) sentence.push_back(block.production);
      body += block.markup;
    }
    return body;
  }

  const kcore::Definition& definition_;
  const Markup& markup_;
  Formulas formulas_;
  GrammarWriter grammar_;
  std::vector<const kcore::SourceFile*> files_;
  std::vector<Block> blocks_;
};

}  // namespace

Document typeset(Host& host, const Options& options, const Markup& markup) {
  kcore::Diagnostics remarks;
  const std::unique_ptr<kcore::Definition> definition =
      load_definition(host, locate_definition(host, options), remarks);
  Document document;
  document.text = Typesetter(*definition, markup, document.warnings).document();
  return document;
}

}  // namespace krun
