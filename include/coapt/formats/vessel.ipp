// The bodies of what vessel.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <utility>

#include "coapt/formats/gmsh/fill.hpp"
#include "coapt/formats/vessel.hpp"
#include "coapt/formats/writers/selection.hpp"
#include "coapt/mesh/vessel/wall.hpp"

namespace coapt::io {

namespace detail {

inline constexpr double volume_tolerance = 0.01;

/// The faces of a surface, or those round a volume, with no tags and no other cells.
inline MeshData outer_faces(const MeshData& given) {
  given.check();
  require(given.dim() >= 2, "{} holds no surface", given.source);
  const auto only = [&](const MeshData& data, int dim) {
    MeshData result{.source = given.source, .points = data.points};
    for (int cell = 0; cell < data.cells.size(); ++cell) {
      if (data.cells.dim(cell) == dim) {
        result.cells.add(data.cells.shape(cell), data.cells[cell]);
      }
    }
    return result;
  };
  static_cast<void>(given.main_type());  // refuses polygons by name
  return only(given.dim() == 3 ? with_boundary(only(given, 3)) : given, 2);
}

/// Welded, without repeated triangles, and with each facing as its neighbours do.
inline mesh::detail::Skin scanned_skin(const MeshData& given, std::vector<std::string>& notices) {
  MeshData faces = outer_faces(given);
  const Cells unwelded = faces.cells;
  weld(faces);
  const Mended mended = Mender(faces, 3, Quadrilaterals::halved).mend();
  notices = given.notices;
  if (given.dim() == 3) {
    notices.emplace_back("the surface is the boundary of the file's volume");
  }
  if (!given.tags.empty() && given.tags[0].cells.size() < static_cast<std::size_t>(given.cells.size())) {
    notices.emplace_back("the file's tags are not used: the ends are found by their shape");
  }
  if (faces.cells != unwelded) {
    notices.push_back(faces.notices.back());
  }
  std::ranges::copy_if(mended.notices, std::back_inserter(notices), [](const std::string& notice) {
    return notice.find("unused points") == std::string::npos;  // welding leaves them, and so does a volume
  });
  for (std::string& notice : notices) {
    notice.erase(0, notice.starts_with(given.source + ": ") ? given.source.size() + 2 : 0);
  }
  return {used_points<3>(faces, mended), cells_of<Triangle>(mended.cells)};
}

/// Unless the options set the size of the cells, they shrink until the wall is sound and its volume right.
inline std::pair<Mesh<Quadrilateral, 3>, mesh::detail::Envelope> wall_and_envelope(mesh::detail::Skin skin,
                                                                                   const VesselOptions& options,
                                                                                   VesselReport& report) {
  constexpr int usual = 28;  // a polygon of 24 sides misses 1.14 % of its circle, and one of 28 sides 0.84 %
  constexpr int most = 40;
  constexpr double aim = 0.95 * volume_tolerance;  // the volume within an uneven end depends on how it is closed
  report.input_volume = mesh::detail::prepare_vessel(skin, report.notices);
  const bool given = options.around || options.size;
  std::optional<std::pair<Mesh<Quadrilateral, 3>, mesh::detail::Envelope>> finest;
  for (int around = options.around.value_or(usual);; around += 4) {
    const bool last = given || around == most;
    try {
      auto wall = mesh::renumbered(mesh::detail::vessel_wall(skin, around, options.size, options.inlet));
      auto envelope = mesh::detail::envelope(wall);
      finest.emplace(std::move(wall), std::move(envelope));
      report.around = options.size ? std::nullopt : std::optional(around);
    } catch (const Error&) {
      if (last && !finest) {
        throw;
      }
    }
    if (finest &&
        (last || std::abs(mesh::detail::enclosed_volume(finest->second.skin) / report.input_volume - 1) <= aim)) {
      return std::move(*finest);
    }
  }
}

/// Takes in one of `count` values.
inline void include(CellFigures& figures, double value, int count) {
  figures = {std::min(figures.least, value), figures.mean + value / count, std::max(figures.greatest, value)};
}

inline constexpr double degree = std::numbers::pi / 180;

inline void measure_wall(const Mesh<Quadrilateral, 3>& wall, VesselReport& report) {
  const int count = wall.cell_count();
  for (int cell = 0; cell < count; ++cell) {
    const auto x = wall.map(cell).corners;
    include(report.wall_quality, mesh::angle_quality(x), count);
    include(report.wall_warp, mesh::warp(x) / degree, count);
    for (int k = 0; k < 4; ++k) {
      include(report.wall_edge, (x[(k + 1) % 4] - x[k]).norm(), 4 * count);
    }
  }
  const mesh::detail::Skin nodes{wall.points(), {}};
  for (std::size_t rank = 0; rank < wall.tags().size(); ++rank) {
    const std::string name = mesh::detail::end_name(rank);
    const mesh::detail::Opening end(nodes.places(mesh::detail::rim_of(wall, name)));
    report.ends.push_back({name, end.centre, end.normal, end.area});
  }
}

inline void measure_lumen(const Mesh<Tetrahedron>& lumen, VesselReport& report) {
  const std::vector<int> on_wall = lumen.nodes("wall");
  const auto is_on_wall = [&](int node) { return std::ranges::binary_search(on_wall, node); };
  for (int cell = 0; cell < lumen.cell_count(); ++cell) {
    const auto x = lumen.map(cell).corners;
    include(report.lumen_quality, mesh::detail::roundness(x), lumen.cell_count());
    include(report.lumen_dihedral, mesh::detail::least_dihedral_angle(x) / degree, lumen.cell_count());
    report.cells_on_wall += std::ranges::all_of(lumen.cells()[cell], is_on_wall) ? 1 : 0;
    report.volume += (x[1] - x[0]).cross(x[2] - x[0]).dot(x[3] - x[0]) / 6;
  }
}

inline void warn_of_poor_cells(const Mesh<Quadrilateral, 3>& wall, const Mesh<Tetrahedron>& lumen,
                               VesselReport& report) {
  std::vector<Vec<3>> places;
  for (int cell = 0; cell < wall.cell_count(); ++cell) {
    if (const auto x = wall.map(cell).corners; mesh::angle_quality(x) < 0.3 || mesh::warp(x) > 60 * degree) {
      places.push_back(x[0]);
    }
  }
  for (const auto& nodes : lumen.cells()) {
    const auto& x = lumen.points();
    if (mesh::detail::roundness({x[nodes[0]], x[nodes[1]], x[nodes[2]], x[nodes[3]]}) < 0.1) {
      places.push_back(x[nodes[0]]);
    }
  }
  mesh::detail::note(report.notices, "poor cells, where the surface should be smoothed", places);
}

inline void warn_of_volume(VesselReport& report) {
  if (const double change = report.volume / report.input_volume - 1; std::abs(change) > volume_tolerance) {
    report.notices.push_back(
        fmt::format("the volume differs from the input's by {:+.1f} %; smaller cells follow it better", 100 * change));
  }
}

}  // namespace detail

COAPT_FUNC Vessel mesh_vessel(const MeshData& surface, const VesselOptions& options) {
  require(!options.around || !options.size, "give the size of the cells or their number around, not both");
  require(options.around.value_or(12) >= 12, "at least 12 cells must go around a vessel, not {}",
          options.around.value_or(0));
  require_positive("the size of the cells", options.size.value_or(1));
  require(!options.inlet || options.inlet->allFinite(), "the place of the inlet must be finite");
  VesselReport report;
  mesh::detail::Skin skin = detail::scanned_skin(surface, report.notices);
  auto [wall, envelope] = [&] {
    try {
      return detail::wall_and_envelope(std::move(skin), options, report);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", surface.source, error.what()));
    }
  }();
  auto lumen =
      mesh::detail::finish_lumen(detail::fill_by_gmsh(envelope.skin, options.gmsh), envelope, wall.node_count());
  detail::measure_wall(wall, report);
  detail::measure_lumen(lumen, report);
  if (report.ends.size() == 1) {
    report.notices.emplace_back("only one end was found, so there is no outlet; cut any other off with a plane");
  }
  detail::warn_of_volume(report);
  detail::warn_of_poor_cells(wall, lumen, report);
  return {std::move(wall), std::move(lumen), std::move(report)};
}

}  // namespace coapt::io
