// A solver of one's own for the wall, coupled to Coapt's fluid. Units are CGS.
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "coapt/coapt.hpp"

using namespace coapt;

namespace {

constexpr double radius = 0.5;
constexpr double length = 5;

/// Rings that swell each on its own, m d'' + k d = p, by backward Euler. It is a coupling::WallSolver.
class Rings {
 public:
  static constexpr double mass = 1.2 * 0.1;                           // for each unit of area
  static constexpr double stiffness = 3e6 * 0.1 / (radius * radius);  // likewise

  Rings(int around, int layers) : mesh_(mesh::tube(radius, length, around, layers)) {
    area_ = radius * std::sin(2 * std::numbers::pi / around) * length / layers;
    for (int node = around; node < around * layers; ++node) {  // the two rims stay
      outward_.col(node).head<2>() = mesh_.points()[node].head<2>() / radius;
    }
  }

  [[nodiscard]] const mesh::Surface<Quadrilateral>& mesh() const { return mesh_; }
  [[nodiscard]] const Nodal<3>& displacement() const { return now_; }
  [[nodiscard]] Nodal<3> forecast(const stepping::Step& /*step*/) const { return 2 * now_ - before_; }

  Nodal<3> respond(const stepping::Step& step, const Nodal<3>& loads) {
    inertia_ = mass / (step.size * step.size);
    return next_ = derivative(loads + area_ * inertia_ * forecast(step));
  }

  /// Only Newton's method needs this.
  [[nodiscard]] Nodal<3> derivative(const Nodal<3>& loads) const {
    return outward_ * outward_.cwiseProduct(loads).colwise().sum().asDiagonal() / (area_ * (inertia_ + stiffness));
  }

  void accept() { before_ = std::exchange(now_, next_); }

 private:
  mesh::Surface<Quadrilateral> mesh_;
  double area_ = 0;  // of a node
  double inertia_ = 0;
  Nodal<3> outward_ = Nodal<3>::Zero(3, mesh_.node_count());
  Nodal<3> before_ = outward_, now_ = outward_, next_ = outward_;
};

void simulate(driver::Program& program) {
  const int level = program.parameters().integer("level", 1, {.low = 1, .high = 4});
  const double step = 2e-4 / level;
  const double end = program.parameters().number("time.end", 0.04, driver::positive);
  driver::Run run = program.start();

  constexpr double pressure = 1000;
  fluid::NavierStokes flow{mesh::pipe(radius, length, 3 * level, 20 * level), fluid::Newtonian{1, 0.06}};
  flow.set("inlet", fluid::Pressure{pressure});
  flow.set("outlet", fluid::Resistance{coupling::ThinTube{radius, 0.1, 3e6, 1}.impedance()});

  coupling::DirichletNeumann fsi{coupling::Lumen{flow, {{"wall"}}}, Rings(18 * level, 20 * level), stepping::Bdf1(step),
                                 coupling::NewtonKrylov{}};

  const int middle = fsi.wall().mesh().node_at({radius, 0, length / 2});
  run.march({.step = step, .end = end, .output_every = 5 * level},
            {.advance = [&] { fsi.advance(); },
             .time = [&] { return fsi.time(); },
             .columns = {"radial_displacement"},
             .row = [&] { return std::vector{fsi.wall().displacement()(0, middle)}; },
             .fluid = [&] { return post::snapshot(flow); },
             .statistics = [&] { return fsi.statistics(); }});
  run.result("swelling_over_exact", fsi.wall().displacement()(0, middle) * Rings::stiffness / pressure);
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "own_solver",
       .title = "A wall with a solver of its own",
       .description = "A step of pressure runs along a tube of independent rings and leaves through a "
                      "matched outlet. Behind it the rings have swollen by pressure over stiffness, less friction.",
       .units = {.system = "cgs", .clinical = true}},
      argc, argv, simulate);
}
