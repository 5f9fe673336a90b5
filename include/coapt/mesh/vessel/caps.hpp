// Finds the flat caps that close the ends of a vessel, and takes them off.
#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "coapt/mesh/quads/true_surface.hpp"
#include "coapt/mesh/vessel/ends.hpp"

namespace coapt::mesh::detail {

struct Cap {
  std::set<int> triangles;
  Loop rim;
  double flushness = 0;
  bool stub = false;  ///< it has a sharp edge but hardly a tube behind it, and so may be the top of a bump
};

/// Whether more of the vessel rises from within a flat region, which is then a shoulder.
inline bool is_shoulder(const Skin& skin, SkinWalk& walk, const Cap& cap, const std::vector<Loop>& loops) {
  const Opening opening(skin.places(cap.rim));
  Loop inner;
  for (const Loop& loop : loops) {
    std::ranges::copy_if(loop, std::back_inserter(inner),
                         [&](int node) { return std::ranges::count(cap.rim, node) == 0; });
  }
  const auto is_far = [&](const Vec<3>& x) {
    return std::abs((x - opening.centre).dot(opening.normal)) > opening.radius() / 2;
  };
  return std::ranges::any_of(
      walk.flood(walk.touching(inner), [&](int triangle) { return !cap.triangles.contains(triangle); }),
      [&](int triangle) { return std::ranges::any_of(skin.corners(triangle), is_far); });
}

/// The cap that a patch of like normals belongs to, if it is flat and closes a tube.
inline std::optional<Cap> cap_of(const Skin& skin, SkinWalk& walk, const geometry::TriangleTree& tree,
                                 const std::vector<int>& patch, double least_radius) {
  Vec<3> normal = Vec<3>::Zero();
  Vec<3> centre = Vec<3>::Zero();
  double area = 0;
  for (const int triangle : patch) {
    const auto [a, b, c] = skin.corners(triangle);
    normal += skin.area(triangle);
    centre += skin.area(triangle).norm() * (a + b + c) / 3;
    area += skin.area(triangle).norm();
  }
  const double radius = std::sqrt(area / std::numbers::pi);
  if (radius < least_radius) {
    return std::nullopt;
  }
  centre /= area;
  normal.normalize();
  const auto is_level = [&](const Vec<3>& x) { return std::abs((x - centre).dot(normal)) < 0.1 * radius; };
  const std::vector<int> region = walk.flood(patch, [&](int triangle) {
    const auto [a, b, c] = skin.corners(triangle);
    const Vec<3> own = skin.area(triangle);
    const double longest = std::max({(b - a).norm(), (c - b).norm(), (a - c).norm()});
    const bool sliver = own.norm() < 0.1 * longest * longest;  // the least roughness turns it any way
    return is_level(a) && is_level(b) && is_level(c) &&
           (own.dot(normal) >= 0.5 * own.norm() || (sliver && longest > 0.3 * radius));
  });
  Connectivity<Triangle> triangles;
  std::ranges::for_each(region, [&](int triangle) { triangles.push_back(skin.triangles[triangle]); });
  const std::vector<Loop> loops = rims(triangles);
  if (loops.empty()) {
    return std::nullopt;
  }
  Cap cap{{region.begin(), region.end()},
          std::ranges::max(loops, {}, [&](const Loop& loop) { return Opening(skin.places(loop)).area; })};
  std::ranges::reverse(cap.rim);
  const Opening opening(skin.places(cap.rim));
  if (cap.rim.size() < 4 || opening.is_slit() || opening.radius() < 0.8 * radius) {
    return std::nullopt;
  }
  cap.flushness = walk.flushness(cap.rim, wide_band, cap.triangles);
  if (cap.flushness >= flush || is_shoulder(skin, walk, cap, loops)) {
    return std::nullopt;
  }
  constexpr double tube_band = 2;
  cap.stub = walk.mean_normal(cap.rim, tube_band, cap.triangles).norm() >= flush;
  // The side of a flattened vessel has a rounded edge, as a smoothed cap has, but no length of vessel behind it.
  const auto behind = tree.exit(opening.centre - 0.2 * radius * normal, -normal);
  const bool deep = !behind || behind->distance > 2 * opening.radius();
  const bool crisp = std::max(cap.flushness, walk.flushness(cap.rim, narrow_band, cap.triangles)) < 0.8 * flush;
  return (deep && !cap.stub) || crisp ? std::optional(cap) : std::nullopt;
}

inline std::vector<Cap> find_caps(const Skin& skin) {
  const double least_radius = typical_radius(skin) / 10;
  std::vector<std::pair<double, int>> seeds;
  for (int triangle = 0; triangle < skin.size(); ++triangle) {
    seeds.emplace_back(-skin.area(triangle).norm(), triangle);
  }
  std::ranges::sort(seeds);
  SkinWalk walk(skin);
  const TrueSurface truth(skin);
  std::vector<bool> tried(skin.size());
  std::vector<Cap> caps;
  for (const auto& [key, seed] : seeds) {
    Vec<3> sum = Vec<3>::Zero();
    const std::vector<int> patch = walk.flood({seed}, [&](int triangle) {
      const Vec<3> own = skin.area(triangle);
      if (tried[triangle] || own.dot(sum) < 0.9 * own.norm() * sum.norm()) {
        return false;
      }
      sum += own;
      tried[triangle] = true;
      return true;
    });
    if (auto cap = patch.empty() ? std::nullopt : cap_of(skin, walk, truth.tree(), patch, least_radius)) {
      caps.push_back(std::move(*cap));
    }
  }
  return caps;
}

/// Moves the rim of a cap that bulges outwards, so that a flat one encloses as much.
inline void raise_rim(Skin& skin, const Cap& cap) {
  const Opening opening(skin.places(cap.rim));
  double bulge = 0;
  for (const int triangle : cap.triangles) {
    bulge += skin.area(triangle).dot(skin.corners(triangle)[0] - opening.centre) / 3;
  }
  for (const int node : cap.rim) {
    skin.points[node] += std::max(bulge, 0.0) / opening.area * opening.normal;
  }
}

/// A flat side of a tube with corners looks like a cap too, but it touches a better one, or a rim. Returns the new
/// ends.
inline std::vector<Opening> open_caps(Skin& skin, Notices& notices) {
  std::vector<Cap> caps = find_caps(skin);
  std::ranges::sort(caps, {}, [&](const Cap& cap) {
    const Opening opening(skin.places(cap.rim));
    return std::pair{cap.stub, cap.flushness - opening.area / (opening.perimeter * opening.perimeter)};
  });
  std::set<int> taken;
  std::ranges::for_each(rims(skin.triangles), [&](const Loop& rim) { taken.insert(rim.begin(), rim.end()); });
  std::vector<bool> gone(skin.size());
  std::vector<Opening> ends;
  std::vector<Vec<3>> opened;
  std::vector<Vec<3>> stubs;
  for (const Cap& cap : caps) {
    if (std::ranges::any_of(cap.rim, [&](int node) { return taken.contains(node); })) {
      continue;
    }
    for (const int triangle : cap.triangles) {
      gone[triangle] = gone[triangle] || !cap.stub;
      taken.insert(skin.triangles[triangle].begin(), skin.triangles[triangle].end());
    }
    if (cap.stub) {
      stubs.push_back(Opening(skin.places(cap.rim)).centre);
    } else {
      raise_rim(skin, cap);
      opened.push_back(ends.emplace_back(skin.places(cap.rim)).centre);
    }
  }
  skin.drop(gone);
  keep_largest_piece(skin, 1);  // a rough cap leaves crumbs
  note(notices, "flat caps opened", opened);
  note(notices, "flat tops of short stubs left closed (cut them open if they are ends)", stubs);
  return ends;
}

}  // namespace coapt::mesh::detail
