// The bodies of what nitsche_xfem.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <numbers>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "coapt/geometry/face_tree.hpp"
#include "coapt/interface/collocation/placer.hpp"
#include "coapt/interface/nitsche_xfem.hpp"
#include "coapt/interface/xfem/carry.hpp"
#include "coapt/interface/xfem/forms.hpp"

namespace coapt::interfaces {

namespace detail {

template <CellType Cell>
class CutFlow {
 public:
  CutFlow(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure, Penalties given)
      : flow_(&flow), structure_(structure), penalties_(given), placer_(flow, structure), cutter_(flow.mesh()) {
    given.check();
    plain_ = flow.keep_plain("Nitsche-XFEM");
  }

  [[nodiscard]] Link link(const stepping::Step& step) {
    require(!flow_->has_added_forms(), "Nitsche-XFEM cannot integrate a form that was added to the flow on cut cells");
    const auto placed = placer_.place_inside(step);
    Link result{.placement = placed.displacement, .warning = placed.warning, .cell_size = placed.cell_size};
    next_.emplace(cutter_, cutter_.segments(structure_, result.placement));
    next_placement_ = result.placement;
    result.extend = [this, step](const Vector& guess) { return extend(step, guess); };
    result.flux = [this](const Vector& x, const Vector& w) { return slip(x, w); };
    return result;
  }

  [[nodiscard]] Vector nodal(const Vector& x) {
    std::ranges::rotate(past_, past_.end() - 1);
    past_[0] = {flow_->mesh(), structure_.curve(), *next_, x};
    ghosts_.resize(3, std::ssize(next_->ghosts));
    for (int k = 0; k < ghosts_.cols(); ++k) {
      ghosts_.col(k) = x.segment<3>(3 * (node_count() + k)) - x.segment<3>(3 * next_->ghosts[k].node);
    }
    cut_.swap(next_);
    placement_.swap(next_placement_);
    return x.head(3 * node_count());
  }

  void accept(const stepping::Step& /*step*/) const {}

  [[nodiscard]] Vec<3> value(int cell, const Vec<2>& x) const {
    std::array<int, 3> copies = flow_->mesh().cells()[cell];
    if (cut_) {
      const auto holds = [&](const detail::Piece& piece) {
        return piece.cell == cell && geometry::winding_number(piece.outline, x) > 0;
      };
      const auto found = std::ranges::find_if(cut_->pieces, holds);
      copies = found == cut_->pieces.end() ? copies : found->nodes;
    }
    Mat<3> values;
    for (int a = 0; a < 3; ++a) {
      values.col(a) = flow_->state().template segment<3>(3 * flow_->mesh().cells()[cell][a]);
      if (copies[a] >= node_count()) {
        values.col(a) += ghosts_.col(copies[a] - node_count());
      }
    }
    return values * detail::Linear(flow_->mesh(), cell).values(x);
  }

  void archive(Archive& archive) {
    archive("placement", placement_);
    archive("ghosts", ghosts_);
    archive("past", past_);
    if (archive.loading()) {
      cut_ = placement_.size() > 0 ? std::optional(detail::Cut(cutter_, cutter_.segments(structure_, placement_)))
                                   : std::nullopt;
    }
  }

 private:
  [[nodiscard]] int node_count() const { return flow_->mesh().node_count(); }

  [[nodiscard]] Extension extend(const stepping::Step& step, const Vector& nodal_guess) const {
    const detail::Cut& cut = *next_;
    const auto& mesh = flow_->mesh();
    detail::Ledger<3> ledger(flow_->system(), flow_->constraints(), constrained_ghosts());
    Vector guess(3 * (node_count() + std::ssize(cut.ghosts)));
    guess.head(nodal_guess.size()) = nodal_guess;
    const std::vector<detail::PieceData> data = read(step, guess);
    std::set<int> patch;
    for (int k = 0; k < cut.zone; ++k) {
      const detail::Piece& piece = cut.pieces[k];
      const auto& own = mesh.cells()[piece.cell];
      fluid::detail::CellSystem<Triangle> local;
      if (k == 0 || cut.pieces[k - 1].cell != piece.cell) {
        const auto whole = flow_->cell_system(piece.cell);
        local = {-whole.matrix, -whole.load};
      }
      if (piece.nodes != own) {
        ledger.add(own, own, local.matrix);
        ledger.add(own, local.load);
        local = {};
      }
      detail::CutForms<3>::galerkin(data[k], step.rate, local.matrix, local.load);
      ledger.add(piece.nodes, piece.nodes, local.matrix);
      ledger.add(piece.nodes, local.load);
      if (!piece.outline.empty()) {
        patch.insert(piece.nodes.begin(), piece.nodes.end());
      }
    }
    const detail::CutForms forms(cut, data, penalties_, ledger);
    std::ranges::for_each(cut.faces, [&](const detail::Face& face) { forms.add(face); });
    std::ranges::for_each(cut.chords, [&](const detail::Chord& chord) { forms.add(chord, structure_.block()); });
    return ledger.close(std::move(guess), static_cast<int>(structure_.mass().size()), patch);
  }

