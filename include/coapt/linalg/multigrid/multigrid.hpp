// The iterative solver: GMRES around algebraic multigrid.
#pragma once

#include "coapt/linalg/krylov/gmres.hpp"
#include "coapt/linalg/multigrid/ageing.hpp"
#include "coapt/linalg/multigrid/hierarchy.hpp"
#include "coapt/linalg/operator/patch.hpp"

namespace coapt::linalg {

/// The finest level follows every new matrix. The coarse ones are kept while they serve.
template <int B>
class Multigrid {
 public:
  static constexpr bool reports_true_residual = true;

  void prepare(const BlockMatrix<B>& matrix);

  /// The next matrix is too unlike the last for their coarse levels to be shared.
  void forget() { ageing_.expire(); }

  Report solve(const Operator<B>& op, const Vector& b, Vector& x, double target);
  void archive(Archive& archive);

 private:
  static constexpr int iteration_limit = 240;

  /// The operator, with a cheaper product for what a cycle has just given.
  struct Shortcut {
    const Operator<B>* op;
    detail::Hierarchy<B>* hierarchy;

    [[nodiscard]] const Vector& weights() const { return op->weights(); }
    void multiply(const Vector& x, Vector& y) const { op->multiply(x, y); }

    /// Single precision errs by a few of its round-offs of each diagonal term.
    void multiply_within(double error, const Vector& z, Vector& y) const;
  };

  void cycle(const Amendment* amendment, const Vector& r, Vector& z);
  void rebuild(const BlockMatrix<B>& matrix);

  detail::Hierarchy<B> hierarchy_;
  detail::Patch patch_;
  Gmres gmres_;
  detail::Ageing ageing_;
};

}  // namespace coapt::linalg

#include "coapt/linalg/multigrid/multigrid.ipp"

#ifdef COAPT_COMPILED
extern template class coapt::linalg::Multigrid<2>;
extern template class coapt::linalg::Multigrid<3>;
extern template class coapt::linalg::Multigrid<1>;
extern template class coapt::linalg::Multigrid<4>;
#endif
