// The same case in other units, turned, renumbered and with its normals flipped.
#pragma once

#include <Eigen/Geometry>
#include <map>
#include <numeric>
#include <random>

#include "cases/start.hpp"
#include "coapt/formats/read.hpp"
#include "coapt/formats/write.hpp"

namespace support {

struct Variation {
  double scale = 1;
  Eigen::Matrix3d turn = Eigen::Matrix3d::Identity();
  bool shuffled = false;
  bool flipped = false;

  /// A point or a direction as a JSON list, turned.
  [[nodiscard]] std::string list(const Eigen::Vector3d& given, int dim, const char* unit = "") const {
    const Eigen::Vector3d x = turn * given;
    return fmt::format(R"(["{1} {0}", "{2} {0}"{3}])", unit, x[0], x[1],
                       dim == 3 ? fmt::format(R"(, "{} {}")", x[2], unit) : "");
  }

  void apply(const std::string& path) const {
    const coapt::io::MeshData given = coapt::io::read_mesh(path);
    std::vector<int> places(given.points.size());
    std::vector<int> order(given.cells.size());
    std::iota(places.begin(), places.end(), 0);
    std::iota(order.begin(), order.end(), 0);
    std::mt19937 random(11);
    if (shuffled) {
      std::ranges::shuffle(places, random);
      std::ranges::shuffle(order, random);
    }
    coapt::io::MeshData data{.points = given.points, .tags = given.tags};
    for (std::size_t k = 0; k < places.size(); ++k) {
      Eigen::Vector3d::Map(data.points[places[k]].data()) = scale * turn * Eigen::Vector3d(given.points[k].data());
    }
    std::vector<int> ranks(order.size());
    for (const int cell : order) {
      std::vector<int> corners(given.cells[cell].size());
      std::ranges::transform(given.cells[cell], corners.begin(), [&](int point) { return places[point]; });
      if (shuffled && corners.size() == 3) {
        std::ranges::rotate(corners, corners.begin() + cell % 3);
      }
      if (flipped && corners.size() > 1) {
        std::reverse(corners.begin() + (corners.size() == 2 ? 0 : 1), corners.end());
      }
      ranks[cell] = data.cells.size();
      data.cells.add(given.cells.shape(cell), corners);
    }
    for (auto& tag : data.tags) {
      std::ranges::for_each(tag.cells, [&](int& cell) { cell = ranks[cell]; });
      std::ranges::sort(tag.cells);
    }
    coapt::io::write_mesh(path, data);
  }
};

/// A structure's Newton iteration ends within 1e-7 of its size, which is 300 times the gap between these leaflets.
inline constexpr double structure_tolerance = 3e-5;

/// By variation, the difference of a short run of a template from the plain one.
inline std::map<std::string, double> variation_differences(const std::string& name) {
  const int dim = name == "leaflet" ? 2 : 3;
  const Eigen::Vector3d axis = dim == 2 ? Eigen::Vector3d(0, 0, 1) : Eigen::Vector3d(1, 2, 3).normalized();
  const auto history = [&](const Variation& variation) {
    const Start start(name);
    for (const auto& entry : std::filesystem::directory_iterator(start.file(""))) {
      if (entry.path().extension() == ".msh") {
        variation.apply(entry.path());
      }
    }
    std::vector<std::string> settings{variation.scale == 1 ? "units=mmgs" : "units=si", "output.every=100"};
    const auto mesh = [&](const char* part, const char* file, double millimetres) {
      return fmt::format(R"({}.mesh={{"file": "{}", "scale": "{} mm"}})", part, file, millimetres / variation.scale);
    };
    if (name == "artery") {
      settings.insert(settings.end(),
                      {mesh("fluid", "pipe.msh", 1), "time.end=0.032", "solver.tolerance=1e-12",
                       "output.particles.from=0", "output.probes.centre=" + variation.list({1, 0, 12}, 3, "mm")});
    } else if (name == "valve") {
      settings.insert(settings.end(),
                      {mesh("solid", "leaflets.msh", 1), "time.step=5e-3", "time.end=0.04", "solid.density=1 g/cm3",
                       "solid.pressure.towards=" + variation.list({0, 0, -1}, 3)});
    } else {
      settings.insert(settings.end(),
                      {mesh("fluid", "channel.msh", 10), mesh("solid", "leaflet.msh", 10), "time.end=0.05",
                       "solver.tolerance=1e-11", "fluid.density=100 g/cm3", "solid.density=100 g/cm3",
                       "fluid.viscosity=10 P", R"(fluid.boundaries.left={"type": "flow_rate", "value": "2 cm^2/s"})",
                       "output.solid_probes.tip=" + variation.list({2, 0.7, 0}, 2, "cm")});
    }
    return start.run(settings).history();
  };
  // From millimetres and grams to the SI. Components are left out, as they turn.
  const auto to_si = [&](const std::string& column) {
    for (const auto& [part, factor] : std::initializer_list<std::pair<const char*, double>>{
             {"outflow", std::pow(1e-3, dim)}, {"energy", 1e-9}, {"max_displacement", 1e-3}, {"gap", 1e-3}}) {
      if (coapt::testing::has_text(column, part)) {
        return factor;
      }
    }
    return 1.0;
  };
  const auto plain = history({});
  std::map<std::string, double> result;
  for (const auto& [label, variation] : std::initializer_list<std::pair<const char*, Variation>>{
           {"in metres", {.scale = 1e-3}},
           {"turned", {.turn = Eigen::AngleAxisd(1.1, axis).toRotationMatrix()}},
           {"renumbered", {.shuffled = true}},
           {"flipped", {.flipped = true}}}) {
    result[label] =
        difference(plain, history(variation), [&, metres = variation.scale != 1](const std::string& column) {
          const bool component = column.starts_with("velocity_") || column.starts_with("displacement_");
          return component ? 0 : (metres ? to_si(column) : 1);
        });
  }
  return result;
}

}  // namespace support
