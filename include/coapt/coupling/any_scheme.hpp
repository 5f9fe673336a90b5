// The step of a flow and a structure that advance together, whatever the method and the algorithm.
#pragma once

#include <memory>

#include "coapt/core/state.hpp"
#include "coapt/coupling/algorithms/algorithm.hpp"
#include "coapt/coupling/gauges/face_loads.hpp"
#include "coapt/coupling/gauges/flux_meter.hpp"
#include "coapt/interface/any.hpp"

namespace coapt::coupling {

/// Every scheme on a fluid of these cells is one. It refers to the flow and the structure, which must outlive it. Give
/// the structure its supports and its first state beforehand. If the flow has run on its own, the structure joins it at
/// that time. A step that throws leaves both models as they were.
template <CellType Cell>
class AnyScheme {
 public:
  static constexpr int dim = Cell::dim;

  AnyScheme(fluid::AnyFlow<Cell>& flow, const solid::AnyStructure<dim>& structure, interfaces::AnyBound bound,
            stepping::AnyIntegrator integrator, std::unique_ptr<detail::Algorithm<dim>> algorithm);
  AnyScheme(const AnyScheme&) = delete;
  AnyScheme(AnyScheme&& other) noexcept;
  AnyScheme& operator=(const AnyScheme&) = delete;
  AnyScheme& operator=(AnyScheme&& other) noexcept;
  ~AnyScheme();

  void advance() { take(next(integrator_)); }

  /// A step by another integrator than the scheme's own, such as a shorter one after a failure.
  template <stepping::TimeIntegrator Other>
  void advance(const Other& integrator) {
    take(next(stepping::AnyIntegrator(integrator)));
  }

  [[nodiscard]] double time() const { return flow_->time(); }
  [[nodiscard]] const fluid::AnyFlow<Cell>& flow() const { return *flow_; }
  /// The pressure jump of each sealed region: that on the left of the structure's segments less that on their right.
  /// It is zero for a valve that is open, and there are none before the first step.
  [[nodiscard]] const Vector& jumps() const { return outcome_.jumps; }
  /// The fluid's force on each unknown of the structure.
  [[nodiscard]] const Vector& force() const { return outcome_.force; }

  /// The pressure and the shear stress on each face of the structure.
  [[nodiscard]] FaceLoads<dim> faces() const;
  /// Through the structure in the last step, in either direction. What passes its gaps is no part of it.
  [[nodiscard]] double flux() const { return meter_.flux(); }

  /// A copy of the flow's, which has the jumps.
  [[nodiscard]] Nodal<1> pressure() const { return flow_->pressure(); }

  [[nodiscard]] Statistics statistics() const;

  /// With the flow and the structure.
  void archive(Archive& archive);

 private:
  void take(const stepping::Step& step);
  void hand_over();
  detail::Outcome solve(const stepping::Step& step);
  [[nodiscard]] double miss(const interfaces::Link& link, const detail::Outcome& outcome) const;
  void judge(const interfaces::Link& link, const detail::Outcome& outcome, double time);
  [[nodiscard]] stepping::Step next(const stepping::AnyIntegrator& integrator) const;

  fluid::AnyFlow<Cell>* flow_;
  solid::AnyStructure<dim> structure_;
  interfaces::AnyBound interface_;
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
#include "coapt/coupling/any_scheme.ipp"
#endif
