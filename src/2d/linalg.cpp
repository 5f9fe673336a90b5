// Multigrid and the default solver in 2D.
#include "coapt/fem/constraints.hpp"
#include "coapt/linalg/multigrid/multigrid.hpp"
#include "coapt/linalg/operator/operator.hpp"
#include "coapt/linalg/solver.hpp"

namespace coapt::linalg {

template class Operator<2>;
template class Operator<3>;
template class Automatic<3>;
template class Solver<3>;
template class Multigrid<2>;
template class Multigrid<3>;

}  // namespace coapt::linalg

namespace coapt::fem {

template class Constraints<2>;
template class Constraints<3>;

}  // namespace coapt::fem
