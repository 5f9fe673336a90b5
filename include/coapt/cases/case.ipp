// The bodies of what case.hpp declares.
#pragma once

#include <optional>
#include <string_view>

#include "coapt/cases/case.hpp"
#include "coapt/cases/meshes/mesh_files.hpp"
#include "coapt/driver/run/retry.hpp"

namespace coapt::cases::detail {

COAPT_FUNC void Case::run(driver::Program& program) const {
  program.describe(context_.file.stem().string(), title_, description_);
  driver::Run run = program.start();
  run.measure_in(simulation_.units);
  for (int k = 0; const auto& notice : notices()) {
    run.warn(fmt::format("notice {}", ++k), notice);
  }
  try {
    run.march(simulation_.schedule, simulation_.monitored());
  } catch (...) {
    try {
      close(run);
    } catch (const Error& error) {  // which must not hide the first
      run.warn("output", error.what());
    }
    throw;
  }
  close(run);
}

COAPT_FUNC void Case::try_start() const {
  try {
    if (simulation_.first_solve) {
      simulation_.first_solve();
    } else {
      const driver::AnyModel model = simulation_.monitored();
      driver::detail::step_or_parts(model, simulation_.schedule.step);
      static_cast<void>(model.row());
    }
  } catch (const SolveError& error) {
    throw SolveError(fmt::format("the first step fails: {}", error.what()));
  }
}

/// A plane case in the SI is likelier a benchmark than a vessel.
COAPT_FUNC driver::Units Case::units_of(const Outline& outline) const {
  const auto& filling = outline.continuum ? outline.continuum : outline.fluid;
  driver::Units units{
      .system = std::string(context_.units ? context_.units->name : "any"),
      .dim = filling ? filling->dim() : (outline.solids.empty() ? 3 : outline.solids[0].mesh.dim() + 1)};
  units.clinical = context_.units && (units.dim == 3 || units.system != "si");
  if (outline.continuum) {
    units.like["dissipation"] = "energy";
  }
  return units;
}

COAPT_FUNC void Case::close(driver::Run& run) const {
  for (const Monitor& monitor : simulation_.monitors) {
    if (monitor.close && run.has_results() && (context_.cluster == nullptr || context_.cluster->rank() == 0)) {
      monitor.close(run);
    }
  }
}

COAPT_FUNC void Case::read_heading(const Entry& root) {
  if (root["$schema"].given()) {
    static_cast<void>(root["$schema"].text());
  }
  const auto* stated = context_.keys->given("format");
  const double format = stated != nullptr ? stated->number().value_or(0) : 0;
  require(!(format > format_version), "{} has format {}, and this Coapt reads up to {}; use a newer one",
          context_.file.string(), format, format_version);
  static_cast<void>(root["format"].integer());
  title_ = root["title"].text(context_.file.stem().string());
  description_ = root["description"].given() ? root["description"].text() : "";
  if (root["units"].given()) {
    const std::string name = root["units"].text();
    context_.units = *std::ranges::find(unit_systems, name, &UnitSystem::name);
  }
}

COAPT_FUNC io::MeshData Case::read_filling(const Entry& entry, std::string_view what) {
  io::MeshData data = read_mesh_data(entry);
  std::ranges::copy(data.notices, std::back_inserter(entry.context().notices));
  if (data.main_type() == io::MainType::line || (data.dim() == 2 && !data.planar())) {
    entry.refuse(
        fmt::format("{} is a {}, but a {} needs cells that fill a volume, or an area in the plane of x and y; Gmsh "
                    "saves only the cells of physical groups",
                    data.source, data.dim() == 1 ? "curve" : "surface", what));
  }
  return data;
}

COAPT_FUNC void Case::read_meshes(Outline& outline) {
  const Entry& root = outline.root;
  if (root["continuum"].given()) {
    root["continuum"].require_one_rank("a continuum");
    for (const char* key :
         {"fluid", "solid", "solids", "contact", "wall_contact", "output.coaptation", "method", "scheme", "interface",
          "accelerator", "secants", "coupling", "output.valve", "output.sections", "output.wall_shear",
          "output.vorticity", "output.residence_time", "output.particles"}) {
      root[key].forbid(R"(it does not go with a "continuum", whose regions are its fluids and its solids)");
    }
    outline.continuum = read_filling(root["continuum.mesh"], "continuum");
    return;
  }
  if (root["fluid"].given()) {
    outline.fluid = read_filling(root["fluid.mesh"], "fluid");
  } else {
    root[root["solids"].given() ? "solids" : "solid"].require_one_rank("a structure without a fluid");
  }
  read_solids(outline);
  forbid_unused(root, outline.fluid.has_value(), !outline.solids.empty());
}

COAPT_FUNC void Case::read_solids(Outline& outline) {
  const Entry& root = outline.root;
  const std::vector<Entry> entries = root["solid"].given() ? std::vector{root["solid"]} : root["solids"].members();
  if (entries.empty() && !outline.fluid) {
    root["solids"].refuse("it names no solid");
  }
  for (const Entry& entry : entries) {
    const int wanted =
        outline.fluid ? outline.fluid->dim() - 1 : (outline.solids.empty() ? 0 : outline.solids[0].mesh.dim());
    const io::MeshData& data =
        outline.solids.emplace_back(SolidData{entry, read_mesh_data(entry["mesh"], wanted > 0 ? wanted : 2)}).mesh;
    std::ranges::copy(data.notices, std::back_inserter(entry.context().notices));
    if (data.dim() == 3) {
      entry["mesh"].refuse(
          fmt::format("{} has cells of the type {}, but a structure is thin; give its mid-surface, or make it "
                      "a region of a \"continuum\"",
                      data.source, data.main_type() == io::MainType::tetrahedron ? "tetrahedron" : "hexahedron"));
    }
    if (wanted > 0 && wanted != data.dim()) {
      entry["mesh"].refuse(fmt::format("a structure {} in {}D is a {}, and {} is not",
                                       outline.fluid ? "in a fluid" : "beside others", wanted + 1,
                                       wanted == 1 ? "curve" : "surface", data.source));
    }
  }
}

COAPT_FUNC void Case::forbid_unused(const Entry& root, bool fluid, bool solid) {
  const auto forbid = [&](bool absent, std::initializer_list<const char*> keys, const char* reason) {
    std::ranges::for_each(keys, [&](const char* key) { absent ? root[key].forbid(reason) : void(); });
  };
  forbid(!fluid || !solid, {"method", "scheme", "interface", "accelerator", "secants", "coupling", "wall_contact"},
         "it is for a case with both a fluid and a solid");
  forbid(!solid, {"contact", "output.solid_probes", "output.coaptation"}, "the case has no solid");
  forbid(!fluid,
         {"solver", "network", "output.valve", "output.probes", "output.sections", "output.forces", "output.wall_shear",
          "output.vorticity", "output.residence_time", "output.particles"},
         "the case has no fluid");
}

COAPT_FUNC void Case::read_schedule(Outline& outline) {
  const Entry timing = outline.root["time"];
  const auto* integrator = context_.keys->given("time.integrator");
  context_.steady = integrator != nullptr && integrator->text == "steady";
  driver::Schedule& schedule = outline.schedule;
  schedule.step = timing["step"].quantity(dimensions::duration, context_.steady ? std::optional(1.0) : std::nullopt);
  schedule.end =
      timing["end"].quantity(dimensions::duration, context_.steady ? std::optional(schedule.step) : std::nullopt);
  if (schedule.end > 1e9 * schedule.step) {
    timing["end"].refuse("is more than 1e9 steps away");
  }
  schedule.output_every = driver::detail::read_output_every(*context_.keys, schedule);
}

COAPT_FUNC void Case::check_files(Archive& archive) const {
  for (const auto& [key, checksum] : context_.checksums) {
    archive.expect(fmt::format("content of the file that '{}' names", key), checksum);
  }
}

}  // namespace coapt::cases::detail
