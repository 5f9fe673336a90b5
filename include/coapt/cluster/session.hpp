// A program's part in a run on many processes.
#pragma once

#include <cstdlib>
#include <memory>
#include <string>
#include <vector>

#include "coapt/cluster/metis.hpp"
#include "coapt/cluster/solver.hpp"
#include "coapt/linalg/ranks/cluster.hpp"

namespace coapt::cluster {

struct Options {
  std::vector<std::string> petsc{};  ///< its options as words, such as {"-ksp_type", "bcgs"}
  /// The seconds that a rank which has failed inside a solve waits for the others, before it ends them by force.
  double patience = 20;
};

/// Starts MPI and PETSc, unless the program has. Give it to a flow in `fluid::Options::cluster`; it must outlive that.
/// Each rank takes one thread, unless OMP_NUM_THREADS says otherwise.
class Session final : public linalg::Cluster {
 public:
  explicit Session(const Options& options = {})
      : services_(std::make_unique<detail::Services>(options.petsc, options.patience)) {
    require_positive("the patience of a rank", options.patience);
    if (std::getenv("OMP_NUM_THREADS") == nullptr) {
      set_thread_count(1);
    }
  }
  Session(const Session&) = delete;
  Session(Session&&) = delete;
  Session& operator=(const Session&) = delete;
  Session& operator=(Session&&) = delete;
  ~Session() override { services_->roll.leave(); }

  [[nodiscard]] int rank() const override { return services_->channel.rank(); }
  [[nodiscard]] int size() const override { return services_->channel.size(); }

  [[nodiscard]] std::vector<double> gather(std::span<const double> own) const override {
    std::vector<double> all;
    services_->roll.meet(detail::RollCall::Next::gather);
    services_->roll.together([&] { all = services_->channel.gather(own); }, services_->patience);
    services_->costs.counts["gathered_values"] += std::ssize(all);
    return all;
  }

  void together(const std::function<void()>& work) const override { services_->roll.together(work); }

  [[nodiscard]] std::vector<int> divide(const std::function<linalg::Pattern()>& graph) const override {
    std::vector<int> owners = rank() == 0 ? detail::metis_parts(graph(), size()) : std::vector<int>{};
    services_->roll.meet(detail::RollCall::Next::divide);
    services_->roll.together([&] { services_->channel.broadcast(owners, 0); }, services_->patience);
    return owners;
  }

  void equip(linalg::Solver<3>& solver) const override { solver = linalg::Solver<3>(detail::Solver<3>(*services_)); }
  void equip(linalg::Solver<4>& solver) const override { solver = linalg::Solver<4>(detail::Solver<4>(*services_)); }

  /// Of this rank: the size of its part and of its matrices, and its messages but for PETSc's own.
  [[nodiscard]] Statistics costs() const {
    Statistics result = services_->costs;
    result.counts["exchanges"] = services_->channel.traffic().exchanges;
    result.counts["reductions"] = services_->channel.traffic().reductions;
    return result;
  }

 private:
  std::unique_ptr<detail::Services> services_;
};

}  // namespace coapt::cluster
