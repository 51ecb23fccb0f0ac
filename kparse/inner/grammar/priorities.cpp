#include "kparse/inner/grammar/priorities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/characters.hpp"

namespace kparse {

using namespace kcore;

namespace {

// Whether the sentence has `A B => A ~> B` for this symbol.
bool sequences_arguments(const Pattern& pattern, SymbolId symbol) {
  if (!pattern.is(PatternKind::Rewrite)) {
    return std::any_of(pattern.children.begin(), pattern.children.end(),
                       [&](const Pattern& child) { return sequences_arguments(child, symbol); });
  }
  const Pattern& left = pattern.children[0];
  const Pattern& right = pattern.children[1];
  const auto same_variable = [](const Pattern& one, const Pattern& other) {
    return one.is(PatternKind::Variable) && other.is(PatternKind::Variable) && one.name == other.name;
  };
  return left.is(PatternKind::Apply) && left.symbol == symbol && right.is(PatternKind::Sequence) &&
         std::equal(left.children.begin(), left.children.end(), right.children.begin(), right.children.end(),
                    same_variable);
}

class Priorities {
 public:
  explicit Priorities(Grammar& grammar)
      : grammar_(grammar),
        phrases_(grammar.definition.productions.size()),
        looser_(grammar.phrases.size(), SetId::None),
        greedy_(grammar.phrase_sets.blank()) {
    for (PhraseId id : grammar.phrases.ids()) {
      const Phrase& phrase = grammar.phrases[id];
      if (has_priority(phrase)) phrases_[index_of(phrase.source)].push_back(id);
      if (phrase.greedy_bit != 0) greedy_.set(index_of(id));
    }
  }

  void add(const Priority& priority) {
    SetId looser = SetId::None;
    for (auto group = priority.groups.rbegin(); group != priority.groups.rend(); ++group) {
      const SetId members = phrases_of(*group);
      for_each_bit(sets()[members], [&](uint32_t phrase) { looser_[phrase] = sets().join(looser_[phrase], looser); });
      looser = sets().join(looser, members);
    }
  }

  void add(const Associativity& associativity) {
    const SetId members = phrases_of(associativity.productions);
    for_each_bit(sets()[members], [&](uint32_t phrase) {
      if (associativity.side != Associativity::Side::Left) forbid_first(PhraseId{phrase}, members);
      if (associativity.side != Associativity::Side::Right) forbid_last(PhraseId{phrase}, members);
    });
  }

  void finish() {
    std::unordered_map<SetId, SetId> closures;
    for (PhraseId id : grammar_.phrases.ids()) {
      const SetId direct = looser_[index_of(id)];
      const auto [closure, added] = closures.try_emplace(direct);
      if (added) closure->second = transitive_closure(direct);
      forbid_first(id, closure->second);
      forbid_last(id, closure->second);
      forbid_listed(id, closure->second);
      if (grammar_.options.notion == Notion::Program && is_plain_sequencing(id)) {
        forbid_first(id, phrases_of({grammar_.phrases[id].source}));
      }
    }
  }

 private:
  BitsetPool& sets() { return grammar_.phrase_sets; }

  bool has_priority(const Phrase& phrase) const {
    if (phrase.source == ProductionId::None) return false;
    const Production& production = grammar_.definition.productions[phrase.source];
    if (production.kind == Production::Kind::Bracket) return production.attributes.has("applyPriority");
    return phrase.form == Form::Apply || phrase.form == Form::Token;
  }

  SetId phrases_of(const std::vector<ProductionId>& productions) {
    Bitset members = sets().blank();
    for (ProductionId production : productions) {
      for (PhraseId phrase : phrases_[index_of(production)]) members.set(index_of(phrase));
    }
    return sets().intern(members);
  }

  SetId transitive_closure(SetId looser) {
    Bitset reached = sets()[looser];
    Bitset visited = sets().blank();
    for (Bitset pending = reached; pending.any(); pending = reached - visited) {
      visited |= pending;
      for_each_bit(pending, [&](uint32_t phrase) { reached |= sets()[looser_[phrase]]; });
    }
    return sets().intern(reached);
  }

  // [applyPriority(1, 3)] subjects those arguments to priorities too, wherever they stand.
  void forbid_listed(PhraseId id, SetId unwanted) {
    const Phrase& phrase = grammar_.phrases[id];
    if (unwanted == SetId::None) return;
    const Production& production = grammar_.definition.productions[phrase.source];
    const std::string_view listed = production.attributes.value("applyPriority");
    std::vector<uint32_t> arguments;
    for (uint32_t slot = phrase.first_slot; slot < phrase.end_slot && !listed.empty(); ++slot) {
      if (grammar_.slots[slot].is_argument()) arguments.push_back(slot);
    }
    const auto is_separator = [](char c) { return c == ',' || is_space(c); };
    for (size_t at = 0; (at = skip_while(listed, at, is_separator)) < listed.size();) {
      size_t number = 0;
      at = std::from_chars(listed.data() + at, listed.data() + listed.size(), number).ptr - listed.data();
      if (number == 0 || number > arguments.size()) {
        throw Error(production.span,
                    fmt::format("applyPriority lists this production's arguments, from 1 to {}", arguments.size()));
      }
      grammar_.forbid(arguments[number - 1], unwanted);
    }
  }

