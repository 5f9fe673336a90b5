// The structure of a case, with its supports, loads and contact.
#pragma once

#include <algorithm>
#include <limits>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "coapt/cases/meshes/cells.hpp"
#include "coapt/cases/meshes/meshes.hpp"
#include "coapt/cases/solid/chordae.hpp"
#include "coapt/contact/barrier.hpp"
#include "coapt/contact/cord.hpp"
#include "coapt/contact/wall.hpp"
#include "coapt/formats/data/points.hpp"
#include "coapt/formats/to_mesh.hpp"
#include "coapt/solid/shell.hpp"

namespace coapt::cases::detail {

template <int Dim>
using Skin = std::conditional_t<Dim == 2, Line, Triangle>;
template <int Dim>
using Shell = solid::Shell<Skin<Dim>, solid::Lamina>;

/// The node nearest to a point that a user has read off a picture. One further than a cell from any is refused.
template <CellType Cell, int Dim>
int read_node(const Entry& entry, const Mesh<Cell, Dim>& mesh) {
  const Vec<Dim> x = read_vector<Dim>(entry, dimensions::length);
  const auto& points = mesh.points();
  const int node = static_cast<int>(
      std::ranges::min_element(points, {}, [&](const Vec<Dim>& point) { return (point - x).norm(); }) - points.begin());
  double reach = 0;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (std::ranges::count(mesh.cells()[cell], node) > 0) {
      reach = std::max(reach, mesh.map(cell).bounds().diagonal().norm());
    }
  }
  if ((points[node] - x).norm() > reach) {
    entry.refuse(
        fmt::format("{} is not on the structure, whose nearest node is at {}", to_text(x), to_text(points[node])));
  }
  return node;
}

/// Turns each sheet so that its normals point the way that the pressure pushes, however the file had them.
template <CellType Cell, int Dim>
Mesh<Cell, Dim> facing_load(const Entry& entry, const Mesh<Cell, Dim>& mesh) {
  const bool directed = entry["towards"].given();
  const Vec<Dim> given =
      directed ? read_direction<Dim>(entry["towards"]) : read_vector<Dim>(entry["from"], dimensions::length);
  // Away from a point, by the angle that the sheet fills as seen from there.
  const auto way = [&](const Vec<Dim>& x) -> Vec<Dim> {
    return directed ? given : Vec<Dim>((x - given) / std::pow((x - given).norm(), Dim));
  };
  return entry.blame([&] { return mesh::facing(mesh, way); });
}

inline solid::TissueSupport read_tissue_support(const Entry& entry) {
  return {.stiffness = entry["stiffness"].quantity(dimensions::pressure / dimensions::length),
          .damping = entry["damping"].quantity(dimensions::pressure / dimensions::speed)};
}

inline solid::Joint read_joint(const Entry& boundary) {
  return boundary["hinged"].flag() ? solid::Joint::hinged : solid::Joint::clamped;
}

/// None unless the entry is true, or a group.
inline std::optional<contact::Barrier> read_contact(const Entry& entry, std::optional<double> gap = {}) {
  if (!entry.enabled()) {
    return std::nullopt;
  }
  return contact::Barrier{
      entry["gap"].given() || gap ? std::optional(entry["gap"].quantity(dimensions::length, gap)) : std::nullopt,
      entry["friction"].quantity(dimensions::none), entry["pressure"].quantity(dimensions::pressure)};
}

template <int Dim>
class StructureReader {
 public:
  /// Loads are multiplied by min(1, t / rise), unless that is zero.
  StructureReader(Entry entry, double rise) : entry_(std::move(entry)), rise_(rise) {}

  /// All but its attachments and its prestress, which need other models.
  [[nodiscard]] std::shared_ptr<Shell<Dim>> read(const io::MeshData& data) const {
    const std::vector<Entry> boundaries = entry_["boundaries"].members();
    std::vector<int> sources;
    const auto shell = build(data, boundaries, sources);
    for (const Entry& boundary : boundaries) {
      set_boundary(boundary, data, *shell);
    }
    if (entry_["pressure"].given()) {
      shell->set(solid::Pressure{risen(read_scalar_field<Dim>(entry_["pressure.value"], dimensions::pressure))});
    }
    if (entry_["pressures"].present()) {
      shell->set(solid::Pressure{risen(read_pressures(entry_["pressures"], data, shell->mesh(), sources))});
    }
    if (entry_["surface_force"].given()) {
      shell->set(solid::SurfaceForce{risen(read_vector_field<Dim>(entry_["surface_force"], dimensions::pressure))});
    }
    if (entry_["tissue_support"].present()) {
      shell->set(read_tissue_support(entry_["tissue_support"]));
    }
    if (const Entry damping = entry_["damping"]; damping.present()) {
      damping.note_if_steady();
      shell->set(solid::Damping{damping["mass"].quantity(dimensions::none / dimensions::duration),
                                damping["stiffness"].quantity(dimensions::duration)});
    }
    add_chords(*shell);
    add_contact(*shell);
    return shell;
  }

