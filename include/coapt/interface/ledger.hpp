// Collects the terms that a method adds to a flow's system, and keeps them off the prescribed velocities.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "coapt/fem/constraints.hpp"
#include "coapt/interface/link.hpp"

namespace coapt::interfaces::detail {

/// Added nodes are numbered on from the flow's. Each is constrained like the node that `originals` names, if any.
template <int B>
class Ledger {
 public:
  template <std::size_t N>
  using Nodes = std::array<int, N>;

  Ledger(const linalg::System<B>& system, const fem::Constraints<B>& constraints, std::vector<int> originals)
      : constraints_(&constraints),
        nodes_(system.matrix.nodes()),
        originals_(std::move(originals)),
        system_(&system),
        places_(nodes_ + originals_.size(), -1) {}

  /// Couples test functions to trial functions, node after node.
  template <std::size_t M, std::size_t N, class Matrix>
  void add(const Nodes<M>& tests, const Nodes<N>& trials, const Eigen::MatrixBase<Matrix>& matrix) {
    for (std::size_t a = 0; a < M; ++a) {
      Row& sums = row(tests[a]);
      for (std::size_t b = 0; b < N; ++b) {
        sums.at(trials[b]) += matrix.template block<B, B>(B * a, B * b);
      }
    }
  }

  template <std::size_t M>
  void add(const Nodes<M>& tests, const Vec<B* int{M}>& load) {
    for (std::size_t a = 0; a < M; ++a) {
      row(tests[a]).load += load.template segment<B>(B * a);
    }
  }

  /// Terms of the exchange with the node of a structure whose unknowns start at `first`.
  void pull(int node, int first, const Eigen::Matrix<double, B, B - 1>& block) {
    record(B * node, first, (free(node) * block).eval(), pull_);
  }
  void push(int first, int node, const Eigen::Matrix<double, B - 1, B>& block) {
    record(first, B * node, block, push_);
  }
  void grip(int first, int second, const Mat<B - 1>& block) { record(first, second, block, grip_); }

  /// `guess` is made to take the prescribed values. The patch is every unknown of the given nodes.
  template <std::ranges::range Patch>
  [[nodiscard]] Extension close(Vector guess, int structure_size, const Patch& patch) const {
    const int size = B * static_cast<int>(places_.size());
    Vector load = Vector::Zero(size);
    load.head(B * nodes_) = system_->load;
    linalg::RowMatrix addition(size, size);
    addition.reserve(B * B * 16 * std::ssize(rows_));
    for (int node = 0; node < std::ssize(places_); ++node) {
      const Row sums = places_[node] >= 0 ? constrained(node) : Row{};
      load.segment<B>(B * node) += sums.load;
      for (int i = 0; i < B; ++i) {
        addition.startVec(B * node + i);
        for (int k = 0; k < B * std::ssize(sums.blocks); ++k) {
          if (const auto& [other, block] = sums.blocks[k / B]; block(i, k % B) != 0) {
            addition.insertBack(B * node + i, B * other + k % B) = block(i, k % B);
          }
        }
      }
    }
    addition.finalize();
    std::vector<int> unknowns;
    for (const int node : patch) {
      guess.segment<B>(B * node) = free(node) * guess.segment<B>(B * node) + value(node);
      for (int i = 0; i < B; ++i) {
        unknowns.push_back(B * node + i);
      }
    }
    return {.amendment = {.addition = addition, .patch = std::move(unknowns)},
            .load = std::move(load),
            .guess = std::move(guess),
            .exchange = {.push = linalg::sparse_matrix(structure_size, size, push_),
                         .pull = linalg::sparse_matrix(size, structure_size, pull_),
                         .grip = linalg::sparse_matrix(structure_size, structure_size, grip_),
                         .bias = Vector::Zero(structure_size)}};
  }

 private:
  struct Row {
    std::vector<std::pair<int, Mat<B>>> blocks;  // by node, in order
    Vec<B> load = Vec<B>::Zero();

    Mat<B>& at(int node) {
      const auto place = std::ranges::find_if(blocks, [&](const auto& entry) { return entry.first >= node; });
      return (place != blocks.end() && place->first == node ? place : blocks.insert(place, {node, Mat<B>::Zero()}))
          ->second;
    }
  };

  Row& row(int node) {
    if (places_[node] < 0) {
      places_[node] = static_cast<int>(rows_.size());
      rows_.emplace_back().blocks.reserve(16);
    }
    return rows_[places_[node]];
  }

  /// The flow's own system already holds the equations of its prescribed velocities.
  [[nodiscard]] Row constrained(int node) const {
    Row result = rows_[places_[node]];
    for (auto& [other, block] : result.blocks) {
      result.load -= block * value(other);
      block = free(node) * block * free(other);
    }
    result.load = free(node) * result.load;
    if (node >= nodes_ && original(node) >= 0) {
      const Mat<B> fixed = Mat<B>::Identity() - free(node);
      const Mat<B> scaled = fixed * system_->matrix(original(node), original(node)) * fixed;
      result.at(node) += scaled;
      result.load += scaled * value(node);
    }
    return result;
  }

  [[nodiscard]] int original(int node) const { return node < nodes_ ? node : originals_[node - nodes_]; }
  [[nodiscard]] Mat<B> free(int node) const {
    return original(node) < 0 ? Mat<B>::Identity() : constraints_->free(original(node));
  }
  [[nodiscard]] Vec<B> value(int node) const {
    return original(node) < 0 ? Vec<B>::Zero() : constraints_->value(original(node));
  }

  template <int Rows, int Columns>
  static void record(int row, int column, const Eigen::Matrix<double, Rows, Columns>& block, linalg::Triplets& list) {
    for (int k = 0; k < Rows * Columns; ++k) {
      if (block(k) != 0) {
        list.emplace_back(row + k % Rows, column + k / Rows, block(k));
      }
    }
  }

  const fem::Constraints<B>* constraints_;
  int nodes_;
  std::vector<int> originals_;
  const linalg::System<B>* system_;
  std::vector<int> places_;  // of each node among the rows
  std::vector<Row> rows_;
  linalg::Triplets push_;
  linalg::Triplets pull_;
  linalg::Triplets grip_;
};

}  // namespace coapt::interfaces::detail
