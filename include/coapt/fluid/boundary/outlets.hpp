// Outlets whose pressure follows from the flow through them, solved for together with that flow.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "coapt/fem/integrate.hpp"
#include "coapt/fluid/boundary/flux_term.hpp"
#include "coapt/fluid/conditions.hpp"
#include "coapt/fluid/motion/domain.hpp"

namespace coapt::fluid::detail {

/// Within a step each pressure is linear in its flux b.u: p = base + (proximal + gain) b.u. The base goes into the
/// load, and the rest is one more unknown, which borders the matrix.
template <CellType Cell>
class Outlets {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  [[nodiscard]] int size() const { return static_cast<int>(outlets_.size()); }

  void add(const std::string& tag, const Windkessel& law);

  void remove(const std::string& tag) { outlets_.erase(tag); }

  void integrate(const Domain<Cell>& domain, const stepping::Step& step, Vector& load);

  /// Those of the step that was last integrated.
  [[nodiscard]] std::vector<const FluxTerm<dim>*> terms() const;

  /// The pressure for each unit of further outflow in the step that was last integrated; zero for any other tag.
  [[nodiscard]] double resistance(const std::string& tag) const;

  /// Ends the step that was last integrated at the solution x.
  void accept(const Vector& x);

  /// That its law gave at the end of the last step.
  [[nodiscard]] double pressure(const std::string& tag) const;

  void archive(Archive& archive);

 private:
  struct Outlet {
    Windkessel law;
    stepping::History<double> stored;  // the pressure in the compliance, which ends a step at base + gain b.u
    double base = 0;
    double gain = 0;
    double pressure = 0;
    FluxTerm<dim> term{};  // whose weights and force are b
  };

  std::map<std::string, Outlet> outlets_;
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/boundary/outlets.ipp"
#endif
