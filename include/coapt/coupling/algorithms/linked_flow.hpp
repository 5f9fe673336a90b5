// The fluid's side of one coupled step: its system with the structure's drag in it.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "coapt/interface/link.hpp"
#include "coapt/linalg/matrix/append.hpp"
#include "coapt/linalg/matrix/columns.hpp"
#include "coapt/linalg/solver.hpp"

namespace coapt::coupling::detail {

using linalg::detail::append;

template <int Dim>
class LinkedFlow {
 public:
  static constexpr int block = Dim + 1;

  /// Assembles the step with `transpose(trace) drag trace` or the link's multipliers added. Each lies in one cell, so
  /// this leaves the pattern alone. Where a patch is solved directly, multigrid is shown the flow without the
  /// structure. With `shares`, the matrix gets only that much of each multiplier's stiffness.
  LinkedFlow(fluid::detail::LinearFlow<Dim>& flow, const stepping::Step& step, const interfaces::Link& link,
             const linalg::SparseMatrix& drag, const Vector& shares = {})
      : flow_(&flow), link_(&link) {
    linalg::System<block>& system = flow.system();
    fluid::Reinforcement reinforcement = link.reinforcement;
    reinforcement.tracked = link.consistent;
    if (link.extend || !link.patch.empty()) {
      require(!system.matrix.pattern().partition,
              "this method solves directly around the structure, so it needs one rank; the sealed method takes many");
      flow.assemble(step, {.grad_div = reinforcement.grad_div, .tracked = reinforcement.tracked});
      if (!link.wall.empty()) {
        add({link.wall.pick.transpose(), link.wall.stiffness.asDiagonal() * link.wall.pick}, system.matrix);
      }
      whole_.guess = flow.constrain(step);
      model_ = system.matrix;
    }
    if (link.extend) {
      whole_ = link.extend(whole_.guess);
    } else {
      flow.assemble(step, reinforcement);
      if (const interfaces::Multipliers& cut = link.multipliers; cut.empty()) {
        add({link.trace.transpose(), drag * link.trace}, system.matrix);
      } else {
        const Vector stiffness = shares.size() > 0 ? cut.stiffness.cwiseProduct(shares) : cut.stiffness;
        add({cut.spread, stiffness.asDiagonal() * cut.trace}, system.matrix);
        system.load -= cut.spread * cut.stiffness.cwiseProduct(cut.offset);
      }
      whole_.guess = flow.constrain(step);
      whole_.load = system.load;
      whole_.amendment = {.addition = linalg::RowMatrix(system.matrix.size(), system.matrix.size()),
                          .patch = link.patch};
      whole_.exchange = link.exchange();
      whole_.exchange.pull.outer = unconstrained(whole_.exchange.pull.outer);
    }
    op_ = model_ ? linalg::Operator<block>(system.matrix, whole_.amendment, *model_)
                 : linalg::Operator<block>(system.matrix);
    if (flow.extras().border().size() > 0) {
      const linalg::SparseMatrix none(0, 0);
      op_ = op_->bordered(extras_.emplace(border(none, none, none)));
    }
    if (!link.wall.empty()) {
      free_wall();
    }
    flow.solver().prepare(op_->approximation());
  }

  // The operator refers to other members.
  LinkedFlow(const LinkedFlow&) = delete;
  LinkedFlow(LinkedFlow&&) = delete;
  LinkedFlow& operator=(const LinkedFlow&) = delete;
  LinkedFlow& operator=(LinkedFlow&&) = delete;
  ~LinkedFlow() = default;

  [[nodiscard]] int size() const { return op_->size(); }
  [[nodiscard]] const Vector& guess() const { return whole_.guess; }
  [[nodiscard]] const Vector& load() const { return whole_.load; }
  [[nodiscard]] const interfaces::Exchange& exchange() const { return whole_.exchange; }
  [[nodiscard]] const linalg::Operator<block>& op() const { return *op_; }

  /// What the structure's velocities add to the load.
  [[nodiscard]] Vector pull(const Vector& w) const {
    Vector sum = exchange().pull * w;
    if (const interfaces::WallTie& wall = link_->wall; !wall.empty()) {
      sum -= at_wall_ * Vector(wall.transfer * w);
    }
    return sum;
  }

