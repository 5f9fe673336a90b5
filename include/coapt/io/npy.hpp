// Writes an array of numbers as a NumPy .npy file.
#pragma once

#include <fmt/ranges.h>

#include <cstddef>
#include <filesystem>
#include <numeric>
#include <ranges>
#include <type_traits>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/io/file.hpp"

namespace coapt::io {
namespace detail {

template <class T>
std::string npy_bytes(const T* values, std::size_t size, const std::vector<std::size_t>& shape);

}  // namespace detail

/// The last index of `shape` runs fastest. Without a shape the array has one dimension.
template <std::ranges::contiguous_range Values, class T = std::ranges::range_value_t<Values>>
  requires(std::is_arithmetic_v<T> && sizeof(T) <= 8)
void write_npy(const std::filesystem::path& path, const Values& values, std::vector<std::size_t> shape = {}) {
  const std::size_t size = std::ranges::size(values);
  if (shape.empty()) {
    shape = {size};
  }
  const std::string extents = fmt::format("({}{})", fmt::join(shape, ", "), shape.size() == 1 ? "," : "");
  require(shape.size() <= 32, "cannot write {}: NumPy takes 32 dimensions, not {}", path.string(), shape.size());
  require(std::reduce(shape.begin(), shape.end(), std::size_t{1}, std::multiplies{}) == size,
          "cannot write {}: {} values do not have the shape {}", path.string(), size, extents);
  detail::write_file(path, detail::npy_bytes<T>(std::ranges::data(values), size, shape));
}

}  // namespace coapt::io

#ifndef COAPT_COMPILED
#include "coapt/io/npy.ipp"
#endif
