// The bodies of what abaqus.hpp declares for reading a model.
#pragma once

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <utility>

#include "coapt/formats/abaqus.hpp"
#include "coapt/formats/abaqus/conditions.hpp"
#include "coapt/formats/abaqus/contact.hpp"
#include "coapt/formats/abaqus/materials.hpp"
#include "coapt/time/waveform.hpp"

namespace coapt::io {
namespace detail::abaqus {

/// Why a keyword changes nothing of the physics. It is empty for any other.
inline std::string_view why_harmless(const Card& card) {
  static const std::map<std::string_view, std::set<std::string_view>> reasons{
      {"it is about output",
       {"heading", "preprint", "output", "nodeoutput", "elementoutput", "contactoutput", "energyoutput", "nodeprint",
        "elprint", "nodefile", "elfile", "contactprint", "print", "monitor", "restart", "fileformat", "timepoints"}},
      {"it steers Abaqus's own solver",
       {"bulkviscosity", "controls", "solvercontrols", "sectioncontrols", "contactcontrols", "hourglassstiffness",
        "diagnostics"}},
      {"the step is solved without inertia instead", {"variablemassscaling", "fixedmassscaling"}},
      {"every material that is taken is isotropic", {"orientation", "distribution", "distributiontable"}},
      {"nothing that is taken can use such a surface", {"surface"}}};
  if (card.keyword == "surfacebehavior" && !card.has("noseparation")) {
    return "a barrier keeps the surfaces apart instead";
  }
  const auto found = std::ranges::find_if(reasons, [&](const auto& one) { return one.second.contains(card.keyword); });
  return found == reasons.end() ? "" : found->first;
}

/// Goes through the cards that are not the mesh's.
class ModelReader {
 public:
  ModelReader(const Deck& deck, const std::string& source, const AbaqusOptions& options)
      : options_(options), assembly_(deck, source, options.limits) {}

  AbaqusModel read() && {
    for (const auto& [card, scope] : assembly_.rest) {
      if (card->keyword == "amplitude") {
        steps_.add_amplitude(*card);
      }
    }
    std::ranges::for_each(assembly_.rest, [&](const Scoped& one) { take(*one.card, one.scope); });
    const std::string& source = assembly_.mesh.source;
    require(steps_.number() >= 0 && !steps_.open(), "{} has no whole step; it may have been cut short", source);
    model_.mesh = assembly_.mesh;
    Tagger tagger(model_.mesh);
    take_sections(tagger);
    conditions_.finish(model_, tagger);
    require_whole_anchors();
    double thinnest = HUGE_VAL;
    for (const auto& section : model_.sections) {
      thinnest = model_.tag(section.name).dim == 2 ? std::min(thinnest, section.size) : thinnest;
    }
    model_.contact = contact_.barrier(thinnest);
    for (int k = 0; k <= 100 && model_.contact; ++k) {
      for (const auto& pressure : model_.pressures) {
        double& borne = model_.contact->pressure;
        borne = std::max(borne, 4 * std::abs(model_.value(pressure.value, model_.end * k / 100)));
      }
    }
    for (const auto& [card, count] : left_) {
      model_.left_out.push_back(fmt::format("{}: {}{}: {}", card->place(), card->name(),
                                            count > 1 ? fmt::format(" and {} more", count - 1) : "",
                                            why_harmless(*card)));
    }
    return std::move(model_);
  }

 private:
  void take(const Card& card, const std::string& scope) {
    const std::string& keyword = card.keyword;
    if ((material_ != nullptr && material_->take(card)) || contact_.take(card) || keyword == "amplitude") {
      return;
    }
    material_ = nullptr;
    if (keyword == "material") {
      material_ = &materials_.insert_or_assign(folded(card.need("name")), Material(card)).first->second;
    } else if (keyword == "shellsection" || keyword == "solidsection") {
      sections_.push_back({&card, scope});
    } else if (keyword == "step") {
      steps_.begin(card);
    } else if (keyword == "static" || keyword == "dynamic") {
      steps_.set_procedure(card);
    } else if (keyword == "boundary") {
      conditions_.add_boundary(card, scope);
    } else if (keyword == "dsload" || keyword == "dload" || keyword == "cload") {
      conditions_.add_load(card, scope);
    } else if (keyword == "endstep") {
      conditions_.end_step(card);
      steps_.end();
    } else {
      leave(card);
    }
  }

  void leave(const Card& card) {
    card.check(!why_harmless(card).empty(), "Coapt does not take {}, and the model would be another without it",
               card.name());
    if (card.keyword.ends_with("massscaling")) {
      steps_.scale_mass();
    }
    const auto same = std::ranges::find(left_, card.keyword, [](const auto& one) { return one.first->keyword; });
    ++(same == left_.end() ? left_.emplace_back(&card, 0) : *same).second;
  }

