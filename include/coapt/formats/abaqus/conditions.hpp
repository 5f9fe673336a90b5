// The supports and the loads of an Abaqus model, from step to step.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "coapt/formats/abaqus/reader.hpp"
#include "coapt/formats/abaqus/steps.hpp"

namespace coapt::io::detail::abaqus {

/// It refers to all that it is given.
class Conditions {
 public:
  Conditions(const Assembly& assembly, Steps& steps) : assembly_(&assembly), steps_(&steps) {}

  void add_boundary(const Card& card, const std::string& scope) {
    static const std::map<std::string, std::string> named{
        {"encastre", "123456"}, {"pinned", "123"}, {"xsymm", "156"}, {"ysymm", "246"}, {"zsymm", "345"}};
    card.allow({"op", "amplitude", "type"});
    card.check(card.get("type", "displacement") == "displacement", "Coapt takes only boundaries of displacement");
    note_renewal(card);
    for (const Line& line : card.data) {
      const auto kind = named.find(folded(line.text(1)));
      const int first = kind == named.end() ? line.value<int>(1) : 1;
      const int last = kind == named.end() ? line.value<int>(2, first) : 6;
      line.check(first >= 1 && first <= last && last <= 6, "Coapt takes the degrees of freedom 1 to 6");
      line.check(line.value(3) == 0 || (last <= 3 && steps_->open()),
                 "Coapt takes no given rotation, and no displacement before the first step");
      for (const int point : assembly_->nodes(line, line.text(0), scope)) {
        for (int dof = first; dof <= last; ++dof) {
          if (kind == named.end() || kind->second.find(static_cast<char>('0' + dof)) != std::string::npos) {
            line.check(steps_->number() <= 0 || held_.contains({point, dof - 1}),
                       "Coapt needs the same supports in every step, and this one is new");
            give(held_[{point, dof - 1}], card, line.value(3));
          }
        }
      }
    }
  }

  /// *Dsload, *Dload or *Cload. Those of one step on the same target add up.
  void add_load(const Card& card, const std::string& scope) {
    card.allow({"op", "amplitude"});
    card.check(steps_->open(), "{} lies outside any step", card.name());
    note_renewal(card);
    for (const Line& line : card.data) {
      const int axis = card.keyword == "cload" ? line.value<int>(1) - 1 : 0;
      line.check(card.keyword == "cload" ? axis >= 0 && axis < 3 : folded(line.text(1)).starts_with('p'),
                 "Coapt takes pressures and forces on nodes, and not a load of the type {}", excerpt(line.text(1)));
      const std::string target = fmt::format("{}{},{}", scope, folded(line.text(0)), folded(line.text(1)));
      Load& load =
          loads_.try_emplace({card.keyword, target}, Load{.line = &line, .scope = scope, .axis = axis}).first->second;
      const bool again = load.value.step == steps_->number();
      line.check(!again || load.value.card->get("amplitude") == card.get("amplitude"),
                 "Coapt takes one amplitude for one load on one target");
      give(load.value, card, (again ? load.value.magnitude : 0) + line.value(2));
    }
  }

  void end_step(const Card& card) {
    card.check(steps_->open(), "no step is open here");
    for (auto& [key, value] : held_) {
      if (const auto renewal = renewed_.find("boundary"); renewal != renewed_.end() && value.step < steps_->number()) {
        renewal->second->fail("this releases the support of {}, but Coapt needs the same supports in every step",
                              value.card->place());
      }
      steps_->apply(value, /*displacement=*/true);
    }
    for (auto& [key, load] : loads_) {
      if (renewed_.contains(key.first) && load.value.step < steps_->number()) {
        give(load.value, card, 0);
      }
      steps_->apply(load.value, /*displacement=*/false);
    }
    renewed_.clear();
  }

  /// Gives the model its supports and its loads, and the tags that those need.
  void finish(AbaqusModel& model, Tagger& tagger) const {
    for (const auto& [key, value] : held_) {
      AbaqusModel::Support& support = model.supports[key.first];
      support.held[key.second] = true;
      support.place = value.card->place();
      if (key.second < 3) {
        support.motion[key.second] = value.sum;
      }
    }
    for (const auto& [key, load] : loads_) {
      const Line& line = *load.line;
      if (key.first == "cload") {
        line.check(model.mesh.dim() == 2, "Coapt takes forces on nodes only for shells");
        model.forces.push_back({fmt::format("force_{}", model.forces.size() + 1), {}});
        model.forces.back().value.at(load.axis) = load.value.sum;
        tagger.tag(model.forces.back().tag, tagger.cells_at(assembly_->nodes(line, line.text(0), load.scope)));
        continue;
      }
      // A pressure on a shell's front pushes against its normal.
      std::map<bool, std::vector<int>> cells;
      for (const auto& side : sides(key.first, load)) {
        const Family family = assembly_->family(side.first);
        line.check(side.second >= 0 ? family == Family::solid : family == Family::shell && side.second != Surface::both,
                   "a pressure needs one side of a shell, or a face of a solid");
        cells[side.second == Surface::front].push_back(tagger.cell_of(side));
      }
      for (const auto& [reversed, some] : cells) {
        auto& [tag, value] = model.pressures.emplace_back(
            AbaqusModel::Pressure{fmt::format("pressure_{}", model.pressures.size() + 1), load.value.sum});
        for (auto& [course, factor] : value) {
          factor *= reversed ? -1 : 1;
        }
        tagger.tag(tag, some);
      }
    }
  }

 private:
  struct Load {
    Prescribed value{};
    const Line* line = nullptr;
    std::string scope;
    int axis = 0;
  };

  void give(Prescribed& value, const Card& card, double magnitude) const {
    value = {std::move(value.sum), magnitude, &card, steps_->number()};
  }

  void note_renewal(const Card& card) {
    if (card.get("op") == "new" && steps_->open()) {
      renewed_.emplace(card.keyword, &card);
    }
  }

  /// The P of *Dload pushes a shell along its normal, and P1, P2 and so on are on the faces of a solid.
  [[nodiscard]] std::vector<std::pair<int, int>> sides(const std::string& keyword, const Load& load) const {
    const Line& line = *load.line;
    const std::string type = folded(line.text(1));
    const int face = keyword == "dload" && type.size() == 2 ? type[1] - '1' : -1;
    line.check(type == "p" || face >= 0, "Coapt does not take a load of the type {}", excerpt(line.text(1)));
    if (keyword == "dsload") {
      return assembly_->surface(line, line.text(0)).sides;
    }
    std::vector<std::pair<int, int>> result;
    const Cells& cells = assembly_->mesh.cells;
    for (const int cell : assembly_->elements(line, line.text(0), load.scope)) {
      line.check(face < std::ssize(faces_of(cells.shape(cell), cells[cell])), "the element has no such face");
      result.emplace_back(cell, face < 0 ? Surface::back : face);
    }
    return result;
  }

  const Assembly* assembly_;
  Steps* steps_;
  std::map<std::pair<int, int>, Prescribed> held_;             // by point and degree of freedom
  std::map<std::pair<std::string, std::string>, Load> loads_;  // by keyword and target
  std::map<std::string, const Card*> renewed_;                 // the keywords that have OP=NEW in this step
};

}  // namespace coapt::io::detail::abaqus
