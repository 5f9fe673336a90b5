// How much a mesh file may ask of the machine.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "coapt/core/error.hpp"

namespace coapt::io {

struct Limits {
  std::uint64_t file_bytes = std::uint64_t{8} << 30;
  int points = 100'000'000;
  int cells = 200'000'000;
  /// A file's arrays, at 8 bytes a number, may take `expansion` times its size, or `allowance` bytes if that is more.
  double expansion = 200;
  std::uint64_t allowance = std::uint64_t{128} << 20;
  int xml_depth = 32;
};

namespace detail {

/// Holds one file to the limits. Each claim comes before the memory is taken.
class Budget {
 public:
  Budget(const Limits& limits, std::size_t file_bytes, std::string_view source)
      : limits_(limits),
        source_(source),
        file_bytes_(file_bytes),
        most_(std::max(static_cast<double>(limits.allowance), limits.expansion * static_cast<double>(file_bytes))) {}

  [[nodiscard]] const Limits& limits() const { return limits_; }

  void claim_points(std::uint64_t count) { claim_items(points_, count, limits_.points, "points"); }
  void claim_cells(std::uint64_t count) { claim_items(cells_, count, limits_.cells, "cells"); }

  /// Counts are real numbers so that their products cannot overflow.
  void claim_numbers(double count, std::string_view what) {
    claimed_ += 8 * count;
    require(
        claimed_ <= most_,
        "{}: with {}, a file of {} bytes would expand to {:.0f}, beyond the limit of {:.0f} (Limits::expansion); it "
        "is damaged or a compression bomb, or else save it uncompressed",
        source_, what, file_bytes_, claimed_, most_);
  }

 private:
  void claim_items(std::uint64_t& sum, std::uint64_t count, int most, std::string_view what) const {
    require(most >= 0 && count <= static_cast<std::uint64_t>(most) - sum,
            "{} declares {:.0f} {} or more, beyond the limit of {} (Limits::{})", source_,
            static_cast<double>(sum) + static_cast<double>(count), what, most, what);
    sum += count;
  }

  Limits limits_;
  std::string source_;
  std::size_t file_bytes_;
  double most_;
  double claimed_ = 0;
  std::uint64_t points_ = 0;
  std::uint64_t cells_ = 0;
};

}  // namespace detail

}  // namespace coapt::io
