// The columns, the frames and the state of left_heart.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "heart/gauges.hpp"

namespace cardiac {

/// Refers to all that it is given.
class History {
 public:
  /// `leaflet` is null if the mitral valve is resistive, and `wall` if the loop is open.
  History(const Blood& blood, const Leaflet* leaflet, const fluid::ElastanceWall<Tetrahedron>* wall,
          const heart::LeftHeart& anatomy, const heart::Beat& beat, double period)
      : blood_(&blood),
        wall_(wall),
        beat_(&beat),
        period_(period),
        outside_(anatomy.atrium_volume + anatomy.root_volume),
        ventricle_(blood, anatomy, period) {
    if (leaflet != nullptr) {
      stent_.emplace(*leaflet);
    }
  }

  /// The model with this history.
  [[nodiscard]] driver::AnyModel of(driver::AnyModel model) {
    model.columns = {"volume", "cavity_pressure", "mitral_flow", "aortic_flow", "target_pressure", "aortic_open"};
    append(model.columns, stent_ ? StentGauge::columns() : std::vector<std::string>{"mitral_open"});
    append(model.columns, VentricleGauge::columns());
    if (wall_ != nullptr) {
      append(model.columns, {"total_volume", "atrial_pressure", "aortic_pressure"});
    }
    model.row = [this] { return row(); };
    model.fluid = [this, plain = model.fluid] {
      post::Snapshot frame = plain();
      ventricle_.annotate(frame);
      return frame;
    };
    if (!stent_) {
      model.solid = [this] { return post::valve_surfaces(*blood_); };
    }
    model.archive = [this, physics = model.archive](Archive& archive) {
      physics(archive);
      archive("gauge", ventricle_);
    };
    return model;
  }

  void report(driver::Run& run) const {
    const post::Table& history = run.history();
    for (const auto& [name, value] : post::heartbeat_figures(history, period_, {"kinetic_energy", "vorticity"})) {
      run.result(name, value);
    }
    ventricle_.report(run);
    if (stent_) {
      run.result("greatest_orifice_area", std::ranges::max(history.column("orifice_area")));
      run.result("least_gap", std::ranges::min(history.column("min_gap")));
      run.result("crossings", std::ranges::max(history.column("crossings")));
    }
    const auto latest = [&](double phase) { return period_ * (std::floor(blood_->time() / period_ - phase) + phase); };
    run.show({latest(0.78), latest(0.35)});  // filling and ejection
  }

 private:
  template <class Value>
  static void append(std::vector<Value>& list, const std::vector<Value>& more) {
    list.insert(list.end(), more.begin(), more.end());
  }

  std::vector<double> row() {
    const auto& mesh = blood_->mesh();
    const fluid::Valves<Tetrahedron>& valves = blood_->valves();
    std::vector<double> values =
        stent_ ? std::vector{fem::enclosed_volume(mesh, mesh.boundary()) - outside_,
                             post::mean_on(mesh, "ventricle", blood_->pressure()), -post::outflow(*blood_, "inlet")}
               : std::vector{valves.cavity().volume, valves.cavity().pressure, valves["mitral"].flow};
    const double target = wall_ != nullptr ? wall_->pressure() : beat_->ventricular_pressure(blood_->time());
    append(values, {valves["aortic"].flow, target, valves["aortic"].open ? 1.0 : 0.0});
    append(values, stent_ ? stent_->read() : std::vector{valves["mitral"].open ? 1.0 : 0.0});
    append(values, ventricle_.read());
    if (wall_ != nullptr) {
      append(values, {blood_->circuit().volume() + fem::enclosed_volume(mesh, blood_->reference_mesh().boundary()),
                      blood_->outlet_pressure("inlet"), blood_->outlet_pressure("outlet")});
    }
    return values;
  }

  const Blood* blood_;
  const fluid::ElastanceWall<Tetrahedron>* wall_;
  const heart::Beat* beat_;
  double period_;
  double outside_;  // the volume that is not the ventricle's
  VentricleGauge ventricle_;
  std::optional<StentGauge> stent_;
};

}  // namespace cardiac
