// The pressure in the cells that a structure cuts.
#pragma once

#include <vector>

#include "coapt/core/archive.hpp"
#include "coapt/core/types.hpp"

namespace coapt::fluid {

/// In these cells, the pressure less its jump has the gradient of the nodal pressures plus these.
struct Enrichment {
  std::vector<int> cells;
  Vector pressures;  ///< at each corner, cell after cell

  void archive(Archive& archive) {
    archive("cells", cells);
    archive("pressures", pressures);
  }
};

}  // namespace coapt::fluid
