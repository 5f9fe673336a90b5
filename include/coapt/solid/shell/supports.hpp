// What the supports of a shell come to, node by node.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "coapt/solid/conditions.hpp"
#include "coapt/solid/shell/loads.hpp"

namespace coapt::solid::detail {

/// A support that moves: by a given displacement, or else with a host.
template <int Dim>
struct Carrier {
  Field<Vec<Dim>, Dim> displacement{};
  const void* host = nullptr;
  Joint joint = Joint::clamped;
  Fixed axes{true, true, Dim == 3};  ///< along which a displacement is given

  [[nodiscard]] Vec<Dim> mask() const {
    return Vec<Dim>::NullaryExpr([&](Eigen::Index i) { return axes.holds(static_cast<int>(i)) ? 1.0 : 0.0; });
  }
};

template <int Dim>
class Supports {
 public:
  static constexpr int block = 2 * Dim - 1;
  using Any = std::variant<Clamped, Pinned, Fixed, Symmetry<Dim>, Carrier<Dim>>;

  /// Replaces the support that the place had.
  void set(const Place& place, const Any& support, const std::vector<Vec<Dim>>& points) {
    if (const auto* plane = std::get_if<Symmetry<Dim>>(&support)) {
      require_positive("the length of the normal of a plane of symmetry", plane->normal.norm());
      const Vec<Dim>& first = points[place.shares[0].first];
      double span = 0;
      double depth = 0;
      for (const auto& [node, share] : place.shares) {
        span = std::max(span, (points[node] - first).norm());
        depth = std::max(depth, std::abs((points[node] - first).dot(plane->normal.normalized())));
      }
      require(Dim == 2 || depth <= 1e-4 * span, "{} does not lie in a plane with the normal {}", place.name,
              to_text(plane->normal));
    }
    if (const auto* fixed = std::get_if<Fixed>(&support)) {
      fixed->check(Dim, place.name);
    }
    given_.insert_or_assign(place.name, std::pair{place, support});
  }

  /// The unit normals of the different planes of symmetry at each node that lies on any.
  [[nodiscard]] std::map<int, std::vector<Vec<Dim>>> mirrors() const {
    std::map<int, std::vector<Vec<Dim>>> result;
    for_each([&](int node, const Any& support) {
      if (const auto* plane = std::get_if<Symmetry<Dim>>(&support)) {
        const Vec<Dim> normal = plane->normal.normalized();
        if (std::ranges::none_of(result[node],
                                 [&](const Vec<Dim>& other) { return std::abs(other.dot(normal)) > 1 - 1e-9; })) {
          result[node].push_back(normal);
        }
      }
    });
    return result;
  }

  /// By node. One that has several takes the first.
  [[nodiscard]] std::map<int, Carrier<Dim>> carriers() const {
    std::map<int, Carrier<Dim>> result;
    for_each([&](int node, const Any& support) {
      if (const auto* carrier = std::get_if<Carrier<Dim>>(&support)) {
        result.emplace(node, *carrier);
      }
    });
    return result;
  }

  /// A plane of symmetry holds a displacement only if it lies across an axis.
  [[nodiscard]] std::vector<bool> held(int nodes) const {
    std::vector<bool> result(block * nodes);
    for_each([&](int node, const Any& support) {
      const auto* fixed = std::get_if<Fixed>(&support);
      for (int i = 0; i < block; ++i) {
        if (std::holds_alternative<Clamped>(support) ||
            (i < Dim && (std::holds_alternative<Pinned>(support) || (fixed && fixed->holds(i))))) {
          result[block * node + i] = true;
        }
      }
    });
    for (const auto& [node, carrier] : carriers()) {
      const auto first = result.begin() + block * node;
      require(std::count(first, first + Dim, true) < Dim,
              "node {} of the shell has both a support that moves and one that does not", node);
      if (carrier.displacement && carrier.joint == Joint::clamped) {
        std::fill(first + Dim, first + block, true);
      }
    }
    for (const auto& [node, normals] : mirrors()) {
      for (int k = 0; k < std::ssize(normals); ++k) {
        result[block * node + std::min(Dim + k, block - 1)] = true;
        if (const int i = axis(normals[k]); i >= 0) {
          result[block * node + i] = true;
        }
      }
    }
    return result;
  }

  /// The axis that a unit vector lies along, or -1.
  static int axis(const Vec<Dim>& normal) {
    int i = 0;
    return normal.cwiseAbs().sum() - normal.cwiseAbs().maxCoeff(&i) < 1e-12 ? i : -1;
  }

 private:
  template <std::invocable<int, const Any&> Visit>
  void for_each(const Visit& visit) const {
    for (const auto& [name, entry] : given_) {
      for (const auto& [node, share] : entry.first.shares) {
        visit(node, entry.second);
      }
    }
  }

  std::map<std::string, std::pair<Place, Any>> given_;
};

}  // namespace coapt::solid::detail
