// The bodies of what split_step.hpp declares.
#pragma once

#include <Eigen/SparseCholesky>
#include <cmath>
#include <memory>
#include <utility>

#include "coapt/coupling/algorithms/linked_flow.hpp"
#include "coapt/coupling/algorithms/split_step.hpp"
#include "coapt/fluid/step/convergence.hpp"
#include "coapt/solid/solvers/equilibrium.hpp"

namespace coapt::coupling::detail {

/// The fluid is solved with the structure's inertia, which lumped mass lets it eliminate node by node, and with the
/// elastic force of the last step. The structure then moves under the force that this gave.
template <int Dim>
class SplitStep final : public Algorithm<Dim> {
 public:
  explicit SplitStep(ElasticForce source) : source_(source) {}

  Outcome solve(fluid::detail::LinearFlow<Dim>& flow, const solid::StructureView<Dim>& structure,
                const stepping::Step& step, const interfaces::Link& link, Statistics& statistics) override {
    const solid::Motion& motion = structure.motion();
    if (source_ == ElasticForce::evaluated || kept_.elastic.size() == 0) {
      kept_.elastic = structure.tangent(motion.displacement().last(), motion.clock().now()).gradient;
    }
    solid::detail::Surroundings around = solid::detail::inertia(structure, step);
    const Vector& mass = structure.mass();
    const Vector push = around.force - kept_.elastic;
    Outcome outcome;
    if (link.extend || !link.multipliers.empty()) {
      outcome = solve_extended(flow, structure, step, link, push);
    } else {
      const linalg::SparseMatrix yield =
          compliance(structure.block(), step.rate * mass, link.grip, structure.mobility());
      outcome = solve_fluid(flow, step, link, yield, push);
      const Vector pull = link.grip * (link.trace * outcome.flow) + link.normals * outcome.jumps;
      outcome.seen = yield * (push + pull);
      outcome.force = pull - link.grip * outcome.seen;
    }

    const Stopwatch watch(statistics.seconds["structure"]);
    around.force += outcome.force;
    outcome.displacement = motion.forecast(step);
    statistics.counts["structure_iterations"] +=
        solid::detail::Equilibrium<Dim>(structure, step.time).solve(around, outcome.displacement);
    structure.require_clear(outcome.displacement, step.time);
    const Vector velocity = motion.velocity_at(step, outcome.displacement);
    latest_ = {.elastic = around.force - step.rate * mass.cwiseProduct(velocity),
               .difference = kept_.difference + (outcome.seen - velocity).cwiseAbs2().dot(mass),
               .magnitude = kept_.magnitude + velocity.cwiseAbs2().dot(mass)};
    compare(step.time, statistics);
    return outcome;
  }

  /// Until now the step may be solved again, as when a resistive valve switches.
  void accept() override { kept_ = latest_; }

  void archive(Archive& archive) override {
    archive("elastic", kept_.elastic);
    archive("difference", kept_.difference);
    archive("magnitude", kept_.magnitude);
  }

 private:
  /// The inverse of inertia + grip among the free displacements, and zero elsewhere.
  static linalg::SparseMatrix compliance(int block, const Vector& inertia, const linalg::SparseMatrix& grip,
                                         const Vector& mobility) {
    constexpr int dim = Dim;
    const int size = static_cast<int>(inertia.size());
    linalg::Triplets entries;
    for (int first = 0; first < size; first += block) {
      const Mat<dim> free = mobility.segment<dim>(first).asDiagonal();
      const Mat<dim> tie = grip.block(first, first, dim, dim);
      const Mat<dim> inverse =
          free * (free * tie * free + Mat<dim>(inertia.segment<dim>(first).asDiagonal())).inverse();
      for (int k = 0; k < dim * dim; ++k) {
        entries.emplace_back(first + k % dim, first + k / dim, inverse(k));
      }
    }
    return linalg::sparse_matrix(size, size, entries);
  }

