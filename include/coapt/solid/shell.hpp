// A thin elastic structure under large displacements. shell/any_shell.hpp has all that it can do.
#pragma once

#include <concepts>
#include <utility>

#include "coapt/mesh/generators/patches.hpp"
#include "coapt/solid/shell/any_shell.hpp"

namespace coapt::solid {

/// A shell of a Material. In 2D it is a beam of unit depth.
template <CellType Cell, Material M = SaintVenantKirchhoff>
  requires(Cell::dim == 1 || Cell::dim == 2)
class Shell : public AnyShell<Cell> {
 public:
  /// Cells of a surface that face against their neighbours are turned over.
  Shell(Mesh<Cell, Cell::dim + 1> mesh, M material, Section section)
      : AnyShell<Cell>(std::move(mesh), {}, detail::any_material(std::move(material)), std::move(section)) {}

  Shell(mesh::Mixed mesh, M material, Section section)
    requires std::same_as<Cell, Triangle>
      : AnyShell<Cell>(std::move(mesh.triangles), std::move(mesh.pairs), detail::any_material(std::move(material)),
                       std::move(section)) {}

  /// Gives another material to the cells whose centres satisfy `where`.
  template <std::predicate<const Vec<Cell::dim + 1>&> Where>
  void set_material(const Where& where, M material) {
    this->lay_material(where, detail::any_material(std::move(material)));
  }

  using AnyShell<Cell>::add;

  /// Adds an energy to the shell's own: `add(contact::Barrier{})`.
  template <class P>
    requires Potential<P, Shell>
  void add(const P& term) {
    this->potentials().push(term, *this);
  }
};

template <class M>
Shell(mesh::Mixed, M, Section) -> Shell<Triangle, M>;

}  // namespace coapt::solid
