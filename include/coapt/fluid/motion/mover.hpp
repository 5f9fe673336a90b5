// The one owner of the motion of a flow's mesh.
#pragma once

#include <memory>
#include <vector>

#include "coapt/fluid/motion/motion.hpp"

namespace coapt::fluid::detail {

/// It has one lifting for the nodes of all drivers. Copies share that.
template <CellType Cell>
class Mover {
 public:
  static constexpr int dim = Cell::dim;
  using Drivers = std::vector<std::shared_ptr<Driver<Cell>>>;

  explicit Mover(const Domain<Cell>& domain) : domain_(&domain) {}

  /// For these drivers. Two that have a node in common are refused, and so are two liftings that were both chosen.
  Mover(const Domain<Cell>& domain, const Drivers& drivers);

  /// Those that their owners still keep.
  [[nodiscard]] Drivers drivers() const;
  /// Whether any other has gone.
  [[nodiscard]] bool stale() const { return drivers().size() < drivers_.size(); }

  /// The displacement of the whole mesh at the end of a step.
  [[nodiscard]] Nodal<dim> shape(const stepping::Step& step) const;

  [[nodiscard]] const std::vector<std::string>& sliding() const { return guides_.sliding; }
  /// Nodes, in increasing order.
  [[nodiscard]] const std::vector<int>& yielding() const { return yielding_; }
  [[nodiscard]] const std::vector<int>& tied() const { return tied_; }

  void archive(Archive& archive) { lift_.archive(archive); }

 private:
  const Domain<Cell>* domain_;
  std::vector<std::weak_ptr<Driver<Cell>>> drivers_;
  Guides guides_;
  std::vector<int> yielding_;
  std::vector<int> tied_;
  Lift<dim> lift_;
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/motion/mover.ipp"
#endif