  /// The structure answers a force f with the velocity `yield (push + f)`.
  static Outcome solve_fluid(fluid::detail::LinearFlow<Dim>& flow, const stepping::Step& step,
                             const interfaces::Link& link, const linalg::SparseMatrix& yield, const Vector& push) {
    const linalg::SparseMatrix follow = link.grip * yield;
    const LinkedFlow<Dim> fluid(flow, step, link, link.grip - follow * link.grip);
    const linalg::SparseMatrix spread = link.trace.transpose();
    const linalg::SparseMatrix free_spread = fluid.unconstrained(spread);
    Vector load = fluid.load() + free_spread * (follow * push);
    Outcome outcome{.flow = fluid.guess(), .displacement = {}, .jumps = {}, .force = {}};
    Vector& x = outcome.flow;
    const auto solve = [&](const auto& op) { fluid::detail::converge(flow, op, load, x, flow.options().tolerance); };
    if (link.growth.size() == 0) {
      solve(fluid.op());
      return outcome;
    }
    // The jumps obey: corner j + transpose(forces) x = room.
    const linalg::SparseMatrix normals = link.normals.sparseView();
    const linalg::SparseMatrix forces = spread * (follow * normals) + link.openings;
    const linalg::SparseMatrix free_forces = fluid.unconstrained(forces);
    const Eigen::MatrixXd corner = link.normals.transpose() * (yield * link.normals);
    const auto factors = corner.ldlt();
    const Vector room = link.growth - link.normals.transpose() * (yield * push);
    const Vector prescribed = forces.transpose() * x - free_forces.transpose() * x;
    load += free_forces * factors.solve(room - prescribed);
    const linalg::Border border =
        fluid.border(free_forces, free_forces.transpose(), Eigen::MatrixXd(-corner).sparseView());
    solve(fluid.op().bordered(border));
    outcome.jumps = factors.solve(room - forces.transpose() * x);
    return outcome;
  }

  /// A tie that is not a collocation joins neighbouring nodes, so the structure's inertia borders the fluid's matrix.
  static Outcome solve_extended(fluid::detail::LinearFlow<Dim>& flow, const solid::StructureView<Dim>& structure,
                                const stepping::Step& step, const interfaces::Link& link, const Vector& push) {
    const LinkedFlow<Dim> fluid(flow, step, link, link.grip);
    const interfaces::Exchange& exchange = fluid.exchange();
    const Vector& mass = structure.mass();
    const Vector moving = (mass.array() > 0).select(structure.mobility(), 0.0);
    const Vector inertia = (moving.array() > 0).select(step.rate * mass, 1.0);
    const linalg::SparseMatrix corner =
        moving.asDiagonal() * exchange.grip * moving.asDiagonal() + linalg::SparseMatrix(inertia.asDiagonal());
    const Eigen::SimplicialLDLT<linalg::SparseMatrix> factors(corner);
    const linalg::SparseMatrix forces = exchange.pull * moving.asDiagonal();
    const linalg::SparseMatrix reactions = moving.asDiagonal() * exchange.push;
    const Vector given = moving.cwiseProduct(push + exchange.bias);
    const Vector load = fluid.load() + forces * Vector(factors.solve(given));
    const linalg::Border border = fluid.border(forces, reactions, corner);
    Vector x = fluid.guess();
    fluid::detail::converge(flow, fluid.op().bordered(border), load, x, flow.options().tolerance);
    Vector seen = factors.solve(Vector(given + reactions * x));
    Vector force = exchange.push * x + exchange.bias - exchange.grip * seen;
    return {.flow = std::move(x), .displacement = {}, .jumps = {}, .force = std::move(force), .seen = std::move(seen)};
  }

  /// By (6.35) of the Thesis the fluid sees 1 + (tau omega)^2 times the velocity of a mode of dry frequency omega.
  void compare(double time, Statistics& statistics) const {
    constexpr double large = 0.1;
    const double mismatch = latest_.magnitude > 0 ? std::sqrt(latest_.difference / latest_.magnitude) : 0;
    statistics.measures["velocity_mismatch"] = mismatch;
    statistics.warnings.erase("velocity_mismatch");
    if (mismatch > large) {
      statistics.warnings["velocity_mismatch"] = fmt::format(
          "up to t = {:g}, the velocity that the fluid saw differs from the structure's by {:.0f} %: the step is too "
          "long for a split scheme on a structure this stiff; shorten it, or use the implicit scheme",
          time, 100 * mismatch);
    }
  }

  /// What a step leaves for the next.
  struct Memory {
    Vector elastic{};
    double difference = 0;
    double magnitude = 0;
  };

  ElasticForce source_;
  Memory kept_;
  Memory latest_;
};

template <int Dim>
std::unique_ptr<Algorithm<Dim>> split_step(ElasticForce source) {
  return std::make_unique<SplitStep<Dim>>(source);
}

}  // namespace coapt::coupling::detail
