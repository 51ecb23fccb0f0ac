#include "kparse/load/blame.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/inner/grammar/generated_functions.hpp"
#include "kparse/outer/rough_tokens.hpp"
#include "kparse/text/spelling.hpp"

namespace kparse {
namespace {

using namespace kcore;
using outer::has_token;

constexpr size_t kSymptomsShown = 2;

// An error in a rule.
struct Symptom {
  Diagnostic* error;
  Span rule;
  std::vector<Span> tokens;
};
using Symptoms = std::vector<const Symptom*>;

std::vector<const Rule*> sound_rules(const Definition& definition, const Diagnostics& diagnostics) {
  std::vector<const Rule*> rules;
  for (const Rule& rule : definition.rules) {
    if (!definition.modules[rule.module].in_prelude && !has_error(rule, diagnostics)) rules.push_back(&rule);
  }
  return rules;
}

size_t count_rules(const Symptoms& symptoms) {
  std::set<std::pair<const SourceFile*, uint32_t>> rules;
  for (const Symptom* symptom : symptoms) rules.emplace(symptom->rule.file, symptom->rule.begin);
  return rules.size();
}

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
  for (const Content& content : kContents) {
    if (std::ranges::any_of(content.signs, [&](std::string_view sign) { return has_token(tokens, sign); }))
      return &content;
  }
  return nullptr;
}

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

class Blame {
 public:
  Blame(const Definition& definition, Diagnostics& diagnostics)
      : definition_(definition), diagnostics_(diagnostics), sound_(sound_rules(definition, diagnostics)) {
    for (const Rule& rule : definition.rules) add_symptoms(rule);
    for (const UnreadRule& unread : definition.unread_rules) add_symptoms(unread.rule);
    std::ranges::sort(symptoms_, {}, &Symptom::error);
  }

  void run() {
    if (symptoms_.empty()) return;
    blame_lost_syntax();
    if (definition_.configuration.top != CellId::None) blame_cell_names();
    for (const CellId id : definition_.configuration.cells.ids()) blame_content(id);
    join_repeats();
    for (const Production* production : unused_productions(definition_, diagnostics_)) blame_production(*production);

    Diagnostics kept;
    for (Diagnostic& diagnostic : diagnostics_) {
      if (const auto cause = causes_.find(&diagnostic); cause != causes_.end())
        kept.push_back(std::move(cause->second));
      if (!explained_.contains(&diagnostic)) kept.push_back(std::move(diagnostic));
    }
    diagnostics_ = std::move(kept);
  }

 private:
  void add_symptoms(const Rule& rule) {
    for (Diagnostic& one : diagnostics_) {
      if (one.is_error() && one.is_within(rule.span))
        symptoms_.push_back({&one, rule.span, outer::rough_tokens(rule.text)});
    }
  }

  template <class Predicate>
  Symptoms open_symptoms(Predicate is_wanted) const {
    Symptoms found;
    for (const Symptom& symptom : symptoms_) {
      if (!explained_.contains(symptom.error) && is_wanted(symptom)) found.push_back(&symptom);
    }
    return found;
  }

  void replace(const Symptoms& symptoms, Diagnostic cause) {
    for (const Symptom* symptom : symptoms) explained_.insert(symptom->error);
    causes_.emplace(symptoms[0]->error, std::move(cause));
  }

  // The cause keeps the first symptoms as its notes, in case it is the rules that are wrong.
  void explain(const Symptoms& symptoms, Diagnostic cause) {
    for (size_t index = 0; index < std::min(symptoms.size(), kSymptomsShown); ++index) {
      const Diagnostic& symptom = *symptoms[index]->error;
      Diagnostic& note = cause.notes.emplace_back(symptom);
      note.severity = Severity::Note;
      note.notes.clear();
      for (const Fix& guess : symptom.guesses) note.withdraw(guess);
    }
    replace(symptoms, std::move(cause));
  }

  // A `syntax` sentence without its keyword has become the end of the rule before it.
  void blame_lost_syntax() {
    const Symptoms lost = open_symptoms(
        [](const Symptom& one) { return one.error->code == MessageCode::OuterSyntax && has_token(one.tokens, "::="); });
    if (lost.empty()) return;
    for (const Symptom& symptom : symptoms_) {
      if (std::ranges::count(lost, &symptom) == 0) explained_.insert(symptom.error);
    }
  }

  std::string cell_wanted_by(const Symptom& symptom) const {
    if (symptom.error->code != MessageCode::UnknownCell) return "";
    for (const Span token : symptom.tokens) {
      const std::string_view name = outer::cell_of_tag(token.text());
      if (!name.empty() && !definition_.configuration.find(name)) return std::string(name);
    }
    return "k";
  }

