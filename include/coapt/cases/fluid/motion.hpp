// The motion of a case's fluid mesh: by formulas or by files, of all nodes or of walls that the others follow.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/fluid/flow.hpp"
#include "coapt/driver/models/model.hpp"
#include "coapt/fluid/lumped/elastance_wall.hpp"
#include "coapt/formats/motion/motion.hpp"

namespace coapt::cases::detail {

/// Before a run starts, a mesh that tangles is a mistake in the case.
template <std::invocable Work>
void blame_motion(const Entry& entry, const Work& work) {
  try {
    entry.blame(work);
  } catch (const TangledMesh& error) {
    entry.refuse(error.what());
  }
}

/// A list of ParaView's, or files with their `times`.
inline std::vector<io::TimedFile> read_series(const Entry& entry) {
  const std::vector<Entry> files = entry["files"].items();
  std::vector<io::TimedFile> series;
  if (files.size() == 1 && io::detail::lower_case(files[0].text()).ends_with(".pvd")) {
    entry["times"].forbid("the .pvd file gives the times");
    series = files[0].blame([path = files[0].path()] { return io::read_pvd(path); });
    const double scale = entry["time_scale"].quantity(dimensions::duration);
    for (int k = 0; io::TimedFile & file : series) {
      file.time *= scale;
      entry.context().keys->reads(file.path);
      entry.context().checksums[fmt::format("{}, item {}", files[0].key(), ++k)] = io::detail::file_checksum(file.path);
    }
    return series;
  }
  entry["time_scale"].forbid("it is for the times of a .pvd file");
  entry["times"].need();
  const std::vector<Entry> times = entry["times"].items();
  if (times.size() != files.size()) {
    entry["times"].refuse(fmt::format("there are {} times for {} files", times.size(), files.size()));
  }
  for (std::size_t k = 0; k < files.size(); ++k) {
    series.push_back({times[k].quantity(dimensions::duration), files[k].path()});
  }
  return series;
}

inline io::MotionOptions read_motion_options(const Entry& entry, const std::vector<std::string>& tags) {
  io::MotionOptions options{.tags = tags,
                            .scale = entry["scale"].quantity(dimensions::length),
                            .periodic = entry["periodic"].flag(entry["period"].given())};
  if (entry["array"].given()) {
    options.array = entry["array"].text();
  }
  if (!options.periodic) {
    entry["period"].forbid("the files are not periodic");
  } else if (entry["period"].given()) {
    options.period = entry["period"].quantity(dimensions::duration);
  }
  return options;
}

template <CellType Cell>
class MotionReader {
 public:
  static constexpr int dim = Cell::dim;
  using Displacement = Field<Vec<dim>, dim>;

  MotionReader(Entry entry, Flow<Cell>& flow, Simulation& simulation)
      : entry_(std::move(entry)),
        flow_(&flow),
        simulation_(&simulation),
        tags_(read_tags(entry_["tags"], flow.reference_mesh())),
        end_(simulation.schedule.step * std::ceil(simulation.schedule.end / simulation.schedule.step - 1e-6)) {}

  void set() {
    if (entry_["tags"].given() && tags_.empty()) {
      entry_["tags"].refuse("the list names no tag; leave it out to move every node");
    }
    if (entry_["chamber"].given()) {
      entry_["volume"].forbid("the chamber's elastance settles the volume");
      entry_["tags"].need();
    }
    const Displacement displacement = entry_["files"].given() ? from_files() : from_formulas();
    if (tags_.empty()) {
      describe("of every node");
      blame_motion(entry_, [&] { flow_->set(fluid::MeshMotion{displacement}); });
    } else {
      lift(displacement);
    }
  }

 private:
  [[nodiscard]] const Mesh<Cell>& mesh() const { return flow_->reference_mesh(); }

  void describe(const std::string& what) const {
    entry_.context().tables.push_back(fmt::format("motion: {}, {}", source_, what));
  }

