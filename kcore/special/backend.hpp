#pragma once

#include <memory>
#include <optional>

#include "kcore/special/runtime.hpp"

namespace kcore::special {

// Runs blocks from `start` on, until an exit has none.
class Backend {
 public:
  virtual ~Backend() = default;
  // Gives its code to an exit that has no block.
  virtual void prepare(Exit& exit) = 0;
  virtual void attach(Exit& exit, const Block& block) = 0;
  virtual Exit* run(Runtime& runtime, Exit& start) = 0;
};

// The registers of a function, while it waits at an exit for its next block.
struct WaitingFrame {
  const LazyExit* exit;
  const Word* holders;
  const Word* top;  // word 0 of the frame is just below it

  // Nothing if the register was left behind.
  std::optional<Word> read(Register reg) const {
    for (size_t index = 0; index < exit->holders.size(); ++index) {
      if (exit->holders[index] == reg) return holders[index];
    }
    for (size_t index = 0; index < exit->frame.size(); ++index) {
      if (exit->frame[index] == reg) return *(top - 1 - index);
    }
    return std::nullopt;
  }
};

// It also runs functions, and calls FunctionCompiler::grow at a lazy exit that has no block.
class NativeBackend : public Backend {
 public:
  // Gives the block's code. Throws std::bad_alloc if there is no room for it.
  virtual const void* attach_lazy(Runtime& runtime, const WaitingFrame& frame, LazyExit& exit, const Block& block) = 0;
  // On the operands, with `depth` calls waiting already.
  virtual Word call(Runtime& runtime, LazyExit& entry, size_t depth) = 0;
};

std::unique_ptr<Backend> make_portable_backend();
// Null where the host does not allow it.
std::unique_ptr<NativeBackend> make_native_backend(size_t slot_count);

}  // namespace kcore::special
