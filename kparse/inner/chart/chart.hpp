// An Earley parser, with three changes that make it fast on real grammars:
//  - Predicted items are never made. Each position has a set of predicted phrases, and an item starts only once its
//    first token or argument has been found.
//  - Priorities apply as an argument is taken, so a forbidden grouping is never built.
//  - An item is made only if the next token can continue it or follow it, which keeps right recursion linear.
// The items with their links are the parse forest, which has no cycles.
#pragma once

#include <span>
#include <vector>

#include "kparse/inner/chart/language.hpp"

namespace kparse {

using ItemId = uint32_t;
constexpr ItemId kNoItem = UINT32_MAX;

// One way in which an item came about.
struct Link {
  ItemId previous = kNoItem;  // the item before the last slot was filled; none if all slots before are empty
  ItemId child = kNoItem;     // what filled that slot; none for a token or for no text
  uint32_t next = kNoItem;    // another link of the same item
};

// A phrase that starts at the token `origin` and is filled up to `slot`.
struct Item {
  uint32_t slot;
  uint32_t origin;
  kcore::SortId sort;  // the phrase's, but parentheses have the sort of what they hold, and a cast the one it names
  // Before its last argument, the FollowSets id for the phrase. At its end, the greedy phrases on its right edge.
  uint32_t context;
  Link link;
};

class Chart {
 public:
  enum class Outcome : uint8_t { Parsed, Stuck, TooAmbiguous };

  Chart(Language& language, kcore::Span text, kcore::SortId sort);

  Outcome outcome() const { return outcome_; }
  Language& language() const { return language_; }
  const Grammar& grammar() const { return grammar_; }
  kcore::Span text() const { return text_; }

  uint32_t token_count() const { return tokens_.size(); }
  kcore::Span token(uint32_t index) const { return {text_.file, tokens_[index].begin, tokens_[index].end}; }
  bool is_variable(uint32_t token) const;
  bool has_token(std::string_view text) const;
  // Of the tokens [begin, end).
  kcore::Span span(uint32_t begin, uint32_t end) const;

  const Item& item(ItemId id) const { return items_[id]; }
  const Link* next_link(const Link& link) const { return link.next == kNoItem ? nullptr : &links_[link.next]; }
  // The items that end before a token are [first_item(token), first_item(token + 1)).
  ItemId first_item(uint32_t token) const { return token < sets_.size() ? sets_[token].first : items_.size(); }
  // Once parsed: the item that has taken the whole text but for its end.
  ItemId root() const { return root_; }

  // Once stuck: where the token that could not be taken begins. The last items are then all that could go on.
  uint32_t stuck_at() const { return offset_; }

 private:
  struct Token {
    uint32_t begin;
    uint32_t end;
  };
  struct ItemSet {
    ItemId first;
    SetId predicted;
  };

  Outcome run();
  bool take(const Lexeme& lexeme);
  void close_set();
  void complete(ItemId child);
  void advance(ItemId previous, uint32_t slot, uint32_t origin, ItemId child);
  void add(Item item);
  bool reaches(ItemId from, ItemId target) const;
  void shift(const Lexeme& lexeme);
  bool may_continue(uint32_t slot);
  uint32_t context_at(uint32_t slot, uint32_t origin);
  SetId follow_of(PhraseId phrase, uint32_t origin);
  bool is_over_budget() const;

  Language& language_;
  Grammar& grammar_;
  Prediction& prediction_;
  kcore::Span text_;
  uint32_t offset_;
  // A rule is short, and its casts and rewrites let nearly anything follow anything.
  bool uses_follow_;

  std::vector<Token> tokens_;
  std::vector<ItemSet> sets_;
  std::vector<Item> items_;
  std::vector<Link> links_;
  ItemId root_ = kNoItem;

  // Of the set being closed.
  std::span<const TerminalId> lookahead_;  // empty for any token
  ItemId first_derived_ = 0;
  std::vector<ItemId> latest_from_;  // by origin; stale unless it names a derived item with that origin
  std::vector<ItemId> same_origin_;  // for each derived item, the one before it with its origin

  uint64_t comparisons_ = 0;
  Outcome outcome_;
};

}  // namespace kparse
