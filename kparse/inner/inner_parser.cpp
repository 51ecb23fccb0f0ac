#include "kparse/inner/inner_parser.hpp"

#include <fmt/core.h>

#include <map>

#include "kcore/lower/read_rule.hpp"
#include "kparse/inner/cell_reader.hpp"
#include "kparse/inner/characters.hpp"
#include "kparse/inner/errors/ambiguity.hpp"
#include "kparse/inner/errors/hints.hpp"
#include "kparse/inner/errors/priority_error.hpp"
#include "kparse/inner/errors/syntax_error.hpp"
#include "kparse/inner/grammar/generated_functions.hpp"
#include "kparse/inner/grammar/grammar_builder.hpp"
#include "kparse/inner/inference/pattern_builder.hpp"
#include "kparse/inner/inference/sort_error.hpp"
#include "kparse/inner/inference/variable_sorts.hpp"
#include "kparse/inner/term_builder.hpp"

namespace kparse {

using namespace kcore;

namespace {

constexpr size_t kMaxRetriedBytes = 1500;
constexpr uint32_t kMaxRetriedTokens = 200;

bool has_record_pattern(std::string_view text) {
  for (size_t open = text.find('('); open != std::string_view::npos; open = text.find('(', open + 1)) {
    if (text.substr(skip_while(text, open + 1, is_space)).starts_with("...")) return true;
  }
  return false;
}

bool is_blank(Span text) { return skip_while(text.text(), 0, is_space) == text.text().size(); }

// Whether it has a `?X` or an `@X`. A language may also have these signs as operators, and that reading comes first.
bool may_have_unknowns(std::string_view text) {
  for (size_t sign = 0; (sign = text.find_first_of("?@", sign)) != std::string_view::npos;) {
    ++sign;
    if (is_upper(peek(text, sign + (peek(text, sign) == '_')))) return true;
  }
  return false;
}

// The laxer grammars that may read a rule which the usual one does not.
std::vector<GrammarOptions> second_tries(const Definition& definition, GrammarOptions usual, Span text) {
  bool has_sign = false;
  for (size_t offset = 0; offset < text.text().size(); ++offset) has_sign |= is_sign_after_operand(text.text(), offset);
  bool may_loosen = definition.dialect.loose_sorts;
  for (uint32_t sort = 0; sort < definition.signature.sort_count(); ++sort) {
    may_loosen |= definition.signature.stored_sort(SortId{sort}) != SortId{sort};
  }
  // Until 2021 all of the prelude's imports were public, so STRING brought INT with it.
  usual.exports_of_k5 = true;
  std::vector<GrammarOptions> tries{usual};
  for (const auto& [loose, split_signs] : {std::pair(false, true), std::pair(true, false), std::pair(true, true)}) {
    if ((loose && !may_loosen) || (split_signs && !has_sign)) continue;
    tries.push_back(usual);
    tries.back().loose = loose;
    tries.back().split_signs = split_signs;
  }
  if (!may_have_unknowns(text.text())) return tries;
  std::vector<GrammarOptions> both;
  for (GrammarOptions options : tries) {
    if (!options.loose) both.push_back(options);
    options.unknowns = true;
    both.push_back(options);
  }
  return both;
}

ModuleId module_of_programs(const Definition& definition) {
  const ModuleId module = definition.configuration.parser_of("$PGM");
  return module == ModuleId::None ? definition.syntax_module : module;
}

bool applies_anywhere(const Rule& rule) { return rule.attributes.has("anywhere") || marks_macro(rule.attributes); }

void fill(Rule& rule, ParsedSentence parsed) {
  rule.body = std::move(parsed.body);
  rule.condition = std::move(parsed.condition);
  rule.ensures = parsed.ensures;
}

SymbolId marker(Signature& signature, const std::string& label) {
  const std::optional<SymbolId> known = signature.find_symbol(label);
  if (known && signature[*known].production == ProductionId::None) return *known;
  return signature.add_symbol({.label = label, .sort = SortId::K});
}

Expectation empty_expectation(Signature& signature) {
  return {.any = marker(signature, "_"),
          .empty = marker(signature, "."),
          .either = marker(signature, "#Or"),
          .cell_group = marker(signature, ".Bag")};
}

}  // namespace

// Builds grammars on demand, runs them, and turns a failure into the most helpful error.
class InnerParser::Grammars {
 public:
  explicit Grammars(Definition& definition) : definition_(definition) {}

  Language& language(ModuleId module, GrammarOptions options) {
    // Rules come after the configurations, which add cells and their sorts.
    const std::pair extent{definition_.signature.sort_count(), definition_.configuration.cells.size()};
    if (std::exchange(extent_, extent) != extent) languages_.clear();
    std::unique_ptr<Language>& known = languages_[{module, options}];
    if (!known) known = std::make_unique<Language>(build_grammar(definition_, module, options), regexes_);
    return *known;
  }

