// Finds the ends of a vessel: tells them from holes, takes their caps off, and makes them flat.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "coapt/mesh/vessel/repair.hpp"

namespace coapt::mesh::detail {

/// That of a tube with the same ratio of volume to area.
inline double typical_radius(const Skin& skin) { return 2 * std::abs(enclosed_volume(skin)) / skin.area(); }

/// Walks over the triangles of a surface.
class SkinWalk {
 public:
  explicit SkinWalk(const Skin& skin)
      : skin_(skin), beyond_(triangles_beyond(skin.triangles)), fans_(skin.points.size()), visits_(skin.size()) {
    for (int triangle = 0; triangle < skin.size(); ++triangle) {
      std::ranges::for_each(skin.triangles[triangle], [&](int node) { fans_[node].push_back(triangle); });
    }
  }

  [[nodiscard]] std::vector<int> touching(const Loop& loop) const {
    std::vector<int> result;
    std::ranges::for_each(loop, [&](int node) { std::ranges::copy(fans_[node], std::back_inserter(result)); });
    return result;
  }

  /// The triangles that `admit` lets in, as far as they hang together with the seeds. It is asked once for each.
  std::vector<int> flood(const std::vector<int>& seeds, const std::function<bool(int)>& admit) {
    ++visit_;
    std::vector<int> region;
    const auto enter = [&](int triangle) {
      if (triangle >= 0 && std::exchange(visits_[triangle], visit_) != visit_ && admit(triangle)) {
        region.push_back(triangle);
      }
    };
    std::ranges::for_each(seeds, enter);
    for (std::size_t done = 0; done < region.size();) {
      std::ranges::for_each(beyond_[region[done++]], enter);
    }
    return region;
  }

  /// How far the wall round a rim lies in the rim's plane: 0 at the end of a tube, and 1 at a hole in a plane. The
  /// triangles of a `cap` are no part of the wall. A narrow band sees whether the wall turns away at once, and a wide
  /// one whether it goes on so.
  double flushness(const Loop& rim, const std::set<int>& cap = {}) {
    const Opening opening(skin_.places(rim));
    const double half_width = 2 * opening.area / opening.perimeter;
    return std::max(flushness_within(0.25 * half_width, rim, opening.normal, cap),
                    flushness_within(0.75 * half_width, rim, opening.normal, cap));
  }

 private:
  double flushness_within(double reach, const Loop& rim, const Vec<3>& normal, const std::set<int>& cap) {
    const auto is_near = [&](int triangle) {
      for (const int node : skin_.triangles[triangle]) {
        for (const int other : rim) {
          if ((skin_.points[node] - skin_.points[other]).squaredNorm() <= reach * reach) {
            return !cap.contains(triangle);
          }
        }
      }
      return false;
    };
    double along = 0;
    double all = 0;
    for (const int triangle : flood(touching(rim), is_near)) {
      along += skin_.area(triangle).dot(normal);
      all += skin_.area(triangle).norm();
    }
    return along / all;
  }

  const Skin& skin_;
  Beyond beyond_;
  std::vector<std::vector<int>> fans_;
  std::vector<int> visits_;
  int visit_ = 0;
};

/// A rim is an end if the wall leaves it more steeply than a cone of 30 degrees would.
inline constexpr double flush = 0.5;

/// Fills the rims that are not ends. A hole of more than half the vessel's radius may have been either.
inline void close_holes(Skin& skin, Notices& notices) {
  const double radius = typical_radius(skin);
  SkinWalk walk(skin);
  std::vector<Loop> holes;
  std::vector<Vec<3>> places;
  for (const Loop& rim : rims(skin.triangles)) {
    const Opening opening(skin.places(rim));
    if (rim.size() > 3 && !opening.is_slit() && walk.flushness(rim) < flush) {
      continue;
    }
    if (rim.size() > 4 && opening.radius() > radius / 2) {
      refuse_at(opening.centre,
                fmt::format("a hole of radius {:.3g}, which is too large to fill and not the end of a tube, is",
                            opening.radius()),
                "close it, or give it a length of vessel");
    }
    holes.push_back(rim);
    places.push_back(opening.centre);
  }
  fill_holes(skin, holes);
  note(notices, "holes filled", places);
}

struct Cap {
  std::set<int> triangles;
  Loop rim;
  double flushness = 0;
};

/// The cap that a patch of like normals belongs to, if it is flat and closes a tube.
inline std::optional<Cap> cap_of(const Skin& skin, SkinWalk& walk, const std::vector<int>& patch, double least_radius) {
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
    const Vec<3> own = skin.area(triangle);
    return std::ranges::all_of(skin.corners(triangle), is_level) && own.dot(normal) >= 0.5 * own.norm();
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
  cap.flushness = walk.flushness(cap.rim, cap.triangles);
  return cap.flushness < 0.8 * flush ? std::optional(cap) : std::nullopt;
}

inline std::vector<Cap> find_caps(const Skin& skin) {
  const double least_radius = typical_radius(skin) / 10;
  std::vector<std::pair<double, int>> seeds;
  for (int triangle = 0; triangle < skin.size(); ++triangle) {
    seeds.emplace_back(-skin.area(triangle).norm(), triangle);
  }
  std::ranges::sort(seeds);
  SkinWalk walk(skin);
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
    if (auto cap = patch.empty() ? std::nullopt : cap_of(skin, walk, patch, least_radius)) {
      caps.push_back(std::move(*cap));
    }
  }
  return caps;
}

