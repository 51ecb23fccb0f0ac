// Large arrays come straight from the system. They are zero without being written, grow without being copied, and use
// huge pages where there are any: a growing store would otherwise spend most of its time in page faults.
#pragma once

#include <cstddef>

namespace kcore {

constexpr size_t kHugePageBytes = size_t{2} << 20;

// Told of each change in the memory that does not come from operator new, before it is made. It may refuse growth by
// throwing std::bad_alloc.
extern void (*on_pages_change)(ptrdiff_t bytes);

// What is added is zero. A new array has no `old_bytes`.
void* grow_array_memory(void* old, size_t old_bytes, size_t bytes);
void free_array_memory(void* memory, size_t bytes) noexcept;

}  // namespace kcore
