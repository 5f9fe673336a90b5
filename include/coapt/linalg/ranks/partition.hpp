// Which rank holds the equations of each node.
#pragma once

#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/core/team.hpp"
#include "coapt/core/types.hpp"

namespace coapt::linalg {

/// Nodes have the same numbers on every rank, and vectors are whole on every rank. Only matrices are in parts.
class Partition {
 public:
  Partition(const Team& team, std::vector<int> owners);

  [[nodiscard]] const Team& team() const { return *team_; }
  [[nodiscard]] const std::vector<int>& owners() const { return owners_; }
  [[nodiscard]] bool owns(int node) const { return owners_[node] == rank_; }

  /// Gives every rank, at each node, the values that the node's owner has there.
  template <int B>
  void complete(double* values) const {
    std::vector<double> own;
    own.reserve(std::size_t{B} * (firsts_[rank_ + 1] - firsts_[rank_]));
    for (int node = 0; node < std::ssize(owners_); ++node) {
      if (owns(node)) {
        own.insert(own.end(), values + B * node, values + B * (node + 1));
      }
    }
    const std::vector<double> all = team_->gather(own);
    std::vector<int> next = firsts_;
    for (int node = 0; node < std::ssize(owners_); ++node) {
      Vec<B>::Map(values + B * node) = Vec<B>::Map(&all[B * next[owners_[node]]++]);
    }
  }

 private:
  const Team* team_;
  std::vector<int> owners_;
  int rank_;
  std::vector<int> firsts_;  // how many nodes the earlier ranks own
};

}  // namespace coapt::linalg

#ifndef COAPT_COMPILED
#include "coapt/linalg/ranks/partition.ipp"
#endif
