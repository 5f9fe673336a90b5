// Faces that span the narrow gaps at the rim of a structure, so that the cells there are parted.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "coapt/interface/layers/pieces.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::interfaces::detail {

/// From each node of a rim, a curtain leads to the nearest point of a wall or of another face, if the gap there is
/// narrower than a cell. It goes on through a wall. If the other sheet ends nearby, it leads to that rim instead, so
/// that the two are one surface, and only halfway if that has a curtain of its own. It refers to all that it is given.
template <int Dim>
class Curtains {
 public:
  /// With the structure's nodes at `points`, each in a cell of the given size. A size of zero leaves a node out.
  Curtains(const solid::StructureView<Dim>& structure, const std::vector<SheetFace<Dim>>& faces,
           const Nodal<Dim>& points, const Vector& sizes, const geometry::detail::FaceTree<Dim>& walls)
      : structure_(&structure), faces_(&faces), points_(&points), stops_(structure.stops()) {
    std::vector<geometry::detail::Face<Dim>> placed;
    for (const SheetFace<Dim>& face : faces) {
      const Vec<Dim> area =
          geometry::detail::area_of<Dim>(placed.emplace_back(geometry::detail::placed(face.nodes, points)));
      for (int k = 0; k < Dim; ++k) {
        const int a = face.nodes[(k + 1) % Dim];
        const int b = face.nodes[(k + Dim - 1) % Dim];
        if (face.rim[k] > 0 && sizes[a] > 0 && sizes[b] > 0) {
          edges_.push_back({face.sheet, a, b});
          for (const int node : {a, b}) {
            rims_[{face.sheet, node}].normal += area;
            rims_[{face.sheet, node}].heading += heading(face, k);
          }
        }
      }
    }
    if (rims_.empty()) {
      return;
    }
    const geometry::detail::FaceTree<Dim> surface(std::move(placed));
    for (auto& [key, rim] : rims_) {
      const auto [sheet, node] = key;
      rim.wall = to_wall(node, rim, sizes[node], walls);
      rim.face = to_face(sheet, node, rim, sizes[node], surface);
    }
    for (auto& [key, rim] : rims_) {
      if (rim.face.curtain.weight > 0) {
        join(key, 2 * sizes[key[1]], rim);
      }
    }
  }

  /// The structure's own, and the curtains.
  [[nodiscard]] std::vector<FacePiece<Dim>> faces() const {
    std::vector<FacePiece<Dim>> result;
    Hems hems;
    for (SheetFace<Dim> face : *faces_) {
      for (int k = 0; k < Dim; ++k) {
        face.rim[k] -= face.rim[k] > 0 ? hang(face, k, hems, result) : 0;
      }
      result.emplace_back(face, geometry::detail::placed(face.nodes, *points_));
    }
    if constexpr (Dim == 3) {
      std::ranges::for_each(hems, [&](const auto& hem) { add_gusset(hem.first, hem.second, result); });
    }
    return result;
  }

 private:
  /// Of the gap at one node.
  struct Span {
    double distance = HUGE_VAL;       // between the mid-surface and the other side
    Vec<Dim> way = Vec<Dim>::Zero();  // to the curtain's end
    Curtain curtain{};
    int sheet = -1;  // on the other side
  };

  struct Rim {
    Vec<Dim> normal = Vec<Dim>::Zero();
    Vec<Dim> heading = Vec<Dim>::Zero();
    Span wall{};
    Span face{};
  };

  /// By sheet and node: the ends there of the curtain that arrives and of the one that leaves, with their weights.
  using Hems = std::map<std::array<int, 2>, std::array<std::pair<const Span*, double>, 2>>;

  /// The way that a face runs through its edge opposite node k. Two faces that join up run through theirs in opposite
  /// ways. In 2D that edge is a point, where a segment starts or ends.
  [[nodiscard]] Vec<Dim> heading(const SheetFace<Dim>& face, int k) const {
    if constexpr (Dim == 2) {
      return {1 - 2 * k, 0};
    } else {
      return points_->col(face.nodes[(k + 2) % 3]) - points_->col(face.nodes[(k + 1) % 3]);
    }
  }

