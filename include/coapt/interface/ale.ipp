// The bodies of what ale.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <set>
#include <utility>

#include "coapt/interface/ale.hpp"
#include "coapt/interface/ledger.hpp"

namespace coapt::interfaces::detail {

template <CellType Cell>
class Fitted {
 public:
  Fitted(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure,
         const std::vector<std::string>& sliding, const fluid::detail::AnyLifting<Cell>& lifting)
      : flow_(&flow), structure_(structure) {
    match_nodes();
    const std::vector<mesh::Facet> facets = match_facets();
    offset_ = flow.mesh_displacement()(Eigen::indexing::all, nodes_) -
              structure_.translations(structure.motion().displacement().last());
    *driver_ = {
        "the fitted structure", {nodes_, sliding}, lifting, {}, flow.mesh_displacement()(Eigen::indexing::all, nodes_)};
    driver_->hold = fluid::detail::Hold::fitted;
    flow.enlist(driver_);
    flow.set(facets, fluid::PressureJump{});
    const std::set<int> tied(nodes_.begin(), nodes_.end());
    for (int cell = 0; cell < flow.mesh().cell_count(); ++cell) {
      if (std::ranges::any_of(flow.reference_mesh().cells()[cell], [&](int node) { return tied.contains(node); })) {
        patch_.insert(flow.mesh().cells()[cell].begin(), flow.mesh().cells()[cell].end());
        cell_size_ = std::max(cell_size_, flow.mesh().map(cell).size());
      }
    }
  }

  /// Moves the mesh to where the structure is forecast to end the step. A forecast that tangles it is halved.
  [[nodiscard]] Link link(const stepping::Step& step) {
    const solid::Motion& motion = structure_.motion();
    std::string cause;
    for (const double share : {1.0, 0.5}) {
      Vector placement = share * motion.forecast(step) + (1 - share) * motion.displacement().last();
      try {
        driver_->displacement = structure_.translations(placement) + offset_;
        flow_->move(step, flow_->shape(step));
        return {.placement = std::move(placement),
                .cell_size = cell_size_,
                .extend = [this](const Vector& guess) { return extend(guess); },
                .consistent = true};
      } catch (const TangledMesh& error) {
        cause = error.what();
      }
    }
    throw TangledMesh(
        fmt::format("{}; unless the step is too long, a fitted mesh cannot follow a structure this far, so use an "
                    "unfitted method: sealed or nxfem",
                    cause));
  }

  void accept(const stepping::Step& /*step*/) const {}
  void archive(Archive& archive) { archive("lifting", flow_->mover()); }

 private:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  void match_nodes() {
    const auto& mesh = flow_->mesh();
    const mesh::Locator<Cell> locator(mesh);
    const Nodal<dim> points = structure_.positions();
    for (const Vec<dim> point : points.colwise()) {
      const auto found = locator.find(point, 1e-6);
      require(found && std::ranges::max(found->weights) > 1 - 1e-6,
              "the fitted method needs a node of the fluid's mesh at each node of the structure, but there is none at "
              "{}; embed it when meshing, as mesh::fitted does, or use an unfitted method",
              to_text(point));
      nodes_.push_back(flow_->reference_mesh()
                           .cells()[found->cell][std::ranges::max_element(found->weights) - found->weights.begin()]);
    }
    std::set<int> outer;
    for (const auto facet : flow_->reference_mesh().boundary()) {
      std::ranges::copy(flow_->reference_mesh().nodes(facet), std::inserter(outer, outer.end()));
    }
    for (int node = 0; node < points.cols(); ++node) {
      require(!outer.contains(nodes_[node]) || (structure_.is_fixed(node) && !structure_.carried(node)),
              "the structure meets the fluid's boundary at {}, where a fitted mesh cannot follow it; hold it there",
              to_text<dim>(points.col(node)));
    }
  }

