// Frictionless contact with a plane, by a penalty (Thesis, (6.41)).
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/contact/stiffness.hpp"
#include "coapt/solid/stop.hpp"

namespace coapt::contact {

/// A node that comes within the gap meets a spring of `factor` E t/h, with t the thickness and h the length of
/// its segments. That scale is read from the structure's own stiffness, so it suits any material and any unit.
/// Past half the gap the spring hardens, so that a load far above the expected one is held too.
template <int Dim>
struct Wall {
  Vec<Dim> point = coapt::detail::unset<Dim>();   ///< any on the wall
  Vec<Dim> normal = coapt::detail::unset<Dim>();  ///< towards the structure, of any length
  double gap = 0;                                 ///< epsilon_h; a fraction of a fluid cell
  double factor = 5e-3;                           ///< gamma_c

  class Bound {
   public:
    Bound(const solid::StructureView<Dim>& structure, const Wall& wall)
        : stop_{wall.point, wall.normal.normalized(), wall.gap} {
      require(wall.point.allFinite() && wall.normal.allFinite() && wall.normal.norm() > 0,
              "a wall needs a point and a normal, not {} and {}", to_text(wall.point), to_text(wall.normal));
      require_positive("the contact's gap", wall.gap);
      require_positive("the contact's factor", wall.factor);
      const auto& points = structure.points();
      const std::vector<double> stiffnesses = detail::nodal_stiffnesses(structure);
      for (int first = 0; const Vec<Dim>& x : points) {
        const double gap = stop_.gap(x);
        require(gap >= -1e-12 * (x.norm() + wall.point.norm()),
                "the structure starts behind the wall, at {}; the wall's normal must point towards it", to_text(x));
        // Beside a support on the wall, nodes start within the gap and must not be pushed off.
        const double length = std::clamp(gap / 2, 0.0, wall.gap);
        springs_.push_back({first, gap - length, length, wall.factor * stiffnesses[first / structure.block()] / 2});
        first += structure.block();
      }
    }

    [[nodiscard]] double energy(const Vector& d) const {
      double sum = 0;
      for (const Spring& spring : springs_) {
        sum += spring.at(approach(spring, d)).energy;
      }
      return sum;
    }

    void add(const Vector& d, solid::Tangent& sum) const {
      for (const Spring& spring : springs_) {
        const Response response = spring.at(approach(spring, d));
        sum.gradient.segment<Dim>(spring.first) -= response.force * stop_.normal;
        sum.add<Dim>(spring.first, response.stiffness * stop_.normal * stop_.normal.transpose());
      }
    }

    void add_contact_forces(const Vector& d, solid::ContactForces& sum) const {
      for (int node = 0; const Spring& spring : springs_) {
        sum.normal[node++] += spring.at(approach(spring, d)).force;
      }
    }

    [[nodiscard]] const solid::Stop<Dim>& stop() const { return stop_; }

   private:
    struct Response {
      double energy = 0;
      double force = 0;
      double stiffness = 0;
    };

    struct Spring {
      int first = 0;      // of its node's unknowns
      double travel = 0;  // towards the wall, before it acts
      double length = 0;
      double stiffness = 0;

      [[nodiscard]] Response at(double approach) const {
        constexpr double hardening = 1000;  // the force at the wall, over what a linear spring would give
        const double pressed = std::max(0.0, approach - travel);
        const double excess = length > 0 ? std::max(0.0, 2 * pressed / length - 1) : 0;
        return {.energy = stiffness * (pressed * pressed / 2 + hardening / 6 * length * length * std::pow(excess, 3)),
                .force = stiffness * (pressed + hardening * length * excess * excess),
                .stiffness = pressed > 0 ? stiffness * (1 + 4 * hardening * excess) : 0};
      }
    };

    [[nodiscard]] double approach(const Spring& spring, const Vector& d) const {
      return -stop_.normal.dot(d.segment<Dim>(spring.first));
    }

    solid::Stop<Dim> stop_;
    std::vector<Spring> springs_;
  };

  template <solid::Structure S>
    requires(S::dim == Dim)
  [[nodiscard]] Bound bind(const S& structure) const {
    return {structure, *this};
  }
};

}  // namespace coapt::contact
