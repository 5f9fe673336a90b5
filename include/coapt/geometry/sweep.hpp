// A curve or a surface whose nodes move along straight lines, and where a moving point meets it.
#pragma once

#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/geometry/face_tree.hpp"

namespace coapt::geometry::detail {

/// Its nodes go from `first` to `last` as the time goes from 0 to 1.
template <int Dim>
class Sweep {
 public:
  /// Of a point that moves at a steady speed.
  struct Path {
    Vec<Dim> from;
    Vec<Dim> to;
    double begin = 0;
    double end = 1;
  };

  Sweep(std::vector<std::array<int, Dim>> faces, Nodal<Dim> first, Nodal<Dim> last)
      : faces_(std::move(faces)), first_(std::move(first)), last_(std::move(last)), tree_(boxes()) {}

  [[nodiscard]] bool blocks(const Path& path) const { return meeting(path).has_value(); }

  /// Where the point ends if it cannot pass: it slides along a face that it meets, and rides on it in a corner.
  [[nodiscard]] Vec<Dim> deflect(Path path) const {
    constexpr int turns = 8;
    for (int turn = 0; const auto met = meeting(path); ++turn) {
      const Face<Dim> face = face_at(met->hit.face, path.end);
      const Vec<Dim> normal = met->side * area_of<Dim>(face).normalized();
      const Vec<Dim> rest = Mat<Dim>::Map(face[0].data()) * met->hit.weights + margin * length(face) * normal;
      if (turn == turns) {
        return rest;
      }
      path.to += normal.dot(rest - path.to) * normal;
    }
    return path.to;
  }

 private:
  using Box = typename BoxTree<Dim>::Box;
  static constexpr double margin = 1e-4;  // of a face's length, which a point keeps from it

  struct Meeting {
    Hit<Dim> hit;
    double share = 0;  // of the path
    double side = 0;   // 1 if the point comes from the front, or else -1
  };

  static double length(const Face<Dim>& face) { return (face[1] - face[0]).norm(); }

  [[nodiscard]] Face<Dim> face_at(int number, double time) const {
    Face<Dim> face;
    std::ranges::transform(faces_[number], face.begin(),
                           [&](int node) { return (1 - time) * first_.col(node) + time * last_.col(node); });
    return face;
  }

  /// The first one.
  [[nodiscard]] std::optional<Meeting> meeting(const Path& path) const {
    std::optional<Meeting> first;
    tree_.search(Box(path.from).extend(path.to), [&](int number) {
      if (const auto met = meeting(path, number); met && (!first || met->share < first->share)) {
        first = met;
      }
    });
    return first;
  }

  /// The height over the face is a cubic at most, whose changes of sign are found by bisection.
  [[nodiscard]] std::optional<Meeting> meeting(const Path& path, int number) const {
    constexpr int parts = 4;
    const auto point = [&](double share) -> Vec<Dim> { return path.from + share * (path.to - path.from); };
    const auto face = [&](double share) { return face_at(number, std::lerp(path.begin, path.end, share)); };
    const auto in_front = [&](double share) {
      const Face<Dim> now = face(share);
      return area_of<Dim>(now).dot(point(share) - now[0]) > 0;
    };
    const bool front = in_front(0);
    for (int part = 1; part <= parts; ++part) {
      if (double after = 1.0 * part / parts; in_front(after) != front) {
        for (double before = after - 1.0 / parts; after - before > 1e-9;) {
          const double middle = (before + after) / 2;
          (in_front(middle) == front ? before : after) = middle;
        }
        const Hit<Dim> hit = nearest_on<Dim>(face(after), number, point(after));
        const bool within = hit.distance < margin / 10 * length(face(after));
        return within ? std::optional(Meeting{hit, after, front ? 1.0 : -1.0}) : std::nullopt;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::vector<Box> boxes() const {
    std::vector<Box> result(faces_.size());
    for (auto box = result.begin(); const auto& nodes : faces_) {
      std::ranges::for_each(nodes, [&](int node) { box->extend(first_.col(node)).extend(last_.col(node)); });
      ++box;
    }
    return result;
  }

  std::vector<std::array<int, Dim>> faces_;
  Nodal<Dim> first_;
  Nodal<Dim> last_;
  BoxTree<Dim> tree_;
};

}  // namespace coapt::geometry::detail
