// Adds packs that hold one record in each lane to records that lie apart in memory.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "coapt/core/simd.hpp"

namespace coapt::detail {

#if defined(COAPT_HAS_XSIMD) && __has_builtin(__builtin_shufflevector)

/// Swaps the off-diagonal blocks of side `Side`, then of every smaller side: a transposition in registers.
template <int Side, int... J>
COAPT_INLINE void transpose(std::array<Pack, lanes<Pack>>& rows, std::integer_sequence<int, J...> columns) {
  constexpr int width = lanes<Pack>;
  COAPT_UNROLL
  for (int i = 0; i < width; ++i) {
    if ((i & Side) == 0) {
      const auto upper = rows[i].data;
      const auto lower = rows[i + Side].data;
      rows[i] = __builtin_shufflevector(upper, lower, ((J & Side) != 0 ? width + J - Side : J)...);
      rows[i + Side] = __builtin_shufflevector(upper, lower, ((J & Side) != 0 ? width + J : J + Side)...);
    }
  }
  if constexpr (Side > 1) {
    transpose<Side / 2>(rows, columns);
  }
}

/// Adds as many entries as fill whole registers, and returns how many that was.
template <std::size_t N>
COAPT_INLINE std::size_t scatter_registers(const std::array<Pack, N>& entries,
                                           const std::array<double*, lanes<Pack>>& records) {
  constexpr int width = lanes<Pack>;
  COAPT_UNROLL
  for (std::size_t first = 0; first + width <= N; first += width) {
    std::array<Pack, width> rows;  // NOLINT(*-member-init)
    COAPT_UNROLL
    for (int i = 0; i < width; ++i) {
      rows[i] = entries[first + i];
    }
    transpose<width / 2>(rows, std::make_integer_sequence<int, width>{});
    COAPT_UNROLL
    for (int lane = 0; lane < width; ++lane) {
      (Pack::load_unaligned(records[lane] + first) + rows[lane]).store_unaligned(records[lane] + first);
    }
  }
  return N - N % width;
}

#endif

template <Real T, std::size_t N>
COAPT_INLINE std::size_t scatter_registers(const std::array<T, N>& /*entries*/,
                                           const std::array<double*, lanes<T>>& /*records*/) {
  return 0;
}

/// records[lane][i] += lane of entries[i]. Lanes may share a record.
template <Real T, std::size_t N>
COAPT_INLINE void scatter_add(const std::array<T, N>& entries, const std::array<double*, lanes<T>>& records) {
  const std::size_t done = scatter_registers(entries, records);
  COAPT_UNROLL
  for (std::size_t i = done; i < N; ++i) {
    std::array<double, lanes<T>> values;  // NOLINT(*-member-init)
    store(entries[i], values.data());
    COAPT_UNROLL
    for (int lane = 0; lane < lanes<T>; ++lane) {
      records[lane][i] += values[lane];
    }
  }
}

}  // namespace coapt::detail
