// The bodies of what statistics.hpp declares.
#pragma once

#include "coapt/core/statistics.hpp"

namespace coapt {

COAPT_FUNC Statistics& Statistics::operator+=(const Statistics& other) {
  for (const auto& [name, count] : other.counts) {
    counts[name] += count;
  }
  for (const auto& [name, time] : other.seconds) {
    seconds[name] += time;
  }
  sizes.insert(other.sizes.begin(), other.sizes.end());
  measures.insert(other.measures.begin(), other.measures.end());
  warnings.insert(other.warnings.begin(), other.warnings.end());
  return *this;
}

COAPT_FUNC void Statistics::archive(Archive& archive) {
  archive("sizes", sizes);
  archive("counts", counts);
  archive("seconds", seconds);
  archive("measures", measures);
  archive("warnings", warnings);
}

}  // namespace coapt
