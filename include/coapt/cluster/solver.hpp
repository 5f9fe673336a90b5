// The linear solver for a matrix in parts: PETSc's Krylov methods, around multigrid on all ranks together.
#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cluster/halo.hpp"
#include "coapt/cluster/krylov.hpp"
#include "coapt/cluster/roll_call.hpp"
#include "coapt/core/statistics.hpp"
#include "coapt/linalg/multigrid/ageing.hpp"
#include "coapt/linalg/multigrid/hierarchy.hpp"

namespace coapt::cluster::detail {

/// What the solvers of a session share.
struct Services {
  Services(const std::vector<std::string>& options, double seconds) : petsc(options), patience(seconds) {}

  Petsc petsc;
  double patience = 0;
  Channel channel{PETSC_COMM_WORLD};
  RollCall roll{PETSC_COMM_WORLD};
  Statistics costs{};

  /// For work that sends its own messages.
  void guard(const std::function<void()>& work) {
    roll.meet(RollCall::Next::solve);
    roll.together(work, patience);
  }
};

/// PETSc sees the system with its rows and columns weighted, so that its residual is the operator's.
template <int B>
class Solver {
 public:
  static constexpr bool reports_true_residual = true;

  explicit Solver(Services& services) : services_(&services) {}

  void prepare(const linalg::BlockMatrix<B>& matrix) {
    services_->guard([&] {
      if (!krylov_ || !rows_->take(matrix)) {
        krylov_.reset();
        rows_.emplace(services_->channel, matrix);
        krylov_ = std::make_unique<Krylov>(services_->petsc, services_->channel.comm(), B, rows_->rows());
        ageing_.expire();
      }
      shown_ = false;
      if (krylov_->own_preconditioner() && ageing_.due()) {
        rebuild();
      } else if (krylov_->own_preconditioner()) {
        hierarchy_.update(*rows_);
        ageing_.age();
      }
    });
  }

  void forget() { ageing_.expire(); }

  linalg::Report solve(const linalg::Operator<B>& op, const Vector& b, Vector& x, double target) {
    linalg::Report report;
    services_->guard([&] {
      bind(op);
      hierarchy_.begin();
      Vector own = rows_->own_part(x);
      report = refine(op, rows_->own_part(b), own, target);
      if (report.converged) {
        ageing_.observe(report);
      } else if (krylov_->own_preconditioner() && !ageing_.fresh()) {
        rebuild();
        report += refine(op, rows_->own_part(b), own, target);
      }
      rows_->put(own, x);
      if (report.converged && report.iterations > 0 && services_->channel.rank() == 0) {
        services_->petsc.require_all_used();
      }
    });
    op.approximation().complete(x.data());
    if (!report.converged && std::isfinite(report.residual)) {
      throw SolveError(fmt::format(
          "PETSc's solver stopped at a residual of {:.3g} after {} iterations{}, where {:.3g} was needed; try other "
          "options, such as '-pc_type lu' for a small problem",
          report.residual, report.iterations, krylov_->failure().empty() ? "" : " with " + krylov_->failure(), target));
    }
    return report;
  }

 private:
  void rebuild() {
    hierarchy_.build(*rows_, Halo(services_->channel, rows_->ghosts()));
    ageing_ = {};
    auto& sizes = services_->costs.sizes;
    sizes["matrix_bytes"] = static_cast<std::int64_t>(rows_->bytes() + hierarchy_.bytes());
    sizes["own_nodes"] = rows_->rows();
    sizes["ghosts"] = rows_->ghosts().count();
    sizes["neighbours"] = rows_->ghosts().neighbours();
  }

  void bind(const linalg::Operator<B>& op) {
    weights_ = rows_->own_part(op.weights());
    rows_->take_border(op);
    if (!krylov_->own_preconditioner() && !std::exchange(shown_, true)) {
      krylov_->show(*rows_, op.weights());
    }
    krylov_->multiply = [this, &op](const Vector& x, Vector& y) {
      rows_->multiply(op, work_ = x.cwiseProduct(weights_), y);
      y.array() *= weights_.array();
    };
    krylov_->precondition = [this](const Vector& r, Vector& z) {
      if (!krylov_->flexible()) {  // which needs the same cycle every time
        hierarchy_.begin();
      }
      hierarchy_.apply(work_ = r.cwiseQuotient(weights_), z);
      z.array() /= weights_.array();
    };
  }

  /// PETSc's test may be of another norm or to another tolerance, so it is called until the true residual will do.
  linalg::Report refine(const linalg::Operator<B>& op, const Vector& b, Vector& x, double target) {
    Vector residual;
    const auto measure = [&](const Vector& trial) {
      rows_->multiply(op, trial, residual);
      residual = (b - residual).cwiseProduct(weights_);
      return std::sqrt(services_->channel.reduce(residual.squaredNorm()));
    };
    linalg::Report report;
    report.initial = report.residual = measure(x);
    double loosest = 1;  // a later pass aims low enough to show whether it gains anything
    for (Vector trial; report.residual > target && std::isfinite(report.residual);) {
      const double reduction = std::clamp(target / report.residual, 1e-15, std::exchange(loosest, 0.1));
      report.iterations += krylov_->solve(residual, trial, reduction);
      trial = x + trial.cwiseProduct(weights_);
      const double before = report.residual;
      if (const double after = measure(trial); after < before) {
        report.residual = after;
        x.swap(trial);
      } else {
        measure(x);
      }
      if ((reduction <= 0.1 && report.residual > before / 2) || !krylov_->failure().empty()) {
        break;
      }
    }
    report.converged = report.residual <= target;
    return report;
  }

  Services* services_;
  std::optional<OwnRows<B>> rows_;
  std::unique_ptr<Krylov> krylov_;
  linalg::detail::Hierarchy<B, Halo> hierarchy_;
  linalg::detail::Ageing ageing_;
  bool shown_ = false;  // whether PETSc has a copy of this matrix
  Vector weights_;
  Vector work_;
};

}  // namespace coapt::cluster::detail
