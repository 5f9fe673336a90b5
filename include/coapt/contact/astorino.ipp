// The bodies of what astorino.hpp declares.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/contact/astorino.hpp"

namespace coapt::contact {

template <int Dim>
void Astorino<Dim>::add(const Tether<Dim>& tether, int body) {
  require(body >= 0 && body < std::ssize(bodies_), "there is no body {} among {}", body, bodies_.size());
  require_positive("the length of a tether", tether.length);
  require(tether.anchor.allFinite(), "a tether needs an anchor, not {}", to_text(tether.anchor));
  const int node = bodies_[body].nodes.begin + bodies_[body].node_at(tether.node);
  const double span = (positions().col(node) - tether.anchor).norm();
  require(span <= tether.length * (1 + 1e-12), "a tether of length {} cannot span the {} to its anchor", tether.length,
          span);
  leashes_.push_back({node, tether.anchor, tether.length});
  tensions_.conservativeResizeLike(Vector::Zero(std::ssize(leashes_)));
}

template <int Dim>
Nodal<Dim> Astorino<Dim>::respond(const Nodal<Dim>& loads) {
  require(loads.cols() == skin_.node_count(), "{} loads were given for {} nodes", loads.cols(), skin_.node_count());
  Nodal<Dim> centre = latest_.size() > 0 ? std::exchange(latest_, {}) : positions();
  auto memory = memory_;
  Vector tensions = tensions_;
  for (int round = 0; round < options_.neighbourhood_limit; ++round) {
    detail::Neighbourhood<Dim> set(skin_, centre, options_.gap, leashes_, tensions, memory);
    Nodal<Dim> x;
    const auto excess = [&](const Vector& multipliers) { return set.excess(x = ask(loads + set.forces(multipliers))); };
    do {
      climber_.climb(excess, options_.tolerance * set.gaps(), set.multipliers);
    } while (set.extend(x, options_.tolerance));
    ++statistics_.counts["neighbourhoods"];
    memory = set.memory();
    tensions = set.multipliers.head(tensions.size());
    if ((x - std::exchange(centre, x)).colwise().norm().maxCoeff() <= options_.drift * options_.gap) {
      memory_ = std::move(memory);
      tensions_ = std::move(tensions);
      forces_ = set.forces(set.multipliers);
      latest_ = x;
      return x - skin_.rest();
    }
  }
  throw SolveError(
      fmt::format("the contact did not settle in {} convex neighbourhoods; shorten the step, or use the barrier",
                  options_.neighbourhood_limit));
}

template <int Dim>
void Astorino<Dim>::advance() {
  solve();
  accept();
}

template <int Dim>
void Astorino<Dim>::accept() {
  std::ranges::for_each(bodies_, [](const Body& body) { body.accept(); });
  latest_.resize(Dim, 0);
}

template <int Dim>
Nodal<Dim> Astorino<Dim>::forces(int body) const {
  require(body >= 0 && body < std::ssize(bodies_), "there is no body {} among {}", body, bodies_.size());
  return forces_.middleCols(bodies_[body].nodes.begin, bodies_[body].nodes.size());
}

template <int Dim>
void Astorino<Dim>::archive(Archive& archive) {
  archive("climber", climber_);
  archive("tensions", tensions_);
  archive("multipliers", memory_);
  archive("forces", forces_);
  archive("statistics", statistics_);
}

template <int Dim>
Nodal<Dim> Astorino<Dim>::positions() const {
  return placed([](const Body& body) { return body.displacement(); });
}

template <int Dim>
Nodal<Dim> Astorino<Dim>::ask(const Nodal<Dim>& loads) {
  ++statistics_.counts["structure_solves"];
  return placed([&](const Body& body) { return body.respond(loads.middleCols(body.nodes.begin, body.nodes.size())); });
}

}  // namespace coapt::contact
