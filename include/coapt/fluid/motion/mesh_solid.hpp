// The mesh as a fictitious solid, held at its boundary and pulled at some nodes: what the liftings solve.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/fem/assemble.hpp"
#include "coapt/fem/constraints.hpp"
#include "coapt/linalg/multigrid/multigrid.hpp"
#include "coapt/mesh/editing/slit.hpp"

namespace coapt::fluid {

/// What a lifting must respect. The other nodes of the boundary stay where they are.
struct Guides {
  std::vector<int> driven;             ///< the nodes whose displacements are given
  std::vector<std::string> sliding{};  ///< planes along which nodes may slide
  bool yielding = false;               ///< whether the driven nodes give way to the fluid's pressure within a step
};

/// A constant, or a function of place.
template <class Given, int Dim>
concept RegionFactor =
    std::convertible_to<Given, double> || std::is_invocable_r_v<double, const Given&, const Vec<Dim>&>;

namespace detail {

/// stress = D^distortion / J^exponent (grad d + transposed grad d^T + dilation div d I)
struct Moduli {
  double exponent = 0;
  double distortion = 0;
  double transposed = 0;
  double dilation = 0;
  double tolerance = 0;
  bool incremental = false;  ///< whether it acts on the mesh as it is, or on the reference mesh
};

/// The simplex of the edges that meet at a corner of a cell. A cell is valid while these are, so the solid is made of
/// them: each stiffens by its own state, which a Gauss point would notice too late.
template <CellType Cell>
struct Corner {
  static constexpr int dim = Cell::dim;
  static constexpr int count = Cell::simplex ? 1 : Cell::nodes;

  /// For each corner, its node and then the far ends of its edges.
  static constexpr auto nodes = [] {
    std::array<std::array<int, dim + 1>, count> table{};
    for (int a = 0; a < count; ++a) {
      table[a][0] = a;
      for (int i = 0; i < dim; ++i) {
        auto end = Cell::corners[a];
        end[i] = 1 - end[i];
        table[a][i + 1] = static_cast<int>(std::ranges::find(Cell::corners, end) - Cell::corners.begin());
      }
    }
    return table;
  }();

  /// The differences of a nodal field along those edges.
  static Mat<dim> edges(const Nodal<dim>& field, const std::array<int, Cell::nodes>& cell, int corner) {
    Mat<dim> result;
    for (int i = 0; i < dim; ++i) {
      result.col(i) = field.col(cell[nodes[corner][i + 1]]) - field.col(cell[corner]);
    }
    return result;
  }
};

template <CellType Cell>
class MeshSolid {
 public:
  static constexpr int dim = Cell::dim;

  MeshSolid(const Mesh<Cell>& reference, const Guides& guides, const Moduli& law,
            const std::function<double(const Vec<dim>&)>& stiffness);
  MeshSolid(const Mesh<Cell>& reference, const Guides& guides, const Moduli& law, double stiffness);
  MeshSolid(const MeshSolid&) = delete;
  MeshSolid(MeshSolid&& other) noexcept;
  MeshSolid& operator=(const MeshSolid&) = delete;
  MeshSolid& operator=(MeshSolid&& other) noexcept;
  ~MeshSolid();

  /// The displacement of the mesh that has the driven nodes at `driven`, where `from` is its present one.
  Nodal<dim> operator()(const Nodal<dim>& from, const Nodal<dim>& driven);

  void archive(Archive& archive);

 private:
  void check(const Nodal<dim>& from, const Nodal<dim>& driven) const;
  Nodal<dim> respond(const Nodal<dim>& at, const Nodal<dim>& pull);
  Nodal<dim> follow(Nodal<dim> at, const Nodal<dim>& target);

  static constexpr double largest_strain = 0.25;  // below 1, no cell can invert
  static constexpr int most_parts = 64;

  void support(const std::vector<std::string>& sliding);
  void impose(const Nodal<dim>& driven, Nodal<dim>& all) const;
  [[nodiscard]] double strain(const Nodal<dim>& points, const Nodal<dim>& increment) const;
  static double distortion(const Mat<dim>& map);
  [[nodiscard]] std::string worst_cell(const Nodal<dim>& points) const;
  static double power(double base, double exponent);

  template <fem::Sink<dim> Local>
  void add_cell(const Nodal<dim>& points, int index, Local& local) const {
    const auto& cell = space_.mesh().cells()[index];
    for (int corner = 0; corner < Corner<Cell>::count; ++corner) {
      const Mat<dim> edges = Corner<Cell>::edges(points, cell, corner);
      const Mat<dim> inverse = edges.inverse();
      const double shape = distortion(Corner<Cell>::edges(rest_, cell, corner) * inverse);
      const double volume = std::abs(edges.determinant()) / unit_;
      const double weight = factors_[index] * volume * power(shape, law_.distortion) / power(volume, law_.exponent);
      Eigen::Matrix<double, dim, dim + 1> gradients;
      gradients.col(0) = -inverse.colwise().sum().transpose();
      gradients.template rightCols<dim>() = inverse.transpose();
      for (int a = 0; a <= dim; ++a) {
        const Vec<dim> test = weight * gradients.col(a);
        for (int b = 0; b <= dim; ++b) {
          local.add(Corner<Cell>::nodes[corner][a], Corner<Cell>::nodes[corner][b], block(test, gradients.col(b)));
        }
      }
    }
  }

  [[nodiscard]] COAPT_INLINE SmallMatrix<double, dim> block(const Vec<dim>& test, const Vec<dim>& trial) const {
    SmallMatrix<double, dim> result;  // NOLINT(*-member-init)
    for (int i = 0; i < dim; ++i) {
      for (int j = 0; j < dim; ++j) {
        result[i][j] = law_.transposed * test[j] * trial[i] + law_.dilation * test[i] * trial[j];
      }
      result[i][i] += test.dot(trial);
    }
    return result;
  }

  Moduli law_;
  std::vector<int> driven_;
  fem::Space<fem::Lagrange<Cell, 1>, dim> space_;
  Nodal<dim> rest_;
  double unit_;                  // of volume, which keeps its powers in range
  std::vector<double> factors_;  // by cell
  std::vector<std::pair<int, Vec<dim>>> supports_;
  fem::Constraints<dim> constraints_{space_};
  linalg::System<dim> system_ = space_.zero_system();
  std::optional<linalg::System<dim>> unconstrained_;  // of a law that acts on the reference mesh
  linalg::Multigrid<dim> solver_;
  Nodal<dim> last_pull_;
  Vector last_response_;
};

}  // namespace detail

}  // namespace coapt::fluid

#ifndef COAPT_COMPILED
#include "coapt/fluid/motion/mesh_solid.ipp"
#endif
