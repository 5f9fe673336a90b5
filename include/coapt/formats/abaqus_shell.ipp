// The bodies of what abaqus.hpp declares for making a shell of a model.
#pragma once

#include <algorithm>
#include <memory>
#include <set>
#include <utility>

#include "coapt/formats/abaqus.hpp"
#include "coapt/formats/abaqus/reader.hpp"
#include "coapt/formats/regions.hpp"
#include "coapt/formats/to_mesh.hpp"

namespace coapt::io {
namespace detail {

/// A point is in a group for each plane of symmetry that it lies on, and in one for what else holds it.
inline void sort_support(int point, AbaqusModel::Support support, std::map<std::string, SupportGroup>& groups) {
  const auto join = [&](const std::string& name, std::optional<int> plane) {
    groups.try_emplace(name, SupportGroup{name, support, plane}).first->second.points.push_back(point);
  };
  std::bitset<6> mirrored;
  for (int axis = 0; axis < 3; ++axis) {
    if (support.mirrors(axis) && support.motion.at(axis).empty()) {
      join(fmt::format("symmetry_{}", "xyz"[axis]), axis);
      mirrored.set(axis).set(3 + (axis + 1) % 3).set(3 + (axis + 2) % 3);
    }
  }
  support.held &= ~mirrored;
  require(support.held.all() || (support.held >> 3).none(),
          "{}: Coapt holds a shell's rotations only where it is clamped, or on a plane of symmetry", support.place);
  std::string name = support.moves() ? "moving_" : "held_";
  for (int axis = 0; axis < 3; ++axis) {
    name.append(support.held[axis] ? 1 : 0, "xyz"[axis]);
  }
  if (support.held.any()) {
    join(name + (support.held.all() ? "_clamped" : ""), {});
  }
}

COAPT_FUNC MeshData shells_of(const AbaqusModel& model, std::vector<SupportGroup>& groups) {
  MeshData data = model.mesh;
  require(data.dim() == 2, "{} has no shells", data.source);
  std::vector<double> thicknesses(data.points.size());
  std::vector<int> counts(data.points.size());
  std::set<std::vector<int>> edges;
  const AbaqusModel::Section* first = nullptr;
  for (const auto& section : model.sections) {
    for (const int cell : model.tag(section.name).dim == 2 ? model.tag(section.name).cells : std::vector<int>{}) {
      first = first != nullptr ? first : &section;
      require(model.quasi_static || (section.density == first->density && section.damping.mass == first->damping.mass &&
                                     section.damping.stiffness == first->damping.stiffness),
              "{}: Coapt needs one density and one damping for all the shells", data.source);
      for (const auto& ends : abaqus::faces_of(data.cells.shape(cell), data.cells[cell])) {
        thicknesses[ends[0]] += (section.size - thicknesses[ends[0]]) / ++counts[ends[0]];
        require(edges.insert(ends).second || model.pressures.empty(),
                "{}: the shells at {} face opposite ways, so a pressure has no one side; turn them", data.source,
                place_text(data.points[ends[0]]));
      }
    }
  }
  std::map<std::string, SupportGroup> sorted;
  for (const auto& [point, support] : model.supports) {
    if (counts[point] > 0) {
      sort_support(point, support, sorted);
    }
  }
  abaqus::Tagger tagger(data);
  for (const auto& [name, group] : sorted) {
    tagger.tag(name, tagger.cells_at(group.points));
    groups.push_back(group);
  }
  std::vector<int> kept;
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    require(data.cells.dim(cell) > 0 || counts[data.cells[cell][0]] > 0,
            "{}: Coapt takes forces only on the nodes of shells, and not at {}", data.source,
            place_text(data.points[data.cells[cell][0]]));
    kept.insert(kept.end(), data.cells.dim(cell) != 1 ? 1 : 0, cell);
  }
  data.keep_cells(kept);
  data.point_arrays.push_back({"thickness", 1, std::move(thicknesses)});
  return data;
}

inline Vec<3> vector_at(const AbaqusModel& model, const std::array<AbaqusModel::Sum, 3>& sums, double time) {
  return {model.value(sums[0], time), model.value(sums[1], time), model.value(sums[2], time)};
}

/// `timing` has the model's courses.
inline solid::Chordae<3> chordae_of(const AbaqusModel& model, const std::shared_ptr<const AbaqusModel>& timing,
                                    const std::vector<int>& on_shell) {
  solid::Chordae<3> chordae;
  std::map<int, int> numbers;
  const auto number = [&](int point) {
    if (!numbers.contains(point)) {
      const Vec<3> x(model.mesh.points[point].data());
      const auto found = model.supports.find(point);
      if (found == model.supports.end() || std::ranges::binary_search(on_shell, point)) {
        numbers[point] = chordae.point(x);
      } else {
        numbers[point] = chordae.anchor(
            x, [timing, motion = found->second.motion](double t) { return vector_at(*timing, motion, t); });
      }
    }
    return numbers[point];
  };
  for (const auto& section : model.sections) {
    const auto connect = [&]<class Law>(const Law& law) {
      if constexpr (!std::same_as<Law, solid::Lamina>) {
        const solid::Chord chord{.law = law, .area = section.size, .density = section.density};
        for (const int cell : model.tag(section.name).cells) {
          const int from = number(model.mesh.cells[cell][0]);
          chordae.connect(from, number(model.mesh.cells[cell][1]), chord);
        }
      }
    };
    std::visit(connect, section.material);
  }
  return chordae;
}

inline void set_support(const AbaqusModel& model, const std::shared_ptr<const AbaqusModel>& timing,
                        const SupportGroup& group, solid::Shell<Triangle, solid::Lamina>& shell) {
  const auto& held = group.kind.held;
  const solid::Fixed axes{held[0], held[1], held[2]};
  if (group.plane) {
    shell.set(group.name, solid::Symmetry<3>{Vec<3>::Unit(*group.plane)});
  } else if (group.kind.moves()) {
    std::map<Point, std::array<AbaqusModel::Sum, 3>> motions;
    std::ranges::for_each(group.points,
                          [&](int point) { motions[model.mesh.points[point]] = model.supports.at(point).motion; });
    const auto moved = [timing, motions](const Vec<3>& x, double t) {
      return vector_at(*timing, motions.at({x[0], x[1], x[2]}), t);
    };
    shell.set(group.name, solid::Displacement{moved}, held.all() ? solid::Joint::clamped : solid::Joint::hinged, axes);
  } else if (held.all()) {
    shell.set(group.name, solid::Clamped{});
  } else {
    shell.set(group.name, axes);
  }
}

}  // namespace detail

