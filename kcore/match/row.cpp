#include "kcore/match/row.hpp"

#include <algorithm>

#include "kcore/match/collection_hooks.hpp"
#include "kcore/match/right_side.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {
namespace {

namespace hooks = collection_hooks;

bool is_element(const Pattern& pattern) { return pattern.is(PatternKind::Element); }
bool is_rest_of_sequence(const Pattern& pattern) {
  return pattern.is(PatternKind::Variable) && pattern.sort == SortId::K;
}
Expression number(size_t value) { return constant(Term::small(static_cast<int64_t>(value))); }

class Simplifier {
 public:
  Simplifier(Code& code, const Facts& facts, Row& row)
      : code_(code), signature_(code.signature()), facts_(facts), row_(row) {}

  bool run() {
    // A variable bound by a later test may be the key that an earlier one waits for.
    size_t bound = 0;
    do {
      bound = row_.bindings.size();
      for (Row::Waiting& waiting : std::exchange(row_.tests, {})) {
        if (!match(std::move(waiting.test))) return false;
      }
    } while (row_.bindings.size() != bound && has_unbound_keys_);
    return true;
  }

 private:
  bool wait(Test test, Need::Kind kind, SortId sort = SortId::None) {
    row_.tests.push_back({std::move(test), {kind, sort}});
    return true;
  }

  PlaceId place_in(PlaceId parent, Op load, uint64_t index) { return code_.places().shared({load, parent, index}); }

  bool match(Test test) {
    const Op load = code_.places()[test.place].load;
    if (load == Op::Find || load == Op::Item || load == Op::LastItem) {
      const Facts::Known known = facts_.about(test.place);
      if (known.absent) return false;
      if (!known.reg) return wait(std::move(test), Need::Kind::Presence);
    }
    if (!test.pattern) return true;
    const Pattern& pattern = *test.pattern;
    if (test.kind == Test::Kind::Input) return wait(std::move(test), Need::Kind::Input);
    if (test.kind == Test::Kind::Entries) return entries(std::move(test));
    if (pattern.is(PatternKind::Or)) return wait(std::move(test), Need::Kind::Alternatives);
    if (pattern.is(PatternKind::As)) {
      return std::all_of(pattern.children.begin(), pattern.children.end(), [&](const Pattern& child) {
        return match({test.place, &child, test.known_sort, test.kind});
      });
    }
    if (test.kind == Test::Kind::Stack) return stack(std::move(test));
    switch (pattern.kind) {
      case PatternKind::Variable: return variable(std::move(test));
      case PatternKind::Literal: return literal(std::move(test));
      case PatternKind::Apply: return application(std::move(test));
      case PatternKind::Sequence: return sequence(std::move(test));
      case PatternKind::Map:
      case PatternKind::Set:
      case PatternKind::Bag:
      case PatternKind::List: return collection(std::move(test));
      default: return equals(test);
    }
  }

  bool equals(const Test& test) {
    if (!can_be_computed(*test.pattern, row_.bindings)) {
      has_unbound_keys_ = true;
      return wait(test, Need::Kind::Iteration);
    }
    const Expression wanted = compile_term(code_, *row_.clause, row_.bindings, *test.pattern);
    row_.checks.push_back(operation(Op::Equal, {value_at(test.place), wanted}));
    return true;
  }

  bool bind(const Pattern& variable, Expression value) {
    if (variable.name == "_") return true;
    if (Expression earlier = find_binding(row_.bindings, variable.name)) {
      row_.checks.push_back(operation(Op::Equal, {std::move(earlier), std::move(value)}));
    } else {
      row_.bindings.push_back({variable.name, std::move(value)});
    }
    return true;
  }

  // Builtins read their arguments unchecked, and substitution can put any term in place of a token. So a declared
  // sort is taken on trust only where no builtin could be misled by it.
  bool is_trusted(const Test& test, SortId sort) const {
    if (sort == SortId::K) return true;
    if (!signature_.is_subsort(test.known_sort, sort)) return false;
    return sort == SortId::KItem || code_.places()[test.place].load == Op::LoadSlot ||
           (sort >= SortId::FirstDeclared && !signature_.find_token_symbol(sort));
  }

