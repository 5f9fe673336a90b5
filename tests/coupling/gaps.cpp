// What passes a gap that is narrower than a cell.
#include <doctest/doctest.h>

#include <numbers>

#include "coapt/interface/layers/gap.hpp"
#include "coupling/rigs.hpp"
#include "coupling/sheets.hpp"
#include "support/approx.hpp"
#include "support/meshes.hpp"

namespace gaps {

using namespace coapt;
using sheets::across, sheets::blood;
constexpr double pressure = 1e4;

TEST_CASE("the law of a gap has Poiseuille's, Roscoe's and Bernoulli's as its limits") {
  const auto flux = [](double width, double depth, double viscosity) {
    return pressure * interfaces::detail::Gap{width, width, depth}.conductance(1.06, viscosity, pressure);
  };
  CHECK(flux(1e-4, 1, 1) == approx(1e-12 * pressure / 12).epsilon(1e-3));
  CHECK(flux(1e-4, 0, 1) == approx(std::numbers::pi * 1e-8 * pressure / 32).epsilon(1e-3));
  CHECK(flux(0.1, 0.1, 1e-6) == approx(0.1 * std::sqrt(2 * pressure / 1.06)).epsilon(1e-3));
  CHECK(flux(0, 1, 1) == 0);
}

/// The steady flux past sheets in a duct of 8 cells across, over what the law gives a slit of this width.
template <CellType Cell>
double over_law(const auto& surface, double thickness, double width, double overlap = 0, double step = 2e-3) {
  auto flow = sheets::duct(support::cube<Cell>(8), pressure);
  auto sheet = sheets::heavy(surface, thickness);
  rigs::march(coupling::Implicit{flow, sheet, interfaces::SealedFictitiousDomain{}, stepping::Bdf1{step}},
              static_cast<int>(std::lround(0.03 / step)));
  const interfaces::detail::Gap gap{width, width, thickness + overlap};
  return post::outflow(flow, "right") / (pressure * gap.conductance(blood.density, blood.viscosity, pressure));
}

/// The cells add a loss of their own to the law's, but less than the contraction of a real jet does (Kirchhoff 1869).
bool is_allowed(double share) { return share > std::numbers::pi / (std::numbers::pi + 2) && share < 1.05; }

auto plane(double x) {
  return [x](double /*y*/, double /*z*/) { return x; };
}

TEST_CASE_TEMPLATE("a slit passes what its width allows", Cell, Triangle, Tetrahedron) {
  constexpr int dim = Cell::dim;
  for (const double width : {0.01, 0.03}) {
    CAPTURE(width);
    CHECK(is_allowed(over_law<Cell>(across<dim>(plane(0.53), 8, 1 - width), 0.01, width)));
    const auto pair = mesh::join(across<dim>(plane(0.53), 5, 0.55), across<dim>(plane(0.53), 4, 1, 0.55 + width));
    CHECK(is_allowed(over_law<Cell>(pair, 0.01, width)));
  }
}

TEST_CASE("a slit passes the same at a step ten times shorter") {
  const auto sheet = across<2>(plane(0.53), 8, 0.97);
  CHECK(over_law<Triangle>(sheet, 0.01, 0.03, 0, 2e-4) == approx(over_law<Triangle>(sheet, 0.01, 0.03)).epsilon(0.02));
}

TEST_CASE_TEMPLATE("the thickness of two sheets that overlap narrows the gap between them", Cell, Triangle,
                   Tetrahedron) {
  for (const double overlap : {0.03, 0.2}) {
    CAPTURE(overlap);
    const auto pair =
        mesh::join(across<Cell::dim>(plane(0.53), 8, 0.55 + overlap), across<Cell::dim>(plane(0.57), 6, 1, 0.55));
    CHECK(is_allowed(over_law<Cell>(pair, 0.02, 0.02, overlap)));
    CHECK(over_law<Cell>(pair, 0.04, 0.02) < 0.01);
  }
}

}  // namespace gaps
