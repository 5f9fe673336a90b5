// The bodies of what sealed.hpp declares.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/contact/skin.hpp"
#include "coapt/interface/collocation/band.hpp"
#include "coapt/interface/sealed.hpp"
#include "coapt/interface/sealed/cell_jumps.hpp"
#include "coapt/interface/sealed/cut_surface.hpp"
#include "coapt/interface/sealed/plane.hpp"
#include "coapt/interface/sealed/space.hpp"
#include "coapt/mesh/editing/parts.hpp"

namespace coapt::interfaces {

namespace detail {

template <CellType Cell>
class Sealing {
 public:
  static constexpr int dim = Cell::dim;

  Sealing(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure)
      : flow_(&flow),
        structure_(structure),
        collocation_(flow, structure, slip(structure)),
        surface_(contact::detail::skin_of(structure).faces()),
        flat_(has_flat_facets(flow.mesh()) && !(std::same_as<Cell, Hexahedron> && flow.has_mesh_motion())),
        regions_(find_regions(collocation_.stage(), structure)),
        volumes_(regions_.volumes(structure.positions())) {}

  /// The volume is linearised about the placement. What it then lacks is made up in this step, so that errors cannot
  /// pile up. A capped region has no volume to keep, and only balances its flows.
  [[nodiscard]] Link link(const stepping::Step& step) {
    follow();
    auto placed = collocation_.placer().place(step);
    const Nodal<dim> points = structure_.positions(placed.displacement);
    const std::vector<detail::Closure<dim>> closures = regions_.close(points, collocation_.stage().locator());
    Link result = closures.empty() && flat_ ? cut(step, std::move(placed)) : tie(step, std::move(placed));
    const Vector lag = structure_.motion().displacement().combine(step.memory) - result.placement;
    result.warning = regions_.warning().empty() ? result.warning : regions_.warning();
    result.normals.setZero(lag.size(), std::ssize(closures));
    result.growth.setZero(std::ssize(closures));
    linalg::Triplets openings;
    int r = 0;
    for (const auto& [normals, flux_weights, faces] : closures) {
      result.faces.push_back(faces);
      result.normals.col(r).reshaped(structure_.block(), points.cols()).topRows(dim) = normals;
      for (const auto& [node, weight] : flux_weights) {
        for (int i = 0; i < dim; ++i) {
          openings.emplace_back((dim + 1) * node + i, r, weight[i]);
        }
      }
      ++r;
    }
    const Vector lack = volumes_.combine(step.memory) - regions_.volumes(points);
    const auto whole = lack.size();
    for (int k = 0; k < whole; ++k) {
      result.growth[k] = step.rate * (lack[k] - result.normals.col(k).dot(lag));
    }
    result.openings = linalg::sparse_matrix(static_cast<int>(flow_->state().size()), r, openings);
    openings_ = result.openings.leftCols(whole);
    normals_ = result.normals.leftCols(whole);
    growth_ = result.growth.head(whole);
    return result;
  }

  /// The inflow is read from the structure's side. Under a split scheme that side lags the fluid's, and making up
  /// for the lag would feed an oscillation. Only where the boundary passes nothing is the volume held exactly.
  void accept(const stepping::Step& step) {
    const Vector outflow = openings_.transpose() * flow_->state();
    const Vector inflow = normals_.transpose() * structure_.motion().velocity().last() - growth_;
    volumes_.push(volumes_.combine(step.memory) + (outflow.array() != 0).select(inflow, 0.0).matrix() / step.rate);
    regions_.accept();
  }

  /// What the jumps add to the pressure at each node of the fluid.
  [[nodiscard]] Nodal<1> pressure(const Vector& jumps) const {
    Nodal<1> result = Nodal<1>::Zero(flow_->mesh().node_count());
    for (int r = 0; r < jumps.size(); ++r) {
      result.head(flow_->reference_mesh().node_count()) += jumps[r] * regions_.indicator(r);
    }
    for (const auto [original, twin] : flow_->twins()) {
      result[twin] = result[original];
    }
    return result;
  }

