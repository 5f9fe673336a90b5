// The bodies of what pvtu.hpp declares.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/io/file.hpp"
#include "coapt/io/pvtu.hpp"

namespace coapt::io::detail {

/// The cells whose first node a rank owns, and their nodes. The field "rank" says who owns each of those.
inline post::Snapshot piece_of(const post::Snapshot& whole, int rank) {
  require(whole.owners.size() == whole.points.size(), "a snapshot has owners for {} of its {} nodes",
          whole.owners.size(), whole.points.size());
  post::Snapshot piece{.dim = whole.dim, .shape = whole.shape, .nodes_per_cell = whole.nodes_per_cell};
  coapt::detail::Subset used(whole.points.size());
  for (std::size_t first = 0; first < whole.connectivity.size(); first += whole.nodes_per_cell) {
    for (int a = 0; a < whole.nodes_per_cell && whole.owners[whole.connectivity[first]] == rank; ++a) {
      piece.connectivity.push_back(used.number(whole.connectivity[first + a]));
    }
  }
  piece.points = used.pick(whole.points);
  const std::vector<int>& nodes = used.nodes();
  for (const auto& [name, components, values] : whole.fields) {
    auto& own = piece.fields.emplace_back(post::NodalField{.name = name, .components = components}).values;
    for (const int node : nodes) {
      own.insert(own.end(), values.begin() + node * components, values.begin() + (node + 1) * components);
    }
  }
  auto& ranks = piece.fields.emplace_back(post::NodalField{.name = "rank"}).values;
  std::ranges::transform(nodes, std::back_inserter(ranks), [&](int node) { return whole.owners[node]; });
  return piece;
}

COAPT_FUNC void write_pvtu(const std::filesystem::path& path, const post::Snapshot& snapshot, const Team& team) {
  const auto name_of = [&](int rank) { return fmt::format("{}_{}.vtu", path.stem().string(), rank); };
  post::Snapshot piece;
  team.together([&] {
    check_snapshot(snapshot);
    piece = piece_of(snapshot, team.rank());
    write_vtu(path.parent_path() / name_of(team.rank()), piece);
  });
  team.together([&] {
    if (team.rank() != 0) {
      return;
    }
    const auto array = [](const std::string& name, int components) {
      return fmt::format("<PDataArray type=\"Float64\" Name=\"{}\" NumberOfComponents=\"{}\"/>\n", escape(name),
                         components);
    };
    std::string xml = vtk_opening("PUnstructuredGrid") + "<PPoints>\n" + array("points", 3);
    xml += "</PPoints>\n<PPointData>\n";
    std::ranges::for_each(piece.fields, [&](const auto& field) { xml += array(field.name, field.components); });
    xml += "</PPointData>\n";
    for (int rank = 0; rank < team.size(); ++rank) {
      xml += fmt::format("<Piece Source=\"{}\"/>\n", escape(name_of(rank)));
    }
    write_file(path, xml + "</PUnstructuredGrid>\n</VTKFile>\n");
  });
}

}  // namespace coapt::io::detail
