#include "kparse/inner/grammar/grammar.hpp"

#include <algorithm>

namespace kparse {

using namespace kcore;

namespace {

std::string terminal_key(Terminal::Kind kind, std::string_view text) {
  return std::string(1, static_cast<char>(kind)).append(text);
}

}  // namespace

Grammar::Grammar(const Definition& definition, GrammarOptions options, SortOrder sort_order)
    : definition(definition), options(options), order(std::move(sort_order)), visible_sorts(order.size()) {
  terminals.add({.kind = Terminal::Kind::End});
  add({.form = Form::Group, .sort = order.add_private_sort()}, {Slot{.terminal = TerminalId::End}});
}

Slot Grammar::terminal(Terminal terminal) {
  const auto [entry, added] = terminal_ids_.try_emplace(terminal_key(terminal.kind, terminal.text));
  if (added) {
    entry->second = terminals.add(std::move(terminal));
  } else {
    Terminal& known = terminals[entry->second];
    known.reserved |= terminal.reserved;
    known.precedence = std::max(known.precedence, terminal.precedence);
  }
  return {.terminal = entry->second};
}

Slot Grammar::word(std::string_view text, bool reserved) {
  return terminal({.text = std::string(text), .reserved = reserved});
}

bool Grammar::has_word(std::string_view text) const {
  return terminal_ids_.contains(terminal_key(Terminal::Kind::Word, text));
}

PhraseId Grammar::add(Phrase phrase, std::span<const Slot> items) {
  phrase.first_slot = slots.size();
  phrase.end_slot = slots.size() + items.size();
  const PhraseId id = phrases.add(phrase);
  slots.insert(slots.end(), items.begin(), items.end());
  slots.emplace_back();
  for (uint32_t slot = phrase.first_slot; slot <= phrase.end_slot; ++slot) slots[slot].phrase = id;
  return id;
}

SetId Grammar::phrases_of(std::initializer_list<Form> forms) {
  Bitset found = phrase_sets.blank();
  for (PhraseId id : phrases.ids()) {
    if (std::find(forms.begin(), forms.end(), phrases[id].form) != forms.end()) found.set(index_of(id));
  }
  return phrase_sets.intern(found);
}

uint32_t Grammar::start_slot(SortId sort) {
  const auto [entry, added] = start_slots_.try_emplace(sort, slots.size());
  if (added) {
    slots.push_back({.sort = sort, .phrase = PhraseId::Start});
    slots.push_back({.terminal = TerminalId::End, .phrase = PhraseId::Start});
    slots.push_back({.phrase = PhraseId::Start});
  }
  return entry->second;
}

}  // namespace kparse
