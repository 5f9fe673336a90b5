// The bodies of what space.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>

#include "coapt/fem/mixed/space.hpp"

namespace coapt::fem::detail {

template <int Dim>
MixedSpace<Dim>::MixedSpace(std::shared_ptr<const mesh::detail::CurvedCells<Dim>> mesh, Rules<Dim> rules,
                            bool continuous, std::vector<int> parts)
    : mesh_(std::move(mesh)), rules_(std::move(rules)), continuous_(continuous), parts_(std::move(parts)) {
  number();
  const auto& reference = mesh_->reference;
  std::vector<Vec<Dim>> samples = reference.nodes;
  std::ranges::transform(rules_.inside, std::back_inserter(samples), &Rules<Dim>::Point::xi);
  slopes_.resize(nodes(), Dim * std::ssize(samples));
  for (int k = 0; k < std::ssize(samples); ++k) {
    slopes_.template middleCols<Dim>(Dim * k) = reference(samples[k]).template rightCols<Dim>();
  }
  volumes_.resize(std::ssize(samples), mesh_->cell_count());
  for (int cell = 0; cell < mesh_->cell_count(); ++cell) {
    volumes_.col(cell) = volumes(of_cell(mesh_->points, cell));
    require(volumes_.col(cell).minCoeff() > 0, "cell {} at {} is so curved that it is inverted", cell,
            to_text(centre(cell)));
  }
}

template <int Dim>
int MixedSpace<Dim>::pressure(int cell, int k) const {
  return layout_->unknowns(layout_->primal + k, cell) - Dim * mesh_->node_count();
}

template <int Dim>
Nodal<Dim> MixedSpace<Dim>::of_cell(const Nodal<Dim>& field, int cell) const {
  return field(Eigen::indexing::all, mesh_->cells.col(cell));
}

template <int Dim>
Vec<Dim> MixedSpace<Dim>::centre(int cell) const {
  return of_cell(mesh_->points, cell).leftCols(mesh_->reference.corners).rowwise().mean();
}

template <int Dim>
auto MixedSpace<Dim>::pressure_functions(int cell, const Vec<Dim>& xi) const -> Table {
  const Nodal<Dim> points = of_cell(mesh_->points, cell);
  const Mat<Dim> inverse = (points * mesh_->reference(xi).template rightCols<Dim>()).inverse();
  if (!continuous_) {
    return linear_pressures(cell, points * mesh_->reference(xi).col(0));
  }
  Table table = mesh_->reference.linear(xi);
  table.template rightCols<Dim>() *= inverse;
  return table;
}

template <int Dim>
auto MixedSpace<Dim>::linear_pressures(int cell, const Vec<Dim>& x) const -> Table {
  const auto& reference = mesh_->reference;
  const Mat<Dim> axes = of_cell(mesh_->points, cell).leftCols(reference.corners) *
                        reference.linear(Vec<Dim>::Constant(0.5)).template rightCols<Dim>();
  const Mat<Dim> inverse = axes.inverse();
  Table table = Table::Identity(Dim + 1, Dim + 1);
  table.template bottomRightCorner<Dim, Dim>() = inverse;
  table.template bottomLeftCorner<Dim, 1>() = inverse * (x - centre(cell));
  return table;
}

template <int Dim>
Patch<Dim> MixedSpace<Dim>::tabulate(int cell, const std::vector<typename Rules<Dim>::Point>& rule) const {
  const auto count = std::ssize(rule);
  Patch<Dim> patch{cell,
                   Eigen::MatrixXd(nodes(), (Dim + 1) * count),
                   Eigen::MatrixXd(pressures(), (Dim + 1) * count),
                   Vector(count),
                   Nodal<Dim>(Dim, count),
                   Nodal<Dim>(Dim, count)};
  const Nodal<Dim> points = of_cell(mesh_->points, cell);
  for (int q = 0; const auto& [xi, weight, normal] : rule) {
    Table table = mesh_->reference(xi);
    const Mat<Dim> tangents = points * table.template rightCols<Dim>();
    const Mat<Dim> inverse = tangents.inverse();
    const Vec<Dim> across = inverse.transpose() * normal;
    table.template rightCols<Dim>() *= inverse;
    patch.shapes.template middleCols<Dim + 1>((Dim + 1) * q) = table;
    patch.pressures.template middleCols<Dim + 1>((Dim + 1) * q) = pressure_functions(cell, xi);
    patch.weights[q] = weight * tangents.determinant() * (normal.isZero(0) ? 1 : across.norm());
    patch.places.col(q) = points * table.col(0);
    patch.normals.col(q++) = across.normalized();
  }
  return patch;
}

template <int Dim>
std::pair<double, int> MixedSpace<Dim>::least_volume(const Nodal<Dim>& displacement) const {
  const Nodal<Dim> points = mesh_->points + displacement;
  std::pair<double, int> least{HUGE_VAL, 0};
  for (int cell = 0; cell < mesh_->cell_count(); ++cell) {
    least = std::min(least, {volumes(of_cell(points, cell)).cwiseQuotient(volumes_.col(cell)).minCoeff(), cell});
  }
  return least;
}

template <int Dim>
std::optional<Spot<Dim>> MixedSpace<Dim>::locate(const Vec<Dim>& x, const Nodal<Dim>& points,
                                                 std::span<const int> cells) const {
  std::optional<Spot<Dim>> best;
  double deepest = -1e-3;
  for (const int cell : cells) {
    const Nodal<Dim> near = of_cell(points, cell).colwise() - x;
    const Vec<Dim> low = near.rowwise().minCoeff();
    const Vec<Dim> high = near.rowwise().maxCoeff();
    if (((low + high).array().abs() > 1.5 * (high - low).array()).any()) {
      continue;
    }
    Vec<Dim> xi = Vec<Dim>::Constant(0.3);
    Vec<Dim> step = xi;
    for (int iteration = 0; iteration < 20 && step.norm() > 1e-10; ++iteration) {
      const Eigen::Matrix<double, Dim, Dim + 1> map = near * mesh_->reference(xi);
      xi -= step = Mat<Dim>(map.template rightCols<Dim>()).inverse() * map.col(0);
    }
    const double depth = std::min(xi.minCoeff(), 1 - (mesh_->reference.simplex ? xi.sum() : xi.maxCoeff()));
    if (step.norm() <= 1e-10 && depth > deepest) {
      deepest = depth;
      best = Spot<Dim>{cell, xi};
    }
  }
  return best;
}

template <int Dim>
void MixedSpace<Dim>::number() {
  const auto& cells = mesh_->cells;
  linalg::detail::CellLayout layout{Eigen::MatrixXi(Dim * nodes() + pressures(), cells.cols()), Dim * nodes(), {}};
  for (int k = 0; k < Dim * mesh_->node_count(); ++k) {
    layout.nodes.push_back(k / Dim);
  }
  const auto& between = mesh_->reference.between;
  const auto inner = std::ranges::max_element(between) - between.begin();
  std::map<std::pair<int, int>, int> numbers;
  for (int cell = 0; cell < cells.cols(); ++cell) {
    for (int k = 0; k < layout.primal; ++k) {
      layout.unknowns(k, cell) = Dim * cells(k % nodes(), cell) + k / nodes();
    }
    for (int k = 0; k < pressures(); ++k) {
      const int node = cells(continuous_ ? k : inner, cell);
      const auto [entry, fresh] = numbers.try_emplace({node, continuous_ ? parts_[cell] : k}, layout.size());
      if (fresh) {
        layout.nodes.push_back(node);
      }
      layout.unknowns(layout.primal + k, cell) = entry->second;
    }
  }
  layout_ = std::make_shared<const linalg::detail::CellLayout>(std::move(layout));
}

template <int Dim>
Vector MixedSpace<Dim>::volumes(const Nodal<Dim>& points) const {
  const Nodal<Dim> tangents = points.lazyProduct(slopes_);
  Vector result(tangents.cols() / Dim);
  for (int k = 0; k < result.size(); ++k) {
    result[k] = tangents.template middleCols<Dim>(Dim * k).determinant();
  }
  return result;
}

}  // namespace coapt::fem::detail
