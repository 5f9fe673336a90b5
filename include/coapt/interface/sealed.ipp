// The bodies of what sealed.hpp declares.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/contact/skin.hpp"
#include "coapt/interface/collocation/placer.hpp"
#include "coapt/interface/layers/curtains.hpp"
#include "coapt/interface/sealed.hpp"
#include "coapt/interface/sealed/cell_jumps.hpp"
#include "coapt/interface/sealed/plane.hpp"
#include "coapt/interface/sealed/space.hpp"

namespace coapt::interfaces {

namespace detail {

template <CellType Cell>
class Sealing {
 public:
  static constexpr int dim = Cell::dim;

  Sealing(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure)
      : flow_(&flow),
        structure_(structure),
        placer_(flow, structure),
        surface_(contact::detail::skin_of(structure).faces()),
        walls_(mesh::detail::boundary_faces(placer_.stage().mesh())),
        regions_(find_regions(placer_.stage(), structure)),
        volumes_(regions_.volumes(structure.positions())) {}

  [[nodiscard]] Link link(const stepping::Step& step) {
    follow();
    return link(step, placer_.place(step));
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
      if (jumps[r] != 0) {
        result.head(flow_->reference_mesh().node_count()) += jumps[r] * regions_.indicator(r);
      }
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
  using Placement = typename Placer<Cell>::Placement;

  [[nodiscard]] Link link(const stepping::Step& step, const Placement& placed) {
    const auto unknowns = placed.displacement.size();
    Link result{.placement = placed.displacement,
                .trace = linalg::SparseMatrix(unknowns, flow_->state().size()),
                .grip = linalg::SparseMatrix(unknowns, unknowns),
                .warning = regions_.warning().empty() ? placed.warning : regions_.warning(),
                .cell_size = placed.cell_size,
                .consistent = true,
                .again = [this, step](const Vector& forecast) { return link(step, placer_.place(step, forecast)); }};
    const Nodal<dim> points = structure_.positions(placed.displacement);
    add_regions(points, placed, result);
    keep_volumes(step, points, result);
    result.multipliers = cut(step, points, placed, result.normals);
    return result;
  }

  /// One that does not hold a pressure has only the equation j = 0.
  void add_regions(const Nodal<dim>& points, const Placement& placed, Link& link) {
    std::vector<Closure<dim>> closures = regions_.close(points, placed.cell_size);
    const int count = static_cast<int>(closures.size());
    link.normals.setZero(link.placement.size(), count);
    link.conductances.setOnes(count);
    linalg::Triplets openings;
    for (int r = 0; r < count; ++r) {
      if (const Closure<dim>& closure = closures[r]; closure.holds(placed.cell_size)) {
        link.normals.col(r)
            .head(structure_.block() * points.cols())
            .reshaped(structure_.block(), points.cols())
            .topRows(dim) = closure.normals;
        link.conductances[r] = conductance(closure, placed);
        for (const auto& [node, weight] : closure.flux_weights) {
          for (int i = 0; i < dim; ++i) {
            openings.emplace_back((dim + 1) * node + i, r, weight[i]);
          }
        }
      }
    }
    link.openings = linalg::sparse_matrix(static_cast<int>(flow_->state().size()), count, openings);
    link.passage = [structure = structure_, all = std::make_shared<const std::vector<Closure<dim>>>(
                                                std::move(closures))](const Vector& x, const Vector& w, int node) {
      return Vector(Vector::NullaryExpr(std::ssize(*all), [&](Eigen::Index r) {
        const Closure<dim>& closure = (*all)[r];
        return (closure.flux_weights.contains(node) ? 1 : -1) * closure.inflow(x, structure.translations(w));
      }));
    };
  }

  /// The law of its gaps is linearised at the last step's greatest drop across a cell that holds a node of it.
  [[nodiscard]] double conductance(const Closure<dim>& closure, const Placement& placed) const {
    const Nodal<1> pressure = flow_->pressure();
    double drop = 0;
    for (int node = 0; node < closure.normals.cols(); ++node) {
      const auto corners = pressure(flow_->mesh().cells()[placed.locations[node].cell]);
      drop = closure.normals.col(node).isZero(0) ? drop : std::max(drop, corners.maxCoeff() - corners.minCoeff());
    }
    double sum = 0;
    for (const Gap& gap : closure.gaps) {
      sum += gap.conductance(flow_->viscosity().density, flow_->viscosity()(0.0), drop);
    }
    return sum;
  }

  /// The volume is linearised about the placement. What it then lacks is made up in this step, so that errors cannot
  /// pile up. A capped region has no volume to keep, and only balances its flows.
  void keep_volumes(const stepping::Step& step, const Nodal<dim>& points, Link& link) {
    const Vector lag = structure_.motion().displacement().combine(step.memory) - link.placement;
    const Vector lack = volumes_.combine(step.memory) - regions_.volumes(points);
    openings_ = link.openings.leftCols(lack.size());
    normals_ = link.normals.leftCols(lack.size());
    growth_ = step.rate * (lack - normals_.transpose() * lag);
    link.growth.setZero(link.normals.cols());
    link.growth.head(lack.size()) = growth_;
  }

  /// Where a region holds a pressure, its cap stands for the curtains.
  [[nodiscard]] Multipliers cut(const stepping::Step& step, const Nodal<dim>& points, const Placement& placed,
                                const Eigen::MatrixXd& normals) const {
    const Stage<Cell>& stage = placer_.stage();
    std::vector<bool> backed(points.cols());
    Vector sizes(points.cols());
    for (int node = 0; node < points.cols(); ++node) {
      backed[node] = !normals.middleRows(structure_.block() * node, dim).isZero(0);
      sizes[node] = backed[node] ? 0 : flow_->cell_sizes()[placed.locations[node].cell];
    }
    const Nodal<dim> places = surface_.in_general_position(stage.locator(), points, placed.cell_size);
    const Curtains<dim> curtains(structure_, surface_.faces(), places, sizes, walls_);
    flow_->prepare(step, {});
    CellJumps<Cell> jumps(*flow_, structure_, std::move(backed));
    detail::cut(stage.locator(), curtains.faces(), [&](int cell, const auto& layers) { jumps.add(cell, layers); });
    return jumps.multipliers();
  }

  void follow() {
    if (placer_.follow()) {
      walls_ = geometry::detail::FaceTree<dim>(mesh::detail::boundary_faces(placer_.stage().mesh()));
      regions_.follow();
    }
  }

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
  Placer<Cell> placer_;
  CutSurface<dim> surface_;
  geometry::detail::FaceTree<dim> walls_;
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
