// The bodies of what archive.hpp declares.
#pragma once

#include "coapt/core/archive.hpp"

namespace coapt {

COAPT_FUNC Archive::Archive(std::string_view bytes) : loading_(true) {
  for (rest_ = bytes; !rest_.empty();) {
    const std::string_view name = take(count());
    entries_[name] = take(count());
  }
}

COAPT_FUNC std::string_view Archive::take(std::size_t size) {
  require(size <= rest_.size(), "the saved state ends too early");
  const std::string_view part = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return part;
}

COAPT_FUNC std::size_t Archive::length(std::uint64_t size) {
  raw(&size, 1);
  return size;
}

/// A number of things that take at least a byte each, so that no more is allocated than the bytes can fill.
COAPT_FUNC std::size_t Archive::count(std::size_t size) {
  size = length(size);
  require(!loading_ || size <= rest_.size(), "the saved state ends too early");
  return size;
}

}  // namespace coapt
