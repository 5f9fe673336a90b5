// The bodies of what divergence.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "coapt/fluid/step/divergence.hpp"
#include "coapt/fluid/step/power.hpp"
#include "coapt/time/halving.hpp"

namespace coapt::fluid::detail {

/// The volumes that cross the outer boundary in unit time.
struct Fluxes {
  double in = 0;
  double out = 0;
  double open_in = 0;     ///< of those that enter, through open facets
  double forced_out = 0;  ///< the net outflow where the velocity is given
  double open_area = 0;
};

template <CellType Cell>
Fluxes fluxes(const Candidate<Cell>& step) {
  const auto u = columns<Cell::dim + 1>(*step.x).template topRows<Cell::dim>();
  const auto through = [&](mesh::Facet facet) {
    double flux = 0;
    fem::for_each_point(step.domain->mesh(), facet, [&](const auto& point) { flux += point.of(u).dot(point.area); });
    return flux;
  };
  Fluxes sums;
  for (const auto facet : step.domain->reference().boundary()) {
    const double flux = through(facet);
    (flux > 0 ? sums.out : sums.in) += std::abs(flux);
  }
  sums.forced_out = sums.out - sums.in;
  for (const auto facet : step.boundary->open_facets()) {
    const double flux = through(facet);
    sums.forced_out -= flux;
    sums.open_in += std::max(0.0, -flux);
    fem::for_each_point(step.domain->mesh(), facet, [&](const auto& point) { sums.open_area += point.area.norm(); });
  }
  return sums;
}

template <CellType Cell>
std::string fastest_place(const Candidate<Cell>& step) {
  int node = 0;
  const double speed = columns<Cell::dim + 1>(*step.x).template topRows<Cell::dim>().colwise().norm().maxCoeff(&node);
  return fmt::format("its greatest speed is {:.3g}, at {}", speed, to_text(step.domain->mesh().points()[node]));
}

/// The supply costs half an assembly, so it is looked at only when the speed has risen by half since the last time. A
/// multistep formula may add another half after a pulse. So the flow diverges once its speed is over three times that
/// at which a quarter of its gain was last supplied.
template <CellType Cell>
auto DivergenceCheck<Cell>::after(const Candidate<Cell>& step, bool vented) const -> DivergenceCheck {
  const Vector& x = *step.x;
  if (!step.magnitudes->moves(x)) {
    return *this;
  }
  const Mesh<Cell>& mesh = step.domain->mesh();
  const Fluxes flux = fluxes(step);
  const double net = flux.out - flux.in;
  if (vented && std::abs(net) > 0.01 * std::max(flux.in + flux.out, step.magnitudes->peak_speed(x) * flux.open_area)) {
    throw SolveError(
        fmt::format("the fluxes do not balance at t = {:g}: {:.4g} enters and {:.4g} leaves; {}; tighten "
                    "the solver's tolerance",
                    step.inputs->step.time, flux.in, flux.out, fastest_place(step)));
  }
  DivergenceCheck next;
  next.speed_ = step.magnitudes->speed(x);
  next.supplied_ = next.speed_;
  if (next.speed_ < 1.5 * speed_) {
    return *this;
  }
  const double gain = (kinetic_energy(mesh, step.density, x) - kinetic_energy(mesh, step.density, *step.before)) /
                      step.inputs->step.size;
  // What a given velocity draws in brings its energy with it, and cannot run away.
  const double free = flux.open_in > 0 ? std::clamp(1 - flux.forced_out / flux.open_in, 0.0, 1.0) : 0;
  const auto carried = step.boundary->unpaid_power(step.density, step.inputs->convecting(), x);
  double unpaid = 0;
  std::ranges::for_each(carried, [&](const auto& port) { unpaid += free * port.second; });
  const bool fed = unpaid > gain / 2;
  if (gain <= 0 || speed_ == 0 || (step.coupled && !fed)) {
    return next;
  }
  // The work of the pressure's level on the net flux is the solver's error.
  const double level = columns<Cell::dim + 1>(x).row(Cell::dim).mean();
  const double supply = work(mesh, *step.inputs, x, step.forces()) + level * net - unpaid +
                        carried_in(mesh, step.domain->reference().boundary(), step.density, x,
                                   columns<Cell::dim + 1>(step.inputs->convecting()).template topRows<Cell::dim>());
  next.supplied_ = supply < gain / 4 ? supplied_ : next.speed_;
  if (next.speed_ > 3 * next.supplied_) {
    const auto most = std::ranges::max_element(carried, {}, [](const auto& port) { return port.second; });
    throw stepping::detail::Runaway(fmt::format(
        "the flow diverges: at t = {:g} its kinetic energy grows by {:.3g} in unit time, where {:.3g} is supplied; "
        "{}{}",
        step.inputs->step.time, gain, supply, fastest_place(step),
        fed ? fmt::format("; what enters through '{}' feeds it, so give that a total pressure or a flow rate",
                          most->first)
            : ""));
  }
  return next;
}

}  // namespace coapt::fluid::detail
