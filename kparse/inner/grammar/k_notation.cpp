#include "kparse/inner/grammar/k_notation.hpp"

#include <set>

#include "kcore/model/pattern_tools.hpp"

namespace kparse {

using namespace kcore;

namespace {

constexpr Slot kComputation{.sort = SortId::K};
constexpr Slot kCondition{.sort = SortId::Bool};
constexpr Slot kCells{.sort = SortId::Bag};

void add_sequences(Grammar& grammar) {
  grammar.add({.form = Form::Sequence, .sort = SortId::K}, {kComputation, grammar.word("~>"), kComputation});
  grammar.add({.form = Form::EmptySequence, .sort = SortId::K}, {grammar.word(".K")});
}

// K's own name for no instances of a cell, such as `.ThreadCellSet`.
std::string empty_collection(const Grammar& grammar, const CellDeclaration& cell) {
  return ("." + grammar.definition.signature.name(cell.sort)).append(cell.attributes.value("type"));
}

// K's way to make a collection of one instance: ThreadCellSetItem(Cell), or for a Map with the key before the cell.
void add_instance_of(Grammar& grammar, const CellDeclaration& cell) {
  std::vector<Slot> slots{grammar.word(empty_collection(grammar, cell).substr(1) + "Item"), grammar.word("(")};
  if (cell.multiplicity == Multiplicity::Map) slots.insert(slots.end(), {kCells, grammar.word(",")});
  slots.insert(slots.end(), {kCells, grammar.word(")")});
  grammar.add({.form = Form::InstanceOfCell, .sort = SortId::Bag}, slots);
}

void add_cells(Grammar& grammar) {
  const Slot open = grammar.terminal({.kind = Terminal::Kind::OpenTag});
  const Slot close = grammar.terminal({.kind = Terminal::Kind::CloseTag});
  grammar.add({.form = Form::Cell, .sort = SortId::Bag}, {open, kComputation, close});
  grammar.add({.form = Form::Cells, .sort = SortId::Bag}, {kCells, kCells});
  grammar.add({.form = Form::NoCells, .sort = SortId::Bag}, {grammar.word(".Bag")});
  for (const CellDeclaration& cell : grammar.definition.configuration.cells) {
    if (cell.multiplicity == Multiplicity::One) continue;
    grammar.add({.form = Form::NoCells, .sort = SortId::Bag}, {grammar.word(empty_collection(grammar, cell))});
  }
  if (grammar.options.notion != Notion::Rule) return;
  const auto& cells = grammar.definition.configuration.cells;
  for (const CellId id : cells.ids()) {
    const Slot name = grammar.word("init" + grammar.definition.signature.name(cells[id].sort));
    const Phrase initial{.form = Form::InitialCell, .sort = cells[id].sort, .field = index_of(id)};
    grammar.add(initial, {name});
    if (cells[id].attributes.has("type")) add_instance_of(grammar, cells[id]);
  }
  const Slot dots = grammar.word("...");
  grammar.add({.form = Form::Cell, .sort = SortId::Bag, .open_left = true, .open_right = true}, {open, dots, close});
  grammar.add({.form = Form::Cell, .sort = SortId::Bag, .open_left = true}, {open, dots, kComputation, close});
  grammar.add({.form = Form::Cell, .sort = SortId::Bag, .open_right = true}, {open, kComputation, dots, close});
  grammar.add({.form = Form::Cell, .sort = SortId::Bag, .open_left = true, .open_right = true},
              {open, dots, kComputation, dots, close});
}

void add_casts(Grammar& grammar) {
  const auto suffix = [&](const char* text) {
    return grammar.terminal({.kind = Terminal::Kind::SortSuffix, .text = text});
  };
  const Slot open = grammar.word("{");
  const Slot close = grammar.word("}");
  grammar.add({.form = Form::Cast}, {kComputation, suffix(":")});
  grammar.add({.form = Form::Cast}, {kComputation, suffix("::")});
  // `{ S }::Block` is the user's own block, cast, if it can be.
  grammar.add({.form = Form::Cast, .preference = -1}, {open, kComputation, close, suffix("::")});
  grammar.add({.form = Form::Cast}, {open, kComputation, close, suffix("<:")});
  grammar.add({.form = Form::Projection}, {open, kComputation, close, suffix(":>")});
  grammar.add({.form = Form::Projection}, {suffix("project:"), grammar.word("("), kComputation, grammar.word(")")});
  if (grammar.definition.dialect.old_notation) {
    for (const char* text : {":>", "<:"})
      grammar.add({.form = Form::Cast, .preference = -1}, {kComputation, suffix(text)});
  }

  for (SortId sort : {SortId::K, SortId::KItem, SortId::KResult, SortId::Int, SortId::Bool})
    grammar.visible_sorts.set(index_of(sort));
  for (uint32_t sort = 0; sort < grammar.order.size(); ++sort) {
    if (grammar.order.is_subsort(SortId{sort}, SortId::Bag)) grammar.visible_sorts.set(sort);
  }
}

void add_labels(Grammar& grammar) {
  std::set<size_t> arities{1};
  for (const Symbol& symbol : grammar.definition.signature.symbols()) {
    if (symbol.production != ProductionId::None) arities.insert(symbol.arguments.size());
  }
  const Slot open = grammar.word("(");
  const Slot close = grammar.word(")");
  for (size_t arity : arities) {
    const Slot label = grammar.terminal(
        {.kind = Terminal::Kind::Label, .text = std::to_string(arity), .arity = static_cast<uint32_t>(arity)});
    std::vector<Slot> slots{label, open};
    for (size_t index = 0; index < arity; ++index) {
      if (index > 0) slots.push_back(grammar.word(","));
      slots.push_back(kComputation);
    }
    slots.push_back(close);
    grammar.add({.form = Form::Label}, slots);
    if (arity == 0) grammar.add({.form = Form::Label}, {label, open, grammar.word(".KList"), close});
  }
}

void add_quoted_labels(Grammar& grammar) {
  const std::optional<SortId> label = grammar.definition.signature.find_sort("KLabel");
  if (!label || !grammar.definition.dialect.old_notation) return;
  grammar.add({.form = Form::QuotedLabel, .sort = *label}, {grammar.terminal({.kind = Terminal::Kind::QuotedLabel})});
}

void add_operators(Grammar& grammar) {
  const auto word = [&](const char* text) { return grammar.word(text); };
  const Slot same = Slot::inherited();
  grammar.add({.form = Form::Rewrite}, {same, word("=>"), same});
  grammar.add({.form = Form::As, .preference = 1}, {same, word("#as"), same});
  grammar.add({.form = Form::Or, .preference = 1}, {same, word("#Or"), same});
  grammar.add({.form = Form::If}, {word("#if"), kCondition, word("#then"), same, word("#else"), same, word("#fi")});
  grammar.add({.form = Form::Let}, {word("#let"), kComputation, word("="), kComputation, word("#in"), same});
  grammar.add({.form = Form::Lambda}, {word("#fun"), word("("), same, word(")"), word("("), kComputation, word(")")});
  grammar.add({.form = Form::Matches, .sort = SortId::Bool}, {kComputation, word(":=K"), kComputation});
  grammar.add({.form = Form::Differs, .sort = SortId::Bool}, {kComputation, word(":/=K"), kComputation});
}

void add_quoted_tokens(Grammar& grammar) {
  const Slot text = grammar.terminal({.kind = Terminal::Kind::Quotation});
  grammar.add({.form = Form::QuotedToken},
              {grammar.word("#token"), grammar.word("("), text, grammar.word(","), text, grammar.word(")")});
}

void add_sentences(Grammar& grammar) {
  const Slot body = Slot::argument(grammar.order.add_private_sort());
  const Slot open = grammar.word("[");
  const Slot close = grammar.word("]");
  grammar.add({.form = Form::Group, .sort = body.sort}, {kComputation});
  grammar.add({.form = Form::WithContext, .sort = body.sort}, {open, open, kComputation, close, close, kCells});

  grammar.sentence_sort = grammar.order.add_private_sort();
  const Phrase sentence{.form = Form::Sentence, .sort = grammar.sentence_sort};
  const Slot ensures = grammar.word("ensures");
  grammar.add(sentence, {body});
  grammar.add({.form = Form::EnsuredSentence, .sort = sentence.sort}, {body, ensures, kCondition});
  for (const char* keyword : {"requires", "when"}) {
    grammar.add(sentence, {body, grammar.word(keyword), kCondition});
    grammar.add(sentence, {body, grammar.word(keyword), kCondition, ensures, kCondition});
  }
}

template <class Predicate>
SetId phrases_where(Grammar& grammar, Predicate predicate) {
  Bitset found = grammar.phrase_sets.blank();
  for (PhraseId id : grammar.phrases.ids()) found[index_of(id)] = predicate(grammar.phrases[id]);
  return grammar.phrase_sets.intern(found);
}

// The phrases that K's notation keeps from the first and the last argument of each phrase.
class Edges {
 public:
  explicit Edges(Grammar& grammar) : grammar_(grammar) {}

