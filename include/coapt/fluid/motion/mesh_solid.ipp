// The bodies of what mesh_solid.hpp declares.
#pragma once

#include <set>

#include "coapt/fluid/motion/mesh_solid.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
MeshSolid<Cell>::MeshSolid(const Mesh<Cell>& reference, const Guides& guides, const Moduli& law,
                           const std::function<double(const Vec<dim>&)>& stiffness)
    : law_(law),
      driven_(guides.driven),
      space_(reference),
      rest_(Eigen::Map<const Nodal<dim>>(reference.points()[0].data(), dim, reference.node_count())),
      unit_(reference.bounds().volume() / reference.cell_count()) {
  require_non_negative("the lifting's exponent", law.exponent);
  require_non_negative("the lifting's exponent of distortion", law.distortion);
  require_positive("the lifting's tolerance", law.tolerance);
  for (const int node : driven_) {
    require(node >= 0 && node < reference.node_count(), "cannot drive node {} of {}", node, reference.node_count());
  }
  for (int cell = 0; cell < reference.cell_count(); ++cell) {
    factors_.push_back(stiffness(reference.map(cell).centre()));
    require_positive("the lifting's stiffness", factors_.back());
  }
  support(guides.sliding);
}

template <CellType Cell>
MeshSolid<Cell>::MeshSolid(const Mesh<Cell>& reference, const Guides& guides, const Moduli& law, double stiffness)
    : MeshSolid(reference, guides, law, [stiffness](const Vec<dim>& /*x*/) { return stiffness; }) {}

template <CellType Cell>
MeshSolid<Cell>::MeshSolid(MeshSolid&& other) noexcept = default;

template <CellType Cell>
auto MeshSolid<Cell>::operator=(MeshSolid&& other) noexcept -> MeshSolid& = default;

template <CellType Cell>
MeshSolid<Cell>::~MeshSolid() = default;

template <CellType Cell>
auto MeshSolid<Cell>::operator()(const Nodal<dim>& from, const Nodal<dim>& driven) -> Nodal<dim> {
  check(from, driven);
  return law_.incremental ? follow(from, driven) : respond(Nodal<dim>::Zero(dim, from.cols()), driven);
}

template <CellType Cell>
void MeshSolid<Cell>::archive(Archive& archive) {
  archive("solver", solver_);
  archive("last_pull", last_pull_);
  archive("last_response", last_response_);
}

template <CellType Cell>
void MeshSolid<Cell>::check(const Nodal<dim>& from, const Nodal<dim>& driven) const {
  require(from.cols() == rest_.cols() && driven.cols() == std::ssize(driven_),
          "the lifting has {} nodes and drives {}, but was given displacements for {} and {}", rest_.cols(),
          driven_.size(), from.cols(), driven.cols());
  require(from.allFinite() && driven.allFinite(), "a displacement given to the lifting is not finite");
  Nodal<dim> last = from;
  impose(driven, last);
  for (int k = 0; k < driven.cols(); ++k) {
    require(last.col(driven_[k]) == driven.col(k), "node {} is driven twice, to different places", driven_[k]);
  }
}

/// The linear response of the mesh, displaced by `at`, to a further displacement of the driven nodes.
template <CellType Cell>
auto MeshSolid<Cell>::respond(const Nodal<dim>& at, const Nodal<dim>& pull) -> Nodal<dim> {
  if (pull.isZero(0)) {
    return Nodal<dim>::Zero(dim, rest_.cols());
  }
  const Nodal<dim> points = rest_ + at;
  if (unconstrained_) {
    system_ = *unconstrained_;
  } else {
    fem::assemble(space_, [&](const auto& cells, auto& local) { add_cell(points, cells.index(), local); }, system_);
    unconstrained_ = law_.incremental ? std::nullopt : std::optional(system_);
  }
  constraints_.clear();
  for (int k = 0; k < dim * pull.cols(); ++k) {
    constraints_.fix(driven_[k / dim], Vec<dim>::Unit(k % dim), pull(k));
  }
  for (const auto& [node, direction] : supports_) {
    constraints_.fix(node, direction, 0);
  }
  constraints_.apply(system_);

  // The last response, scaled to the part of this pull that it accounts for.
  Vector x = Vector::Zero(space_.size());
  if (last_pull_.size() > 0) {
    x = last_pull_.cwiseProduct(pull).sum() / last_pull_.squaredNorm() * last_response_;
  }
  constraints_.impose(x);
  solver_.prepare(system_.matrix);
  const linalg::Operator<dim> op(system_.matrix);
  const double load = op.norm(system_.load);
  const linalg::Report report = solver_.solve(op, system_.load, x, law_.tolerance * load);
  if (!report.converged) {
    throw TangledMesh(
        fmt::format("the lifting stopped at a residual of {:.3g} of its load, where {:.3g} was needed; {}",
                    report.residual / load, law_.tolerance, worst_cell(points)));
  }
  constraints_.impose(x);
  last_pull_ = pull;
  last_response_ = x;
  return x.reshaped(dim, rest_.cols());
}

