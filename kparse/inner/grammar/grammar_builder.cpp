#include "kparse/inner/grammar/grammar_builder.hpp"

#include <algorithm>
#include <charconv>

#include "kcore/model/diagnostic.hpp"
#include "kcore/model/spelling.hpp"
#include "kparse/inner/characters.hpp"
#include "kparse/inner/grammar/generated_functions.hpp"
#include "kparse/inner/grammar/k_notation.hpp"
#include "kparse/inner/grammar/priorities.hpp"
#include "kparse/outer/sdf_pattern.hpp"

namespace kparse {

using namespace kcore;

namespace {

constexpr uint32_t kMaxGreedyProductions = 32;

void add_missing(std::vector<ModuleId>& modules, const std::vector<ModuleId>& more) {
  for (ModuleId module : more) {
    if (std::find(modules.begin(), modules.end(), module) == modules.end()) modules.push_back(module);
  }
}

std::vector<ModuleId> reached_modules(const Definition& definition, ModuleId module, GrammarOptions options) {
  std::vector<ModuleId> modules{module};
  for (size_t next = 0; next < modules.size(); ++next) {
    for (const Import& import : definition.modules[modules[next]].imports) {
      if (options.notion == Notion::Program && !import.in_programs) continue;
      const bool was_public = options.exports_of_k5 && definition.modules[modules[next]].in_prelude;
      if (next == 0 || import.is_public || was_public) add_missing(modules, {import.module});
    }
  }
  return modules;
}

std::vector<ModuleId> modules_in_scope(const Definition& definition, ModuleId module, GrammarOptions options) {
  const Notion notion = options.notion;
  std::vector<ModuleId> modules;
  if (notion == Notion::Ground) {
    for (ModuleId id : definition.modules.ids()) modules.push_back(id);
    return modules;
  }
  modules = reached_modules(definition, module, options);
  for (size_t next = 0; notion == Notion::Program && next < modules.size(); ++next) {
    const ModuleId companion = definition.modules[modules[next]].program_parsing;
    if (companion != ModuleId::None) add_missing(modules, reached_modules(definition, companion, options));
  }
  return modules;
}

// Generated projections belong to a module that does not list them. Without an `own` module nothing is private.
std::vector<ProductionId> productions_of(const Definition& definition, const std::vector<ModuleId>& modules,
                                         ModuleId own) {
  std::vector<bool> in_scope(definition.modules.size());
  for (ModuleId module : modules) in_scope[index_of(module)] = true;
  std::vector<ProductionId> productions;
  for (ProductionId id : definition.productions.ids()) {
    const ModuleId module = definition.productions[id].module;
    if (module == ModuleId::None || !in_scope[index_of(module)]) continue;
    if (definition.productions[id].kind == Production::Kind::Broken) continue;
    if (own == ModuleId::None || own == module || !is_private(definition, definition.productions[id]))
      productions.push_back(id);
  }
  return productions;
}

std::vector<ProductionId> productions_of_programs(const Definition& definition) {
  const ModuleId syntax = definition.syntax_module;
  return productions_of(definition, modules_in_scope(definition, syntax, {}), syntax);
}

int precedence_of(const Production& production) {
  const std::string_view text = production.attributes.value("prec");
  int precedence = 0;
  std::from_chars(text.data(), text.data() + text.size(), precedence);
  return precedence;
}

bool builds_collection(std::string_view hook) {
  return hook.ends_with(".unit") || hook.ends_with(".element") ||
         (hook.ends_with(".concat") && is_collection_hook(hook));
}

bool is_plain_bracket(const Production& production) {
  const std::vector<ProductionItem>& items = production.items;
  const auto is_between = [&](const char* open, const char* close) {
    return items.size() == 3 && items[0].text == open && items[2].text == close &&
           items[0].kind == ProductionItem::Kind::Terminal && items[2].kind == ProductionItem::Kind::Terminal;
  };
  return is_between("{", "}") || is_between("[", "]") || is_between("begin", "end");
}

// Whether the term that the production gives keeps all of the text that it reads.
bool keeps_its_text(const Definition& definition, ProductionId id) {
  const Production& production = definition.productions[id];
  if (definition.modules[production.module].in_prelude || production.kind == Production::Kind::Token) return true;
  if (production.symbol == SymbolId::None) return is_plain_bracket(production);
  const Symbol& symbol = definition.signature[production.symbol];
  if (symbol.kind == SymbolKind::Freezer) return true;
  const auto is_alike = [&](SymbolId other) { return are_spelled_alike(definition, production.symbol, other); };
  return symbol.hook.empty() && symbol.production != ProductionId::None &&
         are_spelled_alike(definition, id, definition, symbol.production) &&
         std::ranges::count(production.items, ProductionItem::Kind::Regex, &ProductionItem::kind) == 0 &&
         std::ranges::all_of(symbol.lesser_overloads, is_alike);
}

class Builder {
 public:
  explicit Builder(Grammar& grammar) : grammar_(grammar), definition_(grammar.definition) {}

