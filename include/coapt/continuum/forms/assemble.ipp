// The bodies of what assemble.hpp declares.
#pragma once

#include <array>

#include "coapt/continuum/forms/assemble.hpp"

namespace coapt::continuum::detail {

/// Several sides may belong to one cell, so only cells are shared among threads.
template <int Dim, std::invocable<Range> Work>
void for_patches(const Term<Dim>& term, const Work& work) {
  const int count = static_cast<int>(term.patches->size());
  parallel_for(count, work, term.patches->front().normals.isZero(0) ? 256 >> (2 * Dim) : count);
}

template <int Dim>
double add_residual(const fem::detail::MixedSpace<Dim>& space, const Term<Dim>& term, const Fields<Dim>& fields,
                    const Stage& stage, Vector& residual) {
  const linalg::detail::CellLayout& layout = *space.layout();
  const int n = space.nodes();
  Eigen::MatrixXd locals = Eigen::MatrixXd::Zero(layout.rows() + 1, std::ssize(*term.patches));
  for_patches(term, [&](Range range) {
    Sampler<Dim> sampler(space, fields);
    for (int k = range.begin; k < range.end; ++k) {
      const fem::detail::Patch<Dim>& patch = (*term.patches)[k];
      sampler.visit(patch);
      for (int q = 0; q < patch.points(); ++q) {
        const auto flux = term.value(sampler.start(q), sampler.template trial<double>(q), stage);
        for (int i = 0; i < Dim; ++i) {
          Vec<Dim + 1> all;
          all << flux.force[i], Vec<Dim>(flux.stress[i].data());
          all *= patch.weights[q];
          locals.col(k).segment(i * n, n) += patch.shapes.template middleCols<Dim + 1>((Dim + 1) * q).lazyProduct(all);
        }
        locals.col(k).segment(Dim * n, space.pressures()) +=
            patch.weights[q] * flux.mass * patch.pressures.col((Dim + 1) * q);
        locals(layout.rows(), k) += patch.weights[q] * flux.dissipation;
      }
    }
  });
  for (int k = 0; k < locals.cols(); ++k) {
    for (int i = 0; i < layout.rows(); ++i) {
      residual[layout.unknowns(i, (*term.patches)[k].cell)] += locals(i, k);
    }
  }
  return locals.row(layout.rows()).sum();
}

/// The derivatives of one patch's residual: by its unknowns, and in a fluid then by the travel of its nodes.
template <int Dim, bool Fluid>
class Differentiator {
 public:
  using Places = Variables<Dim>;
  using Number = std::conditional_t<Fluid, typename Places::FluidDual, typename Places::SolidDual>;

  Differentiator(const fem::detail::MixedSpace<Dim>& space, const Fields<Dim>& fields, Gains gains)
      : sampler_(space, fields),
        gains_(gains),
        n_(space.nodes()),
        unknowns_(space.layout()->rows()),
        transposed_(unknowns_ + (Fluid ? Dim * n_ : 0), unknowns_) {}

  /// A column for each equation.
  const Eigen::MatrixXd& operator()(const fem::detail::Patch<Dim>& patch,
                                    const typename Term<Dim>::template Form<Number>& form, const Stage& stage) {
    sampler_.visit(patch);
    for (auto& table : momentum_) {
      table.resize(transposed_.rows(), patch.shapes.cols());
    }
    mass_.resize(transposed_.rows(), patch.points());
    tests_.resize(patch.pressures.rows(), patch.points());
    for (int q = 0; q < patch.points(); ++q) {
      const Flux<Number, Dim> flux = form(sampler_.start(q), seeded(q), stage);
      for (int i = 0; i < Dim; ++i) {
        for (int k = 0; k <= Dim; ++k) {
          spread(k == 0 ? flux.force[i] : flux.stress[i][k - 1], patch, q, momentum_[i].col((Dim + 1) * q + k).data());
        }
      }
      spread(flux.mass, patch, q, mass_.col(q).data());
      tests_.col(q) = patch.pressures.col((Dim + 1) * q);
    }
    for (int i = 0; i < Dim; ++i) {
      transposed_.middleCols(i * n_, n_).noalias() = momentum_[i] * patch.shapes.transpose();
    }
    transposed_.middleCols(Dim * n_, tests_.rows()).noalias() = mass_ * tests_.transpose();
    return transposed_;
  }