  /// The share of a gap that the half of a sheet on that side fills.
  [[nodiscard]] double filled(int node, const Vec<Dim>& normal, const Vec<Dim>& way) const {
    return structure_->thickness(node) / 2 * std::abs(normal.normalized().dot(way.normalized()));
  }

  [[nodiscard]] Curtain curtain(int node, double distance, double closed, double size) const {
    const double width = std::max(0.0, distance - closed);
    const Gap gap{.area = width > 0 ? width / distance : 0, .width = width, .depth = structure_->thickness(node)};
    return {.weight = gap.narrowness(size), .gap = gap};
  }

  [[nodiscard]] Span to_wall(int node, const Rim& rim, double size,
                             const geometry::detail::FaceTree<Dim>& walls) const {
    const Vec<Dim> x = points_->col(node);
    const auto hit = walls.nearest(x, 2 * size + structure_->thickness(node));
    if (!hit) {
      return {};
    }
    const Vec<Dim> outward = walls.normal(hit->face).normalized();
    const double distance = outward.dot(hit->point - x) > 0 ? hit->distance : 0;
    double closed = filled(node, rim.normal, outward);
    for (const solid::Stop<Dim>& stop : stops_) {
      closed = stop.touches(hit->point) ? std::max(closed, stop.clearance) : closed;
    }
    return {distance, (distance > 0 ? 1 : 0) * (hit->point - x) + size / 4 * outward,
            curtain(node, distance, closed, size)};
  }

  /// Of its own sheet, only a face that looks back at the node counts.
  [[nodiscard]] Span to_face(int sheet, int node, const Rim& rim, double size,
                             const geometry::detail::FaceTree<Dim>& surface) const {
    const Vec<Dim> x = points_->col(node);
    const double clearance = structure_->clearance();
    const auto across = [&](int k) { return (*faces_)[k].sheet != sheet || surface.normal(k).dot(rim.normal) < 0; };
    const auto hit = surface.nearest(x, size + std::max(clearance, structure_->thickness(node)), across);
    if (!hit) {
      return {};
    }
    const SheetFace<Dim>& face = (*faces_)[hit->face];
    const Vec<Dim> way = hit->point - x;
    const double closed = filled(node, rim.normal, way) + filled(face.nodes[0], surface.normal(hit->face), way);
    return {hit->distance, way, curtain(node, hit->distance, std::max(closed, clearance), size), face.sheet};
  }

  /// Leads the curtain at a node to the nearest free rim of the other sheet, if one is within reach. The two sheets
  /// then overlap by what that adds to its way.
  void join(const std::array<int, 2>& key, double reach, Rim& rim) const {
    const int sheet = key[0];
    Span& span = rim.face;
    const Vec<Dim> x = points_->col(key[1]);
    Vec<Dim> way = Vec<Dim>::Constant(HUGE_VAL);
    const Rim* other = nullptr;
    for (const auto& [its, a, b] : edges_) {
      const Vec<Dim> along = points_->col(b) - points_->col(a);
      const double share = a == b ? 0 : std::clamp(along.dot(x - points_->col(a)) / along.squaredNorm(), 0.0, 1.0);
      const Vec<Dim> to = points_->col(a) + share * along - x;
      if (its != span.sheet || to.norm() >= std::min(way.norm(), span.distance + reach)) {
        continue;
      }
      const Rim& nearer = rims_.at({its, share < 0.5 ? a : b});
      const bool on_wall = std::max(rims_.at({its, a}).wall.distance, rims_.at({its, b}).wall.distance) < span.distance;
      if (!on_wall && (its != sheet || nearer.normal.dot(rim.normal) < 0)) {
        way = to;
        other = &nearer;
      }
    }
    if (other != nullptr) {
      const bool mutual = other->face.sheet == sheet && other->face.curtain.weight > 0;
      span.way = mutual ? way / 2 : way;
      span.curtain.partner = span.sheet;
      span.curtain.sense = other->heading.dot(rim.heading) < 0 ? 1 : -1;
      span.curtain.gap.area *= way.isZero(0) ? 0 : span.distance / way.norm();
      span.curtain.gap.depth += std::sqrt(std::max(0.0, way.squaredNorm() - span.distance * span.distance));
    }
  }

