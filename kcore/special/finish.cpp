// The end of a block: the locations get their new contents, and the old ones are taken apart as far as they are known.
#include "kcore/special/finish.hpp"

#include "kcore/special/checks.hpp"
#include "kcore/special/dead_code.hpp"
#include "kcore/special/guards.hpp"
#include "kcore/special/reuse.hpp"
#include "kcore/term/heap.hpp"

namespace kcore::special {
namespace {

// Guards that the value has the outline which starts at `next`, and gives what stands in its holes.
void guard_outline(Trace& trace, ValueId id, const Word*& next, ValueIds& holes) {
  const Word part = *next++;
  if (part == Outline::kHole) {
    holes.push_back(id);
  } else if (!Outline::is_application(part)) {
    guard_word(trace, id);
  } else {
    guard_symbol(trace, id);
    for (uint32_t position = 0; position < Outline::arity(part); ++position) {
      guard_outline(trace, trace.values.field(id, position), next, holes);
    }
  }
}

// By location, as the target wants them: its arguments follow the slots, and <k> holds only what is below its outline.
ValueIds guard_contents_for(Trace& trace, const Anchor& target, SlotId k) {
  ValueIds contents = trace.slots;
  if (k == SlotId::None) return contents;
  const Word* next = target.outline.parts.data();
  guard_outline(trace, trace.slots[index_of(k)], next, contents);
  contents[index_of(k)] = contents.back();
  contents.pop_back();
  return contents;
}

// Each old content has one reference. That goes to a new content if one wants the term, or else the term is opened so
// that its fields can, or else it is released.
class WriteBack {
 public:
  WriteBack(Trace& trace, ValueIds contents)
      : values_(trace.values),
        builder_(trace.builder),
        operations_(trace.block->operations),
        old_(trace.stored),
        new_(std::move(contents)) {}

  void emit() {
    for (Location location = 0; location < new_.size(); ++location) {
      if (changes(location)) mark_wanted(new_[location]);
    }
    for (Location location = 0; location < old_.size(); ++location) {
      if (changes(location)) load_and_plan_release(old_[location]);
    }
    const std::vector<OpenedNode> opened = opened_nodes();
    const auto start = std::ssize(operations_);
    emit_stores();
    const std::vector<Operation> ending = build_and_open(std::span(operations_).subspan(start), opened);
    operations_.erase(operations_.begin() + start, operations_.end());
    operations_.insert(operations_.end(), ending.begin(), ending.end());
    emit_releases();
  }

 private:
  bool changes(Location location) const {
    if (location >= new_.size() || location >= old_.size()) return true;
    const ValueId now = new_[location];
    const ValueId before = old_[location];
    const bool is_same_constant =
        values_.are_constants(std::array{now, before}) && values_.example(now).word() == values_.example(before).word();
    return now != before && !is_same_constant;
  }

  void mark_wanted(ValueId id) {
    const bool is_still_to_build = values_.is_virtual(id) && values_[id].reg == Register::None;
    if (!wanted_.insert(id).second || !is_still_to_build) return;
    for (const ValueId field : values_[id].fields) mark_wanted(field);
  }

  bool has_known_fields(ValueId id) const {
    const Value& value = values_[id];
    if (!values_.knows_symbol(id) || values_.is_constant(id)) return false;
    if (value.symbol == SymbolId::MapRecord) return value.shape_since != kNever;
    return value.symbol == SymbolId::ListLink || value.symbol == SymbolId::Sequence || value.example.is_application();
  }

  uint32_t field_count(ValueId id) const { return held_terms(values_.example(id).node()).size(); }

  // Opening a node that has no other holder frees it and touches no count. All is loaded now, before any store.
  void load_and_plan_release(ValueId id) {
    builder_.emit_borrowed(id);
    if (!has_known_fields(id) || !values_[id].seemed_unshared || wanted_.contains(id)) {
      builder_.spare_references.insert(id);
      return;
    }
    opened_.push_back(id);
    for (uint32_t position = 0, count = field_count(id); position < count; ++position)
      load_and_plan_release(values_.field(id, position));
  }

  std::vector<OpenedNode> opened_nodes() {
    std::vector<OpenedNode> nodes;
    for (const ValueId id : opened_) {
      const Node& example = *values_.example(id).node();
      OpenedNode node{builder_.emit_borrowed(id), {example.symbol, example.size}};
      for (uint32_t position = 0; position < field_count(id); ++position)
        node.fields.push_back(builder_.emit_borrowed(values_.field(id, position)));
      nodes.push_back(std::move(node));
    }
    return nodes;
  }

  // A new content may be loaded from a location that changes, so all are at hand before the first is stored.
  void emit_stores() {
    std::vector<Operation> stores;
    for (Location location = 0; location < new_.size(); ++location) {
      if (changes(location))
        stores.push_back({.action = Action::Store, .a = builder_.emit_owned(new_[location]), .location = location});
    }
    for (const Operation& store : stores) builder_.emit(store);
  }

  void emit_releases() {
    for (const ValueId id : builder_.spare_references) {
      if (values_.may_be_node(id))
        builder_.emit({.action = Action::Release, .a = builder_.emit_borrowed(id), .form = form_of(id)});
    }
    if (builder_.may_have_deferred) builder_.emit({.action = Action::ReleaseDeferred});
  }

  WordForm form_of(ValueId id) const {
    const Value& value = values_[id];
    const bool is_tree_of_link =
        value.kind == Value::Kind::Field && value.position == 2 && values_[value.parent].symbol == SymbolId::ListLink;
    return is_tree_of_link ? WordForm::NodeOrNothing : values_.knows_symbol(id) ? WordForm::Node : WordForm::AnyTerm;
  }

  ValueGraph& values_;
  BlockBuilder& builder_;
  std::vector<Operation>& operations_;
  const ValueIds& old_;
  ValueIds new_;
  std::set<ValueId> wanted_;
  ValueIds opened_;
};

// A block lives long, and must not keep the terms of the run in which it was recorded.
void drop_examples(Block& block) {
  for (Value& value : block.values) {
    if (value.constant_since == kNever) value.example = Term();
  }
}

}  // namespace

std::unique_ptr<Block> finish_block(Trace& trace, Anchor& target, SlotId k) {
  const uint32_t steps = trace.steps_from_anchor();
  // This is the only way from one block to an anchor, so every cycle of blocks takes a step, and counts it.
  if (steps == 0 && target.entry.kind != Exit::Kind::ToPlainMachine) throw AbortTrace();
  WriteBack(trace, guard_contents_for(trace, target, k)).emit();
  trace.builder.emit({.action = Action::Jump, .steps = steps, .exit = &target.entry});

  Block& block = *trace.block;
  block.operations.front().steps = steps;
  remove_dead_code(block, trace.builder.time());
  drop_examples(block);
  assert_well_formed(block);
  return std::move(trace.block);
}

}  // namespace kcore::special
