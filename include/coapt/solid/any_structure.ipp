// The bodies of what any_structure.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/solid/any_structure.hpp"

namespace coapt::solid {

template <int Dim>
double StructureView<Dim>::extent() const {
  Eigen::AlignedBox<double, Dim> box;
  for (const Vec<Dim>& point : points()) {
    box.extend(point);
  }
  return box.diagonal().norm();
}

template <int Dim>
const Mesh<Line, 2>& StructureView<Dim>::curve() const
  requires(Dim == 2)
{
  return *std::get<0>(surface());
}

template <int Dim>
double StructureView<Dim>::energy(const Vector& d, double time) const {
  return calls_->energy(d, time) + (addition_ ? addition_->energy(d) : 0);
}

template <int Dim>
Vector StructureView<Dim>::gradient(const Vector& d, double time) const {
  Vector sum = calls_->gradient(d, time);
  if (addition_) {
    addition_->add_gradient(d, sum);
  }
  return sum;
}

template <int Dim>
Tangent StructureView<Dim>::tangent(const Vector& d, double time) const {
  Tangent sum = calls_->tangent(d, time);
  if (addition_) {
    addition_->add(d, sum);
  }
  return sum;
}

template <int Dim>
Tangent StructureView<Dim>::convex_tangent(const Vector& d, double time) const {
  Tangent sum = calls_->convex_tangent(d, time);
  if (addition_) {
    addition_->add(d, sum);
  }
  sum.drop_concave();
  sum.skew.clear();
  return sum;
}

template <int Dim>
double StructureView<Dim>::reach(const Vector& d, const Vector& change) const {
  return std::min(calls_->reach(d, change), addition_ ? addition_->reach(d, change) : 1);
}

template <int Dim>
ContactForces StructureView<Dim>::contact_forces(const Vector& d) const {
  ContactForces sum{Nodal<1>::Zero(node_count()), std::vector<bool>(node_count())};
  calls_->add_contact_forces(d, sum);
  if (addition_) {
    addition_->add_contact_forces(d, sum);
  }
  return sum;
}

template <int Dim>
auto StructureView<Dim>::translations(const Vector& unknowns) const -> Translations {
  return {unknowns.data(), Dim, std::min<Eigen::Index>(node_count(), unknowns.size() / block_),
          Eigen::OuterStride<>(block_)};
}

template <int Dim>
Nodal<Dim> StructureView<Dim>::positions(const Vector& d) const {
  return translations(d) + Eigen::Map<const Nodal<Dim>>(points()[0].data(), Dim, node_count());
}

template <int Dim>
Nodal<1> StructureView<Dim>::areas(const Nodal<Dim>& x) const {
  Nodal<1> result = Nodal<1>::Zero(node_count());
  with_mesh([&](const auto& mesh) {
    for (int cell = 0; const auto& nodes : mesh.cells()) {
      auto map = mesh.map(cell++);
      std::ranges::transform(nodes, map.corners.begin(), [&](int node) { return x.col(node); });
      result(nodes).array() += map.normal().norm() / (nodes.size() == 3 ? 2 : 1) / static_cast<double>(nodes.size());
    }
  });
  return result;
}

template <int Dim>
bool StructureView<Dim>::is_fixed(int node) const {
  const auto first = held().begin() + block_ * node;
  return carried(node) || std::count(first, first + Dim, true) == Dim;
}

template <int Dim>
Vector StructureView<Dim>::mobility() const {
  const std::vector<bool>& flags = held();
  return Vector::NullaryExpr(std::ssize(flags), [&](Eigen::Index i) { return flags[i] ? 0.0 : 1.0; });
}

template <int Dim>
double StructureView<Dim>::largest_turn(const Vector& change) const {
  double largest = 0;
  for (int first = 0; first < change.size(); first += block_) {
    for (int k = first + Dim; k < first + block_; ++k) {
      largest = std::max(largest, std::abs(change[k]));
    }
  }
  return largest;
}

template <int Dim>
void StructureView<Dim>::require_undeformed() const {
  require(translations(motion().displacement().last()).isZero(0),
          "the wall is deformed before it is coupled, but the fluid's mesh is not; prestress it, or let the fluid "
          "inflate it");
}

template <int Dim>
void StructureView<Dim>::require_clear(const Vector& d, double time) const {
  for (const auto& stop : stops()) {
    const Nodal<Dim> x = positions(d);
    const double round_off = 1e-12 * (x.cwiseAbs().maxCoeff() + stop.point.norm());
    for (int node = 0; node < x.cols(); ++node) {
      if (const double depth = -stop.gap(x.col(node)); stop.nodes.contains(node) && depth > round_off) {
        throw SolveError(
            fmt::format("the structure has passed {:.3g} through a wall at {}, t = {:g}; raise the "
                        "contact's factor or its gap, and start free nodes clear of the wall",
                        depth, to_text<Dim>(x.col(node)), time));
      }
    }
  }
}

template <int Dim>
detail::SurfacePointer<Dim> StructureView<Dim>::surface() const {
  const auto found = calls_->surface();
  require(std::visit([](const auto* mesh) { return mesh != nullptr; }, found),
          "only a structure that is a {} can be immersed or come into contact", Dim == 2 ? "curve" : "surface");
  return found;
}

}  // namespace coapt::solid
