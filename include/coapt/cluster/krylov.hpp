// One of PETSc's Krylov solvers, around a product and a preconditioner that are functions.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/cluster/own_rows.hpp"
#include "coapt/cluster/petsc.hpp"

namespace coapt::cluster::detail {

/// Flexible GMRES, unless PETSc's options say otherwise. It works on the rank's own part of each vector.
class Krylov {
 public:
  using Map = std::function<void(const Vector&, Vector&)>;

  Map multiply;
  Map precondition;

  Krylov(Petsc& petsc, MPI_Comm comm, int block, int nodes) : petsc_(&petsc), comm_(comm) {
    const PetscInt size = block * nodes;
    operator_.reset(made<::Mat>(
        [&](::Mat* mat) { return MatCreateShell(comm, size, size, PETSC_DETERMINE, PETSC_DETERMINE, this, mat); }));
    check(MatSetBlockSize(operator_.get(), block));
    check(MatShellSetOperation(operator_.get(), MATOP_MULT, reinterpret_cast<void (*)()>(&on_multiply)));
    load_.reset(made<::Vec>([&](::Vec* vec) { return MatCreateVecs(operator_.get(), nullptr, vec); }));
    solution_.reset(made<::Vec>([&](::Vec* vec) { return MatCreateVecs(operator_.get(), vec, nullptr); }));
    ksp_.reset(made<KSP>([&](KSP* ksp) { return KSPCreate(comm, ksp); }));
    PC pc = made<PC>([&](PC* own) { return KSPGetPC(ksp_.get(), own); });
    check(KSPSetOperators(ksp_.get(), operator_.get(), operator_.get()));
    check(KSPSetType(ksp_.get(), KSPFGMRES));
    check(KSPGMRESSetRestart(ksp_.get(), 60));
    check(KSPSetTolerances(ksp_.get(), 0, 0, PETSC_DEFAULT, 300));
    const auto type =
        made<PetscBool>([](PetscBool* given) { return PetscOptionsHasName(nullptr, nullptr, "-pc_type", given); });
    own_preconditioner_ = type == PETSC_FALSE;
    if (own_preconditioner_) {
      check(PCSetType(pc, PCSHELL));
      check(PCShellSetName(pc, "Coapt's multigrid"));
      check(PCShellSetContext(pc, this));
      check(PCShellSetApply(pc, &on_precondition));
    }
    check(KSPSetFromOptions(ksp_.get()));
    const std::string_view method = made<KSPType>([&](KSPType* name) { return KSPGetType(ksp_.get(), name); });
    flexible_ = method == KSPFGMRES || method == KSPGCR;
    check(KSPGetTolerances(ksp_.get(), &relative_, &absolute_, &divergence_, &limit_));
  }
  Krylov(const Krylov&) = delete;
  Krylov(Krylov&&) = delete;
  Krylov& operator=(const Krylov&) = delete;
  Krylov& operator=(Krylov&&) = delete;
  ~Krylov() = default;

  /// If not, PETSc makes one from the matrix that it is shown.
  [[nodiscard]] bool own_preconditioner() const { return own_preconditioner_; }
  /// Whether the method lets its preconditioner change as it goes.
  [[nodiscard]] bool flexible() const { return flexible_; }
  /// Why the last solve stopped, if that was not for having converged.
  [[nodiscard]] const std::string& failure() const { return failure_; }

