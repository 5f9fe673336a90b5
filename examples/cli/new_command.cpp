// The case files are those of templates/, which the build embeds. Their meshes are generated here.
#include "cli/new_command.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <iostream>
#include <map>
#include <numbers>
#include <vector>

#include "aortic/ventricle.hpp"
#include "cli/embedded.hpp"
#include "coapt/cases/keys/schema.hpp"
#include "coapt/driver/parameters/spelling.hpp"
#include "coapt/formats/to_mesh.hpp"
#include "coapt/formats/write.hpp"
#include "coapt/heart/left_heart.hpp"
#include "coapt/io/file.hpp"
#include "coapt/mesh/generators/aortic_root.hpp"
#include "coapt/mesh/generators/curves.hpp"
#include "coapt/mesh/generators/pipe.hpp"
#include "coapt/mesh/generators/trileaflet.hpp"
#include "coapt/mesh/grids.hpp"

namespace coapt::cli {
namespace {

/// Writes a file of a case, given its path.
using Writer = std::function<void(const std::filesystem::path&)>;

struct Template {
  std::string summary;
  std::map<std::string, Writer> files;
};

Writer text_file(std::string text) {
  return [text = std::move(text)](const std::filesystem::path& path) { io::detail::write_file(path, text); };
}

template <std::invocable Make>
Writer mesh_file(Make make) {
  return [make](const std::filesystem::path& path) { io::write_mesh(path, io::mesh_data(make())); };
}

/// A made-up beat: a steady flow with one smooth pulse on it.
std::string beat() {
  std::string text = "time [ms],flow [mL/s]\n";
  for (int time = 0; time <= 800; time += 20) {
    text +=
        fmt::format("{},{:.4f}\n", time, 2 + 6 * std::pow(std::sin(std::numbers::pi * std::min(time, 320) / 320), 2));
  }
  return text;
}

std::string ventricle() {
  std::string text = "time [ms],pressure [mmHg]\n";
  for (int time = 0; time <= std::lround(1000 * aortic::beat); time += 5) {
    text += fmt::format("{},{:.2f}\n", time, aortic::ventricular_pressure(time / 1000.0) / aortic::mmHg);
  }
  return text;
}

mesh::Surface<Quadrilateral> flap() {
  const auto at = [](double across, double up) { return Vec<3>{1, 0.6 * up, 0.2 + 0.6 * across}; };
  return mesh::patch<Quadrilateral>({10, 10}, at);
}

/// A channel with the cells of a flap under a tag.
io::MeshData channel_with_flap() {
  const auto channel = mesh::rectangle<Quadrilateral>({0, 0}, {3, 1}, {24, 8});
  io::MeshData data = io::mesh_data(channel);
  io::Tag& tag = data.tags.emplace_back(io::Tag{"flap", std::nullopt, 2, {}});
  for (int cell = 0; cell < channel.cell_count(); ++cell) {
    if (const Vec<2> x = channel.map(cell).centre(); x.x() > 1 && x.x() < 1.125 && x.y() < 0.625) {
      tag.cells.push_back(cell);
    }
  }
  return data;
}

std::map<std::string, Template> templates() {
  return {{"aortic",
           {"a beat of an aortic valve in its root",
            {{"root.msh", mesh_file([] { return mesh::aortic_root({}, 7, 20); })},
             {"leaflets.msh", mesh_file([] { return mesh::aortic_leaflets({}, 15); })},
             {"ventricle.csv", text_file(ventricle())}}}},
          {"elastic_root",
           {"a beat of an aortic valve that is attached to an elastic, prestressed root, with a Windkessel",
            {{"root.msh", mesh_file([] { return mesh::aortic_root({}, 7, 20); })},
             {"wall.msh", mesh_file([] { return mesh::aortic_wall({}, 36, 16); })},
             {"leaflets.msh", mesh_file([] { return mesh::aortic_leaflets({}, 15); })},
             {"ventricle.csv", text_file(ventricle())}}}},
          {"closed_loop",
           {"a left heart whose ventricle has an elastance, in a network of the whole circulation",
            {{"heart.msh", mesh_file([] { return heart::left_heart({}, 0.5); })}}}},
          {"artery",
           {"pulsatile flow in a pipe, from a table of flow rates into a Windkessel",
            {{"pipe.msh", mesh_file([] { return mesh::pipe(3, 24, 6, 16); })}, {"inflow.csv", text_file(beat())}}}},
          {"channel",
           {"steady flow of shear-thinning blood in 2D",
            {{"channel.msh", mesh_file([] { return mesh::rectangle<Quadrilateral>({0, 0}, {10, 1}, {80, 16}); })}}}},
          {"heart",
           {"a beat of a left heart, with a moving wall and resistive valves",
            {{"heart.msh", mesh_file([] { return heart::left_heart({}, 0.5); })}}}},
          {"leaflet",
           {"a leaflet in a pulsating flow, in 2D",
            {{"channel.msh", mesh_file([] { return mesh::rectangle<Triangle>({0, 0}, {8, 0.805}, {128, 16}); })},
             {"leaflet.msh", mesh_file([] { return mesh::segment({2, 0}, {2, 0.7}, 32); })}}}},
          {"flap",
           {"a flap in a duct, in 3D",
            {{"duct.msh", mesh_file([] { return mesh::box<Tetrahedron>({0, 0, 0}, {3, 1, 1}, {24, 8, 8}); })},
             {"flap.msh", mesh_file(flap)}}}},
          {"thick",
           {"a thick rubber flap in a channel, solved with its flow as one continuum",
            {{"channel.msh", [](const std::filesystem::path& path) { io::write_mesh(path, channel_with_flap()); }}}}},
          {"vessel",
           {"a pressure wave in an elastic tube, which leaves through a matched Windkessel",
            {{"lumen.msh", mesh_file([] { return mesh::pipe(0.5, 5, 4, 40); })},
             {"wall.msh", mesh_file([] { return mesh::tube(0.5, 5, 24, 40); })}}}},
          {"valve",
           {"three leaflets that a pressure shuts, with no fluid",
            {{"leaflets.msh", mesh_file([] { return mesh::trileaflet({.radius = 12}, 8); })}}}}};
}

}  // namespace

std::string list_templates() {
  std::string list = "Templates:";
  for (const auto& [name, one] : templates()) {
    list += fmt::format("\n  {}: {}", name, one.summary);
  }
  return list;
}

void new_case(const std::string& name, const std::filesystem::path& folder) {
  const auto known = templates();
  std::vector<std::string> names;
  names.reserve(known.size());
  for (const auto& entry : known) {
    names.push_back(entry.first);
  }
  require(known.contains(name), "there is no template '{}'; the nearest is '{}'. {}", name,
          driver::detail::nearest(name, names), list_templates());
  auto files = known.at(name).files;
  files["case.json"] = text_file(std::string(embedded(name + ".json")));
  files["case.schema.json"] = text_file(cases::detail::schema());
  for (const auto& [file, write] : files) {
    require(!std::filesystem::exists(folder / file), "{} exists, and is not replaced; choose another folder",
            (folder / file).string());
  }
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  require(!failure, "cannot make the folder '{}': {}", folder.string(), failure.message());
  for (const auto& [file, write] : files) {
    write(folder / file);
  }
  std::cout << fmt::format("Wrote {0}. Run it with:\n  coapt run {0}\n", (folder / "case.json").string());
}

}  // namespace coapt::cli