 private:
  static void seed(Sample<Number, Dim>& sample, int first, double gain) {
    for (int i = 0; i < Dim; ++i) {
      for (int k = 0; k <= Dim; ++k) {
        (k == 0 ? sample.value[i] : sample.gradient[i][k - 1]).gradient[first + (Dim + 1) * i + k] = gain;
      }
    }
  }

  [[nodiscard]] Trial<Number, Dim> seeded(int q) const {
    auto trial = sampler_.template trial<Number>(q);
    trial.pressure.gradient[Places::pressure] = 1;
    seed(trial.velocity, Places::velocity, Fluid ? 1 : gains_.velocity);
    seed(trial.travel, Fluid ? Places::travel : Places::velocity, Fluid ? 1 : gains_.travel);
    if constexpr (Fluid) {
      for (int i = 0; i < Dim; ++i) {
        trial.pressure_gradient[i].gradient[Places::pressure + 1 + i] = 1;
        trial.laplacian[i].gradient[Places::laplacian + i] = 1;
      }
    }
    return trial;
  }

  /// to = weight times `Columns` columns of a table, times the slopes.
  template <int Columns>
  static void combine(const double* __restrict table, int rows, const double* slopes, double weight,
                      double* __restrict to) {
    const Vec<Columns> factors = weight * Eigen::Map<const Vec<Columns>>(slopes);
    for (int a = 0; a < rows; ++a) {
      double sum = 0;
      for (int k = 0; k < Columns; ++k) {
        sum += table[k * rows + a] * factors[k];
      }
      to[a] = sum;
    }
  }

  /// From the derivatives by the point's variables to those by the nodes'.
  void spread(const Number& number, const fem::detail::Patch<Dim>& patch, int q, double* to) const {
    const double* slopes = number.gradient.data();
    const double* shapes = patch.shapes.col((Dim + 1) * q).data();
    const double weight = patch.weights[q];
    for (int j = 0; j < Dim; ++j) {
      combine<Dim + 1>(shapes, n_, slopes + (Dim + 1) * j, weight, to + j * n_);
      if constexpr (Fluid) {
        combine<Dim + 1>(shapes, n_, slopes + Places::travel + (Dim + 1) * j, weight, to + unknowns_ + j * n_);
        if (const Curvature* curvature = sampler_.curvature(); curvature != nullptr) {
          Vector::Map(to + j * n_, n_) += weight * slopes[Places::laplacian + j] * curvature->laplacians.col(q);
        }
      }
    }
    combine<Fluid ? Dim + 1 : 1>(patch.pressures.col((Dim + 1) * q).data(), unknowns_ - Dim * n_,
                                 slopes + Places::pressure, weight, to + Dim * n_);
  }

  Sampler<Dim> sampler_;
  Gains gains_;
  int n_;
  int unknowns_;
  std::array<Eigen::MatrixXd, Dim> momentum_;
  Eigen::MatrixXd mass_;
  Eigen::MatrixXd tests_;
  Eigen::MatrixXd transposed_;
};

template <int Dim>
void add_jacobian(const fem::detail::MixedSpace<Dim>& space, const Term<Dim>& term, const Fields<Dim>& fields,
                  const Stage& stage, Gains gains, linalg::detail::CellMatrix& by_unknowns,
                  linalg::detail::CellMatrix* by_travel) {
  const auto add = [&](auto differentiate, const auto& form, Range range) {
    for (int k = range.begin; k < range.end; ++k) {
      const fem::detail::Patch<Dim>& patch = (*term.patches)[k];
      const Eigen::MatrixXd& slopes = differentiate(patch, form, stage);
      by_unknowns[patch.cell] += slopes.topRows(slopes.cols()).transpose();
      if (by_travel != nullptr && slopes.rows() > slopes.cols()) {
        (*by_travel)[patch.cell] += slopes.bottomRows(slopes.rows() - slopes.cols()).transpose();
      }
    }
  };
  for_patches(term, [&](Range range) {
    if (term.in_fluid) {
      add(Differentiator<Dim, true>(space, fields, gains), term.in_fluid, range);
    } else {
      add(Differentiator<Dim, false>(space, fields, gains), term.in_solid, range);
    }
  });
}

}  // namespace coapt::continuum::detail