 private:
  [[nodiscard]] std::shared_ptr<Shell<Dim>> build(const io::MeshData& data, const std::vector<Entry>& boundaries,
                                                  std::vector<int>& sources) const {
    const solid::Lamina tissue = read_lamina(entry_);
    const auto has_fibres = [](const Entry& part) {
      return solid::detail::any_material(read_tissue(part["material"])).anisotropic();
    };
    if (!has_fibres(entry_) && std::ranges::none_of(entry_["regions"].members(), has_fibres)) {
      entry_["fibres"].forbid("the material is the same in every direction");
    }
    const auto finish = [&](auto& mesh) {
      tag_boundaries(boundaries, mesh);
      if (entry_["pressure"].given()) {
        entry_["pressure.value"].need();
        mesh = facing_load(entry_["pressure"], mesh);
      }
      return read_section(entry_, data, sources, mesh);
    };
    const auto make = [&](auto& mesh, const solid::Section& section) {
      auto shell = entry_.blame([&] { return std::make_shared<Shell<Dim>>(std::move(mesh), tissue, section); });
      lay_materials(data, sources, *shell);
      return shell;
    };
    if constexpr (Dim == 2) {
      auto curve = io::to_mesh<Line, 2>(data, &entry_.context().notices, &sources);
      return make(curve, finish(curve));
    } else {
      mesh::Mixed surface = io::to_surface(data, &entry_.context().notices, &sources);
      return make(surface, finish(surface.triangles));
    }
  }

  /// Where regions overlap, the last in alphabetical order wins.
  void lay_materials(const io::MeshData& data, const std::vector<int>& sources, Shell<Dim>& shell) const {
    const auto& mesh = shell.mesh();
    for (const auto& [name, cells] : read_regions(entry_["regions"], data, mesh, sources)) {
      const Entry region = entry_["regions"][name];
      const solid::Lamina tissue = read_lamina(region);
      const auto within = io::detail::covering(mesh, cells);
      region.blame([&] { shell.set_material(within, tissue); });
    }
  }

  template <class Value>
  [[nodiscard]] Field<Value, Dim> risen(Field<Value, Dim> load) const {
    return detail::risen(std::move(load), rise_);
  }

  void set_boundary(const Entry& entry, const io::MeshData& data, Shell<Dim>& shell) const {
    const std::string type = entry["type"].text();
    const auto set = [&](auto condition) { entry.blame([&] { shell.set(entry.name(), condition); }); };
    if (type == "clamped") {
      set(solid::Clamped{});
    } else if (type == "pinned") {
      set(solid::Pinned{});
    } else if (type == "fixed") {
      set(read_fixed<Dim>(entry["axes"]));
    } else if (type == "symmetry") {
      set(solid::Symmetry<Dim>{read_direction<Dim>(entry["normal"])});
    } else if (type == "displacement") {
      const solid::Displacement given{risen(read_displacement<Dim>(entry["value"], data))};
      const solid::Fixed axes =
          entry["axes"].given() ? read_fixed<Dim>(entry["axes"]) : solid::Fixed{true, true, Dim == 3};
      entry.blame([&, joint = read_joint(entry)] { shell.set(entry.name(), given, joint, axes); });
    } else if (type == "force") {
      const int lengths = shell.mesh().point_tags().contains(entry.name()) ? 0 : 1;
      set(solid::Force{
          risen(read_vector_field<Dim>(entry["value"], dimensions::force / dimensions::length.to_the(lengths)))});
    }
  }

  void add_chords(Shell<Dim>& shell) const {
    const auto& mesh = shell.mesh();
    if (const Entry entry = entry_["chordae"]; entry.given()) {
      entry_["prestress"].forbid("a shell that has chordae cannot be prestressed");
      entry.blame([&, chordae = read_chordae(entry, mesh, rise_)] { shell.add(chordae); });
    }
    for (const Entry& entry : entry_["sutures"].items()) {
      const std::vector<Entry> ends = entry["ends"].components(2);
      solid::Suture<Dim> suture{
          .ends = {mesh.points()[read_node(ends[0], mesh)], mesh.points()[read_node(ends[1], mesh)]},
          .thread = read_chord<Dim>(entry)};
      if (entry["length"].given()) {
        suture.length = entry["length"].quantity(dimensions::length);
        suture.tightening = entry["tightening"].quantity(dimensions::duration, rise_);
      }
      entry.blame([&] { shell.add(suture); });
    }
  }

  void add_contact(Shell<Dim>& shell) const {
    using dimensions::length;
    const auto add = [&](const Entry& entry, const auto& term) { entry.blame([&] { shell.add(term); }); };
    if (const Entry contact = entry_["contact"]; contact.enabled()) {
      if (Entry(entry_.context())["contact"].enabled()) {
        contact.refuse("the case has a contact among all its solids, which includes this");
      }
      add(contact, read_contact(contact, shell.section().least_thickness()).value_or(contact::Barrier{}));
    }
    for (const Entry& wall : entry_["walls"].items()) {
      add(wall, contact::Wall<Dim>{.point = read_vector<Dim>(wall["point"], length),
                                   .normal = read_direction<Dim>(wall["normal"]),
                                   .gap = wall["gap"].quantity(length)});
    }
    for (const Entry& cord : entry_["cords"].items()) {
      add(cord, contact::Cord<Dim>{
                    .node = shell.mesh().points()[read_node(cord["node"], shell.mesh())],
                    .anchor = read_vector<Dim>(cord["anchor"], length),
                    .stiffness = cord["stiffness"].quantity(dimensions::force / length.to_the(3 - Dim)),
                    .length = cord["length"].given() ? std::optional(cord["length"].quantity(length)) : std::nullopt});
    }
  }

  Entry entry_;
  double rise_;
};

}  // namespace coapt::cases::detail
