#include "kparse/inner/chart/forest.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>

#include "kcore/model/diagnostic.hpp"

namespace kparse {

using namespace kcore;

namespace {

constexpr size_t kMaxReadings = 100'000;

// Walks an item's links from its last slot to its first. It recurses on the length of a production only.
class Divider {
 public:
  Divider(const Chart& chart, Readings& readings, PhraseId phrase, uint32_t begin, uint32_t end)
      : chart_(chart), grammar_(chart.grammar()), readings_(readings), reversed_{phrase, begin, end, {}} {}

  void walk(ItemId id, uint32_t slot, uint32_t end) {
    while (id != kNoItem && grammar_.slots[slot - 1].is_terminal()) {
      id = chart_.item(id).link.previous;
      --slot;
      --end;
    }
    if (id == kNoItem) return finish(slot);
    const Link* const first = &chart_.item(id).link;
    for (const Link* link = first; link; link = chart_.next_link(*link)) {
      const Link* earlier = first;
      while (earlier->previous != link->previous) earlier = chart_.next_link(*earlier);
      if (earlier != link) continue;
      const uint32_t begin = link->child == kNoItem ? end : chart_.item(link->child).origin;
      reversed_.arguments.push_back({slot - 1, begin, end, id, link->previous});
      walk(link->previous, slot - 1, begin);
      reversed_.arguments.pop_back();
    }
  }

 private:
  // The slots before `slot` hold no text.
  void finish(uint32_t slot) {
    if (readings_.size() == kMaxReadings) {
      throw Error(chart_.span(reversed_.begin, reversed_.end),
                  "this text is too ambiguous to parse; give its productions priorities and associativity");
    }
    chart_.language().work += reversed_.arguments.size();
    Reading& reading = readings_.emplace_back(reversed_);
    while (slot > grammar_.phrases[reading.phrase].first_slot) {
      reading.arguments.push_back({--slot, reading.begin, reading.begin});
    }
    std::reverse(reading.arguments.begin(), reading.arguments.end());
  }

  const Chart& chart_;
  const Grammar& grammar_;
  Readings& readings_;
  Reading reversed_;
};

bool is_within_parentheses(const Grammar& grammar, const Argument& argument) {
  return grammar.phrases[grammar.slots[argument.slot].phrase].form == Form::Parentheses;
}

// In a rule, sort inference decides what parentheses hold. So they have one reading, over all that they can hold.
void add_rule_readings(const Chart& chart, ItemId item, uint32_t end, Readings& readings) {
  const Grammar& grammar = chart.grammar();
  const PhraseId phrase = grammar.slots[chart.item(item).slot].phrase;
  const auto is_same = [&](const Reading& reading) { return reading.phrase == phrase; };
  if (grammar.phrases[phrase].form == Form::Parentheses && std::any_of(readings.begin(), readings.end(), is_same))
    return;
  add_readings(chart, item, end, readings);
}

// In a rule, only sort inference can tell which empty production a cell or a rewrite holds.
void add_empty_readings(const Chart& chart, const Argument& argument, Readings& readings) {
  const Grammar& grammar = chart.grammar();
  const Prediction& prediction = chart.language().prediction;
  const auto add = [&](PhraseId phrase) {
    Divider(chart, readings, phrase, argument.begin, argument.end)
        .walk(kNoItem, grammar.phrases[phrase].end_slot, argument.end);
  };
  const PhraseId likeliest = prediction.empty_phrase(argument.slot);
  add(likeliest);
  if (grammar.options.notion != Notion::Rule || grammar.slots[argument.slot].sort != SortId::K) return;
  for (const PhraseId other : prediction.nullable_phrases()) {
    const Phrase& phrase = grammar.phrases[other];
    if (other != likeliest && phrase.first_slot == phrase.end_slot) add(other);
  }
}

}  // namespace

Argument whole_text(const Chart& chart) {
  const Item& root = chart.item(chart.root());
  return {root.slot - 1, 0, chart.token_count(), chart.root(), root.link.previous};
}

void add_readings(const Chart& chart, ItemId item, uint32_t end, Readings& readings) {
  const Item& finished = chart.item(item);
  const PhraseId phrase = chart.grammar().slots[finished.slot].phrase;
  Divider(chart, readings, phrase, finished.origin, end).walk(item, finished.slot, end);
}

void add_readings(const Chart& chart, const Argument& argument, Readings& readings) {
  if (argument.begin == argument.end) {
    return add_empty_readings(chart, argument, readings);
  }
  const Grammar& grammar = chart.grammar();
  const bool is_rule = grammar.options.notion == Notion::Rule;
  if (is_rule && is_within_parentheses(grammar, argument)) {
    for (ItemId id = chart.first_item(argument.end); id < chart.first_item(argument.end + 1); ++id) {
      const Slot& reached = grammar.slots[chart.item(id).slot];
      if (!reached.is_end() || chart.item(id).origin != argument.begin) continue;
      if (grammar.accepts(grammar.slots[argument.slot], reached.phrase))
        add_rule_readings(chart, id, argument.end, readings);
    }
    return;
  }
  for (const Link* link = &chart.item(argument.holder).link; link; link = chart.next_link(*link)) {
    if (link->previous != argument.previous) continue;
    if (is_rule) {
      add_rule_readings(chart, link->child, argument.end, readings);
    } else {
      add_readings(chart, link->child, argument.end, readings);
    }
  }
}

bool have_same_division(const Reading& left, const Reading& right) {
  return std::equal(
      left.arguments.begin(), left.arguments.end(), right.arguments.begin(), right.arguments.end(),
      [](const Argument& one, const Argument& other) { return one.begin == other.begin && one.end == other.end; });
}

ArgumentKey::ArgumentKey(const Chart& chart, const Argument& argument, uint64_t extra)
    : tokens(pair_key(argument.begin, argument.end)), extra(extra) {
  const Grammar& grammar = chart.grammar();
  const Slot& slot = grammar.slots[argument.slot];
  const Item* holder = argument.holder == kNoItem ? nullptr : &chart.item(argument.holder);
  // The chart keeps apart parentheses by the sort that they hold, and phrases by the greedy ones that end them.
  const bool is_sorted = holder && is_within_parentheses(grammar, argument) && grammar.options.notion != Notion::Rule;
  const bool is_last = holder && grammar.slots[holder->slot].is_end();
  wanted = pair_key(index_of(is_sorted ? holder->sort : slot.sort), index_of(slot.forbidden));
  edges = pair_key(slot.refused_edges, is_last ? holder->context : 0);
}

size_t ArgumentKey::Hash::operator()(const ArgumentKey& key) const {
  size_t hash = 0;
  for (uint64_t part : {key.wanted, key.tokens, key.edges, key.extra}) boost::hash_combine(hash, part);
  return hash;
}

}  // namespace kparse
