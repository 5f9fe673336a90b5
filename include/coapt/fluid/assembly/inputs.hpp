// The nodal values that the cell integrals of one step are made from.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/core/field.hpp"
#include "coapt/fluid/assembly/reinforcement.hpp"
#include "coapt/time/history.hpp"

namespace coapt::fluid::detail {

/// A view of a flow's unknowns with one column a node.
template <int Block>
auto columns(const Vector& x) {
  return Eigen::Map<const Nodal<Block>>(x.data(), Block, x.size() / Block);
}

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
  std::shared_ptr<Vector> subscales;  // of the step before, which is still the flow's state; may be null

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

  /// u - w
  [[nodiscard]] Nodal<Dim> seen_from_mesh(const Nodal<Dim>& u) const { return moving() ? u - mesh_velocity : u; }

  void archive(Archive& archive) {
    archive("step", step);
    archive("extrapolated", extrapolated);
    archive("relative", relative);
    archive("memory", memory);
    archive("force", force);
    archive("mesh_velocity", mesh_velocity);
    archive("relaxation", reinforcement.relaxation);
    archive("grad_div", reinforcement.grad_div);
    archive.optional("tracked", reinforcement.tracked);
    if (archive.loading()) {
      subscales = archive.has("subscales") ? std::make_shared<Vector>() : nullptr;
    }
    if (subscales) {
      archive("subscales", *subscales);
    }
  }
};

/// The inputs of the step being taken, and those that the state was solved from.
template <int Dim>
class InputsLog {
 public:
  [[nodiscard]] const Inputs<Dim>& latest() const { return latest_; }
  /// Null if the state was not solved for.
  [[nodiscard]] const Inputs<Dim>* solved() const {
    return solved_ == Solved::none ? nullptr : (solved_ == Solved::latest ? &latest_ : &earlier_);
  }

  /// To be overwritten.
  Inputs<Dim>& next() {
    if (solved_ == Solved::latest) {
      std::swap(latest_, earlier_);
      solved_ = Solved::earlier;
    }
    return latest_;
  }

  void accept() {
    solved_ = Solved::latest;
    earlier_.subscales.reset();
  }

  void forget() { solved_ = Solved::none; }

  void archive(Archive& archive) {
    archive("solved", solved_);
    archive("inputs", solved_ == Solved::earlier ? earlier_ : latest_);
  }

 private:
  enum class Solved : std::uint8_t { none, latest, earlier };

  Inputs<Dim> latest_;
  Inputs<Dim> earlier_;
  Solved solved_ = Solved::none;
};

}  // namespace coapt::fluid::detail
