// The nodal values that the cell integrals of one step are made from.
#pragma once

#include <utility>
#include <vector>

#include "coapt/core/field.hpp"
#include "coapt/fluid/oseen.hpp"
#include "coapt/time/history.hpp"

namespace coapt::fluid::detail {

/// A vector field in the layout of a flow's unknowns, with zero for the pressure.
template <class Space, int Dim = Space::Cell::dim>
Vector nodal_values(const Space& space, const Field<Vec<Space::Cell::dim>, Space::Cell::dim>& field, double time) {
  using Padding = Eigen::Matrix<double, Dim + 1, Dim>;
  Vector values =
      space.interpolate([&](const Vec<Dim>& x) -> Vec<Dim + 1> { return Padding::Identity() * field(x, time); });
  require(values.allFinite(), "a velocity or body force given to the flow is not finite at t = {:g}", time);
  return values;
}

template <int Dim>
struct Inputs {
  stepping::Step step;
  Vector extrapolated;  // z
  Vector relative;      // z - w, on a moving mesh
  Vector memory;
  Vector force;              // may be empty
  Nodal<Dim> mesh_velocity;  // w; empty on a fixed mesh
  Reinforcement reinforcement;

  void read(const stepping::Step& next, const stepping::History<Vector>& history, Nodal<Dim> w) {
    step = next;
    extrapolated = history.combine(step.extrapolation);
    memory = history.combine(step.memory);
    mesh_velocity = std::move(w);
    if (moving()) {
      relative = extrapolated;
      Eigen::Map<Nodal<Dim + 1>>(relative.data(), Dim + 1, mesh_velocity.cols()).template topRows<Dim>() -=
          mesh_velocity;
    }
  }

  [[nodiscard]] bool moving() const { return mesh_velocity.size() > 0; }
  [[nodiscard]] const Vector& convecting() const { return moving() ? relative : extrapolated; }

  template <Viscosity Model, Stabilization Terms>
  [[nodiscard]] Oseen<Model, Terms> form(const Model& model, const Terms& terms, const stepping::Step& at,
                                         const std::vector<double>& sizes) const {
    return {.model = model,
            .terms = terms,
            .step = at,
            .convecting = convecting().data(),
            .absolute = moving() ? extrapolated.data() : nullptr,
            .memory = memory.data(),
            .force = force.size() > 0 ? force.data() : nullptr,
            .sizes = sizes.data()};
  }

  template <Viscosity Model, Stabilization Terms>
  [[nodiscard]] Oseen<Model, Terms> reinforced(const Model& model, const Terms& terms,
                                               const std::vector<double>& sizes) const {
    Oseen<Model, Terms> result = form(model, terms, step, sizes);
    result.relaxation = reinforcement.relaxation.size() > 0 ? reinforcement.relaxation.data() : nullptr;
    result.grad_div = reinforcement.grad_div;
    return result;
  }

  void archive(Archive& archive) {
    archive("step", step);
    archive("extrapolated", extrapolated);
    archive("relative", relative);
    archive("memory", memory);
    archive("force", force);
    archive("mesh_velocity", mesh_velocity);
    archive("relaxation", reinforcement.relaxation);
    archive("grad_div", reinforcement.grad_div);
  }
};

}  // namespace coapt::fluid::detail