  // Both parse at the sort of a whole rule if none is given.
  std::optional<ParsedSentence> try_patterns(ModuleId module, Span text, std::optional<SortId> sort, bool is_anywhere,
                                             bool names = false) {
    const GrammarOptions usual = options_for_patterns(text, names);
    if (std::optional<ParsedSentence> parsed = infer(chart_of_patterns(module, usual, text, sort), is_anywhere))
      return parsed;
    for (const GrammarOptions options : second_tries(definition_, usual, text)) {
      if (std::optional<ParsedSentence> parsed = infer(chart_of_patterns(module, options, text, sort), is_anywhere))
        return parsed;
    }
    return std::nullopt;
  }

  ParsedSentence parse_patterns(ModuleId module, Span text, std::optional<SortId> sort, bool is_anywhere = false,
                                bool names = false) {
    if (std::optional<ParsedSentence> parsed = try_patterns(module, text, sort, is_anywhere, names))
      return std::move(*parsed);
    GrammarOptions usual = options_for_patterns(text, names);
    usual.unknowns = may_have_unknowns(text.text());
    const auto parse = [&](GrammarOptions options) { return chart_of_patterns(module, options, text, sort); };
    const Chart chart = parse(usual);
    throw_if_explained(chart);
    if (chart.outcome() == Chart::Outcome::Parsed)
      throw sort_error(SortedForest(definition_, chart, {.keeps_sort = false}));
    // Text that parses but for its sorts is better explained by them.
    GrammarOptions unsorted_options = usual;
    unsorted_options.ignore_sorts = true;
    if (const Chart unsorted = parse(unsorted_options); unsorted.outcome() == Chart::Outcome::Parsed) {
      const SortedForest forest(definition_, unsorted, {.keeps_sort = false});
      if (greatest_assignments(forest).empty()) {
        throw_if_explained(unsorted);
        throw sort_error(forest);
      }
    }
    throw syntax_error(chart, module, sort);
  }

  Term parse_program(ModuleId module, Span text, SortId sort, ProgramSpans* spans) {
    const Chart chart(language(module, {}), text, sort);
    if (chart.outcome() == Chart::Outcome::Parsed) {
      try {
        return build_term(definition_.signature, chart, nullptr, spans);
      } catch (const Error&) {
        if (!definition_.dialect.ambiguity_is_warning) throw;
        return build_term(definition_.signature, chart, nullptr, spans, &warnings);
      }
    }
    throw_if_explained(chart);
    Diagnostic error = syntax_error(chart, module, sort).diagnostics()[0];
    note_other_sort_of_program(chart, sort, error);
    throw Error({std::move(error)});
  }

  // No term if the text does not parse.
  Term try_parse(ModuleId module, GrammarOptions options, Span text, SortId sort, const Expectation* markers) {
    const Chart chart(language(module, options), text, sort);
    return chart.outcome() == Chart::Outcome::Parsed ? build_term(definition_.signature, chart, markers) : Term();
  }

  Term parse_ground(GrammarOptions options, Span text, SortId sort, const Expectation* markers) {
    const Chart chart(language(ModuleId::None, options), text, sort);
    if (chart.outcome() == Chart::Outcome::Parsed) return build_term(definition_.signature, chart, markers);
    throw_if_explained(chart);
    throw Error({unexpected_token(chart)});
  }

  CellSyntax parse_declared_cell(ModuleId module, TaggedCell tagged) {
    if (tagged.open_left || tagged.open_right)
      throw Error(tagged.opening, "a cell in a configuration cannot have `...`");
    CellSyntax cell{std::move(tagged.name), std::move(tagged.attributes), tagged.is_self_closing};
    cell.span = tagged.opening;
    for (TaggedCell& child : tagged.children) cell.children.push_back(parse_declared_cell(module, std::move(child)));
    if (cell.is_reference || !cell.children.empty()) return cell;
    if (is_blank(tagged.content) && language(module, {.notion = Notion::Rule}).prediction.nullable_phrases().empty()) {
      Diagnostic error(Severity::Error, MessageCode::CellContent, cell.span,
                       fmt::format("<{}> needs a first content, such as `.K`, `.Map` or `0`", cell.name));
      for (const std::string first : {".Map", ".List", ".Set", "0"}) error.guess({cell.span.at_end(), " " + first});
      throw Error({std::move(error)});
    }
    ParsedSentence content = parse_patterns(module, tagged.content, SortId::K);
    cell.content = std::move(content.body);
    cell.written_sort = content.written_sort;
    if (cell.content->is(PatternKind::Literal)) read_as_variable(module, cell);
    return cell;
  }

