// Frictionless contact among black boxes, by a sequence of convex problems (Astorino et al. 2009, section 3).
#pragma once

#include <functional>
#include <vector>

#include "coapt/contact/black_box.hpp"
#include "coapt/contact/dual/ascent.hpp"
#include "coapt/contact/dual/neighbourhood.hpp"
#include "coapt/core/statistics.hpp"

namespace coapt::contact {

struct AstorinoOptions {
  double gap = 0;  ///< epsilon_g
  Ascent ascent = Ascent::spectral;
  double tolerance = 0.02;      ///< epsilon_cvx, in gaps: by how much a constraint may be missed
  double drift = 0.1;           ///< epsilon_C, in gaps: how far a node may move from one neighbourhood to the next
  int iteration_limit = 20000;  ///< of one dual problem
  int neighbourhood_limit = 200;

  void check() const {
    require_positive("the contact's gap", gap);
    require(tolerance > 0 && tolerance < 1, "the contact's tolerance must lie between 0 and 1 gap, not {}", tolerance);
    require_positive("the contact's drift", drift);
    require(iteration_limit > 0 && neighbourhood_limit > 0, "the contact's limits must be positive");
  }
};

/// A chorda that cannot stretch: the constraint that a node stays within `length` of a point.
template <int Dim>
struct Tether {
  Vec<Dim> node = coapt::detail::unset<Dim>();  ///< where that is in the undeformed body
  Vec<Dim> anchor = coapt::detail::unset<Dim>();
  double length = 0;
};

/// Refers to the bodies, which touch each other and themselves. They are numbered in the order given.
template <int Dim>
class Astorino {
 public:
  template <BlackBox... Bodies>
    requires((Bodies::dim == Dim) && ...)
  explicit Astorino(const AstorinoOptions& options, Bodies&... bodies)
      : options_(options), skin_(bodies.mesh()...), climber_(options.ascent, options.iteration_limit) {
    options.check();
    (enlist(bodies), ...);
    skin_.require_apart(skin_.rest());
    skin_.require_apart(positions());
  }

  void add(const Tether<Dim>& tether, int body = 0);

  /// Finds the contact forces of the coming step, which each body has then last responded to.
  void solve() { respond(Nodal<Dim>::Zero(Dim, skin_.node_count())); }

  /// The same with further loads, on the nodes of one body after another. It gives their displacements, and may be
  /// asked again for other loads, as the bodies themselves may.
  Nodal<Dim> respond(const Nodal<Dim>& loads);

  /// One step of all the bodies. If it throws, none has moved.
  void advance();

  /// Ends the step with the last answer.
  void accept();

  /// Of contacts and tethers on the nodes of a body, in the last solution.
  [[nodiscard]] Nodal<Dim> forces(int body = 0) const;

  /// In each tether.
  [[nodiscard]] const Vector& tensions() const { return tensions_; }
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

  /// Without the bodies.
  void archive(Archive& archive);

 private:
  struct Body {
    Range nodes;
    std::function<int(const Vec<Dim>&)> node_at;
    std::function<Nodal<Dim>()> displacement;
    std::function<Nodal<Dim>(const Nodal<Dim>&)> respond;
    std::function<void()> accept;
  };

  template <BlackBox B>
  void enlist(B& body) {
    const int first = bodies_.empty() ? 0 : bodies_.back().nodes.end;
    bodies_.push_back({.nodes = {first, first + body.mesh().node_count()},
                       .node_at = [&body](const Vec<Dim>& x) { return body.mesh().node_at(x); },
                       .displacement = [&body]() -> Nodal<Dim> { return body.displacement(); },
                       .respond = [&body](const Nodal<Dim>& loads) -> Nodal<Dim> { return body.respond(loads); },
                       .accept = [&body] { body.accept(); }});
  }

  template <std::invocable<const Body&> Displacement>
  [[nodiscard]] Nodal<Dim> placed(const Displacement& of) const {
    Nodal<Dim> x = skin_.rest();
    for (const Body& body : bodies_) {
      const Nodal<Dim> d = of(body);
      require(d.cols() == body.nodes.size(), "a body of {} nodes gave {} displacements", body.nodes.size(), d.cols());
      if (!d.allFinite()) {
        throw SolveError("a body gave displacements that are not finite");
      }
      x.middleCols(body.nodes.begin, d.cols()) += d;
    }
    return x;
  }

  [[nodiscard]] Nodal<Dim> positions() const;
  Nodal<Dim> ask(const Nodal<Dim>& loads);

  AstorinoOptions options_;
  detail::Skin<Dim> skin_;
  detail::Climber climber_;
  std::vector<Body> bodies_;
  std::vector<detail::Leash<Dim>> leashes_;
  Vector tensions_;
  Nodal<Dim> latest_;  // where the last answer in this step put the nodes
  typename detail::Neighbourhood<Dim>::Memory memory_;
  Nodal<Dim> forces_ = Nodal<Dim>::Zero(Dim, skin_.node_count());
  Statistics statistics_;
};

template <BlackBox First, BlackBox... Others>
Astorino(const AstorinoOptions&, First&, Others&...) -> Astorino<First::dim>;

}  // namespace coapt::contact

#ifndef COAPT_COMPILED
#include "coapt/contact/astorino.ipp"
#endif
