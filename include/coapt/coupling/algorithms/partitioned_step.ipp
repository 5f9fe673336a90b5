// The bodies of what partitioned_step.hpp declares.
#pragma once

#include <memory>
#include <utility>

#include "coapt/coupling/algorithms/driven_flow.hpp"
#include "coapt/coupling/algorithms/partitioned_step.hpp"
#include "coapt/solid/solvers/equilibrium.hpp"

namespace coapt::coupling::detail {

template <int Dim>
class PartitionedStep final : public Algorithm<Dim> {
 public:
  PartitionedStep(IterationOptions options, Responder<Dim> responder, AnyAccelerator accelerator)
      : options_(options), responder_(std::move(responder)), accelerator_(std::move(accelerator)) {
    options.check();
    require(!responder_.respond == !responder_.accept, "a responder needs both `respond` and `accept`");
  }

  Outcome solve(fluid::detail::LinearFlow<Dim>& flow, const solid::StructureView<Dim>& structure,
                const stepping::Step& step, const interfaces::Link& link, Statistics& statistics) override {
    if (std::exchange(rate_, step.rate) != step.rate) {
      accelerator_.forget();
    }
    DrivenFlow<Dim> fluid(flow, step, link);
    solid::detail::Equilibrium<Dim> equilibrium(structure, step.time);
    Vector d = structure.motion().forecast(step);
    const int nodes = structure.node_count();
    const auto moves = [&](Vector& whole) {
      return whole.reshaped(structure.block(), whole.size() / structure.block()).topLeftCorner(Dim, nodes);
    };
    // The structure is shown how the cut cells resist a change of its velocity, which is nothing once the two agree.
    const bool shown = !link.multipliers.empty() && (responder_.resist || !responder_.respond);
    const linalg::SparseMatrix drag = shown ? link.multipliers.grip : linalg::SparseMatrix(d.size(), d.size());
    if (responder_.resist) {
      responder_.resist(drag);
    }
    Outcome outcome;
    const auto exchange = [&](const Vector& guess) -> Vector {
      Vector seen = d;
      moves(seen) = guess.reshaped(Dim, nodes);
      outcome = fluid.respond(structure.motion().velocity_at(step, seen));
      const Stopwatch watch(statistics.seconds["structure"]);
      Vector loads = outcome.force + drag * outcome.seen;
      if (responder_.respond) {
        const Nodal<Dim> answer = responder_.respond(step, moves(loads));
        require(answer.cols() == nodes, "a structure of {} nodes was given {} displacements", nodes, answer.cols());
        moves(d) = answer;
      } else {
        solid::detail::Surroundings around = solid::detail::inertia(structure, step);
        around.force += loads;
        around.springs += step.rate * drag;
        if (!equilibrium.follow(around, d)) {
          statistics.counts["structure_iterations"] += equilibrium.solve(around, d);
        }
      }
      return moves(d).reshaped();
    };
    Vector guess = moves(d).reshaped();
    const double tolerance = options_.tolerance * structure.extent();
    statistics.counts["coupling_iterations"] += fixed_point(
        exchange, guess, accelerator_, {.absolute = tolerance, .iteration_limit = options_.iteration_limit});
    outcome.displacement = std::move(d);
    return outcome;
  }

  /// The responder may move the structure itself.
  void accept() override {
    if (responder_.accept) {
      responder_.accept();
    }
  }

  [[nodiscard]] Statistics statistics() const override {
    return responder_.statistics ? responder_.statistics() : Statistics{};
  }

  void archive(Archive& archive) override {
    accelerator_.archive(archive);
    archive("rate", rate_);
    if (Archiver own{responder_.archive}; own.list) {
      archive("responder", own);
    }
  }

 private:
  IterationOptions options_;
  Responder<Dim> responder_;
  AnyAccelerator accelerator_;
  double rate_ = 0;  // of the last step that was tried
};

template <int Dim>
std::unique_ptr<Algorithm<Dim>> partitioned_step(IterationOptions options, Responder<Dim> responder,
                                                 AnyAccelerator accelerator) {
  return std::make_unique<PartitionedStep<Dim>>(options, std::move(responder), std::move(accelerator));
}

}  // namespace coapt::coupling::detail
