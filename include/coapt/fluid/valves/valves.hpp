// The resistive valves of a flow: when they switch, and what pressure the cavity between them has.
#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "coapt/fem/volume.hpp"
#include "coapt/fluid/assembly/inputs.hpp"
#include "coapt/fluid/boundary/boundary.hpp"
#include "coapt/fluid/valves/cavities.hpp"
#include "coapt/fluid/valves/surface.hpp"

namespace coapt::fluid {

/// A step whose solution contradicts a valve is solved again with that valve switched. Switched a step late, a valve
/// would meet the wall's motion with a spike of pressure.
template <CellType Cell>
class Valves {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  Valves(const detail::Domain<Cell>& domain, const detail::Boundary<Cell>& boundary, ResistiveValves<dim> options);

  [[nodiscard]] const ResistiveValves<dim>& options() const { return options_; }

  [[nodiscard]] const ValveState& operator[](std::string_view name) const;

  /// The chamber behind the first valve, at the end of the last step.
  [[nodiscard]] const ChamberState& cavity() const { return states_of_chambers_[cavity_index()]; }
  /// The facets of them all, open or closed, each from both sides.
  [[nodiscard]] std::vector<detail::Lips> surfaces() const { return chambers_.surfaces(); }

  /// Those that resist at the end of the last step.
  [[nodiscard]] std::vector<detail::Lips> acting() const;

  // What the flow does with them.

  /// Adds their terms, and says whether a valve has switched since the last call.
  bool integrate(const detail::Boundary<Cell>& boundary, const detail::Inputs<dim>& inputs, double density,
                 linalg::System<block>& system);

  /// Switches those that the solution x contradicts, and says whether there were any. One that is contradicted both
  /// ways stays shut.
  bool reconsider(const detail::Boundary<Cell>& boundary, const detail::Inputs<dim>& inputs, const Vector& x);

  void revert() { revised_.clear(); }

  /// The chambers that only shut valves let fluid into, each with those that open or leaking ones join it to. A chamber
  /// with a `pinned` node has its pressure set otherwise.
  [[nodiscard]] std::vector<detail::Cavity<dim>> sealed(const detail::Boundary<Cell>& boundary, double time,
                                                        const std::vector<int>& pinned) const;

  /// Takes the chambers' pressures from x, which has the jumps across a structure. `regions` has a number at each node
  /// for the part of the fluid that it is sealed in. Of a chamber, the part beside its first valve counts.
  void read_pressures(double time, const Vector& x, const Nodal<1>& regions);

  /// Throws, and changes nothing, if a sealed chamber has changed its volume by too much.
  void accept(const detail::Boundary<Cell>& boundary, const detail::Inputs<dim>& inputs, const Vector& x);

  void archive(Archive& archive);

 private:
  [[nodiscard]] int cavity_index() const { return surfaces_[0].chambers()[1]; }

  [[nodiscard]] bool is_open(std::size_t k, double time) const;
  [[nodiscard]] int side(std::size_t k, int chamber) const;
  [[nodiscard]] bool is_vented(int chamber, const detail::Boundary<Cell>& boundary) const;
  [[nodiscard]] double conductance(int chamber, double time) const;
  [[nodiscard]] double growth(int chamber, const Nodal<dim>& w) const;
  void correct(double time, const Nodal<dim>& w, linalg::System<block>& system) const;
  [[nodiscard]] bool is_overtaken(std::size_t k, const detail::Boundary<Cell>& boundary, double time,
                                  const Vector& x) const;
  [[nodiscard]] std::vector<double> mean_pressures(const Vector& x, const Nodal<1>& regions = {}) const;
  [[nodiscard]] double drawn_to(int chamber, double time, const std::vector<double>& pressures) const;
  [[nodiscard]] std::vector<ChamberState> survey(const detail::Boundary<Cell>& boundary,
                                                 const detail::Inputs<dim>& inputs, const Vector& x) const;

  const detail::Domain<Cell>* domain_;
  ResistiveValves<dim> options_;
  detail::Chambers chambers_;
  std::vector<detail::ValveSurface<Cell>> surfaces_;
  std::vector<ValveState> states_;
  std::vector<ChamberState> states_of_chambers_;
  std::vector<int> integrated_;          // whether each was open in the last system
  std::map<std::size_t, bool> revised_;  // whether those that have switched in this step are open
};

}  // namespace coapt::fluid

#ifndef COAPT_COMPILED
#include "coapt/fluid/valves/valves.ipp"
#endif
