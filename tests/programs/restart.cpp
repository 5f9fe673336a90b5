// A restarted run equals an unbroken one bit for bit.
#include <doctest/doctest.h>

#include "support/restarts.hpp"

namespace {

using support::resumes_exactly;

TEST_CASE("every method restarts exactly under every scheme") {
  for (const std::string method : {"sealed", "fd", "fd_stab", "fd_p0", "ale", "nxfem"}) {
    for (const std::string scheme : {"implicit", "semi_implicit", "explicit"}) {
      CAPTURE(method);
      CAPTURE(scheme);
      CHECK(resumes_exactly("vesicle", {"method=" + method, "scheme=" + scheme}, {0.01, 0.12, 0.3}));
    }
  }
}

TEST_CASE("valves restart exactly, on either kind of cell and in contact") {
  CHECK(resumes_exactly("open_valve", {"method=ale", "mesh.cells=quadrilaterals"}, {0.05, 0.12}));
  CHECK(resumes_exactly("closed_valve", {"mesh.cells=quadrilaterals"}, {0.02, 0.06}));
  CHECK(resumes_exactly("valve_contact", {"time.step=0.01"}, {0.2, 0.26}));
  CHECK(resumes_exactly("mitral_ring", {"time.step=0.01"}, {0.17, 0.22}));
}

TEST_CASE("shells restart exactly, through large turns and under either contact") {
  CHECK(resumes_exactly("shell_benchmarks", {"case=cantilever_end_moment"}, {0.4, 1}));
  CHECK(resumes_exactly("dry_valve", {}, {0.03, 0.036}));
  CHECK(resumes_exactly("dry_valve", {"load=thesis", "contact.method=spectral"}, {0.12, 0.132}));
}

TEST_CASE("a run survives SIGKILL, SIGTERM and SIGINT at any moment") {
  for (const int signal : {SIGKILL, SIGTERM, SIGINT}) {
    CAPTURE(signal);
    CHECK(support::stops_survived("vesicle", {"time.end=0.8", "output.every=3"}, signal) > 0);
  }
}

TEST_CASE("a program with no steps is done again by --restart") {
  support::Execution run("poisson", {});
  CHECK(run.run({}) == 2);
  CHECK(run.run({}, {"--restart"}) == 0);
}

}  // namespace
