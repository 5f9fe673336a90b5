// All that changes as a model runs.
#pragma once

#include "coapt/continuum/forms/term.hpp"
#include "coapt/fluid/lumped/outlets.hpp"
#include "coapt/time/history.hpp"

namespace coapt::continuum {

/// Sums since the start. In a conserving step the energy changes by the work less the dissipation.
struct Ledger {
  double work = 0;         ///< of loads and of given motions, with the kinetic energy that flows in
  double dissipation = 0;  ///< by viscosity, and by SUPG

  void archive(Archive& archive) {
    archive("work", work);
    archive("dissipation", dissipation);
  }
};

namespace detail {

template <int Dim>
struct State {
  Nodal<Dim> displacement;
  Nodal<Dim> velocity = displacement;
  Nodal<Dim> drift = displacement;                    ///< the mesh's velocity in the last step
  Nodal<Dim> forces = displacement;                   ///< of the fluid on the nodes of its boundary
  stepping::History<Nodal<Dim>> means{displacement};  ///< the velocities over the last steps
  Vector pressure;
  Ledger ledger{};
  stepping::Clock clock{};
  bool consistent = false;  ///< whether the velocity is known to meet the holds and to keep the volume
  fluid::detail::Outlets outlets{};

  /// With no travel yet.
  [[nodiscard]] Fields<Dim> fields() const {
    Fields<Dim> result{Nodal<5 * Dim>(5 * Dim, displacement.cols()), pressure.transpose().replicate(2, 1)};
    result[Fields<Dim>::displacement] = displacement;
    result[Fields<Dim>::old_velocity] = result[Fields<Dim>::velocity] = velocity;
    result[Fields<Dim>::drift] = drift;
    result[Fields<Dim>::travel].setZero();
    return result;
  }

  void archive(Archive& archive) {
    archive.expect("number of nodes", displacement.cols());
    archive.expect("number of pressures", pressure.size());
    archive("displacement", displacement);
    archive("velocity", velocity);
    archive("drift", drift);
    archive("forces", forces);
    archive("means", means);
    archive("pressure", pressure);
    archive("ledger", ledger);
    archive("clock", clock);
    archive("consistent", consistent);
    if (!outlets.empty()) {
      archive("outlets", outlets);
    }
  }
};

}  // namespace detail
}  // namespace coapt::continuum
