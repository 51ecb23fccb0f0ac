// A grammar in the form that the parser runs. It has no chain productions: a phrase stands in a slot if its sort fits
// the slot's and priorities do not forbid it there. So K's own notation is added once, not once for each sort.
#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "kparse/inner/grammar/sort_order.hpp"

namespace kparse {

enum class TerminalId : uint32_t { End = 0, None = UINT32_MAX };
enum class PhraseId : uint32_t { Start = 0, None = UINT32_MAX };

// What a text is, and so which notation joins the definition's own.
enum class Notion : uint8_t {
  Program,  // none; lists have no terminators
  Ground,   // what K prints: parentheses, `~>`, cells, and an expectation's markers
  Rule,     // all of it
};

struct Terminal {
  enum class Kind : uint8_t {
    End,
    Word,
    Regex,
    Quotation,  // in #token("text", "Sort"), whether or not the grammar has strings
    // These are spelt with the names of the definition's sorts, cells and labels.
    Variable,
    SortSuffix,  // `text`, then a sort
    OpenTag,
    CloseTag,
    Label,  // of a symbol with `arity` arguments
    QuotedLabel,
  };
  Kind kind = Kind::Word;
  std::string text;
  int precedence = 0;    // among tokens of one length
  bool reserved = true;  // a reserved Word is never another token too
  uint32_t arity = 0;
  kcore::Span span;  // of a Regex's production
};

// What a phrase means.
enum class Form : uint8_t {
  Apply,
  Token,
  Group,       // just its argument: a bracket, or the start of a text
  ListSingle,  // in a program, the last element of a list
  ListEmpty,   // in a program, no text at all
  Parentheses,
  Sequence,
  EmptySequence,
  Cell,
  Cells,
  NoCells,
  InitialCell,  // initStateCell, for the cell number `field`
  Dot,
  Hole,
  Variable,
  Rewrite,
  As,
  Or,
  If,
  Let,
  Lambda,
  Matches,
  Differs,
  Cast,
  Projection,
  QuotedToken,  // #token("text", "Sort")
  Label,
  QuotedLabel,     // '_+_
  InstanceOfCell,  // ThreadCellMapItem(Key, Cell), which is just the cell
  Record,          // f(...), or fields of it: those before, if any, then the one at `field`
  WithContext,
  Sentence,         // a body, then conditions
  EnsuredSentence,  // a body, then `ensures` alone
};

struct Phrase {
  Form form = Form::Apply;
  kcore::SortId sort = kAnySort;
  kcore::SymbolId symbol = kcore::SymbolId::None;
  kcore::ProductionId source = kcore::ProductionId::None;
  int preference = 0;       // 1 for `prefer`, -1 for `avoid`
  uint32_t greedy_bit = 0;  // its own, if it is [greedy]
  uint32_t field = 0;
  bool open_left = false;  // the dots of a Cell
  bool open_right = false;
  // Its slots. One more, the end, follows them.
  uint32_t first_slot = 0;
  uint32_t end_slot = 0;
};

// A place in a phrase: for a terminal, for an argument, or the end.
struct Slot {
  TerminalId terminal = TerminalId::None;
  kcore::SortId sort = kcore::SortId::None;
  bool inherits_sort = false;  // a parametric argument: it has the sort that is wanted of the whole phrase
  PhraseId phrase = PhraseId::None;
  SetId forbidden = SetId::None;
  uint32_t refused_edges = 0;  // the greedy phrases that may not end this argument, however deep within it

  bool is_terminal() const { return terminal != TerminalId::None; }
  bool is_argument() const { return sort != kcore::SortId::None; }
  bool is_end() const { return !is_terminal() && !is_argument(); }

  static Slot argument(kcore::SortId sort) { return {.sort = sort}; }
  static Slot inherited() { return {.sort = kcore::SortId::K, .inherits_sort = true}; }
};

struct GrammarOptions {
  Notion notion = Notion::Program;
  bool records = false;        // has record patterns, which double the number of phrases
  bool names = false;          // of Rule: has the tokens of programs too, where they are no variables
  bool lenient = false;        // of Ground: reads what people write, and not only what is printed
  bool functions = false;      // of Ground: has the prelude's functions
  bool wary = false;           // of Ground: lacks the productions by which one term could read as several texts
  bool exports_of_k5 = false;  // of Rule: has what the prelude imports privately
  // Of Rule: these three are tried when a text has no parse otherwise.
  bool unknowns = false;     // `?X` and `@X` are variables
  bool loose = false;        // has all that the dialect allows, and a hooked sort and its Map, Set or List are alike
  bool split_signs = false;  // in `N-1` the sign is an operator
  // These two serve to find out why a text does not parse.
  bool ignore_sorts = false;
  bool ignore_priorities = false;

  auto operator<=>(const GrammarOptions&) const = default;  // NOLINT(modernize-use-nullptr): it misreads <=>
};

struct Layout {
  bool is_default = true;  // white space, `//` and `/* */`
  std::vector<Terminal> patterns;
  std::vector<std::pair<std::string, std::string>> nesting_comments;
};

class Grammar {
 public:
  Grammar(const kcore::Definition& definition, GrammarOptions options, SortOrder order);

  // Finds the terminal or adds it.
  Slot terminal(Terminal terminal);
  Slot word(std::string_view text, bool reserved = true);
  bool has_word(std::string_view text) const;
  PhraseId add(Phrase phrase, std::span<const Slot> items);
  PhraseId add(Phrase phrase, std::initializer_list<Slot> items) { return add(phrase, {items.begin(), items.size()}); }

  // No phrase is added after this, and nothing is forbidden before it.
  void close_phrases() { phrase_sets = BitsetPool(phrases.size()); }
  SetId phrases_of(std::initializer_list<Form> forms);
  void forbid(uint32_t slot, SetId unwanted) {
    slots[slot].forbidden = phrase_sets.join(slots[slot].forbidden, unwanted);
  }

  bool fits(kcore::SortId found, kcore::SortId wanted) const {
    return order.fits(found, wanted) || (options.ignore_sorts && !order.is_private(found) && !order.is_private(wanted));
  }
  bool accepts(const Slot& slot, PhraseId phrase) const {
    return fits(phrases[phrase].sort, slot.sort) && !phrase_sets[slot.forbidden][kcore::index_of(phrase)];
  }
  // The first of two slots: a whole text of this sort, and the end of the text.
  uint32_t start_slot(kcore::SortId sort);

  const kcore::Definition& definition;
  GrammarOptions options;
  SortOrder order;
  kcore::Table<TerminalId, Terminal> terminals;
  kcore::Table<PhraseId, Phrase> phrases;
  std::vector<Slot> slots;
  BitsetPool phrase_sets;
  Layout layout;
  std::vector<const kcore::Lexical*> lexicals;
  Bitset visible_sorts;
  uint32_t greedy_count = 0;
  kcore::SortId sentence_sort = kcore::SortId::None;  // of a rule with its conditions

 private:
  std::unordered_map<std::string, TerminalId> terminal_ids_;
  std::unordered_map<kcore::SortId, uint32_t> start_slots_;
};

}  // namespace kparse
