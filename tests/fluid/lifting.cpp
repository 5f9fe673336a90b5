// Liftings: exact where they must be, and valid through large motions.
#include <doctest/doctest.h>

#include "coapt/mesh/fitted/fitted.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/flows.hpp"

namespace {

using namespace coapt;

template <CellType Cell>
Mesh<Cell> displaced(Mesh<Cell> mesh, const Nodal<Cell::dim>& displacement) {
  auto points = mesh.points();
  for (int node = 0; node < mesh.node_count(); ++node) {
    points[node] += displacement.col(node);
  }
  mesh.move_to(std::move(points));
  return mesh;
}

/// The displacement of a cube whose left face is pushed by `push`, between planes along which it slides.
template <CellType Cell, fluid::Lifting<Cell> L>
Nodal<Cell::dim> pushed(const Mesh<Cell>& cube, const L& lifting, double push) {
  constexpr int dim = Cell::dim;
  fluid::Guides guides{.driven = cube.nodes("left"), .sliding = {"bottom", "top", "back", "front"}};
  guides.sliding.resize(2 * dim - 2);
  const Nodal<dim> driven = (push * Vec<dim>::UnitX()).replicate(1, std::ssize(guides.driven));
  return lifting.bind(cube, guides)(Nodal<dim>::Zero(dim, cube.node_count()), driven);
}

TEST_CASE_TEMPLATE("liftings squeeze a grid evenly", Cell, Triangle, Quadrilateral, Tetrahedron, Hexahedron) {
  const auto cube = support::cube<Cell>(6);
  Nodal<Cell::dim> even = Nodal<Cell::dim>::Zero(Cell::dim, cube.node_count());
  for (int node = 0; node < cube.node_count(); ++node) {
    even(0, node) = 0.8 * (1 - cube.points()[node].x());
  }
  CHECK((pushed(cube, fluid::Harmonic{.tolerance = 1e-10}, 0.8) - even).norm() < 1e-7);
  CHECK((pushed(cube, fluid::Elastic{.poisson = 0.3, .tolerance = 1e-10}, 0.8) - even).norm() < 1e-7);
}

TEST_CASE("a stiffened region moves as one") {
  const auto square = support::cube<Triangle>(8);
  const auto factor = [](const Vec<2>& x) { return x.x() < 0.5 ? 200.0 : 1.0; };
  const int middle = 4 * 9 + 4;
  CHECK(pushed(square, fluid::Stiffened{fluid::Harmonic{}, factor}, 0.2)(0, middle) == approx(0.2 * 200 / 201));
  CHECK(pushed(square, fluid::Stiffened{fluid::Elastic{}, factor}, 0.2)(0, middle) > 0.195);
}

TEST_CASE_TEMPLATE("the elastic lifting follows a leaflet that lies down and rises", Cell, Triangle, Quadrilateral) {
  constexpr int segments = 16;
  const auto leaflet = mesh::segment({1, 0}, {1, 0.7}, segments);
  const auto channel = mesh::fitted<Cell>({0, 0}, {3, 0.8}, leaflet, {.size = 0.12});
  std::vector<int> nodes;
  for (const auto facet : channel.facets("curve")) {
    nodes.push_back(channel.nodes(facet)[1]);
  }
  auto lift = fluid::Elastic{}.bind(channel, {.driven = nodes, .sliding = {"top"}});
  Nodal<2> d = Nodal<2>::Zero(2, channel.node_count());
  for (int step = 1; step <= 60; ++step) {
    const double bend = 0.8 * (1 - std::cos(std::numbers::pi * step / 10));
    Nodal<2> driven(2, segments);
    Vec<2> x = leaflet.points()[0];
    for (int k = 0; k < segments; ++k) {
      x += Eigen::Rotation2Dd(-bend * (1 - std::pow(1 - (k + 0.5) / segments, 3))) * Vec<2>{0, 0.7 / segments};
      driven.col(k) = x - leaflet.points()[k + 1];
    }
    d = lift(d, driven);
    CHECK(d(Eigen::indexing::all, nodes) == driven);
    CHECK_NOTHROW(displaced(channel, d));
  }
  CHECK(d(Eigen::indexing::all, channel.nodes("bottom")).isZero(0));
  CHECK(d(1, channel.nodes("top")).isZero(0));
}

/// Moves the driven nodes and no others.
struct Reluctant {
  [[nodiscard]] static auto bind(const Mesh<Triangle>& /*reference*/, const fluid::Guides& guides) {
    return [nodes = guides.driven](Nodal<2> from, const Nodal<2>& driven) {
      from(Eigen::indexing::all, nodes) = driven;
      return from;
    };
  }
};

TEST_CASE("a lifting of one's own plugs in, and a crushed mesh is reported whatever the lifting") {
  fluid::NavierStokes<Triangle> flow{support::cube<Triangle>(4), {.density = 1, .viscosity = 1}};
  const fluid::MeshMotion push{[](double t) { return Vec<2>{t, 0}; }};
  const fluid::OnTags tags{.driven = {"left"}, .sliding = {"bottom", "top"}};
  double last = 0.9;
  SUBCASE("own") {
    flow.set(push, tags, Reluctant{});
    last = 0.15;
  }
  SUBCASE("elastic") { flow.set(push, tags); }
  const auto run = [&] {
    for (int k = 0; k < 10; ++k) {
      flow.advance(stepping::Bdf1{0.15});
    }
  };
  CHECK_THROWS_WITH_AS(run(), doctest::Contains("triangle"), TangledMesh);
  CHECK(flow.time() == approx(last));
  CHECK(flow.mesh().bounds().min().x() == approx(last));
}

TEST_CASE("bad guides and options of a lifting are named") {
  auto square = support::cube<Triangle>(2);
  square.tag("corner", [](const Vec<2>& x) { return x.x() == 0 || x.y() == 0; });
  const auto refuses = [&](const auto& lifting, const fluid::Guides& guides, const char* text) {
    const auto work = [&] { lifting.bind(square, guides)(Nodal<2>::Zero(2, 9), Nodal<2>::Identity(2, 2)); };
    return testing::has_text(testing::refusal(work), text);
  };
  CHECK(refuses(fluid::Elastic{}, {.driven = {4, 9}}, "node 9"));
  CHECK(refuses(fluid::Elastic{}, {.driven = {4, 4}}, "driven twice"));
  CHECK(refuses(fluid::Elastic{}, {.driven = {4}}, "drives 1"));
  CHECK(refuses(fluid::Harmonic{}, {.driven = {3, 4}, .sliding = {"corner"}}, "sliding needs a plane"));
  CHECK(refuses(fluid::Elastic{.poisson = 0.5}, {.driven = {3, 4}}, "Poisson"));
  CHECK(refuses(fluid::Stiffened{fluid::Elastic{}, -1.0}, {.driven = {3, 4}}, "stiffness"));
}

}  // namespace
