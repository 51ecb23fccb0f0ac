#include "kcore/special/dead_code.hpp"

namespace kcore::special {
namespace {

bool is_own(const Block& block, Register reg) { return reg != Register::None && index_of(reg) >= block.first_register; }

// An exit loads locations and fields again, and builds virtual nodes. It finds all other values in their registers.
void mark_registers_of_snapshots(Block& block, Time end) {
  block.is_kept.resize(block.end_register - block.first_register);
  std::vector<bool> seen(block.values.size());
  ValueIds pending;
  for (const Snapshot& snapshot : block.snapshots)
    pending.insert(pending.end(), snapshot.slots.begin(), snapshot.slots.end());
  while (!pending.empty()) {
    const ValueId id = pending.back();
    pending.pop_back();
    if (id == ValueId::None || seen[index_of(id)]) continue;
    seen[index_of(id)] = true;
    const Value& value = block.values[id];
    const bool is_in_register = value.kind == Value::Kind::Computed || value.built_since < end;
    if (is_in_register && is_own(block, value.reg)) block.is_kept[index_of(value.reg) - block.first_register] = true;
    pending.push_back(value.parent);
    if (value.kind == Value::Kind::Virtual) pending.insert(pending.end(), value.fields.begin(), value.fields.end());
  }
}

}  // namespace

void remove_dead_code(Block& block, Time end) {
  mark_registers_of_snapshots(block, end);
  std::vector<bool> is_used = block.is_kept;
  std::vector<Operation> live;
  for (auto operation = block.operations.rbegin(); operation != block.operations.rend(); ++operation) {
    if (is_load(operation->action) && !is_used[index_of(operation->to) - block.first_register]) continue;
    for_each_source(*operation, [&](Register reg) {
      if (is_own(block, reg)) is_used[index_of(reg) - block.first_register] = true;
    });
    live.push_back(*operation);
  }
  block.operations = std::vector(live.rbegin(), live.rend());
}

}  // namespace kcore::special
