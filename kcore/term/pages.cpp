#include "kcore/term/pages.hpp"

#include <sys/mman.h>

#include <cstring>
#include <new>

namespace kcore {
namespace {

// 0 for an array that is left to operator new.
size_t mapped_size([[maybe_unused]] size_t bytes) {
#if defined(__linux__) && !defined(KRUN_SANITIZE)
  if (bytes >= kHugePageBytes) return (bytes + kHugePageBytes - 1) / kHugePageBytes * kHugePageBytes;
#endif
  return 0;
}

void report_pages(size_t before, size_t after) {
  if (on_pages_change) on_pages_change(static_cast<ptrdiff_t>(after) - static_cast<ptrdiff_t>(before));
}

void* map_pages([[maybe_unused]] void* old, size_t old_size, size_t size) {
  report_pages(old_size, size);
  void* memory = MAP_FAILED;
#ifdef __linux__
  memory = old_size == 0 ? mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                         : mremap(old, old_size, size, MREMAP_MAYMOVE);
  if (memory != MAP_FAILED) madvise(memory, size, MADV_HUGEPAGE);
#endif
  if (memory != MAP_FAILED) return memory;
  report_pages(size, old_size);
  throw std::bad_alloc();
}

}  // namespace

void (*on_pages_change)(ptrdiff_t bytes) = nullptr;

void* grow_array_memory(void* old, size_t old_bytes, size_t bytes) {
  if (mapped_size(old_bytes) != 0) return map_pages(old, mapped_size(old_bytes), mapped_size(bytes));
  void* grown = mapped_size(bytes) != 0 ? map_pages(nullptr, 0, mapped_size(bytes))
                                        : std::memset(::operator new(bytes), 0, bytes);
  if (old_bytes != 0) std::memcpy(grown, old, old_bytes);
  ::operator delete(old);
  return grown;
}

void free_array_memory(void* memory, size_t bytes) noexcept {
  if (mapped_size(bytes) == 0) {
    ::operator delete(memory);
  } else {
    munmap(memory, mapped_size(bytes));
    report_pages(mapped_size(bytes), 0);
  }
}

}  // namespace kcore
