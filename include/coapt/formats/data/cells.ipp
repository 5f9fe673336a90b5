// The bodies of what cells.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/formats/data/cells.hpp"

namespace coapt::io {

COAPT_FUNC void Cells::add(CellShape shape, std::span<const int> nodes) {
  const std::size_t corners = detail::facts(shape).corners;
  if (corners > 0 && nodes.size() > corners) {
    nodes = nodes.first(corners);
    ++reduced_;
  }
  shapes_.push_back(shape);
  corners_.insert(corners_.end(), nodes.begin(), nodes.end());
  starts_.push_back(corners_.size());
  ++counts_[static_cast<std::size_t>(shape)];
}

COAPT_FUNC void Cells::append(const Cells& other, int first_point) {
  for (int cell = 0; cell < other.size(); ++cell) {
    add(other.shape(cell), other[cell]);
    for (int& corner : (*this)[size() - 1]) {
      corner += first_point;
    }
  }
  reduced_ += other.reduced_;
}

COAPT_FUNC Cells Cells::only(std::span<const int> kept) const {
  Cells result;
  for (const int cell : kept) {
    result.add(shape(cell), (*this)[cell]);
  }
  result.reduced_ = std::min(reduced_, result.size());
  return result;
}

}  // namespace coapt::io
