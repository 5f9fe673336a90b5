// The solvers for one unknown a node, and the transport of such a field.
#include "coapt/fem/constraints.hpp"
#include "coapt/linalg/multigrid/multigrid.hpp"
#include "coapt/linalg/operator/operator.hpp"
#include "coapt/linalg/solver.hpp"
#include "coapt/post/transport/network.ipp"

namespace coapt::linalg {

template class Operator<1>;
template class Automatic<1>;
template class Solver<1>;
template class Multigrid<1>;

}  // namespace coapt::linalg

template class coapt::fem::Constraints<1>;
