// A case file, from its keys to its results.
#pragma once

#include <algorithm>
#include <concepts>
#include <filesystem>
#include <string>
#include <vector>

#include "coapt/cases/build.hpp"
#include "coapt/cases/keys/keys.hpp"
#include "coapt/cases/outline.hpp"
#include "coapt/cases/thick/continuum.hpp"
#include "coapt/driver/parameters/keys.hpp"
#include "coapt/driver/program.hpp"
#include "coapt/io/csv_writer.hpp"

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
    simulation_ = build_any(outline);
    if (!context_.beat) {
      root["circulation"].forbid(R"(no datum takes one of its curves, as {"circulation": "atrial_pressure"} would)");
    }
    simulation_.memory += context_.memory;
    simulation_.units = units_of(outline);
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

  void run(driver::Program& program) const;

  /// Takes the first step, as a run would, and writes nothing.
  void try_start() const;

 private:
  template <class = void>
  static Simulation build_any(const Outline& outline) {
    if (outline.continuum) {
      return outline.continuum->dim() == 2 ? build_continuum<2>(outline) : build_continuum<3>(outline);
    }
    const bool planar = outline.fluid ? outline.fluid->dim() == 2 : outline.solids[0].mesh.dim() == 1;
    return planar ? build<2>(outline) : build<3>(outline);
  }

  void close(driver::Run& run) const;
  [[nodiscard]] driver::Units units_of(const Outline& outline) const;
  void read_heading(const Entry& root);
  static io::MeshData read_filling(const Entry& entry, std::string_view what);
  static void read_meshes(Outline& outline);
  static void read_solids(Outline& outline);
  static void forbid_unused(const Entry& root, bool fluid, bool solid);
  void read_schedule(Outline& outline);
  void check_files(Archive& archive) const;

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

#ifndef COAPT_COMPILED_FILES
#include "coapt/cases/case.ipp"
#endif
