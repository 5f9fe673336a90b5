// The beam alone.
#include "solid/sze.hpp"
#include "validation/figures.hpp"

TEST_CASE("cantilevers of Sze") {
  validation::at_most("end shear, 16 segments: worst error, %", 100 * coapt::testing::end_shear_error(16), 1);
  validation::at_most("end moment, 64 segments: worst error, %", 100 * coapt::testing::end_moment_error(64), 1);
}
