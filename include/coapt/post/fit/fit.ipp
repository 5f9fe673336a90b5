// The bodies of what fit.hpp declares.
#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <random>
#include <unsupported/Eigen/LevenbergMarquardt>
#include <unsupported/Eigen/NumericalDiff>

#include "coapt/core/error.hpp"
#include "coapt/post/fit/fit.hpp"

namespace coapt::post {
namespace detail {

/// The misfit as a function of the free constants, each mapped onto the whole real line.
struct Misfit : Eigen::DenseFunctor<double> {
  const std::vector<Constant>* constants;
  const std::function<Vector(const Vector&)>* predict;
  const Vector* measured;

  [[nodiscard]] Vector unpacked(const Vector& x) const {
    Vector all(constants->size());
    for (int k = 0, next = 0; const Constant& one : *constants) {
      const double own = one.fixed ? 0 : std::exp(std::clamp(x[next++], -60.0, 60.0));
      all[k++] =
          one.fixed.value_or(one.kind == Constant::Kind::bounded ? std::lerp(one.low, one.high, own / (1 + own)) : own);
    }
    return all;
  }

  /// A law that overflows is far off, but finite.
  int operator()(const Vector& x, Vector& misfit) const {
    const double far = 1e6 * measured->norm();
    misfit =
        ((*predict)(unpacked(x)) - *measured).unaryExpr([&](double one) { return std::abs(one) < far ? one : far; });
    return 0;
  }

  /// Its moduli are scaled to the data as a whole.
  [[nodiscard]] Vector start(std::mt19937& random) const {
    const auto between = [&](double low, double high) {
      return std::lerp(low, high, static_cast<double>(random()) / std::mt19937::max());
    };
    Vector x(inputs());
    Vector moduli(inputs());
    for (int next = 0; const Constant& one : *constants) {
      if (!one.fixed) {
        moduli[next] = one.kind == Constant::Kind::modulus ? 1 : 0;
        x[next++] = one.kind == Constant::Kind::modulus ? std::log(measured->norm()) + between(-7, 0)
                                                        : between(-3, one.kind == Constant::Kind::rate ? 5 : 3);
      }
    }
    const double ratio = measured->norm() / (*predict)(unpacked(x)).norm();
    return x + (std::isnormal(ratio) ? std::log(ratio) : 0) * moduli;
  }
};

/// From the Jacobian by the mapped constants. What moves with a direction in which the misfit is flat is left open.
inline Vector standard_errors(const Eigen::NumericalDiff<Misfit, Eigen::Central>& misfit, const Vector& x,
                              double noise) {
  Eigen::MatrixXd slopes(misfit.values(), x.size());
  misfit.df(x, slopes);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> modes(slopes.transpose() * slopes);
  Vector spread = Vector::Zero(x.size());
  for (int k = 0; k < x.size(); ++k) {
    const bool flat = modes.eigenvalues()[k] <= 1e-13 * modes.eigenvalues().maxCoeff();
    spread += modes.eigenvectors().col(k).unaryExpr([&](double share) {
      return flat ? (std::abs(share) > 1e-2 ? HUGE_VAL : 0) : share * share * noise * noise / modes.eigenvalues()[k];
    });
  }
  const Vector rates = (misfit.unpacked(x.array() + 1e-6) - misfit.unpacked(x)) / 1e-6;
  Vector errors = Vector::Zero(rates.size());
  for (int k = 0, next = 0; k < errors.size(); ++k) {
    if (!(*misfit.constants)[k].fixed) {
      errors[k] = std::isfinite(spread[next]) ? rates[k] * std::sqrt(spread[next]) : HUGE_VAL;
      ++next;
    }
  }
  return errors;
}

}  // namespace detail

COAPT_FUNC Fit fit(const std::vector<Constant>& constants, const std::function<Vector(const Vector&)>& predict,
                   const Vector& measured) {
  constexpr int starts = 40;
  const int count = static_cast<int>(measured.size());
  const int unknowns =
      static_cast<int>(std::ranges::count_if(constants, [](const Constant& one) { return !one.fixed; }));
  require(count > unknowns, "{} constants need more measurements than {}", unknowns, count);
  const double variance = (measured.array() - measured.mean()).square().sum();
  require(measured.allFinite() && variance > 0, "the measurements must be finite, and must differ");
  Eigen::NumericalDiff<detail::Misfit, Eigen::Central> misfit(
      detail::Misfit{{unknowns, count}, &constants, &predict, &measured}, 1e-11);
  std::mt19937 random(1);  // NOLINT(*-random-generator-seed,cert-msc*): a fit must repeat
  Vector best(0);
  double least = HUGE_VAL;
  for (int start = 0; start < starts && unknowns > 0; ++start) {
    Vector x = misfit.start(random);
    Eigen::LevenbergMarquardt solver(misfit);
    solver.setMaxfev(200 * (unknowns + 1));
    solver.setFactor(1);
    solver.minimize(x);
    if (Vector left; misfit(x, left), left.norm() < least) {
      least = left.norm();
      best = x;
    }
  }
  Fit result{.values = misfit.unpacked(best), .unknowns = unknowns};
  result.predicted = predict(result.values);
  const double squares = (result.predicted - measured).squaredNorm();
  if (!std::isfinite(squares)) {
    throw SolveError("the law has no finite stress at these stretches; check that they are ratios of lengths");
  }
  result.residual = std::sqrt(squares / count);
  result.r_squared = 1 - squares / variance;
  result.errors = unknowns > 0 ? detail::standard_errors(misfit, best, std::sqrt(squares / (count - unknowns)))
                               : Vector::Zero(result.values.size());
  return result;
}

}  // namespace coapt::post
