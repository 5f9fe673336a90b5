// L D transpose(L) of a sparse symmetric matrix, without pivoting, so that D counts its negative eigenvalues.
#pragma once

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "coapt/linalg/direct/fronts.hpp"
#include "coapt/linalg/direct/panel.hpp"

namespace coapt::linalg::detail {

/// Tells when a matrix has other entries than the one before.
class PatternWatch {
 public:
  bool changed(const SparseMatrix& matrix);

 private:
  std::vector<int> last_;
};

/// Eigen's, entry by entry: the faster for a curve, whose factors are thin.
template <class Factors = Eigen::SimplicialLDLT<SparseMatrix>>
class ThinLdlt {
 public:
  /// False if a pivot is zero or not finite. The matrix is compressed, and has both its triangles.
  [[nodiscard]] bool factorize(const SparseMatrix& matrix) {
    if (watch_.changed(matrix)) {
      factors_.analyzePattern(matrix);
    }
    factors_.factorize(matrix);
    return factors_.info() == Eigen::Success && factors_.vectorD().allFinite();
  }

  [[nodiscard]] int negatives() const { return static_cast<int>((factors_.vectorD().array() < 0).count()); }
  [[nodiscard]] Vector solve(const Vector& load) const { return factors_.solve(load); }

 private:
  PatternWatch watch_;
  Factors factors_;
};

/// The multifrontal method on nodes of `B` unknowns. On a surface nearly all its work is in products of dense blocks.
template <int B>
class FrontalLdlt {
 public:
  [[nodiscard]] bool factorize(const SparseMatrix& matrix) {
    if (watch_.changed(matrix)) {
      plan_ = Fronts(matrix, B);
      lay_out();
    }
    std::vector<Eigen::MatrixXd> wholes(plan_.fronts.size());
    std::vector<int> counts(threads() + 1);
    for_each_part(threads(), [&](int part) { counts[part] = factorize(matrix, plan_.shares[part], wholes); });
    if (std::ranges::min(counts) >= 0) {
      counts.back() = factorize(matrix, plan_.shares.back(), wholes);
    }
    negatives_ = std::accumulate(counts.begin(), counts.end(), 0);
    return std::ranges::min(counts) >= 0;
  }

  [[nodiscard]] int negatives() const { return negatives_; }

  [[nodiscard]] Vector solve(Vector x) const {
    std::vector<Vector> spills(threads(), Vector::Zero(x.size()));
    for_each_part(threads(), [&](int part) { forward(plan_.shares[part], x, spills[part]); });
    std::for_each(spills.begin() + 1, spills.end(), [&](const Vector& spill) { spills[0] += spill; });
    forward(plan_.shares.back(), x, spills[0]);
    backward(plan_.shares.back(), x);
    for_each_part(threads(), [&](int part) { backward(plan_.shares[part], x); });
    return x;
  }

 private:
  using Panel = detail::Panel<B>;

  [[nodiscard]] int threads() const { return static_cast<int>(plan_.shares.size()) - 1; }

  static std::ptrdiff_t room(const Front& front) {
    std::ptrdiff_t total = 0;
    for (int k = 0; k < front.pivots; ++k) {
      total += Panel::room(B * (static_cast<int>(front.nodes.size()) - k));
    }
    return total;
  }

  void lay_out() {
    starts_.resize(plan_.fronts.size());
    std::ptrdiff_t total = 0;
    for (const auto& share : plan_.shares) {
      for (const int f : share) {
        starts_[f] = std::exchange(total, total + room(plan_.fronts[f]));
      }
    }
    panels_.resize(total);
  }

  /// Gives the number of negative pivots in those fronts, or -1 if one is singular.
  int factorize(const SparseMatrix& matrix, const std::vector<int>& share, std::vector<Eigen::MatrixXd>& wholes) {
    int negatives = 0;
    std::vector<int> local(plan_.places.size());
    for (const int f : share) {
      const Front& front = plan_.fronts[f];
      for (int k = 0; const int node : front.nodes) {
        local[node] = B * k++;
      }
      Eigen::MatrixXd& whole = wholes[f];
      gather(matrix, front, local, whole);
      for (const int child : front.children) {
        take_remainder(plan_.fronts[child], wholes[child], local, whole);
        wholes[child] = {};
      }
      if (!eliminate(whole, B * front.pivots)) {
        return -1;
      }
      double* next = &panels_[starts_[f]];
      for (int k = 0; k < front.pivots; ++k) {
        const auto rows = whole.rows() - B * k;
        next += Panel::pack(whole.block(B * k, B * k, rows, B), next);
      }
      negatives += static_cast<int>((whole.diagonal().head(B * front.pivots).array() < 0).count());
    }
    return negatives;
  }