  Displacement from_files() {
    const std::vector<io::TimedFile> series = read_series(entry_);
    const io::MotionOptions options = read_motion_options(entry_, tags_);
    auto motion = entry_["files"].blame([&] { return io::RecordedMotion<dim>(series, mesh(), options); });
    entry_["files"].blame([&] { motion.require_covers(0, end_); });
    const double span = series.back().time - series.front().time;
    source_ =
        fmt::format("by {} of {} files from t = {:g} to {:g}{}",
                    motion.array().empty() ? "the points" : fmt::format("the array '{}'", motion.array()),
                    series.size(), series.front().time, series.back().time,
                    options.periodic ? fmt::format(", repeating every {:g} s", options.period.value_or(span)) : "");
    entry_.context().memory += static_cast<double>(motion.bytes());
    return motion;
  }

  Displacement from_formulas() {
    const Entry given = entry_["displacement"];
    if (!entry_["volume"].given() && !entry_["chamber"].given()) {
      source_ = "by formulas";
      return read_vector_field<dim>(given, dimensions::length);
    }
    for (const Entry& part : given.components(dim)) {
      for (const char* key : {"table", "circulation", "ramp"}) {
        part[key].forbid("with a 'volume' or a 'chamber', the displacement is a shape that does not depend on time");
      }
    }
    source_ = "by a shape that is scaled to the volume";
    Displacement shape = read_vector_field<dim>(given, dimensions::length, space<dim>);
    if (entry_["chamber"].given()) {
      source_ = "by a shape that is scaled to the volume of a chamber";
      return shape;
    }
    const auto change = read_function_of_time(entry_["volume"], dimensions::length.to_the(dim));
    return given.blame([&] { return fluid::with_volume(mesh(), tags_, shape, change); });
  }

  void lift(const Displacement& displacement) {
    const fluid::OnTags tags{.driven = tags_, .sliding = read_tags(entry_["sliding"], mesh())};
    const std::string lifting = entry_["lifting"].text();
    std::string what = fmt::format("of {}; the lifting is {}", fmt::join(tags_, ", "), lifting);
    what += tags.sliding.empty() ? "" : fmt::format(", slides along {}", fmt::join(tags.sliding, ", "));
    std::function<double(const Vec<dim>&)> factor = [](const Vec<dim>& /*x*/) { return 1.0; };
    if (const Entry stiffening = entry_["stiffening"]; stiffening.present()) {
      const std::vector<std::string> near = read_tags(stiffening["near"], mesh());
      const double distance = stiffening["distance"].quantity(dimensions::length);
      const double times = stiffening["factor"].quantity(dimensions::none);
      factor = stiffening.blame([&] { return fluid::stiffer_near(mesh(), near, distance, times); });
      what += fmt::format(", {:g} times stiffer within {:g} of {}", times, distance, fmt::join(near, ", "));
    }
    describe(what);
    entry_.context().memory += 3 * 8.0 * dim * dim * flow_->system().matrix.pattern().entries();
    const auto move = [&](const auto& chosen) {
      entry_["chamber"].given() ? flow_->add(chamber(displacement, tags), chosen)
                                : flow_->set(fluid::MeshMotion{displacement}, tags, chosen);
    };
    blame_motion(entry_, [&] {
      lifting == "elastic" ? move(fluid::Stiffened{fluid::Elastic{}, factor})
                           : move(fluid::Stiffened{fluid::Harmonic{}, factor});
    });
  }

  fluid::ElastanceWall<Cell>& chamber(const Displacement& shape, const fluid::OnTags& tags) {
    const Entry entry = entry_["chamber"];
    const Dimension volume = dimensions::length.to_the(dim);
    const auto wall = std::make_shared<fluid::ElastanceWall<Cell>>(
        *flow_, tags, shape,
        fluid::Elastance{read_elastance(entry, dim), entry["rest_volume"].quantity(volume),
                         entry["initial_volume"].quantity(volume)});
    const auto sample = [wall](std::vector<double>& row) { row.insert(row.end(), {wall->volume(), wall->pressure()}); };
    simulation_->monitors.push_back(
        {.name = "chamber", .columns = {"chamber_volume", "chamber_pressure"}, .sample = sample});
    return *wall;
  }

  Entry entry_;
  Flow<Cell>* flow_;
  Simulation* simulation_;
  std::vector<std::string> tags_;
  double end_;  // of the last step
  std::string source_;
};

}  // namespace coapt::cases::detail
