// What must be known of a case before its types are: its meshes as the files hold them, and its span in time.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "coapt/cases/language/entry.hpp"
#include "coapt/cases/simulation.hpp"
#include "coapt/formats/data/mesh_data.hpp"

namespace coapt::cases::detail {

/// A thin structure: the one under "solid", or one of those under "solids".
struct SolidData {
  Entry entry;
  io::MeshData mesh;
};

struct Outline {
  Entry root;
  std::optional<io::MeshData> fluid{};
  std::vector<SolidData> solids{};
  std::optional<io::MeshData> continuum{};
  driver::Schedule schedule{};
};

/// Each model has its own integrators, so these are read as those of the couplings are.
inline std::string read_flow_integrator(driver::Parameters& keys) {
  return keys.choice("time.integrator", "bdf2", {"bdf1", "bdf2", "steady"});
}

inline std::string read_solid_integrator(driver::Parameters& keys) {
  return keys.choice("time.integrator", "bdf2",
                     {"bdf1", "bdf2", "midpoint", "generalized_alpha", "quasi_static", "steady"});
}

}  // namespace coapt::cases::detail
