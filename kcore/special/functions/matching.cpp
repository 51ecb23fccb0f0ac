#include "kcore/special/functions/matching.hpp"

#include <bit>

#include "kcore/special/functions/ownership.hpp"
#include "kcore/special/functions/routines.hpp"
#include "kcore/special/functions/tests.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore::special::functions {
namespace {

// A switch tries this many cases one by one. Beyond that it jumps through a table, and tries those of one bucket.
constexpr size_t kCasesInARow = 4;
constexpr size_t kFewestBuckets = 16;
constexpr size_t kMostBuckets = 1024;

void end_with_dispatch(Path& path, LocalId subject, LazyExit::Spread spread, size_t buckets) {
  const Register reg = path.load(subject);
  State next = path.state;
  next.attempt.symbols_tried = 0;
  LazyExit* exit = path.exit_to(std::move(next), std::clamp(std::bit_ceil(buckets), kFewestBuckets, kMostBuckets));
  exit->spread = spread;
  exit->subject = reg;
  path.end_with({.action = Action::Dispatch, .a = reg, .exit = exit});
}

// `look` emits an operation that gives a term or 0, and is not repeated when the other answer is compiled.
template <class Look>
LocalId found_by(Path& path, LocalId lender, Look look) {
  if (path.state.attempt.found == LocalId::None) {
    const auto [reg, example] = look();
    path.state.attempt.found = path.computed(reg, Local::Hold::Nothing, lender);
    if (example) path.set_example(path.state.attempt.found, *example);
  }
  const LocalId found = path.state.attempt.found;
  if (!is_word(path, found, 0)) return found;
  path.drop(found);
  return LocalId::None;
}

using Looked = std::pair<Register, std::optional<Word>>;

// A constant key has its place in a record of a known shape.
std::optional<LocalId> find_in_record(Path& path, LocalId map, LocalId key) {
  const std::optional<Word> example = path.example(map);
  if (!path[key].is_constant || !example || !view(*example).is(SymbolId::MapRecord) || !path.may_fork(kCasesInARow))
    return std::nullopt;
  const Shape shape{node_of(*example)->size};
  if (!has_symbol(path, map, SymbolId::MapRecord) ||
      !decide(path, {.action = Action::GuardShape, .a = map, .shape = shape}))
    return std::nullopt;
  const std::optional<size_t> position = shape_position(shape, path[key].word);
  return position ? path.use(path.field(map, *position)) : LocalId::None;
}

}  // namespace

const Label* compile_symbol_switch(Path& path, const Instruction& in, LocalId subject) {
  if (path[subject].symbol == SymbolId::None) {
    Attempt& attempt = path.state.attempt;
    const size_t buckets = attempt.dispatch != nullptr ? attempt.dispatch->buckets.size() : 0;
    const size_t cases = in.table->keys().size();
    if (buckets == 0 ? cases > kCasesInARow || attempt.symbols_tried == kCasesInARow
                     : buckets < kMostBuckets && attempt.symbols_tried == kCasesInARow) {
      end_with_dispatch(path, subject, LazyExit::Spread::BySymbol, 4 * std::max(cases, 2 * buckets));
      return nullptr;
    }
    const std::optional<Word> example = path.example(subject);
    if (!example) {
      path.wait_until_reached();
      return nullptr;
    }
    ++attempt.symbols_tried;
    has_symbol(path, subject, symbol_of(*example));
  }
  return &path.code().case_for(*in.table, path[subject].symbol);
}

const Label* compile_word_switch(Path& path, const Instruction& in, LocalId subject) {
  const Attempt attempt = path.state.attempt;
  std::vector<Word> keys = in.table->keys();
  if (attempt.dispatch != nullptr) {
    std::erase_if(keys, [&](Word key) { return attempt.dispatch->bucket_of(key) != attempt.bucket; });
  } else if (keys.size() > kCasesInARow && !path[subject].is_constant && path[subject].form != Local::Form::Node) {
    end_with_dispatch(path, subject, LazyExit::Spread::ByWord, 2 * keys.size());
    return nullptr;
  }
  if (const auto likeliest = std::ranges::find(keys, path.example(subject)); likeliest != keys.end())
    std::iter_swap(keys.begin(), likeliest);
  for (const Word key : keys) {
    if (is_word(path, subject, key)) return in.table->find(key);
  }
  return in.otherwise;
}