  /// The flux through the curve of the mean of its two sides' velocities, by its nodes.
  [[nodiscard]] Vector slip(const Vector& x, const Vector& w) const {
    Vector result = Vector::Zero(structure_.node_count());
    for (const detail::Chord& chord : next_->chords) {
      const detail::Segment& segment = next_->segments[chord.segment];
      const double along = (chord.span[0] + chord.span[1]) / 2;
      Vec<2> velocity = -structure_.translations(w)(Eigen::indexing::all, segment.nodes) * Vec<2>(1 - along, along);
      for (const int side : chord.pieces) {
        const detail::Piece& piece = next_->pieces[side];
        const Vec<3> weights = detail::Linear(flow_->mesh(), piece.cell).values(segment.at(along));
        for (int a = 0; a < 3; ++a) {
          velocity += weights[a] / 2 * x.segment<2>(3 * piece.nodes[a]);
        }
      }
      const Vec<2> normal = geometry::detail::area_of<2>({segment.from, segment.to}).normalized();
      result[segment.nodes[0]] += next_->length(chord) * normal.dot(velocity);
    }
    return result;
  }

  /// For each ghost, the node whose condition it shares, or -1.
  [[nodiscard]] std::vector<int> constrained_ghosts() const {
    std::vector<int> originals;
    for (const auto [node, on_boundary] : next_->ghosts) {
      require(!on_boundary || !flow_->constraints().free(node).isIdentity(),
              "the structure meets an open boundary near {}, which Nitsche-XFEM cannot cut; end it on a wall",
              to_text(flow_->mesh().points()[node]));
      originals.push_back(on_boundary ? node : -1);
    }
    return originals;
  }

  /// Carries the past to the pieces, and its extrapolation into `guess`.
  [[nodiscard]] std::vector<detail::PieceData> read(const stepping::Step& step, Vector& guess) const {
    const auto& mesh = flow_->mesh();
    const auto& inputs = flow_->inputs();
    const auto shores = detail::shores(structure_.curve(), *next_);
    const double level = guess[2] - inputs.convecting()[2];  // an enclosed flow shifts the pressure of its guess
    std::map<int, Mat<3>> pasts;
    const auto past = [&](int node, int copy) -> const Mat<3>& {
      const auto [entry, fresh] = pasts.try_emplace(copy);
      const auto shore = shores.find(copy);
      for (int age = 0; fresh && age < 3; ++age) {
        const Vector& state = flow_->history()[age];
        entry->second.col(age) = shore == shores.end()
                                     ? Vec<3>(state.segment<3>(3 * node))
                                     : past_[age].value(mesh, state, node, shore->second, copy != node);
      }
      return entry->second;
    };
    const double rho = flow_->viscosity().density;
    std::vector<detail::PieceData> data;
    for (const detail::Piece& piece : next_->pieces) {
      detail::PieceData& in = data.emplace_back(detail::PieceData{.shape = {mesh, piece.cell}});
      for (int a = 0; a < 3; ++a) {
        const int node = mesh.cells()[piece.cell][a];
        const Mat<3>& values = past(node, piece.nodes[a]);
        const Vec<3> expected = values * Vec<3>(step.extrapolation.data());
        guess.segment<3>(3 * piece.nodes[a]) = expected + level * Vec<3>::UnitZ();
        in.convecting.col(a) = expected.head<2>();
        in.source.col(a) = rho * step.rate * values.topRows<2>() * Vec<3>(step.memory.data()) +
                           (inputs.force.size() > 0 ? Vec<2>(inputs.force.data() + 3 * node) : Vec<2>::Zero());
      }
      const Mat<2> gradient = in.convecting * in.shape.gradients.transpose();
      in.moments = in.shape.moments(piece.outline);
      in.scales = {.density = rho,
                   .frequency = 1 / step.size,
                   .viscosity = flow_->viscosity()((gradient + gradient.transpose()).norm() / std::numbers::sqrt2),
                   .size = flow_->cell_sizes()[piece.cell],
                   .speed_squared = in.convecting.rowwise().mean().squaredNorm()};
    }
    return data;
  }

  const fluid::AnyFlow<Cell>* flow_;
  std::shared_ptr<const std::string> plain_;
  solid::StructureView<Cell::dim> structure_;
  Penalties penalties_;
  detail::Placer<Cell> placer_;
  detail::Cutter cutter_;
  std::optional<detail::Cut> next_;  // of the step being taken
  std::optional<detail::Cut> cut_;   // of the last one
  Vector next_placement_;            // that each was made at
  Vector placement_;
  Nodal<3> ghosts_;  // on the last, less the values at their nodes
  std::array<detail::Remainder, 3> past_;
};

}  // namespace detail

template <CellType Cell>
NitscheXfem::Bound<Cell>::Bound(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure,
                                Penalties given)
    : Bound(std::make_shared<detail::CutFlow<Cell>>(flow, structure, given)) {}

template <CellType Cell>
Vec<3> NitscheXfem::Bound<Cell>::value(int cell, const Vec<2>& x) const {
  return cut_->value(cell, x);
}

template <CellType Cell>
NitscheXfem::Bound<Cell>::Bound(const std::shared_ptr<detail::CutFlow<Cell>>& cut) : AnyBound(cut), cut_(cut) {}

}  // namespace coapt::interfaces