  [[nodiscard]] std::vector<mesh::Facet> match_facets() const {
    std::set<std::set<int>> missing;
    structure_.with_mesh([&](const auto& surface) {
      for (auto cell : surface.cells()) {
        std::ranges::transform(cell, cell.begin(), [&](int node) { return nodes_[node]; });
        missing.emplace(cell.begin(), cell.end());
      }
    });
    const auto& mesh = flow_->reference_mesh();
    std::vector<mesh::Facet> facets;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      for (int side = 0; side < std::ssize(Cell::facets); ++side) {
        const auto nodes = mesh.nodes(mesh::Facet{cell, side});
        if (missing.erase({nodes.begin(), nodes.end()}) > 0) {
          facets.push_back({cell, side});
        }
      }
    }
    if (!missing.empty()) {
      throw InputError(fmt::format(
          "the fitted method needs each cell of the structure to be a facet of the fluid's mesh, but one at {} is "
          "not; embed it when meshing, as mesh::fitted does, or use an unfitted method",
          to_text(flow_->mesh().points()[*missing.begin()->begin()])));
    }
    return facets;
  }

  /// The fluid's momentum equations at the structure's nodes give way to g (u - w) = 0, and what they leave
  /// unbalanced is the force on the structure. That force gains g (u - w) too, which is zero in the end. Until then
  /// it shows the structure how the fluid would resist, with g the stiffness of the fluid at that node.
  [[nodiscard]] Extension extend(const Vector& guess) const {
    const auto& [matrix, load] = flow_->system();
    using Padding = Eigen::Matrix<double, block, dim>;
    const Padding padding = Padding::Identity();
    detail::Ledger<block> ledger(flow_->system(), flow_->constraints(), {});
    Vector bias = Vector::Zero(structure_.mass().size());
    for (int k = 0; k < std::ssize(nodes_); ++k) {
      const int node = nodes_[k];
      const double stiffness = matrix(node, node).diagonal().template head<dim>().cwiseAbs().mean();
      const Eigen::Matrix<double, dim, block> momentum = padding.transpose() * flow_->constraints().free(node);
      for (int entry = matrix.pattern().starts[node]; entry < matrix.pattern().starts[node + 1]; ++entry) {
        const int other = matrix.pattern().columns[entry];
        const Eigen::Matrix<double, dim, block> row =
            momentum * ((other == node ? stiffness : 0) * Mat<block>::Identity() - matrix[entry]);
        ledger.add(std::array{node}, std::array{other}, Mat<block>(padding * row));
        ledger.push(structure_.block() * k, other, row);
      }
      const Vec<dim> given = momentum * load.template segment<block>(block * node);
      ledger.add(std::array{node}, Vec<block>(-padding * given));
      bias.segment<dim>(structure_.block() * k) = given;
      ledger.pull(node, structure_.block() * k, stiffness * padding);
      ledger.grip(structure_.block() * k, structure_.block() * k, stiffness * momentum * padding);
    }
    Extension result = ledger.close(guess, static_cast<int>(bias.size()), patch_);
    result.exchange.bias = std::move(bias);
    return result;
  }

  fluid::AnyFlow<Cell>* flow_;
  solid::StructureView<Cell::dim> structure_;
  std::vector<int> nodes_;  // of the fluid, at each node of the structure
  Nodal<dim> offset_;       // of the mesh's displacement from the structure's
  std::shared_ptr<fluid::detail::Driver<Cell>> driver_ = std::make_shared<fluid::detail::Driver<Cell>>();
  std::set<int> patch_;
  double cell_size_ = 0;  // the largest beside the structure
};

template <CellType Cell>
AnyBound fit(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure,
             const std::vector<std::string>& sliding, const fluid::detail::AnyLifting<Cell>& lifting) {
  return AnyBound(std::make_shared<Fitted<Cell>>(flow, structure, sliding, lifting));
}

}  // namespace coapt::interfaces::detail
