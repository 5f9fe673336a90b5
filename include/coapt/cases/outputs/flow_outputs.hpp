// What a case measures of its flow.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/outputs/flow_measures.hpp"
#include "coapt/cases/outputs/particles.hpp"
#include "coapt/cases/outputs/probes.hpp"
#include "coapt/cases/simulation.hpp"
#include "coapt/post/energy.hpp"
#include "coapt/post/force.hpp"
#include "coapt/post/histories/history.hpp"
#include "coapt/post/transport/residence.hpp"
#include "coapt/post/vorticity.hpp"
#include "coapt/post/wall_shear.hpp"

namespace coapt::cases::detail {

template <CellType Cell>
class FlowOutputs {
 public:
  static constexpr int dim = Cell::dim;

  FlowOutputs(Entry output, const Flow<Cell>& flow, Roles roles, Simulation& simulation)
      : output_(std::move(output)),
        flow_(&flow),
        roles_(std::move(roles)),
        latest_(std::make_shared<Latest<Cell>>(Latest<Cell>{.flow = &flow})),
        simulation_(&simulation) {}

  void add() {
    add({.name = "latest", .sample = [latest = latest_](auto& /*row*/) { latest->renew(); }});
    add_fluxes();
    add_forces();
    if (const std::vector<Entry> probes = output_["probes"].members(); !probes.empty()) {
      add(probe_monitor(probes, latest_));
    }
    add_wall_shear();
    if (output_["vorticity"].flag()) {
      add({.name = "vorticity", .annotate = [flow = flow_](post::Snapshot& frame) {
             frame.fields.push_back(post::field("vorticity", post::vorticity(*flow)));
           }});
    }
    if (output_["energy"].flag()) {
      add_energy();
    }
    std::vector<std::string> tight = roles_.walls;
    tight.insert(tight.end(), roles_.planes.begin(), roles_.planes.end());
    if (output_["residence_time"].flag()) {
      add_residence_time(tight);
    }
    if (output_["particles"].enabled()) {
      add(particle_monitor(output_["particles"], *flow_, tight, simulation_->schedule));
    }
  }

 private:
  void add(Monitor monitor) { simulation_->monitors.push_back(std::move(monitor)); }

  void add_fluxes() {
    std::vector<std::string> tags = roles_.ports;
    std::ranges::copy_if(read_tags(output_["sections"], flow_->mesh()), std::back_inserter(tags),
                         [&](const auto& tag) { return std::ranges::count(roles_.ports, tag) == 0; });
    Monitor monitor{.name = "fluxes"};
    for (const auto& tag : tags) {
      monitor.columns.insert(monitor.columns.end(), {"outflow_" + tag, "pressure_" + tag});
    }
    monitor.sample = [tags, latest = latest_](std::vector<double>& row) {
      const Nodal<1> pressure = latest->flow->pressure();
      for (const auto& tag : tags) {
        row.insert(row.end(), {post::outflow(*latest->flow, tag), post::mean_on(latest->flow->mesh(), tag, pressure)});
      }
    };
    monitor.close = [outer = outer(roles_.ports), valved = output_["valve"].given()](driver::Run& run) {
      if (const auto worst = imbalance(run.history(), outer)) {
        run.result("flux_imbalance", *worst);
      }
      if (outer.size() > 1 && !valved) {
        const auto [in, out] = std::ranges::minmax(
            outer, {}, [&](const std::string& tag) { return post::integral(run.history(), "outflow_" + tag); });
        run.lead_with({{"pressure_" + in, "pressure_" + out}, "outflow_" + out});
      }
    };
    add(std::move(monitor));
    if (flow_->has_mesh_motion() || !roles_.compliant.empty()) {
      add(volume_monitor(*flow_));
    }
    if (Entry(output_.context())["network"].given()) {
      add(network_monitor(*flow_));
    }
    std::ranges::for_each(roles_.lumped, [&](const auto& tag) { add(outlet_monitor(*flow_, tag)); });
  }

  [[nodiscard]] std::vector<std::string> outer(std::vector<std::string> tags) const {
    std::erase_if(tags, [&](const auto& tag) { return !is_outer(*flow_, tag); });
    return tags;
  }

