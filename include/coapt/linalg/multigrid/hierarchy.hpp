// The levels of an algebraic multigrid method on all the unknowns together, and its cycle.
#pragma once

#include <Eigen/LU>
#include <cmath>
#include <utility>
#include <vector>

#include "coapt/linalg/multigrid/aggregation.hpp"
#include "coapt/linalg/multigrid/coarse_stabilization.hpp"
#include "coapt/linalg/multigrid/incomplete_lu.hpp"
#include "coapt/linalg/multigrid/stiff_unknowns.hpp"

namespace coapt::linalg::detail {

template <int B, Halo H = Alone>
class Hierarchy {
 public:
  /// Whether the coarse levels were built for a matrix with this one's pattern.
  template <BlockRows<B> Matrix>
  [[nodiscard]] bool fits(const Matrix& matrix) const {
    if (levels_.empty()) {
      return false;
    }
    const auto& pattern = levels_[0].matrix.pattern;
    return pattern ? pattern == matrix.shared_pattern() : entries_ == matrix.shared_pattern()->entries();
  }

  /// Builds every level.
  template <BlockRows<B> Matrix>
  void build(const Matrix& matrix, H halo = {}) {
    const Pattern& pattern = *matrix.shared_pattern();
    scale_.setZero();
    for (int node = 0; node < pattern.rows(); ++node) {
      scale_ += matrix[pattern.offset(node, node)].diagonal().cwiseAbs();
    }
    const double nodes = halo.sum(pattern.rows());
    for (double& scale : scale_) {
      const double total = halo.sum(scale);
      scale = total > 0 ? std::sqrt(nodes / total) : 1;
    }
    entries_ = pattern.entries();
    dense_.resize(0, 0);
    levels_.resize(1);
    Level& finest = levels_[0];
    finest.halo = std::move(halo);
    units_.assign(pattern.rows() + finest.halo.ghosts(), Quad::Ones());
    finest.matrix.assign(matrix, scale_, units_);
    if (finest.halo.sum(find_stiff_units(finest.matrix, units_) ? 1 : 0) > 0) {
      finest.halo.update(units_);
      finest.matrix.assign(matrix, scale_, units_);
    }
    finest.factorize();
    while (coarsen()) {
    }
    if (const Level& last = levels_.back();
        !last.halo.split() && last.rows() <= (levels_.size() > 1 ? 4 : 1) * dense_nodes) {
      factorize_coarsest();
    }
  }

  /// Renews the finest level only.
  template <BlockRows<B> Matrix>
  void update(const Matrix& matrix) {
    levels_[0].matrix.assign(matrix, scale_, units_);
    levels_[0].factorize();
  }

  /// Begins a solve. Its first cycles visit the second level once. If it drags on, as under strong convection, the
  /// later ones do twice.
  void begin() { cycles_ = 0; }

  /// z = one cycle's approximation of inverse(A) r. Entries beyond those of A come out as zero.
  void apply(const Vector& r, Vector& z) {
    Level& finest = levels_[0];
    parallel_for(finest.rows(), [&](Range range) {
      const Vec<B> scale = scale_;
      for (int node = range.begin; node < range.end; ++node) {
        finest.load[node] = narrowed(r.segment<B>(B * node).cwiseProduct(scale)).cwiseProduct(units_[node]);
      }
    });
    ++cycles_;
    cycle(0);
    z.resize(r.size());
    z.tail(r.size() - B * finest.rows()).setZero();
    parallel_for(finest.rows(), [&](Range range) {
      const Vec<B> scale = scale_;
      for (int node = range.begin; node < range.end; ++node) {
        z.segment<B>(B * node) = widened(finest.solution[node].cwiseProduct(units_[node])).cwiseProduct(scale);
      }
    });
  }

  /// y = A z in single precision, for the z that `apply` gave last.
  void image(Vector& y) {
    Level& finest = levels_[0];
    finest.halo.update(finest.solution);
    y.resize(B * finest.rows());
    finest.matrix.multiply(finest.solution, [&, inverse = Vec<B>(scale_.cwiseInverse())](int row, const Quad& value) {
      y.segment<B>(B * row) = widened(value.cwiseQuotient(units_[row])).cwiseProduct(inverse);
    });
  }

  /// Of the matrices, factors and transfers on this rank.
  [[nodiscard]] std::size_t bytes() const {
    std::size_t total = 2 * sizeof(double) * dense_.size();
    for (const Level& level : levels_) {
      total += level.matrix.blocks.size() * (sizeof(CompactBlock<B>) + sizeof(int)) + level.smoother.bytes() +
               2 * level.prolongation.weights.size() * (sizeof(float) + sizeof(int));
    }
    return total;
  }

