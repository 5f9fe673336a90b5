// All the regions that a surface closes off in a fluid in 3D.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/fem/integrate.hpp"
#include "coapt/interface/sealed/closure.hpp"
#include "coapt/interface/sealed/sides.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::interfaces::detail {

/// Each lies behind the faces of one valve. They are found once, from the structure as it is then.
template <CellType Cell>
class SpaceRegions {
 public:
  SpaceRegions(const Mesh<Cell>& mesh, const mesh::detail::Hull<Cell>& hull, const solid::StructureView<3>& structure)
      : mesh_(&mesh), structure_(structure), hull_(&hull), sides_(mesh), start_(structure.positions()) {
    std::vector<bool> supported(start_.cols());
    const std::vector<bool>& held = structure.held();
    for (int k = 0; k < structure_.block() * start_.cols(); ++k) {
      const int node = k / structure_.block();
      supported[node] = supported[node] || held[k] || structure.carried(node);
    }
    Sheets sheets = structure.with_mesh([&](const auto& surface) { return Sheets(surface, start_, supported, hull); });
    for (Valve& valve : ValveFinder<Cell>(sheets.all, start_, structure.stops(), hull).valves()) {
      enlist(std::move(valve));
    }
    warning_ = sheets.warning.empty() ? warning_ : sheets.warning;
  }

  [[nodiscard]] const std::string& warning() const { return warning_; }

  /// To be called when the mesh has moved.
  void follow() {
    sides_.follow(*mesh_);
    std::ranges::for_each(regions_, [&](Region& region) { weigh_boundary(region); });
  }

  /// What the faces of those that need no cap have swept since the start. Simpson's rule is exact for it.
  [[nodiscard]] Vector volumes(const Nodal<3>& points) const {
    return Vector::NullaryExpr(whole_, [&](Eigen::Index r) {
      const Faces& faces = regions_[r].valve.faces;
      const Nodal<3> mean = geometry::detail::nodal_areas<3>(faces, start_) +
                            4 * geometry::detail::nodal_areas<3>(faces, (start_ + points) / 2) +
                            geometry::detail::nodal_areas<3>(faces, points);
      return mean.cwiseProduct(points - start_).sum() / 6;
    });
  }

  /// Those, and then the ones with caps.
  [[nodiscard]] std::vector<Closure<3>> close(const Nodal<3>& points, double cell_size) {
    std::vector<Closure<3>> result;
    caps_.resize(regions_.size());
    next_ = caps_;
    for (const Region& region : regions_) {
      const Nodal<3> corners = region.valve.corners(points);
      Closure<3> closure{geometry::detail::nodal_areas<3>(region.valve.faces, corners), region.flux_weights};
      if (!region.valve.rims.empty()) {
        add_cap(region.valve, corners, cell_size, next_[result.size()], closure);
      }
      if (region.valve.stop) {  // a foot moves with its node
        closure.normals = Nodal<3>(closure.normals.leftCols(points.cols()) + closure.normals.rightCols(points.cols()));
      }
      result.push_back(std::move(closure));
    }
    return result;
  }

  /// The step that they were last closed for was taken.
  void accept() { caps_ = next_; }

  void archive(Archive& archive) { archive.optional("caps", caps_); }

  /// One at the nodes of the fluid that are in a region.
  [[nodiscard]] Nodal<1> indicator(int r) const {
    const Region& region = regions_[r];
    const auto surface = watertight(region.valve, region.valve.corners(structure_.positions()), *hull_);
    return sides_.update(region.levels, surface, surface.bounds().merged(region.box))
        .template cast<double>()
        .transpose();
  }

 private:
  using Faces = std::vector<std::array<int, 3>>;

  struct Region {
    Valve valve;
    Eigen::ArrayXi levels;            // of the fluid's nodes, at the start
    geometry::TriangleTree::Box box;  // around the valve then
    std::map<int, Vec<3>> flux_weights{};
    /// The facets of the fluid's boundary in it, each with the share of its corners' areas that is.
    std::vector<std::pair<mesh::Facet, Vec<Cell::Facet::nodes>>> shore{};
  };

