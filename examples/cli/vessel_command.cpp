// `coapt mesh vessel`: meshes the wall and the lumen of an imaged vessel.
#include "cli/vessel_command.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <system_error>

#include "cli/vessel_case.hpp"
#include "coapt/formats/read.hpp"
#include "coapt/formats/to_mesh.hpp"
#include "coapt/formats/vessel.hpp"
#include "coapt/formats/write.hpp"

namespace coapt::cli {

namespace {

using VesselJson = nlohmann::ordered_json;

VesselJson describe_figures(const io::CellFigures& figures) {
  return {{"min", figures.least}, {"mean", figures.mean}, {"max", figures.greatest}};
}

VesselJson describe_vessel(const MeshCall& call, const io::Vessel& vessel) {
  const auto& [wall, lumen, report] = vessel;
  const auto list = [](const Vec<3>& x) { return io::Point{x.x(), x.y(), x.z()}; };
  VesselJson ends = VesselJson::array();
  for (const auto& [name, centre, normal, area] : report.ends) {
    ends.push_back({{"name", name}, {"centre", list(centre)}, {"normal", list(normal)}, {"area", area}});
  }
  return {{"surface", call.source},
          {"scale", call.options.scale},
          {"around", report.around ? VesselJson(*report.around) : VesselJson()},
          {"wall",
           {{"points", wall.node_count()},
            {"cells", wall.cell_count()},
            {"quality", describe_figures(report.wall_quality)},
            {"warp_degrees", describe_figures(report.wall_warp)},
            {"edge", describe_figures(report.wall_edge)}}},
          {"lumen",
           {{"points", lumen.node_count()},
            {"cells", lumen.cell_count()},
            {"quality", describe_figures(report.lumen_quality)},
            {"dihedral_degrees", describe_figures(report.lumen_dihedral)},
            {"cells_on_wall", report.cells_on_wall}}},
          {"input_volume", report.input_volume},
          {"volume", report.volume},
          {"ends", ends},
          {"notices", report.notices}};
}

void print_vessel(const io::Vessel& vessel) {
  const auto& [wall, lumen, report] = vessel;
  for (const std::string& notice : report.notices) {
    fmt::print("Notice: {}\n", notice);
  }
  fmt::print("wall      {} quadrilaterals; quality: mean {:.2f}, least {:.2f}; warp up to {:.0f} degrees\n",
             wall.cell_count(), report.wall_quality.mean, report.wall_quality.least, report.wall_warp.greatest);
  fmt::print("lumen     {} tetrahedra; quality: mean {:.2f}, least {:.2f}; dihedral angles from {:.0f} degrees\n",
             lumen.cell_count(), report.lumen_quality.mean, report.lumen_quality.least, report.lumen_dihedral.least);
  fmt::print("volume    {:g}, {:+.2f} % from the input's\n", report.volume,
             100 * (report.volume / report.input_volume - 1));
  for (const io::VesselEnd& end : report.ends) {
    fmt::print("{:<9} area {:g}, centre {}\n", end.name, end.area, to_text(end.centre));
  }
}

}  // namespace

void mesh_vessel(const MeshCall& call, const VesselCall& wanted) {
  const std::filesystem::path folder = call.target;
  std::error_code failure;
  require(!std::filesystem::exists(folder, failure) || std::filesystem::is_directory(folder, failure),
          "--out {} is not a folder", folder.string());
  for (const char* name : {"wall.msh", "lumen.msh", "mesh.json"}) {
    require(!std::filesystem::equivalent(folder / name, call.source, failure),
            "{} is the surface itself, and would be lost; give another folder", (folder / name).string());
    call.require_free(folder / name);
  }
  const VesselCase start(folder, wanted.unit);
  const io::Vessel vessel = io::mesh_vessel(io::read_mesh(call.source, call.options), wanted.options);
  std::filesystem::create_directories(folder, failure);
  require(!failure, "cannot make the folder {}: {}", folder.string(), failure.message());
  io::write_mesh(folder / "wall.msh", io::mesh_data(vessel.wall));
  io::write_mesh(folder / "lumen.msh", io::mesh_data(vessel.lumen));
  io::detail::write_file(
      folder / "mesh.json",
      describe_vessel(call, vessel).dump(2, ' ', false, VesselJson::error_handler_t::replace) + "\n");
  print_vessel(vessel);
  fmt::print("Wrote wall.msh, lumen.msh and mesh.json in {}\n", folder.string());
  start.write(vessel.report.ends);
}

}  // namespace coapt::cli
