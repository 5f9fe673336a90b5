// Reads the files that a case gives for one mesh.
#pragma once

#include <string>
#include <vector>

#include "coapt/cases/language/entry.hpp"
#include "coapt/formats/data/points.hpp"
#include "coapt/formats/editing/faces.hpp"
#include "coapt/formats/editing/merge.hpp"
#include "coapt/formats/editing/part.hpp"
#include "coapt/formats/read.hpp"

namespace coapt::cases::detail {

/// A path, or a group with one or more of them under `file`.
inline io::MeshData read_mesh_data(const Entry& entry) {
  entry.need();
  if (!entry.is_group()) {
    return io::read_mesh(entry.path());
  }
  const double scale = entry["scale"].quantity(dimensions::length);
  const std::string tag_array = entry["tag_array"].given() ? entry["tag_array"].text() : "";
  const std::string part = entry["part"].given() ? entry["part"].text() : "";
  std::vector<io::MeshData> parts;
  for (const Entry& file : entry["file"].items()) {
    parts.push_back(io::read_mesh(file.path(), {.scale = scale, .tag_array = tag_array}));
    if (entry["part"].given()) {
      parts.back() = entry["part"].blame([&] { return io::part_of(parts.back(), part); });
    }
  }
  if (parts.empty()) {
    entry["file"].refuse("the list names no file");
  }
  const bool weld = entry["weld"].flag(parts.size() > 1);
  io::MeshData data = parts.size() > 1 || weld ? io::merge(parts, {.weld = weld}) : std::move(parts[0]);
  const auto add = [&](const std::string& name, const Entry& files) {
    for (const Entry& file : files.items()) {
      const auto path = file.path();
      const io::MeshData faces = io::read_mesh(path, {.scale = scale});
      io::add_faces(data, name.empty() ? path.stem().string() : name, faces);
      if (name.empty() && std::ranges::count(faces.tags, faces.dim(), &io::Tag::dim) > 0) {
        io::add_faces(data, "", faces);
      }
    }
  };
  if (entry["faces"].is_group()) {
    std::ranges::for_each(entry["faces"].members(), [&](const Entry& files) { add(files.name(), files); });
  } else {
    add("", entry["faces"]);
  }
  return data;
}

}  // namespace coapt::cases::detail