  /// The coarse levels, which stem from an earlier matrix. The finest awaits the next `update`.
  void archive(Archive& archive)
    requires std::same_as<H, Alone>
  {
    archive("entries", entries_);
    archive("scale", scale_);
    archive("units", units_);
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
        levels_[k].factorize();
      }
    }
    if (archive.loading() && dense_.size() > 0) {
      coarsest_.compute(dense_);
    }
  }

 private:
  static constexpr int dense_nodes = 48;
  static constexpr int light_cycles = 20;

  struct Level {
    CompactMatrix<B> matrix;
    H halo;
    IncompleteLu<B> smoother;
    Transfer prolongation;
    Transfer restriction;
    CompactVector load;
    CompactVector solution;
    CompactVector work;

    [[nodiscard]] int rows() const { return matrix.pattern->rows(); }

    void factorize() {
      smoother.factorize(matrix);
      for (CompactVector* vector : {&load, &solution, &work}) {
        vector->resize(rows() + halo.ghosts(), Quad::Zero());
      }
    }

    const CompactVector& residual() {
      halo.update(solution);
      matrix.residual(load, solution, work);
      return work;
    }

    void smooth() {
      halo.update(solution);
      smoother.smooth(matrix, load, solution, work);
    }
  };

  COAPT_INLINE static Quad narrowed(const Vec<B>& values) {
    const auto at = [&](int i) { return i < B ? static_cast<float>(values[i]) : 0; };
    return {at(0), at(1), at(2), at(3)};
  }

  COAPT_INLINE static Vec<B> widened(const Quad& values) { return values.head<B>().template cast<double>(); }

  /// Adds a level, if that gains anything.
  bool coarsen() {
    Level& fine = levels_.back();
    const double nodes = fine.halo.sum(fine.rows());
    if (nodes <= dense_nodes) {
      return false;
    }
    auto [prolongation, own] = smoothed_prolongation(fine.matrix, fine.halo);
    if (prolongation.sources == 0 || prolongation.sources == nodes) {
      return false;
    }
    Level coarse;
    coarse.halo = fine.halo.coarsen(fine.matrix, prolongation, own, coarse.matrix);
    fine.restriction = prolongation.transposed();
    fine.prolongation = std::move(prolongation);
    restabilize(coarse.matrix, coarse.halo);
    coarse.factorize();
    levels_.push_back(std::move(coarse));
    return true;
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
    if (dense_.size() == 0) {  // few nodes are coupled to another, so the smoother is all but exact
      level.smoother.solve(level.load, level.solution);
      return;
    }
    Vector x(B * level.rows());
    for (int node = 0; node < level.rows(); ++node) {
      x.segment<B>(B * node) = widened(level.load[node]);
    }
    x = coarsest_.solve(x).eval();
    for (int node = 0; node < level.rows(); ++node) {
      level.solution[node] = narrowed(x.segment<B>(B * node));
    }
  }

  void cycle(std::size_t depth) {  // NOLINT(misc-no-recursion)
    Level& level = levels_[depth];
    if (depth + 1 == levels_.size()) {
      solve_coarsest(level);
    } else if (depth == 0 || (depth == 1 && cycles_ <= light_cycles)) {
      // These are where the time goes, and GMRES does as well without more.
      correct(depth, level.load, /*keep=*/false);
    } else {
      level.smoother.solve(level.load, level.solution);
      for (int pass = 0; pass < 2; ++pass) {  // a W-cycle, which keeps the iterations flat as levels are added
        correct(depth, level.residual(), /*keep=*/true);
      }
    }
  }

  /// Corrects a level's solution on the next coarser one, or replaces it, and then smooths it.
  void correct(std::size_t depth, const CompactVector& residual, bool keep) {  // NOLINT(misc-no-recursion)
    Level& level = levels_[depth];
    Level& coarse = levels_[depth + 1];
    level.restriction.multiply(residual, coarse.load);
    coarse.halo.accumulate(coarse.load);
    cycle(depth + 1);
    coarse.halo.update(coarse.solution);
    level.prolongation.multiply(coarse.solution, level.solution, keep);
    level.smooth();
  }

  Vec<B> scale_ = Vec<B>::Ones();
  CompactVector units_;  // of each node on the finest level
  int entries_ = 0;      // of its pattern
  std::vector<Level> levels_;
  int cycles_ = 0;         // of this solve
  Eigen::MatrixXd dense_;  // the coarsest matrix
  Eigen::PartialPivLU<Eigen::MatrixXd> coarsest_;
};

}  // namespace coapt::linalg::detail
