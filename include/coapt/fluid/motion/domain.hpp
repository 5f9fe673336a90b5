// The mesh of a flow: as it was given, and as it is now that it has been slit and moved.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "coapt/mesh/editing/slit.hpp"
#include "coapt/time/history.hpp"

namespace coapt::fluid::detail {

/// The history of nodal values on other nodes, each of which takes those of its entry in `sources`.
inline stepping::History<Vector> gathered(const stepping::History<Vector>& history, const std::vector<int>& sources,
                                          int width) {
  stepping::History<Vector> result{Vector()};
  for (int age = std::tuple_size_v<stepping::HistoryWeights> - 1; age >= 0; --age) {
    const Vector& before = history[age];
    Vector after(width * sources.size());
    for (int node = 0; node < std::ssize(sources); ++node) {
      after.segment(width * node, width) = before.segment(width * sources[node], width);
    }
    result.push(std::move(after));
  }
  return result;
}

template <CellType Cell>
class Domain {
 public:
  static constexpr int dim = Cell::dim;

  explicit Domain(Mesh<Cell> mesh);

  [[nodiscard]] const Mesh<Cell>& reference() const { return reference_; }
  [[nodiscard]] const Mesh<Cell>& mesh() const { return mesh_; }
  [[nodiscard]] const std::vector<double>& sizes() const { return sizes_; }
  [[nodiscard]] const std::vector<mesh::Twin>& twins() const { return twins_; }
  [[nodiscard]] int original(int node) const;
  /// Whether a facet has fluid on one side only. The lips of a slit have it on both.
  [[nodiscard]] bool outer(mesh::Facet facet) const { return std::ranges::binary_search(reference_.boundary(), facet); }

  /// Whether the mesh has ever been moved, and whether its last move is yet to be committed.
  [[nodiscard]] bool moving() const { return moving_; }
  [[nodiscard]] bool pending() const { return pending_; }
  /// Of the last commit.
  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] Nodal<dim> displacement() const { return columns(displacement_); }
  [[nodiscard]] Nodal<dim> committed(int age = 0) const { return columns(past_[age]); }
  /// The last commit without its corrections. A lifting goes on from there, and so takes them inside.
  [[nodiscard]] Nodal<dim> lifted() const {
    return committed_lifted_.size() > 0 ? columns(committed_lifted_) : committed();
  }
  [[nodiscard]] Nodal<dim> velocity(const stepping::Step& step) const;

  /// Slits the mesh along further facets. Returns, for each node, the one that stood in its place before.
  std::vector<int> slit(std::span<const mesh::Facet> facets);

  /// Values at the nodes of the reference mesh, followed by those of the twins.
  [[nodiscard]] Nodal<dim> completed(Nodal<dim> values) const;

  /// Puts the mesh where it is to be at `time`. The displacement may leave out the twins.
  void move(double time, const Nodal<dim>& given);

  /// Gives some nodes of the last move another displacement, which must be near theirs, and leaves the rest.
  void correct(double time, const std::vector<int>& nodes, const Nodal<dim>& given);

  /// Takes back the moves since the last commit.
  void revert();

  void commit(double time);

  /// As if the mesh had always been where it is.
  void restart(double time);

  void archive(Archive& archive);

 private:
  static Nodal<dim> columns(const Vector& x) { return x.reshaped(dim, x.size() / dim); }

  void place(Vector displacement);
  void measure();

  Mesh<Cell> reference_;
  Mesh<Cell> mesh_;
  std::vector<double> sizes_;
  std::vector<mesh::Facet> cuts_;
  std::vector<mesh::Twin> twins_;
  Vector displacement_ = Vector::Zero(dim * mesh_.node_count());
  stepping::History<Vector> past_{displacement_};
  Vector lifted_;  // the last move without its corrections; empty if it has none
  Vector committed_lifted_;
  double time_ = 0;
  bool moving_ = false;
  bool pending_ = false;
  bool has_moved_ = false;  // in a step that was committed
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/motion/domain.ipp"
#endif
