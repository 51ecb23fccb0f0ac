#include "kparse/inner/inference/pattern_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "kparse/inner/errors/ambiguity.hpp"
#include "kparse/inner/errors/wording.hpp"
#include "kparse/inner/inference/variable_sorts.hpp"
#include "kparse/inner/literal_tokens.hpp"

namespace kparse {

using namespace kcore;

namespace {

bool have_same_shape(const Pattern& left, const Pattern& right) {
  return left.kind == right.kind && left.symbol == right.symbol && left.cell == right.cell && left.name == right.name &&
         left.value == right.value && left.negated == right.negated &&
         std::equal(left.children.begin(), left.children.end(), right.children.begin(), right.children.end(),
                    have_same_shape);
}

// Joins parts of one kind into one flat pattern.
Pattern flatten(PatternKind kind, SortId sort, std::vector<Pattern> parts, Span span) {
  Pattern whole = Pattern::make(kind, sort, {}, span);
  for (Pattern& part : parts) {
    if (!part.is(kind)) {
      whole.children.push_back(std::move(part));
    } else if (whole.children.empty()) {
      whole.children = std::move(part.children);
    } else {
      std::move(part.children.begin(), part.children.end(), std::back_inserter(whole.children));
    }
  }
  return whole;
}

class PatternBuilder {
 public:
  PatternBuilder(Signature& signature, SortedForest& forest, std::vector<Assignment> assignments)
      : signature_(signature),
        forest_(forest),
        chart_(forest.chart()),
        grammar_(chart_.grammar()),
        assignments_(std::move(assignments)),
        live_(assignments_.empty() ? 0 : ~uint64_t{0} >> (kMaxAssignments - assignments_.size())) {}

  ParsedSentence run() {
    if (assignments_.empty()) throw sort_error(forest_);
    ParsedSentence sentence = build_sentence();
    if (assignments_.size() == 1) return sentence;
    if (!std::has_single_bit(live_)) throw open_sort_error();
    return build_sentence();  // with the sorts that the choices have settled
  }

 private:
  ParsedSentence build_sentence() {
    Pattern whole = build(forest_.root());
    if (forest_.root().wanted != grammar_.sentence_sort) return {std::move(whole)};
    std::vector<Pattern>& parts = whole.children;
    if (parts.size() == 1) return {std::move(parts[0])};
    if (parts.size() == 2) return {std::move(parts[0]), std::move(parts[1])};
    const Span span = parts[2].span;
    Pattern otherwise = Pattern::literal(Term::boolean(false), SortId::Bool, span);
    return {std::move(parts[0]),
            Pattern::make(PatternKind::If, SortId::Bool, {parts[1], parts[2], std::move(otherwise)}, span)};
  }

  // The assignments still in question under which the option is well sorted.
  uint64_t support(const Option& option) const {
    uint64_t supporters = 0;
    for (size_t index = 0; index < assignments_.size(); ++index) {
      if ((live_ >> index & 1) && allows(forest_, option, assignments_[index])) supporters |= uint64_t{1} << index;
    }
    return supporters;
  }

  Pattern build(const Choice& choice) {
    if (choice.options.size() == 1) return build(choice.options[0], choice.wanted);
    Candidates candidates;
    for (const Option& option : choice.options) {
      if (support(option) != 0) candidates.push_back(&option.reading);
    }
    keep_preferred(chart_, candidates);

    const uint64_t before = live_;
    uint64_t after = 0;
    std::optional<Pattern> first;
    for (const Option& option : choice.options) {
      if (std::find(candidates.begin(), candidates.end(), &option.reading) == candidates.end()) continue;
      live_ = before;
      live_ = support(option);
      Pattern pattern = build(option, choice.wanted);
      after |= live_;
      if (first && !have_same_shape(*first, pattern)) throw ambiguity_error(chart_, *candidates[0], option.reading);
      if (!first) first = std::move(pattern);
    }
    live_ = after;
    return std::move(first).value_or(Pattern());
  }

