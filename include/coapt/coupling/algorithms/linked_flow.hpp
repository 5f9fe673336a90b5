// The fluid's side of one coupled step: its system with the structure's drag in it.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "coapt/interface/link.hpp"
#include "coapt/linalg/matrix/append.hpp"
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
      : flow_(&flow) {
    linalg::System<block>& system = flow.system();
    fluid::Reinforcement reinforcement = link.reinforcement;
    reinforcement.tracked = link.consistent;
    if (link.extend || !link.patch.empty()) {
      require(!system.matrix.pattern().partition,
              "this method solves directly around the structure, so it needs one rank; the sealed method takes many");
      flow.assemble(step, {.grad_div = reinforcement.grad_div, .tracked = reinforcement.tracked});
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
    if (flow.border_size() > 0) {
      linalg::Triplets entries;
      flow.append_border(size(), entries);
      op_ = op_->bordered(outlets_.emplace(size(), flow.border_size(), entries));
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

  [[nodiscard]] linalg::SparseMatrix unconstrained(const linalg::SparseMatrix& forces) const {
    return interfaces::unconstrained(flow_->constraints(), forces);
  }

  /// The border [A -forces; -reactions corner], and then that of the flow's outlets.
  [[nodiscard]] linalg::Border border(const linalg::SparseMatrix& forces, const linalg::SparseMatrix& reactions,
                                      const linalg::SparseMatrix& corner) const {
    linalg::Triplets entries;
    append(forces, -1, 0, size(), entries);
    append(reactions, -1, size(), 0, entries);
    append(corner, 1, size(), size(), entries);
    const int extra = static_cast<int>(corner.cols());
    flow_->append_border(size() + extra, entries);
    return {size(), extra + flow_->border_size(), entries};
  }

 private:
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
  interfaces::Extension whole_;
  std::optional<linalg::BlockMatrix<block>> model_;
  std::optional<linalg::Border> outlets_;
  std::optional<linalg::Operator<block>> op_;
};

}  // namespace coapt::coupling::detail
