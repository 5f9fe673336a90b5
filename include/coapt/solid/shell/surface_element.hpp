// One cell of a Reissner-Mindlin shell under large rotations.
#pragma once

#include <array>
#include <vector>

#include "coapt/fem/quadrature.hpp"
#include "coapt/solid/section.hpp"
#include "coapt/solid/shell/directors.hpp"
#include "coapt/solid/shell/layers.hpp"
#include "coapt/solid/shell/membrane_state.hpp"
#include "coapt/solid/shell/strains.hpp"

namespace coapt::solid::detail {

/// The energy is a function of the scalar products of the rule, and those are quadratic in the corners and the
/// directors. So only the material is differentiated by dual numbers, and the rest by the chain rule.
template <CellType Cell>
class SurfaceElement {
 public:
  static constexpr int corners = Cell::nodes;
  static constexpr int size = 5 * corners;
  using Nodes = std::array<int, corners>;
  template <class T>
  using Turns = std::vector<Small<T, 3>>;  ///< the change of the director at each node of the mesh

  /// `stiffness` is the material's along an axis, over that in shear.
  SurfaceElement(const Nodes& nodes, const std::vector<Vec<3>>& points, const std::vector<Director>& directors,
                 const Section& section, double stiffness, int kind, const std::array<bool, corners>& seams)
      : nodes_(nodes), kind_(kind) {
    mesh::CellMap<Cell, 3> map;
    Eigen::Matrix<double, 3, corners> places;
    Vec<corners> thicknesses;
    for (int a = 0; a < corners; ++a) {
      map.corners[a] = points[nodes[a]];
      places.col(a) = points[nodes[a]] - points[nodes[0]];
      thicknesses[a] = section.thickness_at(nodes[a]);
    }
    initial_.template leftCols<Rule::tangents>() = places * Rule::differences();
    for (int a = 0; a < corners; ++a) {
      const double cosine = directors[nodes[a]].initial().dot(map.normal(Cell::corners[a]).normalized());
      if (std::abs(cosine) < 0.1) {
        throw InputError(fmt::format("the shell folds too sharply at {} to have a normal there; round it off",
                                     to_text(points[nodes[a]])));
      }
      signs_[a] = cosine > 0 ? 1 : -1;
      initial_.col(Rule::tangents + a) = signs_[a] * directors[nodes[a]].initial();
    }
    for (int q = 0; const auto& [xi, weight] : fem::quadrature<Cell, 2>) {
      const double thickness = thicknesses.dot(Vec<corners>(Cell::values(xi).data()));
      Site<Cell> site{.xi = xi,
                      .frame = frame(map, xi, section),
                      .vectors = initial_,
                      .flexibility = stiffness * thickness * thickness,
                      .seams = seams};
      const Mat<2> inverse = (site.frame.transpose() * map.jacobian(xi)).inverse();
      for (int a = 0; a < corners; ++a) {
        site.gradients.col(a) = inverse.transpose() * Vec<2>(Cell::gradients(xi)[a].data());
      }
      points_[q++] = {Rule::strains(site), weight * map.normal(xi).norm(), thickness};
    }
  }

  [[nodiscard]] const Nodes& nodes() const { return nodes_; }
  /// Of its material.
  [[nodiscard]] int kind() const { return kind_; }

  /// Gives it at rest the strains that a small displacement u would, in which the directors change by `turns`.
  void prestrain(const Vector& u, const Turns<double>& turns) {
    const Vectors moved = moves(u, turns);
    for (int k = 0; k < Rule::count; ++k) {
      const auto [m, n] = Rule::factors[k];
      prestrain_[k] = initial_.col(m).dot(moved.col(n)) + moved.col(m).dot(initial_.col(n));
    }
  }

  [[nodiscard]] double energy(const Vector& d, const Turns<double>& turns, const AnyMaterial& material) const {
    const Changes products = changes(moves(d, turns));
    double sum = 0;
    for (const Point& point : points_) {
      const Vec<8> strains = point.strains.lazyProduct(products);
      sum += point.area * (layered_energy(material, point.thickness, strains.head<6>()) +
                           point.thickness * material.shear_modulus() / 2 * strains.tail<2>().squaredNorm());
    }
    return sum;
  }

  /// Marks the nodes whose directors are on the same side of this cell as they were at rest.
  void mark_upright(const Vector& d, const Turns<double>& turns, std::vector<bool>& upright) const {
    const Vectors now = initial_ + moves(d, turns);
    const Vec<3> normal = now.col(0).cross(now.col(1));
    for (int a = 0; a < corners; ++a) {
      upright[nodes_[a]] = upright[nodes_[a]] || normal.dot(now.col(Rule::tangents + a)) > 0;
    }
  }