  /// What a front passes on goes to `spill`, since other threads may have something for the same nodes.
  void forward(const std::vector<int>& share, Vector& x, Vector& spill) const {
    Vector part = Vector::Zero(x.size() + Panel::width);
    for (const int f : share) {
      const auto& [nodes, pivots, children] = plan_.fronts[f];
      for (int k = 0; k < std::ssize(nodes); ++k) {
        part.segment<B>(B * k) = spill.segment<B>(B * nodes[k]);
      }
      for (int k = 0; k < pivots; ++k) {
        part.segment<B>(B * k) += x.segment<B>(B * nodes[k]);
      }
      const double* panel = &panels_[starts_[f]];
      for (int k = 0; k < pivots; ++k) {
        const int rows = B * (static_cast<int>(nodes.size()) - k);
        x.segment<B>(B * nodes[k]) = Panel::forward(panel, rows, &part[B * k]);
        panel += Panel::room(rows);
      }
      for (int k = pivots; k < std::ssize(nodes); ++k) {
        spill.segment<B>(B * nodes[k]) = part.segment<B>(B * k);
      }
    }
  }

  void backward(const std::vector<int>& share, Vector& x) const {
    Vector part = Vector::Zero(x.size() + Panel::width);
    for (auto place = share.size(); place-- > 0;) {
      const auto& [nodes, pivots, children] = plan_.fronts[share[place]];
      for (int k = 0; k < std::ssize(nodes); ++k) {
        part.segment<B>(B * k) = x.segment<B>(B * nodes[k]);
      }
      const double* panel = panels_.data() + starts_[share[place]] + room(plan_.fronts[share[place]]);
      for (int k = pivots - 1; k >= 0; --k) {
        const int rows = B * (static_cast<int>(nodes.size()) - k);
        panel -= Panel::room(rows);
        x.segment<B>(B * nodes[k]) = part.segment<B>(B * k) = Panel::backward(panel, rows, &part[B * k]);
      }
    }
  }

  /// Only the lower triangle of a front is kept up.
  void gather(const SparseMatrix& matrix, const Front& front, const std::vector<int>& local,
              Eigen::MatrixXd& whole) const {
    whole.setZero(B * std::ssize(front.nodes), B * std::ssize(front.nodes));
    for (int j = 0; j < B * front.pivots; ++j) {
      const int node = front.nodes[j / B];
      for (SparseMatrix::InnerIterator entry(matrix, B * node + j % B); entry; ++entry) {
        if (const int other = entry.index() / B; plan_.places[other] >= plan_.places[node]) {
          whole(local[other] + entry.index() % B, j) = entry.value();
        }
      }
    }
  }

  static void take_remainder(const Front& child, const Eigen::MatrixXd& from, const std::vector<int>& local,
                             Eigen::MatrixXd& whole) {
    for (int j = child.pivots; j < std::ssize(child.nodes); ++j) {
      for (int i = j; i < std::ssize(child.nodes); ++i) {
        whole.block<B, B>(local[child.nodes[i]], local[child.nodes[j]]) += from.block<B, B>(B * i, B * j);
      }
    }
  }

  /// Leaves L below the diagonal of the first columns, D on it, and the remainder beyond them.
  static bool eliminate(Eigen::MatrixXd& whole, int pivots) {
    constexpr int width = 8 * B;
    const auto size = whole.rows();
    Eigen::MatrixXd scaled(size, std::min(width, pivots));  // L D, for the columns of one panel
    for (int first = 0; first < pivots; first += width) {
      const int count = std::min(width, pivots - first);
      for (int k = 0, j = first; k < count; ++k, ++j) {
        auto column = whole.col(j).tail(size - j);
        column.noalias() -= whole.block(j, first, size - j, k) * scaled.row(j).head(k).transpose();
        if (!std::isnormal(column[0])) {
          return false;
        }
        scaled.col(k).tail(size - j) = column;
        column.tail(size - j - 1) *= 1 / whole(j, j);
      }
      const auto rest = size - first - count;
      if (rest > 0) {
        whole.bottomRightCorner(rest, rest).triangularView<Eigen::Lower>() -=
            whole.block(first + count, first, rest, count) * scaled.bottomLeftCorner(rest, count).transpose();
      }
    }
    return true;
  }

  PatternWatch watch_;
  Fronts plan_;
  std::vector<std::ptrdiff_t> starts_;   // of each front's panels
  coapt::detail::Paged<double> panels_;  // in the order that they are read, since a solve waits for memory
  int negatives_ = 0;
};

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/direct/ldlt.ipp"
#endif