  void add_module(const Module& module) {
    for (const Lexical& lexical : module.lexicals) grammar_.lexicals.push_back(&lexical);
    for (const SortDeclaration& declaration : module.sorts) {
      grammar_.visible_sorts.set(index_of(declaration.sort));
      if (notion() == Notion::Program && is_layout(declaration.sort)) grammar_.layout.is_default = false;
    }
  }

  void add_production(ProductionId id) {
    const Production& production = definition_.productions[id];
    if (is_layout(production.sort)) return add_layout(production);
    if (production.kind == Production::Kind::Subsort || !is_wanted(production)) return;
    if (grammar_.options.wary && !keeps_its_text(definition_, id)) return;
    const bool is_list = production.list_partner != ProductionId::None;
    if (is_list && notion() == Notion::Program) return add_program_list(id);
    grammar_.add(phrase_for(id), slots_for(production));
    if (grammar_.options.lenient && production.kind == Production::Kind::ListCons) add_last_element(id);
    if (grammar_.options.records && is_prefix(production) && production.symbol != SymbolId::None) add_record(id);
    if (notion() == Notion::Ground && is_prefix(production)) add_printed_record(id);
  }

  void add_name(ProductionId id) {
    const Production& production = definition_.productions[id];
    if (production.kind != Production::Kind::Token || production.items.size() != 1) return;
    if (production.items[0].kind != ProductionItem::Kind::Regex || is_layout(production.sort)) return;
    if (definition_.signature.name(production.sort).starts_with('#')) return;
    const Terminal name{
        .kind = Terminal::Kind::Regex, .text = production.items[0].text, .precedence = -1, .span = production.span};
    grammar_.add(phrase_for(id), {grammar_.terminal(name)});
  }

  // A program's keywords cannot be its identifiers, but the words that only the semantics uses can.
  void reserve_only(const std::vector<ProductionId>& program_productions) {
    for (Terminal& terminal : grammar_.terminals) terminal.reserved = false;
    for (ProductionId id : program_productions) {
      const Production& production = definition_.productions[id];
      if (is_projection(production) || !is_wanted(production)) continue;
      for (const ProductionItem& item : production.items) {
        if (item.kind == ProductionItem::Kind::Terminal && grammar_.has_word(item.text)) grammar_.word(item.text);
      }
    }
  }

 private:
  Notion notion() const { return grammar_.options.notion; }
  bool is_layout(SortId sort) const { return definition_.signature.name(sort) == "#Layout"; }

  bool is_wanted(const Production& production) const {
    if (production.attributes.has("predicate")) return false;  // the scanner knows these as labels
    if (notion() == Notion::Program) return !production.attributes.has("notInPrograms");
    if (production.kind == Production::Kind::Bracket) {
      return production.items.size() != 3 || production.items[0].text != "(" || production.items[2].text != ")";
    }
    if (notion() == Notion::Rule)
      return !production.attributes.has("notInRules") && !production.attributes.has("onlyLabel");
    if (production.symbol == SymbolId::None || grammar_.options.functions) return true;
    const Symbol& symbol = definition_.signature[production.symbol];
    if (symbol.kind != SymbolKind::Function || builds_collection(symbol.hook)) return true;
    return !definition_.modules[production.module].in_prelude && !is_projection(production);
  }

