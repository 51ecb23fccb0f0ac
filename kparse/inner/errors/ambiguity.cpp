#include "kparse/inner/errors/ambiguity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "kparse/inner/characters.hpp"
#include "kparse/inner/errors/wording.hpp"

namespace kparse {

using namespace kcore;

namespace {

constexpr uint32_t kMaxReportedTokens = 200;

template <class Score>
void keep_best(Candidates& candidates, Score score) {
  if (candidates.size() < 2) return;
  int best = score(*candidates.front());
  for (const Reading* candidate : candidates) best = std::max(best, score(*candidate));
  std::erase_if(candidates, [&](const Reading* candidate) { return score(*candidate) != best; });
}

void keep_least_overloads(const Grammar& grammar, Candidates& candidates) {
  const Candidates all = candidates;
  std::erase_if(candidates, [&](const Reading* reading) {
    const Phrase& phrase = grammar.phrases[reading->phrase];
    if (phrase.symbol == SymbolId::None) return false;
    const std::vector<SymbolId>& lesser = grammar.definition.signature[phrase.symbol].lesser_overloads;
    return std::any_of(all.begin(), all.end(), [&](const Reading* other) {
      const Phrase& rival = grammar.phrases[other->phrase];
      const bool is_repeat = other < reading && rival.symbol == phrase.symbol && rival.form == phrase.form;
      if (is_repeat) return have_same_division(*reading, *other);
      const bool is_lesser = std::find(lesser.begin(), lesser.end(), rival.symbol) != lesser.end();
      return is_lesser && (grammar.options.notion != Notion::Ground || have_same_division(*reading, *other));
    });
  });
}

// In a rule an element is below its list, so `f(Item)` is to `f(Items)` what a lesser overload is.
void keep_narrowest(const Grammar& grammar, Candidates& candidates) {
  const auto is_within = [&](const Reading& one, const Reading& other) {
    const Phrase& lower = grammar.phrases[one.phrase];
    const Phrase& upper = grammar.phrases[other.phrase];
    const auto fits = [&](const Argument& narrow, const Argument& wide) {
      return grammar.order.is_lesser(grammar.slots[narrow.slot].sort, grammar.slots[wide.slot].sort);
    };
    if (lower.form != Form::Apply || upper.form != Form::Apply || !have_same_division(one, other)) return false;
    const auto is_element = [&](const Argument& narrow, const Argument& wide) {
      return grammar.order.completing_list(grammar.slots[narrow.slot].sort, grammar.slots[wide.slot].sort) != nullptr;
    };
    return std::ranges::equal(one.arguments, other.arguments, fits) &&
           !std::ranges::equal(one.arguments, other.arguments, std::not_fn(is_element));
  };
  const Candidates all = candidates;
  std::erase_if(candidates, [&](const Reading* wide) {
    return std::ranges::any_of(
        all, [&](const Reading* other) { return is_within(*other, *wide) && !is_within(*wide, *other); });
  });
}

// The sum of the preferences of the arguments' own phrases. A token's only says which sort it has.
int preference_within(const Chart& chart, const Reading& reading) {
  int sum = 0;
  for (const Argument& argument : reading.arguments) {
    Readings readings;
    add_readings(chart, argument, readings);
    int best = -1;
    for (const Reading& inner : readings) {
      const Phrase& phrase = chart.grammar().phrases[inner.phrase];
      best = std::max(best, phrase.form == Form::Apply ? phrase.preference : 0);
    }
    sum += best;
  }
  return sum;
}

bool is_users_own(const Grammar& grammar, const Phrase& phrase) {
  if (phrase.source == ProductionId::None) return phrase.form != Form::Cells;
  const Definition& definition = grammar.definition;
  return !definition.modules[definition.productions[phrase.source].module].in_prelude;
}

bool is_wrapping(const Grammar& grammar, const Phrase& phrase) {
  return phrase.form == Form::Apply && is_wrapper(grammar.definition.productions[phrase.source]);
}

// `(a b)` where the language has `"(" Exps ")"` is that, and not a list within K's own parentheses.
bool is_parenthesised_list(const Chart& chart, const Reading& reading) {
  const Grammar& grammar = chart.grammar();
  if (grammar.phrases[reading.phrase].form != Form::Parentheses) return false;
  Readings readings;
  add_readings(chart, reading.arguments[0], readings);
  return std::any_of(readings.begin(), readings.end(), [&](const Reading& inner) {
    const Phrase& phrase = grammar.phrases[inner.phrase];
    return phrase.form == Form::Apply &&
           grammar.definition.productions[phrase.source].kind == Production::Kind::ListCons;
  });
}

// K's Float can be spelt like an Int, but is never printed so.
bool is_integral_float(const Chart& chart, const Reading& reading) {
  const Phrase& phrase = chart.grammar().phrases[reading.phrase];
  if (phrase.form != Form::Token || phrase.sort != SortId::Float) return false;
  return chart.span(reading.begin, reading.end).text().find_first_not_of("+-0123456789") == std::string_view::npos;
}

// The text with parentheses around the arguments that are more than a token, and where `rival` divides it otherwise.
std::string bracketed(const Chart& chart, const Reading& reading, const Reading& rival) {
  std::string text;
  uint32_t done = chart.span(reading.begin, reading.end).begin;
  const auto copy_to = [&](uint32_t offset) {
    text += Span{chart.text().file, done, offset}.text();
    done = offset;
  };
  for (const Argument& argument : reading.arguments) {
    const auto is_same = [&](const Argument& other) {
      return other.begin == argument.begin && other.end == argument.end;
    };
    if (argument.end - argument.begin < 2 || std::any_of(rival.arguments.begin(), rival.arguments.end(), is_same))
      continue;
    const Span span = chart.span(argument.begin, argument.end);
    copy_to(span.begin);
    text += "(" + abridge(span.text()) + ")";
    done = span.end;
  }
  copy_to(chart.span(reading.begin, reading.end).end);
  return abridge(text, 2 * kAbridgedLength);
}

bool is_open(const Grammar& grammar, const Phrase& phrase) {
  return phrase.first_slot < phrase.end_slot &&
         (grammar.slots[phrase.first_slot].is_argument() || grammar.slots[phrase.end_slot - 1].is_argument());
}

bool is_associative(const Grammar& grammar, PhraseId id) {
  const Phrase& phrase = grammar.phrases[id];
  const auto refuses = [&](uint32_t slot) { return grammar.phrase_sets[grammar.slots[slot].forbidden][index_of(id)]; };
  return refuses(phrase.first_slot) || refuses(phrase.end_slot - 1);
}

// The phrase of the longer of two readings' first arguments.
const Phrase& longer_operand(const Chart& chart, const Reading& one, const Reading& other) {
  Readings readings;
  add_readings(chart, (one.arguments[0].end > other.arguments[0].end ? one : other).arguments[0], readings);
  return chart.grammar().phrases[readings[0].phrase];
}

bool is_part_of_list(const Grammar& grammar, const Phrase& phrase) {
  return phrase.source != ProductionId::None &&
         grammar.definition.productions[phrase.source].list_partner != ProductionId::None;
}

// Whether no brackets can show how they differ.
bool look_alike(const Chart& chart, const Reading& one, const Reading& other) {
  return have_same_division(one, other) || bracketed(chart, one, other) == bracketed(chart, other, one);
}

std::string remedy(const Chart& chart, const Reading& one, const Reading& other) {
  const Grammar& grammar = chart.grammar();
  const Phrase& first = grammar.phrases[one.phrase];
  const Phrase& second = grammar.phrases[other.phrase];
  const bool is_rule = grammar.options.notion == Notion::Rule;
  if (first.source != second.source && is_part_of_list(grammar, first) && is_part_of_list(grammar, second) &&
      first.sort == second.sort) {
    return fmt::format("give each list a sort of its own: {} is declared as a list twice",
                       sort_text(grammar, first.sort));
  }
  if (look_alike(chart, one, other)) {
    return is_rule ? "give a variable its sort, as in `X:Sort`, or mark one production [prefer] or [avoid]"
                   : "mark one of the productions [prefer] or [avoid]";
  }
  if (first.source == ProductionId::None || second.source == ProductionId::None) return "add parentheses";
  if (!is_users_own(grammar, first) && !is_users_own(grammar, second)) return "add parentheses";
  const std::string first_text = phrase_text(grammar, first);
  if (one.phrase == other.phrase) {
    if (!is_open(grammar, first)) return "add parentheses, or separate the arguments of `" + first_text + "`";
    if (!is_associative(grammar, one.phrase)) return fmt::format("add [left] or [right] to `{}`", first_text);
    return fmt::format("add brackets, or give `{}` a priority above what its arguments should not hold",
                       phrase_text(grammar, longer_operand(chart, one, other)));
  }
  const bool start_alike = grammar.slots[first.first_slot].is_terminal() &&
                           grammar.slots[first.first_slot].terminal == grammar.slots[second.first_slot].terminal;
  if (start_alike || !is_open(grammar, first) || !is_open(grammar, second)) {
    return fmt::format("mark `{}` or `{}` [prefer] or [avoid]", first_text, phrase_text(grammar, second));
  }
  if (first.sort != second.sort) {
    return fmt::format(
        "give `{}` and `{}` groups, as in [group(a)] and [group(b)], and write `syntax priority a > b`, the tighter "
        "first",
        first_text, phrase_text(grammar, second));
  }
  return fmt::format("put `>` between `{}` and `{}`, the tighter first, or put both in one `left:` or `right:` group",
                     first_text, phrase_text(grammar, second));
}

Diagnostic describe_ambiguity(const Chart& chart, const Reading& one, const Reading& other) {
  const Grammar& grammar = chart.grammar();
  const Span span = chart.span(one.begin, one.end);
  const auto describe = [&](const Reading& reading, const Reading& rival) {
    if (!look_alike(chart, one, other)) return "`" + bracketed(chart, reading, rival) + "`";
    const Phrase& phrase = grammar.phrases[reading.phrase];
    const std::string sort = phrase.sort == kAnySort ? "" : sort_text(grammar, phrase.sort) + " ::= ";
    return "`" + sort + phrase_text(grammar, phrase) + "`";
  };
  const std::string first = describe(one, other);
  const std::string second = describe(other, one);
  Diagnostic diagnostic(Severity::Error, MessageCode::Ambiguous, span,
                        fmt::format("`{}` is ambiguous: {}", abridge(span.text()),
                                    first == second ? first + " is declared twice"
                                                    : fmt::format("it can be read as {} or as {}", first, second)));
  const auto place_of = [&](const Reading& reading) {
    const Phrase& phrase = grammar.phrases[reading.phrase];
    const bool has_place = phrase.source != ProductionId::None && is_users_own(grammar, phrase);
    return has_place ? grammar.definition.productions[phrase.source].span : Span{};
  };
  diagnostic.note(place_of(one), "to settle it, " + remedy(chart, one, other));
  if (one.phrase != other.phrase && place_of(other)) diagnostic.note(place_of(other), "the other production is here");
  return diagnostic;
}

// Two readings that no preference decides between, of at most `limit` tokens before `end`; else none.
Readings shortest_ambiguity(const Chart& chart, uint32_t end, uint32_t limit) {
  std::map<std::pair<uint32_t, SortId>, std::vector<ItemId>> by_length_and_sort;
  for (ItemId id = chart.first_item(end); id < chart.first_item(end + 1); ++id) {
    const Item& item = chart.item(id);
    if (!chart.grammar().slots[item.slot].is_end() || end - item.origin > limit) continue;
    by_length_and_sort[{end - item.origin, item.sort}].push_back(id);
  }
  for (const auto& entry : by_length_and_sort) {
    Readings readings;
    for (ItemId id : entry.second) add_readings(chart, id, end, readings);
    Candidates candidates;
    for (const Reading& reading : readings) candidates.push_back(&reading);
    keep_preferred(chart, candidates);
    for (const Reading* other : candidates) {
      if (!have_same_division(*candidates[0], *other)) return {*candidates[0], *other};
    }
  }
  return {};
}

}  // namespace

void keep_preferred(const Chart& chart, Candidates& candidates, const std::function<unsigned(const Reading&)>& cost) {
  if (candidates.size() < 2) return;
  const Grammar& grammar = chart.grammar();
  const auto phrase = [&](const Reading& reading) -> const Phrase& { return grammar.phrases[reading.phrase]; };
  keep_least_overloads(grammar, candidates);
  if (grammar.options.notion == Notion::Ground) {
    // The printer goes by priorities alone, so any reading may be the one that was printed.
    keep_best(candidates, [&](const Reading& reading) { return -int{is_integral_float(chart, reading)}; });
    return;
  }
  keep_best(candidates, [&](const Reading& reading) { return phrase(reading).preference; });
  // K would refuse what is still ambiguous here.
  if (cost) keep_best(candidates, [&](const Reading& reading) { return -static_cast<int>(cost(reading)); });
  if (grammar.options.notion == Notion::Rule) {
    keep_narrowest(grammar, candidates);
    keep_best(candidates, [&](const Reading& reading) { return -int{is_wrapping(grammar, phrase(reading))}; });
    keep_best(candidates, [&](const Reading& reading) { return -int{is_parenthesised_list(chart, reading)}; });
  }
  keep_best(candidates, [&](const Reading& reading) { return -int{phrase(reading).form == Form::ListSingle}; });
  keep_best(candidates, [&](const Reading& reading) { return int{is_users_own(grammar, phrase(reading))}; });
  keep_best(candidates, [&](const Reading& reading) { return preference_within(chart, reading); });
  if (!grammar.definition.dialect.ambiguity_is_warning) return;
  std::ranges::stable_sort(candidates, std::greater(), [](const Reading* reading) {
    return reading->arguments.empty() ? reading->end : reading->arguments.back().begin;
  });
}

bool are_one_term(const Chart& chart, const Reading& one, const Reading& other) {
  const Definition& definition = chart.grammar().definition;
  const Phrase& first = chart.grammar().phrases[one.phrase];
  const Phrase& second = chart.grammar().phrases[other.phrase];
  return definition.dialect.labels_by_shape && first.form == Form::Apply && second.form == Form::Apply &&
         definition.signature[first.symbol].label == definition.signature[second.symbol].label &&
         have_same_division(one, other);
}

Diagnostic as_warning(const Error& ambiguity) { return ambiguity.as_warning("", "; krun takes the first"); }

Error too_many_readings(const Chart& chart) {
  return {MessageCode::Ambiguous, chart.text(),
          "this text has too many readings; give its variables sorts, as in `X:Sort`"};
}

Error ambiguity_error(const Chart& chart, const Reading& one, const Reading& other) {
  return Error({describe_ambiguity(chart, one, other)});
}

Error hopeless_ambiguity_error(const Chart& chart) {
  Readings smallest;
  for (uint32_t end = 1; end <= chart.token_count(); ++end) {
    const uint32_t limit = smallest.empty() ? kMaxReportedTokens : smallest[0].end - smallest[0].begin - 1;
    if (Readings found = shortest_ambiguity(chart, end, limit); !found.empty()) smallest = std::move(found);
  }
  const Span reached = chart.span(chart.token_count() - (chart.token_count() > 0), chart.token_count());
  if (smallest.empty()) {
    return {reached, "the grammar allows too many ways to parse the text up to here", Error::Kind::Limit};
  }
  Diagnostic diagnostic = describe_ambiguity(chart, smallest[0], smallest[1]);
  diagnostic.note(reached, "the text has too many parses to go on beyond here");
  return Error({diagnostic});
}

}  // namespace kparse
