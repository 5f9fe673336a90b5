// A flow within a compliant wall as a model for the time loop, coupled as a user has chosen.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "coapt/coupling/walls/dirichlet_neumann.hpp"
#include "coapt/coupling/walls/elastic_wall.hpp"
#include "coapt/coupling/walls/lumen.hpp"
#include "coapt/driver/models/accelerators.hpp"
#include "coapt/driver/models/flows.hpp"

namespace coapt::driver {

/// Reads the keys `accelerator`, `secants`, `coupling` and `time.integrator`.
class WallCoupling {
 public:
  /// The integrator "midpoint" is that rule in the wall, and backward Euler in the fluid.
  explicit WallCoupling(Parameters& keys, const std::string& integrator = "bdf2")
      : accelerator_(keys, {"added_mass", "aitken", "iqn_ils"}),
        integrator_(keys.choice("time.integrator", integrator, {"midpoint", "bdf1", "bdf2"})),
        options_(detail::read_iteration_options(keys, 1e-9)) {}

  /// The model refers to the flow and the structure. Its one column is "fluid_solves": those of the last step, with
  /// any attempts that failed.
  template <fluid::Flow Flow, solid::Structure S>
  [[nodiscard]] AnyModel bind(Flow& flow, S& structure, const fluid::OnTags& tags, double step) const {
    const auto rule = integrator_ == "midpoint" ? coupling::WallRule::midpoint : coupling::WallRule::multistep;
    using Scheme = coupling::DirichletNeumann<coupling::Lumen<Flow>, coupling::ElasticWall<S>, stepping::Bdf,
                                              detail::ChosenAccelerator>;
    const auto scheme =
        std::make_shared<Scheme>(coupling::Lumen{flow, tags}, coupling::ElasticWall{structure, rule},
                                 stepping::Bdf{step, integrator_ == "bdf2" ? 2 : 1}, accelerator_, options_);
    const auto before = std::make_shared<int>();
    const auto advance = [scheme, before] {
      *before = scheme->fluid_solves();
      scheme->advance();
    };
    return {.advance = advance,
            .advance_by = [scheme](double size) { scheme->advance(stepping::Bdf1(size)); },
            .time = [scheme] { return scheme->time(); },
            .columns = {"fluid_solves"},
            .row = [scheme, before] { return std::vector<double>(1, scheme->fluid_solves() - *before); },
            .fluid = [&flow] { return post::snapshot(flow); },
            .solid = [&structure] { return post::snapshot(structure); },
            .statistics = [scheme] { return scheme->statistics(); },
            .archive = [scheme](Archive& archive) { scheme->archive(archive); }};
  }

 private:
  detail::ChosenAccelerator accelerator_;
  std::string integrator_;
  coupling::IterationOptions options_;
};

}  // namespace coapt::driver
