// The bodies of what multigrid.hpp declares. It always includes them, at its end.
#pragma once

#include <limits>

namespace coapt::linalg {

template <int B>
void Multigrid<B>::prepare(const BlockMatrix<B>& matrix) {
  detail::require_whole(matrix);
  if (!hierarchy_.fits(matrix) || ageing_.due()) {
    rebuild(matrix);
  } else {
    hierarchy_.update(matrix);
    ageing_.age();
  }
}

template <int B>
Report Multigrid<B>::solve(const Operator<B>& op, const Vector& b, Vector& x, double target) {
  // Once the patch's residual is zero it stays so, and the cycle never sees the rows in which its matrix is wrong.
  patch_.factorize(op);
  patch_.solve(b, x);
  const auto precondition = [&](const Vector& r, Vector& z) {
    cycle(op.amendment(), r, z);
    patch_.solve(r, z);
  };
  hierarchy_.begin();
  const Shortcut shortcut{&op, &hierarchy_};
  Report report = gmres_.solve(shortcut, precondition, b, x, target, iteration_limit);
  if (!report.converged && !ageing_.fresh()) {
    rebuild(op.approximation());
    return report += gmres_.solve(op, precondition, b, x, target, iteration_limit);
  }
  ageing_.observe(report);
  return report;
}

template <int B>
void Multigrid<B>::archive(Archive& archive) {
  archive("hierarchy", hierarchy_);
  archive("ageing", ageing_);
}

template <int B>
void Multigrid<B>::Shortcut::multiply_within(double error, const Vector& z, Vector& y) const {
  constexpr double round_off = 2.0 * std::numeric_limits<float>::epsilon();
  if (op->amendment() != nullptr || !(round_off * detail::norm_of(z.cwiseQuotient(weights())) <= error)) {
    op->multiply(z, y);
    return;
  }
  hierarchy->image(y);
  op->add_border(z, y);
}

template <int B>
void Multigrid<B>::cycle(const Amendment* amendment, const Vector& r, Vector& z) {
  if (amendment == nullptr || amendment->embedding.size() == 0) {
    hierarchy_.apply(r, z);
    return;
  }
  Vector smooth;
  hierarchy_.apply(amendment->embedding.transpose() * r, smooth);
  z = amendment->embedding * smooth + amendment->relaxation.cwiseProduct(r);
}

template <int B>
void Multigrid<B>::rebuild(const BlockMatrix<B>& matrix) {
  hierarchy_.build(matrix);
  ageing_ = {};
}

}  // namespace coapt::linalg
