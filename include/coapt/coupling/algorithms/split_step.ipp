// The bodies of what split_step.hpp declares.
#pragma once

#include <array>
#include <cmath>
#include <memory>
#include <utility>

#include "coapt/coupling/algorithms/linked_flow.hpp"
#include "coapt/coupling/algorithms/split_step.hpp"
#include "coapt/fluid/step/convergence.hpp"
#include "coapt/linalg/direct/sparse_lu.hpp"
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
    require(structure.translations(structure.mass()).minCoeff() > 0,
            "a split scheme needs mass at every node, which a rigid body does not have; use the implicit scheme");
    if (source_ == ElasticForce::evaluated || kept_.elastic.size() == 0) {
      kept_.elastic = structure.tangent(motion.displacement().last(), motion.clock().now()).gradient;
    }
    solid::detail::Surroundings around = solid::detail::inertia(structure, step);
    const Vector& mass = structure.mass();
    const Vector impedance = solid::detail::impedance(structure, step);
    const Vector push = around.force - kept_.elastic;
    Outcome outcome;
    if (link.extend || !link.multipliers.empty() || link.growth.size() > 0) {
      outcome = solve_extended(flow, structure, step, link, push);
    } else {
      const linalg::SparseMatrix yield = compliance(structure.block(), impedance, link.grip, structure.mobility());
      outcome = solve_fluid(flow, step, link, yield, push);
      const Vector pull = link.grip * (link.trace * outcome.flow);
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
    latest_ = {.elastic = around.force - impedance.cwiseProduct(velocity),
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
    const Vector load = fluid.load() + fluid.unconstrained(link.trace.transpose()) * (follow * push);
    Outcome outcome{.flow = fluid.guess()};
    fluid::detail::converge(flow, fluid.op(), load, outcome.flow, flow.options().tolerance);
    return outcome;
  }

  /// Any other method joins neighbouring nodes, so the structure's inertia borders the fluid's matrix, as the jumps do.
  static Outcome solve_extended(fluid::detail::LinearFlow<Dim>& flow, const solid::StructureView<Dim>& structure,
                                const stepping::Step& step, const interfaces::Link& link, const Vector& push) {
    const LinkedFlow<Dim> fluid(flow, step, link, link.grip);
    const interfaces::Exchange& exchange = fluid.exchange();
    const Vector& mass = structure.mass();
    const Vector moving = (mass.array() > 0).select(structure.mobility(), 0.0);
    const Vector inertia = (moving.array() > 0).select(solid::detail::impedance(structure, step), 1.0);
    const Bordering extra(
        fluid, link, moving,
        moving.asDiagonal() * exchange.grip * moving.asDiagonal() + linalg::SparseMatrix(inertia.asDiagonal()));
    linalg::detail::SparseLu factors;
    factors.compute(extra.corner);
    const linalg::Border border = fluid.border(extra.forces, extra.reactions, extra.corner);
    Vector given(extra.corner.rows());
    given << moving.cwiseProduct(push + exchange.bias), -link.growth;
    const Vector load = fluid.load() + extra.forces * factors.solve(given);
    Outcome outcome{.flow = fluid.guess()};
    fluid::detail::converge(flow, fluid.op().bordered(border), load, outcome.flow, flow.options().tolerance);
    const Vector answer = factors.solve(given + extra.reactions * outcome.flow);
    outcome.seen = answer.head(mass.size());
    outcome.jumps = answer.tail(link.growth.size());
    outcome.force = exchange.push * outcome.flow + exchange.bias - exchange.grip * outcome.seen;
    if (link.growth.size() > 0) {
      outcome.force += link.normals * outcome.jumps;
    }
    return outcome;
  }

  /// The structure's velocities and then the jumps are unknowns e with `corner e = reactions x + given`, which add
  /// `forces e` to the fluid's load.
  struct Bordering {
    linalg::SparseMatrix forces;
    linalg::SparseMatrix reactions;
    linalg::SparseMatrix corner;

    Bordering(const LinkedFlow<Dim>& fluid, const interfaces::Link& link, const Vector& moving,
              const linalg::SparseMatrix& impedance) {
      const int size = static_cast<int>(moving.size());
      const int extra = size + static_cast<int>(link.growth.size());
      std::array<linalg::Triplets, 3> entries;
      append(fluid.pull() * moving.asDiagonal(), 1, 0, 0, entries[0]);
      append(moving.asDiagonal() * fluid.exchange().push.whole(), 1, 0, 0, entries[1]);
      append(impedance, 1, 0, 0, entries[2]);
      if (extra > size) {
        const linalg::SparseMatrix normals = Eigen::MatrixXd(moving.asDiagonal() * link.normals).sparseView();
        append(fluid.openings(), 1, 0, size, entries[0]);
        append(link.openings.transpose(), 1, size, 0, entries[1]);
        append(normals, -1, 0, size, entries[2]);
        append(normals.transpose(), -1, size, 0, entries[2]);
        append(link.conductance().sparseView(), -1, size, size, entries[2]);
      }
      forces = linalg::sparse_matrix(fluid.size(), extra, entries[0]);
      reactions = linalg::sparse_matrix(extra, fluid.size(), entries[1]);
      corner = linalg::sparse_matrix(extra, extra, entries[2]);
    }
  };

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
