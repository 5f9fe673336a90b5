// The bodies of what survey.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "coapt/formats/data/measures.hpp"
#include "coapt/formats/survey.hpp"

namespace coapt::io {

namespace detail {

inline void survey_edges(const MeshData& data, std::span<const int> loop, Survey& survey) {
  for (std::size_t a = 0; a < loop.size(); ++a) {
    const double edge = distance(data.points[loop[a]], data.points[loop[(a + 1) % loop.size()]]);
    survey.shortest_edge = std::min(survey.shortest_edge, edge);
    survey.longest_edge = std::max(survey.longest_edge, edge);
  }
}

inline void survey_topology(const MeshData& data, int dim, Survey& survey) {
  mesh::detail::Groups parts(data.points.size());
  std::vector<bool> used(data.points.size());
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    for (const int corner : data.cells.dim(cell) == dim ? data.cells[cell] : std::span<const int>()) {
      parts.merge(data.cells[cell][0], corner);
      used[corner] = true;
    }
  }
  for (int point = 0; point < std::ssize(used); ++point) {
    survey.unused_points += used[point] ? 0 : 1;
    survey.parts += used[point] && parts.find(point) == point ? 1 : 0;
  }
  for_each_side(data.cells, dim, [&](std::span<const SideUse> uses) {
    survey.boundary_sides += uses.size() == 1 ? 1 : 0;
    survey.branching_sides += uses.size() > 2 ? 1 : 0;
  });
}

}  // namespace detail

COAPT_FUNC Survey survey(const MeshData& data) {
  data.check();
  const int dim = data.dim();
  Survey result;
  int count = 0;
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    if (data.cells.dim(cell) != dim || detail::side_count(data.cells, cell) == 0) {
      continue;
    }
    const double measure = detail::cell_measure(data.points, data.cells, cell);
    const double quality = detail::cell_quality(data.points, data.cells, cell);
    result.measure += std::abs(measure);
    result.inside_out += measure < 0 ? 1 : 0;
    result.poor_cells += quality < Survey::poor ? 1 : 0;
    result.mean_quality += (quality - result.mean_quality) / ++count;
    if (count == 1 || quality < result.least_quality) {
      result.least_quality = quality;
      result.worst_place = detail::centre(data.points, data.cells[cell]);
    }
    if (dim < 3) {
      detail::survey_edges(data, data.cells[cell], result);
    }
    for (int side = 0; dim == 3 && side < detail::side_count(data.cells, cell); ++side) {
      detail::survey_edges(data, detail::Side(data.cells, cell, side).corners(), result);
    }
  }
  detail::survey_topology(data, dim, result);
  return result;
}

COAPT_FUNC TagExtent extent(const MeshData& data, const Tag& tag) {
  TagExtent result;
  double total = 0;
  for (const int cell : tag.cells) {
    const double measure = std::abs(detail::cell_measure(data.points, data.cells, cell));
    const double weight = tag.dim == 0 ? 1 : measure;
    const Point place = detail::centre(data.points, data.cells[cell]);
    result.measure += measure;
    total += weight;
    for (int i = 0; i < 3; ++i) {
      result.centre[i] += (total > 0 ? weight / total : 1) * (place[i] - result.centre[i]);
    }
  }
  return result;
}

}  // namespace coapt::io
