// Outlets in a flow that is coupled to a structure.
#include <doctest/doctest.h>

#include "coupling/rigs.hpp"
#include "support/approx.hpp"

namespace {

using namespace coapt;

TEST_CASE("every kind of coupled solve has the resistance of an outlet in it") {
  const auto check = [](const auto& couple) {
    auto flow = rigs::channel(mesh::rectangle<Triangle>({0, 0}, {3, 1}, {36, 12}));
    flow.set("left", fluid::Pressure{1e5});
    flow.set("right", fluid::Resistance{1e6});
    auto leaflet = rigs::beam(mesh::segment({1.03, 0}, {1.03, 0.5}, 12));
    leaflet.set("start", solid::Clamped{});
    rigs::march(couple(flow, leaflet), 8);
    CHECK(post::outflow(flow, "right") == approx(0.1).epsilon(0.01));
  };
  const stepping::Bdf1 step{0.01};
  check([&](auto& flow, auto& beam) {
    return coupling::Implicit{flow, beam, interfaces::SealedFictitiousDomain{}, step};
  });
  check([&](auto& flow, auto& beam) { return coupling::Explicit{flow, beam, interfaces::FictitiousDomain{}, step}; });
  check([&](auto& flow, auto& beam) { return coupling::Implicit{flow, beam, interfaces::NitscheXfem{}, step}; });
}

}  // namespace
