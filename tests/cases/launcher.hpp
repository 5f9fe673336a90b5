// The words that start a program under mpirun.
#pragma once

#include "cases/start.hpp"

namespace support {

using Words = std::vector<std::string>;

#ifdef COAPT_MPIEXEC
inline constexpr std::string_view mpiexec = COAPT_MPIEXEC;
#else
inline constexpr std::string_view mpiexec;
#endif

/// For env. A run that hangs is ended, and so fails its test.
inline Words launcher(int ranks, int seconds = 200) {
  return {"OMPI_ALLOW_RUN_AS_ROOT=1",
          "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
          "OMPI_MCA_rmaps_base_oversubscribe=1",
          "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe",
          "OMPI_MCA_hwloc_base_binding_policy=none",
          "OMPI_MCA_mpi_yield_when_idle=1",
          "OMPI_MCA_odls_base_sigkill_timeout=0",
          "OMP_NUM_THREADS=1",
          "timeout",
          std::to_string(seconds),
          std::string(mpiexec),
          "-n",
          std::to_string(ranks)};
}

inline Words on_ranks(int ranks, const Start& start, int seconds = 200) {
  Words words = launcher(ranks, seconds);
  words.insert(words.end(), {COAPT_EXAMPLES_DIR "/coapt", "run", start.file()});
  return words;
}

}  // namespace support
