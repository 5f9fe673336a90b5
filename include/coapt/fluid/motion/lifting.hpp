// Liftings: how the whole mesh follows the few nodes whose motion is given.
#pragma once

#include <concepts>
#include <utility>

#include "coapt/fluid/motion/mesh_solid.hpp"

namespace coapt::fluid {

/// `bind(reference, guides)` gives a function of `from`, the displacement that the mesh has, and of the new
/// displacements of the driven nodes, one a column. That returns the mesh's new displacement, exact at those nodes.
/// It may be called again with the same `from`, and may refer to the mesh. If it has a state, it is Archivable.
template <class L, class Cell>
concept Lifting = requires(const L& lifting, const Mesh<Cell>& mesh, const Guides& guides, const Nodal<Cell::dim>& d) {
  { lifting.bind(mesh, guides)(d, d) } -> std::convertible_to<Nodal<Cell::dim>>;
};

/// div (grad d / J^exponent) = 0 on the reference mesh, where J is the volume of a cell.
/// The mesh comes back when the driven nodes do, but it tangles if they turn far.
struct Harmonic {
  double exponent = 1;
  double tolerance = 1e-6;  ///< of each solve: its residual over its load

  template <CellType Cell, RegionFactor<Cell::dim> Factor = double>
  [[nodiscard]] auto bind(const Mesh<Cell>& reference, const Guides& guides, const Factor& factor = 1) const {
    const detail::Moduli law{.exponent = exponent, .tolerance = tolerance};
    return detail::MeshSolid<Cell>(reference, guides, law, factor);
  }
  template <CellType Cell, class... Factor>
  void bind(const Mesh<Cell>&&, const Guides&, const Factor&...) const = delete;
};

/// Linear elasticity for each increment, on the mesh as it is, with a modulus of D^distortion / J^exponent at a corner
/// of volume J. D is 1 while the corner is similar to what it was, and grows as it is sheared or flattened.
/// An increment that would strain a cell much is taken in parts.
struct Elastic {
  double exponent = 1;
  double distortion = 2;
  double poisson = 0;       ///< cells that keep their volumes must shear the more
  double tolerance = 1e-4;  ///< of each solve: its residual over its load

  template <CellType Cell, RegionFactor<Cell::dim> Factor = double>
  [[nodiscard]] auto bind(const Mesh<Cell>& reference, const Guides& guides, const Factor& factor = 1) const {
    require(poisson >= 0 && poisson < 0.5, "the lifting's Poisson ratio must lie in [0, 0.5), not {}", poisson);
    const detail::Moduli law{.exponent = exponent,
                             .distortion = distortion,
                             .transposed = 1,
                             .dilation = 2 * poisson / (1 - 2 * poisson),
                             .tolerance = tolerance,
                             .incremental = true};
    return detail::MeshSolid<Cell>(reference, guides, law, factor);
  }
  template <CellType Cell, class... Factor>
  void bind(const Mesh<Cell>&&, const Guides&, const Factor&...) const = delete;
};

/// Either of those with its stiffness multiplied by `factor(x)`, where x is a cell's centre in the reference mesh.
template <class Base, class Factor>
struct Stiffened {
  Base lifting;
  Factor factor;

  template <CellType Cell>
    requires RegionFactor<Factor, Cell::dim>
  [[nodiscard]] auto bind(const Mesh<Cell>& reference, const Guides& guides) const {
    return lifting.bind(reference, guides, factor);
  }
  template <CellType Cell>
  void bind(const Mesh<Cell>&&, const Guides&) const = delete;
};

template <class Base, class Factor>
Stiffened(Base, Factor) -> Stiffened<Base, Factor>;

}  // namespace coapt::fluid
