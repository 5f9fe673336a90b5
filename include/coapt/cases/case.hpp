// A case file, from its keys to its results.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <filesystem>
#include <string>
#include <vector>

#include "coapt/cases/keys.hpp"
#include "coapt/cases/mesh_files.hpp"
#include "coapt/cases/outline.hpp"
#include "coapt/driver/keys.hpp"
#include "coapt/driver/program.hpp"

namespace coapt::cases {

namespace detail {

/// Reads every key and file and builds the models, so that what can be refused is refused before a run starts.
class Case {
 public:
  /// `keys` are those of `file`, with whatever overrides them. It is a template so that only a unit that reads a case
  /// compiles every model.
  template <class = void>
  Case(driver::Parameters& keys, const std::filesystem::path& file, const linalg::Cluster* cluster = nullptr)
      : context_{.keys = &keys, .form = &form_, .file = file, .cluster = cluster} {
    const Entry root(context_);
    keys.refer_to("case.schema.json and the page on case files list them all");
    read_heading(root);
    root.check_relations();
    Outline outline{root};
    read_meshes(outline);
    read_schedule(outline);
    for (const auto* data : {&outline.fluid, &outline.solid, &outline.continuum}) {
      if (*data) {
        context_.notices.insert(context_.notices.end(), (*data)->notices.begin(), (*data)->notices.end());
      }
    }
    simulation_ = build_any(outline);
    if (!context_.beat) {
      root["circulation"].forbid(R"(no datum takes one of its curves, as {"circulation": "atrial_pressure"} would)");
    }
    simulation_.memory += context_.memory;
    simulation_.description.insert(simulation_.description.end(), context_.tables.begin(), context_.tables.end());
    simulation_.monitors.insert(simulation_.monitors.begin(),
                                {.name = "files", .archive = [this](Archive& archive) { check_files(archive); }});
    std::vector<std::string> columns = simulation_.monitored().columns;
    root["output"].blame([&] { return post::Table(columns); });
    std::ranges::for_each(columns, io::detail::csv_field);
  }
  Case(const Case&) = delete;
  Case(Case&&) = delete;
  Case& operator=(const Case&) = delete;
  Case& operator=(Case&&) = delete;
  ~Case() = default;

  [[nodiscard]] const Simulation& simulation() const { return simulation_; }
  /// What was mended in its meshes, and other things to know.
  [[nodiscard]] const std::vector<std::string>& notices() const { return context_.notices; }