  void add_forces() {
    const std::vector<std::string> tags = read_tags(output_["forces"], flow_->mesh());
    latest_->needs_forces = latest_->needs_forces || !tags.empty();
    Monitor monitor{.name = "forces"};
    std::ranges::for_each(tags, [&](const auto& tag) { add_components(monitor.columns, "force", dim, tag); });
    monitor.sample = [tags, latest = latest_](std::vector<double>& row) {
      const Flow<Cell>& flow = *latest->flow;
      for (const auto& tag : tags) {
        const Vec<dim> force = post::force(flow, tag, is_outer(flow, tag) ? latest->wall_forces : latest->forces);
        row.insert(row.end(), force.begin(), force.end());
      }
    };
    add(std::move(monitor));
  }

  void add_wall_shear() {
    const Entry entry = output_["wall_shear"];
    if (!entry.enabled()) {
      return;
    }
    const double step = simulation_->schedule.step;
    const double from = entry["from"].quantity(dimensions::duration);
    if (from >= simulation_->schedule.end) {
      entry.context().notices.push_back(
          fmt::format("the run ends before '{}.from', so TAWSS and OSI stay zero", entry.key()));
    }
    const auto tags = entry["tags"].given() ? read_tags(entry["tags"], flow_->mesh()) : outer(roles_.walls);
    const int passes = entry["smoothing"].integer();
    const auto shear = entry.blame([&] { return std::make_shared<post::WallShear<Flow<Cell>>>(*flow_, tags, passes); });
    latest_->needs_forces = true;
    simulation_->model.wall = [shear] { return shear->snapshot(); };
    const auto sample = [shear, from, step, latest = latest_](std::vector<double>& row) {
      const double covered = latest->flow->time() - from;
      shear->update(latest->wall_forces, covered > 1e-6 * step ? std::min(covered, step) : 0);
      row.push_back(shear->mean(shear->stress().colwise().norm()));
    };
    const auto close = [shear](driver::Run& run) {
      if (shear->duration() > 0) {
        run.result("mean_tawss", shear->mean(shear->time_average()));
        run.result("mean_osi", shear->mean(shear->oscillatory_index()));
      }
    };
    add({.name = "wall_shear",
         .columns = {"mean_wall_shear"},
         .sample = sample,
         .archive = [shear](Archive& archive) { shear->archive(archive); },
         .close = close});
  }

  void add_energy() {
    latest_->needs_forces = true;
    if (output_.context().steady) {
      const auto sample = [latest = latest_](std::vector<double>& row) {
        const Flow<Cell>& flow = *latest->flow;
        row.insert(row.end(), {post::kinetic_energy(flow), post::power(flow, latest->forces), post::dissipation(flow)});
      };
      add({.name = "energy", .columns = {"kinetic_energy", "power", "dissipation"}, .sample = sample});
      return;
    }
    const auto balance = std::make_shared<post::EnergyBalance>(*flow_);
    const auto sample = [balance, latest = latest_](std::vector<double>& row) {
      balance->update(*latest->flow, latest->forces);
      row.insert(row.end(), {balance->kinetic(), balance->supplied(), balance->dissipated(), balance->defect()});
    };
    add({.name = "energy",
         .columns = {"kinetic_energy", "energy_supplied", "energy_dissipated", "energy_defect"},
         .sample = sample,
         .archive = [balance](Archive& archive) { balance->archive(archive); }});
  }

  void add_residence_time(const std::vector<std::string>& tight) {
    const auto ages = std::make_shared<post::ResidenceTime<Flow<Cell>>>(*flow_, tight);
    const std::vector<std::string> ports = outer(roles_.ports);
    const bool settles = output_.context().steady && !output_.context().keys->has("time.step");
    Monitor monitor{.name = "residence_time", .columns = {"mean_residence_time"}};
    std::ranges::for_each(ports, [&](const auto& port) { monitor.columns.push_back("residence_time_" + port); });
    monitor.sample = [ages, ports, settles](std::vector<double>& row) {
      settles ? ages->settle() : ages->update();
      row.push_back(ages->mean());
      std::ranges::for_each(ports, [&](const auto& port) { row.push_back(ages->leaving(port)); });
    };
    monitor.annotate = [ages](post::Snapshot& frame) {
      frame.fields.push_back(post::field("residence_time", ages->values()));
    };
    monitor.archive = [ages](Archive& archive) { ages->archive(archive); };
    monitor.close = [ages](driver::Run& run) { run.result("residence_horizon", ages->horizon()); };
    add(std::move(monitor));
  }

  Entry output_;
  const Flow<Cell>* flow_;
  Roles roles_;
  std::shared_ptr<Latest<Cell>> latest_;
  Simulation* simulation_;
};

}  // namespace coapt::cases::detail
