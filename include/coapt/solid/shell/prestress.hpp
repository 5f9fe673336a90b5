// Finds the strains that hold a shell's given shape against its loads.
#pragma once

#include <cmath>
#include <memory>
#include <utility>

#include "coapt/linalg/newton.hpp"
#include "coapt/solid/shell/materials.hpp"
#include "coapt/solid/shell/springs.hpp"
#include "coapt/solid/solvers/stiffness.hpp"

namespace coapt::solid::detail {

/// The shape stays as it is, so the strains are B u for some displacement u, where B is the derivative of the strains
/// at rest. They balance a load f where u minimises
///   W(B u) + u.S u / 2 - f.u,
/// with the material's own energy W and the springs S. That is the theory of small displacements, but not of small
/// strains: tissue that stiffens is left as stiff as its load makes it. It refers to all that it is given.
template <int Dim, class Body>
class Prestressing {
 public:
  static constexpr int block = 2 * Dim - 1;

  /// The body and the springs are those of a shell that is like `shell`. It bears `loads` besides its own at time zero.
  Prestressing(const StructureView<Dim>& shell, Body& body, Springs<Dim>& springs, const Materials<Dim>& materials,
               std::shared_ptr<const linalg::Pattern> pattern, const Vector& loads)
      : shell_(shell),
        body_(&body),
        springs_(&springs),
        materials_(&materials),
        pattern_(std::move(pattern)),
        rest_(Vector::Zero(loads.size())),
        load_(shell.mobility().cwiseProduct(loads - shell.gradient(rest_, 0) + elastic().gradient)) {}

  /// Leaves the body and the springs strained.
  void solve() {
    Vector u = rest_;
    linalg::newton(*this, u,
                   {.subject = "the search for the shell's prestress",
                    .iteration_limit = 200,
                    .remedy = "check that its supports can bear the load, and that its material can"});
    strain(u);
  }

  linalg::Merit merit(const Vector& u) {
    strain(u);
    const double stored = body_->energy(rest_, *materials_) + springs_->energy(rest_, 0);
    return {.value = stored - load_.dot(u), .noise = 1e-11 * (std::abs(stored) + load_.cwiseProduct(u).lpNorm<1>())};
  }

  linalg::NewtonStep step(const Vector& /*u*/) {
    const Tangent tangent = elastic();
    const Vector lack = load_ - shell_.mobility().cwiseProduct(tangent.gradient);
    stiffness_.update(shell_, tangent, linalg::SparseMatrix(lack.size(), lack.size()));
    stiffness_.factorize_definite();
    Vector change = stiffness_.solve(lack);
    const double slope = -lack.dot(change);
    return {.change = std::move(change), .slope = slope, .last = lack.norm() <= 1e-7 * load_.norm()};
  }

 private:
  void strain(const Vector& u) {
    body_->prestrain(u);
    springs_->stretch = u;
  }

  [[nodiscard]] Tangent elastic() const {
    Assembly<block> sum{.gradient = rest_, .matrix = linalg::BlockMatrix<block>(pattern_), .geometric = false};
    body_->add(rest_, *materials_, sum);
    springs_->add(rest_, 0, sum);
    return std::move(sum).tangent(true);
  }

  StructureView<Dim> shell_;
  Body* body_;
  Springs<Dim>* springs_;
  const Materials<Dim>* materials_;
  std::shared_ptr<const linalg::Pattern> pattern_;
  Vector rest_;
  Vector load_;
  Stiffness<Dim> stiffness_;
};

}  // namespace coapt::solid::detail