  /// The last step's cap is kept unless a new one is tighter. Many have nearly the least area, and a choice that
  /// changed from step to step would shake the rim with their loads, and so pump fluid through a valve that is shut.
  void add_cap(const Valve& valve, const Nodal<3>& corners, double cell_size, Faces& cap, Closure<3>& closure) const {
    const double thickness = structure_.thickness(valve.rims[0][valve.rims[0].size() / 2] % structure_.node_count());
    const Opening opening(valve, corners, structure_.clearance(), thickness, cell_size);
    // Infinite once a gap is too wide for the region to hold a pressure.
    const auto open_area = [&](const Faces& faces, std::vector<Gap>& gaps) {
      double sum = faces.empty() ? HUGE_VAL : 0;
      for (auto face = faces.begin(); face != faces.end() && std::isfinite(sum); ++face) {
        const Gap& gap = gaps.emplace_back(opening.gap(geometry::detail::placed(*face, corners)));
        sum += gap.narrowness(cell_size) < 1 ? HUGE_VAL : gap.area;
      }
      return sum;
    };
    if (const double kept = open_area(cap, closure.gaps); kept > 0) {
      Faces fresh = cap_of(valve, corners);
      if (std::vector<Gap> gaps; open_area(fresh, gaps) <= kept) {
        cap = std::move(fresh);
        closure.gaps = std::move(gaps);
      }
    }
    closure.normals += geometry::detail::nodal_areas<3>(cap, corners);
  }

  void weigh_boundary(Region& region) const {
    region.flux_weights.clear();
    for (const auto& [facet, shares] : region.shore) {
      fem::for_each_point(*mesh_, facet, [&, &shares = shares](const auto& point) {
        for (int a = 0; a < point.size; ++a) {
          region.flux_weights.try_emplace(point.nodes[a], Vec<3>::Zero()).first->second +=
              shares[a] * point.values[a] * point.area;
        }
      });
    }
  }

  /// A facet that the attachment crosses is sampled, so that the region's surface closes. Otherwise a wall that moved
  /// with the valve would seem to change its volume.
  void find_shore(Region& region, const geometry::TriangleTree& surface) const {
    using Shares = Vec<Cell::Facet::nodes>;
    for (const auto facet : mesh_->boundary()) {
      const auto nodes = mesh_->nodes(facet);
      Shares shares = region.levels(nodes).template cast<double>();
      if (shares.minCoeff() < shares.maxCoeff()) {
        const Vec<3> inside = mesh_->map(facet.cell).centre();
        Shares whole = shares = Shares::Zero();
        fem::for_each_point<6>(*mesh_, facet, [&](const auto& point) {
          const Shares areas = point.area.norm() * Shares(point.values.data());
          shares +=
              sides_.level_at(point.position + 1e-3 * (inside - point.position), nodes[0], region.levels, surface) *
              areas;
          whole += areas;
        });
        shares = shares.cwiseQuotient(whole);
      }
      if (!shares.isZero(0)) {
        region.shore.emplace_back(facet, shares);
      }
    }
  }

  void enlist(Valve valve) {
    const auto surface = watertight(valve, valve.corners(start_), *hull_);
    auto levels = sides_.divide(surface);
    if (!levels || (!valve.shore.empty() && levels->minCoeff() == levels->maxCoeff())) {
      warning_ = fmt::format(
          "the structure around {} seals nothing: its attachment to the fluid's boundary does not part the fluid in "
          "two",
          to_text<3>(surface.bounds().center()));
      return;
    }
    const auto outermost = std::ranges::min_element(mesh_->points(), {}, [](const Vec<3>& x) { return x.x(); });
    *levels -= valve.shore.empty() ? int{(*levels)[outermost - mesh_->points().begin()]} : levels->minCoeff();
    Region region{.valve = std::move(valve), .levels = std::move(*levels), .box = surface.bounds()};
    find_shore(region, surface);
    weigh_boundary(region);
    const auto place = region.valve.rims.empty() ? regions_.begin() + whole_++ : regions_.end();
    regions_.insert(place, std::move(region));
  }

  const Mesh<Cell>* mesh_;
  solid::StructureView<3> structure_;
  const mesh::detail::Hull<Cell>* hull_;
  Sides sides_;
  Nodal<3> start_;
  std::vector<Region> regions_;
  std::vector<Faces> caps_;  // of each, in the last step
  std::vector<Faces> next_;  // and in the one being taken
  int whole_ = 0;            // how many need no cap
  std::string warning_;
};

}  // namespace coapt::interfaces::detail
