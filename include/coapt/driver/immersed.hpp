// What programs with a structure in a flow share: their keys, and the mesh of their channel.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "coapt/driver/coupling.hpp"
#include "coapt/driver/program.hpp"
#include "coapt/fluid/navier_stokes.hpp"
#include "coapt/mesh/fitted.hpp"
#include "coapt/mesh/grids.hpp"
#include "coapt/solid/shell.hpp"

namespace coapt::driver {

/// The physics of a case, and its span in time.
struct ImmersedCase {
  fluid::Newtonian fluid;
  solid::SaintVenantKirchhoff material;
  solid::Section section;
  int segments = 0;  ///< of the structure
  double step = 0;
  double end = 0;
  std::vector<std::string> sliding{};  ///< sides along which a fitted mesh may slide
  bool contact = false;                ///< whether the structure touches a wall, which rules out a fitted mesh
  bool loop = false;                   ///< whether it is a closed curve
};

/// The rectangle that the fluid fills, and its grid at level 1.
struct Channel {
  Vec<2> low;
  Vec<2> high;
  std::array<int, 2> divisions{};
};

/// A case as the user has changed it. The segments and the step of `defaults` are those of level 1.
class Immersed : public ImmersedCase {
 public:
  int refinement = 1;  ///< how many times finer than level 1
  double drive = 1;    ///< a factor on whatever drives the flow
  fluid::Options options;
  bool default_physics = true;  ///< whether references for the default case apply

  Immersed(Parameters& keys, const ImmersedCase& defaults) : coupling_(keys) {
    refinement = 1 << (keys.integer("level", 1, {.min = 1, .max = 7}) - 1);
    segments = keys.integer("mesh.segments", defaults.segments * refinement, {.min = 3, .max = 1 << 20});
    sliding = defaults.sliding;
    contact = defaults.contact;
    loop = defaults.loop;
    coupling_.slide_along(sliding);
    read_cells(keys);
    step = keys.number("time.step", defaults.step / refinement, positive);
    end = keys.number("time.end", defaults.end, positive);
    fluid.density = keys.number("fluid.density", defaults.fluid.density, positive);
    fluid.viscosity = keys.number("fluid.viscosity", defaults.fluid.viscosity, positive);
    material.young = keys.number("solid.young", defaults.material.young, positive);
    material.poisson = keys.number("solid.poisson", defaults.material.poisson, {.low = 0, .high = 0.5});
    section.thickness = keys.number("solid.thickness", defaults.section.thickness, positive);
    section.density = keys.number("solid.density", defaults.section.density, positive);
    drive = keys.number("drive", 1, non_negative);
    options.tolerance = keys.number("solver.tolerance", 1e-6, {.low = 1e-12, .high = 1e-2});
    output_every_ = read_output_every(keys, {.step = step, .end = end});
    default_physics = !keys.changed("fluid") && !keys.changed("solid") && !keys.changed("drive");
  }

  /// Whether the method needs a mesh that fits the structure.
  [[nodiscard]] bool fitted() const { return coupling_.fitted(); }

  /// Calls `body(flow)` with a flow on the cells that the user chose: a grid, or a mesh that fits the curve and has
  /// cells of the grid's size far from it. Its tags are those of a rectangle.
  template <class Body>
    requires std::invocable<const Body&, fluid::NavierStokes<Triangle>&>
  void with_flow(const Channel& channel, const mesh::Curve& curve, const Body& body) const {
    if (quadrilaterals_) {
      auto flow = make_flow<Quadrilateral>(channel, curve);
      body(flow);
    } else {
      auto flow = make_flow<Triangle>(channel, curve);
      body(flow);
    }
  }

  template <CellType Cell>
  [[nodiscard]] fluid::NavierStokes<Cell> make_flow(const Channel& channel, const mesh::Curve& curve) const;

  /// Couples the two as the user chose and runs them to the end, with `row` giving the `columns` after each step.
  template <class Flow, solid::Structure S>
  void march(Run& run, Flow& flow, S& structure, const std::vector<std::string>& columns,
             const std::function<std::vector<double>()>& row) const;

 private:
  void read_cells(Parameters& keys) {
    const std::string& name = coupling_.method();
    quadrilaterals_ = keys.choice("mesh.cells", "triangles", {"triangles", "quadrilaterals"}) == "quadrilaterals";
    require(!quadrilaterals_ || (name != "nxfem" && name != "fd_p0"),
            "'method' = {} cuts triangles only; leave 'mesh.cells' out, or choose another method", name);
    require(!(contact && fitted()),
            "'method' = ale cannot run this case: the cells between the structure and the wall would be crushed "
            "when they touch; use an unfitted method: sealed or nxfem");
    require(!(loop && fitted() && quadrilaterals_ && segments % 2 == 1),
            "no quadrilaterals fill a loop of 'mesh.segments' = {}; choose an even number, or triangles", segments);
  }

  Coupling coupling_;
  bool quadrilaterals_ = false;
  int output_every_ = 1;
};

template <CellType Cell>
fluid::NavierStokes<Cell> Immersed::make_flow(const Channel& channel, const mesh::Curve& curve) const {
  const auto& [low, high, coarse] = channel;
  const std::array divisions{refinement * coarse[0], refinement * coarse[1]};
  const double size = std::sqrt((high - low).prod() / divisions[0] / divisions[1]);
  return {fitted() ? mesh::fitted<Cell>(low, high, curve, {.size = size}) : mesh::rectangle<Cell>(low, high, divisions),
          fluid, fluid::SupgPspg{}, options};
}

template <class Flow, solid::Structure S>
void Immersed::march(Run& run, Flow& flow, S& structure, const std::vector<std::string>& columns,
                     const std::function<std::vector<double>()>& row) const {
  Model model = coupling_.bind(flow, structure, step).model;
  model.columns = columns;
  model.row = row;
  run.march({.step = step, .end = end, .output_every = output_every_}, model);
}

/// What a program spends most of its compile time on. Programs that define COAPT_SHARED_INSTANCES link to one unit that
/// says `COAPT_IMMERSED_INSTANCES(template, Cell)` for each kind of cell.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are keywords and a type.
#define COAPT_IMMERSED_INSTANCES(declaration, Cell)                                                                \
  declaration coapt::fluid::NavierStokes<Cell> coapt::driver::Immersed::make_flow<Cell>(const Channel&,            \
                                                                                        const mesh::Curve&) const; \
  declaration void coapt::driver::Immersed::march(Run&, fluid::NavierStokes<Cell>&, solid::Shell<Line>&,           \
                                                  const std::vector<std::string>&,                                 \
                                                  const std::function<std::vector<double>()>&) const
// NOLINTEND(bugprone-macro-parentheses)

#ifdef COAPT_SHARED_INSTANCES
COAPT_IMMERSED_INSTANCES(extern template, Triangle);
COAPT_IMMERSED_INSTANCES(extern template, Quadrilateral);
#endif

}  // namespace coapt::driver
