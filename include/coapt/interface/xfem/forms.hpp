// The integrals of Nitsche-XFEM (Thesis (5.10) to (5.12)) over the pieces, faces and chords of a cut.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/fem/quadrature.hpp"
#include "coapt/interface/cut/cut.hpp"
#include "coapt/interface/cut/linear.hpp"
#include "coapt/interface/ledger.hpp"
#include "coapt/interface/xfem/penalties.hpp"

namespace coapt::interfaces::detail {

/// What the step knows on one piece. Nodal values have a column for each node.
struct PieceData {
  Linear shape;
  Mat<3> moments;
  Eigen::Matrix<double, 2, 3> convecting;
  Eigen::Matrix<double, 2, 3> source;  ///< the force per volume, with what the past contributes to the inertia
  fluid::Scales<double> scales;

  /// Penalties that scale with this, rather than with mu alone, hold at any Reynolds number and any step.
  [[nodiscard]] double stiffness() const {
    const auto [rho, frequency, mu, h, speed_squared] = scales;
    return mu + rho * h * (std::sqrt(speed_squared) / 6 + h * frequency / 12);
  }
};

/// `B` is the number of unknowns at a node.
template <int B>
  requires(B == 3)
class CutForms {
 public:
  CutForms(const Cut& cut, const std::vector<PieceData>& data, const Penalties& penalties, Ledger<B>& ledger)
      : cut_(&cut), data_(&data), penalties_(penalties), ledger_(&ledger), shores_(cut.zone) {
    for (int k = 0; k < cut.zone; ++k) {
      for (const int node : cut.pieces[k].nodes) {
        supports_[node] += data[k].moments.sum();
      }
    }
    for (const Chord& chord : cut.chords) {
      if (chord.pieces[0] != chord.pieces[1]) {
        shores_[chord.pieces[0]] += cut.length(chord);
        shores_[chord.pieces[1]] += cut.length(chord);
      }
    }
  }

  /// rho (rate u + z.grad u + div z u / 2, v) + 2 mu (e(u), e(v)) - (p, div v) + (q, div u) = (source, v)
  static void galerkin(const PieceData& in, double rate, Mat<9>& matrix, Vec<9>& load) {
    const auto& gradients = in.shape.gradients;
    const double rho = in.scales.density;
    const Vec<3> means = in.moments.rowwise().sum();
    const double viscous = in.scales.viscosity * means.sum();
    const Mat<3> scalar = rho * (rate + in.convecting.cwiseProduct(gradients).sum() / 2) * in.moments +
                          rho * in.moments * in.convecting.transpose() * gradients +
                          viscous * gradients.transpose() * gradients;
    for (int a = 0; a < 3; ++a) {
      for (int b = 0; b < 3; ++b) {
        matrix.block<2, 2>(3 * a, 3 * b) +=
            scalar(a, b) * Mat<2>::Identity() + viscous * gradients.col(b) * gradients.col(a).transpose();
        matrix.block<2, 1>(3 * a, 3 * b + 2) -= means[b] * gradients.col(a);
        matrix.block<1, 2>(3 * a + 2, 3 * b) += means[a] * gradients.col(b).transpose();
      }
      load.segment<2>(3 * a) += in.source * in.moments.col(a);
    }
  }

  /// The interior penalty, and beside a cut cell the ghost penalty, over the whole edge. They tie a piece of no area
  /// to its neighbours.
  void add(const Face& face) const {
    const PieceData& first = (*data_)[face.pieces[0]];
    const PieceData& second = (*data_)[face.pieces[1]];
    const int from = face.side;
    const int to = (from + 1) % 3;
    const Vec<2> area = mesh::CellMap<Line, 2>{{first.shape.corners[from], first.shape.corners[to]}}.normal();
    const Vec<2> z = (first.convecting.col(from) + first.convecting.col(to)) / 2;
    fluid::Scales<double> at = first.scales;
    at.size = (first.scales.size + second.scales.size) / 2;
    at.viscosity = (first.scales.viscosity + second.scales.viscosity) / 2;
    at.speed_squared = z.squaredNorm();
    fluid::FacetWeights weights;
    penalties_.interior.add(at, std::abs(z.dot(area.normalized())), weights);
    const Piece& near = cut_->pieces[face.pieces[0]];
    const Piece& far = cut_->pieces[face.pieces[1]];
    if (!near.outline.empty()) {  // the cut cells come first
      weights.velocity += penalties_.ghost * at.size * (first.stiffness() + second.stiffness()) / 2;
    }

    std::array<int, 4> nodes{near.nodes[0], near.nodes[1], near.nodes[2], 0};
    Vec<4> jumps = Vec<4>::Zero();
    jumps.head<3>() = first.shape.gradients.transpose() * area.normalized();
    for (int b = 0; b < 3; ++b) {
      const int a = far.nodes[b] == nodes[from] ? from : (far.nodes[b] == nodes[to] ? to : 3);
      nodes[a] = far.nodes[b];
      jumps[a] -= second.shape.gradients.col(b).dot(area.normalized());
    }
    const Vec<3> factors = area.norm() * Vec<3>{weights.velocity, weights.velocity, weights.pressure};
    Mat<12> matrix = Mat<12>::Zero();
    for (int k = 0; k < 16; ++k) {
      matrix.block<3, 3>(3 * (k / 4), 3 * (k % 4)).diagonal() = jumps[k / 4] * jumps[k % 4] * factors;
    }
    ledger_->add(nodes, nodes, matrix);
  }