/// A flat side of a tube with corners looks like a cap too, but it touches a better one, or a rim.
inline void open_caps(Skin& skin, Notices& notices) {
  std::vector<Cap> caps = find_caps(skin);
  std::ranges::sort(caps, {}, [&](const Cap& cap) {
    const Opening opening(skin.places(cap.rim));
    return cap.flushness - opening.area / (opening.perimeter * opening.perimeter);
  });
  std::set<int> taken;
  std::ranges::for_each(rims(skin.triangles), [&](const Loop& rim) { taken.insert(rim.begin(), rim.end()); });
  std::vector<bool> gone(skin.size());
  std::vector<Vec<3>> places;
  for (const Cap& cap : caps) {
    if (std::ranges::none_of(cap.rim, [&](int node) { return taken.contains(node); })) {
      for (const int triangle : cap.triangles) {
        gone[triangle] = true;
        taken.insert(skin.triangles[triangle].begin(), skin.triangles[triangle].end());
      }
      places.push_back(Opening(skin.places(cap.rim)).centre);
    }
  }
  skin.drop(gone);
  keep_largest_piece(skin, 1);  // a rough cap leaves crumbs
  note(notices, "flat caps opened", places);
}

/// Cuts off what lies higher than `level` over an end and hangs together with its rim. The cut's nodes are raised into
/// the end's plane, which gives the volume back.
inline void trim_end(Skin& skin, const Loop& rim, const Opening& end, double level) {
  const auto height = [&](int node) { return (skin.points[node] - end.centre).dot(end.normal); };
  const auto is_high = [&](int node) { return height(node) > level; };
  SkinWalk walk(skin);
  const std::vector<int> region = walk.flood(
      walk.touching(rim), [&](int triangle) { return std::ranges::any_of(skin.triangles[triangle], is_high); });
  std::map<NodePair, int> cuts;
  const auto cut = [&](int a, int b) {
    const auto [entry, fresh] = cuts.try_emplace({std::min(a, b), std::max(a, b)});
    if (fresh) {
      const double share = (level - height(a)) / (height(b) - height(a));
      entry->second = skin.add(skin.points[a] + share * (skin.points[b] - skin.points[a]) - level * end.normal);
    }
    return entry->second;
  };
  std::vector<bool> gone(skin.size());
  for (const int triangle : region) {
    Loop rest;
    for (int k = 0; k < 3; ++k) {
      const int a = skin.triangles[triangle][k];
      const int b = skin.triangles[triangle][(k + 1) % 3];
      if (!is_high(a)) {
        rest.push_back(a);
      }
      if (is_high(a) != is_high(b)) {
        rest.push_back(cut(a, b));
      }
    }
    for (std::size_t k = 2; k < rest.size(); ++k) {
      skin.triangles.push_back({rest[0], rest[k - 1], rest[k]});
    }
    gone[triangle] = true;
  }
  gone.resize(skin.size());
  skin.drop(gone);
}

/// Puts each rim in its mean plane.
inline void flatten_ends(Skin& skin, Notices& notices) {
  std::vector<Opening> ends;
  std::ranges::for_each(rims(skin.triangles), [&](const Loop& rim) { ends.emplace_back(skin.places(rim)); });
  for (const Opening& end : ends) {
    const Loop rim = std::ranges::min(rims(skin.triangles), {}, [&](const Loop& loop) {
      return (Opening(skin.places(loop)).centre - end.centre).norm();
    });
    const auto height = [&](int node) { return (skin.points[node] - end.centre).dot(end.normal); };
    const double depth = -height(std::ranges::min(rim, {}, height));
    const double unevenness = std::max(depth, height(std::ranges::max(rim, {}, height)));
    if (unevenness < 1e-3 * end.radius()) {
      std::ranges::for_each(rim, [&](int node) { skin.points[node] -= height(node) * end.normal; });
      continue;
    }
    trim_end(skin, rim, end, -1.05 * depth);
    if (depth > end.radius() || rims(skin.triangles).size() != ends.size()) {
      refuse_at(end.centre, "an end is too ragged to be made flat", "cut the vessel with a plane there");
    }
    notices.push_back(
        fmt::format("the end at {} is made flat: it was uneven by {:.2g}", to_text(end.centre), unevenness));
  }
}

}  // namespace coapt::mesh::detail