  std::pair<SetId, SetId> forbidden(const Phrase& phrase) {
    if (hook_of(phrase) == "ML.and") return {join(loose_or_dot_, or_), join(loose_, or_)};
    if (is_logic_hook(hook_of(phrase))) return {loose_or_dot_, loose_};
    switch (phrase.form) {
      case Form::Apply:
      case Form::ListSingle:
        return {join(loose_or_dot_, logic_),
                join(phrase.end_slot - phrase.first_slot == 2 && starts_open(phrase) ? loose_or_dot_ : loose_, logic_)};
      case Form::Rewrite:
        return {grammar_.phrases_of({Form::Rewrite, Form::Let}), grammar_.phrases_of({Form::Rewrite})};
      case Form::Let: return {SetId::None, grammar_.phrases_of({Form::Rewrite})};
      case Form::Sequence: return {loose_, grammar_.phrases_of({Form::Rewrite})};
      case Form::Cells: return {loose_or_dot_, join(loose_or_dot_, grammar_.phrases_of({Form::Cells}))};
      case Form::Or: return {loose_, join(loose_, grammar_.phrases_of({Form::Or}))};
      case Form::As: return {join(loose_, grammar_.phrases_of({Form::Or, Form::As})), all_but_names()};
      case Form::Matches:
      case Form::Differs: return {join(loose_, connectives()), join(loose_, connectives())};
      case Form::Cast:
        return {phrases_where(grammar_, [&](const Phrase& operand) { return ends_open(operand); }), SetId::None};
      default: return {SetId::None, SetId::None};
    }
  }

