// Outlets whose pressure follows from the flow through them, solved for together with that flow.
#pragma once

#include <map>
#include <string>

#include "coapt/fem/constraints.hpp"
#include "coapt/fem/integrate.hpp"
#include "coapt/fluid/conditions.hpp"
#include "coapt/fluid/domain.hpp"

namespace coapt::fluid::detail {

/// Within a step each pressure is linear in its flux b.u: p = base + (proximal + gain) b.u. The base goes into the
/// load, and the rest is one more unknown, which borders the matrix.
template <CellType Cell>
class Outlets {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  [[nodiscard]] int size() const { return static_cast<int>(outlets_.size()); }

  void add(const std::string& tag, const Windkessel& law) {
    outlets_.insert_or_assign(tag, Outlet{law, stepping::History(law.initial_pressure.value_or(law.distal_pressure))});
  }

  void remove(const std::string& tag) { outlets_.erase(tag); }

  void integrate(const Domain<Cell>& domain, const stepping::Step& step, Vector& load) {
    for (auto& [tag, outlet] : outlets_) {
      const Windkessel& law = outlet.law;
      const double lag = law.distal_resistance * law.compliance * step.rate;
      outlet.base = (law.distal_pressure + lag * outlet.stored.combine(step.memory)) / (1 + lag);
      outlet.gain = law.distal_resistance / (1 + lag);
      outlet.weights.clear();
      for (const auto facet : domain.mesh().facets(tag)) {
        fem::for_each_point(domain.mesh(), facet, [&, &weights = outlet.weights](const fem::FacetPoint<Cell>& point) {
          for (int a = 0; a < point.size; ++a) {
            weights.try_emplace(domain.original(point.nodes[a]), Vec<dim>::Zero()).first->second +=
                point.values[a] * point.area;
          }
        });
      }
      for (const auto& [node, weight] : outlet.weights) {
        load.segment<dim>(block * node) -= outlet.base * weight;
      }
    }
  }

  /// Appends the entries of their border, whose unknowns start at `first`.
  void append_border(const fem::Constraints<block>& constraints, int first, linalg::Triplets& entries) const {
    for (const auto& [tag, outlet] : outlets_) {
      for (const auto& [node, weight] : outlet.weights) {
        const Vec<dim> free = constraints.free(node).template topLeftCorner<dim, dim>() * weight;
        for (int i = 0; i < dim; ++i) {
          entries.emplace_back(block * node + i, first, free[i]);
          entries.emplace_back(first, block * node + i, weight[i]);
        }
      }
      entries.emplace_back(first, first, -1 / outlet.resistance());
      ++first;
    }
  }

  /// Adds to a load what the border adds to it at the solution x.
  void add_pressures(const Vector& x, Vector& load) const {
    for (const auto& [tag, outlet] : outlets_) {
      const double pressure = outlet.resistance() * outlet.flux(x);
      for (const auto& [node, weight] : outlet.weights) {
        load.segment<dim>(block * node) -= pressure * weight;
      }
    }
  }

  /// The pressure for each unit of further outflow in the step that was last integrated; zero for any other tag.
  [[nodiscard]] double resistance(const std::string& tag) const {
    return outlets_.contains(tag) ? outlets_.at(tag).resistance() : 0;
  }

  /// Ends the step that was last integrated at the solution x.
  void accept(const Vector& x) {
    for (auto& [tag, outlet] : outlets_) {
      const double flux = outlet.flux(x);
      outlet.stored.push(outlet.base + outlet.gain * flux);
      outlet.pressure = outlet.stored.last() + outlet.law.proximal_resistance * flux;
    }
  }

  /// That its law gave at the end of the last step.
  [[nodiscard]] double pressure(const std::string& tag) const {
    require(outlets_.contains(tag), "'{}' has no resistance and no Windkessel", tag);
    return outlets_.at(tag).pressure;
  }

  void archive(Archive& archive) {
    archive.expect("number of outlets", size());
    for (auto& [tag, outlet] : outlets_) {
      archive("stored at " + tag, outlet.stored);
      archive("pressure at " + tag, outlet.pressure);
    }
  }

 private:
  struct Outlet {
    Windkessel law;
    stepping::History<double> stored;  // the pressure in the compliance, which ends a step at base + gain b.u
    double base = 0;
    double gain = 0;
    double pressure = 0;
    std::map<int, Vec<dim>> weights{};  // b

    [[nodiscard]] double resistance() const { return law.proximal_resistance + gain; }

    [[nodiscard]] double flux(const Vector& x) const {
      double sum = 0;
      for (const auto& [node, weight] : weights) {
        sum += weight.dot(x.segment<dim>(block * node));
      }
      return sum;
    }
  };

  std::map<std::string, Outlet> outlets_;
};

}  // namespace coapt::fluid::detail
