// Small meshes and models that the tests of continua share.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "coapt/continuum.hpp"
#include "coapt/mesh/grids.hpp"
#include "support/approx.hpp"

namespace continuum_rigs {

using namespace coapt;

inline doctest::Approx about(double value, double share) { return approx(value).epsilon(share); }

/// From the origin to (length, 1, 1).
template <CellType Cell>
Mesh<Cell> bar(double length, int along, int across) {
  if constexpr (Cell::dim == 2) {
    return mesh::rectangle<Cell>({0, 0}, {length, 1}, {along, across});
  } else {
    return mesh::box<Cell>({0, 0, 0}, {length, 1, 1}, {along, across, 1});
  }
}

/// A channel of 6 by 3 cells with the regions "fluid" and "flap", which stands on the bottom and is two cells high.
template <CellType Cell>
mesh::Curved<Cell> flap_in_channel() {
  const Mesh<Cell> corners = bar<Cell>(2, 6, 3);
  mesh::Regions regions;
  for (int cell = 0; cell < corners.cell_count(); ++cell) {
    const auto x = corners.map(cell).centre();
    regions[x[0] > 2.0 / 3 && x[0] < 1 && x[1] < 2.0 / 3 ? "flap" : "fluid"].push_back(cell);
  }
  return mesh::Curved<Cell>(corners, regions);
}

/// A pulse bends the flap far.
template <CellType Cell, class Pair, int Dim = Cell::dim>
continuum::Model<Dim> pushed_flap(Pair pair, const continuum::Options<Dim>& options = {}, int refinements = 0) {
  continuum::Model<Dim> model{
      flap_in_channel<Cell>().refined(refinements),
      pair,
      {{"fluid", fluid::Newtonian{1, 0.02}}, {"flap", solid::Body<Dim>{solid::MooneyRivlin{20, 5}, {.density = 1.5}}}},
      options};
  model.set("left", fluid::Pressure{[](double t) { return 4 * std::sin(3 * t); }});
  model.set("bottom", fluid::NoSlip{}, solid::Clamped{});
  model.set("top", fluid::Symmetry{});
  if constexpr (Dim == 3) {
    model.set("back", fluid::Symmetry{}, solid::Symmetry<3>{Vec<3>::UnitZ()});
    model.set("front", fluid::Symmetry{}, solid::Symmetry<3>{Vec<3>::UnitZ()});
  }
  return model;
}

/// A quarter of a ring, with the tags "inner", "outer", "x_axis" and "y_axis".
inline mesh::Curved<Quadrilateral> quarter_ring(double inner, double outer) {
  const auto map = [=](const Vec<2>& s) -> Vec<2> {
    const double angle = s[1] * std::numbers::pi / 2;
    return std::lerp(inner, outer, s[0]) * Vec<2>{std::cos(angle), std::sin(angle)};
  };
  return mesh::blocks<2>({{map, {mesh::graded(1), mesh::graded(2)}, "all", {"inner", "outer", "x_axis", "y_axis"}}});
}

/// Cook's membrane, with the tags "left" and "right".
inline mesh::Curved<Quadrilateral> cook(int cells) {
  const auto cuts = mesh::graded(cells);
  return mesh::blocks<2>({{mesh::ruled(mesh::straight({0, 0}, {48, 44}), mesh::straight({0, 44}, {48, 60})),
                           {cuts, cuts},
                           "all",
                           {"left", "right"}}});
}

/// The rise of a point of its right edge under that whole load.
template <class Pair>
double cook_rise(Pair pair, int cells, const solid::Body<2>& body, double load, double height) {
  continuum::Model model{cook(cells), pair, {{"all", body}}};
  model.set("left", solid::Clamped{});
  model.set("right", solid::Force{Vec<2>{0, load / 16}});
  model.advance(stepping::Steady{});
  return continuum::solid_at(model, {48, height}).displacement.y();
}

/// The error of the balance of energy in one step, over the energy.
template <int Dim>
double imbalance_of_step(continuum::Model<Dim>& model, double size) {
  const auto balance = [&] {
    return continuum::totals(model).energy() - model.ledger().work + model.ledger().dissipation;
  };
  const double before = balance();
  model.advance(stepping::Conserving{size});
  return std::abs(balance() - before) / continuum::totals(model).energy();
}

}  // namespace continuum_rigs
