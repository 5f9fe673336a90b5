#include <doctest/doctest.h>

#include "contact/bodies.hpp"
#include "support/approx.hpp"

namespace bodies {

/// A black box from outside the library: each node hangs on its own spring.
template <CellType Cell>
struct Springs {
  static constexpr int dim = Cell::dim + 1;

  Mesh<Cell, dim> shape;
  double stiffness = 0;
  Vec<dim> weight = Vec<dim>::Zero();
  Nodal<dim> state = Nodal<dim>::Zero(dim, shape.node_count());
  Nodal<dim> trial = state;

  [[nodiscard]] const auto& mesh() const { return shape; }
  [[nodiscard]] Nodal<dim> displacement() const { return state; }
  Nodal<dim> respond(const Nodal<dim>& loads) { return trial = (loads.colwise() + weight) / stiffness; }
  void accept() { state = trial; }
};

constexpr std::array ascents{contact::Ascent::uzawa, contact::Ascent::spectral};

TEST_CASE("two mats of springs share a load exactly, in any units") {
  for (const auto ascent : ascents) {
    for (const double unit : {1e-6, 1.0, 1e9}) {
      Springs<Triangle> below{square(3, lifted(0)), 3 * unit};
      Springs<Triangle> above{square(3, lifted(0.1)), unit, -0.49 * unit * ez};
      contact::Astorino solver({.gap = 0.01, .ascent = ascent, .tolerance = 1e-4}, below, above);
      solver.advance();
      CHECK((below.state.colwise() + 0.1 * ez).cwiseAbs().maxCoeff() < 1e-4);
      CHECK((above.state.colwise() + 0.19 * ez).cwiseAbs().maxCoeff() < 1e-4);
      CHECK((solver.forces(0) + solver.forces(1)).rowwise().sum().norm() < 1e-13 * unit);
      CHECK(solver.forces(1).row(2).mean() / unit == approx(0.3).epsilon(1e-4));
    }
  }
}

TEST_CASE("two cantilevers as black boxes share a load as their stiffnesses say, and part when it goes") {
  for (const auto ascent : ascents) {
    Beam first = cantilevers(upper(0.01));
    Beam second = cantilevers(lower());
    first.set("end", solid::Force{[](double t) { return Vec<2>{0, t < 2.5 ? -tip_stiffness * 0.03 : 0}; }});
    contact::Boxed one{first, stepping::Bdf1{1}};
    contact::Boxed other{second, stepping::Bdf1{1}};
    contact::Astorino solver({.gap = 1e-3, .ascent = ascent}, one, other);
    solver.advance();
    solver.advance();
    CHECK(first.displacement()(1, 20) / (-(0.03 + 0.01 - 1e-3) / 2) == approx(1).epsilon(0.01));
    solver.advance();
    CHECK(solver.forces(1).isZero(0));
    CHECK(second.displacement().norm() < 1e-6);
  }
}

TEST_CASE("a boxed sheet that resists moves as its mass and the drag say") {
  Sheet sheet{square(2, lifted(0)), {10, 0.3}, {0.1, 1}};
  contact::Boxed box{sheet, stepping::Bdf1{0.5}};
  box.resist(linalg::SparseMatrix(Vector(3 * sheet.mass()).asDiagonal()));
  const Nodal<3> weight = ez * solid::translations<Sheet>(sheet.mass()).row(2);
  CHECK((box.respond(weight).colwise() - ez / (4 + 2 * 3)).norm() < 1e-12);
}

TEST_CASE("a tether holds a node on its sphere, and is slack within it") {
  for (const double pull : {0.5, 3.0}) {
    Springs<Line> body{mesh::segment({0, 0}, {-5, 0}, 1), 1, {0.6 * pull, 0.8 * pull}};
    contact::Astorino solver({.gap = 1e-3, .tolerance = 1e-3}, body);
    solver.add(contact::Tether<2>{.node = {0, 0}, .anchor = {0.3, 0}, .length = 2});
    solver.advance();
    const Vec<2> free = body.weight - Vec<2>{0.3, 0};
    const double tension = std::max(0.0, free.norm() - 2);
    CHECK((body.state.col(0) - (body.weight - tension * free.normalized())).norm() < 1e-4);
    CHECK(solver.tensions()[0] == approx(tension).epsilon(1e-4));
  }
}

TEST_CASE("the dual solver refuses bad input, and moves nothing when it fails") {
  Springs<Line> floor{mesh::segment({0, 0}, {3, 0}, 3), 1};
  Springs<Line> post{mesh::segment({1.5, -0.5}, {1.5, 1.5}, 2), 1};
  CHECK(has_text(refusal([&] { contact::Astorino({.gap = 0.1}, floor, post); }),
                 "cell 1 of body 0 and cell 0 of body 1 cross"));
  CHECK(has_text(refusal([&] { contact::Astorino({}, floor); }), "gap"));
  Springs<Line> lid{mesh::segment({0, 1}, {3, 1}, 4), 1, {0, -2}};
  contact::Astorino solver({.gap = 0.1, .iteration_limit = 3}, floor, lid);
  CHECK(has_text(refusal([&] { solver.add(contact::Tether<2>{{0, 0}, {0, -2}, 1}); }), "cannot span"));
  CHECK(has_text(refusal<SolveError>([&] { solver.advance(); }), "did not converge in 3 iterations"));
  CHECK(lid.state.isZero(0));
}

}  // namespace bodies
