#include "kparse/inner/errors/priority_error.hpp"

#include <fmt/core.h>

#include "kparse/inner/chart/forest.hpp"
#include "kparse/inner/errors/wording.hpp"

namespace kparse {

using namespace kcore;

namespace {

bool is_forbidden(const Grammar& grammar, uint32_t slot, PhraseId phrase) {
  return grammar.phrase_sets[grammar.slots[slot].forbidden][index_of(phrase)];
}

bool is_kept_out(const Grammar& grammar, uint32_t slot, PhraseId id) {
  const Phrase& phrase = grammar.phrases[id];
  return (phrase.form == Form::Apply || phrase.form == Form::Let) && is_forbidden(grammar, slot, id) &&
         grammar.fits(phrase.sort, grammar.slots[slot].sort);
}

Diagnostic needs_brackets(const Grammar& grammar, Span place, const std::string& subject, uint32_t slot, PhraseId id) {
  const Phrase& outer = grammar.phrases[grammar.slots[slot].phrase];
  const Phrase& inner = grammar.phrases[id];
  const bool is_first = slot == outer.first_slot;
  Diagnostic diagnostic(
      Severity::Error, MessageCode::NeedsBrackets, place,
      fmt::format("{} needs brackets here: by priority or associativity, `{}` cannot stand {} in `{}`", subject,
                  phrase_text(grammar, inner), is_first ? "first" : "last", phrase_text(grammar, outer)));
  const Definition& definition = grammar.definition;
  if (!is_first && inner.source != ProductionId::None && grammar.slots[inner.first_slot].is_terminal()) {
    const Production& production = definition.productions[inner.source];
    if (!definition.modules[production.module].in_prelude) {
      diagnostic.note(production.span, "with [greedy], this production could stand last in any other");
    }
  }
  return diagnostic;
}

// As in `1 + let ...`.
std::optional<Diagnostic> find_forbidden_start(const Chart& chart, uint32_t waiting, PhraseId phrase, Span token) {
  if (!is_kept_out(chart.grammar(), waiting, phrase)) return std::nullopt;
  return needs_brackets(chart.grammar(), token, fmt::format("the term that `{}` begins", token.text()), waiting,
                        phrase);
}

// As in `1 < 2 < ...`.
std::optional<Diagnostic> find_forbidden_operand(const Chart& chart, const Item& operand, TerminalId next) {
  const Grammar& grammar = chart.grammar();
  const PhraseId inner = grammar.slots[operand.slot].phrase;
  for (const Phrase& outer : grammar.phrases) {
    if (outer.form != Form::Apply || !grammar.slots[outer.first_slot].is_argument()) continue;
    if (grammar.slots[outer.first_slot + 1].terminal != next || !is_kept_out(grammar, outer.first_slot, inner))
      continue;
    const Span span = chart.span(operand.origin, chart.token_count());
    return needs_brackets(grammar, span, "`" + abridge(span.text()) + "`", outer.first_slot, inner)
        .guess(bracketing(span));
  }
  return std::nullopt;
}

// The two grammars number their phrases and slots alike. It recurses, so the text must be short.
class GroupingFinder {
 public:
  struct Faults {
    unsigned count = 0;
    Argument first;
    PhraseId phrase = PhraseId::None;
  };

  GroupingFinder(const Chart& relaxed, const Grammar& strict) : chart_(relaxed), strict_(strict) {}

  Faults fewest(const Argument& argument) {
    const ArgumentKey key(chart_, argument, argument.slot);
    if (const auto known = fewest_.find(key); known != fewest_.end()) return known->second;
    const bool is_whole = chart_.grammar().slots[argument.slot].phrase == PhraseId::Start;
    Readings readings;
    add_readings(chart_, argument, readings);
    Faults best{UINT32_MAX};
    for (const Reading& reading : readings) {
      Faults faults;
      if (!is_whole && is_forbidden(strict_, argument.slot, reading.phrase)) faults = {1, argument, reading.phrase};
      for (const Argument& part : reading.arguments) {
        const Faults within = fewest(part);
        if (faults.count > 0) {
          faults.count += within.count;
        } else {
          faults = within;
        }
      }
      if (faults.count < best.count) best = faults;
    }
    return fewest_[key] = best;
  }

 private:
  const Chart& chart_;
  const Grammar& strict_;
  std::unordered_map<ArgumentKey, Faults, ArgumentKey::Hash> fewest_;
};

}  // namespace

std::optional<Diagnostic> find_forbidden_token(const Chart& chart) {
  const Grammar& grammar = chart.grammar();
  const std::span<const Lexeme> lexemes = chart.language().scanner.scan(chart.text(), chart.stuck_at());
  if (lexemes.empty()) return std::nullopt;
  const TerminalId next = lexemes[0].terminals[0];
  const Span token{chart.text().file, chart.stuck_at(), lexemes[0].end};
  for (ItemId id = chart.first_item(chart.token_count()); id < chart.first_item(chart.token_count() + 1); ++id) {
    const Item& item = chart.item(id);
    if (grammar.slots[item.slot].is_end()) {
      if (auto found = find_forbidden_operand(chart, item, next)) return found;
    } else if (grammar.slots[item.slot].is_argument() && item.link.child == kNoItem) {
      for (uint32_t entry : chart.language().prediction.entries_for(next)) {
        if (auto found = find_forbidden_start(chart, item.slot, grammar.slots[entry].phrase, token)) return found;
      }
    }
  }
  return std::nullopt;
}

std::optional<Diagnostic> find_forbidden_grouping(const Chart& relaxed, const Grammar& strict) {
  const GroupingFinder::Faults faults = GroupingFinder(relaxed, strict).fewest(whole_text(relaxed));
  if (faults.phrase == PhraseId::None) return std::nullopt;
  const Span span = relaxed.span(faults.first.begin, faults.first.end);
  return needs_brackets(strict, span, "`" + abridge(span.text()) + "`", faults.first.slot, faults.phrase)
      .guess(bracketing(span));
}

}  // namespace kparse
