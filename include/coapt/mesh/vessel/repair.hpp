// Mends the small faults of a scanned surface, and refuses those that have no safe remedy.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/geometry/span.hpp"
#include "coapt/mesh/quads/skin.hpp"
#include "coapt/mesh/search/crossing.hpp"

namespace coapt::mesh::detail {

using Notices = std::vector<std::string>;

/// Says what was done, how often and where first, if it was done at all.
inline void note(Notices& notices, std::string_view what, const std::vector<Vec<3>>& places) {
  if (!places.empty()) {
    notices.push_back(
        fmt::format("{}: {}, {}at {}", what, places.size(), places.size() > 1 ? "the first " : "", to_text(places[0])));
  }
}

[[noreturn]] inline void refuse_at(const Vec<3>& place, std::string_view fault, std::string_view remedy) {
  throw InputError(fmt::format("{} at {}; {}", fault, to_text(place), remedy));
}

/// For each edge, by its nodes in order, the triangles that have it.
inline std::map<NodePair, std::vector<int>> edge_uses(const Skin& skin) {
  std::map<NodePair, std::vector<int>> uses;
  for (const auto& [edge, facet] : sorted_facets<Triangle>(skin.triangles)) {
    uses.try_emplace(uses.end(), edge)->second.push_back(facet.cell);
  }
  return uses;
}

/// A fin is a triangle that stands on an edge of the surface and has two free ones.
inline void drop_fins(Skin& skin, Notices& notices) {
  const Beyond beyond = triangles_beyond(skin.triangles);
  std::vector<bool> fins(skin.size());
  std::vector<Vec<3>> places;
  for (const auto& [edge, triangles] : edge_uses(skin)) {
    if (triangles.size() > 2) {
      const Vec<3> middle = (skin.points[edge[0]] + skin.points[edge[1]]) / 2;
      const auto is_fin = [&](int triangle) { return fins[triangle] = std::ranges::count(beyond[triangle], -1) == 2; };
      if (std::ssize(triangles) - std::ranges::count_if(triangles, is_fin) > 2) {
        refuse_at(middle, fmt::format("{} triangles share the edge", triangles.size()),
                  "remove the wall inside the vessel there, or part the branches that touch");
      }
      places.push_back(middle);
    }
  }
  skin.drop(fins);
  note(notices, "edges cleared of stray triangles", places);
}

/// Keeps the largest piece, if each other has less than `share` of its area. Returns a place on each that is dropped.
inline std::vector<Vec<3>> keep_largest_piece(Skin& skin, double share) {
  Groups pieces(skin.size());
  for (const auto [one, other] : interior_facets<Triangle>(skin.triangles)) {
    pieces.merge(one.cell, other.cell);
  }
  std::vector<double> areas(skin.size());
  for (int triangle = 0; triangle < skin.size(); ++triangle) {
    areas[pieces.find(triangle)] += skin.area(triangle).norm();
  }
  const auto largest = std::ranges::max_element(areas) - areas.begin();
  std::vector<bool> others(skin.size());
  std::vector<Vec<3>> places;
  for (int triangle = 0; triangle < skin.size(); ++triangle) {
    others[triangle] = pieces.find(triangle) != largest;
    if (others[triangle] && pieces.find(triangle) == triangle) {
      if (areas[triangle] >= share * areas[largest]) {
        refuse_at(skin.corners(triangle)[0], "the surface has a second piece", "join the pieces, or give only one");
      }
      places.push_back(skin.corners(triangle)[0]);
    }
  }
  skin.drop(others);
  return places;
}

/// On the rims' own nodes, unless that would repeat an edge.
inline void fill_holes(Skin& skin, const std::vector<Loop>& holes) {
  const auto uses = holes.empty() ? std::map<NodePair, std::vector<int>>() : edge_uses(skin);
  for (const Loop& hole : holes) {
    Skin patch{{}, geometry::detail::span(skin.places(hole))};
    for (auto& corners : patch.triangles) {
      corners = {hole[corners[0]], hole[corners[1]], hole[corners[2]]};
    }
    const auto repeats = [&](const auto& use) { return use.second.size() > 1 && uses.contains(use.first); };
    if (std::ranges::any_of(edge_uses(patch), repeats)) {
      close_by_fan(skin, hole);
    } else {
      skin.triangles.insert(skin.triangles.end(), patch.triangles.begin(), patch.triangles.end());
    }
  }
}

/// The triangles at each node must make one fan.
inline void require_no_pinch(const Skin& skin) {
  Groups fans(3 * skin.triangles.size());
  for (const auto [one, other] : interior_facets<Triangle>(skin.triangles)) {
    fans.merge(3 * one.cell + one.side, 3 * other.cell + (other.side + 1) % 3);
    fans.merge(3 * one.cell + (one.side + 1) % 3, 3 * other.cell + other.side);
  }
  std::vector<bool> seen(skin.points.size());
  for (int corner = 0; corner < 3 * skin.size(); ++corner) {
    if (const int node = skin.triangles[corner / 3][corner % 3]; fans.find(corner) == corner) {
      if (seen[node]) {
        refuse_at(skin.points[node], "the surface touches itself", "part its sheets there");
      }
      seen[node] = true;
    }
  }
}

inline std::vector<NodePair> crossed_triangles(const Skin& skin) {
  return crossings<3>(Eigen::Map<const Nodal<3>>(skin.points[0].data(), 3, std::ssize(skin.points)), skin.triangles);
}

/// Whether a path of at most two edges joins the two.
inline bool are_close(const std::vector<std::vector<int>>& neighbours, const std::array<int, 3>& one,
                      const std::array<int, 3>& other) {
  return std::ranges::any_of(one, [&](int a) {
    return std::ranges::any_of(
        other, [&](int b) { return std::ranges::find_first_of(neighbours[a], neighbours[b]) != neighbours[a].end(); });
  });
}

/// Where triangles cross their near neighbours, their corners are drawn towards the nodes around, by ever more. Parts
/// that are far apart on the surface are not moved, since only the image can tell where their walls are.
inline void undo_crossings(Skin& skin, Notices& notices) {
  auto pairs = crossed_triangles(skin);
  const auto neighbours = node_neighbours(skin.triangles, static_cast<int>(skin.points.size()));
  auto guides = neighbours;
  for (const Loop& rim : rims(skin.triangles)) {
    for (std::size_t k = 0; k < rim.size(); ++k) {
      guides[rim[(k + 1) % rim.size()]] = {rim[k], rim[(k + 1) % rim.size()], rim[(k + 2) % rim.size()]};
    }
  }
  std::map<int, Vec<3>> origins;
  for (int round = 0; !pairs.empty(); ++round, pairs = crossed_triangles(skin)) {
    std::set<int> nodes;
    for (const auto [one, other] : pairs) {
      if (round == 16 || (round == 0 && !are_close(neighbours, skin.triangles[one], skin.triangles[other]))) {
        refuse_at(skin.corners(one)[0], "the surface passes through itself", "part its walls there");
      }
      nodes.insert(skin.triangles[one].begin(), skin.triangles[one].end());
      nodes.insert(skin.triangles[other].begin(), skin.triangles[other].end());
    }
    for (const int node : nodes) {
      Vec<3> pull = Vec<3>::Zero();
      std::ranges::for_each(guides[node], [&](int other) { pull += skin.points[other] - skin.points[node]; });
      origins.emplace(node, skin.points[node]);
      skin.points[node] += std::min(1.0, std::ldexp(1.0, round - 6)) / static_cast<double>(guides[node].size()) * pull;
    }
  }
  double furthest = 0;
  std::vector<Vec<3>> places;
  for (const auto& [node, x] : origins) {
    furthest = std::max(furthest, (skin.points[node] - places.emplace_back(x)).norm());
  }
  note(notices, fmt::format("points moved by up to {:.2g} to undo crossings", furthest), places);
}

}  // namespace coapt::mesh::detail
