#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "kparse/inner/characters.hpp"
#include "kparse/inner/errors/hints.hpp"
#include "kparse/inner/errors/retired_notation.hpp"
#include "kparse/inner/errors/syntax_error.hpp"
#include "kparse/inner/grammar/grammar_builder.hpp"
#include "kparse/text/spelling.hpp"

namespace kparse {

using namespace kcore;

namespace {

using Finding = std::optional<Diagnostic>;

constexpr std::array<std::string_view, 4> kUnsupportedLogic = {"#Floor", "#AG", "#wEF", "#wAF"};

class MistakeFinder {
 public:
  MistakeFinder(const Chart& chart, const InnerParser::ModuleFinder& find_module)
      : chart_(chart),
        grammar_(chart.grammar()),
        definition_(grammar_.definition),
        source_(std::string_view(chart.text().file->text()).substr(0, chart.text().end)),
        find_module_(find_module) {}

  Finding run() const {
    const bool is_stuck = chart_.outcome() == Chart::Outcome::Stuck;
    if (Finding found = is_stuck ? pasted_character(chart_.stuck_at()) : std::nullopt) return found;
    if (grammar_.options.notion != Notion::Rule) return is_stuck ? foreign_keyword(chart_.stuck_at()) : std::nullopt;
    if (Finding found = find_retired_notation(chart_)) return found;

    // An unknown name is often read as several tokens, so the parser stops after it, or not at all.
    std::vector<uint32_t> starts;
    for (uint32_t token = 0; token < chart_.token_count(); ++token) starts.push_back(chart_.token(token).begin);
    if (is_stuck && chart_.stuck_at() < source_.size()) starts.push_back(chart_.stuck_at());
    for (size_t index = 0; index < starts.size(); ++index) {
      const uint32_t start = starts[index];
      const uint32_t taken = index < chart_.token_count() ? chart_.token(index).end : start;
      if (Finding found = unknown_cell(start)) return found;
      if (Finding found = symbolic_feature(start, taken)) return found;
      if (Finding found = unknown_sort(start, taken)) return found;
      if (Finding found = missing_import(start, taken)) return found;
      if (Finding found = misspelt_operator(start, taken)) return found;
      if (Finding found = variable_as_function(index)) return found;
    }
    return std::nullopt;
  }

 private:
  Span span(size_t begin, size_t end) const {
    return {chart_.text().file, static_cast<uint32_t>(begin), static_cast<uint32_t>(end)};
  }
  static Diagnostic error(MessageCode code, Span place, std::string message) {
    return {Severity::Error, code, place, std::move(message)};
  }

  Finding needs_import(Span place, const std::string& what, const std::string& module) const {
    Diagnostic diagnostic = error(MessageCode::MissingImport, place, what + " is not in scope");
    advise_import(chart_, module, fmt::format("add `imports {}`", module), diagnostic);
    return diagnostic;
  }

  Finding pasted_character(uint32_t offset) const {
    if (offset == source_.size()) return std::nullopt;
    if (source_[offset] != '"') return find_pasted_character(span(offset, offset));
    // Its closing quote may be the curly one.
    const size_t curly = source_.substr(0, source_.find('\n', offset)).find("”", offset);
    if (curly == std::string_view::npos || quotation_end(source_, offset) != offset) return std::nullopt;
    return find_pasted_character(span(curly, curly));
  }

  Finding unknown_cell(uint32_t start) const {
    if (source_[start] != '<') return std::nullopt;
    const bool is_closing = peek(source_, start + 1) == '/';
    const size_t begin = start + 1 + is_closing;
    const size_t end = skip_while(source_, begin, is_cell_name_character);
    const std::string name(source_.substr(begin, end - begin));
    if (name.empty() || peek(source_, end) != '>' || definition_.configuration.find(name)) return std::nullopt;
    const bool looks_like_cell =
        is_closing || is_lower(name[0]) || source_.find("</" + name + ">", end) != std::string::npos;
    if (!looks_like_cell) return std::nullopt;
    std::vector<std::string> names;
    std::string listed;
    for (CellId id : definition_.configuration.cells.ids()) {
      if (id == definition_.configuration.top) continue;
      names.push_back(definition_.configuration.cells[id].name);
      listed += (listed.empty() ? "; it has <" : ", <") + names.back() + ">";
    }
    Diagnostic diagnostic =
        error(MessageCode::UnknownCell, span(start, end + 1), fmt::format("the configuration has no cell <{}>", name));
    if (!suggest_name(diagnostic, span(begin, end), names)) {
      diagnostic.message += listed;
    } else if (const size_t closing = source_.find("</" + name + ">", end); closing != std::string_view::npos) {
      Fix& fix = diagnostic.guesses.back();
      fix.edits.emplace_back(span(closing + 2, closing + 2 + name.size()), std::string(fix.edits[0].text));
    }
    return diagnostic;
  }

