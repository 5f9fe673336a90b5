// How a strategy solves one coupled step, and what comes of it before the models accept it.
#pragma once

#include "coapt/core/statistics.hpp"
#include "coapt/core/virtual.hpp"
#include "coapt/interface/link.hpp"

namespace coapt::coupling::detail {

struct Outcome {
  Vector flow;          ///< the fluid's unknowns
  Vector displacement;  ///< the structure's
  Vector jumps;         ///< of the pressure for each sealed region
  Vector force;         ///< of the fluid on each unknown of the structure
  Vector seen{};        ///< the structure's velocity, as the fluid saw it
  fluid::Enrichment enrichment{};
  Vector flux{};       ///< through the structure, by its nodes
  bool tight = false;  ///< whether the method holds that flux to nothing
  Vector loads{};      ///< on the walls, at the fluid's nodes
  decltype(interfaces::Link::passage) passage{};
};

template <int Dim>
class Algorithm : public coapt::detail::Virtual {
 public:
  /// It may be asked again for the same step, as when a resistive valve switches.
  virtual Outcome solve(fluid::detail::LinearFlow<Dim>& flow, const solid::StructureView<Dim>& structure,
                        const stepping::Step& step, const interfaces::Link& link, Statistics& statistics) = 0;
  /// Ends the step with the last outcome.
  virtual void accept() = 0;
  virtual void archive(Archive& archive) = 0;
  [[nodiscard]] virtual Statistics statistics() const { return {}; }
};

}  // namespace coapt::coupling::detail
