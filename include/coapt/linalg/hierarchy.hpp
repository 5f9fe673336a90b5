// The levels of an algebraic multigrid method on all the unknowns together, and its cycle.
#pragma once

#include <Eigen/LU>
#include <utility>
#include <vector>

#include "coapt/linalg/aggregation.hpp"
#include "coapt/linalg/coarse_stabilization.hpp"
#include "coapt/linalg/incomplete_lu.hpp"
#include "coapt/linalg/stiff_unknowns.hpp"

namespace coapt::linalg::detail {

template <int B>
class Hierarchy {
 public:
  /// Whether the coarse levels were built for a matrix with this one's pattern.
  [[nodiscard]] bool fits(const BlockMatrix<B>& matrix) const {
    if (levels_.empty()) {
      return false;
    }
    const auto& pattern = levels_[0].matrix.pattern;
    return pattern ? pattern == matrix.shared_pattern() : entries_ == matrix.pattern().entries();
  }

  /// Builds every level.
  void build(const BlockMatrix<B>& matrix) {
    scale_.setZero();
    for (int node = 0; node < matrix.nodes(); ++node) {
      scale_ += matrix(node, node).diagonal().cwiseAbs() / matrix.nodes();
    }
    scale_ = (scale_.array() > 0).select(scale_.array().rsqrt(), 1.0);
    entries_ = matrix.pattern().entries();
    dense_.resize(0, 0);
    levels_.resize(1);
    levels_[0].matrix.assign(matrix, scale_);
    stiff_.find(levels_[0].matrix);
    factorize_finest();
    while (levels_.back().matrix.pattern->rows() > dense_nodes) {
      Level& fine = levels_.back();
      fine.prolongation = smoothed_prolongation(fine.matrix);
      if (const int rows = fine.matrix.pattern->rows();
          fine.prolongation.sources == 0 || fine.prolongation.sources == rows) {
        break;
      }
      fine.restriction = fine.prolongation.transposed();
      Level coarse;
      coarse.matrix = galerkin_product(fine.restriction, fine.matrix, fine.prolongation);
      restabilize(coarse.matrix);
      coarse.smoother.factorize(coarse.matrix);
      levels_.push_back(std::move(coarse));
    }
    if (levels_.back().matrix.pattern->rows() <= (levels_.size() > 1 ? 4 : 1) * dense_nodes) {
      factorize_coarsest();
    }
  }

  /// Renews the finest level only.
  void update(const BlockMatrix<B>& matrix) {
    levels_[0].matrix.assign(matrix, scale_);
    factorize_finest();
  }

  /// z = one cycle's approximation of inverse(A) r. Entries beyond those of A come out as zero.
  void apply(const Vector& r, Vector& z) {
    Level& finest = levels_[0];
    const int nodes = finest.matrix.pattern->rows();
    finest.load.resize(nodes, Quad::Zero());
    parallel_for(nodes, [&](Range range) {
      for (int node = range.begin; node < range.end; ++node) {
        finest.load[node].template head<B>() = r.segment<B>(B * node).cwiseProduct(scale_).template cast<float>();
      }
    });
    stiff_.scale(finest.load);
    cycle(0);
    stiff_.scale(finest.solution);
    z.resize(r.size());
    z.tail(r.size() - B * nodes).setZero();
    parallel_for(nodes, [&](Range range) {
      for (int node = range.begin; node < range.end; ++node) {
        z.segment<B>(B * node) = finest.solution[node].template head<B>().template cast<double>().cwiseProduct(scale_);
      }
    });
  }

