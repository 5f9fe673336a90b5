// Energies that are added to a structure's own, as contact is.
#pragma once

#include <algorithm>
#include <any>
#include <concepts>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/state.hpp"
#include "coapt/solid/stop.hpp"

namespace coapt::solid {

/// `bind` gives an object that has copied what it needs of the structure. That gives its `energy(d)`, and `add(d, sum)`
/// adds its derivatives. It may also give a `stop()`, a `reach(d, change)` and a `clearance()`, which become the
/// structure's; `add_gradient(d, vector)` if the first derivative alone costs less; `add_contact_forces(d, sum)`; and
/// `settle(d)`, which is called between steps. If it has a state, it is Archivable.
template <class P, class S>
concept Potential =
    requires(const P& term, const S& structure) {
      { term.bind(structure) } -> std::copy_constructible;
    } && requires(const decltype(std::declval<const P&>().bind(std::declval<const S&>()))& bound, const Vector& d,
                  Tangent& sum) {
      { bound.energy(d) } -> std::convertible_to<double>;
      bound.add(d, sum);
    };

namespace detail {

/// The sum of any number of them.
template <int Dim>
class Potentials {
 public:
  template <class S, Potential<S> P>
  void push(const P& term, const S& structure) {
    auto bound = term.bind(structure);
    using Bound = const decltype(bound)&;
    if constexpr (requires { bound.stop(); }) {
      stops_.push_back(bound.stop());
    }
    if constexpr (requires { bound.clearance(); }) {
      clearance_ = std::max(clearance_, bound.clearance());
    }
    terms_.push_back(
        {.bound = std::move(bound),
         .energy = [](const std::any& held, const Vector& d) -> double { return std::any_cast<Bound>(held).energy(d); },
         .add = [](const std::any& held, const Vector& d, Tangent& sum) { std::any_cast<Bound>(held).add(d, sum); },
         .push = [](const std::any& held, const Vector& d,
                    Vector& sum) { push_of(std::any_cast<Bound>(held), d, sum); },
         .reach = [](const std::any& held, const Vector& d,
                     const Vector& change) { return solid::reach(std::any_cast<Bound>(held), d, change); },
         .press = [](const std::any& held, const Vector& d,
                     ContactForces& sum) { solid::add_contact_forces(std::any_cast<Bound>(held), d, sum); },
         .settle = [](std::any& held, const Vector& d) { settle_at(std::any_cast<decltype(bound)&>(held), d); },
         .state =
             [](std::any& held, Archive& archive) {
               coapt::detail::archive_if_any(archive, std::any_cast<decltype(bound)&>(held));
             }});
  }

  [[nodiscard]] double energy(const Vector& d) const {
    double sum = 0;
    for (const Term& term : terms_) {
      sum += term.energy(term.bound, d);
    }
    return sum;
  }

  void add(const Vector& d, Tangent& sum) const {
    for (const Term& term : terms_) {
      term.add(term.bound, d, sum);
    }
  }

  void add_gradient(const Vector& d, Vector& sum) const {
    for (const Term& term : terms_) {
      term.push(term.bound, d, sum);
    }
  }

  [[nodiscard]] double reach(const Vector& d, const Vector& change) const {
    double least = 1;
    for (const Term& term : terms_) {
      least = std::min(least, term.reach(term.bound, d, change));
    }
    return least;
  }

  void add_contact_forces(const Vector& d, ContactForces& sum) const {
    std::ranges::for_each(terms_, [&](const Term& term) { term.press(term.bound, d, sum); });
  }

  void settle(const Vector& d) {
    std::ranges::for_each(terms_, [&](Term& term) { term.settle(term.bound, d); });
  }

  [[nodiscard]] const std::vector<Stop<Dim>>& stops() const { return stops_; }
  [[nodiscard]] double clearance() const { return clearance_; }

  void archive(Archive& archive) {
    archive.expect("number of contacts and cords", terms_.size());
    for (int k = 0; Term & term : terms_) {
      Archiver state{[&](Archive& inner) { term.state(term.bound, inner); }};
      archive(std::to_string(k++), state);
    }
  }

 private:
  struct Term {
    std::any bound;
    double (*energy)(const std::any&, const Vector&);
    void (*add)(const std::any&, const Vector&, Tangent&);
    void (*push)(const std::any&, const Vector&, Vector&);
    double (*reach)(const std::any&, const Vector&, const Vector&);
    void (*press)(const std::any&, const Vector&, ContactForces&);
    void (*settle)(std::any&, const Vector&);
    void (*state)(std::any&, Archive&);
  };

  template <class Bound>
  static void push_of(const Bound& bound, const Vector& d, Vector& sum) {
    if constexpr (requires { bound.add_gradient(d, sum); }) {
      bound.add_gradient(d, sum);
    } else {
      Tangent whole{.gradient = std::move(sum)};
      bound.add(d, whole);
      sum = std::move(whole.gradient);
    }
  }

  template <class Bound>
  static void settle_at([[maybe_unused]] Bound& bound, [[maybe_unused]] const Vector& d) {
    if constexpr (requires { bound.settle(d); }) {
      bound.settle(d);
    }
  }

  std::vector<Term> terms_;
  std::vector<Stop<Dim>> stops_;
  double clearance_ = 0;
};

}  // namespace detail

}  // namespace coapt::solid