  std::optional<bool> has_sort(const Test& test, SortId sort) const {
    if (is_trusted(test, sort)) return true;
    const SymbolId symbol = facts_.about(test.place).symbol;
    if (symbol != SymbolId::None) return signature_.is_subsort(signature_[symbol].sort, sort);
    for (const Facts::SortTest& known : facts_.sort_tests) {
      if (known.place != test.place) continue;
      if (known.holds ? signature_.is_subsort(known.sort, sort) : signature_.is_subsort(sort, known.sort)) {
        return known.holds;
      }
    }
    return std::nullopt;
  }

  bool variable(Test test) {
    const Pattern& pattern = *test.pattern;
    const std::optional<bool> fits = has_sort(test, pattern.sort);
    const std::optional<bool> excluded = pattern.excluded == SortId::None ? false : has_sort(test, pattern.excluded);
    if (fits == false || excluded == true) return false;
    if (!excluded) return wait(std::move(test), Need::Kind::Sort, pattern.excluded);
    if (!fits) return wait(std::move(test), Need::Kind::Sort, pattern.sort);
    return bind(pattern, value_at(test.place));
  }

  bool literal(Test test) {
    const Term& value = test.pattern->value;
    const Facts::Known known = facts_.about(test.place);
    if (known.symbol != SymbolId::None && known.symbol != value.symbol()) return false;
    if (value.is_node()) return equals(test);
    return known.word ? known.word == value.word() : wait(std::move(test), Need::Kind::Word);
  }

  bool application(Test test) {
    const Pattern& pattern = *test.pattern;
    const Symbol& declared = signature_[pattern.symbol];
    if (declared.kind == SymbolKind::Function) return equals(test);
    const SymbolId symbol = facts_.about(test.place).symbol;
    if (symbol == SymbolId::None) {
      const bool is_ruled_out = declared.lesser_overloads.empty() &&
                                std::ranges::count(facts_.ruled_out, std::pair(test.place, pattern.symbol)) > 0;
      return !is_ruled_out && wait(std::move(test), Need::Kind::Symbol);
    }
    if (!signature_.covers(pattern.symbol, symbol)) return false;
    const std::vector<SortId>& sorts = signature_[symbol].arguments;
    for (size_t index = 0; index < pattern.children.size(); ++index) {
      const SortId sort = index < sorts.size() ? sorts[index] : SortId::K;
      if (!match({place_in(test.place, Op::Field, index), &pattern.children[index], sort})) return false;
    }
    return true;
  }

  // A sequence pattern against a term, which is a stack unless it is a single item.
  bool sequence(Test test) {
    const std::vector<Pattern>& items = test.pattern->children;
    if (items.size() == 1 && is_rest_of_sequence(items[0])) return match({test.place, &items[0], test.known_sort});
    const SymbolId symbol = facts_.about(test.place).symbol;
    if (symbol == SymbolId::None) return wait(std::move(test), Need::Kind::Symbol);
    if (symbol == SymbolId::Sequence || symbol == SymbolId::EmptySequence) {
      test.kind = Test::Kind::Stack;
      return stack(std::move(test));
    }
    if (items.empty() || items.size() > 2 || !match({test.place, &items[0], SortId::KItem})) return false;
    return items.size() == 1 || (is_rest_of_sequence(items[1]) && bind(items[1], constant(empty_sequence())));
  }