  bool is_named_by_sound_rule(const CellDeclaration& cell) const {
    return std::ranges::any_of(
        sound_, [&](const Rule* rule) { return rule->text.text().find("<" + cell.name + ">") != std::string::npos; });
  }

  // The one that the rules may mean by this name: it is spelt nearly so, or for <k>, it holds the program.
  const CellDeclaration* cell_meant_by(const std::string& name) const {
    for (const CellDeclaration& cell : definition_.configuration.cells) {
      if (!cell.span || is_named_by_sound_rule(cell)) continue;
      const bool holds_program = cell.initial && occurrences(*cell.initial, "$PGM") > 0;
      if (name == "k" ? holds_program : !nearest_name(name, {cell.name}).empty()) return &cell;
    }
    return nullptr;
  }

  // It may be the same cell under another name, or one that has no rules yet.
  void point_to_idle_cell(const std::string& name, Diagnostic& error) const {
    std::vector<const CellDeclaration*> idle;
    for (const CellDeclaration& cell : definition_.configuration.cells) {
      const auto names_cell = [&](const Symptom& one) { return has_token(one.tokens, "<" + cell.name + ">"); };
      if (cell.is_leaf() && cell.span && cell.name != "k" && !is_named_by_sound_rule(cell) &&
          std::ranges::none_of(symptoms_, names_cell))
        idle.push_back(&cell);
    }
    if (idle.size() != 1 || !error.guesses.empty()) return;
    error.note(idle[0]->span, fmt::format("no rule names <{}>", idle[0]->name)).guess(renaming(*idle[0], name));
  }

  void blame_cell_names() {
    std::map<std::string, Symptoms> by_name;
    for (const Symptom* symptom :
         open_symptoms([](const Symptom& one) { return one.error->code == MessageCode::UnknownCell; }))
      by_name[cell_wanted_by(*symptom)].push_back(symptom);
    for (const auto& [name, symptoms] : by_name) {
      const CellDeclaration* cell = count_rules(symptoms) > 1 ? cell_meant_by(name) : nullptr;
      if (cell == nullptr) {
        point_to_idle_cell(name, *symptoms[0]->error);
        continue;
      }
      Diagnostic cause(
          Severity::Error, MessageCode::UnknownCell, cell->span,
          fmt::format(
              "this cell is named <{}>, but {} rules are about a cell <{}>, which the configuration does not have",
              cell->name, count_rules(symptoms), name));
      explain(symptoms, cause.guess(renaming(*cell, name), Certainty::Certain));
    }
  }

  bool sound_rule_looks_into(CellId id) const {
    bool found = false;
    const auto is_telling = [](const Pattern& part) {
      return (!part.is(PatternKind::Variable) || part.annotated) && !part.is(PatternKind::Rewrite) &&
             !part.is(PatternKind::Dot);
    };
    for (const Rule* rule : sound_) {
      for_each_node(rule->body, [&](const Pattern& cell) {
        if (!cell.is(PatternKind::Cell) || cell.cell != id) return;
        // Any term fits a cell of sort K, so there it takes a sequence to agree with the declaration.
        const bool holds_any = definition_.configuration.cells[id].content_sort == SortId::K;
        for_each_node(cell.children[0], [&](const Pattern& part) {
          found |= holds_any ? part.is(PatternKind::Sequence) : is_telling(part);
        });
      });
    }
    return found;
  }

