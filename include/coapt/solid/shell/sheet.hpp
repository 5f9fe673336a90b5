// The elements of a shell in 3D, and the directors that they share.
#pragma once

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "coapt/core/parallel.hpp"
#include "coapt/solid/shell/assembly.hpp"
#include "coapt/solid/shell/convex.hpp"
#include "coapt/solid/shell/layout.hpp"
#include "coapt/solid/shell/materials.hpp"
#include "coapt/solid/shell/surface_element.hpp"

namespace coapt::solid::detail {

/// `Dim` is 3. As a template, this costs a program in 2D nothing when it takes the headers alone.
template <int Dim>
class Sheet {
 public:
  /// `mirrors` has the normals of the planes of symmetry at each node that lies on any. The director is put in them,
  /// and its first angle is the one that would take it out of the first.
  template <CellType Cell>
  Sheet(const mesh::Surface<Cell>& mesh, const Layout& layout, const Section& section, const Materials<3>& materials,
        const std::map<int, std::vector<Vec<3>>>& mirrors = {}) {
    const std::vector<Vec<3>> normals = nodal_normals<Dim>(mesh.points(), layout);
    for (int node = 0; node < mesh.node_count(); ++node) {
      const auto found = mirrors.find(node);
      directors_.push_back(found == mirrors.end() ? Director(normals[node], normals[node].unitOrthogonal())
                                                  : mirrored(normals[node], found->second, mesh.points()[node]));
    }
    std::vector<double> ratios;
    for (int kind = 0; kind < materials.size(); ++kind) {
      require(section.fibres || !materials[kind].anisotropic(),
              "the material is stiffer along its fibres, so the section must give their direction");
      const Mat<3> moduli = materials[kind].curvature(Vec<3>::Zero()).hessian;
      ratios.push_back((moduli(0, 0) + moduli(1, 1)) / 2 / materials[kind].shear_modulus());
      require_positive("the material's stiffness at rest over its shear modulus", ratios.back());
    }
    const auto make = [&](const auto& cells, auto& elements) {
      for (const auto& nodes : cells) {
        const int kind = materials.kind(mesh.points(), nodes);
        elements.emplace_back(nodes, mesh.points(), directors_, section, ratios[kind], kind, layout.seams(nodes));
      }
    };
    make(layout.triangles, triangles_);
    make(layout.quadrilaterals, quadrilaterals_);
  }

  [[nodiscard]] const std::vector<Director>& directors() const { return directors_; }

  [[nodiscard]] double energy(const Vector& d, const Materials<3>& materials) const {
    const auto changes = turns<double>(d);
    std::vector<double> sums(part_count(static_cast<int>(directors_.size()), grain));
    for_each_part(static_cast<int>(sums.size()), [&](int part) {
      double sum = 0;
      for_each_element([&](const auto& element) { sum += element.energy(d, changes, materials[element.kind()]); }, part,
                       static_cast<int>(sums.size()));
      sums[part] = sum;
    });
    return std::accumulate(sums.begin(), sums.end(), 0.0);
  }

  /// Gives the cells at rest the strains of a small displacement.
  void prestrain(const Vector& u) {
    std::vector<Small<double, 3>> changes(directors_.size());
    for (int node = 0; node < std::ssize(directors_); ++node) {
      const Vec<3> change = directors_[node].axes().leftCols<2>() * u.segment<2>(5 * node + 3);
      changes[node] = {change[0], change[1], change[2]};
    }
    const auto strain = [&](auto& element) { element.prestrain(u, changes); };
    std::ranges::for_each(triangles_, strain);
    std::ranges::for_each(quadrilaterals_, strain);
  }

  /// Whether each director is upright in one of its cells at least.
  [[nodiscard]] std::vector<bool> upright(const Vector& d) const {
    const auto changes = turns<double>(d);
    std::vector<bool> result(directors_.size());
    for_each_element([&](const auto& element) { element.mark_upright(d, changes, result); });
    return result;
  }

  void add(const Vector& d, const Materials<3>& materials, Assembly<5>& sum) const {
    const auto curved = sum.matrix ? turns<Dual<2>>(d) : std::vector<Small<Dual<2>, 3>>{};
    const auto sloped = sum.matrix ? std::vector<Small<Dual<2, 1>, 3>>{} : turns<Dual<2, 1>>(d);
    const int parts = part_count(static_cast<int>(directors_.size()), grain);
    std::vector<Assembly<5>> others;
    for (int part = 1; part < parts; ++part) {
      others.push_back({.gradient = Vector::Zero(d.size())});
      if (sum.matrix) {
        others.back().matrix.emplace(sum.matrix->shared_pattern());
      }
    }
    for_each_part(parts, [&](int part) {
      Assembly<5>& target = part == 0 ? sum : others[part - 1];
      const auto add_one = [&]<class Element>(const Element& element) {
        Mat<Element::size> hessian;
        const AnyMaterial& material = materials[element.kind()];
        const auto gradient = target.matrix ? element.derivatives(d, curved, material, sum.geometric, hessian)
                                            : element.gradient(d, sloped, material);
        if (sum.convex) {
          make_convex<3>(hessian);
        }
        target.add(element.nodes(), gradient, hessian);
      };
      for_each_element(add_one, part, parts);
    });
    for (const Assembly<5>& other : others) {
      sum.gradient += other.gradient;
      for (int k = 0; sum.matrix && k < sum.matrix->pattern().entries(); ++k) {
        (*sum.matrix)[k] += (*other.matrix)[k];
      }
    }
  }

