#include "krun/tools/editor/mentions.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/inner/characters.hpp"
#include "kparse/load/written.hpp"
#include "kparse/outer/parser.hpp"
#include "kparse/outer/rough_tokens.hpp"
#include "kparse/text/text.hpp"

namespace krun {
namespace {

using kcore::Pattern;
using kcore::PatternKind;
using kcore::Production;
using kcore::ProductionItem;
using kcore::SortId;
using kcore::Span;
using Kind = Mention::Kind;
namespace outer = kparse::outer;

Kind kind_of_literal(SortId sort) {
  if (sort == SortId::Int || sort == SortId::Float) return Kind::Number;
  if (sort == SortId::String || sort == SortId::Bytes) return Kind::String;
  return sort == SortId::Bool ? Kind::Keyword : Kind::Construct;
}

Kind kind_of(const Production& production) {
  return production.attributes.has("function") ? Kind::Function : Kind::Construct;
}

// Each pass marks only what the surer ones before it have left: declarations, then parsed terms, then single words.
class MentionFinder {
 public:
  MentionFinder(const kcore::Definition& definition, const kcore::SourceFile& file)
      : definition_(definition), file_(file) {
    for (const kcore::Module& module : definition.modules) {
      for (const kcore::SortDeclaration& declaration : module.sorts) sorts_.emplace(declaration.sort, declaration.span);
    }
    for (const Production& production : definition.productions) {
      for (const ProductionItem& item : production.items) {
        if (item.kind != ProductionItem::Kind::Terminal || production.module == kcore::ModuleId::None) continue;
        const auto [known, is_new] = by_terminal_.emplace(item.text, &production);
        if (definition.modules[known->second->module].in_prelude && !definition.modules[production.module].in_prelude)
          known->second = &production;
      }
    }
  }

  Mentions find() {
    kcore::Diagnostics known_already;
    const outer::FileSyntax syntax =
        file_.path().ends_with(".kmaude") ? outer::FileSyntax() : outer::parse_outer(whole(file_), known_already);
    for (const outer::Name& name : syntax.required) add({name.span, Kind::String, start_of_file(name.text)});
    for (const outer::ModuleSyntax& module : syntax.modules) add_declarations(module);
    for (const kcore::CellDeclaration& cell : definition_.configuration.cells) add_cell(cell);
    for (const kcore::Rule& rule : definition_.rules) add_rule(rule);
    for (const outer::ModuleSyntax& module : syntax.modules) {
      for (const outer::Bubble& bubble : module.bubbles) add_words_of_term(bubble);
    }
    add_other_words();
    Mentions mentions;
    for (const auto& entry : found_) mentions.push_back(entry.second);
    return mentions;
  }

 private:
  void add(const Mention& mention) {
    const Span span = mention.span;
    if (span.file != &file_ || span.begin == span.end) return;
    const auto next = found_.lower_bound(span.begin);
    const bool overlaps = (next != found_.end() && next->first < span.end) ||
                          (next != found_.begin() && std::prev(next)->second.span.end > span.begin);
    if (!overlaps) found_.emplace_hint(next, span.begin, mention);
  }

  Span start_of_file(const std::string& name) const {
    const std::string tail = "/" + name.substr(name.rfind("./") == std::string::npos ? 0 : name.rfind("./") + 2);
    for (const auto& source : definition_.sources) {
      if (source->path().ends_with(tail) || source->path().ends_with(tail + ".k")) return {source.get(), 0, 0};
    }
    return {};
  }

  void add_module_name(const outer::Name& name, bool declares) {
    const auto module = std::ranges::find(definition_.modules, name.text, &kcore::Module::name);
    add({name.span, Kind::Module, module == definition_.modules.end() ? Span{} : module->span, declares});
  }

  void add_sort(Span name, bool declares = false) {
    const SortId sort = definition_.signature.find_sort(name.text()).value_or(SortId::None);
    const auto first = sorts_.find(sort);
    add({name, Kind::Sort, first == sorts_.end() ? Span{} : first->second, declares, sort});
  }

  void add_attributes(const kcore::Attributes& attributes) {
    for (const kcore::Attribute& attribute : attributes.all) {
      if (attribute.span.text().starts_with(attribute.name))
        add({span_in(*attribute.span.file, attribute.span.text().substr(0, attribute.name.size())), Kind::Attribute});
    }
  }

