// Takes a step that fails in halves, and those that fail in halves again.
#pragma once

#include <array>
#include <concepts>

#include "coapt/core/error.hpp"

namespace coapt::stepping::detail {

/// A failure that shorter steps would only hide.
class Runaway : public SolveError {
 public:
  using SolveError::SolveError;
};

/// `take(piece)` must change nothing if it throws. `split(piece, error)` gives the two pieces to take in its stead.
template <class Piece, std::invocable<const Piece&> Take, std::invocable<const Piece&, const SolveError&> Split>
void take_or_halve(const Piece& piece, int halvings, const Take& take,
                   const Split& split) {  // NOLINT(misc-no-recursion)
  std::array<Piece, 2> halves{};
  try {
    take(piece);
    return;
  } catch (const Runaway&) {
    throw;
  } catch (const SolveError& error) {
    if (halvings == 0) {
      throw;
    }
    halves = split(piece, error);
  }
  for (const Piece& half : halves) {
    take_or_halve(half, halvings - 1, take, split);
  }
}

/// The split of a piece that is only a size.
inline std::array<double, 2> equal_halves(double size, const SolveError& /*error*/) { return {size / 2, size / 2}; }

}  // namespace coapt::stepping::detail
