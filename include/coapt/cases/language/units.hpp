// The units of case files, which are those of every program.
#pragma once

#include "coapt/driver/units/units.hpp"

namespace coapt::cases {

namespace dimensions = driver::dimensions;
using driver::Dimension, driver::Quantity, driver::UnitSystem;
using driver::parse_quantity, driver::parse_unit, driver::unit_systems;

namespace detail {
using driver::detail::split_quantity;
}

}  // namespace coapt::cases