  Finding symbolic_feature(uint32_t start, uint32_t taken) const {
    const size_t end = skip_while(source_, start + 1, is_word_character);
    const std::string_view word = source_.substr(start, end - start);
    if (taken > start || std::ranges::count(kUnsupportedLogic, word) == 0) return std::nullopt;
    return error(MessageCode::Symbolic, span(start, end), fmt::format("K's connective `{}` is not supported", word));
  }

  // The colon of a cast touches the term before it.
  Finding unknown_sort(uint32_t start, uint32_t taken) const {
    if (source_[start] != ':' || start == 0 || is_space(source_[start - 1])) return std::nullopt;
    const size_t begin = skip_while(source_, start, [](char c) { return c == ':' || c == '>'; });
    const size_t end = skip_while(source_, begin, is_alphanumeric);
    const std::string_view name = source_.substr(begin, end - begin);
    if (taken >= end || name.empty() || chart_.language().scanner.sort_named(name)) return std::nullopt;
    if (name == "KLabel" || name == "KList") {
      return error(MessageCode::UnknownSort, span(begin, end),
                   fmt::format("krun has no sort {}; K-REFLECTION has `#label` and `#arguments`", name));
    }
    if (std::string module = module_with(name); !module.empty() && is_upper(name[0])) {
      return needs_import(span(begin, end), fmt::format("the sort {}", name), module);
    }
    std::vector<std::string> names;
    for_each_bit(grammar_.visible_sorts,
                 [&](uint32_t sort) { names.push_back(definition_.signature.name(SortId{sort})); });
    Diagnostic diagnostic = error(MessageCode::UnknownSort, span(begin, end), fmt::format("there is no sort {}", name));
    const bool is_near = suggest_name(diagnostic, span(begin, end), names);
    const bool may_be_users_colon = taken > start && (!is_near || name.size() < 3);
    return may_be_users_colon ? Finding() : diagnostic;
  }

  // A name, or an operator with the name that follows it, as in `+Int`.
  std::string_view word_at(uint32_t start) const {
    const auto is_symbol = [](char c) {
      return std::string_view("+-*/%^<>=!&|~.#:").find(c) != std::string_view::npos;
    };
    const size_t end = skip_while(source_, skip_while(source_, start, is_symbol), is_word_character);
    return source_.substr(start, end - start);
  }

  Finding missing_import(uint32_t start, uint32_t taken) const {
    const std::string_view word = word_at(start);
    const bool is_cut_short = start + word.size() > taken;
    const bool is_misread_call = peek(source_, taken) == '(' && word.size() > 2 && is_upper(word[0]);
    if (word.size() < 2 || (!is_cut_short && !is_misread_call) || grammar_.has_word(word)) return std::nullopt;
    if (Finding found = private_word(start, word)) return found;
    const std::string module = module_with(word);
    if (module.empty()) return std::nullopt;
    return needs_import(span(start, start + word.size()), fmt::format("`{}`", word), module);
  }

  Finding private_word(uint32_t start, std::string_view word) const {
    const Production* production = production_with(word);
    if (!production || !is_private(definition_, *production)) return std::nullopt;
    const std::string& module = definition_.modules[production->module].name;
    Diagnostic diagnostic(Severity::Error, MessageCode::UnknownWord, span(start, start + word.size()),
                          fmt::format("`{}` is private to the module {}", word, module));
    return diagnostic.note(production->span, "mark it [public] for other modules to use it");
  }

  // `+ Int`, `+int` or `!=Int`.
  Finding misspelt_operator(uint32_t start, uint32_t taken) const {
    const size_t gap = skip_while(source_, start, is_operator_character);
    const size_t begin = skip_while(source_, gap, [](char c) { return c == ' '; });
    const size_t end = skip_while(source_, begin, is_word_character);
    const std::string_view stem = builtin_stem(source_.substr(start, gap - start));
    const bool starts_operator = start == 0 || !is_operator_character(source_[start - 1]);
    if (stem.empty() || !starts_operator || begin == end || taken >= end) return std::nullopt;
    std::string sort(source_.substr(begin, end - begin));
    if (grammar_.has_word(sort) || (sort.size() == 1 && begin > gap)) return std::nullopt;
    if (is_lower(sort[0])) sort[0] += 'A' - 'a';
    const std::string meant = std::string(stem) + sort;
    const Span written = span(start, end);
    if (!grammar_.has_word(meant) || meant == written.text()) return std::nullopt;
    return error(MessageCode::UnknownWord, written, fmt::format("there is no operator `{}`", written.text()))
        .advise(fmt::format("did you mean `{}`?", meant), {written, meant}, Certainty::Certain);
  }

