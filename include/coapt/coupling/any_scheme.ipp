// The bodies of what any_scheme.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "coapt/contact/skin.hpp"
#include "coapt/coupling/any_scheme.hpp"
#include "coapt/coupling/gauges/face_probe.hpp"

namespace coapt::coupling {

template <CellType Cell>
AnyScheme<Cell>::AnyScheme(fluid::AnyFlow<Cell>& flow, const solid::AnyStructure<dim>& structure,
                           interfaces::AnyBound bound, stepping::AnyIntegrator integrator,
                           std::unique_ptr<detail::Algorithm<dim>> algorithm)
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
  flow.immerse({contact::detail::skin_of(structure_).faces(), structure.positions()});
}

template <CellType Cell>
AnyScheme<Cell>::AnyScheme(AnyScheme&& other) noexcept = default;

template <CellType Cell>
auto AnyScheme<Cell>::operator=(AnyScheme&& other) noexcept -> AnyScheme& = default;

template <CellType Cell>
AnyScheme<Cell>::~AnyScheme() = default;

template <CellType Cell>
auto AnyScheme<Cell>::faces() const -> FaceLoads<dim> {
  return detail::FaceProbe<Cell>(*flow_).read(structure_.translations(structure_.motion().velocity().last()),
                                              structure_.translations(outcome_.force));
}

template <CellType Cell>
Statistics AnyScheme<Cell>::statistics() const {
  return (flow_->statistics() += statistics_) += algorithm_->statistics();
}

template <CellType Cell>
void AnyScheme<Cell>::archive(Archive& archive) {
  archive("flow", *flow_);
  archive("structure", structure_);
  archive("method", interface_);
  archive("algorithm", *algorithm_);
  archive("jumps", outcome_.jumps);
  archive("force", outcome_.force);
  archive("statistics", statistics_);
  archive("taken", taken_);
  archive.optional("meter", meter_);
  outcome_.displacement = structure_.motion().displacement().last();
  if (archive.loading()) {
    hand_over();
  }
}

template <CellType Cell>
void AnyScheme<Cell>::take(const stepping::Step& step) {
  try {
    detail::Outcome outcome = solve(step);
    flow_->accept(step, interface_.nodal(outcome.flow), std::move(outcome.enrichment));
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
  hand_over();
  meter_.record(*flow_, structure_, step.size, outcome_.flux);
  meter_.report(structure_, outcome_.tight, statistics_);
}

/// Tells the flow of the structure and its jumps. Jumps of 1, 3, 9 and so on give each region, whichever way it is
/// wound, a number of its own.
template <CellType Cell>
void AnyScheme<Cell>::hand_over() {
  flow_->immerse({flow_->immersed().faces, structure_.positions()});
  if (const Nodal<1> added = interface_.pressure(jumps()); added.size() > 0) {
    const Vector marks = Vector::NullaryExpr(jumps().size(), [](Eigen::Index r) { return std::pow(3.0, r); });
    flow_->add_jumps(added, flow_->has_valves() && marks.size() > 0 ? interface_.pressure(marks) : Nodal<1>());
  }
}

template <CellType Cell>
detail::Outcome AnyScheme<Cell>::solve(const stepping::Step& step) {
  constexpr int placement_limit = 8;
  flow_->follow_walls(step);
  const auto timed = [&](const auto& make) {
    const Stopwatch watch(statistics_.seconds["interface"]);
    return make();
  };
  interfaces::Link link = timed([&] { return interface_.link(step); });
  if (!link.warning.empty()) {
    statistics_.warnings.try_emplace("interface", link.warning);
  }
  require(link.growth.size() == 0 || !flow_->has_valves() || !flow_->valves().options().target,
          "a cavity's pressure cannot be corrected while a structure seals off a region, whose pressure jump the "
          "correction would not see; leave out the correction");
  statistics_.sizes["sealed_regions"] = link.growth.size();
  detail::Outcome outcome;
  for (int tries = 1;; ++tries) {
    do {
      outcome = algorithm_->solve(*flow_, structure_, step, link, statistics_);
    } while (flow_->reconsider(outcome.flow));
    if (!link.again || tries == placement_limit || miss(link, outcome) <= 1) {
      break;
    }
    // A structure that is placed too far is pushed too little, so the two are averaged.
    link = timed([&] { return link.again((link.placement + outcome.displacement) / 2); });
  }
  structure_.require_clear(outcome.displacement, step.time);
  outcome.enrichment = link.multipliers.enrichment(outcome.flow, outcome.seen);
  outcome.flux = link.flux ? timed([&] { return link.flux(outcome.flow, outcome.seen); })
                           : link.multipliers.flux(outcome.flow, outcome.seen);
  outcome.tight = link.consistent;
  judge(link, outcome, step.time);
  return outcome;
}

/// How far the structure ended from where it was taken to be, in cells.
template <CellType Cell>
double AnyScheme<Cell>::miss(const interfaces::Link& link, const detail::Outcome& outcome) const {
  const Vector difference = outcome.displacement - link.placement;
  return structure_.translations(difference).colwise().norm().maxCoeff() / link.cell_size;
}

/// The geometry of a step is forecast, not solved for, which is only accurate while the forecast is close.
template <CellType Cell>
void AnyScheme<Cell>::judge(const interfaces::Link& link, const detail::Outcome& outcome, double time) {
  constexpr double far = 2;
  if (link.cell_size == 0) {
    return;
  }
  const double cells = miss(link, outcome);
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
template <CellType Cell>
stepping::Step AnyScheme<Cell>::next(const stepping::AnyIntegrator& integrator) const {
  const stepping::Clock& clock = structure_.motion().clock();
  const stepping::Step step = flow_->clock().next(integrator);
  require(std::abs(clock.now() - time()) <= 1e-9 * step.size,
          "the flow is at t = {:g} but the structure at t = {:g}; advance them together", time(), clock.now());
  require(structure_.held() == held_, "the structure's supports changed after it was coupled; set them first");
  require(structure_.motion().displacement().last() == outcome_.displacement,
          "the structure was moved after it was coupled; couple it again");
  return taken_ > 0 && clock.next(integrator).rate == step.rate ? step : integrator.step(0, time());
}

}  // namespace coapt::coupling