  Pattern build(const Option& option, SortId wanted) {
    std::vector<Pattern> parts;
    parts.reserve(option.arguments.size());
    for (const Choice* argument : option.arguments) parts.push_back(build(*argument));
    Pattern pattern = make(option, wanted, std::move(parts));
    const bool is_variable = grammar_.phrases[option.reading.phrase].form == Form::Variable;
    return complete_list(std::move(pattern), is_variable ? sort_of_variable(option.reading.begin) : option.sort,
                         wanted);
  }

  SortId sort_of_variable(uint32_t token) const {
    return assignments_[std::countr_zero(live_)][forest_.variable_at(token)];
  }

  Pattern make(const Option& option, SortId wanted, std::vector<Pattern> parts) {
    const Reading& reading = option.reading;
    const Phrase& phrase = grammar_.phrases[reading.phrase];
    const Span span = chart_.span(reading.begin, reading.end);
    const SortId sort = option.sort == kAnySort ? wanted : option.sort;
    const auto node = [&](PatternKind kind) { return Pattern::make(kind, sort, std::move(parts), span); };
    switch (phrase.form) {
      case Form::Group:
      case Form::Parentheses: return std::move(parts[0]);
      case Form::Token:
      case Form::QuotedToken: return Pattern::literal(literal_value(signature_, chart_, reading), sort, span);
      case Form::Variable: return Pattern::variable(std::string(span.text()), sort_of_variable(reading.begin), span);
      case Form::Cast: parts[0].annotated = parts[0].is(PatternKind::Variable); return std::move(parts[0]);
      case Form::Label: return Pattern::apply(forest_.symbol_of_label(reading), sort, std::move(parts), span);
      case Form::Record: return make_record(phrase, std::move(parts), span);
      case Form::Dot: return make_dot(wanted, span);
      case Form::Cell: return make_cell(reading, std::move(parts), span);
      case Form::InitialCell: return make_initial_cell(CellId{phrase.field}, sort, span);
      case Form::Sequence:
      case Form::EmptySequence: return flatten(PatternKind::Sequence, sort, std::move(parts), span);
      case Form::Cells:
      case Form::NoCells: return flatten(PatternKind::Cells, sort, std::move(parts), span);
      case Form::Or: return flatten(PatternKind::Or, sort, std::move(parts), span);
      case Form::Rewrite: return node(PatternKind::Rewrite);
      case Form::As: return node(PatternKind::As);
      case Form::If: return node(PatternKind::If);
      case Form::Let: return node(PatternKind::Let);
      case Form::Lambda: return node(PatternKind::Lambda);
      case Form::Projection: return node(PatternKind::Project);
      case Form::WithContext: return Pattern::make(PatternKind::WithContext, SortId::K, std::move(parts), span);
      case Form::Sentence: return node(PatternKind::Sequence);  // for build_sentence to take apart
      case Form::Matches:
      case Form::Differs: {
        Pattern test = node(PatternKind::Matches);
        test.negated = phrase.form == Form::Differs;
        return test;
      }
      default:
        return parts.empty() && phrase.sort != kAnySort ? constant(phrase.symbol, span)
                                                        : Pattern::apply(phrase.symbol, sort, std::move(parts), span);
    }
  }

  Pattern constant(SymbolId symbol, Span span) const {
    const SymbolId least = signature_.make(symbol, {}).symbol();
    return Pattern::apply(least, signature_[least].sort, {}, span);
  }

  Pattern complete_list(Pattern element, SortId sort, SortId wanted) const {
    const UserList* list = grammar_.order.completing_list(sort, wanted);
    if (!list) return element;
    const Span span = element.span;
    std::vector<Pattern> parts;
    parts.push_back(list->element == wanted ? std::move(element)
                                            : complete_list(std::move(element), sort, list->element));
    parts.push_back(constant(list->nil, span));
    return Pattern::apply(list->cons, list->sort, std::move(parts), span);
  }

