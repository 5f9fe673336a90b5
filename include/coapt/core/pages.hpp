// Storage for the large arrays that kernels stream through.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "coapt/core/simd.hpp"

namespace coapt::detail {

inline constexpr std::size_t cache_line = 64;

/// Starts an array on a cache line, and asks Linux for large pages: they spare most misses of the address cache, and
/// most page faults.
template <class T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <class Other>
  explicit PageAllocator(const PageAllocator<Other>& /*other*/) {}

  [[nodiscard]] T* allocate(std::size_t count) {
    void* start = ::operator new(count * sizeof(T), alignment(count));
#ifdef MADV_HUGEPAGE
    if (count * sizeof(T) >= 2 * page) {
      madvise(start, count * sizeof(T) / page * page, MADV_HUGEPAGE);  // only advice, so a refusal does no harm
    }
#endif
    return static_cast<T*>(start);
  }

  void deallocate(T* start, std::size_t count) { ::operator delete(start, alignment(count)); }

  friend bool operator==(const PageAllocator&, const PageAllocator&) = default;

 private:
  static constexpr std::size_t page = std::size_t{2} << 20;

  static std::align_val_t alignment(std::size_t count) {
    return std::align_val_t{count * sizeof(T) >= 2 * page ? page : cache_line};
  }
};

template <class T>
using Paged = std::vector<T, PageAllocator<T>>;

/// Asks for some items, or for the memory so many bytes further on, to be brought into the cache.
template <class T>
COAPT_INLINE void fetch(const T* items, std::size_t count, std::ptrdiff_t distance = 0) {
  const char* bytes = reinterpret_cast<const char*>(items);
  for (std::size_t offset = 0; offset < count * sizeof(T); offset += cache_line) {
    __builtin_prefetch(bytes + distance + offset);
  }
}

/// Fetches what a loop over an array will read a little later. The processor's own fetching stops at each small page,
/// and does not keep up with a sparse product. `Direction` is -1 for a loop that runs backwards.
template <int Direction = 1, class T>
COAPT_INLINE void fetch_ahead(const T* items, std::size_t count = 1) {
  fetch(items, count, Direction * std::ptrdiff_t{2048});
}

}  // namespace coapt::detail
