// The bodies of what implicit_step.hpp declares.
#pragma once

#include <optional>

#include "coapt/coupling/algorithms/condensed_problem.hpp"
#include "coapt/coupling/algorithms/implicit_step.hpp"
#include "coapt/coupling/algorithms/surface_problem.hpp"

namespace coapt::coupling::detail {

template <int Dim>
class ImplicitStep final : public Algorithm<Dim> {
 public:
  Outcome solve(fluid::detail::LinearFlow<Dim>& flow, const solid::StructureView<Dim>& structure,
                const stepping::Step& step, const interfaces::Link& link, Statistics& statistics) override {
    latest_.reset();
    if constexpr (Dim == 3) {
      if (!link.extend && link.patch.empty()) {
        if (jumps_.last().size() != link.growth.size()) {
          jumps_ = stepping::History<Vector>(Vector::Zero(link.growth.size()));
        }
        const Vector guess = jumps_.combine(step.extrapolation);
        Outcome outcome = SurfaceProblem<Dim>(flow, structure, step, link, guess, statistics).solve();
        latest_ = outcome.jumps;
        return outcome;
      }
    }
    return CondensedProblem<Dim>(flow, structure, step, link, statistics).solve();
  }

  void accept() override {
    if (latest_) {
      jumps_.push(*latest_);
    }
  }

  void archive(Archive& archive) override { archive("jumps", jumps_); }

 private:
  stepping::History<Vector> jumps_{Vector()};  // for a guess
  std::optional<Vector> latest_;
};

template <int Dim>
std::unique_ptr<Algorithm<Dim>> implicit_step() {
  return std::make_unique<ImplicitStep<Dim>>();
}

}  // namespace coapt::coupling::detail
