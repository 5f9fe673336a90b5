// What programs with a structure in a flow share: their keys, and the choice of method and scheme at run time.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "coapt/coupling/scheme.hpp"
#include "coapt/driver/methods.hpp"
#include "coapt/driver/program.hpp"
#include "coapt/fluid/navier_stokes.hpp"
#include "coapt/mesh/fitted.hpp"
#include "coapt/mesh/grids.hpp"
#include "coapt/post/capture.hpp"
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

  Immersed(Parameters& keys, const ImmersedCase& defaults) {
    refinement = 1 << (keys.integer("level", 1, {.min = 1, .max = 7}) - 1);
    segments = keys.integer("mesh.segments", defaults.segments * refinement, {.min = 3, .max = 1 << 20});
    sliding = defaults.sliding;
    contact = defaults.contact;
    loop = defaults.loop;
    read_method(keys);
    scheme_ = keys.choice("scheme", "implicit", {"implicit", "semi_implicit", "explicit"});
    step = keys.number("time.step", defaults.step / refinement, positive);
    end = keys.number("time.end", defaults.end, positive);
    // The split schemes are first order with either formula, and are proved stable with BDF1.
    second_order_ = keys.choice("time.integrator", scheme_ == "implicit" ? "bdf2" : "bdf1", {"bdf1", "bdf2"}) == "bdf2";
    fluid.density = keys.number("fluid.density", defaults.fluid.density, positive);
    fluid.viscosity = keys.number("fluid.viscosity", defaults.fluid.viscosity, positive);
    material.young = keys.number("solid.young", defaults.material.young, positive);
    material.poisson = keys.number("solid.poisson", defaults.material.poisson, {.low = 0, .high = 0.5});
    section.thickness = keys.number("solid.thickness", defaults.section.thickness, positive);
    section.density = keys.number("solid.density", defaults.section.density, positive);
    drive = keys.number("drive", 1, non_negative);
    options.tolerance = keys.number("solver.tolerance", 1e-6, {.low = 1e-12, .high = 1e-2});
    const double frames = 60;
    output_every_ = keys.integer("output.every",
                                 static_cast<int>(std::clamp(std::round(end / step / frames), 1.0, 1e9)), {.min = 1});
    default_physics = !keys.changed("fluid") && !keys.changed("solid") && !keys.changed("drive");
  }

  /// Whether the method needs a mesh that fits the structure.
  [[nodiscard]] bool fitted() const { return std::holds_alternative<interfaces::Ale<>>(method_); }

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
  /// BDF1 is the first step of BDF2, over and over.
  struct Integrator {
    stepping::Bdf2 formula;
    bool second_order;

    [[nodiscard]] stepping::Step step(int taken, double now) const {
      return formula.step(second_order ? taken : 0, now);
    }
  };

  void read_method(Parameters& keys) {
    method_ = detail::read_method(keys, name_);
    quadrilaterals_ = keys.choice("mesh.cells", "triangles", {"triangles", "quadrilaterals"}) == "quadrilaterals";
    require(!quadrilaterals_ || (name_ != "nxfem" && name_ != "fd_p0"),
            "'method' = {} cuts triangles only; leave 'mesh.cells' out, or choose another method", name_);
    require(!(contact && fitted()),
            "'method' = ale cannot run this case: the cells between the structure and the wall would be crushed "
            "when they touch; use an unfitted method: sealed or nxfem");
    require(!(loop && fitted() && quadrilaterals_ && segments % 2 == 1),
            "no quadrilaterals fill a loop of 'mesh.segments' = {}; choose an even number, or triangles", segments);
    if (fitted()) {
      std::get<interfaces::Ale<>>(method_).sliding = sliding;
    }
  }

  detail::Method method_;
  std::string name_;
  bool quadrilaterals_ = false;
  std::string scheme_;
  bool second_order_ = true;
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
  const auto follow = [&](auto scheme) {
    run.march({.step = step, .end = end, .output_every = output_every_},
              {.advance = [&] { scheme.advance(); },
               .time = [&] { return scheme.time(); },
               .columns = columns,
               .row = row,
               .fluid = [&] { return post::snapshot(flow, scheme.pressure()); },
               .solid = [&] { return post::snapshot(structure); },
               .statistics = [&] { return scheme.statistics(); }});
  };
  const Integrator integrator{stepping::Bdf2(step), second_order_};
  using Any = interfaces::Any<Flow, S>;
  const auto hold = [&]<class Method>(const Method& chosen) -> Any {
    if constexpr (interfaces::InterfaceOperator<Method, Flow, S>) {
      return Any(chosen);
    } else {
      throw InputError(fmt::format("the method '{}' cannot take a mesh of {}s", name_, Flow::Cell::name));
    }
  };
  const Any method = std::visit(hold, method_);
  if (scheme_ == "implicit") {
    follow(coupling::Implicit{flow, structure, method, integrator});
  } else if (scheme_ == "semi_implicit") {
    follow(coupling::SemiImplicit{flow, structure, method, integrator});
  } else {
    follow(coupling::Explicit{flow, structure, method, integrator});
  }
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
