// The bodies of what album.hpp declares.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/driver/report/album.hpp"

namespace coapt::driver::detail {

COAPT_FUNC void Frame::archive(Archive& archive) {
  archive("time", time);
  archive("step", step);
  archive("fluid", fluid);
  archive("solid", solid);
}

COAPT_FUNC void Album::add(Frame frame) {
  if (added_ > 0 && (added_ - 1) % stride_ != 0) {
    frames_.pop_back();  // it was only kept for being the latest
  }
  if (frames_.size() == capacity_) {
    for (std::size_t i = 2; i < capacity_; i += 2) {
      frames_[i / 2] = std::move(frames_[i]);
    }
    frames_.resize((capacity_ + 1) / 2);
    stride_ *= 2;
  }
  frames_.push_back(std::move(frame));
  ++added_;
}

COAPT_FUNC void Album::archive(Archive& archive) {
  std::vector<Frame> some;
  const std::size_t count = std::min(saved_, frames_.size());
  for (std::size_t k = 0; k < count; ++k) {
    some.push_back(frames_[count > 1 ? k * (frames_.size() - 1) / (count - 1) : 0]);
  }
  archive("frames", some);
  archive("added", added_);
  archive("stride", stride_);
  if (archive.loading()) {
    frames_ = std::move(some);
  }
}

}  // namespace coapt::driver::detail