  void run(driver::Program& program) const {
    program.describe(context_.file.stem().string(), title_, description_);
    driver::Run run = program.start();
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

 private:
  template <class = void>
  static Simulation build_any(const Outline& outline) {
    if (outline.continuum) {
      return outline.continuum->dim() == 2 ? build_continuum<2>(outline) : build_continuum<3>(outline);
    }
    const bool planar = outline.fluid ? outline.fluid->dim() == 2 : outline.solid->dim() == 1;
    return planar ? build<2>(outline) : build<3>(outline);
  }

  /// For as far as the run has come.
  void close(driver::Run& run) const {
    const Closing closing{.history = &run.history(),
                          .file = [&](const std::string& name) { return run.file(name).string(); },
                          .result = [&](const std::string& name, double value) { run.result(name, value); },
                          .warn = [&](const std::string& topic, const std::string& text) { run.warn(topic, text); },
                          .show = [&](const std::vector<double>& times) { run.show(times); }};
    for (const Monitor& monitor : simulation_.monitors) {
      if (monitor.close && run.has_results() && (context_.cluster == nullptr || context_.cluster->rank() == 0)) {
        monitor.close(closing);
      }
    }
  }

  void read_heading(const Entry& root) {
    if (root["$schema"].given()) {
      static_cast<void>(root["$schema"].text());
    }
    const auto* stated = context_.keys->given("format");
    const double format = stated != nullptr ? stated->number().value_or(0) : 0;
    require(!(format > format_version), "{} has format {}, and this Coapt reads up to {}; use a newer one",
            context_.file.string(), format, format_version);
    static_cast<void>(root["format"].integer());
    title_ = root["title"].text(context_.file.stem().string());
    description_ = root["description"].given() ? root["description"].text() + " " : "";
    if (root["units"].given()) {
      const std::string name = root["units"].text();
      context_.units = *std::ranges::find(unit_systems, name, &UnitSystem::name);
      description_ +=
          fmt::format("All results are in {}, {} and seconds.", context_.units->length_name, name == "si" ? "kg" : "g");
    }
  }

  static io::MeshData read_filling(const Entry& entry, std::string_view what) {
    io::MeshData data = read_mesh_data(entry);
    if (data.main_type() == io::MainType::line || (data.dim() == 2 && !data.planar())) {
      entry.refuse(
          fmt::format("{} is a {}, but a {} needs cells that fill a volume, or an area in the plane of x and y; Gmsh "
                      "saves only the cells of physical groups",
                      data.source, data.dim() == 1 ? "curve" : "surface", what));
    }
    return data;
  }

  static void read_meshes(Outline& outline) {
    const Entry& root = outline.root;
    if (root["continuum"].given()) {
      root["continuum"].require_one_rank("a continuum");
      for (const char* key :
           {"fluid", "solid", "method", "scheme", "interface", "accelerator", "secants", "coupling", "output.valve",
            "output.sections", "output.wall_shear", "output.vorticity", "output.residence_time", "output.particles"}) {
        root[key].forbid(R"(it does not go with a "continuum", whose regions are its fluids and its solids)");
      }
      outline.continuum = read_filling(root["continuum.mesh"], "continuum");
      return;
    }
    if (root["fluid"].given()) {
      outline.fluid = read_filling(root["fluid.mesh"], "fluid");
    } else {
      root["solid"].require_one_rank("a structure without a fluid");
    }
    if (root["solid"].given()) {
      const io::MeshData& data = outline.solid.emplace(read_mesh_data(root["solid.mesh"]));
      const io::MainType type = data.main_type();
      if (data.dim() == 3) {
        root["solid.mesh"].refuse(
            fmt::format("{} has cells of the type {}, but a structure is thin; give its mid-surface, or make it "
                        "a region of a \"continuum\"",
                        data.source, type == io::MainType::tetrahedron ? "tetrahedron" : "hexahedron"));
      }
      if (outline.fluid && outline.fluid->dim() != data.dim() + 1) {
        root["solid.mesh"].refuse(fmt::format("a structure in a fluid in {}D is a {}, and {} is not",
                                              outline.fluid->dim(), outline.fluid->dim() == 2 ? "curve" : "surface",
                                              data.source));
      }
    }
    forbid_unused(root, outline.fluid.has_value(), outline.solid.has_value());
  }

  static void forbid_unused(const Entry& root, bool fluid, bool solid) {
    const auto forbid = [&](bool absent, std::initializer_list<const char*> keys, const char* reason) {
      std::ranges::for_each(keys, [&](const char* key) { absent ? root[key].forbid(reason) : void(); });
    };
    forbid(!fluid || !solid, {"method", "scheme", "interface", "accelerator", "secants", "coupling", "output.valve"},
           "it is for a case with both a fluid and a solid");
    forbid(!solid, {"output.solid_probes"}, "the case has no solid");
    forbid(!fluid,
           {"solver", "output.probes", "output.sections", "output.forces", "output.wall_shear", "output.vorticity",
            "output.residence_time", "output.particles"},
           "the case has no fluid");
  }

  void read_schedule(Outline& outline) {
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

  void check_files(Archive& archive) const {
    for (const auto& [key, checksum] : context_.checksums) {
      archive.expect(fmt::format("content of the file that '{}' names", key), checksum);
    }
  }

  Form form_ = forms::whole_case();
  Context context_;
  std::string title_;
  std::string description_;
  Simulation simulation_;
};

}  // namespace detail

/// The body of a program that runs the case file on its command line: `run(program)`, or `run(program, cluster)` on the
/// ranks of a cluster.
inline constexpr auto run = [](std::same_as<driver::Program> auto& program, const linalg::Cluster* cluster = nullptr) {
  const auto& file = program.file();
  if (!file) {
    throw InputError("a case file is needed, such as 'coapt new' writes");
  }
  detail::Case(program.parameters(), *file, cluster).run(program);
};

}  // namespace coapt::cases