  void add_layout(const Production& production) {
    if (notion() != Notion::Program) return;
    Layout& layout = grammar_.layout;
    layout.is_default = false;
    const std::vector<ProductionItem>& items = production.items;
    const auto is_text = [](const ProductionItem& item) {
      return item.kind == ProductionItem::Kind::Terminal && !item.text.empty();
    };
    if (production.attributes.has("nested")) {
      if (items.size() != 2 || !is_text(items[0]) || !is_text(items[1])) {
        throw Error(production.span, R"(a nesting comment is two terminals, as in "/*" "*/" [nested])");
      }
      layout.nesting_comments.emplace_back(items[0].text, items[1].text);
    } else if (items.size() == 1 && items[0].kind != ProductionItem::Kind::Nonterminal) {
      const auto kind = items[0].kind == ProductionItem::Kind::Regex ? Terminal::Kind::Regex : Terminal::Kind::Word;
      layout.patterns.push_back({.kind = kind, .text = items[0].text, .span = production.span});
    } else {
      throw Error(production.span, "a production of #Layout is one regular expression, or two terminals with [nested]");
    }
  }

  Phrase phrase_for(ProductionId id) {
    const Production& production = definition_.productions[id];
    const Attributes& attributes = production.attributes;
    Phrase phrase{.sort = production.sort, .symbol = production.symbol, .source = id};
    if (production.has_parameter(production.sort)) phrase.sort = kAnySort;
    // The K of 2016 prints the end of a list with the name of any list that has its separator.
    if (production.kind == Production::Kind::ListNil && notion() == Notion::Ground &&
        definition_.dialect.ordered_lists) {
      phrase.symbol = definition_.signature.make(production.symbol, {}).symbol();
      phrase.sort = definition_.signature[phrase.symbol].sort;
    }
    if (production.kind == Production::Kind::Token) phrase.form = Form::Token;
    if (production.kind == Production::Kind::Bracket)
      phrase.form = phrase.sort == kAnySort ? Form::Parentheses : Form::Group;
    if (attributes.has("prefer")) phrase.preference = 1;
    if (attributes.has("avoid") || is_projection(production)) phrase.preference = -1;
    if (attributes.has("greedy")) {
      if (grammar_.greedy_count == kMaxGreedyProductions) {
        throw Error(production.span, "a grammar may have at most 32 greedy productions");
      }
      phrase.greedy_bit = 1U << grammar_.greedy_count++;
    }
    return phrase;
  }

  Slot argument_slot(const Production& production, SortId sort) const {
    if (!production.has_parameter(sort)) return Slot::argument(sort);
    return sort == production.sort ? Slot::inherited() : Slot::argument(SortId::K);
  }

  std::vector<Slot> slots_for(const Production& production) {
    std::vector<Slot> slots;
    for (const ProductionItem& item : production.items) {
      if (item.kind == ProductionItem::Kind::Nonterminal) {
        slots.push_back(argument_slot(production, item.sort));
      } else if (item.kind == ProductionItem::Kind::Regex) {
        // A printed token may be of any sort that can spell it.
        const int precedence = notion() == Notion::Ground ? 0 : precedence_of(production);
        slots.push_back(grammar_.terminal(
            {.kind = Terminal::Kind::Regex, .text = item.text, .precedence = precedence, .span = production.span}));
      } else if (item.ignores_case && std::ranges::any_of(item.text, is_letter)) {
        slots.push_back(grammar_.terminal({.kind = Terminal::Kind::Regex,
                                           .text = outer::regex_for_text(item.text, true),
                                           .precedence = INT32_MAX,
                                           .span = production.span}));
      } else if (!item.text.empty()) {
        slots.push_back(grammar_.word(item.text, !is_projection(production) || !slots.empty()));
      }
    }
    return slots;
  }

  void add_last_element(ProductionId cons) {
    Phrase phrase = phrase_for(cons);
    phrase.form = Form::ListSingle;
    grammar_.add(phrase, {Slot::argument(definition_.productions[cons].items[0].sort)});
  }

  void add_program_list(ProductionId id) {
    const Production& production = definition_.productions[id];
    Phrase phrase = phrase_for(id);
    if (production.kind == Production::Kind::ListCons) {
      grammar_.add(phrase, slots_for(production));
      add_last_element(id);
    } else if (!production.non_empty && !definition_.productions[production.list_partner].non_empty) {
      phrase.form = Form::ListEmpty;
      grammar_.add(phrase, {});
    }
  }

