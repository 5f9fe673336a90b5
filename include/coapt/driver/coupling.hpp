// The method, the scheme and the integrator as a user has chosen them, applied to a flow and a structure.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "coapt/coupling/scheme.hpp"
#include "coapt/driver/accelerators.hpp"
#include "coapt/driver/flows.hpp"
#include "coapt/driver/methods.hpp"
#include "coapt/fluid/navier_stokes.hpp"
#include "coapt/post/capture.hpp"
#include "coapt/solid/shell.hpp"
#include "coapt/solid/tissues.hpp"

namespace coapt::driver {

/// A scheme of any type. It refers to the flow and the structure.
struct Coupled {
  Model model;                         ///< without columns
  std::function<Nodal<1>()> pressure;  ///< the whole of it
};

/// Reads the keys `method`, `interface`, `scheme`, `partitioned`, `accelerator`, `secants` and `time.integrator`.
class Coupling {
 public:
  explicit Coupling(Parameters& keys)
      : name_(keys.choice("method", "sealed", detail::method_names())),
        method_(detail::read_method(keys, name_)),
        scheme_(keys.choice("scheme", "implicit", {"implicit", "semi_implicit", "explicit", "partitioned"})),
        // The split schemes are first order with either formula, and are proved stable with BDF1.
        second_order_(keys.choice("time.integrator",
                                  scheme_ == "explicit" || scheme_ == "semi_implicit" ? "bdf1" : "bdf2",
                                  {"bdf1", "bdf2"}) == "bdf2") {
    if (partitioned()) {
      options_.tolerance = keys.number("partitioned.tolerance", options_.tolerance, {.low = 1e-12, .high = 1e-2});
      options_.iteration_limit = keys.integer("partitioned.iteration_limit", options_.iteration_limit, {.min = 1});
      accelerator_ = detail::ChosenAccelerator(keys, {"aitken", "iqn_ils"});
    } else {
      for (const char* key : {"partitioned.tolerance", "partitioned.iteration_limit", "accelerator", "secants"}) {
        keys.inapplicable(key, fmt::format("the scheme is '{}'", scheme_));
      }
    }
  }

  [[nodiscard]] bool partitioned() const { return scheme_ == "partitioned"; }

  [[nodiscard]] const std::string& method() const { return name_; }

  /// Whether the method needs a mesh that fits the structure.
  [[nodiscard]] bool fitted() const { return std::holds_alternative<interfaces::Ale<>>(method_); }

  /// The planes along which a fitted mesh may slide.
  void slide_along(const std::vector<std::string>& tags) {
    if (auto* ale = std::get_if<interfaces::Ale<>>(&method_)) {
      ale->sliding = tags;
    }
  }

  template <class Flow, solid::Structure S>
  [[nodiscard]] Coupled bind(Flow& flow, S& structure, double step, coupling::Responder<S::dim> responder = {}) const;

 private:
  template <class Scheme>
  static Coupled erase(Scheme given) {
    const auto scheme = std::make_shared<Scheme>(std::move(given));
    return {.model = {.advance = [scheme] { scheme->advance(); },
                      .advance_by = [scheme](double size) { scheme->advance(stepping::Bdf1(size)); },
                      .time = [scheme] { return scheme->time(); },
                      .fluid = [scheme] { return post::snapshot(scheme->flow(), scheme->pressure()); },
                      .solid = [scheme] { return post::snapshot(scheme->structure()); },
                      .statistics = [scheme] { return scheme->statistics(); },
                      .state = [scheme](Archive& archive) { scheme->archive(archive); }},
            .pressure = [scheme] { return scheme->pressure(); }};
  }

  std::string name_;
  detail::Method method_;
  std::string scheme_;
  bool second_order_;
  coupling::PartitionedOptions options_;
  detail::ChosenAccelerator accelerator_;
};

template <class Flow, solid::Structure S>
Coupled Coupling::bind(Flow& flow, S& structure, double step, coupling::Responder<S::dim> responder) const {
  using Any = interfaces::Any<Flow, S>;
  const auto hold = [&]<class Method>(const Method& chosen) -> Any {
    if constexpr (interfaces::InterfaceOperator<Method, Flow, S>) {
      return Any(chosen);
    } else {
      throw InputError(
          fmt::format("'method' = {} cannot take a fluid of the cell type {}; choose sealed, fd_stab, fd or ale", name_,
                      Flow::Cell::name));
    }
  };
  const Any method = std::visit(hold, method_);
  const Bdf integrator{stepping::Bdf2(step), second_order_};
  if (partitioned()) {
    return erase(
        coupling::Partitioned{flow, structure, method, integrator, options_, std::move(responder), accelerator_});
  }
  require(!responder.respond, "only the partitioned scheme takes a solver for the structure, and not '{}'", scheme_);
  if (scheme_ == "implicit") {
    return erase(coupling::Implicit{flow, structure, method, integrator});
  }
  return scheme_ == "explicit" ? erase(coupling::Explicit{flow, structure, method, integrator})
                               : erase(coupling::SemiImplicit{flow, structure, method, integrator});
}

/// Programs that define COAPT_SHARED_INSTANCES link to one unit that says `COAPT_SPACE_INSTANCES(template)`.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is keywords.
#define COAPT_SPACE_INSTANCES(declaration)                                          \
  declaration coapt::driver::Coupled coapt::driver::Coupling::bind(                 \
      coapt::fluid::NavierStokes<coapt::Tetrahedron, coapt::fluid::CarreauYasuda>&, \
      coapt::solid::Shell<coapt::Triangle, coapt::solid::Tissue>&, double, coapt::coupling::Responder<3>) const
// NOLINTEND(bugprone-macro-parentheses)

#ifdef COAPT_SHARED_INSTANCES
COAPT_SPACE_INSTANCES(extern template);
#endif

}  // namespace coapt::driver
