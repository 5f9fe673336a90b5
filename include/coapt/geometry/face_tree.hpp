// Segments in the plane or triangles in space, searched for the nearest one.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/geometry/box_tree.hpp"
#include "coapt/geometry/distance.hpp"

namespace coapt::geometry::detail {

template <int Dim>
using Face = std::array<Vec<Dim>, Dim>;

/// As long as the face is large. It points to the right of a segment.
template <int Dim>
Vec<Dim> area_of(const Face<Dim>& face) {
  const Vec<Dim> edge = face[1] - face[0];
  if constexpr (Dim == 2) {
    return {edge.y(), -edge.x()};
  } else {
    return edge.cross(face[2] - face[0]) / 2;
  }
}

template <int Dim>
Face<Dim> placed(const std::array<int, std::size_t{Dim}>& nodes, const Nodal<Dim>& points) {
  Face<Dim> face;
  std::ranges::transform(nodes, face.begin(), [&](int node) { return points.col(node); });
  return face;
}

template <int Dim>
std::vector<Face<Dim>> placed(const std::vector<std::array<int, std::size_t{Dim}>>& faces, const Nodal<Dim>& points) {
  std::vector<Face<Dim>> result(faces.size());
  std::ranges::transform(faces, result.begin(), [&](const auto& nodes) { return placed(nodes, points); });
  return result;
}

/// At each node, its share of the areas of the faces around it, along their normals.
template <int Dim>
Nodal<Dim> nodal_areas(const std::vector<std::array<int, std::size_t{Dim}>>& faces, const Nodal<Dim>& points) {
  Nodal<Dim> result = Nodal<Dim>::Zero(Dim, points.cols());
  for (const auto& nodes : faces) {
    result(Eigen::indexing::all, nodes).colwise() += Vec<Dim>(area_of<Dim>(placed(nodes, points)) / Dim);
  }
  return result;
}

/// The point of a face that a search has found.
template <int Dim>
struct Hit {
  int face = 0;
  Vec<Dim> point;
  double distance = 0;
  Vec<Dim> weights = Vec<Dim>::Zero();  ///< of the face's corners, if it is the nearest point
};

/// `number` names the face in the result.
template <int Dim>
Hit<Dim> nearest_on(const Face<Dim>& face, int number, const Vec<Dim>& x) {
  Corners<Dim> corners;
  corners << x, Mat<Dim>::Map(face[0].data());
  const Nearest<Dim> found = nearest(corners, 1);
  return {number, x - found.separation, found.distance(), -found.weights.template tail<Dim>()};
}

template <int Dim>
class FaceTree {
 public:
  using Box = typename BoxTree<Dim>::Box;

  explicit FaceTree(std::vector<Face<Dim>> faces) : faces_(std::move(faces)), tree_(boxes()) {}

  [[nodiscard]] const Box& bounds() const { return bounds_; }
  [[nodiscard]] const Face<Dim>& face(int number) const { return faces_[number]; }

  /// As long as a segment is, and twice as long as a triangle is large.
  [[nodiscard]] Vec<Dim> normal(int number) const { return (Dim - 1) * area_of<Dim>(faces_[number]); }

  /// Among the faces within `radius` that `keep` chooses by their numbers.
  template <std::predicate<int> Keep>
  [[nodiscard]] std::optional<Hit<Dim>> nearest(const Vec<Dim>& x, double radius, const Keep& keep) const {
    std::optional<Hit<Dim>> best;
    tree_.search({x.array() - radius, x.array() + radius}, [&](int k) {
      if (keep(k)) {
        if (const Hit<Dim> hit = nearest_on<Dim>(faces_[k], k, x); hit.distance < (best ? best->distance : radius)) {
          best = hit;
        }
      }
    });
    return best;
  }

  [[nodiscard]] std::optional<Hit<Dim>> nearest(const Vec<Dim>& x, double radius) const {
    return nearest(x, radius, [](int /*face*/) { return true; });
  }

 protected:
  [[nodiscard]] const BoxTree<Dim>& tree() const { return tree_; }

 private:
  std::vector<Box> boxes() {
    std::vector<Box> result(faces_.size());
    for (auto box = result.begin(); const Face<Dim>& face : faces_) {
      std::ranges::for_each(face, [&](const Vec<Dim>& corner) { box->extend(corner); });
      bounds_.extend(*box++);
    }
    return result;
  }

  std::vector<Face<Dim>> faces_;
  Box bounds_;
  BoxTree<Dim> tree_;
};

}  // namespace coapt::geometry::detail
