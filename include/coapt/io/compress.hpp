// Bytes through zlib: compressed and expanded.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "coapt/core/error.hpp"

namespace coapt::io::detail {

template <class T>
concept Plain = std::is_trivially_copyable_v<T>;

template <Plain T>
std::string_view bytes_of(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

/// A zlib stream. One version of zlib always gives the same bytes.
std::string deflated(std::string_view bytes);

/// Whether `stream` is a whole zlib stream that fills `result` exactly. Nothing is written beyond it.
[[nodiscard]] bool inflate_into(std::span<char> result, std::string_view stream);

}  // namespace coapt::io::detail

#ifndef COAPT_COMPILED
#include "coapt/io/compress.ipp"
#endif
