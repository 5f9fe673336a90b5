// A solid of a case that is rigid.
#pragma once

#include <memory>

#include "coapt/cases/language/data.hpp"
#include "coapt/formats/to_mesh.hpp"
#include "coapt/solid/rigid_body.hpp"

namespace coapt::cases::detail {

template <int Dim>
solid::Hinge<Dim> read_hinge(const Entry& entry) {
  solid::Hinge<Dim> hinge{.point = read_vector<Dim>(entry["point"], dimensions::length)};
  if constexpr (Dim == 3) {
    entry["axis"].need();
    hinge.axis = read_direction<3>(entry["axis"]);
  } else {
    entry["axis"].forbid("in 2D it is z");
  }
  if (entry["stops"].given()) {
    const Vec<2> stops = read_vector<2>(entry["stops"], dimensions::none);
    hinge.stops = {stops[0], stops[1]};
  }
  return hinge;
}

template <int Dim>
std::shared_ptr<solid::RigidBody<Dim>> read_rigid_body(const Entry& entry, const io::MeshData& data) {
  for (const char* key :
       {"material", "bulk", "transverse_shear", "regions", "fibres", "boundaries", "tissue_support", "damping",
        "prestress", "pressure", "pressures", "surface_force", "walls", "cords", "chordae", "sutures"}) {
    entry[key].forbid("the solid is rigid");
  }
  entry["contact"].forbid(R"(a rigid solid cannot touch itself; the case's own "contact" is among all its solids)");
  const Entry rigid = entry["rigid"];
  solid::RigidOptions<Dim> options{.density = entry["density"].quantity(dimensions::density)};
  options.frequency = rigid["frequency"].quantity(dimensions::none / dimensions::duration, options.frequency);
  if (entry["thickness"].given()) {
    options.thickness = entry["thickness"].quantity(dimensions::length);
  }
  if (rigid["gravity"].given()) {
    options.gravity = read_vector<Dim>(rigid["gravity"], dimensions::speed / dimensions::duration);
  }
  if (rigid["hinge"].given()) {
    options.hinge = read_hinge<Dim>(rigid["hinge"]);
  }
  const auto surface = io::to_mesh<typename solid::RigidBody<Dim>::Cell, Dim>(data, &entry.context().notices);
  return entry.blame([&] { return std::make_shared<solid::RigidBody<Dim>>(surface, options); });
}

}  // namespace coapt::cases::detail
