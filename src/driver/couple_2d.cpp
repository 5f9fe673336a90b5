// The schemes and methods in 2D, as they are chosen at run time.
#include "coapt/driver/models/couple.ipp"

namespace coapt::driver::detail {

template struct Chooser<Triangle>;
template struct Chooser<Quadrilateral>;

}  // namespace coapt::driver::detail
