// Keeps a bounded number of states from a run of any length, for the pictures of its report.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "coapt/post/snapshot.hpp"

namespace coapt::driver::detail {

struct Frame {
  double time = 0;
  int step = 0;
  post::Snapshot fluid;
  post::Snapshot solid;

  void archive(Archive& archive);
};

/// Holds frames evenly spread over all that were added, and the latest. When it is full it drops every other one.
class Album {
 public:
  /// A checkpoint holds only `saved` of them.
  Album(std::size_t capacity, std::size_t saved) : capacity_(capacity), saved_(saved) {}

  void add(Frame frame);

  [[nodiscard]] const std::vector<Frame>& frames() const { return frames_; }

  void archive(Archive& archive);

 private:
  std::size_t capacity_;
  std::size_t saved_;
  std::vector<Frame> frames_;
  std::int64_t added_ = 0;
  std::int64_t stride_ = 1;
};

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/report/album.ipp"
#endif
