#include "kcore/special/functions/ownership.hpp"

#include <cassert>

#include "kcore/special/functions/tests.hpp"

namespace kcore::special::functions {
namespace {

using Hold = Local::Hold;

// Opening a larger node takes more code than it saves.
constexpr uint32_t kMostFieldsOpened = 32;

// The locals in use that are loaded from this one or lent by it, with none of their kind in between.
LocalIds dependents_of(Path& path, LocalId lender) {
  LocalIds dependents;
  for (const LocalId id : path.state.locals.ids()) {
    if (!path[id].is_needed()) continue;
    LocalId above = path[id].parent;
    while (above != LocalId::None && above != lender && !path[above].is_needed()) above = path[above].parent;
    if (above == lender) dependents.push_back(id);
  }
  return dependents;
}

void count(Path& path, Action action, LocalId id) {
  path.emit({.action = action,
             .a = path.load(id),
             .form = path[id].form == Local::Form::Node ? WordForm::Node : WordForm::AnyTerm});
}

// From here on the local may be freed or changed, so what depends on it must stand alone.
void give_up(Path& path, LocalId id) {
  for (const LocalId dependent : dependents_of(path, id)) {
    path.pin(dependent);
    if (path[dependent].hold != Hold::Nothing || !path[dependent].may_be_node()) continue;
    count(path, Action::Retain, dependent);
    path[dependent].hold = Hold::Reference;
  }
  path[id].hold = Hold::Nothing;
  path[id].uses = 0;
}

// 0 unless it is known to be a plain node.
uint32_t fields_in(Path& path, LocalId id) {
  const SymbolId symbol = path[id].symbol;
  if (symbol == SymbolId::Sequence) return 2;
  const bool is_application = symbol >= SymbolId::FirstDeclared && symbol != SymbolId::None;
  return is_application ? path.code().signature()[symbol].arguments.size() : 0;
}

// Its fields get the references that it held.
bool try_to_open(Path& path, LocalId id) {
  const uint32_t fields = fields_in(path, id);
  if (fields == 0 || fields > kMostFieldsOpened || !path.may_fork() || !decide(path, {Action::GuardUnique, id}))
    return false;
  path.pin(id);
  path[id].hold = Hold::Memory;
  path[id].size = fields;
  for (uint32_t position = 0; position < fields; ++position) {
    Local& field = path[path.field(id, position)];
    if (field.may_be_node()) field.hold = Hold::Reference;
  }
  return true;
}

bool is_last_use(const Local& local) { return local.hold == Hold::Reference && local.uses == 1; }

// Whether the memory has this term at this position already.
bool is_in_place(Path& path, LocalId memory, uint32_t position, LocalId term) {
  if (memory == LocalId::None) return false;
  const LocalId there = path.field(memory, position);
  return there == term || (path[there].is_constant && path[term].is_constant && path[there].word == path[term].word);
}

LocalId best_memory_for(Path& path, const LocalIds& fields) {
  LocalId best = LocalId::None;
  size_t most_in_place = 0;
  for (const LocalId id : path.state.locals.ids()) {
    if (path[id].hold != Hold::Memory || path[id].is_reserved || path[id].size != fields.size()) continue;
    size_t in_place = 0;
    for (uint32_t position = 0; position < fields.size(); ++position)
      in_place += is_in_place(path, id, position, fields[position]);
    if (best != LocalId::None && in_place <= most_in_place) continue;
    best = id;
    most_in_place = in_place;
  }
  return best;
}

// A field that stays where it is need not even be loaded.
void leave_in_place(Path& path, LocalId field) {
  if (!path[field].may_be_node()) return path.drop(field);
  if (is_last_use(path[field])) return give_up(path, field);
  take_reference(path, field);
}

Register reuse(Path& path, LocalId memory, NodeHeader header) {
  const Register node = path.load(memory);
  give_up(path, memory);
  if (path[memory].symbol != header.symbol) path.emit({.action = Action::SetHeader, .a = node, .header = header});
  return node;
}

}  // namespace

void settle(Path& path, Settling settling) {
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (const LocalId id : path.state.locals.ids()) {
      if (path[id].hold != Hold::Reference || path[id].uses > 0) continue;
      if (settling == Settling::Light && !dependents_of(path, id).empty()) continue;
      has_changed = true;
      if (settling != Settling::Final && try_to_open(path, id)) continue;
      give_up(path, id);
      count(path, Action::Release, id);
    }
  }
}

void free_spare_memory(Path& path) {
  for (const LocalId id : path.state.locals.ids()) {
    if (path[id].hold != Hold::Memory) continue;
    give_up(path, id);
    path.emit({.action = Action::Free, .a = path.load(id), .field_count = path[id].size});
  }
}

void let_go_of_all(Path& path) {
  for (Local& local : path.state.locals) local.uses = 0;
  settle(path, Settling::Final);
  free_spare_memory(path);
}

Register take_reference(Path& path, LocalId id) {
  const Register reg = path.load(id);
  if (is_last_use(path[id])) {
    give_up(path, id);
    return reg;
  }
  if (path[id].may_be_node()) count(path, Action::Retain, id);
  path.drop(id);
  return reg;
}

LocalId keeper_of(Path& path, LocalId id) {
  while (id != LocalId::None && path[id].hold != Hold::Reference) id = path[id].parent;
  return id;
}

LocalId make_node(Path& path, SymbolId symbol, std::span<const LocalId> fields) {
  if (fields.empty()) return path.use(path.constant(immediate(symbol)));
  LocalIds& all_fields = path.state.fields;
  all_fields.insert(all_fields.end(), fields.begin(), fields.end());
  return path.state.locals.add({.kind = Local::Kind::Virtual,
                                .form = Local::Form::Node,
                                .uses = 1,
                                .position = static_cast<uint32_t>(all_fields.size() - fields.size()),
                                .size = static_cast<uint32_t>(fields.size()),
                                .symbol = symbol});
}

void build(Path& path, LocalId id) {
  assert(path[id].kind == Local::Kind::Virtual);
  const NodeHeader header{path[id].symbol, path[id].size};
  const auto first = path.state.fields.begin() + path[id].position;
  const LocalIds fields(first, first + header.size);
  const LocalId memory = best_memory_for(path, fields);
  if (memory != LocalId::None) path[memory].is_reserved = true;

  std::vector<Operation> stores;
  for (uint32_t position = 0; position < header.size; ++position) {
    if (is_in_place(path, memory, position, fields[position])) {
      leave_in_place(path, fields[position]);
    } else {
      stores.push_back({.action = Action::SetField, .b = take_reference(path, fields[position]), .position = position});
    }
  }
  const Register node =
      memory != LocalId::None
          ? reuse(path, memory, header)
          : path.emit_result({.action = Action::Allocate, .field_count = header.size, .header = header});
  for (Operation& store : stores) {
    store.a = node;
    path.emit(store);
  }
  path[id].kind = Local::Kind::Computed;
  path[id].hold = Hold::Reference;
  path[id].reg = node;
}

}  // namespace kcore::special::functions
