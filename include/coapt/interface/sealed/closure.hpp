// A region of the fluid that a structure closes off, as it is for one step.
#pragma once

#include <map>
#include <vector>

#include "coapt/interface/sealed/cap.hpp"
#include "coapt/solid/solvers/face_pressures.hpp"

namespace coapt::interfaces::detail {

template <int Dim>
struct Closure {
  Nodal<Dim> normals;                    ///< by node of the structure: its share of the outward area
  std::map<int, Vec<Dim>> flux_weights;  ///< the same by node of the fluid, for its boundary and any cap
  std::vector<solid::detail::Face>
      faces{};  ///< in 3D: those that the normals come from, but for any with a corner on a wall

  void add(const typename Cap<Dim>::Weights& cap) {
    for (const auto& [node, weight] : cap.rim) {
      normals.col(node) += weight;
    }
    for (const auto& [node, weight] : cap.fluid) {
      flux_weights.try_emplace(node, Vec<Dim>::Zero()).first->second += weight;
    }
  }
};

}  // namespace coapt::interfaces::detail
