// Each function has a type that misses a concept. With COAPT_MISFITS none may compile, and the error must be short and
// spell what the comment on its line says.
#include "coapt/coupling.hpp"
#include "coapt/fem.hpp"
#include "coapt/fluid.hpp"
#include "coapt/post.hpp"
#include "coapt/solid.hpp"

#ifdef COAPT_MISFITS
using namespace coapt;
using Flow = fluid::NavierStokes<Triangle>;

struct Nothing {};

struct NoDensity {
  double operator()(double /*shear_rate*/) const { return 1; }
};

struct NoSolve {
  void prepare(const linalg::BlockMatrix<3>& /*matrix*/) {}
};

struct NoShear {
  template <class T>
  T energy(const solid::Strain<T>& e) const {
    return e[0][0];
  }
};

struct OnlyDoubles {
  double energy(const solid::Strain<double>& e) const { return e[0][0]; }
  double shear_modulus() const { return 1; }
};

void viscosity(const Mesh<Triangle>& mesh) {
  fluid::NavierStokes flow{mesh, NoDensity{}};  // Viscosity model.density
}

void stabilization(const Mesh<Triangle>& mesh) {
  fluid::NavierStokes flow{mesh, fluid::Newtonian{}, Nothing{}};  // Stabilization term.add
}

void integrator(Flow& flow) {
  flow.advance(Nothing{});  // TimeIntegrator integrator.step
}

void solver(Flow& flow) {
  flow.use(NoSolve{});  // LinearSolver solver.solve
}

void material(const Mesh<Line, 2>& curve) {
  solid::Shell shell{curve, NoShear{}, {}};  // Material shear_modulus
}

void scalar(const Mesh<Line, 2>& curve) {
  solid::Shell shell{curve, OnlyDoubles{}, {}};  // Material material.energy Dual
}

void potential(solid::Shell<Line>& shell) {
  shell.add(Nothing{});  // Potential term.bind
}

void structure(Nothing& nothing) {
  solid::advance(nothing, stepping::Bdf1{1});  // Structure S::block
}

void accelerator(Vector& x, Nothing& nothing) {
  coupling::fixed_point([](const Vector& guess) { return guess; }, x, nothing, {});  // Accelerator accelerator.start
}

void flow(Nothing& nothing) {
  post::outflow(nothing, "left");  // Flow F::Cell
}

void pair() {
  [[maybe_unused]] const fem::Q2P1<Triangle> pair;  // unstable
}
#endif
