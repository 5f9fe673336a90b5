// Touches each of Coapt's dependencies, to show that the target coapt::coapt brings them all.
#include <nlohmann/json.hpp>

#include "coapt/core/parallel.hpp"
#include "coapt/core/simd.hpp"
#include "coapt/core/types.hpp"
#include "coapt/core/version.hpp"
#include "coapt/core/xtensor.hpp"

int main() {
  const xt::xtensor<double, 1> values{3, 4};
  const coapt::Vec<2> point(values(0), coapt::lane(coapt::Pack(values(1)), 0));
  const nlohmann::json facts{{"version", coapt::version}, {"threads", coapt::thread_count()}};
  fmt::print("{}\n", facts.dump());
  return coapt::to_text(point) == "(3, 4)" ? 0 : 1;
}
