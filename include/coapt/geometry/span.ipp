// The bodies of what span.hpp declares.
#pragma once

#include <numeric>

#include "coapt/geometry/span.hpp"

namespace coapt::geometry::detail {

/// Cuts corners off, each time along the shortest line, until few enough are left. Returns those.
inline std::vector<int> trim(const std::vector<Vec<3>>& loop, int most, std::vector<std::array<int, 3>>& triangles) {
  std::vector<int> left(loop.size());
  std::iota(left.begin(), left.end(), 0);
  while (std::ssize(left) > most) {
    const auto at = [&](std::size_t k) { return left[k % left.size()]; };
    const auto cut = [&](std::size_t k) { return (loop[at(k)] - loop[at(k + 2)]).squaredNorm(); };
    std::size_t best = 0;
    for (std::size_t k = 1; k < left.size(); ++k) {
      best = cut(k) < cut(best) ? k : best;
    }
    triangles.push_back({at(best), at(best + 1), at(best + 2)});
    left.erase(left.begin() + static_cast<std::ptrdiff_t>((best + 1) % left.size()));
  }
  return left;
}

COAPT_FUNC std::vector<std::array<int, 3>> span(const std::vector<Vec<3>>& loop) {
  constexpr int most = 200;  // the work goes with the cube of the corners
  constexpr double compactness = 0.02;
  std::vector<std::array<int, 3>> triangles;
  const std::vector<int> corners = trim(loop, most, triangles);
  const int count = static_cast<int>(corners.size());
  const Eigen::ArrayXXd squares = Eigen::ArrayXXd::NullaryExpr(count, count, [&](Eigen::Index i, Eigen::Index j) {
    return (loop[corners[i]] - loop[corners[j]]).squaredNorm();
  });
  Eigen::ArrayXXd least = Eigen::ArrayXXd::Zero(count, count);  // of the corners from i to j, and symmetric
  const auto costs = [&](int i, int j) -> Eigen::ArrayXd {      // for each third corner of the triangle on i and j
    const auto between = Eigen::seq(i + 1, j - 1);
    const auto a = squares(between, i);
    const auto b = squares(between, j);
    const auto area = (4 * a * b - (a + b - squares(i, j)).square()).max(0).sqrt() / 4;
    return least(between, i) + least(between, j) + area + compactness * (a + b + squares(i, j));
  };
  for (int width = 2; width < count; ++width) {
    for (int i = 0; i + width < count; ++i) {
      least(i, i + width) = least(i + width, i) = costs(i, i + width).minCoeff();
    }
  }
  for (std::vector<std::array<int, 2>> open{{0, count - 1}}; !open.empty();) {
    const auto [i, j] = open.back();
    open.pop_back();
    if (int k = 0; j - i > 1) {
      costs(i, j).minCoeff(&k);
      triangles.push_back({corners[i], corners[i + 1 + k], corners[j]});
      open.insert(open.end(), {{i, i + 1 + k}, {i + 1 + k, j}});
    }
  }
  return triangles;
}

}  // namespace coapt::geometry::detail
