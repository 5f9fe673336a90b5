// The forces and moments on a shell that keep their direction.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/field.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::solid::detail {

/// Where a support or a load acts.
struct Place {
  std::string name;
  std::vector<std::pair<int, double>> shares;  ///< nodes, each with the length that it stands for
  std::vector<Vec<3>> edges{};                 ///< in 3D, for each share: that part of the edge, as a vector
};

template <CellType Cell, int Dim>
Place tagged(const Mesh<Cell, Dim>& mesh, std::string_view tag) {
  Place place{.name = fmt::format("the tag '{}'", tag)};
  if (mesh.point_tags().contains(tag)) {
    std::ranges::for_each(mesh.nodes(tag), [&](int node) { place.shares.emplace_back(node, 1); });
    return place;
  }
  for (const auto facet : mesh.facets(tag)) {
    const auto nodes = mesh.nodes(facet);
    for (const int node : nodes) {
      if constexpr (Dim == 3) {
        place.edges.emplace_back((mesh.points()[nodes[1]] - mesh.points()[nodes[0]]) / 2);
      }
      place.shares.emplace_back(node, Dim == 3 ? place.edges.back().norm() : 1);
    }
  }
  return place;
}

template <int Dim>
class DeadLoads {
 public:
  using Axial = Vec<2 * Dim - 3>;

  void set_force(const Place& place, Field<Vec<Dim>, Dim> value) { forces_[place.name] = {place, std::move(value)}; }
  void set_moment(const Place& place, Field<double, Dim> value) {
    require(Dim == 2 || !place.edges.empty(), "a moment turns about an edge, and {} has none", place.name);
    moments_[place.name] = {place, std::move(value)};
  }

  /// On all the unknowns.
  [[nodiscard]] Vector forces(const std::vector<Vec<Dim>>& points, double time) const {
    constexpr int block = 2 * Dim - 1;
    Vector sum = Vector::Zero(block * std::ssize(points));
    for (const auto& [name, load] : forces_) {
      for (const auto& [node, share] : load.first.shares) {
        sum.segment<Dim>(block * node) += share * load.second(points[node], time);
      }
    }
    require(sum.allFinite(), "a load on the shell is not finite at t = {:g}", time);
    return sum;
  }

  /// By node, where there is one.
  [[nodiscard]] std::map<int, Axial> moments(const std::vector<Vec<Dim>>& points, double time) const {
    std::map<int, Axial> sums;
    for (const auto& [name, load] : moments_) {
      for (std::size_t k = 0; k < load.first.shares.size(); ++k) {
        const int node = load.first.shares[k].first;
        Axial moment = Axial::Constant(load.second(points[node], time));
        require(moment.allFinite(), "a moment on the shell is not finite at t = {:g}", time);
        if constexpr (Dim == 3) {
          moment = moment.cwiseProduct(load.first.edges[k]);
        }
        sums.try_emplace(node, Axial::Zero()).first->second += moment;
      }
    }
    std::erase_if(sums, [](const auto& entry) { return entry.second.isZero(0); });
    return sums;
  }

 private:
  std::map<std::string, std::pair<Place, Field<Vec<Dim>, Dim>>> forces_;
  std::map<std::string, std::pair<Place, Field<double, Dim>>> moments_;
};

}  // namespace coapt::solid::detail
