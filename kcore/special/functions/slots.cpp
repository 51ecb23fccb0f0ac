#include "kcore/special/functions/slots.hpp"

#include "kcore/special/functions/calls.hpp"
#include "kcore/special/functions/operations.hpp"
#include "kcore/special/functions/ownership.hpp"
#include "kcore/special/functions/routines.hpp"

namespace kcore::special::functions {
namespace {

LocalId content_of(Path& path, uint32_t slot) {
  for (const LocalId id : path.state.locals.ids()) {
    if (path[id].kind == Local::Kind::Slot && path[id].position == slot) return id;
  }
  return path.state.locals.add({.kind = Local::Kind::Slot, .position = slot});
}

}  // namespace

// A Step function runs at one depth of focus, so a slot that is filled now always is.
LocalId compile_load_slot(Path& path, uint32_t slot) {
  if (path.state.version->function->kind == Function::Kind::Step && path.runtime.slots[slot] != 0)
    return path.use(content_of(path, slot));
  const Register reg =
      run_or_fail(path, routines::read_slot, path.emit_constant(small_word(slot)), path.load(path.activation().caller));
  return path.computed(reg, Local::Hold::Nothing);
}

void take_slot(Path& path, uint32_t slot) {
  std::vector<uint32_t>& taken = path.state.taken_slots;
  if (std::ranges::find(taken, slot) != taken.end()) return;
  taken.push_back(slot);
  const LocalId content = content_of(path, slot);
  path.pin(content);
  if (!path[content].may_be_node()) return;
  path[content].hold = Local::Hold::Reference;
  path.emit({.action = Action::Store, .a = path.emit_constant(0), .location = slot});
}

void compile_set_slot(Path& path, uint32_t slot, LocalId content) {
  take_slot(path, slot);
  settle(path, Settling::Thorough);
  path.emit({.action = Action::Store, .a = take_reference(path, content), .location = slot});
}

void compile_done(Path& path, const Instruction& done) {
  if (done.clause->needs_machine || path.state.attempt.has_tried_inline) return leave_with(path, &done);
  let_go_of_all(path);
  State last = path.state;
  last.attempt.has_tried_inline = true;
  path.emit({.action = Action::CountStep, .exit = path.exit_to(std::move(last))});
  path.end_with({.action = Action::TailInvoke,
                 .target = path.state.version->entry,
                 .arguments = &path.block.argument_lists.emplace_back()});
}

}  // namespace kcore::special::functions