  /// The coarse levels, which stem from an earlier matrix. The finest awaits the next `update`.
  void archive(Archive& archive) {
    archive("entries", entries_);
    archive("scale", scale_);
    archive("stiff", stiff_);
    archive("dense", dense_);
    auto depth = levels_.size();
    archive("depth", depth);
    if (archive.loading()) {
      levels_ = std::vector<Level>(depth);
    }
    for (std::size_t k = 1; k < depth; ++k) {
      archive(fmt::format("prolongation {}", k), levels_[k - 1].prolongation);
      archive(fmt::format("matrix {}", k), levels_[k].matrix);
      if (archive.loading()) {
        levels_[k - 1].restriction = levels_[k - 1].prolongation.transposed();
        levels_[k].smoother.factorize(levels_[k].matrix);
      }
    }
    if (archive.loading() && dense_.size() > 0) {
      coarsest_.compute(dense_);
    }
  }

 private:
  static constexpr int dense_nodes = 48;

  struct Level {
    CompactMatrix<B> matrix;
    IncompleteLu<B> smoother;
    Transfer prolongation;
    Transfer restriction;
    CompactVector load;
    CompactVector solution;
    CompactVector residual;

    void smooth() {
      matrix.residual(load, solution, residual);
      smoother.solve(residual);
      for (std::size_t node = 0; node < solution.size(); ++node) {
        solution[node] += residual[node];
      }
    }
  };

  void factorize_finest() {
    stiff_.scale(levels_[0].matrix);
    levels_[0].smoother.factorize(levels_[0].matrix);
  }

  void factorize_coarsest() {
    const CompactMatrix<B>& matrix = levels_.back().matrix;
    const Pattern& pattern = *matrix.pattern;
    dense_.setZero(B * pattern.rows(), B * pattern.rows());
    for (int row = 0; row < pattern.rows(); ++row) {
      for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k) {
        dense_.block<B, B>(B * row, B * pattern.columns[k]) =
            matrix.blocks[k].template topRows<B>().template cast<double>();
      }
    }
    coarsest_.compute(dense_);
  }

  void solve_coarsest(Level& level) {
    const int nodes = level.matrix.pattern->rows();
    if (dense_.size() == 0) {  // few nodes are coupled to another, so the smoother is all but exact
      level.smooth();
      return;
    }
    Vector x(B * nodes);
    for (int node = 0; node < nodes; ++node) {
      x.segment<B>(B * node) = level.load[node].template head<B>().template cast<double>();
    }
    x = coarsest_.solve(x).eval();
    for (int node = 0; node < nodes; ++node) {
      level.solution[node].template head<B>() = x.segment<B>(B * node).template cast<float>();
    }
  }

  void cycle(std::size_t depth) {  // NOLINT(misc-no-recursion)
    Level& level = levels_[depth];
    level.solution.assign(level.load.size(), Quad::Zero());
    if (depth + 1 == levels_.size()) {
      solve_coarsest(level);
      return;
    }
    if (depth == 0) {  // the finest level is where the time goes, and GMRES does as well without smoothing it twice
      correct(depth, level.load);
      return;
    }
    level.solution = level.load;
    level.smoother.solve(level.solution);
    for (int pass = 0; pass < 2; ++pass) {  // a W-cycle, which keeps the iterations flat as levels are added
      level.matrix.residual(level.load, level.solution, level.residual);
      correct(depth, level.residual);
    }
  }

  /// Corrects a level's solution on the next coarser one, then smooths it.
  void correct(std::size_t depth, const CompactVector& residual) {  // NOLINT(misc-no-recursion)
    Level& level = levels_[depth];
    Level& coarse = levels_[depth + 1];
    coarse.load.assign(level.prolongation.sources, Quad::Zero());
    level.restriction.add_product(residual, coarse.load);
    cycle(depth + 1);
    level.prolongation.add_product(coarse.solution, level.solution);
    level.smooth();
  }

  Vec<B> scale_ = Vec<B>::Ones();
  StiffUnknowns<B> stiff_;
  int entries_ = 0;  // of the finest pattern
  std::vector<Level> levels_;
  Eigen::MatrixXd dense_;  // the coarsest matrix
  Eigen::PartialPivLU<Eigen::MatrixXd> coarsest_;
};

}  // namespace coapt::linalg::detail
