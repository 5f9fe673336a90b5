// All the attachments within a group of structures.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

#include "coapt/solid/group/tie.hpp"

namespace coapt::solid::detail {

/// Faces that a structure can be attached to.
template <int Dim>
struct Host {
  const void* name = nullptr;
  std::vector<std::array<int, Dim>> faces{};
  Nodal<Dim> rest{};                        ///< of all the nodes that those number
  Range nodes{};                            ///< of the group, if it is a member
  std::function<Vec<Dim>(int)> position{};  ///< of a node now, if it is not
};

template <int Dim>
class Ties {
 public:
  static constexpr int block = 2 * Dim - 1;

  /// Ties those of the attachments whose host this is, and marks them so. Their nodes rest at the `points`.
  void add(const Host<Dim>& host, std::vector<Attachment<Dim>>& attachments, const std::vector<Vec<Dim>>& points) {
    const auto hangs = [&](const Attachment<Dim>& one) { return !one.tied && one.host == host.name; };
    if (std::ranges::none_of(attachments, hangs)) {
      return;
    }
    const geometry::detail::FaceTree<Dim> tree(geometry::detail::placed(host.faces, host.rest));
    for (Attachment<Dim>& one : attachments) {
      if (!hangs(one)) {
        continue;
      }
      const Vec<Dim>& x = points[one.node];
      const auto hit = tree.nearest(x, tree.bounds().diagonal().norm());
      require(hit && hit->distance <= width(tree.face(hit->face)),
              "the node at {} is further than a cell from what it is attached to; check that the two meshes have the "
              "same place and unit{}",
              to_text(x), host.position ? ", and on a compliant wall attach it to that wall" : "");
      one.tied = true;
      one.host_nodes = host.nodes;
      ties_.push_back(
          {{one, x, tree.face(hit->face), hit->weights}, host.faces[hit->face], tree.face(hit->face), host.position});
    }
  }

  [[nodiscard]] double energy(const Vector& d) const {
    double sum = 0;
    for (const Placed& one : ties_) {
      sum += one.tie.template energy<1>(one.gather(d)).value;
    }
    return sum;
  }

  void add_gradient(const Vector& d, Vector& sum) const {
    for (const Placed& one : ties_) {
      const auto stored = one.tie.template energy<1>(one.gather(d));
      for (int k = 0; k < one.count(); ++k) {
        sum[one.unknown(k)] += stored.gradient[k];
      }
    }
  }

  void add(const Vector& d, Tangent& sum) const {
    for (const Placed& one : ties_) {
      const auto stored = one.tie.template energy<2>(one.gather(d));
      for (int j = 0; j < one.count(); ++j) {
        sum.gradient[one.unknown(j)] += stored.gradient[j];
        for (int i = 0; i < one.count(); ++i) {
          sum.hessian.emplace_back(one.unknown(i), one.unknown(j), stored.hessian(i, j));
          if (one.unknown(i) / block == one.unknown(j) / block) {
            sum.ties.push_back(sum.hessian.back());
          }
        }
      }
    }
  }

 private:
  static constexpr int size = Tie<Dim>::size;

  struct Placed {
    Tie<Dim> tie;
    std::array<int, Dim> corners;
    geometry::detail::Face<Dim> rest;
    std::function<Vec<Dim>(int)> position;

    /// Of its variables that are unknowns of the group.
    [[nodiscard]] int count() const { return position ? block : size; }
    [[nodiscard]] int unknown(int k) const {
      return k < block ? block * tie.attachment().node + k : block * corners[(k - block) / Dim] + (k - block) % Dim;
    }

    [[nodiscard]] Vec<size> gather(const Vector& d) const {
      Vec<size> values;
      for (int k = 0; k < count(); ++k) {
        values[k] = d[unknown(k)];
      }
      for (int a = 0; a < Dim && position; ++a) {
        values.template segment<Dim>(block + Dim * a) = position(corners[a]) - rest[a];
      }
      return values;
    }
  };

  static double width(const geometry::detail::Face<Dim>& face) {
    return std::max((face[1] - face[0]).norm(), (face[Dim - 1] - face[0]).norm());
  }

  std::vector<Placed> ties_;
};

}  // namespace coapt::solid::detail
