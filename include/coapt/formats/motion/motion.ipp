// The bodies of what motion.hpp declares.
#pragma once

#include <utility>

#include "coapt/formats/motion/motion.hpp"

namespace coapt::io::detail {

COAPT_FUNC Recording record(const std::vector<TimedFile>& series, const DrivenNodes& nodes,
                            const MotionOptions& options) {
  std::vector<double> times(series.size());
  std::ranges::transform(series, times.begin(), &TimedFile::time);
  stepping::Cubics::check_times(times);
  const std::size_t channels = nodes.dim * nodes.places.size();
  DisplacementReader reader(nodes, options.array, options.scale);
  std::vector<double> values;
  values.reserve((series.size() + 1) * channels);
  for (const TimedFile& file : series) {
    reader.read(read_mesh(file.path, {.scale = options.scale, .limits = options.limits}), values);
  }
  require(!reader.array().empty() || std::ranges::any_of(values, [](double value) { return value != 0; }),
          "the files from {} on move nothing: they have the same points, and no point array of displacements; if there "
          "is one, name it as the 'array'",
          series[0].path.string());
  Recording result{.cubics = options.periodic || options.period
                                 ? stepping::Cubics::periodic(times, std::move(values), channels, options.period)
                                 : stepping::Cubics::held(times, std::move(values), channels),
                   .array = reader.array()};
  for (std::size_t rank = 0; rank < nodes.places.size(); ++rank) {
    result.ranks.emplace(nodes.places[rank], rank);
  }
  return result;
}

}  // namespace coapt::io::detail
