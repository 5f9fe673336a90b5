// Keeps a bounded number of states from a run of any length, for the pictures of its report.
#pragma once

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
};

/// Holds frames evenly spread over all that were added, and the latest. When it is full it drops every other one.
class Album {
 public:
  explicit Album(std::size_t capacity) : capacity_(capacity) {}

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

 private:
  std::size_t capacity_;
  std::vector<Frame> frames_;
  std::int64_t added_ = 0;
  std::int64_t stride_ = 1;
};

}  // namespace coapt::driver::detail
