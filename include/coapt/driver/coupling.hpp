// The method, the scheme and the integrator as a user has chosen them, applied to a mesh, a flow and a structure.
#pragma once

#include <array>
#include <cmath>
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
#include "coapt/mesh/fitted.hpp"
#include "coapt/mesh/grids.hpp"
#include "coapt/post/capture.hpp"
#include "coapt/solid/shell.hpp"

namespace coapt::driver {

/// A scheme of any type. It refers to the flow and the structure.
struct Coupled {
  AnyModel model;                      ///< without columns
  std::function<Nodal<1>()> pressure;  ///< the whole of it
};

/// What a case asks of a method, so that one which cannot run it is refused before the run.
struct Demands {
  mesh::Shape cells = mesh::Shape::triangle;  ///< of the fluid
  bool contact = false;                       ///< whether the structure touches anything
  std::vector<std::string> sliding{};         ///< the planes along which a fitted mesh may slide
};

/// Reads the keys `method`, `interface`, `scheme`, `coupling`, `accelerator`, `secants` and `time.integrator`.
class ImmersedCoupling {
 public:
  explicit ImmersedCoupling(Parameters& keys, const Demands& demands = {})
      : name_(keys.choice("method", "sealed", detail::method_names())),
        method_(detail::read_method(keys, name_)),
        scheme_(keys.choice("scheme", "implicit", {"implicit", "semi_implicit", "explicit", "partitioned"})),
        // The split schemes are first order with either formula, and are proved stable with BDF1.
        second_order_(keys.choice("time.integrator",
                                  scheme_ == "explicit" || scheme_ == "semi_implicit" ? "bdf1" : "bdf2",
                                  {"bdf1", "bdf2"}) == "bdf2") {
    if (partitioned()) {
      options_ = detail::read_iteration_options(keys, 1e-12);
      accelerator_ = detail::ChosenAccelerator(keys, {"aitken", "iqn_ils"});
    } else {
      for (const char* key : {"coupling.tolerance", "coupling.iteration_limit", "accelerator", "secants"}) {
        keys.inapplicable(key, fmt::format("the scheme is '{}'", scheme_));
      }
    }
    require(demands.cells != mesh::Shape::quadrilateral || (name_ != "nxfem" && name_ != "fd_p0"),
            "'method' = {} cuts triangles only; leave 'mesh.cells' out, or choose another method", name_);
    require(!(demands.contact && fitted()),
            "'method' = ale cannot run this case: the cells between the structure and the wall would be crushed "
            "when they touch; use an unfitted method: sealed or nxfem");
    slide_along(demands.sliding);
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

  /// A rectangle that suits the method: a grid, or a mesh that fits the curve and has cells of the grid's size far from
  /// it.
  template <CellType Cell>
  [[nodiscard]] Mesh<Cell> rectangle(const Vec<2>& low, const Vec<2>& high, const std::array<int, 2>& divisions,
                                     const mesh::Curve& curve) const;

  template <class Flow, solid::Structure S>
  [[nodiscard]] Coupled bind(Flow& flow, S& structure, double step, coupling::Responder<S::dim> responder = {}) const;

 private:
  template <class Scheme>
  static Coupled erase(Scheme given) {
    const auto scheme = std::make_shared<Scheme>(std::move(given));
    return {.model = {.advance = [scheme] { scheme->advance(); },
                      .advance_by = [scheme](double size) { scheme->advance(stepping::Bdf1(size)); },
                      .time = [scheme] { return scheme->time(); },
                      .fluid = [scheme] { return post::snapshot(*scheme); },
                      .solid = [scheme] { return post::snapshot(scheme->structure()); },
                      .statistics = [scheme] { return scheme->statistics(); },
                      .archive = [scheme](Archive& archive) { scheme->archive(archive); }},
            .pressure = [scheme] { return scheme->pressure(); }};
  }

  std::string name_;
  detail::Method method_;
  std::string scheme_;
  bool second_order_;
  coupling::IterationOptions options_;
  detail::ChosenAccelerator accelerator_;
};

template <CellType Cell>
Mesh<Cell> ImmersedCoupling::rectangle(const Vec<2>& low, const Vec<2>& high, const std::array<int, 2>& divisions,
                                       const mesh::Curve& curve) const {
  const double size = std::sqrt((high - low).prod() / divisions[0] / divisions[1]);
  return fitted() ? mesh::fitted<Cell>(low, high, curve, {.size = size}) : mesh::rectangle<Cell>(low, high, divisions);
}

template <class Flow, solid::Structure S>
Coupled ImmersedCoupling::bind(Flow& flow, S& structure, double step, coupling::Responder<S::dim> responder) const {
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
  const stepping::Bdf integrator{step, second_order_ ? 2 : 1};
  if (partitioned()) {
    return erase(
        coupling::Partitioned{flow, structure, method, integrator, accelerator_, options_, std::move(responder)});
  }
  require(!responder.respond, "only the partitioned scheme takes a solver for the structure, and not '{}'", scheme_);
  if (scheme_ == "implicit") {
    return erase(coupling::Implicit{flow, structure, method, integrator});
  }
  return scheme_ == "explicit" ? erase(coupling::Explicit{flow, structure, method, integrator})
                               : erase(coupling::SemiImplicit{flow, structure, method, integrator});
}

}  // namespace coapt::driver
