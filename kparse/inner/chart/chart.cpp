#include "kparse/inner/chart/chart.hpp"

#include <algorithm>

namespace kparse {

using namespace kcore;

namespace {

// A grammar with few ambiguities needs a few items for each token. These allow far more, and bound time and memory.
constexpr uint64_t kFreeItems = 3'000'000;
constexpr uint64_t kItemsPerToken = 32;
constexpr uint64_t kComparisonsPerItem = 64;

}  // namespace

Chart::Chart(Language& language, Span text, SortId sort)
    : language_(language),
      grammar_(language.grammar),
      prediction_(language.prediction),
      text_(text),
      offset_(text.begin),
      uses_follow_(grammar_.options.notion != Notion::Rule) {
  items_.push_back({.slot = grammar_.start_slot(sort), .origin = 0, .sort = sort, .context = 0});
  sets_.push_back({0, SetId::None});
  outcome_ = run();
  language.work += items_.size();
}

Span Chart::span(uint32_t begin, uint32_t end) const {
  if (begin < end) return {text_.file, tokens_[begin].begin, tokens_[end - 1].end};
  const uint32_t place = begin == 0 ? text_.begin : tokens_[begin - 1].end;
  return {text_.file, place, place};
}

bool Chart::is_variable(uint32_t token) const {
  for (ItemId id = first_item(token + 1); id < first_item(token + 2); ++id) {
    if (grammar_.phrases[grammar_.slots[items_[id].slot].phrase].form == Form::Variable) return true;
  }
  return false;
}

bool Chart::has_token(std::string_view text) const {
  for (uint32_t index = 0; index < token_count(); ++index) {
    if (token(index).text() == text) return true;
  }
  return false;
}

Chart::Outcome Chart::run() {
  while (true) {
    offset_ = language_.scanner.skip_layout(text_, offset_);
    const bool is_last = offset_ == text_.end;
    const std::span<const Lexeme> lexemes = language_.scanner.scan(text_, offset_);
    const bool taken = std::any_of(lexemes.begin(), lexemes.end(), [&](const Lexeme& lexeme) { return take(lexeme); });
    if (is_over_budget()) return Outcome::TooAmbiguous;
    if (!taken) {
      lookahead_ = {};
      close_set();
      return Outcome::Stuck;
    }
    if (is_last) {
      root_ = items_.back().link.previous;
      tokens_.pop_back();
      return Outcome::Parsed;
    }
  }
}

// Closes the last set with this token ahead and starts the next, or leaves all as it was.
bool Chart::take(const Lexeme& lexeme) {
  const size_t item_count = items_.size();
  const size_t link_count = links_.size();
  lookahead_ = lexeme.terminals;
  close_set();
  if (is_over_budget()) return true;
  const auto next_first = static_cast<ItemId>(items_.size());
  sets_.push_back({next_first, SetId::None});
  shift(lexeme);
  if (items_.size() == next_first) {
    sets_.pop_back();
    items_.resize(item_count);
    links_.resize(link_count);
    return false;
  }
  tokens_.push_back({offset_, lexeme.end});
  offset_ = lexeme.end;
  return true;
}

void Chart::close_set() {
  first_derived_ = items_.size();
  same_origin_.clear();
  latest_from_.resize(sets_.size(), kNoItem);
  SetId predicted = SetId::None;
  for (ItemId id = sets_.back().first; id < items_.size() && !is_over_budget(); ++id) {
    const uint32_t slot = items_[id].slot;
    if (grammar_.slots[slot].is_end()) {
      complete(id);
    } else if (grammar_.slots[slot].is_argument()) {
      if (may_continue(slot)) predicted = grammar_.phrase_sets.join(predicted, prediction_.phrases_at(slot));
      if (prediction_.is_nullable(slot)) advance(id, slot, items_[id].origin, kNoItem);
    }
  }
  sets_.back().predicted = predicted;
}

void Chart::complete(ItemId child) {
  const Item found = items_[child];
  const PhraseId phrase = grammar_.slots[found.slot].phrase;
  const bool has_own_sort = found.sort != grammar_.phrases[phrase].sort;
  const auto takes = [&](const Slot& slot) {
    return !(slot.refused_edges & found.context) && (!has_own_sort || grammar_.fits(found.sort, slot.sort));
  };

  const ItemId end = sets_[found.origin + 1].first;
  comparisons_ += end - sets_[found.origin].first;
  for (ItemId waiting = sets_[found.origin].first; waiting < end; ++waiting) {
    const Slot& slot = grammar_.slots[items_[waiting].slot];
    if (slot.is_argument() && grammar_.accepts(slot, phrase) && takes(slot)) {
      advance(waiting, items_[waiting].slot, items_[waiting].origin, child);
    }
  }
  const Bitset& predicted = grammar_.phrase_sets[sets_[found.origin].predicted];
  const auto begin_at = [&](uint32_t entry) {
    const Slot& slot = grammar_.slots[entry];
    if (predicted[index_of(slot.phrase)] && takes(slot)) advance(kNoItem, entry, found.origin, child);
  };
  for (TerminalId terminal : lookahead_) {
    for (uint32_t entry : prediction_.operands_before(terminal)) {
      if (grammar_.accepts(grammar_.slots[entry], phrase)) begin_at(entry);
    }
  }
  for (uint32_t entry : lookahead_.empty() ? prediction_.entries_for(phrase) : prediction_.other_entries_for(phrase)) {
    begin_at(entry);
  }
}

bool Chart::may_continue(uint32_t slot) { return lookahead_.empty() || prediction_.may_continue(slot, lookahead_); }

// Fills the argument at `slot` with `child`.
void Chart::advance(ItemId previous, uint32_t slot, uint32_t origin, ItemId child) {
  const uint32_t next = slot + 1;
  if (!may_continue(next)) {
    if (!prediction_.may_end_at(next)) return;
    const bool knows_follow = uses_follow_ && previous != kNoItem;
    if (knows_follow && !language_.follow.contains_any(SetId{items_[previous].context}, lookahead_)) return;
  }
  const Phrase& phrase = grammar_.phrases[grammar_.slots[slot].phrase];
  Item item{.slot = next, .origin = origin, .sort = phrase.sort, .link = {previous, child}};
  if (phrase.form == Form::Parentheses && child != kNoItem) item.sort = items_[child].sort;
  if (grammar_.slots[next].is_end()) {
    item.context = phrase.greedy_bit | (child == kNoItem ? 0 : items_[child].context);
  } else {
    item.context = context_at(next, origin);
  }
  add(item);
}

void Chart::add(Item item) {
  ItemId latest = latest_from_[item.origin];
  if (latest < first_derived_ || latest >= items_.size() || items_[latest].origin != item.origin) latest = kNoItem;
  for (ItemId id = latest; id != kNoItem; id = same_origin_[id - first_derived_]) {
    Item& known = items_[id];
    if (known.slot != item.slot || known.sort != item.sort || known.context != item.context) continue;
    if (reaches(item.link.child, id) || reaches(item.link.previous, id)) return;
    item.link.next = known.link.next;
    known.link.next = links_.size();
    links_.push_back(item.link);
    return;
  }
  latest_from_[item.origin] = items_.size();
  same_origin_.push_back(latest);
  items_.push_back(item);
}

// Whether one item is made of another that spans the same text, as with `A ::= B` and `B ::= A` under labels.
bool Chart::reaches(ItemId from, ItemId target) const {
  const auto has_same_span = [&](ItemId id) {
    return id != kNoItem && id >= first_derived_ && items_[id].origin == items_[target].origin;
  };
  if (!has_same_span(from)) return false;
  std::vector<ItemId> reached{from};
  for (size_t next = 0; next < reached.size(); ++next) {
    if (reached[next] == target) return true;
    for (const Link* link = &items_[reached[next]].link; link; link = next_link(*link)) {
      for (ItemId part : {link->previous, link->child}) {
        if (has_same_span(part) && std::find(reached.begin(), reached.end(), part) == reached.end()) {
          reached.push_back(part);
        }
      }
    }
  }
  return false;
}

void Chart::shift(const Lexeme& lexeme) {
  const auto position = static_cast<uint32_t>(sets_.size() - 2);
  const ItemId end = sets_.back().first;
  const Bitset& predicted = grammar_.phrase_sets[sets_[position].predicted];
  for (TerminalId terminal : lookahead_) {
    const bool names_sort = grammar_.terminals[terminal].kind == Terminal::Kind::SortSuffix;
    for (ItemId id = sets_[position].first; id < end; ++id) {
      if (grammar_.slots[items_[id].slot].terminal != terminal) continue;
      Item item = items_[id];
      if (names_sort) item.sort = language_.scanner.sort_of_suffix(Span{text_.file, offset_, lexeme.end}.text());
      items_.push_back({item.slot + 1, item.origin, item.sort, context_at(item.slot + 1, item.origin), {id}});
    }
    for (uint32_t entry : prediction_.entries_for(terminal)) {
      const PhraseId phrase = grammar_.slots[entry].phrase;
      if (!predicted[index_of(phrase)]) continue;
      items_.push_back({entry + 1, position, grammar_.phrases[phrase].sort, context_at(entry + 1, position), {}});
    }
  }
}

uint32_t Chart::context_at(uint32_t slot, uint32_t origin) {
  if (!uses_follow_ || !grammar_.slots[slot].is_argument() || !prediction_.may_end_at(slot + 1)) return 0;
  return index_of(follow_of(grammar_.slots[slot].phrase, origin));
}

// Each item that waits for its last argument knows its own follow set, so this looks one level up and no further.
SetId Chart::follow_of(PhraseId phrase, uint32_t origin) {
  FollowSets& sets = language_.follow;
  const FollowSets::Corners& corners = sets.corners(sets_[origin].predicted, phrase);
  SetId follow = corners.terminals;
  const ItemId end = sets_[origin + 1].first;
  comparisons_ += end - sets_[origin].first;
  for (ItemId id = sets_[origin].first; id < end; ++id) {
    const Item& waiting = items_[id];
    const Slot& slot = grammar_.slots[waiting.slot];
    const auto is_taken = [&](PhraseId whole) { return grammar_.accepts(slot, whole); };
    if (!slot.is_argument() || std::none_of(corners.wholes.begin(), corners.wholes.end(), is_taken)) continue;
    follow = sets.join(sets.join(follow, sets.after(waiting.slot)), SetId{waiting.context});
  }
  return sets.narrow(follow, phrase);
}

bool Chart::is_over_budget() const {
  const uint64_t allowed = kFreeItems + kItemsPerToken * tokens_.size();
  return items_.size() + links_.size() > allowed || comparisons_ > allowed * kComparisonsPerItem;
}

}  // namespace kparse