/// Takes the mesh from the displacement `at` to one that has the driven nodes at `target`, by increments.
/// If they run out, the mesh is being crushed: the last is then taken whole, and the caller finds what it tangles.
template <CellType Cell>
auto MeshSolid<Cell>::follow(Nodal<dim> at, const Nodal<dim>& target) -> Nodal<dim> {
  for (int part = 1;; ++part) {
    Nodal<dim> pull = target;
    for (int k = 0; k < pull.cols(); ++k) {
      pull.col(k) -= at.col(driven_[k]);
    }
    const Nodal<dim> increment = respond(at, pull);
    const double parts = std::ceil(strain(rest_ + at, increment) / largest_strain);
    if (parts <= 1 || part == most_parts) {
      at += increment;
      impose(target, at);
      return at;
    }
    at += increment / parts;
  }
}

template <CellType Cell>
void MeshSolid<Cell>::support(const std::vector<std::string>& sliding) {
  const Mesh<Cell>& mesh = space_.mesh();
  std::set<mesh::Facet> loose;
  for (const auto& tag : sliding) {
    const Vec<dim> normal = mesh::detail::plane_normal(mesh, tag, "sliding");
    loose.insert(mesh.facets(tag).begin(), mesh.facets(tag).end());
    for (const int node : mesh.nodes(tag)) {
      supports_.emplace_back(node, normal);
    }
  }
  std::set<int> held;
  for (const auto facet : mesh.boundary()) {
    if (!loose.contains(facet)) {
      std::ranges::copy(mesh.nodes(facet), std::inserter(held, held.end()));
    }
  }
  for (const int node : held) {
    for (int i = 0; i < dim; ++i) {
      supports_.emplace_back(node, Vec<dim>::Unit(i));
    }
  }
}

template <CellType Cell>
void MeshSolid<Cell>::impose(const Nodal<dim>& driven, Nodal<dim>& all) const {
  for (int k = 0; k < driven.cols(); ++k) {
    all.col(driven_[k]) = driven.col(k);
  }
}

/// The largest gradient of an increment.
template <CellType Cell>
double MeshSolid<Cell>::strain(const Nodal<dim>& points, const Nodal<dim>& increment) const {
  double largest = 0;
  for (const auto& cell : space_.mesh().cells()) {
    for (int corner = 0; corner < Corner<Cell>::count; ++corner) {
      const Mat<dim> inverse = Corner<Cell>::edges(points, cell, corner).inverse();
      largest = std::max(largest, (Corner<Cell>::edges(increment, cell, corner) * inverse).squaredNorm());
    }
  }
  return std::sqrt(largest);
}

/// D, which is 1 for a map that only turns and scales.
template <CellType Cell>
double MeshSolid<Cell>::distortion(const Mat<dim>& map) {
  const double ratio = std::abs(map.determinant());
  return map.squaredNorm() / (dim * (dim == 2 ? ratio : std::cbrt(ratio * ratio)));
}

template <CellType Cell>
std::string MeshSolid<Cell>::worst_cell(const Nodal<dim>& points) const {
  const auto& cells = space_.mesh().cells();
  std::pair<double, int> worst{0, 0};
  for (int index = 0; index < std::ssize(cells); ++index) {
    for (int corner = 0; corner < Corner<Cell>::count; ++corner) {
      const Mat<dim> inverse = Corner<Cell>::edges(points, cells[index], corner).inverse();
      worst = std::max(worst, {distortion(Corner<Cell>::edges(rest_, cells[index], corner) * inverse), index});
    }
  }
  return fmt::format("{} {} at {} is the closest to tangling, with a distortion of {:.3g}", Cell::name, worst.second,
                     to_text<dim>(points.col(cells[worst.second][0])), worst.first);
}

/// The powers that are asked for most are far cheaper than std::pow.
template <CellType Cell>
double MeshSolid<Cell>::power(double base, double exponent) {
  if (exponent == 0 || exponent == 1) {
    return exponent == 0 ? 1 : base;
  }
  return exponent == 2 ? base * base : std::pow(base, exponent);
}

}  // namespace coapt::fluid::detail