  // As in K, only the arguments at a phrase's two edges are subject to priorities.
  void forbid_first(PhraseId id, SetId unwanted) {
    const uint32_t slot = grammar_.phrases[id].first_slot;
    if (unwanted == SetId::None || !grammar_.slots[slot].is_argument()) return;
    grammar_.forbid(slot, unwanted);
    if (grammar_.greedy_count == 0) return;
    for_each_bit(sets()[unwanted] & greedy_, [&](uint32_t phrase) {
      grammar_.slots[slot].refused_edges |= grammar_.phrases[PhraseId{phrase}].greedy_bit;
    });
  }

  void forbid_last(PhraseId id, SetId unwanted) {
    const Phrase& phrase = grammar_.phrases[id];
    if (unwanted == SetId::None || phrase.end_slot == phrase.first_slot) return;
    const uint32_t slot = phrase.end_slot - 1;
    if (!grammar_.slots[slot].is_argument()) return;
    grammar_.forbid(slot, grammar_.greedy_count == 0 ? unwanted : sets().intern(sets()[unwanted] - greedy_));
  }

  // `Stmt Stmt` with no associativity, whose rule only runs one after the other. Every grouping means the same, so
  // the program is not refused as ambiguous.
  bool is_plain_sequencing(PhraseId id) const {
    const Phrase& phrase = grammar_.phrases[id];
    if (phrase.form != Form::Apply || phrase.end_slot - phrase.first_slot != 2) return false;
    for (uint32_t slot : {phrase.first_slot, phrase.first_slot + 1}) {
      if (!grammar_.slots[slot].is_argument() || !grammar_.accepts(grammar_.slots[slot], id)) return false;
    }
    const auto& rules = grammar_.definition.rules;
    return std::any_of(rules.begin(), rules.end(),
                       [&](const Rule& rule) { return sequences_arguments(rule.body, phrase.symbol); });
  }

  Grammar& grammar_;
  std::vector<std::vector<PhraseId>> phrases_;  // of each production
  std::vector<SetId> looser_;                   // than each phrase, as declared
  Bitset greedy_;
};

bool is_list_cons(const Grammar& grammar, const Phrase& phrase) {
  return phrase.form == Form::Apply && grammar.definition.productions[phrase.source].kind == Production::Kind::ListCons;
}

bool joins_collections(const Grammar& grammar, const Phrase& phrase) {
  if (phrase.form != Form::Apply) return false;
  const std::string& hook = grammar.definition.signature[phrase.symbol].hook;
  return is_collection_hook(hook) && hook.ends_with(".concat");
}

}  // namespace

void apply_priorities(Grammar& grammar, std::span<const ModuleId> modules) {
  Priorities priorities(grammar);
  for (ModuleId id : modules) {
    const Module& module = grammar.definition.modules[id];
    for (const Priority& priority : module.priorities) priorities.add(priority);
    for (const Associativity& associativity : module.associativities) priorities.add(associativity);
  }
  priorities.finish();
}

void restrict_lists(Grammar& grammar) {
  const SetId empty_lists = grammar.phrases_of({Form::ListEmpty});
  Bitset lists = grammar.phrase_sets[grammar.phrases_of({Form::ListEmpty, Form::ListSingle})];
  Bitset joins = grammar.phrase_sets.blank();
  for (PhraseId id : grammar.phrases.ids()) {
    const Phrase& phrase = grammar.phrases[id];
    joins[index_of(id)] = joins_collections(grammar, phrase);
    if (!is_list_cons(grammar, phrase)) continue;
    if (grammar.options.notion == Notion::Program) lists.set(index_of(id));
    grammar.forbid(phrase.first_slot, grammar.phrase_sets.intern(grammar.phrase_sets.blank().set(index_of(id))));
    grammar.forbid(phrase.end_slot - 1, empty_lists);
  }

  const SetId unmarked_lists = grammar.phrase_sets.intern(lists);
  const bool is_printed = grammar.options.notion == Notion::Ground && !grammar.options.lenient;
  const SetId unbracketed = is_printed ? grammar.phrase_sets.intern(joins) : SetId::None;
  for (uint32_t index = 0; index < grammar.slots.size(); ++index) {
    const Slot& slot = grammar.slots[index];
    const Phrase& phrase = grammar.phrases[slot.phrase];
    // Without its terminator a list is only recognised where a list is wanted.
    if (slot.sort == SortId::K || slot.sort == SortId::KItem) grammar.forbid(index, unmarked_lists);
    // Else each entry of a large Map could begin another Map.
    const bool is_operator = phrase.form == Form::Apply && !joins[index_of(slot.phrase)];
    if (is_operator && slot.is_argument() && index == phrase.first_slot) grammar.forbid(index, unbracketed);
  }
}

void keep_sorts_of_lists(Grammar& grammar) {
  const auto is_list = [&](const Phrase& phrase) {
    return joins_collections(grammar, phrase) || is_list_cons(grammar, phrase) || phrase.form == Form::Cells;
  };
  for (uint32_t index = 0; index < grammar.slots.size(); ++index) {
    const Slot& slot = grammar.slots[index];
    if (!slot.is_argument()) continue;
    const bool is_in_list = is_list(grammar.phrases[slot.phrase]);
    Bitset unfit = grammar.phrase_sets.blank();
    for (PhraseId id : grammar.phrases.ids()) {
      const Phrase& phrase = grammar.phrases[id];
      unfit[index_of(id)] = !grammar.order.fits(phrase.sort, slot.sort) && (is_in_list || is_list(phrase));
    }
    grammar.forbid(index, grammar.phrase_sets.intern(unfit));
  }
}

}  // namespace kparse
