// Whether mpirun has started this process, as far as its environment tells.
#pragma once

#include <cstdlib>
#include <iostream>
#include <optional>
#include <string_view>
#include <utility>

#include "coapt/io/text.hpp"

namespace coapt::driver::detail {

struct Launch {
  int rank = 0;
  int ranks = 1;

  /// The exit status of a program that cannot use these ranks. Only the first speaks and fails, since mpirun would
  /// kill it for the failure of another.
  [[nodiscard]] int refuse(std::string_view program, std::string_view reason) const {
    if (rank == 0) {
      std::cerr << fmt::format("{}: error: it was started on {} ranks, but {}\n", program, ranks, reason);
    }
    return rank == 0 ? 2 : 0;
  }
};

/// From the variables of Open MPI, and of the launchers that speak PMI.
inline std::optional<Launch> launch() {
  const auto number = [](const char* name) {
    const char* text = std::getenv(name);
    return text != nullptr ? io::detail::to_number(text) : std::nullopt;
  };
  for (const auto& [rank_name, size_name] :
       {std::pair{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"}, {"PMI_RANK", "PMI_SIZE"}}) {
    if (const auto rank = number(rank_name), size = number(size_name); rank && size) {
      return Launch{static_cast<int>(*rank), static_cast<int>(*size)};
    }
  }
  return std::nullopt;
}

}  // namespace coapt::driver::detail