  void take_sections(Tagger& tagger) {
    std::vector<bool> covered(assembly_.origins.size());
    for (const auto& [card, scope] : sections_) {
      card->allow({"elset", "material", "orientation", "controls", "sectionintegration"});
      const std::vector<int> cells = assembly_.elements(*card, card->need("elset"), scope);
      const auto material = materials_.find(folded(card->need("material")));
      card->check(material != materials_.end(), "there is no material {}", excerpt(card->need("material")));
      card->check(!cells.empty(), "the section has no elements");
      const Family family = assembly_.family(cells[0]);
      for (const int cell : cells) {
        const Card& origin = *assembly_.origins[cell];
        origin.check(assembly_.family(cell) != Family::other, "Coapt takes elements of the type {} only as a mesh",
                     excerpt(origin.need("type")));
        card->check(assembly_.family(cell) == family &&
                        (family == Family::shell) == (card->keyword == "shellsection") && !covered[cell],
                    "the section does not suit all its elements, or some have one already");
        origin.check((family == Family::solid) == (assembly_.mesh.dim() == 3) && assembly_.mesh.dim() > 1,
                     "Coapt takes either solids, or shells with any trusses");
        covered[cell] = true;
      }
      const double size = family == Family::solid                         ? 0
                          : card->data.empty() && family == Family::truss ? 1
                                                                          : card->first().value(0);
      card->check(size > 0 || family == Family::solid, "the section's thickness or area must be positive");
      AbaqusModel::Section& section = model_.sections.emplace_back(material->second.section(family, size, options_));
      card->check(section.density > 0 || model_.quasi_static, "a dynamic step needs the density of the material");
      section.density = section.density > 0 ? section.density : 1;
      section.name = "section_" + scope + card->get("elset");
      std::ranges::replace_if(section.name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
      tagger.tag(section.name, cells);
      section.name = model_.mesh.tags.back().name;
    }
    require(!covered.empty(), "{} has no elements", assembly_.mesh.source);
    if (const auto bare = std::find(covered.begin(), covered.end(), false); bare != covered.end()) {
      assembly_.origins[bare - covered.begin()]->fail("some of these elements have no section");
    }
  }

  /// A chord's anchor is held along every axis.
  void require_whole_anchors() const {
    std::set<int> anchors;
    const Cells& cells = assembly_.mesh.cells;
    for (const int dim : {1, 2}) {
      for (int cell = 0; cell < cells.size(); ++cell) {
        for (const int point : cells.dim(cell) == dim ? cells[cell] : std::span<const int>{}) {
          dim == 1 ? void(anchors.insert(point)) : void(anchors.erase(point));
        }
      }
    }
    for (const auto& [point, support] : model_.supports) {
      require(!anchors.contains(point) || (support.held[0] && support.held[1] && support.held[2]),
              "{}: Coapt holds a node of trusses along every axis or none", support.place);
    }
  }

  AbaqusOptions options_;
  Assembly assembly_;
  AbaqusModel model_;
  Steps steps_{model_};
  Conditions conditions_{assembly_, steps_};
  ContactCards contact_{assembly_};
  std::map<std::string, Material> materials_;
  Material* material_ = nullptr;  // that the next card may belong to
  std::vector<Scoped> sections_;
  std::vector<std::pair<const Card*, int>> left_;  // the first of each keyword, and how many there are
};

}  // namespace detail::abaqus

COAPT_FUNC double Course::operator()(double time) const {
  const auto at = [&](double t) {
    const auto next = std::ranges::upper_bound(knots, t, {}, [](const auto& knot) { return knot[0]; });
    if (next == knots.begin() || next == knots.end()) {
      return (next == knots.begin() ? knots.front() : knots.back())[1];
    }
    const double share = (t - next[-1][0]) / ((*next)[0] - next[-1][0]);
    return std::lerp(next[-1][1], (*next)[1], smooth ? stepping::ramp(share) : share);
  };
  return at(std::clamp(time, from, to)) - at(from);
}

COAPT_FUNC double AbaqusModel::value(const Sum& sum, double time) const {
  double total = 0;
  for (const auto& [course, factor] : sum) {
    total += factor * courses[course](time);
  }
  return total;
}

COAPT_FUNC const Tag& AbaqusModel::tag(const std::string& name) const {
  const auto found = std::ranges::find(mesh.tags, name, &Tag::name);
  require(found != mesh.tags.end(), "the model has no tag '{}'", name);
  return *found;
}

COAPT_FUNC AbaqusModel read_abaqus(const std::filesystem::path& path, const AbaqusOptions& options) {
  const detail::abaqus::Deck deck(detail::read_mesh_bytes(path, options.limits), path, options.limits);
  return detail::abaqus::ModelReader(deck, path.string(), options).read();
}

}  // namespace coapt::io
