// The default choice of linear solver, and a holder for any other.
#pragma once

#include <memory>
#include <utility>

#include "coapt/core/state.hpp"
#include "coapt/core/statistics.hpp"
#include "coapt/linalg/direct/eigen_solver.hpp"
#include "coapt/linalg/multigrid/multigrid.hpp"

namespace coapt::linalg {

/// Direct for a small system. Otherwise multigrid, and direct again where that stalls.
template <int B>
class Automatic {
 public:
  static constexpr bool reports_true_residual = true;

  void prepare(const BlockMatrix<B>& matrix);

  void forget() { multigrid_.forget(); }

  Report solve(const Operator<B>& op, const Vector& b, Vector& x, double target);
  void archive(Archive& archive);

 private:
  static constexpr int small_size = 1000;
  static constexpr int large_size = 100000;  // of a flow in 3D, whose factors would take many minutes and gigabytes

  Multigrid<B> multigrid_;
  Direct direct_;
  bool iterative_ = false;
  int direct_turns_ = 0;  // matrices left before multigrid is tried again
  int pause_ = 4;         // doubles with each stall
};

/// Holds any LinearSolver, counts its work and turns its failures into errors. It works out the residual of an answer
/// itself, unless the solver says `static constexpr bool reports_true_residual = true`.
template <int B>
class Solver {
 public:
  /// With the Automatic one, or with the Direct one for more than four unknowns a node.
  Solver();

  template <class Chosen>
    requires(!std::same_as<Chosen, Solver> && LinearSolver<Chosen, B>)
  explicit Solver(Chosen chosen) : held_(std::make_unique<Holder<Chosen>>(std::move(chosen))) {}

  void prepare(const BlockMatrix<B>& matrix);

  /// Says that the next matrix will be far from the last, to a solver that has a `forget` of its own.
  void forget() { held_->forget(); }

  /// Improves x until the norm of its residual is at most `target`.
  Report solve(const Operator<B>& op, const Vector& b, Vector& x, double target);

  /// Solves a new system from the guess x, to a residual of `tolerance` times the load.
  Report solve(const System<B>& system, Vector& x, double tolerance = 1e-10);

  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

  /// What the solver reuses is part of the state, since it decides the last bits of each solution.
  void archive(Archive& archive);

 private:
  static void check_sizes(int rows, const Vector& b, const Vector& x);

  struct Interface {  // NOLINT(*-special-member-functions): only ever held by pointer
    virtual ~Interface() = default;
    virtual void prepare(const BlockMatrix<B>& matrix) = 0;
    virtual void forget() = 0;
    virtual Report solve(const Operator<B>& op, const Vector& b, Vector& x, double target) = 0;
    virtual void archive(Archive& archive) = 0;
  };

  template <LinearSolver<B> Chosen>
  struct Holder final : Interface {
    explicit Holder(Chosen solver) : chosen(std::move(solver)) {}
    void prepare(const BlockMatrix<B>& matrix) override { chosen.prepare(matrix); }
    void forget() override {
      if constexpr (requires { chosen.forget(); }) {
        chosen.forget();
      }
    }
    Report solve(const Operator<B>& op, const Vector& b, Vector& x, double target) override {
      Report report = chosen.solve(op, b, x, target);
      if constexpr (!requires { requires Chosen::reports_true_residual; }) {
        check_sizes(op.size(), b, x);
        Vector product;
        op.multiply(x, product);
        report.residual = op.norm(b - product);
        report.converged = report.residual <= 1.01 * target;
      }
      return report;
    }
    void archive(Archive& archive) override { coapt::detail::archive_if_any(archive, chosen); }
    Chosen chosen;
  };

  std::unique_ptr<Interface> held_;
  Statistics statistics_;
};

/// The solution of one system, by the default solver.
template <int B>
Vector solve(const System<B>& system, double tolerance = 1e-10) {
  Vector x = Vector::Zero(system.load.size());
  Solver<B>{}.solve(system, x, tolerance);
  return x;
}

}  // namespace coapt::linalg

#include "coapt/linalg/solver.ipp"

#ifdef COAPT_COMPILED
extern template class coapt::linalg::Automatic<3>;
extern template class coapt::linalg::Automatic<1>;
extern template class coapt::linalg::Automatic<4>;
extern template class coapt::linalg::Solver<3>;
extern template class coapt::linalg::Solver<1>;
extern template class coapt::linalg::Solver<4>;
#endif