bool is_of_sort(Path& path, LocalId subject, const SortMembers& members) {
  const std::optional<Word> example = path.example(subject);
  const bool seems_small = members.has(SymbolId::Int) && (!example || view(*example).is_small());
  return (seems_small && ensure_small(path, subject)) ||
         decide(path, {.action = Action::GuardSort, .a = subject, .members = &members});
}

LocalId compile_find(Path& path, LocalId map, LocalId key) {
  if (path.state.attempt.found == LocalId::None) {
    if (const std::optional<LocalId> found = find_in_record(path, map, key)) return *found;
  }
  return found_by(path, map, [&]() -> Looked {
    const std::optional<Word> table = path.example(map);
    const std::optional<Word> name = path.example(key);
    const bool key_is_index = table && is_array(view(*table)) && ensure_small(path, key) && path.may_fork() &&
                              has_symbol(path, map, symbol_of(*table));
    const Register reg = path.emit_result(
        {.action = Action::Find, .a = path.load(map), .b = path.load(key), .key_is_index = key_is_index});
    return {reg, table && name ? std::optional(routines::find(nullptr, *table, *name)) : std::nullopt};
  });
}

LocalId compile_item(Path& path, const Instruction& in, LocalId list) {
  return found_by(path, list, [&]() -> Looked {
    const Register load = path.emit_address(&in);
    return {path.emit_result({.action = Action::Run, .a = path.load(list), .b = load, .routine = routines::item}), {}};
  });
}

LocalId compile_next_key(Path& path, LocalId map, LocalId previous) {
  return found_by(path, map, [&]() -> Looked {
    return {path.emit_result(
                {.action = Action::Run, .a = path.load(map), .b = path.load(previous), .routine = routines::next_key}),
            {}};
  });
}

LocalId compile_as_term(Path& path, LocalId stack) {
  const bool is_one_item =
      has_symbol(path, stack, SymbolId::Sequence) && is_word(path, path.field(stack, 1), kEmptySequence);
  return path.use(is_one_item ? path.field(stack, 0) : stack);
}

// A round only borrows what was there before the loop. So once nothing is left to build or to let go of, every round
// begins in the same state but for its key.
void go_to_loop_head(Path& path, const Instruction& in) {
  Activation& activation = path.activation();
  const Register key = path.load(activation.registers[in.to]);
  const auto known = std::ranges::find(activation.loops, &in, &LoopHead::next_key);
  const bool is_first_round = known == activation.loops.end();
  for (; !is_first_round && activation.borrowed.size() > known->borrowed; activation.borrowed.pop_back())
    path.drop(activation.borrowed.back());
  for (const LocalId id : path.state.locals.ids()) {
    if (path[id].kind == Local::Kind::Virtual && path[id].uses > 0) build(path, id);
  }
  settle(path, Settling::Final);
  free_spare_memory(path);
  if (!is_first_round) return path.end_with({.action = Action::Loop, .a = key, .exit = known->exit});

  auto& head = static_cast<Continuation&>(*path.exit_to(path.state));
  head.subject = Register{head.state.next_register++};
  head.first_free = Register{head.state.next_register};
  Activation& inside = head.state.activations.back();
  inside.loops.push_back({&in, &head, inside.borrowed.size()});
  inside.registers[in.to] = head.state.locals.add({.form = Local::Form::Immediate, .uses = 1, .reg = head.subject});
  inside.borrowed.push_back(inside.registers[in.to]);
  head.state.attempt.is_at_loop_head = true;
  path.end_with({.action = Action::Loop, .a = key, .exit = &head});
}

}  // namespace kcore::special::functions