  Pattern make_dot(SortId wanted, Span span) const {
    if (const UserList* list = grammar_.order.list(wanted)) return constant(list->nil, span);
    return Pattern::make(PatternKind::Dot, wanted, {}, span);
  }

  Pattern make_cell(const Reading& reading, std::vector<Pattern> parts, Span span) const {
    const CellId id = tagged_cell(chart_, reading).value_or(CellId{});
    const CellDeclaration& declared = grammar_.definition.configuration.cells[id];
    if (parts.empty()) {  // <cell> ... </cell>
      parts.push_back(declared.is_leaf() ? Pattern::variable("_", declared.content_sort, span)
                                         : Pattern::make(PatternKind::Cells, SortId::Bag, {}, span));
    }
    if (is_fragment_tag(chart_.token(reading.begin).text())) return std::move(parts[0]);
    Pattern cell = Pattern::make(PatternKind::Cell, declared.sort, std::move(parts), span);
    cell.cell = id;
    if (reading.arguments.empty() && declared.is_leaf()) return cell;
    cell.open_left = grammar_.phrases[reading.phrase].open_left;
    cell.open_right = grammar_.phrases[reading.phrase].open_right;
    return cell;
  }

  // A new cell with nothing but dots gets its declared contents.
  static Pattern make_initial_cell(CellId id, SortId sort, Span span) {
    Pattern cell =
        Pattern::make(PatternKind::Cell, sort, {Pattern::make(PatternKind::Cells, SortId::Bag, {}, span)}, span);
    cell.cell = id;
    cell.open_left = cell.open_right = true;
    return cell;
  }

  // The parts are nothing, or one field, or the record so far and one more field.
  Pattern make_record(const Phrase& phrase, std::vector<Pattern> parts, Span span) const {
    const Symbol& symbol = signature_[phrase.symbol];
    Pattern record = parts.size() == 2 ? std::move(parts[0]) : Pattern::apply(phrase.symbol, symbol.sort, {});
    record.span = span;
    for (size_t field = record.children.size(); field < symbol.arguments.size(); ++field) {
      record.children.push_back(Pattern::variable("_", symbol.arguments[field], span));
    }
    if (parts.empty()) return record;
    if (record.children[phrase.field].name != "_") throw Error(parts.back().span, "this field is given twice");
    record.children[phrase.field] = std::move(parts.back());
    return record;
  }

  // One parse is left, but a variable has several greatest sorts in it.
  Error open_sort_error() const {
    for (uint32_t token = 0; token < chart_.token_count(); ++token) {
      if (!chart_.is_variable(token)) continue;
      std::vector<std::string> sorts;
      for (size_t index = 0; index < assignments_.size(); ++index) {
        const std::string sort = sort_text(grammar_, assignments_[index][forest_.variable_at(token)]);
        if ((live_ >> index & 1) && std::find(sorts.begin(), sorts.end(), sort) == sorts.end()) sorts.push_back(sort);
      }
      if (sorts.size() < 2) continue;
      const Span span = chart_.token(token);
      return {span, fmt::format("{} could have the sort {}; say which, as in `{}:{}`", span.text(),
                                list_alternatives(sorts), span.text(), sorts[0])};
    }
    return {chart_.text(), "the sorts of these variables are ambiguous"};
  }

  Signature& signature_;
  SortedForest& forest_;
  const Chart& chart_;
  const Grammar& grammar_;
  std::vector<Assignment> assignments_;
  uint64_t live_;  // a bit for each assignment that the choices so far allow
};

}  // namespace

ParsedSentence build_patterns(Signature& signature, SortedForest& forest) {
  const std::vector<Assignment> greatest = greatest_assignments(forest);
  try {
    return PatternBuilder(signature, forest, greatest).run();
  } catch (const Error&) {
    // In `K |-> V _` the `_` could as well be a Set, but then V would be narrower.
    std::vector<Assignment> fewer = greatest_for_named_variables(forest, greatest);
    if (fewer.size() == greatest.size()) throw;
    return PatternBuilder(signature, forest, std::move(fewer)).run();
  }
}

}  // namespace kparse