  // f(... a: 1, b: 2), as the pretty format shows a production whose arguments all have names.
  void add_printed_record(ProductionId id) {
    const Production& production = definition_.productions[id];
    std::vector<Slot> slots;
    bool has_fields = false;
    for (const ProductionItem& item : production.items) {
      if (item.text.empty()) return;
      if (item.kind != ProductionItem::Kind::Nonterminal) {
        slots.push_back(grammar_.word(item.text));
        continue;
      }
      if (!std::exchange(has_fields, true)) slots.push_back(grammar_.word("..."));
      slots.insert(slots.end(),
                   {grammar_.word(item.text, false), grammar_.word(":"), argument_slot(production, item.sort)});
    }
    if (has_fields) grammar_.add(phrase_for(id), slots);
  }

  // f(...) and f(... a: X, b: Y), where the fields are a left-recursive list of a private sort.
  void add_record(ProductionId id) {
    const Production& production = definition_.productions[id];
    Phrase whole = phrase_for(id);
    whole.form = Form::Record;
    std::vector<Slot> head = slots_for(production);
    const Slot open = grammar_.word("(");
    head.erase(std::find_if(head.begin(), head.end(), [&](const Slot& slot) { return slot.terminal == open.terminal; }),
               head.end());
    head.insert(head.end(), {open, grammar_.word("..."), grammar_.word(")")});
    grammar_.add(whole, head);

    Phrase field{.form = Form::Record, .sort = grammar_.order.add_private_sort(), .symbol = whole.symbol, .source = id};
    const Slot fields = Slot::argument(field.sort);
    for (const ProductionItem& item : production.items) {
      if (item.kind != ProductionItem::Kind::Nonterminal) continue;
      if (!item.text.empty()) {
        const Slot name = grammar_.word(item.text, false);
        const Slot value = argument_slot(production, item.sort);
        grammar_.add(field, {name, grammar_.word(":"), value});
        grammar_.add(field, {fields, grammar_.word(","), name, grammar_.word(":"), value});
      }
      ++field.field;
    }
    whole.form = Form::Group;
    head.insert(head.end() - 1, fields);
    grammar_.add(whole, head);
  }

  Grammar& grammar_;
  const Definition& definition_;
};

}  // namespace

bool is_private(const Definition& definition, const Production& production) {
  const bool is_nil = production.kind == Production::Kind::ListNil;
  const Attributes& attributes = (is_nil ? definition.productions[production.list_partner] : production).attributes;
  return attributes.has("private") ||
         (definition.modules[production.module].attributes.has("private") && !attributes.has("public"));
}

std::unique_ptr<Grammar> build_grammar(const Definition& definition, ModuleId module, GrammarOptions options) {
  const std::vector<ModuleId> modules = modules_in_scope(definition, module, options);
  const std::vector<ProductionId> productions = productions_of(definition, modules, module);
  const bool is_rule = options.notion == Notion::Rule;
  const SortOrder::Options order{
      .all_subsorts = options.notion == Notion::Ground || (is_rule && definition.dialect.flat_modules),
      .complete_lists = is_rule,
      .stored_alike = !is_rule || (options.loose && !definition.dialect.loose_sorts),
      .k_anywhere = options.loose && definition.dialect.loose_sorts};
  auto grammar = std::make_unique<Grammar>(definition, options, SortOrder(definition, productions, order));

  Builder builder(*grammar);
  for (ModuleId id : modules) builder.add_module(definition.modules[id]);
  for (ProductionId id : productions) builder.add_production(id);
  add_k_notation(*grammar);
  if (options.notion == Notion::Ground) builder.reserve_only(productions_of_programs(definition));
  if (options.names) {
    for (ProductionId id : productions_of_programs(definition)) builder.add_name(id);
  }
  grammar->close_phrases();
  if (!options.ignore_priorities) apply_priorities(*grammar, modules);
  restrict_lists(*grammar);
  if (options.ignore_sorts) keep_sorts_of_lists(*grammar);
  restrict_k_notation(*grammar);
  return grammar;
}

}  // namespace kparse
