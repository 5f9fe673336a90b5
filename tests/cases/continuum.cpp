// Case files with thick solids.
#include <doctest/doctest.h>

#include "cases/start.hpp"
#include "coapt/formats/to_mesh.hpp"
#include "coapt/formats/write.hpp"
#include "coapt/io/file.hpp"
#include "coapt/mesh/grids.hpp"
#include "support/approx.hpp"

namespace continuum_cases {

using coapt::testing::has_text;
using support::Start;

TEST_CASE("a flap and its flow balance their energy and their volume, and restart exactly") {
  const Start thick("thick");
  const auto run = thick.run({"continuum.refine=0", "time.end=0.2", "output.probes.wake=[2, 0.8]"});
  REQUIRE_MESSAGE(run.status() == 0, run.errors());
  const auto last = [history = run.history()](const char* name) { return history.column(name).back(); };
  CHECK(last("kinetic_energy") + last("stored_energy") == approx(last("work") - last("dissipation")).epsilon(1e-8));
  CHECK(last("outflow_inlet") == approx(-20.0 / 6));
  CHECK(last("outflow_outlet") == approx(20.0 / 6).epsilon(0.01));
  CHECK(last("displacement_x_tip") > 0.01);
  CHECK(last("force_x_interface") > 0);
  CHECK(last("velocity_x_wake") > 0);
  CHECK(support::resumes_exactly("coapt", {"continuum.refine=0"}, {0.02, 0.04}, thick.words()));
}

TEST_CASE("a cube of tetrahedra with fibres stretches by the exact amount") {
  const Start thick("thick");
  coapt::io::write_mesh(thick.file("cube.vtu"),
                        coapt::io::mesh_data(coapt::mesh::box<coapt::Tetrahedron>({0, 0, 0}, {1, 1, 1}, {1, 1, 1})));
  constexpr double l = 1.1;
  coapt::io::detail::write_file(
      thick.file(), fmt::format(R"({{"continuum": {{"mesh": "cube.vtu",
    "regions": {{"all": {{"tag": "*", "type": "solid", "density": 1, "fibres": [2, 0, 0],
                         "material": {{"model": "holzapfel_gasser_ogden", "shear": 1, "k1": 2, "k2": 3}}}}}},
    "boundaries": {{"x": {{"where": "x == 0", "type": "symmetry"}}, "y": {{"where": "y == 0", "type": "fixed", "axes": "y"}},
                   "z": {{"where": "z == 0", "type": "symmetry"}}, "end": {{"where": "x == 1", "type": "force", "value": [{}, 0, 0]}}}}}},
    "time": {{"integrator": "steady"}}, "output": {{"solid_probes": {{"corner": [1, 1, 1]}}}}}})",
                                l - 1 / (l * l) + 4 * l * (l * l - 1) * std::exp(3 * std::pow(l * l - 1, 2))));
  const auto run = thick.run({});
  REQUIRE_MESSAGE(run.status() == 0, run.errors());
  CHECK(run.history().column("displacement_x_corner").back() == approx(l - 1).epsilon(1e-7));
  CHECK(has_text(thick.refusal({"continuum.pressure=discontinuous"}), "unstable on triangles and tetrahedra"));
  CHECK(has_text(thick.refusal({"continuum.supg=true"}), "has no fluid"));
}

TEST_CASE("what does not go with a continuum is refused") {
  const Start thick("thick");
  CHECK(has_text(thick.refusal({"continuum.regions.flap.tag=flop"}), "it has: flap"));
  CHECK(has_text(thick.refusal({R"(continuum.regions.blood={"type": "fluid", "where": "x < 1"})"}), "in no region"));
  CHECK(has_text(thick.refusal({"continuum.boundaries.walls.tag=top"}), "has no condition"));
  CHECK(has_text(thick.refusal({"continuum.boundaries.root.type=no_slip"}), "no side of the fluid"));
  CHECK(has_text(thick.refusal({"continuum.regions.flap.fibres=[1, 0]"}), "same in every direction"));
  CHECK(has_text(thick.refusal({"time.points=2"}), "only the staggered"));
  CHECK(has_text(thick.refusal({"scheme=explicit"}), "does not go with"));
  CHECK(has_text(thick.refusal({"output.solid_probes.tip=[2, 0.5]"}), "not in the undeformed solid"));
}

}  // namespace continuum_cases
