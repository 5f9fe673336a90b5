// Stops a program whose units were compiled with flags that disagree on the layout of Coapt's types.
#pragma once

#include <Eigen/Core>
#include <cstdio>
#include <cstdlib>

#include "coapt/core/simd.hpp"

namespace coapt::detail {

/// A setting that all units must share, as this unit has it.
struct Flag {
  const char* name;
  int value;
};

/// The first unit to call this sets the values. An exception could not be caught before main.
template <int N>
void require_same_flags(const Flag (&flags)[N]) {
  static const Flag* const first = flags;
  for (int k = 0; k < N; ++k) {
    if (flags[k].value != first[k].value) {
      std::fprintf(stderr,
                   "Coapt: the units of this program were compiled with flags that disagree: %s is %d in one and %d in "
                   "another. Give all of them the same flags, those of coapt::compiled too, as CMAKE_CXX_FLAGS does.\n",
                   flags[k].name, first[k].value, flags[k].value);
      std::_Exit(EXIT_FAILURE);
    }
  }
}

/// Each unit has its own copy, which runs before any of the program's static objects is made.
[[gnu::constructor(101)]] static void check_flags() {
  static constexpr Flag flags[] = {
      {"Eigen's alignment (-march, EIGEN_MAX_ALIGN_BYTES)", EIGEN_DEFAULT_ALIGN_BYTES},
      {"Eigen's greatest alignment (EIGEN_MAX_ALIGN_BYTES)", EIGEN_MAX_ALIGN_BYTES},
      {"Eigen's static alignment (EIGEN_MAX_STATIC_ALIGN_BYTES)", EIGEN_MAX_STATIC_ALIGN_BYTES},
      {"Eigen's use of plain malloc (-fsanitize=address)", EIGEN_MALLOC_ALREADY_ALIGNED},
      {"Eigen's version", 100 * EIGEN_MAJOR_VERSION + EIGEN_MINOR_VERSION},
      {"the size of Eigen's index", sizeof(Eigen::Index)},
      {"the number of SIMD lanes (COAPT_HAS_XSIMD, -march)", lanes<Pack>},
#ifdef _OPENMP
      {"the use of OpenMP (-fopenmp)", 1},
#else
      {"the use of OpenMP (-fopenmp)", 0},
#endif
#ifdef COAPT_HAS_SUITESPARSE
      {"the use of SuiteSparse (COAPT_HAS_SUITESPARSE)", 1},
#else
      {"the use of SuiteSparse (COAPT_HAS_SUITESPARSE)", 0},
#endif
#ifdef _GLIBCXX_DEBUG
      {"the use of debugging containers (_GLIBCXX_DEBUG)", 1},
#else
      {"the use of debugging containers (_GLIBCXX_DEBUG)", 0},
#endif
  };
  require_same_flags(flags);
}

}  // namespace coapt::detail
