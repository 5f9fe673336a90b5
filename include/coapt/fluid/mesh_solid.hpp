// The mesh as a fictitious solid, held at its boundary and pulled at some nodes: what the liftings solve.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "coapt/fem/assemble.hpp"
#include "coapt/fem/constraints.hpp"
#include "coapt/linalg/multigrid.hpp"
#include "coapt/mesh/slit.hpp"

namespace coapt::fluid {

/// What a lifting must respect. The other nodes of the boundary stay where they are.
struct Guides {
  std::vector<int> driven;             ///< the nodes whose displacements are given
  std::vector<std::string> sliding{};  ///< planes along which nodes may slide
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
            const std::function<double(const Vec<dim>&)>& stiffness)
      : law_(law),
        driven_(guides.driven),
        space_(reference),
        rest_(Eigen::Map<const Nodal<dim>>(reference.points()[0].data(), dim, reference.node_count())),
        unit_(reference.bounds().volume() / reference.cell_count()) {
    require_non_negative("the lifting's exponent", law.exponent);
    require_non_negative("the lifting's exponent of distortion", law.distortion);
    require_positive("the lifting's tolerance", law.tolerance);
    for (const int node : driven_) {
      require(node >= 0 && node < reference.node_count(), "cannot drive node {} of {}", node, reference.node_count());
    }
    for (int cell = 0; cell < reference.cell_count(); ++cell) {
      factors_.push_back(stiffness(reference.map(cell).centre()));
      require_positive("the lifting's stiffness", factors_.back());
    }
    support(guides.sliding);
  }

  MeshSolid(const Mesh<Cell>& reference, const Guides& guides, const Moduli& law, double stiffness)
      : MeshSolid(reference, guides, law, [stiffness](const Vec<dim>& /*x*/) { return stiffness; }) {}

  MeshSolid(const MeshSolid&) = delete;
  MeshSolid(MeshSolid&& other) noexcept = default;
  MeshSolid& operator=(const MeshSolid&) = delete;
  MeshSolid& operator=(MeshSolid&& other) noexcept = default;
  ~MeshSolid() = default;

  /// The displacement of the mesh that has the driven nodes at `driven`, where `from` is its present one.
  Nodal<dim> operator()(const Nodal<dim>& from, const Nodal<dim>& driven) {
    check(from, driven);
    return law_.incremental ? follow(from, driven) : respond(Nodal<dim>::Zero(dim, from.cols()), driven);
  }

  void archive(Archive& archive) {
    archive("solver", solver_);
    archive("last_pull", last_pull_);
    archive("last_response", last_response_);
  }

 private:
  void check(const Nodal<dim>& from, const Nodal<dim>& driven) const {
    require(from.cols() == rest_.cols() && driven.cols() == std::ssize(driven_),
            "the lifting has {} nodes and drives {}, but was given displacements for {} and {}", rest_.cols(),
            driven_.size(), from.cols(), driven.cols());
    require(from.allFinite() && driven.allFinite(), "a displacement given to the lifting is not finite");
    Nodal<dim> last = from;
    impose(driven, last);
    for (int k = 0; k < driven.cols(); ++k) {
      require(last.col(driven_[k]) == driven.col(k), "node {} is driven twice, to different places", driven_[k]);
    }
  }

  /// The linear response of the mesh, displaced by `at`, to a further displacement of the driven nodes.
  Nodal<dim> respond(const Nodal<dim>& at, const Nodal<dim>& pull) {
    if (pull.isZero(0)) {
      return Nodal<dim>::Zero(dim, rest_.cols());
    }
    const Nodal<dim> points = rest_ + at;
    if (unconstrained_) {
      system_ = *unconstrained_;
    } else {
      fem::assemble(space_, [&](const auto& cells, auto& local) { add_cell(points, cells.index(), local); }, system_);
      unconstrained_ = law_.incremental ? std::nullopt : std::optional(system_);
    }
    constraints_.clear();
    for (int k = 0; k < dim * pull.cols(); ++k) {
      constraints_.fix(driven_[k / dim], Vec<dim>::Unit(k % dim), pull(k));
    }
    for (const auto& [node, direction] : supports_) {
      constraints_.fix(node, direction, 0);
    }
    constraints_.apply(system_);

    // The last response, scaled to the part of this pull that it accounts for.
    Vector x = Vector::Zero(space_.size());
    if (last_pull_.size() > 0) {
      x = last_pull_.cwiseProduct(pull).sum() / last_pull_.squaredNorm() * last_response_;
    }
    constraints_.impose(x);
    solver_.prepare(system_.matrix);
    const linalg::Operator<dim> op(system_.matrix);
    const double load = op.norm(system_.load);
    const linalg::Report report = solver_.solve(op, system_.load, x, law_.tolerance * load);
    if (!report.converged) {
      throw TangledMesh(
          fmt::format("the lifting stopped at a residual of {:.3g} of its load, where {:.3g} was needed; {}",
                      report.residual / load, law_.tolerance, worst_cell(points)));
    }
    constraints_.impose(x);
    last_pull_ = pull;
    last_response_ = x;
    return x.reshaped(dim, rest_.cols());
  }

