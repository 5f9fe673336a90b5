// The walk that makes the cells of a surface, or of a curve, agree on their side.
#pragma once

#include <algorithm>
#include <concepts>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/error.hpp"

namespace coapt::mesh::detail {

/// For each cell, its neighbours, each with whether the two disagree.
using Disagreements = std::vector<std::vector<std::pair<int, bool>>>;

/// Of a sheet whose cells agree once those with a negative sign are turned: whether they are the greater part.
inline bool mostly_turned(const std::vector<int>& sheet, const std::vector<int>& signs) {
  return 2 * std::ranges::count(sheet, -1, [&](int cell) { return signs[cell]; }) > std::ssize(sheet);
}

/// -1 for each cell that must be turned over, and otherwise 1. `reverse(sheet, signs)` chooses between the two ways of
/// a sheet, and `place(cell)` says where a cell is.
template <std::predicate<const std::vector<int>&, const std::vector<int>&> Reverse, std::invocable<int> Place>
std::vector<int> sheet_signs(const Disagreements& neighbours, const Reverse& reverse, std::string_view name,
                             const Place& place) {
  std::vector<int> signs(neighbours.size());
  for (int seed = 0; seed < std::ssize(signs); ++seed) {
    if (signs[seed] != 0) {
      continue;
    }
    std::vector<int> sheet{seed};
    signs[seed] = 1;
    for (std::size_t k = 0; k < sheet.size(); ++k) {
      for (const auto& [other, opposed] : neighbours[sheet[k]]) {
        const int wanted = opposed ? -signs[sheet[k]] : signs[sheet[k]];
        if (signs[other] == 0) {
          signs[other] = wanted;
          sheet.push_back(other);
        } else if (signs[other] != wanted) {
          throw InputError(
              fmt::format("{} has only one side, as a Moebius strip does; cut it near {}", name, place(other)));
        }
      }
    }
    if (reverse(sheet, signs)) {
      std::ranges::for_each(sheet, [&](int cell) { signs[cell] *= -1; });
    }
  }
  return signs;
}

}  // namespace coapt::mesh::detail