  void archive(Archive& archive) {
    archive("volumes", volumes_);
    coapt::detail::archive_if_any(archive, regions_);
    follow();
  }

 private:
  using Placement = typename Collocation<Cell>::Placement;

  /// With no region, the pressure jumps in each cell that the structure cuts, and there is no tie.
  [[nodiscard]] Link cut(const stepping::Step& step, Placement placed) const {
    const Stage<Cell>& stage = collocation_.stage();
    const Nodal<dim> points = structure_.positions(placed.displacement);
    flow_->prepare(step, {});
    CellJumps<Cell> jumps(*flow_, structure_.block());
    for (const auto& [cell, pieces] : surface_.pieces(stage.locator(), points, placed.cell_size)) {
      jumps.add(cell, layers_of(stage.mesh(), cell, pieces));
    }
    const auto unknowns = placed.displacement.size();
    return {.placement = std::move(placed.displacement),
            .trace = linalg::SparseMatrix(unknowns, flow_->state().size()),
            .grip = linalg::SparseMatrix(unknowns, unknowns),
            .normals = Eigen::MatrixXd(unknowns, 0),
            .openings = linalg::SparseMatrix(flow_->state().size(), 0),
            .warning = std::move(placed.warning),
            .cell_size = placed.cell_size,
            .consistent = true,
            .multipliers = jumps.multipliers(structure_.node_count()),
            .again = [this, step](const Vector& forecast) {
              return cut(step, collocation_.placer().place(step, forecast));
            }};
  }

  /// The tie bears what the regions' jumps do not.
  [[nodiscard]] Link tie(const stepping::Step& step, Placement placed) const {
    Link result = collocation_.link(step, std::move(placed));
    result.reinforcement.relaxation = detail::band(collocation_.stage().mesh(), result, 2,
                                                   relaxation(collocation_.remainder(result.cell_size, step)));
    return result;
  }

  void follow() {
    if (collocation_.follow()) {
      regions_.follow();
    }
  }

  /// Along the structure, the slip restores the kink in the velocity that a cell cannot show: f h/(6 mu) on average.
  /// Across it, less slip costs iterations and gains no accuracy. But in a thin fluid it goes with tau/h, which
  /// refinement leaves as it is; so the tie is also kept stiff against the mass of fluid that the structure moves.
  static Slip slip(const solid::StructureView<Cell::dim>& structure) {
    return {.normal = dim == 2 ? 0.05 : 0.1, .tangential = 1, .length = structure.with_mesh([](const auto& surface) {
              return mesh::detail::widest_part(surface);
            }) / 20};
  }

  /// PSPG lets a flux of delta grad p through a structure whose force is missing from its residual. On tetrahedra,
  /// multigrid stalls with much less than a tenth of it.
  static double relaxation(double remainder) { return dim == 2 ? 0.03 * remainder : std::max(0.1, 0.3 * remainder); }

  using Regions = std::conditional_t<dim == 2, detail::PlaneRegions<Cell>, detail::SpaceRegions<Cell>>;

  static Regions find_regions(const detail::Stage<Cell>& stage, const solid::StructureView<dim>& structure) {
    if constexpr (dim == 2) {
      return Regions(stage.mesh(), structure);
    } else {
      return Regions(stage.mesh(), stage.hull(), structure);
    }
  }

  fluid::AnyFlow<Cell>* flow_;
  solid::StructureView<Cell::dim> structure_;
  Collocation<Cell> collocation_;
  CutSurface<dim> surface_;
  bool flat_;  // whether the cells can be cut
  Regions regions_;
  linalg::SparseMatrix openings_;
  Eigen::MatrixXd normals_;
  Vector growth_;
  stepping::History<Vector> volumes_;  // what the inflows say that the regions hold
};

}  // namespace detail

template <CellType Cell>
AnyBound SealedFictitiousDomain::bind(fluid::AnyFlow<Cell>& flow,
                                      const solid::StructureView<Cell::dim>& structure) const {
  return AnyBound(std::make_shared<detail::Sealing<Cell>>(flow, structure));
}

}  // namespace coapt::interfaces