  [[nodiscard]] linalg::SparseMatrix pull() const {
    const interfaces::WallTie& wall = link_->wall;
    const linalg::SparseMatrix own = exchange().pull.whole();
    return wall.empty() ? own : own - linalg::SparseMatrix(at_wall_ * wall.transfer);
  }

  /// What the operator has beside its matrix for the wall. It is null if there is none.
  [[nodiscard]] const linalg::Elimination* wall() const { return wall_ ? &*wall_ : nullptr; }

  /// Adds to y that, less what `pull(w)` has for the wall.
  void add_slip(const Vector& x, const Vector& w, Vector& y) const {
    if (wall_) {
      y.noalias() -= at_wall_ * link_->wall.slip(x, w);
    }
  }

  [[nodiscard]] linalg::SparseMatrix unconstrained(const linalg::SparseMatrix& forces) const {
    return fem::unconstrained(flow_->constraints(), forces);
  }

  /// What the jump of each region adds to the load.
  [[nodiscard]] linalg::SparseMatrix openings() const {
    if (link_->growth.size() == 0) {
      return {size(), 0};
    }
    return unconstrained(link_->openings) + flow_->extras().relayed(link_->openings);
  }

  /// The border [A -forces; -reactions corner], and then that of the flow's own extra unknowns.
  [[nodiscard]] linalg::Border border(const linalg::SparseMatrix& forces, const linalg::SparseMatrix& reactions,
                                      const linalg::SparseMatrix& corner) const {
    linalg::Triplets entries;
    append(forces, -1, 0, size(), entries);
    append(reactions, -1, size(), 0, entries);
    append(corner, 1, size(), size(), entries);
    const int extra = static_cast<int>(corner.cols());
    const int inner = flow_->system().matrix.size();
    const auto shifted = [&](int unknown) { return unknown < inner ? unknown : unknown - inner + size() + extra; };
    const linalg::Border& own = flow_->extras().border();
    for (const auto& entry : own.entries()) {
      entries.emplace_back(shifted(entry.row()), shifted(entry.col()), entry.value());
    }
    return {size(), extra + own.size(), entries};
  }

 private:
  /// The fluid's own terms must see the wall's velocity, and not the unknowns there, so their columns are taken back.
  void free_wall() {
    const interfaces::WallTie& wall = link_->wall;
    at_wall_ = linalg::detail::leading_columns(flow_->system().matrix, wall.nodes) -
               linalg::RowMatrix(wall.pick.transpose()) * wall.stiffness.asDiagonal();
    wall_ = {.condense = [this, &wall](const Vector& x, Vector& y) { y.noalias() -= at_wall_ * Vector(wall.pick * x); },
             .entries =
                 [this, &wall](int /*first*/) {
                   linalg::Triplets entries;
                   append(at_wall_ * wall.pick, -1, 0, 0, entries);
                   return entries;
                 }};
    for (int row = 0; row < at_wall_.rows(); ++row) {
      wall_->reach.insert(wall_->reach.end(), at_wall_.row(row).nonZeros() > 0 ? 1 : 0, row);
    }
    op_ = op_->without(*wall_);
  }

  static void add(const linalg::Product& product, linalg::BlockMatrix<block>& matrix) {
    for (int k = 0; k < product.outer.cols(); ++k) {
      linalg::detail::for_each_block<block>(product.outer, k, [&](int row, const Vec<block>& test) {
        linalg::detail::for_each_block<block>(product.inner, k, [&](int column, const Vec<block>& trial) {
          matrix(row, column) += test * trial.transpose();
        });
      });
    }
  }

  fluid::detail::LinearFlow<Dim>* flow_;
  const interfaces::Link* link_;
  interfaces::Extension whole_;
  std::optional<linalg::BlockMatrix<block>> model_;
  std::optional<linalg::Border> extras_;
  linalg::RowMatrix at_wall_;  // the columns of its velocities, without the stiffness of the tie
  std::optional<linalg::Elimination> wall_;
  std::optional<linalg::Operator<block>> op_;
};

}  // namespace coapt::coupling::detail
