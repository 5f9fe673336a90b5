// The bodies of what system.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "coapt/contact/skin.hpp"
#include "coapt/coupling/gauges/face_probe.hpp"
#include "coapt/coupling/system.hpp"

namespace coapt::coupling {

template <CellType Cell>
System<Cell>::System(fluid::AnyFlow<Cell>& flow, stepping::AnyIntegrator integrator,
                     std::unique_ptr<detail::Algorithm<dim>> algorithm)
    : flow_(&flow), structures_(flow), integrator_(std::move(integrator)), algorithm_(std::move(algorithm)) {}

template <CellType Cell>
System<Cell>::System(System&& other) noexcept = default;

template <CellType Cell>
auto System<Cell>::operator=(System&& other) noexcept -> System& = default;

template <CellType Cell>
System<Cell>::~System() = default;

template <CellType Cell>
void System<Cell>::add(const solid::AnyStructure<dim>& structure, interfaces::AnyBound bound) {
  change([&](detail::Structures<Cell>& next) { next.immerse(structure, std::move(bound)); });
}

template <CellType Cell>
void System<Cell>::add(const contact::Barrier& barrier) {
  change([&](detail::Structures<Cell>& next) { next.keep_apart(barrier); });
}

template <CellType Cell>
void System<Cell>::add(const contact::Confinement& confinement) {
  change([&](detail::Structures<Cell>& next) { next.confine(confinement); });
}

template <CellType Cell>
auto System<Cell>::faces() const -> FaceLoads<dim> {
  require(structures_.immersed() != nullptr, "the system has no immersed structure");
  const solid::AnyStructure<dim>& sheet = *structures_.immersed();
  const Vector force = outcome_.force.head(sheet.mass().size());
  return detail::FaceProbe<Cell>(*flow_).read(sheet.translations(sheet.motion().velocity().last()),
                                              sheet.translations(force));
}

template <CellType Cell>
Vector System<Cell>::valve_flows(std::string_view towards) const {
  const std::vector<int> nodes = flow_->reference_mesh().nodes(towards);
  require(static_cast<bool>(outcome_.passage),
          "the flow through a valve is known only after a step of the sealed method");
  return outcome_.passage(flow_->state(), structures_.immersed()->motion().velocity().last(), nodes[nodes.size() / 2]);
}

template <CellType Cell>
Statistics System<Cell>::statistics() const {
  return (flow_->statistics() += statistics_) += algorithm_->statistics();
}

template <CellType Cell>
void System<Cell>::archive(Archive& archive) {
  archive("flow", *flow_);
  if (structures_.empty()) {
    return;
  }
  structures_.archive(archive);
  archive("algorithm", *algorithm_);
  archive("jumps", outcome_.jumps);
  archive("force", outcome_.force);
  archive("statistics", statistics_);
  archive("taken", taken_);
  archive.optional("meter", meter_);
  outcome_.displacement = structures_.whole().motion().displacement().last();
  if (archive.loading()) {
    outcome_.passage = {};
    hand_over();
  }
}

template <CellType Cell>
void System<Cell>::change(const std::function<void(detail::Structures<Cell>&)>& edit) {
  require(taken_ == 0, "add the structures and their contact to a system before its first step");
  detail::Structures<Cell> next = structures_;
  edit(next);
  structures_ = std::move(next);
  if (structures_.empty()) {
    return;
  }
  const solid::AnyStructure<dim>& whole = structures_.whole();
  held_ = whole.held();
  statistics_.sizes = {{"solid_cells", whole.cell_count()}, {"solid_unknowns", std::ssize(held_)}};
  outcome_.displacement = whole.motion().displacement().last();
  outcome_.force = Vector::Zero(std::ssize(held_));
  if (const auto* sheet = structures_.immersed()) {
    flow_->immerse({contact::detail::skin_of(*sheet).faces(), sheet->positions()});
  }
}

template <CellType Cell>
void System<Cell>::line(const solid::AnyStructure<dim>& wall, const interfaces::Boundary& boundary,
                        const fluid::detail::AnyLifting<Cell>& lifting) {
  change([&](detail::Structures<Cell>& next) { next.line(wall, boundary.tags, lifting); });
}

template <CellType Cell>
void System<Cell>::take(const stepping::AnyIntegrator& integrator) {
  if (structures_.empty()) {
    flow_->advance(integrator);
    return;
  }
  const stepping::Step step = next(integrator);
  std::optional<interfaces::Link> link;
  detail::Outcome outcome;
  try {
    const auto solution = [&] {
      solve(step, link, outcome);
      const interfaces::WallTie& wall = link->wall;
      return wall.empty() ? outcome.flow : outcome.flow - wall.pick.transpose() * wall.slip(outcome.flow, outcome.seen);
    };
    flow_->take(step, solution, [&](const Vector& x) {
      conclude(step, *link, outcome);
      if (const auto* sheet = structures_.immersed(); link->flux) {
        const Stopwatch watch(statistics_.seconds["interface"]);
        outcome.flux = link->flux(x, outcome.seen.head(sheet->mass().size()));
      }
      Vector nodal = structures_.nodal(x);
      if (const interfaces::WallTie& wall = link->wall; !wall.empty()) {
        flow_->correct(step, wall.nodes, fluid::detail::by_node<dim>(wall.transfer * outcome.displacement));
      }
      return std::pair{std::move(nodal), std::move(outcome.enrichment)};
    });
  } catch (...) {
    structures_.abandon();
    throw;
  }
  outcome_ = std::move(outcome);
  accept(step);
}

/// The geometry of a step is forecast, not solved for. If a method can, it is placed again while the forecast is off.
template <CellType Cell>
void System<Cell>::solve(const stepping::Step& step, std::optional<interfaces::Link>& link, detail::Outcome& outcome) {
  constexpr int placement_limit = 8;
  if (!link) {
    const Stopwatch watch(statistics_.seconds["interface"]);
    link = structures_.link(step);
  }
  require(link->growth.size() == 0 || !flow_->has_valves() || !flow_->valves().options().target,
          "a cavity's pressure cannot be corrected while a structure seals off a region, whose pressure jump the "
          "correction would not see; leave out the correction");
  for (int tries = 1;; ++tries) {
    outcome = algorithm_->solve(*flow_, structures_.whole(), step, *link, statistics_);
    if (!link->again || tries == placement_limit || miss(*link, outcome) <= 1) {
      break;
    }
    // A structure that is placed too far is pushed too little, so the two are averaged.
    const Stopwatch watch(statistics_.seconds["interface"]);
    link = structures_.link(*link, (link->placement + outcome.displacement) / 2);
  }
  if (outcome.jumps.size() > 0) {
    flow_->bear(link->openings * outcome.jumps);
  }
}

template <CellType Cell>
void System<Cell>::conclude(const stepping::Step& step, const interfaces::Link& link, detail::Outcome& outcome) {
  constexpr double far = 2;
  structures_.whole().require_clear(outcome.displacement, step.time);
  if (!link.multipliers.empty()) {
    const Vector values = link.multipliers.values(outcome.flow, outcome.seen);
    outcome.enrichment = {.cells = link.multipliers.cells, .pressures = link.multipliers.pressures * values};
    outcome.flux = link.multipliers.leaks * values;
    outcome.loads = values.tail(link.wall.load.size());
  }
  outcome.tight = link.consistent;
  outcome.passage = link.passage;
  statistics_.sizes["sealed_regions"] = link.growth.size();
  if (!link.warning.empty()) {
    statistics_.warnings.try_emplace("interface", link.warning);
  }
  if (link.cell_size == 0) {
    return;
  }
  const double cells = miss(link, outcome);
  double& worst = statistics_.measures["forecast_miss"];
  if (cells > std::max(far, worst)) {
    statistics_.warnings["forecast_miss"] = fmt::format(
        "at t = {:g} the structure ended {:.1f} cells from where it was forecast to: the step is too long for its "
        "motion",
        step.time, cells);
  }
  worst = std::max(worst, cells);
}

template <CellType Cell>
void System<Cell>::accept(const stepping::Step& step) {
  const solid::AnyStructure<dim>& whole = structures_.whole();
  const double before = whole.motion().clock().now();
  algorithm_->accept();
  if (whole.motion().clock().now() == before) {
    whole.motion().accept(step, outcome_.displacement);
    whole.settle();
  }
  outcome_.displacement = whole.motion().displacement().last();
  structures_.accept(step, outcome_.loads);
  ++taken_;
  hand_over();
  if (const auto* sheet = structures_.immersed()) {
    meter_.record(*flow_, *sheet, step.size, outcome_.flux);
    meter_.report(*sheet, outcome_.tight, statistics_);
  }
}

/// Tells the flow of what is immersed in it, and of its jumps. Jumps of 1, 3, 9 and so on give each region, whichever
/// way it is wound, a number of its own.
template <CellType Cell>
void System<Cell>::hand_over() {
  if (const auto* sheet = structures_.immersed()) {
    flow_->immerse({flow_->immersed().faces, sheet->positions()});
  }
  if (const Nodal<1> added = structures_.pressure(jumps()); added.size() > 0) {
    const Vector marks = Vector::NullaryExpr(jumps().size(), [](Eigen::Index r) { return std::pow(3.0, r); });
    flow_->add_jumps(added, flow_->has_valves() && marks.size() > 0 ? structures_.pressure(marks) : Nodal<1>());
  }
}

/// How far the structures ended from where they were taken to be, in cells.
template <CellType Cell>
double System<Cell>::miss(const interfaces::Link& link, const detail::Outcome& outcome) const {
  const Vector difference = (outcome.displacement - link.placement).head(structures_.immersed()->mass().size());
  return structures_.immersed()->translations(difference).colwise().norm().maxCoeff() / link.cell_size;
}

/// A multistep formula starts afresh on the first step, since the interface has no past.
template <CellType Cell>
stepping::Step System<Cell>::next(const stepping::AnyIntegrator& integrator) const {
  const solid::AnyStructure<dim>& whole = structures_.whole();
  const stepping::Clock& clock = whole.motion().clock();
  const stepping::Step step = flow_->clock().next(integrator);
  require(std::abs(clock.now() - time()) <= 1e-9 * step.size,
          "the flow is at t = {:g} but the structure at t = {:g}; advance them together", time(), clock.now());
  require(whole.held() == held_, "the structure's supports changed after it was coupled; set them first");
  require(whole.motion().displacement().last() == outcome_.displacement,
          "the structure was moved after it was coupled; couple it again");
  return taken_ > 0 && clock.next(integrator).rate == step.rate ? step : integrator.step(0, time());
}

}  // namespace coapt::coupling