  void add_declarations(const outer::ModuleSyntax& module) {
    if (!module.name.text.empty()) add_module_name(module.name, true);
    add_attributes(module.attributes);
    for (const outer::ImportSyntax& import : module.imports) add_module_name(import.module, false);
    for (const outer::SyntaxSentence& sentence : module.syntax) {
      add_sort(sentence.sort.span, true);
      if (sentence.synonym_of) add_sort(sentence.synonym_of->span);
      add_attributes(sentence.attributes);
    }
    kparse::load::for_each_production(
        module,
        [&](const outer::SyntaxSentence&, const outer::ProductionSyntax& production) { add_production(production); });
    for (const outer::TagSentence& sentence : module.tags) {
      for (const std::vector<outer::Name>& group : sentence.groups) {
        for (const outer::Name& tag : group) add({tag.span, Kind::Label});
      }
    }
    for (const outer::Bubble& bubble : module.bubbles) {
      add_attributes(bubble.attributes);
      const std::string_view head = Span{&file_, bubble.span.begin, bubble.text.begin}.text();
      if (!bubble.label.empty())
        add({span_in(file_, head.substr(head.find(bubble.label, head.find('[')), bubble.label.size())), Kind::Label});
    }
  }

  void add_production(const outer::ProductionSyntax& production) {
    add_attributes(production.attributes);
    bool has_terminal = false;
    for (const outer::ItemSyntax& item : production.items) {
      // An item that is no sort keeps its place there too.
      const Span place = item.sort.span;
      const bool is_name = production.form == outer::ProductionSyntax::Form::Call && &item == production.items.data();
      if (item.kind == ProductionItem::Kind::Nonterminal) {
        add_sort(place);
      } else if (is_name || place.text().size() > 1) {
        const Kind of_name = production.attributes.has("function") ? Kind::Function : Kind::Construct;
        add({.span = place,
             .kind = is_name ? of_name : Kind::String,
             .subject = production.span,
             .declares = true,
             .continues = std::exchange(has_terminal, true)});
      }
    }
  }

  void add_cell(const kcore::CellDeclaration& cell) {
    if (cell.span.file != &file_ || !cell.span.text().starts_with("<" + cell.name)) return;
    add({cell.attributes.all.empty() ? cell.span : span_in(file_, cell.span.text().substr(0, cell.name.size() + 1)),
         Kind::Cell, cell.span, true});
    add_attributes(cell.attributes);
    if (cell.initial) add_term(*cell.initial);
  }

  void add_rule(const kcore::Rule& rule) {
    if (rule.span.file != &file_) return;
    variables_.clear();
    add_term(rule.body);
    if (rule.condition) add_term(*rule.condition);
  }

  void add_term(const Pattern& term) {
    for_each_node(term, [&](const Pattern& node) {
      if (node.is(PatternKind::Variable) && node.span.text() == node.name) add_variable(node.span, node.sort);
      if (node.is(PatternKind::Literal)) add({node.span, kind_of_literal(node.sort), {}, false, node.sort});
      if (node.is(PatternKind::Apply) && node.span.file == &file_) add_terminals(node);
    });
  }

  void add_variable(Span name, SortId sort) {
    const Span first = name.text() == "_" ? name : variables_.emplace(name.text(), name).first->second;
    add({name, Kind::Variable, first, first == name, sort});
  }

  // They stand in the gaps between the arguments.
  void add_terminals(const Pattern& application) {
    const kcore::ProductionId id = definition_.signature[application.symbol].production;
    if (id == kcore::ProductionId::None) return;
    const Production& production = definition_.productions[id];
    const Span whole = application.span;
    uint32_t at = whole.begin;
    bool has_terminal = false;
    auto next = application.children.begin();
    for (const ProductionItem& item : production.items) {
      const bool is_before_argument = next != application.children.end() && whole.contains(next->span);
      if (item.kind == ProductionItem::Kind::Nonterminal) {
        if (is_before_argument) at = std::max(at, next->span.end);
        if (next != application.children.end()) ++next;
        continue;
      }
      const std::string_view gap =
          Span{&file_, at, std::max(at, is_before_argument ? next->span.begin : whole.end)}.text();
      // The colon of a cast may come first.
      const size_t found =
          at > whole.begin && is_before_argument && item.text == ":" ? gap.rfind(item.text) : gap.find(item.text);
      if (found == std::string_view::npos || (application.children.empty() && found > 0 && at == whole.begin)) continue;
      add({.span = span_in(file_, gap.substr(found, item.text.size())),
           .kind = kind_of(production),
           .subject = production.span,
           .continues = std::exchange(has_terminal, true)});
      at += found + item.text.size();
    }
  }