  /// At each node, the mean of its cells'.
  [[nodiscard]] std::vector<MembraneState> membrane(const Vector& d, const Materials<3>& materials) const {
    const auto changes = turns<double>(d);
    std::vector<MembraneState> means(directors_.size());
    std::vector<int> counts(directors_.size());
    for_each_element([&](const auto& element) {
      const MembraneState state = element.membrane(d, changes, materials[element.kind()]);
      for (const int node : element.nodes()) {
        const double share = 1.0 / ++counts[node];
        means[node].strain += share * (state.strain - means[node].strain);
        means[node].stress += share * (state.stress - means[node].stress);
        means[node].tension += share * (state.tension - means[node].tension);
      }
    });
    return means;
  }

  /// At rest, and how it changes with the node's angles.
  [[nodiscard]] const Vec<3>& director(int node) const { return directors_[node].initial(); }
  [[nodiscard]] Small<Dual<2>, 3> turn(int node, const Vec<2>& angles) const {
    return directors_[node].change(Dual<2>::variable(0, angles[0]), Dual<2>::variable(1, angles[1]));
  }

  /// The work of a moment on a node since its angles were zero: its size, times the director's turn about it.
  [[nodiscard]] Dual<2> work(const Vector& d, int node, const Vec<3>& moment) const {
    const Director& director = directors_[node];
    const Vec<3> ahead = moment.normalized().cross(director.axes().col(2));
    const Vec<3> start = ahead.cross(moment.normalized());
    const auto change = turn(node, d.segment<2>(5 * node + 3));
    Dual<2> x = start.dot(director.initial());
    Dual<2> y = ahead.dot(director.initial());
    for (int i = 0; i < 3; ++i) {
      x += start[i] * change[i];
      y += ahead[i] * change[i];
    }
    return 2 * moment.norm() * atan(y / (sqrt(x * x + y * y) + x));
  }

  /// Moves the zero of the angles that have grown large to where they are, and returns by how much.
  Vector rebase(const Vector& d) {
    Vector shift = Vector::Zero(d.size());
    for (int node = 0; node < std::ssize(directors_); ++node) {
      if (const Vec<2> angles = d.segment<2>(5 * node + 3); angles.norm() > 0.5) {
        directors_[node].rebase(angles);
        shift.segment<2>(5 * node + 3) = angles;
      }
    }
    return shift;
  }

  void archive(Archive& archive) {
    std::vector<Mat<3>> axes(directors_.size());
    std::ranges::transform(directors_, axes.begin(), &Director::axes);
    archive("axes", axes);
    for (std::size_t node = 0; node < axes.size(); ++node) {
      directors_.at(node).set_axes(axes[node]);
    }
  }

 private:
  static constexpr int grain = 256;

  static Director mirrored(const Vec<3>& normal, const std::vector<Vec<3>>& planes, const Vec<3>& place) {
    const Vec<3> line = planes[0].cross(planes.back()).normalized();
    const Vec<3> within =
        planes.size() > 1 ? Vec<3>(line.dot(normal) * line) : normal - planes[0].dot(normal) * planes[0];
    require(within.norm() > 0.5, "the shell does not meet its plane of symmetry at a right angle at {}",
            to_text(place));
    return {within.normalized(), planes[0]};
  }

  template <class T>
  [[nodiscard]] std::vector<Small<T, 3>> turns(const Vector& d) const {
    std::vector<Small<T, 3>> result(directors_.size());
    const auto turn = [&](Range nodes) {
      for (int node = nodes.begin; node < nodes.end; ++node) {
        std::array<T, 2> angles{d[5 * node + 3], d[5 * node + 4]};
        if constexpr (!std::same_as<T, double>) {
          angles[0].gradient[0] = angles[1].gradient[1] = 1;
        }
        result[node] = directors_[node].change(angles[0], angles[1]);
      }
    };
    parallel_for(static_cast<int>(result.size()), turn, grain);
    return result;
  }

  template <class Visit>
  void for_each_element(const Visit& visit, int part = 0, int parts = 1) const {
    const auto each = [&](const auto& elements) {
      const Range range = part_of(static_cast<int>(elements.size()), part, parts);
      std::for_each(elements.begin() + range.begin, elements.begin() + range.end, visit);
    };
    each(triangles_);
    each(quadrilaterals_);
  }

  std::vector<Director> directors_;
  std::vector<SurfaceElement<Triangle>> triangles_;
  std::vector<SurfaceElement<Quadrilateral>> quadrilaterals_;
};

}  // namespace coapt::solid::detail
