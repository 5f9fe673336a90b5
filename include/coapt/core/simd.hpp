// Packs of doubles, which let one kernel work on several cells at once. A plain double is a pack of one.
#pragma once

#include <array>
#include <cmath>
#include <concepts>

#ifdef COAPT_HAS_XSIMD
#include <xsimd/xsimd.hpp>
#endif

/// Marks the small functions of a kernel, which must melt into their caller.
#define COAPT_INLINE [[gnu::always_inline]] inline
/// Unrolls the short loop that follows, so that small tensors live in registers.
#define COAPT_UNROLL _Pragma("GCC unroll 16")

namespace coapt {

#ifdef COAPT_HAS_XSIMD
using Pack = xsimd::batch<double>;
#else
using Pack = double;
#endif

/// What kernels compute with.
template <class T>
concept Real = std::same_as<T, double> || std::same_as<T, Pack>;

template <Real T>
inline constexpr int lanes = [] {
  if constexpr (std::same_as<T, double>) {
    return 1;
  } else {
    return static_cast<int>(T::size);
  }
}();

template <Real T>
COAPT_INLINE void store(const T& pack, double* values) {
  if constexpr (std::same_as<T, double>) {
    *values = pack;
  } else {
    pack.store_unaligned(values);
  }
}

/// The pack whose lanes are `value(0)`, `value(1)`, ...
template <Real T, std::invocable<int> Value>
COAPT_INLINE T gather(const Value& value) {
  return [&]<int... Lane>(std::integer_sequence<int, Lane...>) {
    return T{value(Lane)...};
  }(std::make_integer_sequence<int, lanes<T>>{});
}

template <Real T>
COAPT_INLINE double lane(const T& pack, int index) {
  std::array<double, lanes<T>> values{};
  store(pack, values.data());
  return values[index];
}

}  // namespace coapt
