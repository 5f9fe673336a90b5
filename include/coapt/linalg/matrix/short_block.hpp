// A block of a smoother's factors in 16-bit integers. A sweep waits for memory, and this nearly halves what it reads.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>

#include "coapt/linalg/matrix/compact_matrix.hpp"

namespace coapt::linalg::detail {

using Words [[gnu::vector_size(16)]] = std::uint32_t;
using Integers [[gnu::vector_size(16)]] = std::int32_t;
using Floats [[gnu::vector_size(16)]] = float;

/// Each entry is kept to 3e-5 of the block's largest. A word holds an entry of an even column in its upper half, and
/// one of the next column in its lower half. The upper one is read without masking the lower, which is below its last
/// bit.
template <int B>
class ShortBlock {
 public:
  int column = 0;

  /// Becomes left right.
  COAPT_INLINE void assign(const CompactBlock<B>& left, const CompactBlock<B>& right) {
    constexpr float most = 32766;
    constexpr float negligible = 1e-25F;
    std::array<Quad, B> columns;  // NOLINT(*-member-init)
    Quad sizes = Quad::Zero();
    COAPT_UNROLL
    for (int j = 0; j < B; ++j) {
      columns[j] = detail::times<B>(left, right.col(j));
      sizes = sizes.cwiseMax(columns[j].cwiseAbs());
    }
    const float largest = sizes.maxCoeff();
    const float factor = largest > negligible ? most / largest : 0;
    unit_ = largest > negligible ? largest * (1 / (most * 65536)) : 0;
    COAPT_UNROLL
    for (int j = 0; j < B; j += 2) {
      Words words = rounded(factor * columns[j]) << 16;
      if (j + 1 < B) {
        words += rounded(factor * columns[j + 1]);
      }
      std::memcpy(&words_[2 * j], &words, sizeof words);
    }
  }

  [[nodiscard]] COAPT_INLINE Quad col(int j) const { return unit_ * integers(j); }

  [[nodiscard]] COAPT_INLINE Quad times(const Quad& x) const {
    Quad sum = integers(0) * x[0];
    COAPT_UNROLL
    for (int j = 1; j < B; ++j) {
      sum += integers(j) * x[j];
    }
    return unit_ * sum;
  }

 private:
  /// Adding 1.5 * 2^23 leaves the nearest integer in the last bits.
  COAPT_INLINE static Words rounded(const Quad& values) {
    const Quad shifted = values.array() + 12582912.0F;
    Words words;
    std::memcpy(&words, shifted.data(), sizeof words);
    return words - 0x4B400000U;
  }

  [[nodiscard]] COAPT_INLINE Quad integers(int j) const {
    Words words;
    std::memcpy(&words, &words_[4 * (j / 2)], sizeof words);
    const Floats values = __builtin_convertvector(__builtin_convertvector(words << (16 * (j % 2)), Integers), Floats);
    Quad result;
    std::memcpy(result.data(), &values, sizeof values);
    return result;
  }

  float unit_ = 0;
  std::array<std::uint32_t, 4 * ((B + 1) / 2)> words_{};
};

}  // namespace coapt::linalg::detail