  ExpectedCell parse_expected_cell(TaggedCell tagged, const Expectation& markers, bool wary) {
    ExpectedCell cell{std::move(tagged.name), tagged.open_left, tagged.open_right};
    cell.span = tagged.whole;
    cell.content_span = tagged.content;
    for (TaggedCell& child : tagged.children)
      cell.children.push_back(parse_expected_cell(std::move(child), markers, wary));
    const std::optional<CellId> declared = definition_.configuration.find(cell.name);
    const bool is_leaf = declared && definition_.configuration.cells[*declared].is_leaf();
    if (is_blank(tagged.content) || (!is_leaf && tagged.content.text() == ".Bag")) return cell;
    cell.content = parse_expected_term(tagged.content, markers, wary);
    return cell;
  }

  Term parse_expected_term(Span text, const Expectation& markers, bool wary = false) {
    const GrammarOptions lenient{.notion = Notion::Ground, .lenient = true, .wary = wary};
    for (const GrammarOptions options : {{.notion = Notion::Ground, .wary = wary}, lenient}) {
      if (Term term = try_parse(ModuleId::None, options, text, SortId::K, &markers)) return term;
    }
    // The K of 2016 prints a built-in call that has no value, such as `1 /Int 0`.
    const GrammarOptions with_calls{.notion = Notion::Ground, .lenient = true, .functions = true, .wary = wary};
    if (Term term = try_parse(ModuleId::None, with_calls, text, SortId::K, &markers)) return term;
    return parse_ground(lenient, text, SortId::K, &markers);
  }

  uint64_t work() const {
    uint64_t sum = 0;
    for (const auto& entry : languages_) sum += entry.second ? entry.second->work : 0;
    return sum;
  }

  void forget() { languages_.clear(); }

  ModuleFinder find_module;
  Diagnostics warnings;

 private:
  static GrammarOptions options_for_patterns(Span text, bool names) {
    return {.notion = Notion::Rule, .records = has_record_pattern(text.text()), .names = names};
  }

  Chart chart_of_patterns(ModuleId module, GrammarOptions options, Span text, std::optional<SortId> sort) {
    Language& rules = language(module, options);
    return {rules, text, sort.value_or(rules.grammar.sentence_sort)};
  }

  // A token that matches nearly any text is longer than the `$PGM` that it starts with, and so has taken its place.
  void read_as_variable(ModuleId module, CellSyntax& cell) {
    const Span text = cell.content->span;
    const std::string_view name = text.text().substr(0, skip_while(text.text(), 1, is_word_character));
    const std::string_view cast = text.text().substr(name.size());
    if (!name.starts_with('$') || !cast.starts_with(':')) return;
    const std::optional<SortId> sort = language(module, {.notion = Notion::Rule}).scanner.sort_named(cast.substr(1));
    if (!sort) return;
    cell.content = Pattern::variable(std::string(name), *sort, span_in(*text.file, name));
    cell.written_sort = *sort;
  }

  // Nothing if the text has no parse, or none that is well sorted. The strictest way to sort it comes first.
  std::optional<ParsedSentence> infer(const Chart& chart, bool is_anywhere) {
    if (chart.outcome() != Chart::Outcome::Parsed) return std::nullopt;
    const bool frees_functions = chart.grammar().options.loose && definition_.dialect.loose_sorts;
    for (const SortedForest::Mode mode : std::initializer_list<SortedForest::Mode>{
             {.is_anywhere = is_anywhere},
             {.keeps_sort = false},
             {.keeps_sort = false, .cell_collections = true},
             {.is_anywhere = is_anywhere, .is_lenient = true},
             {.keeps_sort = false, .checks_functions = !frees_functions, .is_lenient = !frees_functions}}) {
      SortedForest forest(definition_, chart, mode);
      const std::vector<Assignment> greatest = greatest_assignments(forest);
      if (!greatest.empty()) return build_patterns(definition_.signature, forest, greatest, warnings);
    }
    return std::nullopt;
  }

  void throw_if_explained(const Chart& chart) const {
    if (chart.outcome() == Chart::Outcome::TooAmbiguous) throw hopeless_ambiguity_error(chart);
    if (std::optional<Diagnostic> mistake = find_known_mistake(chart, find_module)) throw Error({std::move(*mistake)});
  }

