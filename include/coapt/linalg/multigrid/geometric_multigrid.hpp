// A V-cycle over nested meshes: Richardson's smoother on restricted additive Schwarz, and a direct coarse solve.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/linalg/multigrid/schwarz.hpp"

namespace coapt::linalg {

struct Smoothing {
  int sweeps = 1;        ///< before the coarse correction, and after it
  int overlap = 1;       ///< layers of cells
  double damping = 0.9;  ///< Richardson's factor
};

namespace detail {

/// How the unknowns of one mesh follow from those of the next coarser one.
struct Coarsening {
  std::shared_ptr<const CellLayout> coarse;
  int brood = 1;                                    ///< cell c lies in the coarse cell c / brood
  std::function<Eigen::MatrixXd(int cell)> nested;  ///< the unknowns of a cell from those of its coarse cell
  std::vector<std::vector<int>> groups;             ///< of fine cells, for the smoother
};

/// Coarse matrices are Galerkin's, cell by cell. Without any coarsening this is a direct solver.
/// The smoother keeps its factors as `Stored`, since it waits for memory.
template <std::floating_point Stored = float>
class GeometricMultigrid {
 public:
  /// The coarsenings start from the finest mesh.
  explicit GeometricMultigrid(const CellLayout& finest, std::vector<Coarsening> coarsenings = {},
                              Smoothing smoothing = {})
      : smoothing_(smoothing), direct_(frontal_lu<Exact>(coarsenings.empty() ? finest : *coarsenings.back().coarse)) {
    require(smoothing.sweeps >= 1 && smoothing.overlap >= 0 && smoothing.damping > 0 && smoothing.damping < 2,
            "smoothing needs a sweep, no negative overlap and a damping between 0 and 2, not {}, {} and {}",
            smoothing.sweeps, smoothing.overlap, smoothing.damping);
    const CellLayout* fine = &finest;
    for (Coarsening& link : coarsenings) {
      levels_.push_back({Schwarz<Stored>(*fine, link.groups, smoothing.overlap), prolongation(*fine, link),
                         CellMatrix(link.coarse), link.brood, std::move(link.nested)});
      fine = link.coarse.get();
    }
  }

  void factorize(const CellMatrix& finest, Vector weights) {
    const CellMatrix* fine = &finest;
    for (Level& level : levels_) {
      level.smoother.factorize(*fine, weights);
      const auto project = [&](Range cells) {
        Eigen::MatrixXd half;
        for (int cell = cells.begin; cell < cells.end; ++cell) {
          level.coarse[cell].setZero();
          for (int child = level.brood * cell; child < level.brood * (cell + 1); ++child) {
            const Eigen::MatrixXd nested = level.nested(child);
            half.noalias() = (*fine)[child] * nested;
            level.coarse[cell].noalias() += nested.transpose() * half;
          }
        }
      };
      parallel_for(level.coarse.layout().cells(), project, 32);
      fine = &level.coarse;
      weights = fine->weights();
    }
    direct_.factorize(*fine, weights);
  }

  /// Roughly the solution of `matrix x = load`, for the matrix last factorised or one near it.
  [[nodiscard]] Vector cycle(const CellMatrix& matrix, Vector load, std::size_t depth = 0) const {
    if (depth == levels_.size()) {
      direct_.solve(load);
      return load;
    }
    const Level& level = levels_[depth];
    Vector x = Vector::Zero(load.size());
    const auto residual = [&] {
      Vector rest = load;
      matrix.add_product(x.data(), rest, -1);
      return rest;
    };
    for (int sweep = 0; sweep < 2 * smoothing_.sweeps; ++sweep) {
      if (sweep == smoothing_.sweeps) {
        x += level.prolongation * cycle(level.coarse, level.prolongation.transpose() * residual(), depth + 1);
      }
      level.smoother.correct(sweep == 0 ? load : residual(), x, smoothing_.damping);
    }
    return x;
  }

 private:
  using Exact = std::common_type_t<Stored, double>;

  struct Level {
    Schwarz<Stored> smoother;
    SparseMatrix prolongation;
    CellMatrix coarse;
    int brood = 1;
    std::function<Eigen::MatrixXd(int)> nested;
  };

  static SparseMatrix prolongation(const CellLayout& fine, const Coarsening& link) {
    Triplets entries;
    std::vector<bool> seen(fine.size());
    for (int cell = 0; cell < fine.cells(); ++cell) {
      const Eigen::MatrixXd nested = link.nested(cell);
      for (int i = 0; i < fine.rows(); ++i) {
        const int row = fine.unknowns(i, cell);
        for (int j = 0; j < fine.rows() && !seen[row]; ++j) {
          if (std::abs(nested(i, j)) > 1e-14) {
            entries.emplace_back(row, link.coarse->unknowns(j, cell / link.brood), nested(i, j));
          }
        }
        seen[row] = true;
      }
    }
    return sparse_matrix(fine.size(), link.coarse->size(), entries);
  }

  Smoothing smoothing_;
  FrontalLu<Exact> direct_;
  std::vector<Level> levels_;
};

}  // namespace detail

}  // namespace coapt::linalg
