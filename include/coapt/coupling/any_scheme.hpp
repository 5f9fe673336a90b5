// The step of a flow and a structure that advance together, whatever the method and the algorithm.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "coapt/core/state.hpp"
#include "coapt/coupling/algorithm.hpp"
#include "coapt/fem/integrate.hpp"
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
            stepping::AnyIntegrator integrator, std::unique_ptr<detail::Algorithm<dim>> algorithm)
      : flow_(&flow),
        structure_(structure),
        interface_(std::move(bound)),
        integrator_(std::move(integrator)),
        held_(structure.held()),
        algorithm_(std::move(algorithm)) {
    statistics_.sizes = {{"solid_cells", structure.cell_count()}, {"solid_unknowns", std::ssize(held_)}};
    outcome_.displacement = structure.motion().displacement().last();
    outcome_.force = Vector::Zero(std::ssize(held_));
    if (structure.motion().clock().now() == 0) {
      structure.motion().set_time(flow.time());
    }
  }

  AnyScheme(const AnyScheme&) = delete;
  AnyScheme(AnyScheme&& other) noexcept = default;
  AnyScheme& operator=(const AnyScheme&) = delete;
  AnyScheme& operator=(AnyScheme&& other) noexcept = default;
  ~AnyScheme() = default;

  void advance() { take(next(integrator_)); }

  /// A step by another integrator than the scheme's own, such as a shorter one after a failure.
  template <stepping::TimeIntegrator Other>
  void advance(const Other& integrator) {
    take(next(stepping::AnyIntegrator(integrator)));
  }

  [[nodiscard]] double time() const { return flow_->time(); }
  [[nodiscard]] const fluid::AnyFlow<Cell>& flow() const { return *flow_; }
  /// The pressure jump of each sealed region: that on the left of the structure's segments less that on their right.
  /// Empty before the first step.
  [[nodiscard]] const Vector& jumps() const { return outcome_.jumps; }
  /// The fluid's force on each unknown of the structure.
  [[nodiscard]] const Vector& force() const { return outcome_.force; }

  /// The whole pressure at the fluid's nodes. The flow's own `pressure()` lacks the jumps.
  [[nodiscard]] Nodal<1> pressure() const {
    Nodal<1> result = flow_->pressure();
    if (const Nodal<1> added = interface_.pressure(jumps()); added.size() > 0) {
      result += added;
    }
    if (jumps().size() > 0 && flow_->enclosed()) {
      result.array() -= fem::mean(flow_->mesh(), result);
    }
    return result;
  }

  [[nodiscard]] Statistics statistics() const {
    return (flow_->statistics() += statistics_) += algorithm_->statistics();
  }

  /// With the flow and the structure.
  void archive(Archive& archive) {
    archive("flow", *flow_);
    archive("structure", structure_);
    archive("method", interface_);
    archive("algorithm", *algorithm_);
    archive("jumps", outcome_.jumps);
    archive("force", outcome_.force);
    archive("statistics", statistics_);
    archive("taken", taken_);
    outcome_.displacement = structure_.motion().displacement().last();
  }

 private:
  void take(const stepping::Step& step) {
    try {
      detail::Outcome outcome = solve(step);
      flow_->accept(step, interface_.nodal(outcome.flow));
      outcome_ = std::move(outcome);
    } catch (...) {
      interface_.abandon();
      flow_->revert();
      throw;
    }
    const double before = structure_.motion().clock().now();
    algorithm_->accept();
    if (structure_.motion().clock().now() == before) {
      structure_.motion().accept(step, outcome_.displacement);
      structure_.settle();
    }
    outcome_.displacement = structure_.motion().displacement().last();
    interface_.accept(step);
    ++taken_;
  }

  detail::Outcome solve(const stepping::Step& step) {
    flow_->follow_walls(step);
    const interfaces::Link link = [&] {
      const Stopwatch watch(statistics_.seconds["interface"]);
      return interface_.link(step);
    }();
    if (!link.warning.empty()) {
      statistics_.warnings.try_emplace("interface", link.warning);
    }
    require(link.growth.size() == 0 || !flow_->has_valves() || !flow_->valves().options().target,
            "a cavity's pressure cannot be corrected while a structure seals off a region, whose pressure jump the "
            "correction would not see; leave out the correction");
    statistics_.sizes["sealed_regions"] = link.growth.size();
    detail::Outcome outcome;
    do {
      outcome = algorithm_->solve(*flow_, structure_, step, link, statistics_);
    } while (flow_->reconsider(outcome.flow));
    structure_.require_clear(outcome.displacement, step.time);
    judge(link, outcome, step.time);
    return outcome;
  }

  /// The geometry of a step is forecast, not solved for, which is only accurate while the forecast is close.
  void judge(const interfaces::Link& link, const detail::Outcome& outcome, double time) {
    constexpr double far = 2;
    if (link.cell_size == 0) {
      return;
    }
    const Vector miss = outcome.displacement - link.placement;
    const double cells = structure_.translations(miss).colwise().norm().maxCoeff() / link.cell_size;
    double& worst = statistics_.measures["forecast_miss"];
    if (cells > std::max(far, worst)) {
      statistics_.warnings["forecast_miss"] = fmt::format(
          "at t = {:g} the structure ended {:.1f} cells from where it was forecast to: the step is too long for its "
          "motion",
          time, cells);
    }
    worst = std::max(worst, cells);
  }

  /// A multistep formula starts afresh on the first step, since the interface has no past.
  [[nodiscard]] stepping::Step next(const stepping::AnyIntegrator& integrator) const {
    const stepping::Clock& clock = structure_.motion().clock();
    const stepping::Step step = flow_->clock().next(integrator);
    require(std::abs(clock.now() - time()) <= 1e-9 * step.size,
            "the flow is at t = {:g} but the structure at t = {:g}; advance them together", time(), clock.now());
    require(structure_.held() == held_, "the structure's supports changed after it was coupled; set them first");
    require(structure_.motion().displacement().last() == outcome_.displacement,
            "the structure was moved after it was coupled; couple it again");
    return taken_ > 0 && clock.next(integrator).rate == step.rate ? step : integrator.step(0, time());
  }

  fluid::AnyFlow<Cell>* flow_;
  solid::AnyStructure<dim> structure_;
  interfaces::AnyBound interface_;
  stepping::AnyIntegrator integrator_;
  std::vector<bool> held_;
  std::unique_ptr<detail::Algorithm<dim>> algorithm_;
  detail::Outcome outcome_;
  Statistics statistics_;
  int taken_ = 0;
};

}  // namespace coapt::coupling
