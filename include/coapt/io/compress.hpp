// Bytes through zlib: compressed and expanded.
#pragma once

#include <zlib.h>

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
inline std::string deflated(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::string result(size, '\0');
  const int status = compress2(reinterpret_cast<Bytef*>(result.data()), &size,
                               reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(), Z_BEST_SPEED);
  if (status != Z_OK) {
    throw Error(fmt::format("cannot compress {} bytes: {}", bytes.size(), zError(status)));
  }
  result.resize(size);
  return result;
}

/// Whether `stream` is a whole zlib stream that fills `result` exactly. Nothing is written beyond it.
[[nodiscard]] inline bool inflate_into(std::span<char> result, std::string_view stream) {
  uLongf size = result.size();
  const int status = uncompress(reinterpret_cast<Bytef*>(result.data()), &size,
                                reinterpret_cast<const Bytef*>(stream.data()), stream.size());
  return status == Z_OK && size == result.size();
}

}  // namespace coapt::io::detail
