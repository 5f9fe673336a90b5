// PETSc's lifetime, options and error codes, in the terms of C++.
#pragma once

#include <petscksp.h>

#include <exception>
#include <memory>
#include <string>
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
  explicit Petsc(std::vector<std::string> options) : options_(std::move(options)) {
    int running = 0;
    MPI_Initialized(&running);
    owns_mpi_ = running == 0;
    if (owns_mpi_) {
      MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &running);
    }
    owns_petsc_ = PetscInitializeCalled == PETSC_FALSE;
    require(owns_petsc_ || options_.empty(), "PETSc is running already, so give it its options yourself");
    if (owns_petsc_) {
      words_ = {"coapt", "-no_signal_handler"};
      words_.insert(words_.end(), options_.begin(), options_.end());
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

  /// Throws if PETSc has not read one of the options that it was given.
  void require_all_used() {
    for (const std::string& word : std::exchange(options_, {})) {
      PetscBool named = PETSC_FALSE;
      PetscBool used = PETSC_TRUE;
      check(PetscOptionsValidKey(word.c_str(), &named));
      if (named == PETSC_TRUE) {
        check(PetscOptionsUsed(nullptr, word.substr(1).c_str(), &used));
      }
      require(used == PETSC_TRUE, "PETSc has no use for the option '{}' with this solver; check its spelling", word);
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

  std::vector<std::string> options_;
  std::vector<std::string> words_;  // which PETSc refers to while it runs
  std::vector<char*> pointers_;
  bool owns_mpi_ = false;
  bool owns_petsc_ = false;
  std::string message_;
  std::exception_ptr thrown_;
};

}  // namespace coapt::cluster::detail
