// Keeps a bounded number of states from a run of any length, for the pictures of its report.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "coapt/post/snapshot.hpp"

namespace coapt::driver::detail {

struct Frame {
  double time = 0;
  int step = 0;
  post::Snapshot fluid;
  post::Snapshot solid;

  void archive(Archive& archive) {
    archive("time", time);
    archive("step", step);
    archive("fluid", fluid);
    archive("solid", solid);
  }
};

/// Holds frames evenly spread over all that were added, and the latest. When it is full it drops every other one.
class Album {
 public:
  /// A checkpoint holds only `saved` of them.
  Album(std::size_t capacity, std::size_t saved) : capacity_(capacity), saved_(saved) {}

  void add(Frame frame) {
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

  [[nodiscard]] const std::vector<Frame>& frames() const { return frames_; }

  void archive(Archive& archive) {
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

 private:
  std::size_t capacity_;
  std::size_t saved_;
  std::vector<Frame> frames_;
  std::int64_t added_ = 0;
  std::int64_t stride_ = 1;
};

}  // namespace coapt::driver::detail
