// The stack that machine code runs on, so that functions can recurse far deeper than a thread's stack allows. Routines
// run on the thread's own. No frame points into the stack, so it may move whenever a routine runs.
#pragma once

#include <cstddef>

namespace kcore::special {

// So many calls pass between two looks at the limits and at the room on the stack.
constexpr size_t kCallsBetweenPolls = 1024;

// Machine code reads and writes `pointer` and `outer`.
struct CallStack {
  struct Mark {
    size_t used;
    void* outer;
  };

  CallStack() = default;
  CallStack(const CallStack&) = delete;
  CallStack& operator=(const CallStack&) = delete;
  ~CallStack() { delete[] memory; }

  Mark mark() const { return {used(), outer}; }
  void go_back_to(Mark mark) {
    pointer = memory + bytes - mark.used;
    outer = mark.outer;
  }
  // For all calls up to the next poll.
  void make_room() {
    if (bytes - used() < room_wanted()) grow();
  }

  size_t used() const { return memory + bytes - pointer; }
  size_t room_wanted() const {
    constexpr size_t kForSignalHandlers = size_t{64} << 10;
    return (kCallsBetweenPolls + 1) * largest_frame + kForSignalHandlers;
  }
  void grow();

  char* pointer = nullptr;  // its top, while machine code does not run
  void* outer = nullptr;    // the top of the thread's stack, while machine code runs
  char* memory = nullptr;
  size_t bytes = 0;
  size_t largest_frame = 0;
};

}  // namespace kcore::special
