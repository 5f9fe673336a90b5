// How much a mesh file may ask of the machine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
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
  int includes = 256;  ///< of other files, by an Abaqus input and all that it includes
};

namespace detail {

std::string read_mesh_bytes(const std::filesystem::path& path, const Limits& limits);

/// Holds one file to the limits. Each claim comes before the memory is taken.
class Budget {
 public:
  Budget(const Limits& limits, std::size_t file_bytes, std::string_view source);

  [[nodiscard]] const Limits& limits() const { return limits_; }

  void claim_points(std::uint64_t count) { claim_items(points_, count, limits_.points, "points"); }
  void claim_cells(std::uint64_t count) { claim_items(cells_, count, limits_.cells, "cells"); }

  /// Counts are real numbers so that their products cannot overflow.
  void claim_numbers(double count, std::string_view what);

 private:
  void claim_items(std::uint64_t& sum, std::uint64_t count, int most, std::string_view what) const;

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

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/readers/limits.ipp"
#endif
