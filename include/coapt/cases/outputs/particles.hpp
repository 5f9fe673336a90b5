// The particles of a case: where and when they start, and the files of their paths.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "coapt/cases/meshes/meshes.hpp"
#include "coapt/cases/simulation.hpp"
#include "coapt/io/csv_writer.hpp"
#include "coapt/io/vtu.hpp"
#include "coapt/post/transport/particles.hpp"

namespace coapt::cases::detail {

/// The given points, and one just inside each face of the given tags, wherever the mesh has that when they are asked
/// for.
template <CellType Cell, int Dim = Cell::dim>
std::function<std::vector<Vec<Dim>>()> read_seeds(const Entry& entry, const Mesh<Cell>& mesh) {
  std::vector<Vec<Dim>> seeds;
  const mesh::Locator locator(mesh);
  const bool single = entry["points"].is_list() && entry["points.0"].given() && !entry["points.0"].is_list();
  for (const Entry& point : single ? std::vector{entry["points"]} : entry["points"].items()) {
    if (!locator.find(seeds.emplace_back(read_vector<Dim>(point, dimensions::length)), 1e-6)) {
      point.refuse(fmt::format("{} lies outside the fluid", to_text(seeds.back())));
    }
  }
  const std::vector<std::string> tags = read_tags(entry["on"], mesh);
  if (seeds.empty() && tags.empty()) {
    entry.refuse(R"(needs "points" to start from, or tags to start "on")");
  }
  return [seeds, tags, &mesh] {
    std::vector<Vec<Dim>> all = seeds;
    for (const auto& tag : tags) {
      for (const auto facet : mesh.facets(tag)) {
        all.emplace_back(0.999 * mesh.map(facet).centre() + 0.001 * mesh.map(facet.cell).centre());
      }
    }
    return all;
  };
}

template <int Dim>
void write_particles(const std::vector<post::Particle<Dim>>& particles, driver::Run& run) {
  std::vector<std::string> names{"particle", "released", "residence_time", "left"};
  add_components(names, "position", Dim, "first");
  add_components(names, "position", Dim, "last");
  post::Table table(names);
  double residence = 0;
  int left = 0;
  for (const auto& particle : particles) {
    std::vector<double> row{static_cast<double>(table.rows()), particle.released, particle.residence,
                            particle.left ? 1.0 : 0.0};
    row.insert(row.end(), particle.path[0].begin(), particle.path[0].end());
    row.insert(row.end(), particle.position.begin(), particle.position.end());
    table.append(row);
    residence += particle.left ? particle.residence : 0;
    left += particle.left ? 1 : 0;
  }
  io::write_csv(run.file("particles.csv"), table);
  if (left > 0) {
    run.result("mean_transit_time", residence / left);
  }
}

template <class Flow>
Monitor particle_monitor(const Entry& entry, const Flow& flow, const std::vector<std::string>& walls,
                         const driver::Schedule& schedule) {
  struct Releases {
    post::Particles<Flow> particles;
    double next = 0;
  };
  const auto seeds = read_seeds(entry, flow.mesh());
  const double every = entry["every"].given() ? entry["every"].quantity(dimensions::duration) : HUGE_VAL;
  if (every < schedule.step * (1 - 1e-9)) {
    entry["every"].refuse(fmt::format("must be at least the time step, {:g}, not {:g}", schedule.step, every));
  }
  const auto shared = std::make_shared<Releases>(Releases{{flow, walls}, entry["from"].quantity(dimensions::duration)});
  if (shared->next >= schedule.end) {
    entry.context().notices.push_back(fmt::format("the run ends before '{}.from', so no particle moves", entry.key()));
  }
  const auto release = [shared, seeds, every, &flow, step = schedule.step] {
    if (flow.time() > shared->next - step / 2) {
      shared->particles.release(seeds());
      shared->next += every;
    }
  };
  release();
  const auto sample = [shared, release](std::vector<double>& row) {
    shared->particles.update();
    release();
    row.push_back(
        static_cast<double>(std::ranges::count(shared->particles.all(), false, &post::Particle<Flow::dim>::left)));
  };
  const auto state = [shared](Archive& archive) {
    archive("particles", shared->particles);
    archive("next", shared->next);
  };
  const auto close = [shared](driver::Run& run) {
    if (!shared->particles.all().empty()) {
      write_particles(shared->particles.all(), run);
      io::write_vtu(run.file("paths.vtu"), shared->particles.paths());
    }
  };
  return {.name = "particles", .columns = {"particles_inside"}, .sample = sample, .archive = state, .close = close};
}

}  // namespace coapt::cases::detail
