// The bodies of what mitral_valve.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

#include "coapt/heart/left_heart.hpp"
#include "coapt/heart/mitral_valve.hpp"
#include "coapt/mesh/generators/trileaflet.hpp"
#include "coapt/time/waveform.hpp"

namespace coapt::heart {

COAPT_FUNC void MitralShape::check() const {
  require(meeting > 0.2 && meeting < 0.8, "the leaflets must meet between 0.2 and 0.8 of the way back, not at {}",
          meeting);
  require(std::ranges::all_of(opening, [](double angle) { return angle >= 0.1 && angle <= 1; }),
          "each leaflet's opening must lie between 0.1 and 1, not at {} and {}", opening[0], opening[1]);
  require_positive("the tenting", tenting);
  require_positive("the height of the coaptation", coaptation);
  require(papillary_depth > tenting + coaptation, "the papillary muscles must lie deeper than the leaflets reach");
}

COAPT_FUNC MitralValve::MitralValve(const LeftHeart& heart, double size, const MitralShape& shape)
    : scale_(heart.scale()), ring_(heart), shape_(shape), columns_(columns(size)), leaflets_(surface(size)) {}

COAPT_FUNC solid::Chordae<3> MitralValve::chordae(const solid::Chord& trunk, const Field<Vec<3>, 3>& displacement,
                                                  double ruptured) const {
  constexpr double span = 0.25;  // of u, that one trunk serves
  solid::Chordae<3> all;
  for (const int side : {-1, 1}) {
    const Vec<3> tip{at(0, 0.5 * side, 1, /*open=*/false).x(), 0.6 * side * ring_.half_width,
                     -shape_.papillary_depth * scale_};
    const int muscle = all.anchor(tip, displacement);
    for (int k = 0; k < 2 / span; ++k) {
      const double from = span * (k / 2);  // NOLINT(bugprone-integer-division): the leaflets take turns
      std::vector<std::pair<const Column*, std::size_t>> ends;
      Vec<3> middle = Vec<3>::Zero();
      for (const Column& column : columns_.at(k % 2)) {
        const bool torn = k % 2 == 1 && std::abs(column.u) < ruptured;
        if (side * column.u >= from && side * column.u < from + span && column.open.size() > 2 && !torn) {
          for (const std::size_t row : {column.open.size() - 1, column.open.size() / 2}) {
            ends.emplace_back(&column, row);
            middle += (column.shut[row] - middle) / static_cast<double>(ends.size());
          }
        }
      }
      if (ends.empty()) {
        continue;
      }
      const Vec<3> place = (tip + middle) / 2;
      const int fork = all.point(place);
      all.connect(muscle, fork, trunk);
      for (const auto& [column, row] : ends) {
        solid::Chord branch = trunk;
        branch.area /= 3;
        branch.stretch *= std::min(1.0, (column->open[row] - place).norm() / (column->shut[row] - place).norm());
        all.connect(fork, all.point(column->open[row]), branch);
      }
    }
  }
  return all;
}

COAPT_FUNC std::vector<std::array<Vec<3>, 2>> MitralValve::grasp(double width) const {
  std::vector<std::array<Vec<3>, 2>> pairs;
  for (std::size_t k = 0; k < columns_[0].size(); ++k) {
    const auto& [front, back] = std::array{columns_[0][k].open, columns_[1][k].open};
    for (std::size_t up = 1; up <= 3 && up < std::min(front.size(), back.size()) && std::abs(columns_[0][k].u) < width;
         ++up) {
      pairs.push_back({front[front.size() - up], back[back.size() - up]});
    }
  }
  return pairs;
}

/// A parabola from the annulus to where the leaflets meet, which ends straight down. It swings open about the annulus.
COAPT_FUNC Vec<3> MitralValve::at(int leaflet, double u, double down, bool open) const {
  const std::array<Vec<2>, 2> annulus{ring_(u / 4), ring_(0.5 - u / 4)};
  const Vec<2> meeting = annulus[0] + shape_.meeting * (annulus[1] - annulus[0]);
  const Vec<2> inward = meeting - annulus.at(leaflet);
  const Vec<2> section = Eigen::Rotation2Dd(open ? shape_.opening.at(leaflet) : 0) *
                         Vec<2>{inward.norm() * (1 - std::pow(1 - down, 2.5)),
                                scale_ * std::sqrt(1 - u * u) * down * (shape_.tenting + shape_.coaptation * down)};
  const Vec<2> place = annulus.at(leaflet) + section[0] * inward.normalized();
  return {place.x(), place.y(), -section[1]};
}

COAPT_FUNC auto MitralValve::columns(double size) const -> std::array<std::vector<Column>, 2> {
  shape_.check();
  require(size > scale_ / 100 && size <= scale_ / 2,
          "the size of the valve's cells must lie in ({:.3g}, {:.3g}], not at {}", scale_ / 100, scale_ / 2, size);
  const auto across = [&](double share) { return at(1, 2 * share - 1, 1, /*open=*/true); };
  std::array<std::vector<Column>, 2> both;
  for (const double share : detail::equal_parts(across, size, 2)) {
    for (int leaflet = 0; leaflet < 2; ++leaflet) {
      Column& column = both.at(leaflet).emplace_back(Column{2 * share - 1});
      const auto open = [&](double down) { return at(leaflet, column.u, down, /*open=*/true); };
      for (const double down : std::abs(column.u) == 1 ? std::vector{0.0} : detail::equal_parts(open, size)) {
        column.open.push_back(open(down));
        column.shut.push_back(at(leaflet, column.u, down, /*open=*/false));
      }
    }
  }
  return both;
}

COAPT_FUNC mesh::Surface<Triangle> MitralValve::surface(double size) const {
  std::vector<Vec<3>> points;
  mesh::Connectivity<Triangle> cells;
  for (int leaflet = 0; leaflet < 2; ++leaflet) {
    Range last;
    for (const Column& column : columns_.at(leaflet)) {
      const Range next{static_cast<int>(points.size()), static_cast<int>(points.size() + column.open.size())};
      points.insert(points.end(), column.open.begin(), column.open.end());
      if (last.size() > 0) {
        mesh::detail::zip(points, leaflet == 0 ? last : next, leaflet == 0 ? next : last, cells);
      }
      last = next;
    }
  }
  auto whole = mesh::welded(mesh::Surface<Triangle>{std::move(points), std::move(cells)}, 1e-6 * size);
  whole.tag("annulus", [](const Vec<3>& x) { return x.z() == 0; });
  return whole;
}

/// The widening fades out within the atrium, and towards the ventricle's own.
COAPT_FUNC Vec<3> AnnularFilling::operator()(const Vec<3>& x) const {
  const detail::Annulus ring(heart);
  const double back = std::max(0.0, ring(0).x() - x.x());
  const double near = 1 - stepping::ramp(x.z() > 0 ? x.z() / ring.half_width : -x.z() / (heart.long_axis / 2));
  return Filling{heart}(x) + share * near * Vec<3>{-back, stepping::ramp(back / (2 * ring.front)) * x.y(), 0};
}

}  // namespace coapt::heart
