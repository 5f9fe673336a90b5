// The bodies of what domain.hpp declares.
#pragma once

#include "coapt/fluid/motion/domain.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
Domain<Cell>::Domain(Mesh<Cell> mesh) : reference_(std::move(mesh)), mesh_(reference_) {
  measure();
}

template <CellType Cell>
int Domain<Cell>::original(int node) const {
  return node < reference_.node_count() ? node : twins_[node - reference_.node_count()].original;
}

template <CellType Cell>
auto Domain<Cell>::velocity(const stepping::Step& step) const -> Nodal<dim> {
  return columns(step.rate * (displacement_ - past_.combine(step.memory)));
}

template <CellType Cell>
std::vector<int> Domain<Cell>::slit(std::span<const mesh::Facet> facets) {
  require(!facets.empty(), "a pressure jump needs at least one facet");
  auto cuts = cuts_;
  cuts.insert(cuts.end(), facets.begin(), facets.end());
  auto [opened, twins] = mesh::slit<Cell>(reference_, cuts);
  const auto parted = [&](mesh::Facet facet) { return std::ranges::binary_search(opened.boundary(), facet); };
  require(std::ranges::any_of(facets, parted),
          "all nodes of the surface at {} lie on its free rim, where the pressure cannot jump; refine it",
          to_text(reference_.map(facets[0]).centre()));
  std::vector<int> sources(opened.node_count());
  std::vector<Vec<dim>> points(opened.node_count());
  for (int cell = 0; cell < opened.cell_count(); ++cell) {
    for (int a = 0; a < Cell::nodes; ++a) {
      const int node = opened.cells()[cell][a];
      sources[node] = mesh_.cells()[cell][a];
      points[node] = mesh_.points()[sources[node]];
    }
  }
  opened.move_to(std::move(points));
  mesh_ = std::move(opened);
  twins_ = std::move(twins);
  cuts_ = std::move(cuts);
  past_ = gathered(past_, sources, dim);
  displacement_ = completed(columns(displacement_).leftCols(reference_.node_count())).reshaped();
  return sources;
}

template <CellType Cell>
auto Domain<Cell>::completed(Nodal<dim> values) const -> Nodal<dim> {
  values.conservativeResize(dim, mesh_.node_count());
  for (const auto [original, twin] : twins_) {
    values.col(twin) = values.col(original);
  }
  return values;
}

template <CellType Cell>
void Domain<Cell>::move(double time, const Nodal<dim>& given) {
  require(given.cols() == mesh_.node_count() || given.cols() == reference_.node_count(),
          "the displacement of the mesh is for {} nodes, but the mesh has {}", given.cols(), mesh_.node_count());
  require(given.allFinite(), "the displacement of the mesh is not finite at t = {:g}", time);
  const Nodal<dim> whole = completed(given);
  for (int node = reference_.node_count(); node < given.cols(); ++node) {
    require((given.col(node) - whole.col(node)).norm() <= 1e-9 * whole.col(node).norm(),
            "the displacement parts node {} from its twin {}; give both the same, or leave out the twins",
            original(node), node);
  }
  try {
    place(whole.reshaped());
  } catch (const TangledMesh& error) {
    throw TangledMesh(fmt::format("at t = {:g} {}", time, error.what()));
  }
  moving_ = pending_ = true;
  lifted_.resize(0);
}

template <CellType Cell>
void Domain<Cell>::correct(double time, const std::vector<int>& nodes, const Nodal<dim>& given) {
  Vector lifted = lifted_.size() > 0 ? lifted_ : displacement_;
  Nodal<dim> shape = displacement();
  shape(Eigen::indexing::all, nodes) = given;
  move(time, shape.leftCols(reference_.node_count()));
  lifted_ = std::move(lifted);
}

template <CellType Cell>
void Domain<Cell>::revert() {
  if (std::exchange(pending_, false)) {
    place(past_.last());
    moving_ = has_moved_;
    lifted_.resize(0);
  }
}

template <CellType Cell>
void Domain<Cell>::commit(double time) {
  time_ = time;
  if (moving_) {
    past_.push(displacement_);
  }
  committed_lifted_ = std::exchange(lifted_, Vector());
  pending_ = false;
  has_moved_ = moving_;
}

template <CellType Cell>
void Domain<Cell>::restart(double time) {
  commit(time);
  past_ = stepping::History<Vector>(displacement_);
}

template <CellType Cell>
void Domain<Cell>::archive(Archive& archive) {
  archive.expect("number of nodes in the fluid", mesh_.node_count());
  archive.expect("number of cells in the fluid", mesh_.cell_count());
  archive("time", time_);
  archive("moved", has_moved_);
  if (archive.loading()) {
    committed_lifted_.resize(0);
  }
  if (has_moved_) {
    archive("displacement", past_);
    archive.optional("lifted", committed_lifted_);
  } else if (archive.loading()) {
    past_ = stepping::History<Vector>(Vector::Zero(displacement_.size()));
  }
  if (archive.loading() && (has_moved_ || moving_)) {
    place(past_.last());
    moving_ = has_moved_;
  }
}

template <CellType Cell>
void Domain<Cell>::place(Vector displacement) {
  std::vector<Vec<dim>> points(mesh_.node_count());
  for (int node = 0; node < mesh_.node_count(); ++node) {
    points[node] = reference_.points()[original(node)] + displacement.segment<dim>(dim * node);
  }
  mesh_.move_to(std::move(points));
  displacement_ = std::move(displacement);
  measure();
}

template <CellType Cell>
void Domain<Cell>::measure() {
  sizes_.resize(mesh_.cell_count());
  for (int cell = 0; cell < mesh_.cell_count(); ++cell) {
    sizes_[cell] = mesh_.map(cell).size();
  }
}

}  // namespace coapt::fluid::detail
