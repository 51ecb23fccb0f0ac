#include "krun/cli/host/memory.hpp"

#include <gmp.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <new>

#include "kcore/term/pages.hpp"
#include "krun/cli/host/host_memory.hpp"

#ifdef __APPLE__
#include <malloc/malloc.h>
#elif __has_include(<malloc_np.h>)
#include <malloc_np.h>
#else
#include <malloc.h>
#endif

namespace krun {
namespace {

constexpr size_t kNoLimit = SIZE_MAX / 2;
constexpr size_t kRoomToReport = size_t{16} << 20;

size_t limit = kNoLimit;
size_t in_use = 0;
size_t peak = 0;
bool reached = false;

size_t size_of(void* block) {
#ifdef __APPLE__
  return malloc_size(block);
#else
  return malloc_usable_size(block);
#endif
}

void check_room(size_t size) {
  if (size <= limit && in_use <= limit - size) return;
  reached = true;
  limit = std::max(limit, in_use) + kRoomToReport;
  throw std::bad_alloc();
}

void* counted(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  in_use += size_of(block);
  peak = std::max(peak, in_use);
  return block;
}

void* allocate(size_t size) {
  check_room(size);
  return counted(std::malloc(std::max<size_t>(size, 1)));
}

void* allocate_or_null(size_t size) noexcept {
  void* block = size <= limit && in_use <= limit - size ? std::malloc(std::max<size_t>(size, 1)) : nullptr;
  if (block != nullptr) in_use += size_of(block);
  return block;
}

void release(void* block) noexcept {
  if (block == nullptr) return;
  in_use -= std::min(in_use, size_of(block));
  std::free(block);
}

void* reallocate(void* block, size_t old_size, size_t size) {
  if (size > old_size) check_room(size - old_size);
  in_use -= std::min(in_use, size_of(block));
  return counted(std::realloc(block, size));
}

void count_pages(ptrdiff_t bytes) {
  if (bytes > 0) check_room(bytes);
  in_use = std::max<ptrdiff_t>(static_cast<ptrdiff_t>(in_use) + bytes, 0);
  peak = std::max(peak, in_use);
}

}  // namespace

void limit_memory(std::optional<double> mib) {
  static const auto kHost = static_cast<double>(host_memory());
  limit = in_use + static_cast<size_t>(std::min(mib ? *mib * (1 << 20) : kHost * 0.75, 1e18));
  reached = false;
  kcore::on_pages_change = count_pages;
  // GMP would abort. Throwing through it leaks the temporaries of one operation, in a run that is over anyway.
  mp_set_memory_functions(allocate, reallocate, [](void* block, size_t) { release(block); });
}

bool memory_limit_was_reached() { return reached; }

size_t memory_in_use() { return in_use; }

size_t peak_memory() { return peak; }

}  // namespace krun

#ifdef KRUN_SANITIZE
// A step that runs out of memory drops what it held.
extern "C" int __lsan_is_turned_off() { return krun::memory_limit_was_reached() ? 1 : 0; }
#endif

// Every form is replaced, because a sanitizer's own forms would not forward to the plain one.
void* operator new(size_t size) { return krun::allocate(size); }
void* operator new[](size_t size) { return krun::allocate(size); }
void* operator new(size_t size, const std::nothrow_t&) noexcept { return krun::allocate_or_null(size); }
void* operator new[](size_t size, const std::nothrow_t&) noexcept { return krun::allocate_or_null(size); }
void operator delete(void* block) noexcept { krun::release(block); }
void operator delete[](void* block) noexcept { krun::release(block); }
void operator delete(void* block, size_t) noexcept { krun::release(block); }
void operator delete[](void* block, size_t) noexcept { krun::release(block); }
