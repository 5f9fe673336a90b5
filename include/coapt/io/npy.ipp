// The bodies of what npy.hpp declares.
#pragma once

#include <string>

#include "coapt/io/npy.hpp"

#if __has_include(<xtensor/io/xnpy.hpp>)
#include <xtensor/io/xnpy.hpp>
#else
#include <xtensor/xnpy.hpp>
#endif

namespace coapt::io::detail {

template <class T>
std::string npy_bytes(const T* values, std::size_t size, const std::vector<std::size_t>& shape) {
  return xt::dump_npy(xt::adapt(+values, size, xt::no_ownership(), shape));
}

}  // namespace coapt::io::detail
