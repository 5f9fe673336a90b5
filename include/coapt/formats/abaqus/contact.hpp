// The contact of an Abaqus model, as a barrier among all its shells.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "coapt/formats/abaqus.hpp"
#include "coapt/formats/abaqus/assembly.hpp"

namespace coapt::io::detail::abaqus {

/// It refers to the assembly.
class ContactCards {
 public:
  explicit ContactCards(const Assembly& assembly) : assembly_(&assembly) {}

  /// Returns whether the card is one of contact.
  bool take(const Card& card) {
    if (card.keyword == "surfaceinteraction") {
      card.allow({"name"});
      latest_ = &frictions_[folded(card.need("name"))];
    } else if (card.keyword == "friction") {
      card.allow({"sliptolerance", "elasticslip"});
      card.check(latest_ != nullptr && card.data.size() == 1 && card.first().fields.size() <= 1,
                 "Coapt takes one coefficient of friction, after a *Surface Interaction");
      *latest_ = card.first().value(0);
    } else if (card.keyword == "contact") {
      card_ = &card;
    } else if (card.keyword == "contactinclusions" || card.keyword == "contactpair") {
      card.check(!card.has("tied") && !card.has("adjust"), "Coapt does not take contact that ties or moves nodes");
      card_ = &card;
      everywhere_ = everywhere_ || card.has("allexterior");
      std::ranges::for_each(card.data, [&](const Line& line) { include(line); });
      if (card.keyword == "contactpair") {
        properties_.insert(card.get("interaction"));
      }
    } else if (card.keyword == "contactpropertyassignment") {
      std::ranges::for_each(card.data, [&](const Line& line) { properties_.insert(folded(line.text(2))); });
    } else {
      return false;
    }
    return true;
  }

  /// Abaqus thins a shell for its contact to a share of its cells' size, and so does this.
  [[nodiscard]] std::optional<contact::Barrier> barrier(double thickness) const {
    if (card_ == nullptr) {
      return std::nullopt;
    }
    const MeshData& mesh = assembly_->mesh;
    double edges = 0;
    int shells = 0;
    for (int cell = 0; cell < std::ssize(assembly_->origins); ++cell) {
      card_->check(assembly_->family(cell) != Family::solid, "Coapt has no contact between solids");
      if (assembly_->family(cell) == Family::shell) {
        card_->check(everywhere_ || included_.contains(cell),
                     "Coapt's contact is among all the shells, but this leaves some out");
        double shortest = HUGE_VAL;
        for (const auto& ends : faces_of(mesh.cells.shape(cell), mesh.cells[cell])) {
          const auto [a, b] = std::array{mesh.points[ends[0]], mesh.points[ends[1]]};
          shortest = std::min(shortest, std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]));
        }
        edges += shortest;
        ++shells;
      }
    }
    std::set<double> coefficients;
    for (const std::string& name : properties_) {
      card_->check(name.empty() || frictions_.contains(name), "there is no surface interaction {}", excerpt(name));
      coefficients.insert(name.empty() ? 0 : frictions_.at(name));
    }
    card_->check(coefficients.size() <= 1, "Coapt's contact has one coefficient of friction, but this has several");
    return contact::Barrier{.gap = std::min(thickness, ratio_ * edges / shells),
                            .friction = coefficients.empty() ? 0 : *coefficients.begin()};
  }

 private:
  void include(const Line& line) {
    everywhere_ = everywhere_ || line.text(0).empty();
    for (const std::string_view name : {line.text(0), line.text(1)}) {
      if (!name.empty()) {
        const Surface& surface = assembly_->surface(line, name);
        std::ranges::for_each(surface.sides, [&](const auto& side) { included_.insert(side.first); });
        ratio_ = surface.card->amount("maxratio", ratio_);
      }
    }
  }

  const Assembly* assembly_;
  const Card* card_ = nullptr;
  std::map<std::string, double> frictions_;
  double* latest_ = nullptr;
  std::set<std::string> properties_;
  std::set<int> included_;
  bool everywhere_ = false;
  double ratio_ = 0.6;
};

}  // namespace coapt::io::detail::abaqus
