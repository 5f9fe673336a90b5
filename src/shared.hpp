// What nearly every unit of the compiled library includes, so that it is parsed once.
#pragma once

#include <Eigen/Geometry>
#include <Eigen/LU>
#include <filesystem>
#include <numbers>
#include <set>
#include <variant>

#include "coapt/core.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"
#include "coapt/mesh/mesh.hpp"