  [[nodiscard]] Vec<size> gradient(const Vector& d, const Turns<Dual<2, 1>>& turns, const AnyMaterial& material) const {
    const Vectors moved = moves(d, turns);
    const Changes products = changes(moved);
    Changes forces = Changes::Zero();
    for (const Point& point : points_) {
      Vec<8> values = point.strains.lazyProduct(products);
      values.head<6>() = layered_forces(material, point.thickness, values.head<6>());
      values.tail<2>() *= point.thickness * material.shear_modulus();
      forces += point.strains.transpose().lazyProduct(Vec<8>(point.area * values));
    }
    return pull_back(initial_ + moved, turns, stress_of(forces));
  }

  /// The gradient of the energy, and its Hessian, with or without the geometric part.
  Vec<size> derivatives(const Vector& d, const Turns<Dual<2>>& turns, const AnyMaterial& material, bool geometric,
                        Mat<size>& hessian) const {
    const Vectors moved = moves(d, turns);
    const Changes products = changes(moved);
    Changes forces = Changes::Zero();
    Mat<Rule::count> stiffness = Mat<Rule::count>::Zero();
    for (const Point& point : points_) {
      Vec<8> values = point.strains.lazyProduct(products);
      const Dual<6> layers = layered_response(material, point.thickness, values.head<6>());
      const double shear = point.thickness * material.shear_modulus();
      values.head<6>() = layers.gradient;
      values.tail<2>() *= shear;
      const Eigen::Matrix<double, Rule::count, 8> spread = point.area * point.strains.transpose();
      forces += spread.lazyProduct(values);
      typename Rule::Strains weighted;
      weighted << layers.hessian.lazyProduct(point.strains.template topRows<6>()),
          shear * point.strains.template bottomRows<2>();
      stiffness += spread.lazyProduct(weighted);
    }
    const Vectors now = initial_ + moved;
    const Mat<Rule::vectors> stress = stress_of(forces);
    hessian = pull_back(now, turns, (geometric ? 1 : 0) * stress, stiffness);
    return pull_back(now, turns, stress);
  }

  [[nodiscard]] MembraneState membrane(const Vector& d, const Turns<double>& turns, const AnyMaterial& material) const {
    const Changes products = changes(moves(d, turns));
    const auto principal = [](const Mat<2>& m) {
      const double radius = std::sqrt(std::max(0.0, std::pow((m(0, 0) - m(1, 1)) / 2, 2) + m(0, 1) * m(1, 0)));
      return Vec<2>{m.trace() / 2 + radius, m.trace() / 2 - radius};
    };
    MembraneState mean;
    for (const Point& point : points_) {
      const Vec<8> e = point.strains * products;
      const Vec<6> n = layered_forces(material, point.thickness, e.head<6>());
      const Mat<2> strain{{e[0], e[2] / 2}, {e[2] / 2, e[1]}};
      const Mat<2> force{{n[0], n[2]}, {n[2], n[1]}};
      const Vec<3> own = e.head<3>() - point.strains.template topRows<3>() * prestrain_;  // since the mesh's shape
      const Mat<2> metric{{1 + 2 * own[0], own[2]}, {own[2], 1 + 2 * own[1]}};
      mean.strain += principal(strain) / corners;
      mean.stress += principal(force) / (point.thickness * corners);
      mean.tension += principal(force * metric) / (std::sqrt(metric.determinant()) * corners);
    }
    return mean;
  }

 private:
  using Rule = StrainRule<Cell>;
  using Vectors = typename Rule::Vectors;
  using Changes = Vec<Rule::count>;

  struct Point {
    typename Rule::Strains strains;
    double area = 0;
    double thickness = 0;
  };

  /// Its first axis follows the fibres.
  static Eigen::Matrix<double, 3, 2> frame(const mesh::CellMap<Cell, 3>& map, const Reference<2>& xi,
                                           const Section& section) {
    const Vec<3> normal = map.normal(xi).normalized();
    const Vec<3> along = section.fibres ? section.fibres(map(xi)) : Vec<3>(map.jacobian(xi).col(0));
    const Vec<3> second = normal.cross(along);
    if (!(second.norm() > 1e-3 * along.norm())) {
      throw InputError(
          fmt::format("the fibres at {} have no direction within the shell: {}", to_text(map(xi)), to_text(along)));
    }
    return (Eigen::Matrix<double, 3, 2>() << second.normalized().cross(normal), second.normalized()).finished();
  }

  template <class T>
  [[nodiscard]] Vectors moves(const Vector& d, const Turns<T>& turns) const {
    Eigen::Matrix<double, 3, corners> shifts;
    Vectors result;
    for (int a = 0; a < corners; ++a) {
      shifts.col(a) = d.segment<3>(5 * nodes_[a]) - d.segment<3>(5 * nodes_[0]);
      for (int i = 0; i < 3; ++i) {
        result(i, Rule::tangents + a) = signs_[a] * value_of(turns[nodes_[a]][i]);
      }
    }
    result.template leftCols<Rule::tangents>() = shifts * Rule::differences();
    return result;
  }

