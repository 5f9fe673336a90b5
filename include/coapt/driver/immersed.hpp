// What programs with a structure in a flow share: their keys, and the choice of method and scheme at run time.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "coapt/coupling/scheme.hpp"
#include "coapt/driver/program.hpp"
#include "coapt/fluid/navier_stokes.hpp"
#include "coapt/interface/fictitious_domain.hpp"
#include "coapt/interface/sealed.hpp"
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

  /// Couples the two as the user chose and runs them to the end, with `row` giving the `columns` after each step.
  template <class Flow, solid::Structure S>
  void march(Run& run, Flow& flow, S& structure, const std::vector<std::string>& columns,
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
    const auto couple = [&](const auto& method) {
      if (scheme_ == "implicit") {
        follow(coupling::Implicit{flow, structure, method, integrator});
      } else if (scheme_ == "semi_implicit") {
        follow(coupling::SemiImplicit{flow, structure, method, integrator});
      } else {
        follow(coupling::Explicit{flow, structure, method, integrator});
      }
    };
    std::visit(couple, method_);
  }

 private:
  /// BDF1 is the first step of BDF2, over and over.
  struct Integrator {
    stepping::Bdf2 formula;
    bool second_order;

    [[nodiscard]] stepping::Step step(int taken, double now) const {
      return formula.step(second_order ? taken : 0, now);
    }
  };

  static void read_slip(Parameters& keys, interfaces::Slip& slip) {
    slip.normal = keys.number("interface.normal_slip", slip.normal, positive);
    slip.tangential = keys.number("interface.tangential_slip", slip.tangential, positive);
  }

  void read_method(Parameters& keys) {
    const std::string method = keys.choice("method", "sealed", {"sealed", "fd", "fd_stab"});
    if (method == "sealed") {
      keys.inapplicable("interface", "the method 'sealed' has no parameters");
    } else if (method == "fd") {
      keys.inapplicable("interface.epsilon", "only the method 'fd_stab' uses it");
      read_slip(keys, method_.emplace<interfaces::FictitiousDomain>().slip);
    } else {
      auto& chosen = method_.emplace<interfaces::StabilizedFictitiousDomain>();
      read_slip(keys, chosen.slip);
      chosen.epsilon = keys.number("interface.epsilon", chosen.epsilon, {.low = 0, .high = 1, .open_low = true});
    }
  }

  std::variant<interfaces::SealedFictitiousDomain, interfaces::FictitiousDomain, interfaces::StabilizedFictitiousDomain>
      method_;
  std::string scheme_;
  bool second_order_ = true;
  int output_every_ = 1;
};

}  // namespace coapt::driver
