// The bodies of what any_shell.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <numbers>

#include "coapt/solid/shell/any_shell.hpp"
#include "coapt/solid/shell/beam.hpp"
#include "coapt/solid/shell/pressure.hpp"
#include "coapt/solid/shell/prestress.hpp"
#include "coapt/solid/shell/sheet.hpp"
#include "coapt/solid/shell/trusses.hpp"

namespace coapt::solid {

template <CellType Cell>
AnyShell<Cell>::AnyShell(const AnyShell& other) = default;

template <CellType Cell>
AnyShell<Cell>::AnyShell(AnyShell&& other) noexcept = default;

template <CellType Cell>
auto AnyShell<Cell>::operator=(const AnyShell& other) -> AnyShell& = default;

template <CellType Cell>
auto AnyShell<Cell>::operator=(AnyShell&& other) noexcept -> AnyShell& = default;

template <CellType Cell>
AnyShell<Cell>::~AnyShell() = default;

template <CellType Cell>
void AnyShell<Cell>::set(std::string_view tag, const AttachedTo& attached, Joint joint) {
  require(attached.host != &motion_, "a shell cannot be attached to itself");
  hold(place(tag), detail::Carrier<dim>{.host = attached.host, .joint = joint});
}

template <CellType Cell>
auto AnyShell<Cell>::attachments() const -> std::vector<Attachment<dim>> {
  std::vector<Attachment<dim>> all = attachments_;
  for (Attachment<dim>& one : all) {
    one.director = body_->director(one.node);
    one.turn = [this, node = one.node](const Vec<dim - 1>& angles) { return body_->turn(node, angles); };
  }
  return all;
}

template <CellType Cell>
void AnyShell<Cell>::set(const TissueSupport& support) {
  require_non_negative("the stiffness of the tissue around a shell", support.stiffness);
  require_non_negative("the damping of the tissue around a shell", support.damping);
  require_unstressed("tissue support");
  springs_.bed = support.stiffness * areas_;
  dashpots_ = support.damping;
}

template <CellType Cell>
void AnyShell<Cell>::set(const Damping& damping) {
  require_non_negative("the damping in proportion to mass", damping.mass);
  require_non_negative("the damping in proportion to stiffness", damping.stiffness);
  damping_ = damping;
}

template <CellType Cell>
void AnyShell<Cell>::add(const Chordae<dim>& chordae) {
  require(motion_.displacement().last().isZero(0) && motion_.velocity().last().isZero(0),
          "add a shell's chordae before it moves");
  require(!chordae.segments().empty(), "the chordae have no chord; connect some of their points");
  trusses_->add(chordae, mesh_, section_.density, mass_);
  while (std::ssize(held_) < mass_.size()) {
    held_.push_back(held_.size() % block >= dim);
  }
  const double now = time();
  motion_ = Motion(static_cast<int>(mass_.size()));
  motion_.set_time(now);
}

template <CellType Cell>
void AnyShell<Cell>::add(const Suture<dim>& suture) {
  trusses_->add(suture, mesh_);
}

template <CellType Cell>
auto AnyShell<Cell>::chords(double time) const -> std::vector<ChordState<dim>> {
  return trusses_->states(motion_.displacement().last(), time);
}

template <CellType Cell>
Vector AnyShell<Cell>::damping() const {
  Vector sum = damping_.mass * mass_;
  sum.reshaped(block, sum.size() / block).topLeftCorner(dim, areas_.size()).rowwise() += dashpots_ * areas_.transpose();
  return sum;
}

template <CellType Cell>
linalg::Triplets AnyShell<Cell>::viscosity(const Vector& d) const {
  if (damping_.stiffness == 0) {
    return {};
  }
  detail::Assembly<block> sum{Vector::Zero(d.size()), linalg::BlockMatrix<block>(pattern_), /*geometric=*/false};
  body_->add(d, materials_, sum);
  for (int k = 0; k < pattern_->entries(); ++k) {
    (*sum.matrix)[k] *= damping_.stiffness;
  }
  return sum.matrix->triplets();
}

template <CellType Cell>
void AnyShell<Cell>::prestress(const Nodal<dim>& loads) {
  require(motion_.displacement().last().isZero(0), "prestress a shell before it moves");
  require(trusses_->empty(), "prestress a shell before it is given chordae or sutures");
  require(loads.size() == 0 || (loads.cols() == mesh_.node_count() && loads.allFinite()),
          "a shell of {} nodes needs as many finite loads to be prestressed by, and was given {}", mesh_.node_count(),
          loads.cols());
  Vector forces = Vector::Zero(mass_.size());
  forces.reshaped(block, mesh_.node_count()).topLeftCorner(dim, loads.cols()) = loads;
  AnyShell next = *this;
  detail::Prestressing<dim, Body>(*this, *next.body_, next.springs_, materials_, pattern_, forces).solve();
  *this = std::move(next);
}

template <CellType Cell>
std::vector<MembraneState> AnyShell<Cell>::membrane() const
  requires(Cell::dim == 2)
{
  return body_->membrane(motion_.displacement().last(), materials_);
}

template <CellType Cell>
double AnyShell<Cell>::energy(const Vector& d, double time) const {
  const Vector loads = loads_.forces(mesh_.points(), time);
  double sum = body_->energy(d, materials_) + potentials_.energy(d) - loads.dot(d.head(loads.size()));
  for (const auto& [node, moment] : loads_.moments(mesh_.points(), time)) {
    sum -= body_->work(d, node, moment).value;
  }
  return sum + springs_.energy(d, time) + trusses_->energy(d, time);
}

template <CellType Cell>
double AnyShell<Cell>::work(const Vector& from, const Vector& to, double time) const {
  double sum = 0;
  for_each_kind([&]<class Kind>(Kind /*kind*/, const auto& cells) {
    sum += pressure_ ? detail::FollowerPressure<Kind>{mesh_.points(), cells, &pressure_}.work(from, to, time) : 0;
  });
  return sum;
}

template <CellType Cell>
Vector AnyShell<Cell>::gradient(const Vector& d, double time) const {
  Vector result = assemble(d, time, false).gradient;
  trusses_->add_gradient(d, time, result);
  potentials_.add_gradient(d, result);
  return result;
}

template <CellType Cell>
Tangent AnyShell<Cell>::derivatives(const Vector& d, double time, bool convex) const {
  Tangent result = assemble(d, time, true, convex).tangent(!pressure_);
  springs_.list(result.ties);
  trusses_->add(d, time, convex, result);
  potentials_.add(d, result);
  return result;
}

template <CellType Cell>
bool AnyShell<Cell>::turn_upright(Vector& d) const
  requires(Cell::dim == 2)
{
  const std::vector<bool> upright = body_->upright(d);
  bool turned = false;
  for (int node = 0; node < mesh_.node_count(); ++node) {
    const bool clamped = held_[block * node + block - 1] || (carried(node) && joints_.at(node) == Joint::clamped);
    if (!upright[node] && !clamped) {
      auto angles = d.segment<2>(block * node + dim);
      angles -= std::numbers::pi * (angles.isZero(0) ? Vec<2>{0, 1} : angles.normalized());
      turned = true;
    }
  }
  return turned;
}

template <CellType Cell>
void AnyShell<Cell>::settle() {
  if constexpr (dim == 3) {
    motion_.shift(-body_->rebase(motion_.displacement().last()));
  }
  potentials_.settle(motion_.displacement().last());
}

template <CellType Cell>
void AnyShell<Cell>::archive(Archive& archive) {
  archive("motion", motion_);
  coapt::detail::archive_if_any(archive, *body_);
  archive("potentials", potentials_);
}

template <CellType Cell>
AnyShell<Cell>::AnyShell(Mesh<Cell, dim> mesh, const Pairs& pairs, detail::AnyMaterial material, Section section)
    : mesh_(mended(std::move(mesh))),
      layout_(lay_out(pairs)),
      materials_(std::move(material)),
      section_(std::move(section)),
      body_(build(supports_)),
      trusses_(detail::Trusses<dim>{}) {
  auto neighbours = mesh::detail::node_neighbours(mesh_.cells(), mesh_.node_count(), diagonals());
  pattern_ = std::make_shared<linalg::Pattern>(neighbours);
  const auto lump = [&]<class Kind>(Kind /*kind*/, const mesh::Connectivity<Kind>& cells) {
    for (const auto& nodes : cells) {
      mesh::CellMap<Kind, dim> map;
      std::ranges::transform(nodes, map.corners.begin(), [&](int node) { return mesh_.points()[node]; });
      for (const auto& [xi, weight] : fem::quadrature<Kind, 2>) {
        areas_(nodes) += weight * map.normal(xi).norm() * Vec<Kind::nodes>(Kind::values(xi).data());
      }
    }
  };
  for_each_kind(lump);
  for (int node = 0; node < mesh_.node_count(); ++node) {
    mass_.segment<dim>(block * node).setConstant(section_.density * section_.thickness_at(node) * areas_[node]);
  }
}

template <CellType Cell>
void AnyShell<Cell>::lay_material(std::function<bool(const Vec<dim>&)> where, detail::AnyMaterial material) {
  require(motion_.displacement().last().isZero(0), "set a shell's materials before it moves");
  require_unstressed("materials");
  AnyShell next = *this;
  next.materials_.push(std::move(where), std::move(material));
  require(std::ranges::any_of(
              mesh_.cells(),
              [&](const auto& nodes) { return next.materials_.kind(mesh_.points(), nodes) == materials_.size(); }),
          "no cell of the shell lies where the new material is meant to be");
  *next.body_ = next.build(supports_);
  next.guide(supports_);
  *this = std::move(next);
}

template <CellType Cell>
auto AnyShell<Cell>::mended(Mesh<Cell, dim> given) -> Mesh<Cell, dim> {
  if constexpr (dim == 3) {
    given = mesh::oriented(given);
  }
  return given;
}

template <CellType Cell>
auto AnyShell<Cell>::lay_out([[maybe_unused]] const Pairs& pairs) const -> Layout {
  if constexpr (dim == 2) {
    return {};
  } else if constexpr (std::same_as<Cell, Triangle>) {
    return Layout(mesh_, pairs);
  } else {
    return Layout(mesh_);
  }
}

template <CellType Cell>
template <class Visit>
void AnyShell<Cell>::for_each_kind(const Visit& visit) const {
  if constexpr (dim == 2) {
    visit(Line{}, mesh_.cells());
  } else {
    visit(Triangle{}, layout_.triangles);
    visit(Quadrilateral{}, layout_.quadrilaterals);
  }
}

/// The nodes that a pair of triangles couples beyond what each does.
template <CellType Cell>
auto AnyShell<Cell>::diagonals() const -> Pairs {
  Pairs result;
  if constexpr (dim == 3) {
    for (const auto& nodes : layout_.quadrilaterals) {
      result.push_back({nodes[1], nodes[3]});
    }
  }
  return result;
}

template <CellType Cell>
auto AnyShell<Cell>::build([[maybe_unused]] const detail::Supports<dim>& supports) const -> Body {
  section_.check(mesh_.node_count());
  if constexpr (dim == 2) {
    return {mesh_, section_, materials_};
  } else {
    return {mesh_, layout_, section_, materials_, supports.mirrors()};
  }
}

template <CellType Cell>
detail::Place AnyShell<Cell>::everywhere() const {
  detail::Place result{.name = "the surface"};
  for (int node = 0; node < mesh_.node_count(); ++node) {
    result.shares.emplace_back(node, areas_[node]);
  }
  return result;
}

template <CellType Cell>
detail::Place AnyShell<Cell>::place_at(const Vec<dim>& x) const {
  const int node = mesh_.node_at(x);
  return {.name = fmt::format("node {}", node), .shares = {{node, 1}}};
}

template <CellType Cell>
void AnyShell<Cell>::require_unstressed(std::string_view what) const {
  require(springs_.stretch.size() == 0, "set a shell's {} before it is prestressed", what);
}

template <CellType Cell>
void AnyShell<Cell>::hold(const detail::Place& place, const typename detail::Supports<dim>::Any& support) {
  require_unstressed("supports");
  detail::Supports<dim> next = supports_;
  next.set(place, support, mesh_.points());
  const std::vector<bool> held = next.held(mesh_.node_count());
  const bool mirrored = next.mirrors() != supports_.mirrors();
  if (mirrored) {
    require(motion_.displacement().last().isZero(0), "set a shell's planes of symmetry before it moves");
    *body_ = build(next);
  }
  if (mirrored || !supports_.carriers().empty() || std::holds_alternative<detail::Carrier<dim>>(support)) {
    guide(next);
  }
  supports_ = std::move(next);
  std::copy(held.begin(), held.end(), held_.begin());
}

/// A slanted plane of symmetry, and a support that moves, hold their nodes by springs that are far stiffer than the
/// shell. One between two structures is the softest, since its stiffness cancels in their factors.
template <CellType Cell>
void AnyShell<Cell>::guide(const detail::Supports<dim>& supports) {
  constexpr double to_host = 1e4;
  constexpr double to_plane = 1e5;
  constexpr double to_place = 1e8;
  detail::Assembly<block> own{Vector::Zero(mass_.size()), linalg::BlockMatrix<block>(pattern_)};
  body_->add(Vector::Zero(mass_.size()), materials_, own);
  const auto stiffness = [&](int node) { return (*own.matrix)(node, node).diagonal().template head<dim>().sum(); };
  springs_.guides.clear();
  for (const auto& [node, normals] : supports.mirrors()) {
    for (const Vec<dim>& normal : normals) {
      if (supports.axis(normal) < 0) {
        springs_.guides.push_back({node, to_plane * stiffness(node) * normal * normal.transpose()});
      }
    }
  }
  joints_.clear();
  attachments_.clear();
  for (const auto& [node, carrier] : supports.carriers()) {
    if (carrier.mask().minCoeff() > 0) {
      joints_[node] = carrier.joint;
    }
    if (carrier.displacement) {
      const auto end = [given = carrier.displacement, x = mesh_.points()[node]](double time) {
        Vec<dim> value = given(x, time);
        require(value.allFinite(), "the displacement of a shell's support is not finite at t = {:g}", time);
        return value;
      };
      springs_.guides.push_back({node, to_place * stiffness(node) * Mat<dim>(carrier.mask().asDiagonal()), end});
    } else {
      const double turning = (*own.matrix)(node, node).trace() - stiffness(node);
      attachments_.push_back({node,
                              carrier.host,
                              to_host * stiffness(node),
                              carrier.joint == Joint::clamped ? to_host * turning : 0,
                              Vec<dim>::Zero(),
                              {}});
    }
  }
}

template <CellType Cell>
auto AnyShell<Cell>::assemble(const Vector& d, double time, bool matrix, bool convex) const -> detail::Assembly<block> {
  detail::Assembly<block> sum{.gradient = -loads_.forces(mesh_.points(), time), .convex = convex};
  sum.gradient.conservativeResizeLike(Vector::Zero(d.size()));
  if (matrix) {
    sum.matrix.emplace(pattern_);
  }
  body_->add(d, materials_, sum);
  if (pressure_) {
    for_each_kind([&]<class Kind>(Kind /*kind*/, const auto& cells) {
      detail::FollowerPressure<Kind>{mesh_.points(), cells, &pressure_}.add(d, time, sum);
    });
  }
  for (const auto& [node, moment] : loads_.moments(mesh_.points(), time)) {
    const auto done = body_->work(d, node, moment);
    Dual<block> stored;
    stored.gradient.template tail<dim - 1>() = -done.gradient;
    stored.hessian.template bottomRightCorner<dim - 1, dim - 1>() = -done.hessian;
    sum.add(std::array{node}, stored.gradient, stored.hessian);
  }
  springs_.add(d, time, sum);
  return sum;
}

}  // namespace coapt::solid
