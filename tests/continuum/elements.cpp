// Elements of second order, curved meshes, and which pairs of spaces are allowed.
#include "coapt/continuum/forms/curvature.hpp"
#include "continuum/rigs.hpp"

namespace continuum_elements {

using namespace continuum_rigs;

static_assert(fem::detail::stable<fem::P2<Triangle>, fem::P1<Triangle>> &&
              fem::detail::stable<fem::Q2<Hexahedron>, fem::Q1<Hexahedron>>);
static_assert(fem::detail::stable<fem::Q2<Quadrilateral>, fem::Discontinuous<Quadrilateral>>);
static_assert(!fem::detail::stable<fem::P2<Tetrahedron>, fem::Discontinuous<Tetrahedron>>);
static_assert(!fem::detail::stable<fem::P1<Triangle>, fem::P1<Triangle>> &&
              !fem::detail::stable<fem::P2<Triangle>, fem::P2<Triangle>>);

TEST_CASE_TEMPLATE("quadratic functions are reproduced with their gradients", Cell, Triangle, Quadrilateral,
                   Tetrahedron, Hexahedron) {
  constexpr int dim = Cell::dim;
  const mesh::detail::Quadratic<dim> reference(Cell{});
  CHECK(reference.size() == (Cell::simplex ? (dim + 1) * (dim + 2) / 2 : std::lround(std::pow(3, dim))));
  const Vec<dim> a = Vec<3>(0.3, -1.1, 0.7).head<dim>();
  const Vec<dim> b = Vec<3>(1.2, 0.4, -0.9).head<dim>();
  const Vec<dim> xi = Vec<3>(0.21, 0.33, 0.17).head<dim>();
  const auto table = reference(xi);
  Vec<dim + 1> sum = Vec<dim + 1>::Zero();
  for (int k = 0; k < reference.size(); ++k) {
    sum += (1 + a.dot(reference.nodes[k])) * b.dot(reference.nodes[k]) * table.row(k).transpose();
    CHECK(reference(reference.nodes[k])(k, 0) == about(1, 1e-14));
  }
  CHECK(sum[0] == about((1 + a.dot(xi)) * b.dot(xi), 1e-13));
  CHECK((sum.template tail<dim>() - b.dot(xi) * a - (1 + a.dot(xi)) * b).norm() < 1e-13);
}

TEST_CASE_TEMPLATE("refinement keeps the volume, the tags and the regions", Cell, Triangle, Quadrilateral, Tetrahedron,
                   Hexahedron) {
  const auto cells = flap_in_channel<Cell>().refined(1).cells();
  const fem::detail::MixedSpace<Cell::dim> space(cells, fem::detail::Rules<Cell::dim>(Cell{}), true,
                                                 std::vector(cells->cell_count(), 0));
  CHECK(cells->cell_count() == cells->coarser->cell_count() << Cell::dim);
  double volume = 0;
  double area = 0;
  std::ranges::for_each(cells->region("flap"), [&](int cell) { volume += space.patch(cell).weights.sum(); });
  for (const mesh::Facet facet : cells->facets("top")) {
    area += space.patch(facet).weights.dot(space.patch(facet).normals.row(1));
  }
  CHECK(volume == about(2.0 / 9, 1e-13));
  CHECK(area == about(2, 1e-13));
}

TEST_CASE("a refined block follows its map, with an error of fourth order") {
  const auto error = [](int times) {
    const continuum::Model model{
        quarter_ring(1, 2).refined(times), fem::Q2P1<Quadrilateral>{}, {{"all", fluid::Newtonian{1, 1}}}};
    return continuum::totals(model).fluid_volume - 3 * std::numbers::pi / 4;
  };
  CHECK(error(1) / error(2) == about(16, 0.02));
}

TEST_CASE("blocks of either hand are joined, and bad ones are refused") {
  const auto square = [](double direction) {
    return mesh::Block<2>{[=](const Vec<2>& s) { return Vec<2>{direction * s[0], s[1]}; },
                          {mesh::graded(2, 3), mesh::graded(2)},
                          direction > 0 ? "right" : "left",
                          {"", "ends"}};
  };
  const auto both = mesh::blocks<2>({square(1), square(-1)});
  CHECK(both.corners().node_count() == 15);
  for (const int node : both.cells()->nodes(both.cells()->facets("ends"))) {
    CHECK(std::abs(both.cells()->points(0, node)) == 1);
  }
  CHECK_THROWS_WITH_AS(mesh::blocks<2>({{square(1).map, {{{0, 0.6, 0.5, 1}, {0, 1}}}}}), doctest::Contains("must rise"),
                       InputError);
  CHECK_THROWS_WITH_AS(static_cast<void>(both.cells()->region("middle")), doctest::Contains("left, right"), InputError);
}

TEST_CASE("the eigenvalue of a square bounds the quotient of a function, and goes as 1 / h^2") {
  const auto cells = mesh::Curved(bar<Quadrilateral>(1, 1, 1)).cells();
  const fem::detail::MixedSpace<2> space(cells, fem::detail::Rules<2>(Quadrilateral{}), false, {0});
  const continuum::detail::Curvatures<2> curvatures(space);
  const Nodal<2> nodes = space.of_cell(cells->points, 0);
  const double eigenvalue = curvatures(nodes).eigenvalue;
  CHECK(eigenvalue >= 48);  // the quotient of w = ((x - 1/2)^2, 0)
  CHECK(curvatures(0.1 * nodes).eigenvalue == about(100 * eigenvalue, 1e-10));
  const Nodal<2> sheared = Mat<2>{{1, 0.7}, {-0.2, 0.5}} * nodes;
  const Vector laplacians = (sheared.colwise().squaredNorm() * curvatures(sheared).laplacians).transpose();
  CHECK((laplacians.array() - 4).abs().maxCoeff() < 1e-11);
}

}  // namespace continuum_elements
