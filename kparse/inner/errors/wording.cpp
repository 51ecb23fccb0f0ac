#include "kparse/inner/errors/wording.hpp"

#include "kcore/term/utf8.hpp"
#include "kparse/inner/characters.hpp"

namespace kparse {

using namespace kcore;

std::string abridge(std::string_view text, size_t length) {
  std::string line;
  for (char c : text) {
    if (!is_space(c)) {
      line += c;
    } else if (!line.ends_with(' ')) {
      line += ' ';
    }
  }
  if (line.size() <= length) return line;
  const auto character_start = [&](size_t offset) { return kcore::start_of_character(line, offset); };
  return line.substr(0, character_start(length / 2)) + " … " + line.substr(character_start(line.size() - length / 2));
}

Fix bracketing(Span text, const std::string& before, const std::string& after) {
  return {"write `" + before + abridge(text.text()) + after + "`", {{text.at_begin(), before}, {text.at_end(), after}}};
}

std::string sort_text(const Grammar& grammar, SortId sort) {
  return sort == kAnySort || grammar.order.is_private(sort) ? "K" : grammar.definition.signature.name(sort);
}

std::string phrase_text(const Grammar& grammar, const Phrase& phrase) {
  std::string text;
  for (uint32_t index = phrase.first_slot; index < phrase.end_slot; ++index) {
    const Slot& slot = grammar.slots[index];
    if (!text.empty()) text += ' ';
    if (slot.is_argument()) {
      text += sort_text(grammar, slot.sort);
      continue;
    }
    const Terminal& terminal = grammar.terminals[slot.terminal];
    if (terminal.kind == Terminal::Kind::Regex) text += 'r';
    text += terminal.kind == Terminal::Kind::Variable ? "a variable" : '"' + abridge(terminal.text) + '"';
  }
  return text;
}

}  // namespace kparse