  void add_words_of_term(const outer::Bubble& bubble) {
    variables_.clear();
    std::string_view previous;
    for (const Span token : outer::rough_tokens(bubble.text)) {
      const std::string_view word = token.text();
      const bool follows_colon = std::exchange(previous, word).find(':') == 0;
      const std::optional<kcore::CellId> cell = definition_.configuration.find(outer::cell_of_tag(word));
      const auto production = by_terminal_.find(word);
      if (cell) {
        add({.span = token,
             .kind = Kind::Cell,
             .subject = definition_.configuration.cells[*cell].span,
             .continues = word[1] == '/'});
      } else if (follows_colon && definition_.signature.find_sort(word)) {
        add_sort(token);
      } else if (word == "=>" || word == "~>" || word == "...") {
        add({token, Kind::Operator});
      } else if (production != by_terminal_.end() && word.find_first_of("():") != 0) {
        add({token, kind_of(*production->second), production->second->span});
      } else if (word == "HOLE" || word == ".K" || word == ".Bag" || word[0] == '#') {
        add({token, Kind::Keyword});
      } else if (kparse::is_upper(word[0]) || word[0] == '_' || word[0] == '$') {
        add_variable(token, SortId::None);
      }
    }
  }

  void add_other_words() {
    static const std::set<std::string_view> kKeywords{
        "module",  "endmodule", "imports",   "import",        "requires", "require", "syntax",   "rule",
        "context", "alias",     "claim",     "configuration", "when",     "ensures", "priority", "priorities",
        "left",    "right",     "non-assoc", "lexical",       "public",   "private", "List",     "NeList"};
    uint32_t end_of_last = 0;
    const auto add_comment_before = [&](uint32_t offset) {
      const std::string_view between = kparse::trimmed(Span{&file_, end_of_last, offset}.text());
      if (!between.empty()) add({span_in(file_, between), Kind::Comment});
    };
    for (const Span token : outer::rough_tokens(whole(file_))) {
      add_comment_before(token.begin);
      end_of_last = token.end;
      const std::string_view word = token.text();
      if (kKeywords.contains(word)) add({token, Kind::Keyword});
      if (word.size() > 1 && word.back() == '"') add({token, Kind::String});
      if (kparse::is_digit(word[0])) add({token, Kind::Number});
      if (word == "::=" || word == "|" || word == ">") add({token, Kind::Operator});
      if (kparse::is_upper(word[0]) && definition_.signature.find_sort(word)) add_sort(token);
    }
    add_comment_before(file_.text().size());
  }

  const kcore::Definition& definition_;
  const kcore::SourceFile& file_;
  std::map<SortId, Span> sorts_;
  std::map<std::string_view, const Production*> by_terminal_;  // the definition's own before the prelude's
  std::map<std::string_view, Span> variables_;                 // of the rule in hand
  std::map<uint32_t, Mention> found_;
};

}  // namespace

Mentions mentions_in_definition(const kcore::Definition& definition, const kcore::SourceFile& file) {
  return MentionFinder(definition, file).find();
}

Mentions mentions_in_program(const kcore::Definition& definition, kparse::InnerParser& parser,
                             const kcore::SourceFile& program) {
  Mentions mentions;
  for (const kparse::ProgramToken& token : parser.scan_program(whole(program))) {
    if (token.production == kcore::ProductionId::None) {
      mentions.push_back({token.span, Kind::Comment});
      continue;
    }
    const Production& production = definition.productions[token.production];
    const char first = token.span.text()[0];
    Kind kind = kparse::is_letter(first) ? Kind::Keyword : Kind::Operator;
    if (production.kind == Production::Kind::Token) {
      // A language may have numbers and strings of its own.
      kind = kparse::is_digit(first) ? Kind::Number : first == '"' ? Kind::String : kind_of_literal(production.sort);
      if (kind == Kind::Construct) kind = Kind::Variable;
    }
    mentions.push_back({token.span, kind, production.span});
  }
  return mentions;
}

const Mention* mention_at(const Mentions& mentions, uint32_t offset) {
  const auto after =
      std::ranges::upper_bound(mentions, offset, {}, [](const Mention& mention) { return mention.span.begin; });
  return after != mentions.begin() && offset <= after[-1].span.end ? &after[-1] : nullptr;
}

}  // namespace krun
