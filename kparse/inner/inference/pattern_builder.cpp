#include "kparse/inner/inference/pattern_builder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/inner/errors/ambiguity.hpp"
#include "kparse/inner/errors/wording.hpp"
#include "kparse/inner/inference/variable_sorts.hpp"
#include "kparse/inner/literal_tokens.hpp"
#include "kparse/text/text.hpp"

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
  PatternBuilder(Signature& signature, SortedForest& forest, const std::vector<Assignment>& assignments,
                 Diagnostics* warnings)
      : signature_(signature),
        forest_(forest),
        chart_(forest.chart()),
        grammar_(chart_.grammar()),
        warnings_(warnings) {
    for (const Assignment& assignment : assignments) live_.push_back(&assignment);
  }

  ParsedSentence run() {
    const bool was_open = live_.size() > 1;
    ParsedSentence sentence = build_sentence();
    if (live_.size() > 1) {
      report(open_sort_error());
      live_.resize(1);
    }
    if (was_open) sentence = build_sentence();  // with the sorts that the choices have settled
    store_sorts(sentence.body);
    if (sentence.condition) store_sorts(*sentence.condition);
    return sentence;
  }

 private:
  using Assignments = std::vector<const Assignment*>;
  using Options = std::vector<const Option*>;

  void report(const Error& ambiguity) {
    if (!warnings_) throw ambiguity;
    if (!std::exchange(has_warned_, true)) warnings_->push_back(as_warning(ambiguity));
  }

  void store_sorts(Pattern& pattern) const {
    for_each_node(pattern, [&](Pattern& node) {
      if (!grammar_.order.is_private(node.sort)) node.sort = signature_.stored_sort(node.sort);
    });
  }

  ParsedSentence build_sentence() {
    Pattern whole = build(forest_.root());
    if (forest_.root().wanted != grammar_.sentence_sort) return {.body = std::move(whole), .written_sort = last_sort_};
    std::vector<Pattern>& parts = whole.children;
    if (parts.size() == 1) return {std::move(parts[0])};
    if (parts.size() == 2) return {std::move(parts[0]), std::move(parts[1])};
    if (parts[1].is(PatternKind::Sequence)) return {std::move(parts[0]), std::move(parts[2]), Rule::Ensures::All};
    const Span span = parts[2].span;
    Pattern otherwise = Pattern::literal(Term::boolean(false), SortId::Bool, span);
    return {std::move(parts[0]),
            Pattern::make(PatternKind::If, SortId::Bool, {parts[1], parts[2], std::move(otherwise)}, span),
            Rule::Ensures::SecondPart};
  }

  // The assignments still in question under which the option is part of a well-sorted parse.
  Assignments support(const Option& option) const {
    Assignments supporters = live_;
    std::erase_if(supporters, [&](const Assignment* assignment) { return !assignment->viable[option.index]; });
    return supporters;
  }

  // How many parts of an option are K's own parentheses, or stand for no text at all. In the K of 2016 an
  // element that stands for a list counts too, so `E[V / X]` is a substitution, and not E applied to a list.
  unsigned idle_parts(const Option& option) {
    const Assignment* assignment = support(option).front();
    const auto [entry, added] = idle_parts_.try_emplace(assignment);
    if (added) {
      entry->second = least_counts(forest_, assignment->viable, [&](const Option& part, SortId wanted) {
        return part.reading.begin == part.reading.end || forest_.form_of(part) == Form::Parentheses ||
               (grammar_.definition.dialect.ordered_lists && grammar_.order.completing_list(part.sort, wanted));
      });
    }
    return entry->second[option.index];
  }

  Options supported(const Choice& choice) const {
    Options options;
    for (const Option& option : choice.options) {
      if (!support(option).empty()) options.push_back(&option);
    }
    return options;
  }

  void keep_likeliest(Options& options) {
    if (options.size() < 2) return;
    Candidates candidates;
    for (const Option* option : options) candidates.push_back(&option->reading);
    const auto option_of = [&](const Reading* reading) {
      return *std::ranges::find(options, reading, [](const Option* option) { return &option->reading; });
    };
    keep_preferred(chart_, candidates, [&](const Reading& reading) { return idle_parts(*option_of(&reading)); });
    Options kept;
    for (const Reading* candidate : candidates) kept.push_back(option_of(candidate));
    options = std::move(kept);
  }

  // The rewrites of a rule that differ in the sort of their left side are one text, and those sides decide.
  void keep_likeliest_left_side(Options& rewrites) {
    const auto is_like_first = [&](const Option* other) {
      return forest_.form_of(*other) == Form::Rewrite && have_same_division(rewrites[0]->reading, other->reading);
    };
    if (rewrites.size() < 2 || !std::ranges::all_of(rewrites, is_like_first)) return;
    Options sides;
    for (const Option* rewrite : rewrites)
      std::ranges::copy(supported(*rewrite->arguments[0]), std::back_inserter(sides));
    keep_likeliest(sides);
    const auto holds = [](const Option* rewrite, const Option* side) {
      return std::ranges::any_of(rewrite->arguments[0]->options, [&](const Option& one) { return &one == side; });
    };
    std::erase_if(rewrites, [&](const Option* rewrite) { return !holds(rewrite, sides[0]); });
    const auto rival = std::ranges::find_if(sides, [&](const Option* side) { return !holds(rewrites[0], side); });
    if (rival != sides.end() && !are_one_term(chart_, sides[0]->reading, (*rival)->reading)) {
      report(ambiguity_error(chart_, sides[0]->reading, (*rival)->reading));
    }
  }

  Pattern build(const Choice& choice) {
    if (choice.options.size() == 1) return build(choice.options[0], choice.wanted);
    Options options = supported(choice);
    keep_likeliest_left_side(options);
    keep_likeliest(options);
    const Reading& likeliest = options[0]->reading;
    if (options.size() > 1 && (warnings_ || likeliest.begin == likeliest.end)) {
      const Reading& rival = options[1]->reading;
      if (likeliest.begin < likeliest.end && !are_one_term(chart_, likeliest, rival)) {
        report(ambiguity_error(chart_, likeliest, rival));
      }
      options.resize(1);
    }

    // Readings that give the same pattern are not ambiguous.
    const Assignments before = live_;
    Assignments after;
    std::optional<Pattern> first;
    for (const Option* option : options) {
      live_ = before;
      live_ = support(*option);
      Pattern pattern = build(*option, choice.wanted);
      Assignments either;
      std::ranges::set_union(after, live_, std::back_inserter(either));
      after = std::move(either);
      if (first && !have_same_shape(*first, pattern)) throw ambiguity_error(chart_, likeliest, option->reading);
      if (!first) first = std::move(pattern);
    }
    live_ = std::move(after);
    return std::move(first).value_or(Pattern());
  }

  Pattern build(const Option& option, SortId wanted) {
    const Form form = forest_.form_of(option);
    std::vector<Pattern> parts;
    parts.reserve(option.arguments.size());
    for (const Choice* argument : option.arguments) parts.push_back(build(*argument));
    // At the top of a computation K would do the same, and so keep `S ; .Stmts => S` from ever ending.
    const bool has_alike_parts = (form == Form::Rewrite || form == Form::If) && wanted > SortId::KItem;
    if (has_alike_parts) make_both_lists(parts[parts.size() - 2], parts.back());
    if (form == Form::Let) make_both_lists(parts[0], parts[1]);
    Pattern pattern = make(option, wanted, std::move(parts));
    const SortId sort = form == Form::Variable ? sort_of_variable(option.reading.begin) : option.sort;
    if (form != Form::Parentheses) last_sort_ = sort == kAnySort ? pattern.sort : sort;
    if (option.is_loose) return checked_loosely(std::move(pattern), wanted);
    return complete_list(std::move(pattern), sort, wanted);
  }

  // Two parts that must have one sort, of which one is a list and the other an element.
  void make_both_lists(Pattern& one, Pattern& other) const {
    const SortId one_sort = one.sort;
    const SortId other_sort = other.sort;
    one = complete_list(std::move(one), one_sort, other_sort);
    if (one.sort == one_sort) other = complete_list(std::move(other), other_sort, one_sort);
  }

  // Hooks rely on the built-in sorts, so the run checks a term of sort K that stands for one.
  Pattern checked_loosely(Pattern term, SortId wanted) const {
    const SortId stored = signature_.stored_sort(wanted);
    if (!is_built_in(stored) || signature_.stored_sort(term.sort) == stored) return term;
    const Span span = term.span;
    return implied_projection(std::move(term), stored, span);
  }

  SortId sort_of_variable(uint32_t token) const { return live_[0]->sorts[forest_.variable_at(token)]; }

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
      case Form::QuotedLabel: return make_label(sort, span);
      case Form::InstanceOfCell: return flatten(PatternKind::Cells, sort, patterns(std::move(parts.back())), span);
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
      // For build_sentence to take apart. An empty part keeps the place of `requires`.
      case Form::EnsuredSentence: parts.insert(parts.begin() + 1, empty_computation()); [[fallthrough]];
      case Form::Sentence: return node(PatternKind::Sequence);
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

  Pattern make_label(SortId sort, Span span) const {
    const std::string text = "'" + unquoted_label(span.text());
    return Pattern::literal(Term::token(signature_.token_symbol(sort), text), sort, span);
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
      for (const Assignment* assignment : live_) {
        const std::string sort = sort_text(grammar_, assignment->sorts[forest_.variable_at(token)]);
        if (std::find(sorts.begin(), sorts.end(), sort) == sorts.end()) sorts.push_back(sort);
      }
      if (sorts.size() < 2) continue;
      const Span span = chart_.token(token);
      return {MessageCode::Ambiguous, span,
              fmt::format("{} could have the sort {}; say which, as in `{}:{}`", span.text(), listed(sorts, "or"),
                          span.text(), sorts[0])};
    }
    return {MessageCode::Ambiguous, chart_.text(), "the sorts of these variables are ambiguous"};
  }

  Signature& signature_;
  SortedForest& forest_;
  const Chart& chart_;
  const Grammar& grammar_;
  Diagnostics* warnings_;  // null if an ambiguity is an error
  bool has_warned_ = false;
  Assignments live_;              // those that the choices so far allow, in their first order
  SortId last_sort_ = SortId::K;  // as written, of the part that was built last
  std::unordered_map<const Assignment*, std::vector<unsigned>> idle_parts_;
};

}  // namespace

ParsedSentence build_patterns(Signature& signature, SortedForest& forest, const std::vector<Assignment>& greatest,
                              Diagnostics& warnings) {
  try {
    return PatternBuilder(signature, forest, greatest, nullptr).run();
  } catch (const Error&) {
    // In `K |-> V _` the `_` could as well be a Set, but then V would be narrower.
    const std::vector<Assignment> fewer = greatest_for_named_variables(forest, greatest);
    const bool only_warns = forest.chart().grammar().definition.dialect.ambiguity_is_warning;
    if (fewer.size() == greatest.size() && !only_warns) throw;
    return PatternBuilder(signature, forest, fewer, only_warns ? &warnings : nullptr).run();
  }
}

}  // namespace kparse
