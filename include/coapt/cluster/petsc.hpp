// PETSc's lifetime, options and error codes, in the terms of C++.
#pragma once

#include <petscksp.h>

#include <algorithm>
#include <array>
#include <exception>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "coapt/core/error.hpp"

namespace coapt::cluster::detail {

template <class Object, PetscErrorCode (*Destroy)(Object*)>
struct Destroyer {
  void operator()(Object object) const { static_cast<void>(Destroy(&object)); }
};

template <class Object, PetscErrorCode (*Destroy)(Object*)>
using Handle = std::unique_ptr<std::remove_pointer_t<Object>, Destroyer<Object, Destroy>>;

/// Starts MPI and PETSc unless the program has, and ends what it started.
class Petsc {
 public:
  explicit Petsc(const std::vector<std::string>& options) {
    int running = 0;
    MPI_Initialized(&running);
    owns_mpi_ = running == 0;
    if (owns_mpi_) {
      MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &running);
    }
    owns_petsc_ = PetscInitializeCalled == PETSC_FALSE;
    require(owns_petsc_ || options.empty(), "PETSc is running already, so give it its options yourself");
    if (owns_petsc_) {
      words_ = {"coapt", "-no_signal_handler"};
      words_.insert(words_.end(), options.begin(), options.end());
      for (std::string& word : words_) {
        pointers_.push_back(word.data());
      }
      pointers_.push_back(nullptr);
      int count = static_cast<int>(words_.size());
      char** first = pointers_.data();
      check(PetscInitialize(&count, &first, nullptr, nullptr));
    }
    check(PetscPushErrorHandler(&note, this));
  }
  Petsc(const Petsc&) = delete;
  Petsc(Petsc&&) = delete;
  Petsc& operator=(const Petsc&) = delete;
  Petsc& operator=(Petsc&&) = delete;
  ~Petsc() {
    static_cast<void>(PetscPopErrorHandler());
    if (owns_petsc_) {
      static_cast<void>(PetscFinalize());
    }
    if (owns_mpi_) {
      MPI_Finalize();
    }
  }

  void check(PetscErrorCode code) {
    if (code == PetscErrorCode{}) {
      return;
    }
    if (thrown_) {
      std::rethrow_exception(std::exchange(thrown_, nullptr));
    }
    const std::string text = fmt::format("PETSc says: {} (its error {})", message_, static_cast<int>(code));
    const bool of_options = code == PETSC_ERR_ARG_UNKNOWN_TYPE || code == PETSC_ERR_SUP ||
                            code == PETSC_ERR_ARG_WRONG || code == PETSC_ERR_ARG_OUTOFRANGE || code == PETSC_ERR_USER;
    require(!of_options, "{}; check its options", text);
    throw Error(text);
  }

  /// For work that PETSc calls, which no exception may leave. The next `check` throws it.
  template <std::invocable Work>
  PetscErrorCode shield(const Work& work) noexcept {
    try {
      work();
      return PetscErrorCode{};
    } catch (...) {
      thrown_ = std::current_exception();
      return PETSC_ERR_LIB;
    }
  }

  /// Throws if PETSc has not read one of its options, from wherever it took that. They are the program's own affair if
  /// it has started PETSc, and are checked only once.
  void require_all_used() {
    if (!owns_petsc_ || std::exchange(checked_, true)) {
      return;
    }
    constexpr std::array<std::string_view, 4> read_at_the_end{"options_left", "options_view", "nox", "nox_warning"};
    PetscInt count = 0;
    char** names = nullptr;
    char** values = nullptr;
    check(PetscOptionsLeftGet(nullptr, &count, &names, &values));
    const std::vector<std::string> unused(names, names + count);
    check(PetscOptionsLeftRestore(nullptr, &count, &names, &values));
    for (const std::string& name : unused) {
      require(std::ranges::count(read_at_the_end, name) > 0,
              "PETSc has no use for the option '-{}' with this solver; check its spelling", name);
    }
  }

 private:
  static PetscErrorCode note(MPI_Comm /*comm*/, int /*line*/, const char* /*function*/, const char* /*file*/,
                             PetscErrorCode code, PetscErrorType type, const char* message, void* self) {
    if (type == PETSC_ERROR_INITIAL && message != nullptr) {
      static_cast<Petsc*>(self)->message_ = message;
    }
    return code;
  }

  std::vector<std::string> words_;  // which PETSc refers to while it runs
  std::vector<char*> pointers_;
  bool owns_mpi_ = false;
  bool owns_petsc_ = false;
  bool checked_ = false;
  std::string message_;
  std::exception_ptr thrown_;
};

}  // namespace coapt::cluster::detail