  bool starts_open(const Phrase& phrase) const { return grammar_.slots[phrase.first_slot].is_argument(); }
  bool ends_open(const Phrase& phrase) const {
    return phrase.end_slot > phrase.first_slot && grammar_.slots[phrase.end_slot - 1].is_argument();
  }

 private:
  SetId join(SetId left, SetId right) { return grammar_.phrase_sets.join(left, right); }

  SetId all_but_names() {
    return grammar_.phrase_sets.intern(
        ~grammar_.phrase_sets[grammar_.phrases_of({Form::Variable, Form::Cast, Form::Parentheses})]);
  }

  SetId connectives() {
    return phrases_where(grammar_, [&](const Phrase& phrase) {
      if (phrase.form == Form::Matches || phrase.form == Form::Differs) return true;
      return hook_of(phrase).starts_with("BOOL.") || is_logic_hook(hook_of(phrase));
    });
  }

  std::string_view hook_of(const Phrase& phrase) const {
    return phrase.form == Form::Apply ? grammar_.definition.signature[phrase.symbol].hook : std::string_view();
  }

  Grammar& grammar_;
  SetId loose_ = grammar_.phrases_of({Form::Rewrite, Form::Let, Form::Sequence});
  // A bare dot beside another term is always the user's own terminal, as in `Object . Field`.
  SetId loose_or_dot_ = join(loose_, grammar_.phrases_of({Form::Dot}));
  SetId or_ = grammar_.phrases_of({Form::Or});
  // #And and the quantifiers bind more loosely than any production.
  SetId logic_ = phrases_where(
      grammar_, [this](const Phrase& phrase) { return is_logic_hook(hook_of(phrase)) && ends_open(phrase); });
};

}  // namespace

void add_k_notation(Grammar& grammar) {
  add_sequences(grammar);
  if (grammar.options.notion == Notion::Program) return;
  grammar.add({.form = Form::Parentheses}, {grammar.word("("), Slot::inherited(), grammar.word(")")});
  grammar.add({.form = Form::Dot}, {grammar.word(".")});
  add_cells(grammar);
  add_quoted_tokens(grammar);
  if (grammar.options.notion == Notion::Ground) {
    grammar.add({.form = Form::Variable}, {grammar.word("_")});
    grammar.add({.form = Form::Hole}, {grammar.word("HOLE")});
    return;
  }
  grammar.add({.form = Form::Variable}, {grammar.terminal({.kind = Terminal::Kind::Variable})});
  add_casts(grammar);
  add_labels(grammar);
  add_quoted_labels(grammar);
  add_operators(grammar);
  add_sentences(grammar);
}

void restrict_k_notation(Grammar& grammar) {
  Edges edges(grammar);
  const SetId notation =
      phrases_where(grammar, [](const Phrase& phrase) { return phrase.source == ProductionId::None; });
  for (const Phrase& phrase : grammar.phrases) {
    // With `Name ::= #LowerId [token]`, a variable is not the text of a Name.
    for (uint32_t slot = phrase.first_slot; phrase.form == Form::Token && slot < phrase.end_slot; ++slot) {
      if (grammar.slots[slot].is_argument()) grammar.forbid(slot, notation);
    }
    const auto [first, last] = edges.forbidden(phrase);
    if (edges.starts_open(phrase)) grammar.forbid(phrase.first_slot, first);
    if (edges.ends_open(phrase)) grammar.forbid(phrase.end_slot - 1, last);
  }
}

}  // namespace kparse
