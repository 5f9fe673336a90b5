// A rank of a very large cluster that is not there. What a step costs on it is what every rank must repeat.
#pragma once

#include <algorithm>

#include "coapt/linalg/ranks/cluster.hpp"

namespace bench {

/// It owns one node, the others send zeros, and its solver does nothing but gather.
class Idle final : public coapt::linalg::Cluster {
 public:
  explicit Idle(int nodes) : nodes_(nodes) {}

  [[nodiscard]] int rank() const override { return 0; }
  [[nodiscard]] int size() const override { return 2; }
  [[nodiscard]] std::vector<double> gather(std::span<const double> own) const override {
    return std::vector<double>(own.size() * nodes_);
  }
  void together(const std::function<void()>& work) const override { work(); }

  [[nodiscard]] std::vector<int> divide(const std::function<coapt::linalg::Pattern()>& /*graph*/) const override {
    std::vector owners(nodes_, 1);
    owners[0] = 0;
    return owners;
  }

  void equip(coapt::linalg::Solver<3>& solver) const override { solver = coapt::linalg::Solver<3>(Gatherer{}); }
  void equip(coapt::linalg::Solver<4>& solver) const override { solver = coapt::linalg::Solver<4>(Gatherer{}); }

 private:
  struct Gatherer {
    template <int B>
    void prepare(const coapt::linalg::BlockMatrix<B>& /*matrix*/) {}

    template <int B>
    coapt::linalg::Report solve(const coapt::linalg::Operator<B>& op, const coapt::Vector& /*b*/, coapt::Vector& x,
                                double /*target*/) {
      op.approximation().complete(x.data());
      return {.converged = true};
    }
  };

  int nodes_;
};

}  // namespace bench