  // `Name(`, where the name occurs once and the grammar applies nothing but its own keywords.
  Finding variable_as_function(uint32_t token) const {
    if (token >= chart_.token_count() || !chart_.is_variable(token)) return std::nullopt;
    const Span name = chart_.token(token);
    if (peek(source_, name.end) != '(' || name.text().size() < 3) return std::nullopt;
    for (const Phrase& phrase : grammar_.phrases) {
      if (phrase.form != Form::Apply || !grammar_.slots[phrase.first_slot].is_argument()) continue;
      if (definition_.modules[definition_.productions[phrase.source].module].in_prelude) continue;
      const Slot& next = grammar_.slots[phrase.first_slot + 1];
      if (next.is_terminal() ? grammar_.terminals[next.terminal].text == "(" : next.is_argument()) return std::nullopt;
    }
    const std::string_view text = chart_.text().text();
    if (text.find(name.text()) != text.rfind(name.text())) return std::nullopt;
    Diagnostic diagnostic =
        error(MessageCode::UnknownWord, name, fmt::format("no syntax in scope has `{}`", name.text()));
    suggest_name(diagnostic, name, known_words(grammar_));
    return diagnostic;
  }

  // A program's word that only the semantics declares. It may have been read as a name, a little before the parser
  // stopped.
  Finding foreign_keyword(uint32_t stuck) const {
    constexpr uint32_t kTokensBack = 2;
    if (Finding found = keyword_out_of_scope(stuck)) return found;
    for (uint32_t back = 1; back <= std::min(kTokensBack, chart_.token_count()); ++back) {
      if (Finding found = keyword_out_of_scope(chart_.token(chart_.token_count() - back).begin)) return found;
    }
    return std::nullopt;
  }

  Finding keyword_out_of_scope(uint32_t start) const {
    const std::string_view word = word_at(start);
    if (word.empty() || grammar_.has_word(word)) return std::nullopt;
    const Production* production = production_with(word);
    if (!production || definition_.modules[production->module].in_prelude) return std::nullopt;
    // As a name it is no slip, unless it begins a construct of a sort that programs have.
    const bool is_name = !chart_.language().scanner.scan(chart_.text(), start).empty();
    const bool is_for_programs = grammar_.options.notion == Notion::Program &&
                                 production->kind == Production::Kind::Plain &&
                                 production->sort >= SortId::FirstDeclared &&
                                 chart_.language().scanner.sort_named(definition_.signature.name(production->sort));
    if (is_name && !is_for_programs) return std::nullopt;
    if (Finding found = private_word(start, word)) return found;
    if (production->kind == Production::Kind::ListNil &&
        chart_.language().scanner.sort_named(definition_.signature.name(production->sort))) {
      return error(MessageCode::UnknownWord, span(start, start + word.size()),
                   fmt::format("only rules write an empty list as `{}`; in a program, write nothing here", word));
    }
    return error(MessageCode::UnknownWord, span(start, start + word.size()),
                 fmt::format("`{}` is declared in {}, but programs are parsed in {}, which does not import it", word,
                             definition_.modules[production->module].name,
                             definition_.modules[definition_.syntax_module].name))
        .note(production->span, "it is declared here");
  }

  const Production* production_with(std::string_view word) const {
    for (const Production& production : definition_.productions) {
      for (const ProductionItem& item : production.items) {
        if (item.kind == ProductionItem::Kind::Terminal && item.text == word) return &production;
      }
    }
    return nullptr;
  }

  // The module to import for a terminal or a sort.
  std::string module_with(std::string_view word) const {
    const Production* production = production_with(word);
    if (production && !definition_.modules[production->module].in_prelude)
      return definition_.modules[production->module].name;
    if (std::string module = find_module_ ? find_module_(word) : ""; !module.empty()) return module;
    if (production) return definition_.modules[production->module].name;
    for (const Module& module : definition_.modules) {
      for (const SortDeclaration& declaration : module.sorts) {
        if (definition_.signature.name(declaration.sort) == word) return module.name;
      }
    }
    return "";
  }

  const Chart& chart_;
  const Grammar& grammar_;
  const Definition& definition_;
  std::string_view source_;
  const InnerParser::ModuleFinder& find_module_;
};

}  // namespace

std::optional<Diagnostic> find_known_mistake(const Chart& chart, const InnerParser::ModuleFinder& find_module) {
  return MistakeFinder(chart, find_module).run();
}

}  // namespace kparse
