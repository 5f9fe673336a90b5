// Reads the files that a case gives for one mesh.
#pragma once

#include <string>
#include <vector>

#include "coapt/cases/language/entry.hpp"
#include "coapt/formats/data/points.hpp"
#include "coapt/formats/editing/faces.hpp"
#include "coapt/formats/editing/merge.hpp"
#include "coapt/formats/editing/part.hpp"
#include "coapt/formats/editing/seams.hpp"
#include "coapt/formats/read.hpp"

namespace coapt::cases::detail {

/// The files of a mesh's group, each with its tags from the `tag_array` if it has that.
class MeshFiles {
 public:
  explicit MeshFiles(const Entry& entry)
      : scale_(entry["scale"].quantity(dimensions::length)),
        tag_array_(entry["tag_array"].given() ? entry["tag_array"].text() : "") {}

  [[nodiscard]] io::MeshData read(const std::filesystem::path& path) {
    io::MeshData data = io::read_mesh(path, {.scale = scale_});
    if (data.tag_array != tag_array_ && io::detail::find_array(data.cell_arrays, tag_array_) != nullptr) {
      data = io::read_mesh(path, {.scale = scale_, .tag_array = tag_array_});
    }
    found_ = found_ || data.tag_array == tag_array_;
    return data;
  }

  /// Throws, with the arrays of the mesh, if no file had that one.
  void require_tag_array(const io::MeshData& mesh) const {
    if (!tag_array_.empty() && !found_) {
      static_cast<void>(mesh.cell_array(tag_array_));
    }
  }

 private:
  double scale_;
  std::string tag_array_;
  bool found_ = false;
};

inline void add_face_files(const Entry& entry, MeshFiles& reader, io::MeshData& data) {
  const auto add = [&](const std::string& name, const Entry& files) {
    for (const Entry& file : files.items()) {
      const auto path = file.path();
      const io::MeshData faces = reader.read(path);
      io::add_faces(data, name.empty() ? path.stem().string() : name, faces);
      if (name.empty() && std::ranges::count(faces.tags, faces.dim(), &io::Tag::dim) > 0) {
        io::add_faces(data, "", faces);
      }
    }
  };
  if (entry.is_group()) {
    std::ranges::for_each(entry.members(), [&](const Entry& files) { add(files.name(), files); });
  } else {
    add("", entry);
  }
}

/// Parts that touch may be meant as one, or as two with a wall or a slit between them, so the case has to say.
inline void require_no_seam(const Entry& entry, const io::MeshData& data, bool welded) {
  if (const auto seam = io::detail::find_seam(data)) {
    entry.refuse(fmt::format(
        R"(in {}, cells lie against each other at {} but are not joined; {}, or give it "weld": false if they are meant to be apart)",
        data.source, io::detail::place_text(*seam),
        welded ? "their nodes do not match there, so mesh them as one" : R"(give the mesh "weld": true to join them)"));
  }
}

/// A path, or a group with one or more of them under `file`. Its cells are of the dimension `dim` at most, if its
/// `part` leaves a choice.
inline io::MeshData read_mesh_data(const Entry& entry, int dim = 3) {
  entry.need();
  if (!entry.is_group()) {
    io::MeshData data = io::read_mesh(entry.path());
    require_no_seam(entry, data, false);
    return data;
  }
  MeshFiles reader(entry);
  const std::string part = entry["part"].given() ? entry["part"].text() : "";
  std::vector<io::MeshData> files;
  for (const Entry& file : entry["file"].items()) {
    files.push_back(reader.read(file.path()));
  }
  if (files.empty()) {
    entry["file"].refuse("the list names no file");
  }
  const bool weld = entry["weld"].flag(files.size() > 1);
  io::MeshData data = files.size() > 1 || weld ? io::merge(files, {.weld = weld}) : std::move(files[0]);
  add_face_files(entry["faces"], reader, data);
  reader.require_tag_array(data);
  if (entry["part"].given()) {
    data = entry["part"].blame([&] { return io::part_of(data, part, dim); });
  }
  if (weld || !entry["weld"].given()) {
    require_no_seam(entry, data, weld);
  }
  return data;
}

}  // namespace coapt::cases::detail