  /// Each is formed from displacements, never as a difference of large numbers.
  [[nodiscard]] Changes changes(const Vectors& moved) const {
    Changes result;
    for (int k = 0; k < Rule::count; ++k) {
      const auto [m, n] = Rule::factors[k];
      result[k] = initial_.col(m).dot(moved.col(n)) + moved.col(m).dot(initial_.col(n) + moved.col(n));
    }
    return result + prestrain_;
  }

  /// The derivatives by the products, as the matrix that takes the vectors to the derivatives by them.
  static Mat<Rule::vectors> stress_of(const Changes& forces) {
    Mat<Rule::vectors> stress = Mat<Rule::vectors>::Zero();
    for (int k = 0; k < Rule::count; ++k) {
      const auto [m, n] = Rule::factors[k];
      stress(m, n) += forces[k];
      stress(n, m) += forces[k];
    }
    return stress;
  }

  /// The derivative of a corner's director by its angles.
  template <class T>
  [[nodiscard]] Eigen::Matrix<double, 3, 2> swing(const Turns<T>& turns, int a) const {
    Eigen::Matrix<double, 3, 2> result;
    for (int i = 0; i < 3; ++i) {
      result.row(i) = signs_[a] * turns[nodes_[a]][i].gradient;
    }
    return result;
  }

  /// From derivatives by the products to those by the unknowns.
  template <class T>
  [[nodiscard]] Vec<size> pull_back(const Vectors& now, const Turns<T>& turns, const Mat<Rule::vectors>& stress) const {
    const Vectors pulls = now.lazyProduct(stress);
    Eigen::Matrix<double, 5, corners> result;
    result.template topRows<3>() = pulls.template leftCols<Rule::tangents>() * Rule::differences().transpose();
    for (int a = 0; a < corners; ++a) {
      result.col(a).template tail<2>() = swing(turns, a).transpose() * pulls.col(Rule::tangents + a);
    }
    return Vec<size>::Map(result.data());
  }

  /// The same for the second derivatives.
  [[nodiscard]] Mat<size> pull_back(const Vectors& now, const Turns<Dual<2>>& turns, const Mat<Rule::vectors>& stress,
                                    const Mat<Rule::count>& stiffness) const {
    constexpr int t = Rule::tangents;
    constexpr int padded = (size + 3) / 4 * 4;  // or Eigen would not use whole registers
    const auto differences = Rule::differences();
    std::array<Eigen::Matrix<double, 3, 2>, corners> swings;
    for (int a = 0; a < corners; ++a) {
      swings[a] = swing(turns, a);
    }
    using Slopes = Eigen::Matrix<double, padded, Rule::count>;
    Slopes slopes = Slopes::Zero();
    for (int k = 0; k < Rule::count; ++k) {
      const auto [m, n] = Rule::factors[k];
      for (int a = 0; a < corners; ++a) {
        slopes.template block<3, 1>(5 * a, k) =
            differences(a, m) * now.col(n) + (n < t ? differences(a, n) : 0) * now.col(m);
      }
      if (n >= t) {
        slopes.template block<2, 1>(5 * (n - t) + 3, k) = swings[n - t].transpose() * now.col(m);
      }
    }
    const Slopes weighted = slopes.lazyProduct(stiffness);
    const Mat<padded> material = weighted.lazyProduct(slopes.transpose());
    Mat<size> hessian = material.template topLeftCorner<size, size>();
    const Mat<corners> stretching = differences * stress.template topLeftCorner<t, t>() * differences.transpose();
    const Mat<corners> turning = differences * stress.template topRightCorner<t, corners>();
    for (int b = 0; b < corners; ++b) {
      const Vec<3> pull = signs_[b] * now * stress.col(t + b);
      for (int i = 0; i < 3; ++i) {
        hessian.template block<2, 2>(5 * b + 3, 5 * b + 3) += pull[i] * turns[nodes_[b]][i].hessian;
      }
      for (int a = 0; a < corners; ++a) {
        hessian.template block<3, 3>(5 * a, 5 * b).diagonal().array() += stretching(a, b);
        hessian.template block<3, 2>(5 * a, 5 * b + 3) += turning(a, b) * swings[b];
        hessian.template block<2, 3>(5 * b + 3, 5 * a) += turning(a, b) * swings[b].transpose();
      }
    }
    return hessian;
  }

  Nodes nodes_;
  int kind_;
  std::array<double, corners> signs_{};  // which turn a node's director to this cell's side
  Vectors initial_;
  Changes prestrain_ = Changes::Zero();
  std::array<Point, corners> points_;
};

}  // namespace coapt::solid::detail