  /// At the two ends of an edge: both to a wall or both to a face, whichever is nearer to all of it. If neither is near
  /// to both, each has its own nearest.
  static std::array<const Span*, 2> spans(const Rim& a, const Rim& b) {
    const double wall = std::max(a.wall.distance, b.wall.distance);
    const double face = std::max(a.face.distance, b.face.distance);
    const auto of = [&](const Rim& rim) {
      return (std::isfinite(std::min(wall, face)) ? face < wall : rim.face.distance < rim.wall.distance) ? &rim.face
                                                                                                         : &rim.wall;
    };
    return {of(a), of(b)};
  }

  /// Adds the curtain on the edge opposite node k, and gives its weight.
  double hang(const SheetFace<Dim>& face, int k, Hems& hems, std::vector<FacePiece<Dim>>& result) const {
    const int a = face.nodes[(k + 1) % Dim];
    const int b = face.nodes[(k + Dim - 1) % Dim];
    if (!rims_.contains({face.sheet, a}) || !rims_.contains({face.sheet, b})) {
      return 0;
    }
    const auto ends = spans(rims_.at({face.sheet, a}), rims_.at({face.sheet, b}));
    const Span& first = *ends[0];
    const Span& second = *ends[1];
    const Vec<Dim> from = points_->col(a);
    const Vec<Dim> to = points_->col(b);
    double weight = (first.curtain.weight + second.curtain.weight) / 2;
    if constexpr (Dim == 3) {  // an edge that rises from a wall is near it, but leaves no slit
      const Vec<3> way = first.way + second.way;
      weight *= way.isZero(0) ? 1 : std::min(1.0, 2 * (to - from).normalized().cross(way.normalized()).norm());
    }
    const auto add = [&](const Span& span, const std::array<int, Dim>& nodes, const geometry::detail::Face<Dim>& at) {
      if (weight > 0 && std::isfinite(span.distance)) {
        Curtain curtain = span.curtain;
        curtain.weight = weight;
        result.emplace_back(SheetFace<Dim>{.nodes = nodes, .sheet = face.sheet, .curtain = curtain}, at);
      }
    };
    if constexpr (Dim == 2) {
      add(first, {a, a}, {from + k * first.way, from + (1 - k) * first.way});
    } else {
      add(first, {b, a, a}, {to, from, from + first.way});
      add(second, {b, a, b}, {to, from + first.way, to + second.way});
    }
    hems[{face.sheet, a}][1] = {&first, weight};
    hems[{face.sheet, b}][0] = {&second, weight};
    return weight;
  }

  /// Where a curtain to a wall meets one to a face, as at the corner of a disc, this fills the square between them.
  void add_gusset(const std::array<int, 2>& key, const typename Hems::mapped_type& hem,
                  std::vector<FacePiece<Dim>>& result) const
    requires(Dim == 3)
  {
    const auto [arriving, leaving] = std::array{hem[0].first, hem[1].first};
    const double weight = std::min(hem[0].second, hem[1].second);
    if (weight > 0 && arriving != leaving && std::isfinite(arriving->distance + leaving->distance)) {
      const auto [sheet, node] = key;
      const Rim& rim = rims_.at(key);
      Curtain curtain = rim.face.curtain;
      curtain.weight = weight;
      curtain.gap.area *= rim.wall.curtain.gap.area;
      const SheetFace<3> face{.nodes = {node, node, node}, .sheet = sheet, .curtain = curtain};
      const Vec<3> x = points_->col(node);
      const Vec<3> far = x + arriving->way + leaving->way;
      result.emplace_back(face, geometry::detail::Face<3>{x, x + arriving->way, far});
      result.emplace_back(face, geometry::detail::Face<3>{x, far, x + leaving->way});
    }
  }

  const solid::StructureView<Dim>* structure_;
  const std::vector<SheetFace<Dim>>* faces_;
  const Nodal<Dim>* points_;
  std::vector<solid::Stop<Dim>> stops_;
  std::vector<std::array<int, 3>> edges_;   // of the rims: the sheet, and the two ends
  std::map<std::array<int, 2>, Rim> rims_;  // by sheet and node
};

}  // namespace coapt::interfaces::detail
