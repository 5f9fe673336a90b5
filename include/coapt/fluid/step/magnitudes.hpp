// The sizes of a flow's velocities and pressure differences, against which the residual of a solve is judged.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/core/archive.hpp"
#include "coapt/fluid/assembly/inputs.hpp"
#include "coapt/fluid/viscosity.hpp"
#include "coapt/linalg/operator/operator.hpp"

namespace coapt::fluid::detail {

/// A residual r, weighted by the diagonal D, stands for an error e with |r| = |sqrt(D) e|. So it is set against
/// |sqrt(D) u| and |sqrt(D) (p - mean p)|. D is that of the fluid's cells alone, so neither the level of the pressure
/// nor a valve's resistance enters. The greatest speed so far counts as the present one: a flow that has come to rest
/// is not solved ever more finely.
template <int Dim>
class Magnitudes {
 public:
  static constexpr int block = Dim + 1;

  /// `matrix` has the integrals over the cells and nothing else, and `extent` is the size of the mesh.
  void weigh(const linalg::BlockMatrix<block>& matrix, const AnyViscosity& viscosity, double extent) {
    const Vector diagonal = linalg::Operator<block>(matrix).weights().array().square().inverse();
    of_velocity_ = columns<block>(diagonal).template topRows<Dim>().colwise().mean();
    of_pressure_ = columns<block>(diagonal).row(Dim);
    density_ = viscosity.density;
    friction_ = viscosity(0.0) / extent;
  }

  /// The root mean square. x may have further unknowns at its end.
  [[nodiscard]] double speed(const Vector& x) const {
    return std::sqrt(of_velocity_.dot(nodal(x).template topRows<Dim>().colwise().squaredNorm()) / of_velocity_.sum());
  }

  [[nodiscard]] double peak_speed(const Vector& x) const { return std::max(peak_, speed(x)); }

  /// The lesser of the two sizes. A flow without differences of pressure has those that its speed could bring about.
  [[nodiscard]] double size(const Vector& x) const {
    const double fastest = peak_speed(x);
    const auto pressure = nodal(x).row(Dim).array();
    const double mean = (of_pressure_.array() * pressure).sum() / of_pressure_.sum();
    const double stress = (density_ * fastest + friction_) * fastest;
    return std::min(fastest * std::sqrt(of_velocity_.sum()),
                    std::sqrt((of_pressure_.array() * ((pressure - mean).square() + stress * stress)).sum()));
  }

  /// Whether the velocities are far above what the round-off of the pressure leaves in them.
  [[nodiscard]] bool moves(const Vector& x) const {
    return speed(x) * std::sqrt(of_velocity_.sum()) > 1e-9 * std::sqrt(of_pressure_.dot(nodal(x).row(Dim).cwiseAbs2()));
  }

  void accept(const Vector& x) { peak_ = peak_speed(x); }
  void forget() { peak_ = 0; }
  void archive(Archive& archive) { archive("peak", peak_); }

 private:
  [[nodiscard]] auto nodal(const Vector& x) const {
    return Eigen::Map<const Nodal<block>>(x.data(), block, of_velocity_.size());
  }

  Nodal<1> of_velocity_;  // the diagonal at each node
  Nodal<1> of_pressure_;
  double density_ = 0;
  double friction_ = 0;  // the viscous stress for a unit of speed
  double peak_ = 0;
};

}  // namespace coapt::fluid::detail