  void blame_content(CellId id) {
    const CellDeclaration& cell = definition_.configuration.cells[id];
    if (!cell.initial || !cell.initial->span || id == definition_.configuration.main) return;
    const Symptoms symptoms = open_symptoms([&](const Symptom& one) {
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
    if (used == nullptr || used->sort == cell.content_sort || sound_rule_looks_into(id)) return;
    const Signature& signature = definition_.signature;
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
    explain(symptoms, cause.guess(fix, Certainty::Certain));
  }

  void join_repeats() {
    const std::set kAboutNames{MessageCode::UnknownWord, MessageCode::UnknownCell, MessageCode::UnknownSort,
                               MessageCode::MissingImport};
    // One import brings many words.
    const auto are_alike = [](const Diagnostic& one, const Diagnostic& other) {
      const bool both_import = one.code == MessageCode::MissingImport && other.code == one.code &&
                               !one.guesses.empty() && !other.guesses.empty();
      return both_import ? one.guesses[0].edits == other.guesses[0].edits : one.message == other.message;
    };
    for (const Symptom& first : symptoms_) {
      if (explained_.contains(first.error) || !kAboutNames.contains(first.error->code)) continue;
      const Symptoms repeats = open_symptoms([&](const Symptom& one) { return are_alike(*one.error, *first.error); });
      if (repeats.size() < 2) continue;
      Diagnostic joined = *first.error;
      for (const Symptom* repeat : std::span(repeats).subspan(1)) add_edits(joined, *repeat->error);
      joined.note(repeats[1]->rule, repeats.size() == 2
                                        ? "the same goes for this rule"
                                        : fmt::format("the same goes for this rule and {} more", repeats.size() - 2));
      replace(repeats, std::move(joined));
    }
  }

  static void add_edits(Diagnostic& joined, const Diagnostic& repeat) {
    if (joined.guesses.empty() || repeat.guesses.empty()) return;
    std::vector<Edit>& edits = joined.guesses[0].edits;
    for (const Edit& edit : repeat.guesses[0].edits) {
      if (std::ranges::count(edits, edit) == 0) edits.push_back(edit);
    }
  }

  bool is_in_sound_rule(std::string_view word) const {
    return std::ranges::any_of(sound_, [&](const Rule* rule) {
      return rule->text.text().find(word) != std::string_view::npos && has_token(outer::rough_tokens(rule->text), word);
    });
  }

  // Whether the error is in the phrase that has this word, and has no likelier reason of its own.
  static bool is_near_word(const Symptom& symptom, std::string_view word) {
    const Diagnostic& error = *symptom.error;
    const bool has_hint = std::ranges::any_of(error.notes, [](const Diagnostic& note) { return note.path.empty(); });
    if ((error.code != MessageCode::UnexpectedToken && error.code != MessageCode::WrongSort) || has_hint ||
        !error.guesses.empty())
      return false;
    const SourceFile& file = *symptom.rule.file;
    const uint32_t at = file.offset(error.begin);
    return std::ranges::any_of(symptom.tokens, [&](Span token) {
      const std::string_view between = Span{&file, std::min(token.end, at), std::max(token.begin, at)}.text();
      return token.text() == word && between.find("=>") == std::string_view::npos &&
             between.find("</") == std::string_view::npos;
    });
  }

  void blame_production(const Production& production) {
    for (const ProductionItem& item : production.items) {
      if (item.kind != ProductionItem::Kind::Terminal) continue;
      const Symptoms symptoms = open_symptoms([&](const Symptom& one) { return is_near_word(one, item.text); });
      if (symptoms.empty() || is_in_sound_rule(item.text)) continue;
      if (count_rules(symptoms) == 1) {
        Diagnostic& error = *symptoms[0]->error;
        if (error.notes.empty()) error.note(production.span, fmt::format("`{}` is declared here", item.text));
        return;
      }
      return explain(symptoms,
                     {Severity::Error, MessageCode::UnusedProduction, production.span,
                      fmt::format("none of the {} rules with `{}` fits this production, so either it or they are wrong",
                                  count_rules(symptoms), item.text)});
    }
  }

  const Definition& definition_;
  Diagnostics& diagnostics_;
  std::vector<const Rule*> sound_;
  std::vector<Symptom> symptoms_;
  std::set<const Diagnostic*> explained_;
  std::map<const Diagnostic*, Diagnostic> causes_;  // each takes the place of its first symptom
};

}  // namespace

bool has_error(const Rule& rule, const Diagnostics& diagnostics) {
  return std::ranges::any_of(diagnostics,
                             [&](const Diagnostic& one) { return one.is_error() && one.is_within(rule.span); });
}

void trace_errors_to_their_cause(const Definition& definition, Diagnostics& diagnostics) {
  if (has_errors(diagnostics)) Blame(definition, diagnostics).run();
}

std::vector<const Production*> unused_productions(const Definition& definition, const Diagnostics& diagnostics) {
  std::set<SymbolId> used;
  const auto note_use = [&](const Pattern& node) { used.insert(node.symbol); };
  for (const Rule* rule : sound_rules(definition, diagnostics)) {
    for_each_node(rule->body, note_use);
    if (rule->condition) for_each_node(*rule->condition, note_use);
  }
  std::vector<const Production*> unused;
  for (const Production& production : definition.productions) {
    const bool is_construct =
        production.kind == Production::Kind::Plain || production.kind == Production::Kind::ListCons;
    if (!is_construct || production.module == ModuleId::None || definition.modules[production.module].in_prelude)
      continue;
    if (production.span && !is_projection(production) && !used.contains(production.symbol))
      unused.push_back(&production);
  }
  return unused;
}

}  // namespace kparse
