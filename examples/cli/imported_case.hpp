// The case file and the meshes that stand for an imported model.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "cli/imported_data.hpp"
#include "coapt/formats/abaqus/reader.hpp"

namespace coapt::cli {

/// It refers to the model.
class ImportedCase {
 public:
  explicit ImportedCase(const io::AbaqusModel& model) : model_(&model), data_(model) {
    keys_ = {{"$schema", "case.schema.json"}, {"title", std::filesystem::path(model.mesh.source).stem().string()}};
    keys_["time"] = {{"step", model.end / (model.quasi_static ? 10 : 200)}, {"end", model.end}};
    if (model.mesh.dim() == 3) {
      keys_["continuum"] = solids();
    } else {
      keys_["solid"] = shells();
      keys_["output"] = {{"coaptation", model.contact.has_value()}};
    }
    if (model.quasi_static) {
      keys_["time"]["integrator"] = model.mesh.dim() == 3 ? "steady" : "quasi_static";
    }
  }

  [[nodiscard]] const Json& keys() const { return keys_; }
  /// By the names of their files.
  [[nodiscard]] const std::map<std::string, io::MeshData>& meshes() const { return meshes_; }
  [[nodiscard]] const std::map<std::string, std::string>& tables() const { return data_.tables(); }

 private:
  using Support = io::AbaqusModel::Support;

  /// The keys of a solid or of its chordae: those of the first section, and the others as regions.
  [[nodiscard]] Json sections(int dim) const {
    Json keys;
    for (const auto& section : model_->sections) {
      if (model_->tag(section.name).dim == dim) {
        Json own = std::visit([](const auto& law) { return json_of(law); }, section.material);
        if (dim == 1) {
          own["area"] = section.size;
        }
        if (dim == 1 || keys.is_null()) {
          own["density"] = section.density;
        }
        if (keys.is_null() && !model_->quasi_static && dim == 2) {
          own["damping"] = {{"mass", section.damping.mass}, {"stiffness", section.damping.stiffness}};
        }
        (keys.is_null() ? keys : keys["regions"][section.name]) = own;
      }
    }
    return keys;
  }

  /// The displacement of some points, as an array of the mesh for each course.
  Json motion(const std::vector<int>& points, io::MeshData& mesh) {
    std::set<int> courses;
    for (const int point : points) {
      for (int axis = 0; axis < 3; ++axis) {
        for (const auto& [course, factor] : model_->supports.at(point).motion.at(axis)) {
          const std::string name = fmt::format("displacement_{}", course + 1);
          auto array = std::ranges::find(mesh.point_arrays, name, &io::DataArray::name);
          if (array == mesh.point_arrays.end()) {
            array = mesh.point_arrays.insert(array, {name, 3, std::vector<double>(3 * mesh.points.size())});
          }
          array->values[3 * point + axis] = factor;
          courses.insert(course);
        }
      }
    }
    Json terms = Json::array();
    for (const int course : courses) {
      terms.push_back(
          {{"array", fmt::format("displacement_{}", course + 1)}, {"times", data_(io::AbaqusModel::Sum{{course, 1}})}});
    }
    return terms.empty() ? Json::array({0, 0, 0}) : Json{{"arrays", terms}};
  }

  /// Keeps it without the points that it does not use, and returns its keys. Abaqus joins cells only by their nodes.
  Json keep(const std::string& name, io::MeshData mesh) {
    coapt::detail::Subset used(mesh.points.size());
    std::ranges::for_each(mesh.cells.corners(), [&](int& corner) { corner = used.number(corner); });
    mesh.points = used.pick(mesh.points);
    for (auto& [label, components, values] : mesh.point_arrays) {
      std::vector<double> kept;
      for (const std::ptrdiff_t point : used.nodes()) {
        kept.insert(kept.end(), values.begin() + components * point, values.begin() + components * (point + 1));
      }
      values = std::move(kept);
    }
    meshes_[name] = std::move(mesh);
    return {{"file", name}, {"weld", false}};
  }

