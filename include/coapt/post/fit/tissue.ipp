// The bodies of what tissue.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "coapt/core/lists.hpp"
#include "coapt/post/fit/tissue.hpp"
#include "coapt/solid/materials/chords.hpp"
#include "coapt/solid/materials/tissues.hpp"

namespace coapt::post {
namespace detail {

/// The power of the stretch that takes the second Piola stress to a measure.
inline double power_of(StressMeasure measure) {
  return measure == StressMeasure::second_piola ? 0 : (measure == StressMeasure::nominal ? 1 : 2);
}

/// A stretch that was not measured is found by Newton's method, within a bracket that shrinks.
inline double stress_at(const solid::detail::AnyMaterial& material, const TissueTests& tests, const Reading& reading) {
  const int own = reading.axis;
  const int other = 1 - own;
  const double power = power_of(tests.measure);
  const double factor = std::pow(reading.stretch, power);
  Vec<3> strain = Vec<3>::Zero();
  strain[own] = (reading.stretch * reading.stretch - 1) / 2;
  double stretch = reading.other.value_or(std::pow(reading.stretch, tests.equibiaxial ? 1 : -0.5));
  Vec<2> bracket{0.02, 20};
  for (double stride = HUGE_VAL, iterations = 0; !reading.other && stride > 1e-14 && iterations < 200; ++iterations) {
    strain[other] = (stretch * stretch - 1) / 2;
    const Dual<3> stored = material.curvature(strain);
    const double weight = tests.equibiaxial ? factor : 0;
    const double excess = std::pow(stretch, power) * stored.gradient[other] - weight * stored.gradient[own];
    const double slope =
        power * std::pow(stretch, power - 1) * stored.gradient[other] +
        stretch * (std::pow(stretch, power) * stored.hessian(other, other) - weight * stored.hessian(own, other));
    bracket[(std::isfinite(excess) ? excess > 0 : stretch > 1) ? 1 : 0] = stretch;
    const double next = stretch - excess / slope;
    const bool sound = next >= bracket[0] && next <= bracket[1] && std::abs(next - stretch) < stride / 2;
    stride = std::abs((sound ? next : bracket.mean()) - stretch);
    stretch = sound ? next : bracket.mean();
  }
  strain[other] = (stretch * stretch - 1) / 2;
  return factor * material.slope(strain).gradient[own];
}

template <solid::ChordLaw Law>
Vector chord_stresses(const Law& law, const TissueTests& tests) {
  return Vector::NullaryExpr(std::ssize(tests.readings), [&](Eigen::Index k) {
    const Reading& reading = tests.readings[k];
    require(!reading.other && !tests.equibiaxial && reading.axis == tests.readings[0].axis,
            "the law of a chord is fitted to a uniaxial test in one direction");
    return std::pow(reading.stretch, power_of(tests.measure) - 1) *
           law.energy(Dual<1>::variable(0, std::max(1.0, reading.stretch))).gradient[0];
  });
}

struct TissueModel {
  std::vector<Constant> constants;
  std::function<Vector(const Vector&, const TissueTests&)> predict;
  /// Groups of constants that may keep these defaults.
  std::vector<std::map<std::string, double>> optional{};
};

inline std::map<std::string, TissueModel> list_tissue_models() {
  using enum Constant::Kind;
  const auto sheet = [](auto law_of) {
    return [law_of](const Vector& c, const TissueTests& tests) {
      return predicted_stresses(solid::Tissue{law_of(c)}, tests);
    };
  };
  const auto chord = [](auto law_of) {
    return [law_of](const Vector& c, const TissueTests& tests) { return chord_stresses(law_of(c), tests); };
  };
  const auto fibred = [](const Vector& c) {
    return solid::HolzapfelGasserOgden{c[0], c[1], c[2], c[3], c[4] == 0 ? std::vector{0.0} : std::vector{c[4], -c[4]}};
  };
  return {
      {"saint_venant_kirchhoff", {{{"young"}, {"poisson", bounded, -1, 0.5}}, sheet([](const Vector& c) {
                                    return solid::SaintVenantKirchhoff{c[0], std::max(c[1], -0.999)};
                                  })}},
      {"neo_hookean", {{{"shear"}}, sheet([](const Vector& c) { return solid::NeoHookean{c[0]}; })}},
      {"mooney_rivlin", {{{"c1"}, {"c2"}}, sheet([](const Vector& c) { return solid::MooneyRivlin{c[0], c[1]}; })}},
      {"lee_sacks",
       {{{"c0"}, {"c1"}, {"c2", rate}, {"c3", rate}, {"isotropic", bounded}},
        sheet([](const Vector& c) { return solid::LeeSacks{c[0], c[1], c[2], c[4] < 1 ? c[3] : 0, c[4]}; }),
        {{{"c3", 0}, {"isotropic", 1}}}}},
      {"holzapfel_gasser_ogden",
       {{{"shear"},
         {"k1"},
         {"k2", rate},
         {"dispersion", bounded, 0, 1.0 / 3},
         {"angle", bounded, 0, std::numbers::pi / 2}},
        sheet(fibred),
        {{{"dispersion", 0}}, {{"angle", 0}}}}},
      {"linear", {{{"young"}}, chord([](const Vector& c) { return solid::LinearChord{c[0]}; })}},
      {"exponential",
       {{{"scale"}, {"rate", rate}}, chord([](const Vector& c) { return solid::ExponentialChord{c[0], c[1]}; })}},
      {"ogden", {{{"mu"}, {"alpha", rate}}, chord([](const Vector& c) { return solid::OgdenChord{{{c[0], c[1]}}}; })}}};
}

/// With the optional groups that are not `chosen` at their defaults. None if one of those has a constant that is fixed
/// otherwise.
inline std::optional<std::vector<Constant>> variant_of(const TissueModel& model, unsigned chosen) {
  std::vector<Constant> constants = model.constants;
  for (unsigned k = 0; k < model.optional.size(); ++k) {
    for (const auto& [name, value] : (chosen >> k) % 2 == 0 ? model.optional[k] : std::map<std::string, double>{}) {
      std::optional<double>& fixed = std::ranges::find(constants, name, &Constant::name)->fixed;
      if (fixed.value_or(value) != value) {
        return std::nullopt;
      }
      fixed = value;
    }
  }
  return constants;
}

}  // namespace detail

COAPT_FUNC Vector predicted_stresses(const solid::detail::AnyMaterial& material, const TissueTests& tests) {
  return Vector::NullaryExpr(std::ssize(tests.readings),
                             [&](Eigen::Index k) { return detail::stress_at(material, tests, tests.readings[k]); });
}

COAPT_FUNC std::vector<std::string> tissue_models() {
  std::vector<std::string> names;
  std::ranges::transform(detail::list_tissue_models(), std::back_inserter(names),
                         [](const auto& one) { return one.first; });
  return names;
}

COAPT_FUNC TissueFit fit_tissue(const TissueTests& tests, const std::string& model,
                                const std::map<std::string, double>& fixed) {
  const auto models = detail::list_tissue_models();
  require(models.contains(model), "there is no model '{}'; choose one of: {}", model,
          coapt::detail::join(tissue_models(), ", "));
  detail::TissueModel law = models.at(model);
  for (const auto& [name, value] : fixed) {
    const auto constant = std::ranges::find(law.constants, name, &Constant::name);
    require(constant != law.constants.end(), "{} has no constant '{}'; it has: {}", model, name,
            coapt::detail::listed(law.constants, &Constant::name));
    require(value >= constant->low && (constant->kind != Constant::Kind::bounded || value <= constant->high),
            "{} cannot be {}", name, value);
    constant->fixed = value;
  }
  Vector measured(tests.readings.size());
  for (int k = 0; const Reading& reading : tests.readings) {
    for (const double stretch : {reading.stretch, reading.other.value_or(1)}) {
      require(stretch > 0.2 && stretch < 10,
              "a stretch must lie between 0.2 and 10, not at {}; it is a length over that at rest", stretch);
    }
    require(reading.axis == 0 || reading.axis == 1, "the axis of a reading is 0 or 1, not {}", reading.axis);
    measured[k++] = reading.stress;
  }
  const auto count = static_cast<double>(measured.size());
  TissueFit best;
  double least = HUGE_VAL;
  for (unsigned chosen = 0; chosen < 1U << law.optional.size(); ++chosen) {
    const auto constants = detail::variant_of(law, chosen);
    if (!constants || (least < HUGE_VAL && std::ssize(*constants) >= measured.size())) {
      continue;
    }
    Fit found = fit(*constants, [&](const Vector& c) { return law.predict(c, tests); }, measured);
    // No test is good to more than a part in 1e5, so no law gains by fitting closer.
    const double floor = 1e-5 * measured.cwiseAbs().maxCoeff();
    if (const double score = 2 * count * std::log(std::hypot(found.residual, floor)) + found.unknowns * std::log(count);
        score < least) {
      least = score;
      best = {found, *constants, [law, c = found.values](const TissueTests& others) { return law.predict(c, others); }};
    }
  }
  return best;
}

}  // namespace coapt::post
