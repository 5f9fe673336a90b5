// Multigrid and the default solver in 3D.
#include "coapt/fem/constraints.hpp"
#include "coapt/linalg/multigrid/multigrid.hpp"
#include "coapt/linalg/operator/operator.hpp"
#include "coapt/linalg/solver.hpp"

namespace coapt::linalg {

template class Operator<4>;
template class Automatic<4>;
template class Solver<4>;
template class Multigrid<4>;

}  // namespace coapt::linalg

namespace coapt::fem {

template class Constraints<4>;

}  // namespace coapt::fem
