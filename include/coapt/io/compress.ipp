// The bodies of what compress.hpp declares.
#pragma once

#include <zlib.h>

#include "coapt/io/compress.hpp"

namespace coapt::io::detail {

COAPT_FUNC std::string deflated(std::string_view bytes) {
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

COAPT_FUNC bool inflate_into(std::span<char> result, std::string_view stream) {
  uLongf size = result.size();
  const int status = uncompress(reinterpret_cast<Bytef*>(result.data()), &size,
                                reinterpret_cast<const Bytef*>(stream.data()), stream.size());
  return status == Z_OK && size == result.size();
}

}  // namespace coapt::io::detail
