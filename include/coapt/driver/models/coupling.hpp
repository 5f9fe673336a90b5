// The method, the scheme and the integrator as a user has chosen them, applied to a mesh, a flow and a structure.
#pragma once

#include <array>
#include <cmath>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "coapt/driver/models/couple.hpp"
#include "coapt/driver/models/flows.hpp"
#include "coapt/fluid/navier_stokes.hpp"
#include "coapt/mesh/fitted/fitted.hpp"
#include "coapt/mesh/grids.hpp"
#include "coapt/post/capture.hpp"
#include "coapt/solid/shell.hpp"

namespace coapt::driver {

/// What a case asks of a method, so that one which cannot run it is refused before the run.
struct Demands {
  mesh::Shape cells = mesh::Shape::triangle;  ///< of the fluid
  bool contact = false;                       ///< whether the structure touches anything
  std::vector<std::string> sliding{};         ///< the planes along which a fitted mesh may slide
};

/// Reads the keys `method`, `interface`, `scheme`, `coupling`, `accelerator`, `secants` and `time.integrator`.
class ImmersedCoupling {
 public:
  explicit ImmersedCoupling(Parameters& keys, const Demands& demands = {});

  [[nodiscard]] bool partitioned() const { return choices_.scheme == "partitioned"; }

  [[nodiscard]] const std::string& method() const { return choices_.name; }

  /// Whether the method needs a mesh that fits the structure.
  [[nodiscard]] bool fitted() const { return std::holds_alternative<interfaces::Ale<>>(choices_.method); }

  /// The planes along which a fitted mesh may slide.
  void slide_along(const std::vector<std::string>& tags);

  /// A rectangle that suits the method: a grid, or a mesh that fits the curve and has cells of the grid's size far from
  /// it.
  template <CellType Cell>
  [[nodiscard]] Mesh<Cell> rectangle(const Vec<2>& low, const Vec<2>& high, const std::array<int, 2>& divisions,
                                     const mesh::Curve& curve) const {
    const double size = std::sqrt((high - low).prod() / divisions[0] / divisions[1]);
    return fitted() ? mesh::fitted<Cell>(low, high, curve, {.size = size})
                    : mesh::rectangle<Cell>(low, high, divisions);
  }

  /// With the chosen scheme and integrator, and nothing in it yet.
  template <CellType Cell>
  [[nodiscard]] coupling::System<Cell> system(fluid::AnyFlow<Cell>& flow, double step,
                                              coupling::Responder<Cell::dim> responder = {}) const {
    return detail::Chooser<Cell>::system(choices_, flow, step, std::move(responder));
  }

  /// Adds a structure to the system of a flow by the chosen method.
  template <CellType Cell>
  void immerse(coupling::System<Cell>& system, fluid::AnyFlow<Cell>& flow,
               const std::type_identity_t<solid::AnyStructure<Cell::dim>>& structure) const {
    detail::Chooser<Cell>::immerse(choices_, system, flow, structure);
  }

  /// Both, for one structure.
  template <fluid::Flow F, solid::Structure S>
    requires(F::dim == S::dim)
  [[nodiscard]] Coupled bind(F& flow, S& structure, double step, coupling::Responder<S::dim> responder = {}) const {
    const auto own = std::make_shared<coupling::System<typename F::Cell>>(system(flow, step, std::move(responder)));
    immerse(*own, flow, structure);
    Coupled result{drive(*own), [own] { return own->pressure(); }, [own] { return face_fields(*own); }};
    result.model.advance = [own] { own->advance(); };  // which keeps the system alive
    result.model.solid = [own, &structure] { return post::snapshot(structure, face_fields(*own)); };
    return result;
  }

 private:
  detail::CouplingChoices choices_;
};

}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/models/coupling.ipp"
#endif
