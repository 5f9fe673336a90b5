// What ties a compliant wall to the fluid from step to step.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/fem/nodal_areas.hpp"
#include "coapt/interface/transfer.hpp"
#include "coapt/interface/wall/lining.hpp"
#include "coapt/interface/wall/tie.hpp"
#include "coapt/linalg/matrix/append.hpp"
#include "coapt/linalg/operator/amendment.hpp"
#include "coapt/solid/solvers/equilibrium.hpp"

namespace coapt::interfaces::detail {

/// The mesh goes where the wall is forecast to end a step, and the two velocities are solved for together.
template <CellType Cell>
class Tether {
 public:
  static constexpr int dim = Cell::dim;

  Tether(fluid::AnyFlow<Cell>& flow, const solid::AnyStructure<dim>& wall, fluid::OnTags tags,
         fluid::detail::AnyLifting<Cell> lifting)
      : flow_(&flow),
        wall_(wall),
        lining_(flow, with_planes(flow, std::move(tags)), std::move(lifting)),
        transfer_(wall.with_mesh([&](const auto& mesh) { return Transfer<dim>(mesh, lining_.points); })),
        matrix_(transfer_.matrix(wall.block())) {
    wall.require_undeformed();
    fluid::detail::Driver<Cell>& driver = *lining_.driver;
    driver.guides.yielding = true;
    driver.hold = fluid::detail::Hold::tied;
    driver.given = [wall, matrix = matrix_](const stepping::Step& step) -> Nodal<dim> {
      return (matrix * wall.motion().forecast(step)).reshaped(dim, matrix.rows() / dim);
    };
    lining_.enlist(flow);
  }

  [[nodiscard]] const solid::AnyStructure<dim>& wall() const { return wall_; }
  [[nodiscard]] const Transfer<dim>& transfer() const { return transfer_; }
  /// How many rows it has in a tie.
  [[nodiscard]] int size() const { return static_cast<int>(matrix_.rows()); }

  /// Appends its rows for a step. The wall's unknowns are those of the `whole` structure from `first` on.
  void append(const stepping::Step& step, const solid::StructureView<dim>& whole, int first, WallTie& tie) {
    constexpr int renewal = 25;  // steps, over which a wall's stiffness changes little
    linalg::Triplets entries;
    linalg::detail::append(matrix_, 1, 0, first, entries);
    const linalg::RowMatrix transfer = linalg::row_matrix(size(), static_cast<int>(whole.mass().size()), entries);
    Nodal<dim> areas(dim, size() / dim);
    for (int k = 0; const auto& [node, area] : fem::detail::nodal_areas(flow_->reference_mesh(), lining_.facets)) {
      areas.col(k++) = area;
    }
    const Vector push = whole.mobility().cwiseProduct(transfer.transpose() * areas.reshaped());
    next_ = kept_;
    if (next_.loads.last().size() == 0) {
      next_.loads = stepping::History<Vector>(Vector(borne_pressure(whole, push) * areas.reshaped()));
    }
    if (next_.rate != step.rate || ++next_.age == renewal) {
      const Vector speeds = transfer * response(step, whole, push);
      next_ = {next_.loads, speeds.reshaped(dim, areas.cols()).colwise().norm().transpose(), step.rate, 0};
    }
    entries.clear();
    for (int k = 0; k < size(); ++k) {
      entries.emplace_back(k, (dim + 1) * lining_.nodes()[k / dim] + k % dim, 1);
    }
    tie.nodes.insert(tie.nodes.end(), lining_.nodes().begin(), lining_.nodes().end());
    linalg::detail::stack(tie.pick, linalg::row_matrix(size(), static_cast<int>(flow_->state().size()), entries));
    linalg::detail::stack(tie.transfer, transfer);
    linalg::detail::stack(tie.stiffness, stiffness(step, areas));
    linalg::detail::stack(tie.load, next_.loads.combine(step.extrapolation));
  }

  /// With the forces on its rows.
  void accept(Vector loads) {
    next_.loads.push(std::move(loads));
    kept_ = next_;
  }

  void archive(Archive& archive) {
    archive("loads", kept_.loads);
    archive("speeds", kept_.speeds);
    archive("rate", kept_.rate);
    archive("age", kept_.age);
  }

 private:
  struct Memory {
    stepping::History<Vector> loads{Vector()};
    Vector speeds{};  // of its nodes, under a unit pressure for one step at this rate
    double rate = 0;
    int age = 0;
  };

  static fluid::OnTags with_planes(const fluid::AnyFlow<Cell>& flow, fluid::OnTags tags) {
    std::ranges::copy_if(flow.boundary().planes(), std::back_inserter(tags.sliding),
                         [&](const auto& plane) { return std::ranges::count(tags.driven, plane) == 0; });
    return tags;
  }

  /// That which comes nearest to holding a prestressed wall where it is.
  static double borne_pressure(const solid::StructureView<dim>& whole, const Vector& push) {
    const solid::Motion& motion = whole.motion();
    const double size = push.squaredNorm();
    return size > 0 ? push.dot(whole.gradient(motion.displacement().last(), motion.clock().now())) / size : 0;
  }

  static Vector response(const stepping::Step& step, const solid::StructureView<dim>& whole, const Vector& push) {
    Vector d = whole.motion().displacement().last();
    solid::detail::Equilibrium<dim> equilibrium(whole, step.time);
    equilibrium.linearize(solid::detail::inertia(whole, step), d);
    return step.rate * equilibrium.compliance(push);
  }

  /// The wall's resistance to a smooth motion, and the fluid's to a rough one. A node that hardly moves counts as
  /// moving a tenth as fast as the mean.
  [[nodiscard]] Vector stiffness(const stepping::Step& step, const Nodal<dim>& areas) const {
    constexpr double rigid = 1e6;  // times the fluid's
    const fluid::AnyViscosity& fluid = flow_->viscosity();
    Vector result(size());
    for (int k = 0; const double height : lining_.heights) {
      const double own = fluid.density * step.rate * height / 2 + fluid(0.0) / height;
      const double speed = std::max({next_.speeds[k], next_.speeds.mean() / 10, 1 / (rigid * own)});
      result.segment<dim>(dim * k).setConstant(areas.col(k).norm() * (own + 1 / speed));
      ++k;
    }
    return result;
  }

  const fluid::AnyFlow<Cell>* flow_;
  solid::AnyStructure<dim> wall_;
  Lining<Cell> lining_;
  Transfer<dim> transfer_;
  linalg::SparseMatrix matrix_;
  Memory kept_;
  Memory next_;
};

}  // namespace coapt::interfaces::detail
