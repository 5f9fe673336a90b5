// The bodies of what implicit_step.hpp declares.
#pragma once

#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/contact/skin.hpp"
#include "coapt/coupling/algorithms/implicit_problem.hpp"
#include "coapt/coupling/algorithms/implicit_step.hpp"

namespace coapt::coupling::detail {

template <int Dim>
class ImplicitStep final : public Algorithm<Dim> {
 public:
  Outcome solve(fluid::detail::LinearFlow<Dim>& flow, const solid::StructureView<Dim>& structure,
                const stepping::Step& step, const interfaces::Link& link, Statistics& statistics) override {
    if (jumps_.last().size() != link.growth.size()) {
      jumps_ = stepping::History<Vector>(Vector::Zero(link.growth.size()));
    }
    if (force_.size() == 0) {
      force_.setZero(link.placement.size());
    }
    if (faces_.empty() && !link.multipliers.empty()) {
      faces_ = contact::detail::skin_of(structure).faces();
    }
    solid::detail::FacePressures<Dim> pressures(structure, faces_, force_, link.placement);
    latest_ = ImplicitProblem<Dim>(flow, structure, step, link, jumps_.combine(step.extrapolation),
                                   std::move(pressures), statistics)
                  .solve();
    return latest_;
  }

  void accept() override {
    jumps_.push(latest_.jumps);
    force_ = latest_.force;
  }

  void archive(Archive& archive) override {
    archive("jumps", jumps_);
    archive.optional("force", force_);
  }

 private:
  stepping::History<Vector> jumps_{Vector()};  // for a guess
  Vector force_;                               // of the last step
  std::vector<std::array<int, Dim>> faces_;    // that a pressure turns with
  Outcome latest_;
};

template <int Dim>
std::unique_ptr<Algorithm<Dim>> implicit_step() {
  return std::make_unique<ImplicitStep<Dim>>();
}

}  // namespace coapt::coupling::detail
