// The parameters of aortic_valve, with the defaults of each load. Units are CGS.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <string>

#include "aortic/ventricle.hpp"
#include "coapt/driver.hpp"
#include "coapt/fluid.hpp"
#include "coapt/io.hpp"
#include "coapt/mesh.hpp"
#include "coapt/solid.hpp"
#include "coapt/time.hpp"

namespace aortic {

using coapt::driver::non_negative, coapt::driver::Parameters, coapt::driver::positive;

struct Load {
  double period = 0;
  double end = 0;
  std::function<double(double)> inlet;  ///< its pressure
  double afterload = 0;                 ///< the outlet's pressure without a flow
  std::optional<coapt::fluid::Windkessel> outlet{};
  coapt::solid::Tissue tissue;
  coapt::solid::Section section;
  double gap = 0;  ///< of the contact
  coapt::mesh::AorticRoot root{};
};

inline coapt::solid::Section read_section(Parameters& keys, double thickness, double density) {
  return {.thickness = keys.number("solid.thickness", thickness, positive),
          .density = keys.number("solid.density", density, positive)};
}

/// The soft leaflets of both papers, under a pressure that pushes for a while and then pulls as hard.
inline Load square_wave(Parameters& keys, double amplitude, double systole, double period) {
  amplitude *= keys.number("drive", 1, non_negative);
  const auto inlet = [=](double t) { return std::fmod(t * (1 - 1e-12), period) < systole ? amplitude : -amplitude; };
  const coapt::solid::SaintVenantKirchhoff material{keys.number("solid.young", 1e4, positive),
                                                    keys.number("solid.poisson", 0.5, {.low = 0, .high = 0.5})};
  return {.period = period, .inlet = inlet, .tissue = {material}, .section = read_section(keys, 0.065, 1.2)};
}

/// A resistance leads to the afterload. A Windkessel starts from it, and drains to the veins.
inline coapt::fluid::Windkessel read_outlet(Parameters& keys, double afterload, bool elastic) {
  const double resistance = keys.number("outlet.resistance", 70, positive);
  if (keys.choice("outlet.model", elastic ? "windkessel" : "resistance", {"resistance", "windkessel"}) ==
      "resistance") {
    return {.proximal_resistance = resistance, .distal_pressure = afterload};
  }
  return {.proximal_resistance = resistance,
          .compliance = keys.number("outlet.compliance", 1e-3, positive),
          .distal_resistance = keys.number("outlet.distal_resistance", 1500, positive),
          .initial_pressure = afterload};
}

/// The leaflets are those of Neighbor et al. (2022). `drive` scales the ventricle's pressure about the afterload.
inline Load physiological(Parameters& keys, bool elastic) {
  const double afterload = keys.number("outlet.pressure", 80 * mmHg, non_negative);
  std::function<double(double)> ventricle = ventricular_pressure;
  double period = beat;
  if (const std::string file =
          keys.text("pressure.file", "", "a CSV file, in seconds and mmHg unless its header says otherwise");
      !file.empty()) {
    const auto table = coapt::io::read_csv(file);
    coapt::require(table.names().size() >= 2, "{} needs a column of times, and then one of pressures", file);
    const auto times = coapt::driver::column_in(table, table.names()[0], "s");
    const auto pressures = coapt::driver::column_in(table, table.names()[1], "mmHg");
    ventricle = [curve = coapt::stepping::Waveform::periodic(times, pressures)](double t) { return mmHg * curve(t); };
    period = times.back() - times.front();
  }
  const double drive = keys.number("drive", 1, non_negative);
  const coapt::solid::LeeSacks material{.c0 = keys.number("solid.c0", 676080, positive),
                                        .c1 = keys.number("solid.c1", 132848, non_negative),
                                        .c2 = keys.number("solid.c2", 38.1878, non_negative)};
  const auto section = read_section(keys, 0.0386, 1);
  return {.period = period,
          .end = 2 * period,
          .inlet = [=](double t) { return std::lerp(afterload, ventricle(t), drive); },
          .afterload = afterload,
          .outlet = read_outlet(keys, afterload, elastic),
          .tissue = {material},
          .section = section,
          .gap = section.thickness};
}

/// The adult's valve and sinuses at a smaller scale, between tubes of the given lengths.
inline coapt::mesh::AorticRoot smaller(double scale, double inflow, double outflow) {
  coapt::mesh::AorticRoot root{.inflow = inflow, .outflow = outflow};
  for (double* length : {&root.base_radius, &root.commissure_radius, &root.height, &root.free_edge,
                         &root.leaflet_height, &root.opening, &root.sinus_depth}) {
    *length = std::round(1000 * scale * *length) / 1000;
  }
  return root;
}

/// Neither paper gives its geometry. Their pressures move about 1 mL a beat, too little to open and shut an adult's
/// valve.
inline Load read_load(Parameters& keys, bool elastic) {
  const std::string name = keys.choice("load", "physiological", {"physiological", "thesis", "astorino"});
  if (name == "physiological") {
    return physiological(keys, elastic);
  }
  const bool thesis = name == "thesis";
  Load load = thesis ? square_wave(keys, 97.5, 0.18, 0.6) : square_wave(keys, 130, 0.13, 0.28);
  load.end = thesis ? 1 : 0.84;
  load.gap = thesis ? 5e-3 : 1e-3;
  load.root = thesis ? smaller(0.7, 0.9, 1.4) : smaller(0.5, 0.65, 0.65);
  return load;
}

inline coapt::mesh::AorticRoot read_root(Parameters& keys, const coapt::mesh::AorticRoot& usual) {
  return {.base_radius = keys.number("root.base_radius", usual.base_radius, positive),
          .commissure_radius = keys.number("root.commissure_radius", usual.commissure_radius, positive),
          .height = keys.number("root.height", usual.height, positive),
          .free_edge = keys.number("root.free_edge", usual.free_edge, positive),
          .leaflet_height = keys.number("root.leaflet_height", usual.leaflet_height, positive),
          .opening = keys.number("root.opening", usual.opening, positive),
          .sinus_depth = keys.number("root.sinus_depth", usual.sinus_depth, non_negative),
          .inflow = keys.number("root.inflow", usual.inflow, positive),
          .outflow = keys.number("root.outflow", usual.outflow, positive)};
}

struct Resolution {
  int rings = 0;
  int layers = 0;
  int rows = 0;    ///< of a leaflet
  int around = 0;  ///< of an elastic wall
  int along = 0;
};

inline Resolution read_resolution(Parameters& keys, bool elastic) {
  constexpr std::array<Resolution, 4> levels{
      {{7, 20, 15, 36, 16}, {12, 31, 23, 48, 22}, {19, 52, 38, 72, 34}, {30, 82, 60, 108, 50}}};
  const Resolution level = levels.at(keys.integer("level", 1, {.low = 1, .high = 4}) - 1);
  return {keys.integer("mesh.rings", level.rings, {.low = 2, .high = 200}),
          keys.integer("mesh.layers", level.layers, {.low = 4, .high = 600}),
          keys.integer("mesh.rows", level.rows, {.low = 3, .high = 400}),
          elastic ? keys.integer("mesh.wall_around", level.around, {.low = 12, .high = 1200}) : 0,
          elastic ? keys.integer("mesh.wall_along", level.along, {.low = 4, .high = 600}) : 0};
}

/// It is held at both ends, and the tissue around damps it. It widens by some 3 % in systole.
inline coapt::solid::Shell<coapt::Quadrilateral> read_wall(Parameters& keys, const coapt::mesh::AorticRoot& root,
                                                           const Resolution& resolution) {
  coapt::solid::Shell wall{coapt::mesh::aortic_wall(root, resolution.around, resolution.along),
                           coapt::solid::SaintVenantKirchhoff{keys.number("root.young", 1e7, positive), 0.45},
                           {.thickness = keys.number("root.thickness", 0.2, positive),
                            .density = keys.number("root.density", 1.1, positive)}};
  wall.set("inlet", coapt::solid::Clamped{});
  wall.set("outlet", coapt::solid::Clamped{});
  wall.set(coapt::solid::TissueSupport{.damping = keys.number("root.damping", 1e3, non_negative)});
  return wall;
}

}  // namespace aortic