  /// On each side, with n pointing out of it and w and y the structure's velocity and test function,
  ///   -(sigma(u, p) n, v - y) - (u - w, sigma(v, -q) n) + gamma mu/h (u - w, v - y),
  /// and between the sides the terms that keep convection from making energy. `block` is the structure's.
  void add(const Chord& chord, int block) const {
    const Segment& segment = cut_->segments[chord.segment];
    const Vec<2> area = mesh::CellMap<Line, 2>{{segment.from, segment.to}}.normal();
    const double length = cut_->length(chord);
    if (length <= 0) {
      return;
    }
    Mat<18> matrix = Mat<18>::Zero();
    Eigen::Matrix<double, 18, 4> pull = Eigen::Matrix<double, 18, 4>::Zero();
    Eigen::Matrix<double, 4, 18> push = Eigen::Matrix<double, 4, 18>::Zero();
    Mat<4> grip = Mat<4>::Zero();
    for (const auto& [xi, share] : fem::quadrature<Line, 3>) {
      const double along = std::lerp(chord.span[0], chord.span[1], xi[0]);
      const double weight = share * length;
      const Vec<3> phi = (*data_)[chord.pieces[0]].shape.values(segment.at(along));
      Trace velocity = Trace::Zero();
      for (int a = 0; a < 3; ++a) {
        velocity.middleCols<2>(3 * a).diagonal().setConstant(phi[a]);
      }
      Eigen::Matrix<double, 2, 4> structure;
      structure << (1 - along) * Mat<2>::Identity(), along * Mat<2>::Identity();
      Vec<2> crossing;
      for (const int side : {0, 1}) {
        const PieceData& in = (*data_)[chord.pieces[side]];
        const Vec<2> normal = (1 - 2 * side) * area.normalized();
        const double penalty = tie(chord, side);
        const Trace force = weight * (penalty * velocity - traction(in, phi, normal));
        const Trace adjoint = weight * traction(in, -phi, normal);
        matrix.block<9, 9>(9 * side, 9 * side) += velocity.transpose() * force - adjoint.transpose() * velocity;
        pull.middleRows<9>(9 * side) += (weight * penalty * velocity - adjoint).transpose() * structure;
        push.middleCols<9>(9 * side) += structure.transpose() * force;
        grip += weight * penalty * structure.transpose() * structure;
        crossing[side] = in.scales.density * weight * area.normalized().dot(in.convecting * phi);
      }
      // -rho ({z.n} [u], {v}) - rho/2 ([z.n], {u.v})
      const Mat<2> convection = -crossing.mean() / 2 * Vec<2>::Ones() * Vec<2>{1, -1}.transpose() -
                                (crossing[0] - crossing[1]) / 4 * Mat<2>::Identity();
      for (int k = 0; k < 4; ++k) {
        matrix.block<9, 9>(9 * (k % 2), 9 * (k / 2)) += convection(k) * velocity.transpose() * velocity;
      }
    }
    std::array<int, 6> nodes{};
    for (int a = 0; a < 6; ++a) {
      nodes[a] = cut_->pieces[chord.pieces[a / 3]].nodes[a % 3];
      for (const int end : {0, 1}) {
        ledger_->pull(nodes[a], block * segment.nodes[end], pull.block<3, 2>(3 * a, 2 * end));
        ledger_->push(block * segment.nodes[end], nodes[a], push.block<2, 3>(2 * end, 3 * a));
      }
    }
    for (int k = 0; k < 4; ++k) {
      ledger_->grip(block * segment.nodes[k % 2], block * segment.nodes[k / 2],
                    grip.block<2, 2>(2 * (k % 2), 2 * (k / 2)));
    }
    ledger_->add(nodes, nodes, matrix);
  }

 private:
  using Trace = Eigen::Matrix<double, 2, 9>;

  /// sigma n from a piece's unknowns, whose pressures count with `phi`.
  static Trace traction(const PieceData& in, const Vec<3>& phi, const Vec<2>& normal) {
    Trace result;
    for (int a = 0; a < 3; ++a) {
      const Vec<2> gradient = in.scales.viscosity * in.shape.gradients.col(a);
      result.middleCols<2>(3 * a) = gradient.dot(normal) * Mat<2>::Identity() + gradient * normal.transpose();
      result.col(3 * a + 2) = -phi[a] * normal;
    }
    return result;
  }

  /// gamma mu/h, but never less than the method needs to be stable: the traction on a piece must be bounded by the
  /// strain in it and, through the ghost penalty, in its neighbours. In a film thinner than a cell those are thin too.
  [[nodiscard]] double tie(const Chord& chord, int side) const {
    const PieceData& in = (*data_)[chord.pieces[side]];
    const double h = in.shape.height();
    double support = 0;
    for (const int node : cut_->pieces[chord.pieces[side]].nodes) {
      support = std::max(support, supports_.at(node));
    }
    const double borrowed = std::min(penalties_.ghost * in.scales.size * in.scales.size, support);
    const double strained = std::max(2 * in.moments.sum() + borrowed, 1e-4 * h * h);
    const double least = 8 * in.scales.viscosity * shores_[chord.pieces[side]] / strained;
    return std::max(penalties_.nitsche * in.stiffness() / h, least);
  }

  const Cut* cut_;
  const std::vector<PieceData>* data_;
  Penalties penalties_;
  Ledger<B>* ledger_;
  std::vector<double> shores_;      // the length of the curve along each piece
  std::map<int, double> supports_;  // the area of the pieces at each node
};

}  // namespace coapt::interfaces::detail