  /// Takes the mesh from the displacement `at` to one that has the driven nodes at `target`, by increments.
  /// If they run out, the mesh is being crushed: the last is then taken whole, and the caller finds what it tangles.
  Nodal<dim> follow(Nodal<dim> at, const Nodal<dim>& target) {
    for (int part = 1;; ++part) {
      Nodal<dim> pull = target;
      for (int k = 0; k < pull.cols(); ++k) {
        pull.col(k) -= at.col(driven_[k]);
      }
      const Nodal<dim> increment = respond(at, pull);
      const double parts = std::ceil(strain(rest_ + at, increment) / largest_strain);
      if (parts <= 1 || part == most_parts) {
        at += increment;
        impose(target, at);
        return at;
      }
      at += increment / parts;
    }
  }

  static constexpr double largest_strain = 0.25;  // below 1, no cell can invert
  static constexpr int most_parts = 64;

  void support(const std::vector<std::string>& sliding) {
    const Mesh<Cell>& mesh = space_.mesh();
    std::set<mesh::Facet> loose;
    for (const auto& tag : sliding) {
      const Vec<dim> normal = mesh::detail::plane_normal(mesh, tag, "sliding");
      loose.insert(mesh.facets(tag).begin(), mesh.facets(tag).end());
      for (const int node : mesh.nodes(tag)) {
        supports_.emplace_back(node, normal);
      }
    }
    std::set<int> held;
    for (const auto facet : mesh.boundary()) {
      if (!loose.contains(facet)) {
        std::ranges::copy(mesh.nodes(facet), std::inserter(held, held.end()));
      }
    }
    for (const int node : held) {
      for (int i = 0; i < dim; ++i) {
        supports_.emplace_back(node, Vec<dim>::Unit(i));
      }
    }
  }

  void impose(const Nodal<dim>& driven, Nodal<dim>& all) const {
    for (int k = 0; k < driven.cols(); ++k) {
      all.col(driven_[k]) = driven.col(k);
    }
  }

  /// The largest gradient of an increment.
  [[nodiscard]] double strain(const Nodal<dim>& points, const Nodal<dim>& increment) const {
    double largest = 0;
    for (const auto& cell : space_.mesh().cells()) {
      for (int corner = 0; corner < Corner<Cell>::count; ++corner) {
        const Mat<dim> inverse = Corner<Cell>::edges(points, cell, corner).inverse();
        largest = std::max(largest, (Corner<Cell>::edges(increment, cell, corner) * inverse).squaredNorm());
      }
    }
    return std::sqrt(largest);
  }

  /// D, which is 1 for a map that only turns and scales.
  static double distortion(const Mat<dim>& map) {
    const double ratio = std::abs(map.determinant());
    return map.squaredNorm() / (dim * (dim == 2 ? ratio : std::cbrt(ratio * ratio)));
  }

  [[nodiscard]] std::string worst_cell(const Nodal<dim>& points) const {
    const auto& cells = space_.mesh().cells();
    std::pair<double, int> worst{0, 0};
    for (int index = 0; index < std::ssize(cells); ++index) {
      for (int corner = 0; corner < Corner<Cell>::count; ++corner) {
        const Mat<dim> inverse = Corner<Cell>::edges(points, cells[index], corner).inverse();
        worst = std::max(worst, {distortion(Corner<Cell>::edges(rest_, cells[index], corner) * inverse), index});
      }
    }
    return fmt::format("{} {} at {} is the closest to tangling, with a distortion of {:.3g}", Cell::name, worst.second,
                       to_text<dim>(points.col(cells[worst.second][0])), worst.first);
  }

  /// The powers that are asked for most are far cheaper than std::pow.
  static double power(double base, double exponent) {
    if (exponent == 0 || exponent == 1) {
      return exponent == 0 ? 1 : base;
    }
    return exponent == 2 ? base * base : std::pow(base, exponent);
  }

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