  Json shells() {
    std::vector<io::detail::SupportGroup> groups;
    io::MeshData mesh = io::detail::shells_of(*model_, groups);
    Json keys = sections(2);
    keys["thickness"] = {{"array", "thickness"}, {"scale", 1}};
    for (const auto& [name, kind, plane, points] : groups) {
      std::string axes;
      std::ranges::for_each(std::array{0, 1, 2},
                            [&, &kind = kind](int axis) { axes.append(kind.held[axis] ? 1 : 0, "xyz"[axis]); });
      Json& boundary = keys["boundaries"][name];
      if (plane) {
        boundary = {{"type", "symmetry"}, {"normal", {*plane == 0 ? 1 : 0, *plane == 1 ? 1 : 0, *plane == 2 ? 1 : 0}}};
      } else if (kind.moves()) {
        boundary = {
            {"type", "displacement"}, {"value", motion(points, mesh)}, {"hinged", !kind.held.all()}, {"axes", axes}};
      } else {
        boundary = kind.held.all() ? Json{{"type", "clamped"}} : Json{{"type", "fixed"}, {"axes", axes}};
      }
    }
    for (const auto& force : model_->forces) {
      keys["boundaries"][force.tag] = {{"type", "force"}, {"value", data_(force.value)}};
    }
    for (const auto& pressure : model_->pressures) {
      keys["pressures"][pressure.tag] = {{"value", data_(pressure.value)}};
    }
    if (const auto& contact = model_->contact) {
      keys["contact"] = {
          {"gap", contact->gap.value_or(0)}, {"friction", contact->friction}, {"pressure", contact->pressure}};
    }
    if (Json lines = sections(1); !lines.is_null()) {
      lines.update(chordae(mesh));
      keys["chordae"] = lines;
    }
    keys["mesh"] = keep("shells.vtu", mesh);
    return keys;
  }

  Json chordae(const io::MeshData& shells) {
    io::MeshData mesh = model_->mesh;
    std::vector<int> lines;
    for (int cell = 0; cell < mesh.cells.size(); ++cell) {
      lines.insert(lines.end(), mesh.cells.dim(cell) == 1 ? 1 : 0, cell);
    }
    mesh.keep_cells(lines);
    const std::set<int> inserted(shells.cells.corners().begin(), shells.cells.corners().end());
    std::vector<int> anchors;
    std::ranges::copy_if(std::set<int>(mesh.cells.corners().begin(), mesh.cells.corners().end()),
                         std::back_inserter(anchors),
                         [&](int point) { return model_->supports.contains(point) && !inserted.contains(point); });
    Json keys;
    if (!anchors.empty()) {
      io::detail::abaqus::Tagger tagger(mesh);
      tagger.tag("held", tagger.cells_at(anchors));
      keys["anchors"]["held"]["displacement"] = motion(anchors, mesh);
    }
    keys["mesh"] = keep("chordae.vtu", mesh);
    return keys;
  }

  /// A continuum is held by faces. So each point that is held must be on one whose corners are all held alike.
  Json solids() {
    io::MeshData mesh = model_->mesh;
    Json keys;
    for (const auto& section : model_->sections) {
      Json& region = keys["regions"][section.name] = {{"type", "solid"}, {"density", section.density}};
      region.update(json_of(std::get<solid::Lamina>(section.material)));
    }
    std::map<std::pair<std::string, std::array<io::AbaqusModel::Sum, 3>>, std::vector<int>>
        alike;  // by axes and motion
    for (const auto& [point, support] : model_->supports) {
      const bool whole = support.held[0] && support.held[1] && support.held[2];
      require(whole || !support.moves(), "{}: Coapt moves a face of a solid only along all three axes", support.place);
      for (int axis = 0; axis < 3; ++axis) {
        if (support.held[axis] && support.motion.at(axis).empty()) {
          alike[{std::string(1, "xyz"[axis]), {}}].push_back(point);
        }
      }
      if (support.moves()) {
        alike[{"", support.motion}].push_back(point);
      }
    }
    io::detail::abaqus::Tagger tagger(mesh);
    for (int count = 0; const auto& [kind, points] : alike) {
      const std::vector<int> faces = tagger.cells_at(points);
      const io::Cells covered = mesh.cells.only(faces);
      const std::set<int> corners(covered.corners().begin(), covered.corners().end());
      const std::set<int> used(mesh.cells.corners().begin(), mesh.cells.corners().end());
      for (const int point : points) {
        require(corners.contains(point) || !used.contains(point),
                "{}: Coapt holds a solid by whole faces, and the node at {} is on none that is held alike",
                model_->supports.at(point).place, io::detail::place_text(mesh.points[point]));
      }
      const std::string name = kind.first.empty() ? fmt::format("moving_{}", ++count) : "held_" + kind.first;
      tagger.tag(name, faces);
      keys["boundaries"][name] = kind.first.empty() ? Json{{"type", "displacement"}, {"value", data_(kind.second)}}
                                                    : Json{{"type", "fixed"}, {"axes", kind.first}};
    }
    for (const auto& pressure : model_->pressures) {
      keys["boundaries"][pressure.tag] = {{"type", "solid_pressure"}, {"value", data_(pressure.value)}};
    }
    keys["mesh"] = keep("solids.vtu", mesh);
    return keys;
  }

  const io::AbaqusModel* model_;
  Data data_;
  Json keys_;
  std::map<std::string, io::MeshData> meshes_;
};

}  // namespace coapt::cli