  Error syntax_error(const Chart& chart, ModuleId module, std::optional<SortId> sort) {
    std::optional<Diagnostic> diagnostic = find_forbidden_token(chart);
    // Without priorities a text has many parses, so only a short one is tried again.
    if (!diagnostic && chart.text().text().size() <= kMaxRetriedBytes) {
      GrammarOptions options = chart.grammar().options;
      options.ignore_priorities = true;
      Language& relaxed = language(module, options);
      const Chart retried(relaxed, chart.text(), sort.value_or(relaxed.grammar.sentence_sort));
      if (retried.outcome() == Chart::Outcome::Parsed && retried.token_count() <= kMaxRetriedTokens) {
        diagnostic = find_forbidden_grouping(retried, chart.grammar());
      }
    }
    return Error({diagnostic ? *diagnostic : unexpected_token(chart)});
  }

  Definition& definition_;
  RegexCache regexes_;
  std::map<std::pair<ModuleId, GrammarOptions>, std::unique_ptr<Language>> languages_;
  std::pair<size_t, size_t> extent_;
};

InnerParser::InnerParser(Definition& definition)
    : definition_(definition), grammars_(std::make_unique<Grammars>(definition)) {
  add_projections(definition);
}

InnerParser::~InnerParser() = default;

void InnerParser::suggest_imports_with(ModuleFinder finder) { grammars_->find_module = std::move(finder); }

Diagnostics InnerParser::take_warnings() { return std::exchange(grammars_->warnings, {}); }

ParsedConfiguration InnerParser::parse_configuration(ModuleId module, Span text) {
  constexpr std::string_view kEnsures = "ensures";
  TaggedText tagged = read_cells(text, {});
  ParsedConfiguration parsed;
  for (TaggedCell& cell : tagged.cells) parsed.cells.push_back(grammars_->parse_declared_cell(module, std::move(cell)));
  Span rest = tagged.rest;
  if (rest.text().starts_with(kEnsures)) {
    rest.begin += kEnsures.size();
    parsed.condition = grammars_->parse_patterns(module, rest, SortId::Bool).body;
  } else if (rest.begin != rest.end) {
    throw Error({rest.file, rest.begin, rest.begin + 1}, "expected a cell or the end of the configuration");
  }
  return parsed;
}

void InnerParser::parse_rule(Rule& rule) {
  fill(rule, grammars_->parse_patterns(rule.module, rule.text, std::nullopt, applies_anywhere(rule)));
}

bool InnerParser::try_rule(Rule& rule) {
  try {
    std::optional<ParsedSentence> parsed =
        grammars_->try_patterns(rule.module, rule.text, std::nullopt, applies_anywhere(rule));
    if (parsed) fill(rule, std::move(*parsed));
    return parsed.has_value();
  } catch (const Error&) {
    return false;
  }
}

uint64_t InnerParser::work_done() const { return grammars_->work(); }

Rule InnerParser::parse_pattern(Span text) {
  Rule rule{.text = text, .module = definition_.main_module, .span = text};
  try {
    parse_rule(rule);
  } catch (const Error&) {
    // K would want #token("x", "Id") for the program's x.
    fill(rule, grammars_->parse_patterns(rule.module, text, std::nullopt, false, true));
  }
  return rule;
}

Term InnerParser::parse_program(Span text, SortId sort, ProgramSpans* spans, ModuleId module) {
  return grammars_->parse_program(module == ModuleId::None ? module_of_programs(definition_) : module, text, sort,
                                  spans);
}

std::vector<ProgramToken> InnerParser::scan_program(Span text) {
  return scan_tokens(grammars_->language(module_of_programs(definition_), {}), text);
}

Term InnerParser::parse_value(Span text, SortId sort) {
  for (ModuleId module : {definition_.syntax_module, definition_.main_module}) {
    if (Term value = grammars_->try_parse(module, {}, text, sort, nullptr)) return value;
  }
  return grammars_->parse_ground({.notion = Notion::Ground, .lenient = true, .functions = true}, text, sort, nullptr);
}

void InnerParser::forget_grammars() { grammars_->forget(); }

Expectation InnerParser::parse_expected_term(Span text) {
  Expectation expectation = empty_expectation(definition_.signature);
  expectation.cells.push_back({.content = grammars_->parse_expected_term(text, expectation), .span = text});
  return expectation;
}

Expectation InnerParser::parse_expectation(Span text, bool wary) {
  Expectation expectation = empty_expectation(definition_.signature);
  const Scanner& scanner = grammars_->language(ModuleId::None, {.notion = Notion::Ground, .wary = wary}).scanner;
  TaggedText tagged = read_cells(text, {scanner.has_comments(), &definition_.configuration});
  if (const Span rest = tagged.rest; rest.begin != rest.end) {
    throw Error({rest.file, rest.begin, rest.begin + 1}, "expected a cell or the end of the expectation");
  }
  for (TaggedCell& cell : tagged.cells) {
    expectation.cells.push_back(grammars_->parse_expected_cell(std::move(cell), expectation, wary));
  }
  return expectation;
}

}  // namespace kparse
