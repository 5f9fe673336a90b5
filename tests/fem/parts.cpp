// A rank's part of a system against the whole, and a residual without a matrix against one with.
#include <doctest/doctest.h>

#include "coapt/fem.hpp"
#include "coapt/fluid/assembly/oseen.hpp"
#include "linalg/systems.hpp"

namespace fem_parts {

using namespace coapt;

/// One rank of three, without the others.
struct Lone final : Team {
  int own = 0;

  [[nodiscard]] int rank() const override { return own; }
  [[nodiscard]] int size() const override { return 3; }
  [[nodiscard]] std::vector<double> gather(std::span<const double> /*own*/) const override {
    throw Error("assembly needs no other rank");
  }
  void together(const std::function<void()>& work) const override { work(); }
};

TEST_CASE_TEMPLATE("each rank has its rows of the whole system, and a share of its entries", Cell, Triangle,
                   Tetrahedron) {
  constexpr int block = Cell::dim + 1;
  using Space = fem::Space<fem::Lagrange<Cell>, block>;
  const auto mesh = support::irregular(support::cube<Cell>(Cell::dim == 2 ? 60 : 14));
  const Vector x = testing::random_vector(block * mesh.node_count());
  const std::vector sizes(mesh.cell_count(), 0.1);
  const fluid::detail::Oseen<fluid::Newtonian, fluid::SupgPspg> form{.model = {1, 0.1},
                                                                     .terms = {},
                                                                     .step = stepping::Bdf1(0.1).step(0, 0),
                                                                     .convecting = x.data(),
                                                                     .memory = x.data(),
                                                                     .sizes = sizes.data()};
  fem::Constraints<block> held(mesh.node_count());
  held.fix(mesh, "bottom", [](const auto& /*x*/) { return Vec<block>::Ones(); });
  auto whole = fem::assemble(Space(mesh), form);
  Vector product;
  whole.matrix.multiply(x, product);
  CHECK((fem::residual(Space(mesh), form, x) - whole.load + product).norm() < 1e-13 * product.norm());
  held.apply(whole);

  std::vector<int> owners;
  std::ranges::transform(mesh.points(), std::back_inserter(owners), [](const auto& at) { return 2.999 * at.x(); });
  for (Lone team; team.own < 3; ++team.own) {
    auto part = fem::assemble(Space(mesh, {}, std::make_shared<const linalg::Partition>(team, owners)), form);
    held.apply(part);
    double worst = 0;
    for (int row = 0; row < mesh.node_count(); ++row) {
      for (const int column : owners[row] == team.own ? whole.matrix.pattern().row(row) : std::span<const int>()) {
        worst = std::max({worst, (part.matrix(row, column) - whole.matrix(row, column)).norm(),
                          (part.load - whole.load).template segment<block>(block * row).norm()});
      }
    }
    CHECK(worst < 1e-13);
    CHECK(part.matrix.pattern().entries() < 0.45 * whole.matrix.pattern().entries());
    CHECK_THROWS_AS(static_cast<void>(part.matrix.triplets()), InputError);
  }
}

}  // namespace fem_parts