  bool stack(Test test) {
    const Pattern& pattern = *test.pattern;
    const std::span<const Pattern> all =
        pattern.is(PatternKind::Sequence) ? std::span(pattern.children) : std::span(&pattern, 1);
    const std::span<const Pattern> items = all.subspan(test.next);
    if (items.size() == 1 && is_rest_of_sequence(items[0])) {
      if (items[0].excluded != SortId::None) return match({place_in(test.place, Op::AsTerm, 0), &items[0]});
      return bind(items[0], operation(Op::FromStack, {value_at(test.place)}));
    }
    if (items.size() == 1 && &items[0] != &pattern && items[0].sort == SortId::K &&
        (items[0].is(PatternKind::As) || items[0].is(PatternKind::Or) || items[0].is(PatternKind::Sequence))) {
      return match({test.place, &items[0], SortId::K, Test::Kind::Stack});
    }
    const SymbolId symbol = facts_.about(test.place).symbol;
    if (symbol == SymbolId::None) return wait(std::move(test), Need::Kind::Symbol);
    if (items.empty() || symbol != SymbolId::Sequence) return items.empty() && symbol == SymbolId::EmptySequence;
    return match({place_in(test.place, Op::Field, 0), &items[0], SortId::KItem}) &&
           match({place_in(test.place, Op::Field, 1), &pattern, SortId::K, Test::Kind::Stack, test.next + 1});
  }

  bool collection(Test test) {
    const Pattern& pattern = *test.pattern;
    const bool is_list = pattern.is(PatternKind::List);
    const bool is_set = pattern.is(PatternKind::Set);
    if (pattern.children.empty()) {
      const SymbolId symbol = facts_.about(test.place).symbol;
      if (symbol == SymbolId::None) return wait(std::move(test), Need::Kind::Symbol);
      return symbol == (is_list ? SymbolId::EmptyList : is_set ? SymbolId::EmptySet : SymbolId::EmptyMap);
    }
    const SortId sort = is_list ? SortId::List : is_set ? SortId::Set : SortId::Map;
    const std::optional<bool> fits = has_sort(test, sort);
    if (!fits) return wait(std::move(test), Need::Kind::Sort, sort);
    if (!*fits) return false;
    if (std::all_of(pattern.children.begin(), pattern.children.end(), is_element)) {
      const Expression size =
          hook_call(pattern.is(PatternKind::Bag) ? hooks::kBagSize : hooks::kSize, {value_at(test.place)});
      row_.checks.push_back(operation(Op::Equal, {size, number(pattern.children.size())}));
    }
    if (is_list) return list(test);
    test.kind = Test::Kind::Entries;
    test.keys.resize(pattern.children.size());
    return entries(std::move(test));
  }

  bool list(const Test& test) {
    const std::vector<Pattern>& children = test.pattern->children;
    const size_t front = std::find_if_not(children.begin(), children.end(), is_element) - children.begin();
    const size_t back = front < children.size() ? children.size() - front - 1 : 0;
    // That the last of the items exists shows that those in front and those behind do not overlap.
    if (front + back > 0 && !match({place_in(test.place, Op::Item, front + back - 1)})) return false;
    for (size_t index = 0; index < children.size(); ++index) {
      if (index == front) continue;
      const PlaceId item = index < front ? place_in(test.place, Op::Item, index)
                                         : place_in(test.place, Op::LastItem, children.size() - 1 - index);
      if (!match({item, &children[index].children[0], SortId::KItem})) return false;
    }
    if (front == children.size()) return true;
    Expression rest = value_at(test.place);
    if (back > 0) return bind(children[front], hook_call(hooks::kListDrop, {rest, number(front), number(back)}));
    for (size_t dropped = 0; dropped < front; ++dropped) rest = operation(Op::DropFirst, {rest});
    return bind(children[front], rest);
  }

