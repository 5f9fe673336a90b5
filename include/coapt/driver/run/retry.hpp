// Takes a model's step, in parts if it fails whole.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "coapt/core/state.hpp"
#include "coapt/core/team.hpp"
#include "coapt/driver/models/model.hpp"
#include "coapt/time/halving.hpp"

namespace coapt::driver::detail {

/// Gives why the step was taken in parts, if it was. A model that fails even so is put back where the step began.
inline std::optional<std::string> step_or_parts(const AnyModel& model, double step, const Team* team = nullptr) {
  constexpr int halvings = 4;
  const auto together = [&](const std::function<void()>& work) { team != nullptr ? team->together(work) : work(); };
  const double before = model.time();
  std::string cause;
  try {
    together(model.advance);
    return std::nullopt;
  } catch (const stepping::detail::Runaway&) {
    throw;
  } catch (const SolveError& error) {
    if (!model.advance_by || model.time() != before) {
      throw;
    }
    cause = error.what();
  }
  try {
    const auto take = [&](double size) { together([&] { model.advance_by(size); }); };
    coapt::detail::or_restore({model.archive}, [&] {
      for (int half = 0; half < 2; ++half) {
        stepping::detail::take_or_halve(step / 2, halvings - 1, take, stepping::detail::equal_halves);
      }
    });
  } catch (const SolveError& error) {
    throw SolveError(fmt::format("even with a step {} times shorter, {}", 1 << halvings, error.what()));
  }
  return cause;
}

}  // namespace coapt::driver::detail
