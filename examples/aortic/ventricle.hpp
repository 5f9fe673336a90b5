// The pressure in the left ventricle over a beat.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

namespace aortic {

inline constexpr double mmHg = 1333.22;  // NOLINT(readability-identifier-naming): in dyn/cm²
inline constexpr double beat = 0.86;

/// A Fourier series that we fitted to the curve in the heart-valve demo of CouDALFISh (D. Kamensky and others), which
/// runs from -1.6 to 127.5 mmHg. It misses none of that curve's samples by more than 0.8 mmHg.
inline double ventricular_pressure(double time) {
  constexpr std::array<std::array<double, 2>, 40> harmonics{
      {{32.62, 53.27}, {-14.10, 0.79}, {7.83, -7.62},  {0.70, 6.94},   {-4.51, -1.26}, {4.33, 4.56},   {-0.78, 3.72},
       {-0.19, 1.36},  {0.01, 1.36},   {-1.16, 0.17},  {0.49, -0.47},  {-0.08, 1.25},  {-0.57, -0.48}, {0.95, 0.22},
       {-0.50, 0.62},  {0.16, -0.70},  {0.38, 0.60},   {-0.66, -0.10}, {0.53, -0.25},  {-0.16, 0.60},  {-0.19, -0.47},
       {0.43, 0.26},   {-0.41, 0.08},  {0.25, -0.24},  {-0.05, 0.34},  {-0.14, -0.23}, {0.20, 0.09},   {-0.15, 0.05},
       {0.05, -0.07},  {-0.00, 0.06},  {-0.03, -0.01}, {-0.03, 0.00},  {0.04, 0.04},   {-0.07, 0.05},  {0.05, -0.04},
       {0.01, 0.12},   {-0.08, -0.06}, {0.10, 0.05},   {-0.10, 0.04},  {0.05, -0.07}}};
  double sum = 54.98;
  for (int k = 1; const auto [cosine, sine] : harmonics) {
    const double phase = 2 * std::numbers::pi * k++ * time / beat;
    sum += cosine * std::cos(phase) + sine * std::sin(phase);
  }
  return mmHg * sum;
}

}  // namespace aortic
