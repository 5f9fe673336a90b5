// The bodies of what statics.hpp declares.
#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "coapt/solid/solvers/equilibrium.hpp"
#include "coapt/solid/solvers/statics.hpp"

namespace coapt::solid::detail {

/// The stiffness of a connected part against a shift, and the size of the terms that it is the sum of.
template <int Dim>
struct Rigidity {
  Mat<Dim> resistance = Mat<Dim>::Zero();
  double scale = 0;
};

template <int Dim>
void require_supported(const StructureView<Dim>& structure, double time) {
  const int block = structure.block();
  const Tangent tangent = structure.tangent(structure.motion().displacement().last(), time);
  mesh::detail::Groups parts(static_cast<int>(tangent.gradient.size()) / block);
  for (const auto& entry : tangent.hessian) {
    parts.merge(entry.row() / block, entry.col() / block);
  }
  std::map<int, Rigidity<Dim>> sums;
  for (const auto& entry : tangent.hessian) {
    if (entry.row() % block < Dim && entry.col() % block < Dim) {
      Rigidity<Dim>& part = sums[parts.find(entry.row() / block)];
      part.resistance(entry.row() % block, entry.col() % block) += entry.value();
      part.scale += entry.row() == entry.col() ? std::abs(entry.value()) : 0;
    }
  }
  const std::vector<bool>& held = structure.held();
  for (int k = 0; k < std::ssize(held); ++k) {
    if (const auto part = sums.find(parts.find(k / block)); held[k] && k % block < Dim && part != sums.end()) {
      part->second.resistance(k % block, k % block) = part->second.scale;
    }
  }
  for (const auto& [first, part] : sums) {
    const Eigen::SelfAdjointEigenSolver<Mat<Dim>> modes(part.resistance);
    if (first < structure.node_count() && std::abs(modes.eigenvalues()[0]) <= 1e-14 * part.scale) {
      const Vec<Dim> way = modes.eigenvectors().col(0) * (modes.eigenvectors().col(0).sum() < 0 ? -1 : 1);
      throw SolveError(
          fmt::format("the part of the structure with the node at {} is free to float along {}, so it has no state of "
                      "rest; add supports",
                      to_text<Dim>(structure.points()[first]), to_text<Dim>((way * 1e3).array().round() / 1e3 + 0.0)));
    }
  }
}

template <int Dim>
void come_to_rest(const AnyStructure<Dim>& structure, const Vector& d, double time) {
  structure.require_clear(d, time);
  structure.motion().restart(d, Vector::Zero(d.size()));
  structure.settle();
}

template <int Dim>
int find_rest(const AnyStructure<Dim>& structure, double time) {
  require_supported(structure, time);
  Vector d = structure.motion().displacement().last();
  const int steps = Equilibrium<Dim>(structure, time).solve(inertia(structure, {}), d);
  come_to_rest(structure, d, time);
  return steps;
}

template <int Dim>
int find_linear_rest(const AnyStructure<Dim>& structure, double time) {
  require_supported(structure, 0);
  const Vector rest = Vector::Zero(structure.mass().size());
  Stiffness<Dim> stiffness;
  stiffness.update(structure, structure.tangent(rest, 0), linalg::SparseMatrix(rest.size(), rest.size()));
  if (stiffness.factorize() != 0) {
    throw SolveError("the structure has no stiffness against some motion: check its supports and its material");
  }
  structure.motion().restart(stiffness.solve(-structure.mobility().cwiseProduct(structure.gradient(rest, time))), rest);
  return 1;
}

template <int Dim>
int follow_load(const AnyStructure<Dim>& structure, double from, double to) {
  constexpr int finest = 1024;
  constexpr double wildest_turn = 1.5;
  require_supported(structure, from);
  int steps = 0;
  for (int done = 0, stride = finest; done < finest; stride = std::min(stride, finest - done)) {
    const double time = std::lerp(from, to, static_cast<double>(done + stride) / finest);
    const Vector last = structure.motion().displacement().last();
    Vector d = last;
    try {
      steps += Equilibrium<Dim>(structure, time).solve(inertia(structure, {}), d);
      if (stride > finest / 16 && structure.largest_turn(d - last) > wildest_turn) {
        stride /= 2;
        continue;
      }
      come_to_rest(structure, d, time);
      done += std::exchange(stride, 2 * stride);
    } catch (const SolveError& error) {
      if (stride == 1) {
        throw SolveError(fmt::format("the load could not be taken to {:g}, even in steps of {:g}: {}", time,
                                     (to - from) / finest, error.what()));
      }
      stride /= 2;
    }
  }
  return steps;
}

}  // namespace coapt::solid::detail
