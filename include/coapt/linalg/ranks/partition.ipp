// The bodies of what partition.hpp declares.
#pragma once

#include <utility>

#include "coapt/linalg/ranks/partition.hpp"

namespace coapt::linalg {

COAPT_FUNC Partition::Partition(const Team& team, std::vector<int> owners)
    : team_(&team), owners_(std::move(owners)), rank_(team.rank()), firsts_(team.size() + 1) {
  for (const int owner : owners_) {
    require(owner >= 0 && owner < team.size(), "a node is given to rank {} of {}", owner, team.size());
    ++firsts_[owner + 1];
  }
  for (int rank = 0; rank < team.size(); ++rank) {
    firsts_[rank + 1] += firsts_[rank];
  }
}

}  // namespace coapt::linalg
