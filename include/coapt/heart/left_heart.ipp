// The bodies of what left_heart.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/heart/layers.hpp"
#include "coapt/heart/left_heart.hpp"
#include "coapt/mesh/generators/prisms.hpp"

namespace coapt::heart {

namespace detail {

class Mesher {
 public:
  Mesher(const LeftHeart& heart, double size) : heart_(heart), base_(heart, size), layers_(heart, base_, size) {
    for (int layer = -std::max(layers_.atrium, layers_.root); layer < layers_.apex; ++layer) {
      for (int triangle = 0; triangle < base_.section.cell_count(); ++triangle) {
        const Zone zone = base_.zones[triangle];
        if (-layer <= (zone == Zone::mitral ? layers_.atrium : (zone == Zone::aortic ? layers_.root : 0))) {
          mesh::detail::split_prism(
              base_.section.cells()[triangle], [&](int node) { return number(layer + 1, node); },
              [&](int node) { return number(layer, node); }, cells_);
          homes_.resize(cells_.size(), {layer, zone});
        }
      }
    }
  }
  Mesher(const Mesher&) = delete;
  Mesher(Mesher&&) = delete;
  Mesher& operator=(const Mesher&) = delete;
  Mesher& operator=(Mesher&&) = delete;
  ~Mesher() = default;

  Mesh<Tetrahedron> mesh() {
    layers_.set_girth(calibrate("the ventricle's volume", heart_.ventricle_volume, -0.05, 0.5, [&](double girth) {
      layers_.set_girth(girth);
      return volume(Zone::wall);
    }));
    layers_.atrial_girth = calibrate("the atrium's volume", heart_.atrium_volume, 0, 1, [&](double girth) {
      layers_.atrial_girth = girth;
      return volume(Zone::mitral);
    });
    Mesh<Tetrahedron> result{points(), cells_};
    std::map<std::string, std::vector<mesh::Facet>> tags;
    for (const auto facet : result.boundary()) {
      tags[outer_tag(homes_[facet.cell], result.nodes(facet))].push_back(facet);
    }
    for (const auto [one, other] : mesh::interior_facets<Tetrahedron>(cells_)) {
      if (const std::string tag = inner_tag(homes_[one.cell], homes_[other.cell], result.nodes(one)); !tag.empty()) {
        tags[tag].push_back(one);
      }
    }
    for (auto& [name, facets] : tags) {
      result.tag(name, std::move(facets));
    }
    return mesh::renumbered(result);
  }

 private:
  /// Of a cell: the layer above it, and what it lies beneath or above.
  struct Home {
    int layer = 0;
    Zone zone = Zone::wall;
  };

  int number(int layer, int node) {
    const auto [entry, fresh] = numbers_.try_emplace({layer, node}, origins_.size());
    if (fresh) {
      origins_.push_back(entry->first);
    }
    return entry->second;
  }

  [[nodiscard]] std::vector<Vec<3>> points() const {
    std::vector<Vec<3>> result(origins_.size());
    std::ranges::transform(origins_, result.begin(), [&](const auto& from) { return layers_.at(from[0], from[1]); });
    return result;
  }

  /// The atrium is `mitral`, the root `aortic` and the ventricle `wall`.
  [[nodiscard]] Zone chamber(Home home) const {
    return home.layer < (home.zone == Zone::mitral ? layers_.seat : 0) ? home.zone : Zone::wall;
  }

  [[nodiscard]] double volume(Zone which) const {
    const std::vector<Vec<3>> x = points();
    double sum = 0;
    for (std::size_t cell = 0; const auto [a, b, c, d] : cells_) {
      sum += chamber(homes_[cell++]) == which ? (x[b] - x[a]).cross(x[c] - x[a]).dot(x[d] - x[a]) / 6 : 0;
    }
    return sum;
  }

  [[nodiscard]] std::string outer_tag(Home home, const std::array<int, 3>& nodes) const {
    const auto lies_in = [&](int layer) {
      return std::ranges::all_of(nodes, [&](int n) { return origins_[n][0] == layer; });
    };
    if (home.layer >= 0) {
      return lies_in(0) ? "wall" : "ventricle";
    }
    if (home.zone == Zone::mitral) {
      return lies_in(-layers_.atrium) ? "inlet" : "wall";
    }
    return lies_in(-layers_.root) ? "outlet" : "wall";
  }

  [[nodiscard]] std::string inner_tag(Home one, Home other, const std::array<int, 3>& nodes) const {
    if (one.zone == other.zone) {
      return chamber(one) == chamber(other) ? "" : (one.zone == Zone::mitral ? "mitral_closed" : "aortic_closed");
    }
    if ((one.zone != Zone::mitral && other.zone != Zone::mitral) || one.layer >= layers_.edge) {
      return "";
    }
    const double widest = Annulus(heart_).widest;
    const auto behind = [&](int n) { return base_.section.points()[origins_[n][1]].x() < widest; };
    const bool rigid = heart_.valve == Mitral::monoleaflet && std::ranges::all_of(nodes, behind);
    return one.layer < layers_.seat || rigid ? "stent" : "mitral_open";
  }

  LeftHeart heart_;
  Base base_;
  Layers layers_;
  std::map<std::array<int, 2>, int> numbers_;
  std::vector<std::array<int, 2>> origins_;  // by node: its layer, and its node in the base
  mesh::Connectivity<Tetrahedron> cells_;
  std::vector<Home> homes_;
};

}  // namespace detail

COAPT_FUNC Mesh<Tetrahedron> left_heart(const LeftHeart& heart, double size) {
  heart.check();
  require(size >= heart.scale() / 20 && size <= 0.62 * heart.scale(),
          "the size of this heart's cells must lie between {:.3g} and {:.3g}, not at {}", heart.scale() / 20,
          0.62 * heart.scale(), size);
  return detail::Mesher(heart, size).mesh();
}

COAPT_FUNC Vec<3> mitral_centre(const LeftHeart& heart, const Mesh<Tetrahedron>& mesh) {
  const Vec<2> centre = detail::Annulus(heart).centre();
  const auto distance = [&](int node) { return (mesh.points()[node].head<2>() - centre).norm(); };
  return mesh.points()[std::ranges::min(mesh.nodes("mitral_closed"), {}, distance)];
}

COAPT_FUNC Vec<3> Filling::operator()(const Vec<3>& x) const {
  const double depth = std::max(0.0, heart.depth(x)) / heart.long_axis;
  const double share = std::min(1.0, depth / 0.5);
  const Vec<2> outward = x.head<2>() - detail::Annulus(heart).centre();
  const double widening = share * share * (3 - 2 * share);
  return {widening * outward.x(), widening * outward.y(), -0.6 * heart.long_axis * depth * std::sqrt(depth)};
}

}  // namespace coapt::heart
