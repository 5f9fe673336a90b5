// The state of a structure in time.
#pragma once

#include <vector>

#include "coapt/core/types.hpp"
#include "coapt/time/history.hpp"

namespace coapt::solid {

/// What the generalised-alpha method carries from step to step; empty otherwise.
struct Accelerations {
  Vector actual;
  Vector smoothed;
};

/// The recent displacements and velocities of a structure.
class Motion {
 public:
  explicit Motion(int size) : displacement_(Vector::Zero(size)), velocity_(Vector::Zero(size)) {}

  [[nodiscard]] const stepping::History<Vector>& displacement() const { return displacement_; }
  [[nodiscard]] const stepping::History<Vector>& velocity() const { return velocity_; }
  [[nodiscard]] const Accelerations& accelerations() const { return accelerations_; }
  [[nodiscard]] const stepping::Clock& clock() const { return clock_; }

  /// The velocity that goes with ending the step at the displacement d.
  [[nodiscard]] Vector velocity_at(const stepping::Step& step, const Vector& d) const {
    return step.rate * (d - displacement_.combine(step.memory));
  }

  /// Where the structure would end the step if it went on as it has.
  [[nodiscard]] Vector forecast(const stepping::Step& step) const { return displacement_.combine(step.extrapolation); }

  void accept(const stepping::Step& step, const Vector& d) { accept(step, d, velocity_at(step, d)); }

  void accept(const stepping::Step& step, Vector d, Vector velocity, Accelerations accelerations = {});

  /// Measures the unknowns, past and present, from another origin.
  void shift(const Vector& offset) { displacement_.shift(offset); }

  /// Replaces the state and forgets the past.
  void restart(const Vector& displacement, const Vector& velocity);

  /// That of some of the unknowns.
  [[nodiscard]] Motion part(const std::vector<int>& unknowns) const;

  /// Those of several, each of which has the `unknowns` of the whole that go with it, and the clock of the first.
  static Motion joined(const std::vector<const Motion*>& parts, const std::vector<std::vector<int>>& unknowns);

  void set_time(double time) { clock_.restart(time); }

  void archive(Archive& archive);

 private:
  /// With `make(pick)` for each of its vectors, where `pick(motion)` gives that vector of any motion.
  template <class Make>
  [[nodiscard]] Motion remade(const Make& make) const;

  stepping::History<Vector> displacement_;
  stepping::History<Vector> velocity_;
  Accelerations accelerations_;
  stepping::Clock clock_;
};

}  // namespace coapt::solid

#ifndef COAPT_COMPILED
#include "coapt/solid/motion.ipp"
#endif