COAPT_FUNC solid::Shell<Triangle, solid::Lamina> to_shell(const AbaqusModel& model, std::vector<int>* sources) {
  std::vector<detail::SupportGroup> groups;
  const MeshData data = detail::shells_of(model, groups);
  std::vector<int> points;
  const mesh::Mixed surface = to_surface(data, nullptr, &points);
  std::vector<AbaqusModel::Section> sheets = model.sections;
  std::erase_if(sheets, [](const auto& one) { return !std::holds_alternative<solid::Lamina>(one.material); });
  solid::Section section{.density = sheets[0].density};
  std::ranges::for_each(points,
                        [&](int point) { section.thicknesses.push_back(data.point_array("thickness").values[point]); });
  const auto region = [&](const std::string& tag) {
    return detail::covering(
        surface.triangles,
        detail::cells_under(data, {&*std::ranges::find(data.tags, tag, &Tag::name)}, surface.triangles, points));
  };

  solid::Shell shell{surface, std::get<solid::Lamina>(sheets[0].material), section};
  for (auto sheet = sheets.begin() + 1; sheet != sheets.end(); ++sheet) {
    shell.set_material(region(sheet->name), std::get<solid::Lamina>(sheet->material));
  }
  shell.set(sheets[0].damping);
  const auto timing = std::make_shared<const AbaqusModel>(AbaqusModel{.courses = model.courses});
  std::ranges::for_each(groups, [&](const auto& group) { detail::set_support(model, timing, group, shell); });
  for (const auto& force : model.forces) {
    shell.set(force.tag,
              solid::Force{[timing, force](double t) { return detail::vector_at(*timing, force.value, t); }});
  }
  std::vector<std::pair<std::function<bool(const Vec<3>&)>, AbaqusModel::Sum>> pressures;
  std::ranges::for_each(model.pressures, [&](const auto& one) { pressures.emplace_back(region(one.tag), one.value); });
  if (!pressures.empty()) {
    shell.set(solid::Pressure{[timing, pressures](const Vec<3>& x, double t) {
      double sum = 0;
      std::ranges::for_each(pressures,
                            [&](const auto& one) { sum += one.first(x) ? timing->value(one.second, t) : 0; });
      return sum;
    }});
  }
  if (sheets.size() < model.sections.size()) {
    shell.add(detail::chordae_of(model, timing, points));
  }
  if (model.contact) {
    shell.add(*model.contact);
  }
  if (sources != nullptr) {
    *sources = std::move(points);
  }
  return shell;
}

}  // namespace coapt::io
