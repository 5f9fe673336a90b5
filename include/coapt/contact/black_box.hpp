// A structure as a partitioned contact solver sees it: it takes loads and gives displacements.
#pragma once

#include <concepts>
#include <memory>
#include <utility>

#include "coapt/solid/any_structure.hpp"

namespace coapt::solid::detail {

template <int Dim>
class Equilibrium;

}  // namespace coapt::solid::detail

namespace coapt::contact {

/// `respond(loads)` gives the displacements at the end of the coming step under those forces on the nodes, and may be
/// asked many times. `accept()` ends the step with the last answer, which becomes the `displacement()`.
template <class B>
concept BlackBox = requires(B& body, const Nodal<B::dim>& loads) {
  { body.mesh() } -> MeshIn<B::dim>;
  { body.displacement() } -> std::convertible_to<Nodal<B::dim>>;
  { body.respond(loads) } -> std::convertible_to<Nodal<B::dim>>;
  body.accept();
};

namespace detail {

/// All of a BlackBox but its mesh.
template <int Dim>
class AnyBox {
 public:
  static constexpr int dim = Dim;

  AnyBox(const solid::AnyStructure<Dim>& structure, stepping::AnyIntegrator integrator);
  AnyBox(const AnyBox&) = delete;
  AnyBox(AnyBox&& other) noexcept;
  AnyBox& operator=(const AnyBox&) = delete;
  AnyBox& operator=(AnyBox&& other) noexcept;
  ~AnyBox();
  [[nodiscard]] Nodal<dim> displacement() const;

  /// For the steps to come.
  void use(stepping::AnyIntegrator integrator) { integrator_ = std::move(integrator); }

  /// From now on the structure also feels `-drag` times the velocities of its unknowns.
  void resist(const linalg::SparseMatrix& drag);

  Nodal<dim> respond(const Nodal<dim>& loads);
  void accept();

 private:
  solid::AnyStructure<Dim> structure_;
  stepping::AnyIntegrator integrator_;
  std::unique_ptr<solid::detail::Equilibrium<Dim>> equilibrium_;
  linalg::SparseMatrix drag_;
  double time_ = 0;
  Vector trial_;
};

}  // namespace detail

/// Any structure and integrator as one. It refers to the structure.
template <solid::Structure S, stepping::TimeIntegrator Integrator>
class Boxed : public detail::AnyBox<S::dim> {
 public:
  Boxed(S& structure, Integrator integrator)
      : Boxed::AnyBox(structure, stepping::AnyIntegrator(std::move(integrator))), structure_(&structure) {}

  [[nodiscard]] const auto& mesh() const { return structure_->mesh(); }

  /// For the steps to come.
  void use(Integrator integrator) { Boxed::AnyBox::use(stepping::AnyIntegrator(std::move(integrator))); }

 private:
  const S* structure_;
};

}  // namespace coapt::contact

#ifndef COAPT_COMPILED
#include "coapt/contact/black_box.ipp"
#endif