  /// Copies the rows, scaled on both sides by the weights, into a matrix of PETSc's.
  template <int B>
  void show(const OwnRows<B>& rows, const Vector& weights) {
    const linalg::Pattern& pattern = *rows.shared_pattern();
    if (!copy_) {
      allocate(pattern, B);
    }
    for (int row = 0, k = 0; row < pattern.rows(); ++row) {
      const PetscInt i = rows.ghosts().label(row);
      for (const int column : pattern.row(row)) {
        const PetscInt j = rows.ghosts().label(column);
        const Eigen::Matrix<double, B, B, Eigen::RowMajor> block =
            rows.at(weights, row).asDiagonal() * rows[k++] * rows.at(weights, column).asDiagonal();
        check(MatSetValuesBlocked(copy_.get(), 1, &i, 1, &j, block.data(), INSERT_VALUES));
      }
    }
    check(MatAssemblyBegin(copy_.get(), MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(copy_.get(), MAT_FINAL_ASSEMBLY));
    check(KSPSetOperators(ksp_.get(), operator_.get(), copy_.get()));
  }

  /// From zero, to so much of the load unless the options give a tolerance. Returns the iterations.
  int solve(const Vector& load, Vector& x, double reduction) {
    write(load, load_.get());
    check(VecZeroEntries(solution_.get()));
    check(KSPSetTolerances(ksp_.get(), relative_ > 0 ? relative_ : reduction, absolute_, divergence_, limit_));
    check(KSPSolve(ksp_.get(), load_.get(), solution_.get()));
    read(solution_.get(), x);
    const auto reason = made<KSPConvergedReason>([&](auto* why) { return KSPGetConvergedReason(ksp_.get(), why); });
    failure_ = reason < 0 ? KSPConvergedReasons[reason] : "";
    return static_cast<int>(made<PetscInt>([&](auto* count) { return KSPGetIterationNumber(ksp_.get(), count); }));
  }

 private:
  static_assert(std::same_as<PetscScalar, double>, "Coapt needs a PETSc of real numbers in double precision");

  void check(PetscErrorCode code) const { petsc_->check(code); }

  /// What a function of PETSc's gives through a pointer.
  template <class T, std::invocable<T*> Make>
  T made(const Make& make) const {
    T result{};
    check(make(&result));
    return result;
  }

  void read(::Vec from, Vector& to) const {
    const auto* values = made<const double*>([&](const double** array) { return VecGetArrayRead(from, array); });
    to = Vector::Map(values, made<PetscInt>([&](PetscInt* size) { return VecGetLocalSize(from, size); }));
    check(VecRestoreArrayRead(from, &values));
  }

  void write(const Vector& from, ::Vec to) const {
    auto* values = made<double*>([&](double** array) { return VecGetArrayWrite(to, array); });
    Vector::Map(values, from.size()) = from;
    check(VecRestoreArrayWrite(to, &values));
  }

  PetscErrorCode apply(const Map& map, ::Vec x, ::Vec y) {
    return petsc_->shield([&] {
      read(x, given_);
      map(given_, result_);
      write(result_, y);
    });
  }

  static PetscErrorCode on_multiply(::Mat mat, ::Vec x, ::Vec y) {
    Krylov* self = nullptr;
    const PetscErrorCode code = MatShellGetContext(mat, static_cast<void*>(&self));
    return self != nullptr ? self->apply(self->multiply, x, y) : code;
  }

  static PetscErrorCode on_precondition(PC pc, ::Vec x, ::Vec y) {
    Krylov* self = nullptr;
    const PetscErrorCode code = PCShellGetContext(pc, static_cast<void*>(&self));
    return self != nullptr ? self->apply(self->precondition, x, y) : code;
  }

  void allocate(const linalg::Pattern& pattern, int block) {
    std::vector<PetscInt> inner;
    std::vector<PetscInt> outer;
    for (int row = 0; row < pattern.rows(); ++row) {
      inner.push_back(std::ranges::count_if(pattern.row(row), [&](int column) { return column < pattern.rows(); }));
      outer.push_back(static_cast<PetscInt>(pattern.row(row).size()) - inner.back());
    }
    copy_.reset(made<::Mat>([&](::Mat* mat) { return MatCreate(comm_, mat); }));
    const PetscInt size = block * pattern.rows();
    check(MatSetSizes(copy_.get(), size, size, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetBlockSize(copy_.get(), block));
    check(MatSetType(copy_.get(), MATAIJ));
    check(MatSetFromOptions(copy_.get()));
    check(MatXAIJSetPreallocation(copy_.get(), block, inner.data(), outer.data(), nullptr, nullptr));
  }

  Petsc* petsc_;
  MPI_Comm comm_;
  Handle<::Mat, MatDestroy> operator_;
  Handle<::Mat, MatDestroy> copy_;
  Handle<::Vec, VecDestroy> load_;
  Handle<::Vec, VecDestroy> solution_;
  Handle<KSP, KSPDestroy> ksp_;
  bool own_preconditioner_ = true;
  bool flexible_ = true;
  PetscReal relative_ = 0;  // the tolerances that the options gave
  PetscReal absolute_ = 0;
  PetscReal divergence_ = 0;
  PetscInt limit_ = 0;
  std::string failure_;
  Vector given_;
  Vector result_;
};

}  // namespace coapt::cluster::detail
