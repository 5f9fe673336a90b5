// A flow and all that is coupled to it, which advance together.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "coapt/coupling/gauges/face_loads.hpp"
#include "coapt/coupling/gauges/flux_meter.hpp"
#include "coapt/coupling/strategies.hpp"
#include "coapt/coupling/structures.hpp"
#include "coapt/interface/boundary.hpp"
#include "coapt/interface/sealed.hpp"

namespace coapt::coupling {

/// It refers to the flow and to all that is added, which must outlive it. Give a structure its supports and its first
/// state beforehand, and add them all before the first step. If the flow has run on its own, they join it at that time.
/// An `add` or a step that throws leaves the system as it was.
template <CellType Cell>
class System {
 public:
  static constexpr int dim = Cell::dim;

  template <stepping::TimeIntegrator Integrator, Strategy<dim> S = strategies::Implicit>
  System(fluid::AnyFlow<Cell>& flow, Integrator integrator, const S& strategy = {})
      : System(flow, stepping::AnyIntegrator(std::move(integrator)), strategy.template algorithm<dim>()) {}

  System(fluid::AnyFlow<Cell>& flow, stepping::AnyIntegrator integrator,
         std::unique_ptr<detail::Algorithm<dim>> algorithm);
  System(const System&) = delete;
  System(System&& other) noexcept;
  System& operator=(const System&) = delete;
  System& operator=(System&& other) noexcept;
  ~System();

  /// Immerses a structure by the sealed method, which takes any number of them.
  void add(const solid::AnyStructure<dim>& structure, interfaces::SealedFictitiousDomain method = {}) {
    const auto bind = [method, flow = flow_](const solid::StructureView<dim>& all) { return method.bind(*flow, all); };
    change([&](detail::Structures<Cell>& next) { next.immerse(structure, bind); });
  }

  /// Immerses the only one by another method.
  template <solid::Structure S, interfaces::InterfaceOperator<fluid::AnyFlow<Cell>, S> Method>
    requires(!std::same_as<Method, interfaces::SealedFictitiousDomain>)
  void add(S& structure, const Method& method) {
    add(structure, interfaces::AnyBound(interfaces::detail::bind_shared(method, *flow_, structure)));
  }

  void add(const solid::AnyStructure<dim>& structure, interfaces::AnyBound bound);

  /// Makes a structure a compliant wall. It must have the shape of its mesh at first, as the fluid has.
  void add(const solid::AnyStructure<dim>& wall, const interfaces::Boundary& boundary) {
    line(wall, boundary, fluid::detail::wall_lifting<Cell>());
  }

  template <fluid::Lifting<Cell> L>
  void add(const solid::AnyStructure<dim>& wall, const interfaces::Boundary& boundary, const L& lifting) {
    line(wall, boundary, fluid::detail::any_lifting<Cell>(lifting));
  }

  /// One contact among all its structures. Each then needs none of its own.
  void add(const contact::Barrier& barrier);

  /// Changes the contact of what is immersed with the fluid's walls, which every system has.
  void add(const contact::Confinement& confinement);

  /// As the flow's own `add`.
  template <fluid::Participant<dim> P, fluid::Lifting<Cell>... L>
  void add(P& participant, const L&... lifting) {
    flow_->add(participant, lifting...);
  }

  void advance() { take(integrator_); }

  /// A step by another integrator than the system's own, such as a shorter one after a failure.
  template <stepping::TimeIntegrator Other>
  void advance(const Other& integrator) {
    take(stepping::AnyIntegrator(integrator));
  }

  [[nodiscard]] double time() const { return flow_->time(); }
  [[nodiscard]] const fluid::AnyFlow<Cell>& flow() const { return *flow_; }
  /// All its structures as one: those that are immersed, in the order that they were added, and then the walls. It
  /// has all their contact, and holds until anything else is added.
  [[nodiscard]] const solid::StructureView<dim>& structures() const { return structures_.whole(); }
  /// The pressure jump of each sealed region: that on the left of the structure's segments less that on their right.
  /// It is zero for a valve that is open, and there are none before the first step.
  [[nodiscard]] const Vector& jumps() const { return outcome_.jumps; }
  /// The fluid's force on each unknown of the structures.
  [[nodiscard]] const Vector& force() const { return outcome_.force; }

  /// The pressure and the shear stress on each face of the immersed structures.
  [[nodiscard]] FaceLoads<dim> faces() const;
  /// Through them in the last step, in either direction. What passes their gaps is no part of it.
  [[nodiscard]] double flux() const { return meter_.flux(); }
  /// Through each valve that the sealed method has found, gaps and all, in the step that was just taken. It is relative
  /// to the valve, and counts towards the side that a tag of the fluid's boundary is on.
  [[nodiscard]] Vector valve_flows(std::string_view towards) const;

  /// A copy of the flow's, which has the jumps.
  [[nodiscard]] Nodal<1> pressure() const { return flow_->pressure(); }

  [[nodiscard]] Statistics statistics() const;

  /// With the flow and all the rest.
  void archive(Archive& archive);

 private:
  void change(const std::function<void(detail::Structures<Cell>&)>& edit);
  void line(const solid::AnyStructure<dim>& wall, const interfaces::Boundary& boundary,
            const fluid::detail::AnyLifting<Cell>& lifting);
  void take(const stepping::AnyIntegrator& integrator);
  void solve(const stepping::Step& step, std::optional<interfaces::Link>& link, detail::Outcome& outcome);
  void conclude(const stepping::Step& step, const interfaces::Link& link, detail::Outcome& outcome);
  void accept(const stepping::Step& step);
  void hand_over();
  [[nodiscard]] double miss(const interfaces::Link& link, const detail::Outcome& outcome) const;
  [[nodiscard]] stepping::Step next(const stepping::AnyIntegrator& integrator) const;

  fluid::AnyFlow<Cell>* flow_;
  detail::Structures<Cell> structures_;
  stepping::AnyIntegrator integrator_;
  std::vector<bool> held_;
  std::unique_ptr<detail::Algorithm<dim>> algorithm_;
  detail::Outcome outcome_;
  detail::FluxMeter<Cell> meter_;
  Statistics statistics_;
  int taken_ = 0;
};

}  // namespace coapt::coupling

#ifndef COAPT_COMPILED
#include "coapt/coupling/system.ipp"
#endif