  bool entries(Test test) {
    const std::vector<Pattern>& children = test.pattern->children;
    while (const std::optional<NextEntry> entry = next_entry(row_, test)) {
      has_unbound_keys_ |= !entry->is_bound;
      if (!entry->is_bound) return wait(std::move(test), Need::Kind::Iteration);
      const std::vector<Pattern>& parts = children[entry->child].children;
      const Expression key = compile_term(code_, *row_.clause, row_.bindings, parts[0]);
      if (!key->is(Op::Copy) && !key->is(Op::Constant)) return wait(std::move(test), Need::Kind::Key);
      const PlaceId key_place =
          key->is(Op::Copy) ? key->place : place_in(PlaceId::None, Op::Borrow, code_.keep(key->constant));
      test.keys[entry->child] = key;
      const PlaceId found = place_in(test.place, Op::Find, index_of(key_place));
      if (!match({found, parts.size() > 1 ? &parts[1] : nullptr, SortId::KItem})) return false;
    }
    const Expression rest = remainder(test);
    const auto variable = std::find_if_not(children.begin(), children.end(), is_element);
    return variable == children.end() || bind(*variable, rest);
  }

  // The collection without the elements that were found, with the checks that no element was found twice.
  Expression remainder(const Test& test) {
    Expression rest = value_at(test.place);
    std::vector<Expression> earlier;
    for (const Expression& key : test.keys) {
      if (!key) continue;
      if (test.pattern->is(PatternKind::Bag)) {
        if (!earlier.empty()) row_.checks.push_back(operation(Op::Has, {key, rest}));
        rest = hook_call(hooks::kBagTake, {rest, key});
      } else {
        for (const Expression& other : earlier)
          row_.checks.push_back(operation(Op::Not, {operation(Op::Equal, {other, key})}));
        rest = operation(Op::Remove, {rest, key});
      }
      earlier.push_back(key);
    }
    return rest;
  }

  Code& code_;
  const Signature& signature_;
  const Facts& facts_;
  Row& row_;
  bool has_unbound_keys_ = false;
};

}  // namespace

Facts::Known Facts::about(PlaceId place) const {
  for (const Known& known : places) {
    if (known.place == place) return known;
  }
  return {place};
}

Facts::Known& Facts::operator[](PlaceId place) {
  for (Known& known : places) {
    if (known.place == place) return known;
  }
  return places.emplace_back(Known{place});
}

bool can_be_computed(const Pattern& pattern, const Bindings& bindings) {
  if (pattern.is(PatternKind::Variable)) return find_binding(bindings, pattern.name) != nullptr;
  if (pattern.is(PatternKind::Or) || pattern.is(PatternKind::As)) return false;
  return std::all_of(pattern.children.begin(), pattern.children.end(),
                     [&](const Pattern& child) { return can_be_computed(child, bindings); });
}

Row initial_row(Code& code, const Function& function, const Clause& clause) {
  Row row{&clause};
  const auto add = [&](Test test) { row.tests.push_back({std::move(test), {Need::Kind::Symbol}}); };
  for (size_t index = 0; index < clause.arguments.size(); ++index) {
    add({code.places().shared({Op::Copy, PlaceId::None, index}), clause.arguments[index],
         function.argument_sorts[index]});
  }
  for (const auto& [id, pattern] : clause.reads) {
    const Slot& slot = code.rules().layout.slots[id];
    Test test{code.places().shared({Op::LoadSlot, PlaceId::None, index_of(id)}), pattern, slot.sort};
    if (holds_stack(slot)) test.kind = Test::Kind::Stack;
    const bool wants_items =
        pattern->is(PatternKind::List) && !pattern->children.empty() && is_element(pattern->children[0]);
    if (wants_items && function.kind != Function::Kind::Value &&
        code.definition().configuration.cells[slot.cell].stream == Stream::Input) {
      test.kind = Test::Kind::Input;
    }
    add(std::move(test));
  }
  return row;
}

bool simplify(Code& code, const Facts& facts, Row& row) { return Simplifier(code, facts, row).run(); }

std::optional<NextEntry> next_entry(const Row& row, const Test& test) {
  std::optional<NextEntry> unbound;
  for (size_t child = 0; child < test.keys.size(); ++child) {
    const Pattern& element = test.pattern->children[child];
    if (test.keys[child] || !is_element(element)) continue;
    if (can_be_computed(element.children[0], row.bindings)) return NextEntry{child, true};
    if (!unbound) unbound = NextEntry{child, false};
  }
  return unbound;
}

}  // namespace kcore
